// A block of FUN: pairs.
// A pair hands its two parts to a function.
extend "lambda.l" {
  exp.cons : "cons" "(" head:exp "," tail:exp ")" => '((\a.\d.\f.((f a) d) $head) $tail)' ;
     .car  : "car" "(" pair:exp ")"               => '($pair \a.\d.a)' ;
     .cdr  : "cdr" "(" pair:exp ")"               => '($pair \a.\d.d)' ;
}
