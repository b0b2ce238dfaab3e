// The λ-calculus with let, and with Church's numerals: n is the function that applies f to x n times.
// banana exec expands these macros, and prints the normal form. banana run main.lam shows the expansion.
extend "lambda.l" {
  exp.let  : "let" x:Id "=" value:exp "in" body:exp  @binds variable $x in $body => '(\$x.$body $value)' ;

  exp.zero : "zero"              => '\f.\x.x' ;
     .succ : "succ" n:exp        => '\f.\x.(f (($n f) x))' ;
     .plus : "plus" m:exp n:exp  => '\f.\x.(($m f) (($n f) x))' ;
}
