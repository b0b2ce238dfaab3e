// A layer of FUN: its infix syntax, to the prefix syntax of the blocks.
idx("decimals.l") +
(| "fun.l" \ "decimals.l" -> src("fun-core.x")
   [Exp -> exp, LetExp -> exp, OrExp -> exp, AndExp -> exp, NotExp -> exp, RelExp -> exp, SimpleExp -> exp,
    Term -> exp, Factor -> exp, FacParen -> exp, FacNoPar -> exp, Prim -> exp]

   Exp.letexp = '$1' ;

   LetExp.letvar = 'let $1 = $2 in $3' ;
         .letfun = 'let $1 = \$2.$3 in $4' ;
         .letrec = 'letrec $1 = \$2.$3 in $4' ;
         .if     = 'if $1 then $2 else $3' ;
         .orexp  = '$1' ;

   OrExp.or     = 'or($1, $2)' ;
        .xor    = 'xor($1, $2)' ;
        .andexp = '$1' ;

   AndExp.and    = 'and($1, $2)' ;
         .notexp = '$1' ;

   NotExp.not    = 'not($1)' ;
         .relexp = '$1' ;

   RelExp.simple = '$1' ;

   SimpleExp.uplus  = 'add(zero, $1)' ;
            .uminus = 'sub(zero, $1)' ;
            .add    = 'add($1, $2)' ;
            .sub    = 'sub($1, $2)' ;
            .term   = '$1' ;

   Term.mul    = 'mul($1, $2)' ;
       .factor = '$1' ;

   Factor.facparen = '$1' ;
         .noparen  = '$1' ;

   FacParen.paren  = '$1' ;
           .app    = '($1 $2)' ;
           .iszero = 'zero?($1)' ;
           .succ   = 'succ($1)' ;
           .pred   = 'pred($1)' ;
           .cons   = 'cons($1, $2)' ;
           .car    = 'car($1)' ;
           .cdr    = 'cdr($1)' ;

   FacNoPar.app1   = '($1 $2)' ;
           .app2   = '($1 $2)' ;
           .iszero = 'zero?($1)' ;
           .succ   = 'succ($1)' ;
           .pred   = 'pred($1)' ;
           .car    = 'car($1)' ;
           .cdr    = 'cdr($1)' ;
           .prim   = '$1' ;

   Prim.true     = 'true' ;
       .false    = 'false' ;
       .var      = '$1' ;
       .intConst = '#$1' ;
|)
