// A layer of FUN: comparisons, on top of any subtraction with signs.
let signed = src("fun-signed.x") in
let comparisons = {
  exp.less           : "<" "(" exp "," exp ")" ;
     .greater        : ">" "(" exp "," exp ")" ;
     .lessOrEqual    : "<=" "(" exp "," exp ")" ;
     .greaterOrEqual : ">=" "(" exp "," exp ")" ;
     .equal          : "==" "(" exp "," exp ")" ;
     .notEqual       : "!=" "(" exp "," exp ")" ;
} in

idx(signed) +
(| comparisons -> signed
   exp.less           = 'negative?(sub($1, $2))' ;
      .greater        = 'negative?(negate(sub($1, $2)))' ;
      .lessOrEqual    = 'not(negative?(negate(sub($1, $2))))' ;
      .greaterOrEqual = 'not(negative?(sub($1, $2)))' ;
      .equal          = 'zero?(sub($1, $2))' ;
      .notEqual       = 'not(zero?(sub($1, $2)))' ;
|)
