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

// A numeral is computed anew each time that it is applied, and it has no predecessor inside. A chain has: each link
// passes the next one to its second argument, and the end returns its first. A lazy evaluator makes each link only once.
letx chaining = extend "lambda.l" {
  exp.chain   : "chain" "(" n:exp ")" => '(($n \next.\end.\more.(more next)) \end.\more.end)' ;
     .shorten : "shorten"             => '\link.((link link) \next.next)' ;
     .length  : "length" "(" chain:exp ")"
             => '(\first.\s.\z.((\count.(count count) \count.\link.((link z) \next.(s ((count count) next)))) first) $chain)' ;
} in

// A gap is passed as an argument, and not put under \s.\z., so that a lazy evaluator computes it only once.
chaining o (
  idx("lambda.l") +
  (| arithmetic -> src(chaining)
     exp.zero   = '\s.\z.z' ;
        .succ   = '(\n.\s.\z.(s ((n s) z)) $1)' ;
        .pred   = 'length((shorten chain($1)))' ;
        .add    = '((\m.\n.\s.\z.((m s) ((n s) z)) $1) $2)' ;
        .sub    = 'length((($2 shorten) chain($1)))' ;
        .mul    = '((\m.\n.\s.(m (n s)) $1) $2)' ;
        .iszero = '(($1 \u.\a.\b.b) \a.\b.a)' ;
  |)
)
