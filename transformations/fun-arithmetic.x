// A block of FUN: arithmetic on natural numbers.
// The Church numeral n applies its first argument n times to its second.
let arithmetic = {
  exp.zero   : "zero" ;
     .succ   : "succ" "(" exp ")" ;
     .pred   : "pred" "(" exp ")" ;
     .add    : "add" "(" exp "," exp ")" ;
     .sub    : "sub" "(" exp "," exp ")" ;
     .mul    : "mul" "(" exp "," exp ")" ;
     .iszero : "zero?" "(" exp ")" ;
} in

// A gap is passed as an argument, and not put under \s.\z., so that a lazy evaluator computes it only once.
idx("lambda.l") +
(| arithmetic -> "lambda.l"
   exp.zero   = '\s.\z.z' ;
      .succ   = '(\n.\s.\z.(s ((n s) z)) $1)' ;
      .pred   = '(\n.\s.\z.(((n \g.\h.(h (g s))) \u.z) \u.u) $1)' ;
      .add    = '((\m.\n.\s.\z.((m s) ((n s) z)) $1) $2)' ;
      .mul    = '((\m.\n.\s.(m (n s)) $1) $2)' ;
      .iszero = '(($1 \u.\a.\b.b) \a.\b.a)' ;

      // To apply pred n times would take m · n steps. Instead, make a chain of m links, drop n, and count the rest.
      // A link passes the next one to its second argument, and the end returns its first.
      .sub    = '(\m.(\rest.\s.\z.(((m \count.\link.((link z) \next.(s (count next)))) \link.z) rest)
                 (($2 \link.((link link) \next.next))
                  ((m \next.\end.\more.(more next)) \end.\more.end)))
                $1)' ;
|)
