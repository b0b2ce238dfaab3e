// A block of FUN: let, and letrec for recursion.
let bindings = {
  exp.let    : "let" Id "=" exp "in" exp     @binds variable $1 in $3 ;
     .letrec : "letrec" Id "=" exp "in" exp  @binds variable $1 in $2, $3 ;
} in

idx("lambda.l") +
(| bindings -> "lambda.l"
   exp.let    = '(\$1.$3 $2)' ;
      // Curry's fixed-point combinator ties the knot.
      .letrec = '(\$1.$3 (\f.(\x.(f (x x)) \x.(f (x x))) \$1.$2))' ;
|)
