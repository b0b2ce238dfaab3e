// The λ-calculus to continuation-passing style, for call by value.
// Each term becomes a function of what to do with its value (Plotkin's translation). Hygiene keeps k, f and a apart
// from the program's own names.
(| "lambda.l" -> "lambda.l"
   exp.var = '\k.(k $1)' ;
      .lam = '\k.(k \$1.$2)' ;
      .app = '\k.($1 \f.($2 \a.((f a) k)))' ;
|)
