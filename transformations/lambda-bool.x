// The λ-calculus with true, false and if.
// A boolean chooses between two arguments.
extend "lambda.l" {
  exp.true  : "true"                                     => '\a.\b.a' ;
     .false : "false"                                    => '\a.\b.b' ;
     .if    : "if" test:exp "then" yes:exp "else" no:exp => '(($test $yes) $no)' ;
}
