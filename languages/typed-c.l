// C after type checking: each use of a name or an operator has its type in brackets.
// A program has one spelling, without grouping or optional parts, so that its JVM code can tell all of it.
"c-tokens.l" + {
  @tight after "[" ;  @tight before "[", "]" ;

  Program.functions : @line Function*  @binds variable $1 in $1 ;
  Function.define   : Type Id @tight "(" {Parameter ","}* ")" Block  @declares variable $2 @fixed $2 @scope ;
          .void     : "void" Id @tight "(" {Parameter ","}* ")" Block  @declares variable $1 @fixed $1 @scope
                      @since "banana-cata 2" ;
  Parameter.typed   : Type Id  @declares variable $2 ;
  Type.int          : "int" ;  .float : "float" ;

  Block.items : "{" @indent Stm* "}"  @scope ;
  Stm.declare : Type Id ";"  @declares variable $2 ;
     .assign  : Id "[" Type "]" "=" Exp ";"  @refers variable $1 ;
     .print   : "printf" "[" Type "]" @tight "(" Format "," Exp ")" ";" ;
     .return  : "return" "[" Type "]" Exp ";" ;
     .leave   : "return" ";"  @since "banana-cata 2" ;
     .call    : Id "[" {Type ","}* "->" "void" "]" @tight "(" {Exp ","}* ")" ";"  @refers variable $1
                @since "banana-cata 2" ;
     .drop    : Exp ";" ;
     .block   : Block ;
     .while   : "while" "(" Exp ")" Block ;
     .if      : "if" "(" Exp ")" Block "else" Block ;

  Exp.whole    : Whole ;  .real : Real ;
     .name     : Id "[" Type "]"  @refers variable $1 ;
     .call     : Id "[" {Type ","}* "->" Type "]" @tight "(" {Exp ","}* ")"  @refers variable $1 ;
     .add      : "+" "[" Type "]" @tight "(" Exp "," Exp ")" ;
     .subtract : "-" "[" Type "]" @tight "(" Exp "," Exp ")" ;
     .multiply : "*" "[" Type "]" @tight "(" Exp "," Exp ")" ;
     .less     : "<" "[" Type "]" @tight "(" Exp "," Exp ")" ;
}
