// Decimal numbers, digit by digit, so that a transformation can give each digit a meaning.
{
  @label IntConst "a number" ;
  @label Digit    "a digit" ;

  IntConst.digit : Digit ;
          .more  : IntConst ~ Digit ;

  Digit.zero  : "0" ;  .one : "1" ;  .two   : "2" ;  .three : "3" ;  .four : "4" ;
       .five  : "5" ;  .six : "6" ;  .seven : "7" ;  .eight : "8" ;  .nine : "9" ;
}
