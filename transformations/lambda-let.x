// The λ-calculus with `let x = e in e`.
extend "lambda.l" {
  exp.let : "let" x:Id "=" value:exp "in" body:exp  @binds variable $x in $body => '(\$x.$body $value)' ;
}
