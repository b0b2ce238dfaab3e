// As much of JavaScript as calc2js.x writes. Add to it when a template needs more.
{
  @extension ".js" ;
  Name   = [a-zA-Z_] [a-zA-Z0-9_]* ;
  Number = "0" | [1-9] [0-9]* ;

  Program.lines : Stm* ;

  Stm.var : "var" Name "=" Exp ";" ;
     .exp : Exp ";" ;

  Exp.number : Number ;
     .name   : Name ;
     .group  : "(" Exp ")" ;
     .call   : Exp "(" {Exp ","}* ")" ;
     .member : Exp "." Name ;
     .times  : Exp "*" Exp ;
     .plus   : Exp "+" Exp ;
     .minus  : Exp "-" Exp ;

  @precedence left(Exp.call, Exp.member) > left(Exp.times) > left(Exp.plus, Exp.minus) ;
  @brackets Exp.group ;
}
