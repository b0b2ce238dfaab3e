// The λ-calculus with several parameters, \x y.e, and several arguments, (f a b).

// Each takes two or more, because lambda.l has the forms with one.
extend "lambda.l" {
  exp.lams : "\\" first:Id others:Id+ "." body:exp  @binds variable $first in $body @binds variable $others in $body
          => '\$first.$( \$others. $)$body' ;
     .apps : "(" f:exp first:exp others:exp+ ")"
          => foldl($others, argument, applied -> '($applied $argument)', '($f $first)') ;
}
