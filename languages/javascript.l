// The part of JavaScript that the λ-calculus is compiled to.
{
  @extension ".js" ;
  @doc "/**" before Stm ;

  $      = ([ \t\n\r] | "//" [^\n\r\u{2028}\u{2029}]* | "/*" ([^*] | "*"+ [^*/])* "*"+ "/")* ;
  Id     = [a-zA-Z] [0-9a-zA-Z_]* ;
  Word   = Id - ("const" | "else" | "function" | "if" | "let" | "return" | "typeof" | "while") ;
  Number = "0" | [1-9] [0-9]* ;
  String = "\"" ([^"\\\n\r] | "\\" [\\"n])* "\"" ;

  // The annotations make macros hygienic (docs/reference/hygiene.md). A declaration counts in its whole block. A function keeps its
  // name, so that a template can define one for the program. The space `variable` is that of the λ-terms below.
  Program.program : Stm*  @binds word $1 in $1 ;

  Stm.function : "function" Word "(" {Word ","}* ")" Block  @declares word $1 @fixed $1  @binds word $2 in $3 ;
     .const    : "const" Target "=" Exp ";"  @declares word $1 in $2 ;
     .let      : "let" Target "=" Exp ";"    @declares word $1 in $2 ;
     .assign   : Place Assign Exp ";" ;
     .call     : Call ";" ;
     .if       : If ;
     .while    : "while" "(" Exp ")" Block ;
     .return   : "return" Exp ";" ;

  Block.block : "{" Stm* "}"  @binds word $1 in $1 ;

  If.if     : "if" "(" Exp ")" Block ;
    .else   : "if" "(" Exp ")" Block "else" Block ;
    .elseIf : "if" "(" Exp ")" Block "else" If ;

  Target.word  : Word  @declares word $1 ;
        .array : "[" {Target ","}+ "]" ;

  Assign.set : "=" ;
        .add : "+=" ;

  Exp.conditional : Test "?" Exp ":" Exp ;
     .test        : Test ;
     .arrow       : Word "=>" Exp  @binds word $1 in $2 ;
     .term        : "[" Term "]" ;

  // What a λ-term becomes: the elements of one flat array, in prefix order. Nested calls would be too deep for
  // JavaScript's own parser, and a name in quotes is never a reserved word.
  Term.variable : "`" ~ Id ~ "`"                      @refers variable $1 ;
      .lambda   : "`λ`" "," "`" ~ Id ~ "`" "," Term   @binds variable $1 in $2 ;
      .apply    : "`@`" "," Term "," Term ;

  Test.equal  : Sum "===" Sum ;
      .sum    : Sum ;
      .object : "{" {Field ","}+ "}" ;

  // In { x } the variable is also the field's name, so it cannot be renamed.
  Field.word  : Word          @refers word $1 @fixed $1 ;
       .value : Word ":" Exp  @fixed $1 ;

  Sum.add     : Sum "+" Primary ;
     .typeof  : "typeof" Primary ;
     .primary : Primary ;

  Primary.number : Number ;
         .string : String ;
         .array  : "[" {Exp ","}* "]" ;
         .place  : Place ;
         .call   : Call ;

  Place.word   : Word            @refers word $1 ;
       .member : Place "." Word  @fixed $2 ;

  Call.call : Place "(" {Exp ","}* ")" ;
}
