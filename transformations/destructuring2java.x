// Java with `let (k, v) = entry;`, `let [a, b] = list;` and `let {x, y} = record;`.

// Each statement becomes several, with no block around them, so the variables stay in scope.
extend "java.l" [NameOrUnnamed -> Id] {
  BlockStm
    .letEntry : "let" "(" key:NameOrUnnamed "," value:NameOrUnnamed ")" "=" whole:Exp ";"
                @declares variable $key @declares variable $value
             => 'var entry = $whole; var $key = entry.getKey(); var $value = entry.getValue();' ;

    // It takes two names or more, because `let[a] = e;` is already Java.
    .letElements : "let" "[" first:NameOrUnnamed "," others:{NameOrUnnamed ","}+ "]" "=" whole:Exp ";"
                   @declares variable $first @declares variable $others
                => 'var rest = ($whole).iterator(); var $first = rest.next(); $( var $others = rest.next(); $)' ;

    .letComponents : "let" "{" names:{Id ","}+ "}" "=" whole:Exp ";"
                     @declares variable $names @fixed $names
                  => 'var owner = $whole; $( var $names = owner.$names(); $)' ;

  // A _ becomes a name that nothing else has, which any Java compiles.
  NameOrUnnamed.name    : Id  @declares variable $1 => '$1' ;
               .unnamed : "_" => 'unused' @fresh unused ;

  @label NameOrUnnamed "a name" ;
}
