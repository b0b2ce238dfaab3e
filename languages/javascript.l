// The part of JavaScript that the λ-calculus is compiled to.
{
  $      = ([ \t\n\r] | "//" [^\n\r\u{2028}\u{2029}]* | "/*" ([^*] | "*"+ [^*/])* "*"+ "/")* ;
  Id     = [a-zA-Z] [0-9a-zA-Z_]* ;
  Word   = Id - ("const" | "else" | "function" | "if" | "let" | "return" | "typeof" | "while") ;
  Number = "0" | [1-9] [0-9]* ;
  String = "\"" ([^"\\\n\r] | "\\" [\\"n])* "\"" ;

  Program.program : Stm* ;

  Stm.function : "function" Word "(" {Word ","}* ")" Block ;
     .const    : "const" Target "=" Exp ";" ;
     .let      : "let" Target "=" Exp ";" ;
     .assign   : Place Assign Exp ";" ;
     .call     : Call ";" ;
     .if       : If ;
     .while    : "while" "(" Exp ")" Block ;
     .return   : "return" Exp ";" ;

  Block.block : "{" Stm* "}" ;

  If.if     : "if" "(" Exp ")" Block ;
    .else   : "if" "(" Exp ")" Block "else" Block ;
    .elseIf : "if" "(" Exp ")" Block "else" If ;

  Target.word  : Word ;
        .array : "[" {Target ","}+ "]" ;

  Assign.set : "=" ;
        .add : "+=" ;

  Exp.conditional : Test "?" Exp ":" Exp ;
     .test        : Test ;
     .arrow       : Word "=>" Exp ;
     .term        : "[" Term "]" ;

  // What a λ-term becomes: the elements of one flat array, in prefix order. Nested calls would be too deep for
  // JavaScript's own parser, and a name in quotes is never a reserved word.
  Term.variable : "`" ~ Id ~ "`"                      @refers variable $1 ;
      .lambda   : "`λ`" "," "`" ~ Id ~ "`" "," Term   @binds variable $1 in $2 ;
      .apply    : "`@`" "," Term "," Term ;

  Test.equal  : Sum "===" Sum ;
      .sum    : Sum ;
      .object : "{" {Field ","}+ "}" ;

  Field.word  : Word ;
       .value : Word ":" Exp ;

  Sum.add     : Sum "+" Primary ;
     .typeof  : "typeof" Primary ;
     .primary : Primary ;

  Primary.number : Number ;
         .string : String ;
         .array  : "[" {Exp ","}* "]" ;
         .place  : Place ;
         .call   : Call ;

  Place.word   : Word ;
       .member : Place "." Word ;

  Call.call : Place "(" {Exp ","}* ")" ;
}
