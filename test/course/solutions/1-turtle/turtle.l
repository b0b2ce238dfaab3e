// Commands for a turtle that draws.
{
  @start program ;

  $      = ([ \t\r\n] | "//" [^\r\n]*)* ;
  Number = [0-9]+ ;
  Hex    = [0-9a-f] ;
  Colour = "#" Hex Hex Hex Hex Hex Hex ;

  program.all : command* ;

  command.forward : "forward" Number ";" ;
         .turn    : "turn" side Number? ";" ;
         .pen     : "pen" Colour ";" ;
         .visit   : "visit" {point ","}+ ";" ;
         .repeat  : "repeat" Number "{" command* "}" ;

  side.left  : "left" ;
      .right : "right" ;

  point.at : "(" Number "," Number ")" ;
}
