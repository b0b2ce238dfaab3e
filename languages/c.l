// A fragment of C: int and float, functions, blocks, while, if, + - * < and printf.
"c-tokens.l" + {
  @label Function "a function" ;  @label Item "a statement" ;  @label Stm "a statement" ;  @label Exp "an expression" ;
  @doc "/**", "///" before Function ;

  // C joins a line that ends in a backslash to the next, before it looks for comments.
  $ = ([ \t\n\r] | ("/" LineSplice* "/" | "#" [ \t]* "include") ([^\n\r] | LineSplice)* | SplicedComment)* ;
  SplicedComment = "/" LineSplice* "*" (UpToSplicedEnd - UpToSplicedEnd [^]+) ;
  UpToSplicedEnd = [^]* "*" LineSplice* "/" ;
  LineSplice     = "\\" ("\r\n" | [\n\r]) ;
  @was { $ = ([ \t\n\r] | ("//" | "#" [ \t]* "include") [^\n]* | "/*" ([^*] | "*"+ [^*/])* "*"+ "/")* ; }

  // The annotations make macros hygienic (docs/reference/hygiene.md). A function keeps its name, since the linker sees it.
  Program.functions : @line Function*  @binds variable $1 in $1 ;
  Function.define   : Type Id @tight "(" Parameters ")" Block Semicolon?  @declares variable $2 @fixed $2 @scope ;
          .void     : "void" Id @tight "(" Parameters ")" Block Semicolon?  @declares variable $1 @fixed $1 @scope
                      @since "banana-cata 2" ;
  Semicolon.one     : ";" ;
  Parameters.list   : {Parameter ","}* ;  .void : "void" ;
  Parameter.typed   : Type Id  @declares variable $2 ;
  Type.int          : "int" ;  .float : "float" ;

  Block.items     : "{" @indent Item* "}"  @scope ;
  Item.declare    : Type Id ";"          @declares variable $2 ;
      .initialise : Type Id "=" Exp ";"  @declares variable $2 in $3 ;
      .statement  : Stm ;

  // An Open statement ends in an `if` that could still take an `else`, so it may not stand before one.
  Stm.closed : Closed ;  .open : Open ;
  Closed.assign : Id "=" Exp ";"  @refers variable $1 ;
        .print  : "printf" @tight "(" Format "," Exp ")" ";" ;
        .return : "return" Exp ";" ;
        .leave  : "return" ";"  @since "banana-cata 2" ;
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
  Atom.whole : Whole ;  .real : Real ;  .group : "(" Exp ")" ;
      .name  : Id                            @refers variable $1 ;
      .call  : Id @tight "(" {Exp ","}* ")"  @refers variable $1 ;
}
