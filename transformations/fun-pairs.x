// A block of FUN: pairs.
// A pair hands its two parts to a function.
let pairs = {
  exp.cons : "cons" "(" exp "," exp ")" ;
     .car  : "car" "(" exp ")" ;
     .cdr  : "cdr" "(" exp ")" ;
} in

idx("lambda.l") +
(| pairs -> "lambda.l"
   exp.cons = '((\a.\d.\f.((f a) d) $1) $2)' ;
      .car  = '($1 \a.\d.a)' ;
      .cdr  = '($1 \a.\d.d)' ;
|)
