// A small language of your own. After each change, banana check says whether it is still unambiguous.
{
  @extension ".calc" ;
  $      = ([ \t\r\n] | "#" [^\r\n]*)* ;
  Name   = [a-z]+ - ("let" | "print") ;
  Number = "0" | [1-9] [0-9]* ;

  Program.lines : Stm* ;

  Stm.let   : "let" Name "=" Exp ";" ;
     .print : "print" Exp ";" ;

  Exp.number : Number ;
     .name   : Name ;
     .group  : "(" Exp ")" ;
     .times  : Exp "*" Exp ;
     .plus   : Exp "+" Exp ;
     .minus  : Exp "-" Exp ;

  @precedence left(Exp.times) > left(Exp.plus, Exp.minus) ;
}
