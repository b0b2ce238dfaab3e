// A fragment of C: int and float, functions, blocks, while, if, + - * < and printf.
"c-tokens.l" + {
  @label Function "a function" ;  @label Item "a statement" ;  @label Stm "a statement" ;  @label Exp "an expression" ;

  $ = ([ \t\n\r] | ("//" | "#" [ \t]* "include") [^\n]* | "/*" ([^*] | "*"+ [^*/])* "*"+ "/")* ;

  Program.functions : @line Function* ;
  Function.define   : Type Id @tight "(" Parameters ")" Block Semicolon? ;
  Semicolon.one     : ";" ;
  Parameters.list   : {Parameter ","}* ;  .void : "void" ;
  Parameter.typed   : Type Id ;
  Type.int          : "int" ;  .float : "float" ;

  Block.items     : "{" @indent Item* "}" ;
  Item.declare    : Type Id ";" ;
      .initialise : Type Id "=" Exp ";" ;
      .statement  : Stm ;

  // An Open statement ends in an `if` that could still take an `else`, so it may not stand ahead of one.
  Stm.closed : Closed ;  .open : Open ;
  Closed.assign : Id "=" Exp ";" ;
        .print  : "printf" @tight "(" Format "," Exp ")" ";" ;
        .return : "return" Exp ";" ;
        .drop   : Exp ";" ;
        .empty  : ";" ;
        .block  : Block ;
        .while  : "while" "(" Exp ")" Closed ;
        .else   : "if" "(" Exp ")" Closed "else" Closed ;
  Open.while : "while" "(" Exp ")" Open ;
      .else  : "if" "(" Exp ")" Closed "else" Open ;
      .if    : "if" "(" Exp ")" Stm ;

  Exp.less         : Exp "<" Sum ;  .sum : Sum ;
  Sum.add          : Sum "+" Product ;  .subtract : Sum "-" Product ;  .product : Product ;
  Product.multiply : Product "*" Atom ;  .atom : Atom ;
  Atom.whole : Whole ;  .real : Real ;  .name : Id ;  .group : "(" Exp ")" ;
      .call  : Id @tight "(" {Exp ","}* ")" ;
}
