// The part of JavaScript that the λ-calculus is compiled to.
{
  $      = ([ \t\n\r] | "//" [^\n\r]* | "/*" ([^*] | "*"+ [^*/])* "*"+ "/")* ;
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
     .term        : Term ;

  // What a λ-term becomes. Its variables begin with $, so that none is a reserved word or a name of the runtime.
  Term.variable : "$" ~ Id            @refers variable $1 ;
      .arrow    : "$" ~ Id "=>" Term  @binds variable $1 in $2 ;
      .call     : "app" "(" Term "," Term ")" ;

  Test.equal  : Sum "===" Sum ;
      .sum    : Sum ;
      .object : "{" {Word ","}+ "}" ;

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
