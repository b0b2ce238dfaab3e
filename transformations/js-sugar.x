// JavaScript with `unless`, `swap`, `assert`, pipelines and comprehensions.

// What is JavaScript already keeps its meaning. So what follows a new word is on the same line, and does not begin like
// the rest of an expression: `unless(x);`, `swap(a, b)`, `assert[0]` and `assert` at the end of a line use those names.
// Each template is one line, so that it adds none to the output.
extend "ecmascript.l" [Place -> Primary, Pipeline -> Primary, Stage -> Assignment, Variable -> ForTarget] {

  // ---------------------------------------------------------------- unless (test) body

  Stm.unless
    : "unless" "(" test:Exp ")"
      @sameline @not(";", "(", "[", "+", "-", Primary.template, Literal.regex, Stm.lexical, Stm.class) body:Stm
   => 'if (!($test)) $body' ;

  // ---------------------------------------------------------------- assert test, message

  Stm.assert
    : "assert" @sameline @not("(", "[", "+", "-", "++", "--", Primary.template, Literal.regex) test:Assignment
      ("," message:Assignment)? @implied ";"
   => 'if (!($test)) throw new Error("${file()}:${line()}: assertion failed: ${quoted(test)}" $( + ": " + ($message) $));' ;

  // ---------------------------------------------------------------- swap a, b

  Stm.swapNames : "swap" @sameline a:Id "," b:Id @implied ";" => '{ const old = $a; $a = $b; $b = old; }' ;

  // Both places are found, once, before either changes. So `swap i, a[i]` and `swap a[i++], b` work.
  Stm.swap
    : "swap" @sameline @not("(", "[", Primary.template, Literal.regex) a:Place "," b:Place @implied ";"
   => '{ const left = $a, right = $b, old = left.get(); left.set(right.get()); right.set(old); }' ;

  @prefer Stm.swapNames > Stm.swap ;

  // The user's expressions are arguments, outside of any new function, so that they may hold `await` and `yield`.
  // In `new A.B`, the dot belongs to the constructor.
  Place.name          : x:Id => '{ get: () => $x, set: (v) => $x = v }' ;
       .member        : @not(Primary.bareNew) object:Primary "." name:MemberName
                     => '((o) => ({ get: () => o.$name, set: (v) => o.$name = v }))($object)' ;
       .index         : @not(Primary.bareNew) object:Primary @tight "[" key:Exp "]"
                     => '((o, k) => ({ get: () => o[k], set: (v) => o[k] = v }))($object, ($key))' ;
       .superMember   : "super" "." name:MemberName => '{ get: () => super.$name, set: (v) => super.$name = v }' ;
       .superIndex    : "super" @tight "[" key:Exp "]"
                     => '((k) => ({ get: () => super[k], set: (v) => super[k] = v }))(($key))' ;
       .parenthesized : "(" place:Place ")" => '$place' ;

  @prefer Place.superMember > Place.member ;
  @prefer Place.superIndex > Place.index ;
  @label Place "a variable or a property" ;

  // ---------------------------------------------------------------- x |> f

  Assignment.pipeline     : pipeline:Pipeline => '$pipeline' ;
            .pipelineTest : test:Pipeline "?" yes:Assignment ":" no:Assignment => '$test ? $yes : $no' ;

  // `f(x)` would evaluate f before x.
  Pipeline.first : value:Operation "|>" stage:Stage => '((v, f) => f(v))($value, $stage)' ;
          .next  : value:Pipeline "|>" stage:Stage  => '((v, f) => f(v))($value, $stage)' ;

  // A method becomes a function that calls it on its object.
  Stage.function      : f:Operation => '$f' ;
       .member        : @not(Primary.bareNew) object:Primary "." name:MemberName => '((o) => (v) => o.$name(v))($object)' ;
       .optional      : object:Primary "?." name:MemberName                      => '((o) => (v) => o.$name(v))($object)' ;
       .index         : @not(Primary.bareNew) object:Primary "?."? @tight "[" key:Exp "]"
                     => '((o, k) => (v) => o[k](v))($object, ($key))' ;
       .superMember   : "super" "." name:MemberName    => '(v) => super.$name(v)' ;
       .superIndex    : "super" @tight "[" key:Exp "]" => '((k) => (v) => super[k](v))(($key))' ;
       .parenthesized : "(" stage:Stage ")" => '$stage' ;

  @prefer Stage.superMember > Stage.superIndex > Stage.member > Stage.optional > Stage.index > Stage.parenthesized
        > Stage.function ;
  @label Pipeline "an expression" ;
  @label Stage    "an expression" ;

  // ---------------------------------------------------------------- Comprehensions

  // The first source is an argument, so it may hold `await` and `yield`. The rest is in a function, and may not.

  // [x * y for (x of xs) if (x > 0) for (const y of ys)]
  Primary.comprehension
    : "[" item:Assignment "for" "(" x:Variable "of" source:Assignment ")" ("if" "(" test:Exp ")")*
      ("for" "(" y:Variable "of" inner:Assignment ")" ("if" "(" innerTest:Exp ")")*)* "]"
   => '((source, items) => { for ($x of source) $( if ($test) $) $( for ($y of $inner) $( if ($innerTest) $) $) items.push($item); return items; })($source, [])' ;

  // [for (x of xs) if (x > 0) for (const y of ys) x * y]
  Primary.forComprehension
    : "[" "for" "(" x:Variable "of" source:Assignment ")" ("if" "(" test:Exp ")")*
      ("for" "(" y:Variable "of" inner:Assignment ")" ("if" "(" innerTest:Exp ")")*)* item:Assignment "]"
   => '((source, items) => { for ($x of source) $( if ($test) $) $( for ($y of $inner) $( if ($innerTest) $) $) items.push($item); return items; })($source, [])' ;

  // #[x * y for x in xs if x > 0 for y in ys], as in comprehension2java.x. This `in` goes over values, not keys.
  Primary.hashComprehension
    : "#[" item:Assignment "for" x:Binding "in" source:Assignment ("if" test:Assignment)*
      ("for" y:Binding "in" inner:Assignment ("if" innerTest:Assignment)*)* "]"
   => '((source, items) => { for (let $x of source) $( if ($test) $) $( for (let $y of $inner) $( if ($innerTest) $) $) items.push($item); return items; })($source, [])' ;

  Variable.plain : Binding         => 'let $1' ;
          .let   : "let" Binding   => 'let $1' ;
          .const : "const" Binding => 'const $1' ;

  @label Variable "a name" ;
}
