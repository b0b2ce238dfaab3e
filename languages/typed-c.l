// C after type checking: each use of a name or an operator has its type in brackets.
// A program has one spelling, without grouping or optional parts, so that its JVM code can tell all of it.
"c-tokens.l" + {
  @tight after "[" ;  @tight before "[", "]" ;

  Program.functions : @line Function* ;
  Function.define   : Type Id @tight "(" {Parameter ","}* ")" Block ;
  Parameter.typed   : Type Id ;
  Type.int          : "int" ;  .float : "float" ;

  Block.items : "{" @indent Stm* "}" ;
  Stm.declare : Type Id ";" ;
     .assign  : Id "[" Type "]" "=" Exp ";" ;
     .print   : "printf" "[" Type "]" @tight "(" Format "," Exp ")" ";" ;
     .return  : "return" "[" Type "]" Exp ";" ;
     .drop    : Exp ";" ;
     .block   : Block ;
     .while   : "while" "(" Exp ")" Block ;
     .if      : "if" "(" Exp ")" Block "else" Block ;

  Exp.whole    : Whole ;  .real : Real ;
     .name     : Id "[" Type "]" ;
     .call     : Id "[" {Type ","}* "->" Type "]" @tight "(" {Exp ","}* ")" ;
     .add      : "+" "[" Type "]" @tight "(" Exp "," Exp ")" ;
     .subtract : "-" "[" Type "]" @tight "(" Exp "," Exp ")" ;
     .multiply : "*" "[" Type "]" @tight "(" Exp "," Exp ")" ;
     .less     : "<" "[" Type "]" @tight "(" Exp "," Exp ")" ;
}
