// FUN to the λ-calculus, with signed integers, comparisons and dynamic types.
// A type error gives null, which null?(e) tests for.
let typed = src("fun-types.x") in
let more = {
  RelExp.less           : SimpleExp "<" SimpleExp ;
        .greater        : SimpleExp ">" SimpleExp ;
        .lessOrEqual    : SimpleExp "<=" SimpleExp ;
        .greaterOrEqual : SimpleExp ">=" SimpleExp ;
        .equal          : SimpleExp "==" SimpleExp ;
        .notEqual       : SimpleExp "!=" SimpleExp ;

  FacParen.isnull : "null?" "(" LetExp ")" ;
  FacNoPar.isnull : "null?" Prim ;

  Exp.letexp : LetExp ;
} in

letx comparisons = idx(typed) + "fun-comparisons.x" in

letx syntax = "fun-syntax.x" << (| more -> src(comparisons)
   [Exp -> exp, LetExp -> exp, RelExp -> exp, SimpleExp -> exp, FacParen -> exp, FacNoPar -> exp, Prim -> exp]

   RelExp.less           = '<($1, $2)' ;
         .greater        = '>($1, $2)' ;
         .lessOrEqual    = '<=($1, $2)' ;
         .greaterOrEqual = '>=($1, $2)' ;
         .equal          = '==($1, $2)' ;
         .notEqual       = '!=($1, $2)' ;

   FacParen.isnull = 'null?($1)' ;
   FacNoPar.isnull = 'null?($1)' ;

   // A variable and not a keyword, so that a program may use the name for something else.
   Exp.letexp = 'let null = null in $1' @keep null ;
|) in

"fun-core.x" o "fun-signed.x" o "fun-types.x" o comparisons o syntax
