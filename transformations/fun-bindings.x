// A block of FUN: let, and letrec for recursion.
extend "lambda.l" {
  exp.let : "let" name:Id "=" value:exp "in" body:exp  @binds variable $name in $body
         => '(\$name.$body $value)' ;

  // Curry's fixed-point combinator ties the knot.
  exp.letrec : "letrec" name:Id "=" value:exp "in" body:exp  @binds variable $name in $value, $body
            => '(\$name.$body (\f.(\x.(f (x x)) \x.(f (x x))) \$name.$value))' ;
}
