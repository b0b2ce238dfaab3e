// Commands for a turtle that draws. So far a program is exactly one `forward`.
{
  @start program ;

  Number = [0-9]+ ;

  program.one : command ;

  command.forward : "forward" Number ";" ;
}
