// The λ-calculus with zero, succ and pred.
// A numeral is as many abstractions around the identity, and pred takes one off by applying it.
idx("lambda.l") +
(| "lambda-num.l" -> "lambda.l"
   exp.zero = '\z.z' ;
      .succ = '\s.$1' ;
      .pred = '($1 \z.z)' ;
|)
