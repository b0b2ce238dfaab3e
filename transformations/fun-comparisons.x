// A layer of FUN: comparisons, on top of any subtraction with signs.
extend (src("fun-signed.x")) {
  exp.less           : "<" "(" a:exp "," b:exp ")"  => 'negative?(sub($a, $b))' ;
     .greater        : ">" "(" a:exp "," b:exp ")"  => 'negative?(negate(sub($a, $b)))' ;
     .lessOrEqual    : "<=" "(" a:exp "," b:exp ")" => 'not(negative?(negate(sub($a, $b))))' ;
     .greaterOrEqual : ">=" "(" a:exp "," b:exp ")" => 'not(negative?(sub($a, $b)))' ;
     .equal          : "==" "(" a:exp "," b:exp ")" => 'zero?(sub($a, $b))' ;
     .notEqual       : "!=" "(" a:exp "," b:exp ")" => 'not(zero?(sub($a, $b)))' ;
}
