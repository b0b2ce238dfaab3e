// The λ-calculus: variables, abstractions \x.e and applications (f a).
{
  $  = [ \n\t\r]* ;
  Id = [a-zA-Z] [0-9a-zA-Z_]* ;

  @label exp "an expression" ;
  @label Id  "a name" ;

  @tight after "\\", ".", "(" ;
  @tight before ".", ")" ;

  exp.var : Id                @refers variable $1 ;
     .lam : "\\" Id "." exp   @binds variable $1 in $2 ;
     .app : "(" exp exp ")" ;
}
