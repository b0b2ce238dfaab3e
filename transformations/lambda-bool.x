// The λ-calculus with true, false and if.
// A boolean chooses between two arguments.
let booleans = {
  exp.true  : "true" ;
     .false : "false" ;
     .if    : "if" exp "then" exp "else" exp ;
} in

idx("lambda.l") +
(| booleans -> "lambda.l"
   exp.true  = '\a.\b.a' ;
      .false = '\a.\b.b' ;
      .if    = '(($1 $2) $3)' ;
|)
