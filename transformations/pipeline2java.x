// Java with pipelines: `x |> f(a) |> C.g()` is `C.g(f(x, a))`.
extend "java.l" [Pipeline -> Call, Piped -> Exp] {
  Exp.pipeline    : Pipeline => '$1' ;
  StmExp.pipeline : Pipeline => '$1' ;

  Pipeline.stage : value:Piped "|>" (owner:Name ".")? method:Id @tight "(" arguments:{Exp ","}* ")"
                   @refers variable $owner
                => '$( $owner. $)$method($value, $arguments)' ;

  // With any expression at the start, `switch (x) { … } -1 |> f();` could be one statement or two.
  Piped.operand  : Operand  => '$1' ;
       .pipeline : Pipeline => '$1' ;

  @label Pipeline "an expression" ;
  @label Piped    "an expression" ;
}
