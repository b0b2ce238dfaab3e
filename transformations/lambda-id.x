// The numerals once more, by way of a middle language with `id`.
// Composition fuses the two layers, so this reduces to the rules of lambda-num.x.
let id = { exp.id : "id" ; } in

(idx("lambda.l") + (| id -> "lambda.l"  exp.id = '\z.z' ; |))
o
(idx("lambda.l") +
 (| "lambda-num.l" -> "lambda.l" + id
    exp.zero = 'id' ;
       .succ = '\s.$1' ;
       .pred = '($1 id)' ;
 |))
