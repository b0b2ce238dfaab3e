// MiniML, a small typed functional language, with the precedences of ML.
// Its constructs are those of the running example in the Tosca paper.
{
  @start Program ;

  $    = ([ \t\n\r] | "(*" ([^*] | "*"+ [^*)])* "*"+ ")")* ;
  Name = [a-zA-Z] [0-9a-zA-Z_']* - ("let" | "if" | "then" | "else" | "fun" | "is" | "true" | "false") ;
  Num  = [0-9]+ ;

  @label Program "a definition or an expression" ;
  @label Exp     "an expression" ;
  @label Atom    "an argument" ;
  @label Type    "a type" ;
  @label Name    "a name" ;
  @label Num     "a number" ;

  @tight after "(" ;
  @tight before ")" ;

  Program.let  : "let" Name "=" Exp ";;" @line Program  @binds variable $1 in $3 ;
         .then : Exp ";;" @line Program ;
         .last : Exp ";;" ;

  // `if` and `fun` reach as far right as they can. So they may be the last operand of an operator, but no other.
  Exp.closed : Comparison ;
     .open   : OpenComparison ;

  Comparison.less  : Comparison "<" Sum ;
            .equal : Comparison "=" Sum ;
            .sum   : Sum ;

  Sum.add      : Sum "+" Product ;
     .subtract : Sum "-" Product ;
     .product  : Product ;

  Product.multiply : Product "*" Signed ;
         .signed   : Signed ;

  Signed.negate : "-" @tight Signed ;
        .call   : Call ;

  Call.apply : Call Atom ;
      .atom  : Atom ;

  Atom.name   : Name  @refers variable $1 ;
      .number : Num ;
      .true   : "true" ;
      .false  : "false" ;
      .group  : "(" Exp ")" ;

  OpenComparison.less  : Comparison "<" OpenSum ;
                .equal : Comparison "=" OpenSum ;
                .sum   : OpenSum ;

  OpenSum.add      : Sum "+" OpenProduct ;
         .subtract : Sum "-" OpenProduct ;
         .product  : OpenProduct ;

  OpenProduct.multiply : Product "*" Open ;
             .open     : Open ;

  Open.if     : "if" Exp "then" Exp "else" Exp ;
      .negate : "-" @tight Open ;
      .fun    : "fun" Name Parameter ":" Type "is" Exp  @binds variable $1 in $4  @binds variable $2 in $4 ;

  Parameter.parameter : "(" Name ":" Type ")"  @declares variable $1 ;

  Type.function : Simple "->" Type ;
      .simple   : Simple ;

  Simple.int   : "int" ;
        .bool  : "bool" ;
        .group : "(" Type ")" ;
}
