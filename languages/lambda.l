// The λ-calculus: variables, abstractions \x.e and applications (f a).
{
  $  = [ \n\t\r]* ;
  Id = [a-zA-Z] [0-9a-zA-Z_]* ;

  @label exp "an expression" ;
  @label Id  "a name" ;

  exp.var : Id ;
     .lam : "\\" Id "." exp ;
     .app : "(" exp exp ")" ;
}
