// The names, numbers and formats of C, which all stages of its compiler share.
{
  Id     = [a-zA-Z_] [0-9a-zA-Z_]* - ("int" | "float" | "void" | "if" | "else" | "while" | "return" | "printf") ;
  Whole  = "0" | [1-9] [0-9]* ;
  Real   = (([0-9]+ "." [0-9]* | "." [0-9]+) Power? | [0-9]+ Power) [fF]? ;
  Power  = [eE] [+\-]? [0-9]+ ;
  Format = "\"" Plain* "%" [dif] Plain* "\"" ;
  Plain  = ([ -~] - ["%\\]) | "%%" | "\\" [nrt"\\] ;

  @label Id "a name" ;  @label Whole "a number" ;  @label Real "a number" ;  @label Format "a format (one %d or %f)" ;
  @tight after "(" ;  @tight before ")", ",", ";" ;
}
