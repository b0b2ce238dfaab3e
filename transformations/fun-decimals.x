// A block of FUN: decimal literals such as #120, on top of the arithmetic.
let arithmetic = src("fun-arithmetic.x") in

"fun-arithmetic.x" o (
  idx(arithmetic) +
  (| { exp.number : "#" ~ IntConst ; } + "decimals.l" -> arithmetic [IntConst -> exp, Digit -> exp]
     exp.number = '$1' ;

     // Each gap is used once, so the output grows with the number of digits and not with the number.
     IntConst.digit = '$1' ;
             .more  = 'add(mul($1, \s.\z.(s (s (s (s (s (s (s (s (s (s z))))))))))), $2)' ;

     Digit.zero  = '\s.\z.z' ;
          .one   = '\s.\z.(s z)' ;
          .two   = '\s.\z.(s (s z))' ;
          .three = '\s.\z.(s (s (s z)))' ;
          .four  = '\s.\z.(s (s (s (s z))))' ;
          .five  = '\s.\z.(s (s (s (s (s z)))))' ;
          .six   = '\s.\z.(s (s (s (s (s (s z))))))' ;
          .seven = '\s.\z.(s (s (s (s (s (s (s z)))))))' ;
          .eight = '\s.\z.(s (s (s (s (s (s (s (s z))))))))' ;
          .nine  = '\s.\z.(s (s (s (s (s (s (s (s (s z)))))))))' ;
  |)
)
