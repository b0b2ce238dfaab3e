// FUN, a small functional language with integers, booleans and pairs.
// Its constructs are those of Appendix D of the Banana Algebra paper.
"decimals.l" + {
  @start Exp ;

  $  = ([ \t\n\r] | "//" [^\n\r]* | "/*" ([^*] | "*"+ [^*/])* "*"+ "/")* ;
  Id = [a-zA-Z] [0-9a-zA-Z_]* - ("let" | "letrec") ;

  @label Exp  "an expression" ;
  @label Prim "an argument" ;
  @label Id   "a name" ;

  Exp.letexp : LetExp ;

  LetExp.letvar : "let" Id "=" LetExp "in" LetExp                @binds variable $1 in $3 ;
        .letfun : "let" Id "(" Id ")" "=" LetExp "in" LetExp     @binds variable $1 in $4      @binds variable $2 in $3 ;
        .letrec : "letrec" Id "(" Id ")" "=" LetExp "in" LetExp  @binds variable $1 in $3, $4  @binds variable $2 in $3 ;
        .if     : OrExp "?" LetExp ":" LetExp ;
        .orexp  : OrExp ;

  OrExp.or     : OrExp "|" AndExp ;
       .xor    : OrExp "^" AndExp ;
       .andexp : AndExp ;

  AndExp.and    : AndExp "&" NotExp ;
        .notexp : NotExp ;

  NotExp.not    : "!" NotExp ;
        .relexp : RelExp ;

  // The level at which comparisons are added.
  RelExp.simple : SimpleExp ;

  SimpleExp.uplus  : "+" Term ;
           .uminus : "-" Term ;
           .add    : SimpleExp "+" Term ;
           .sub    : SimpleExp "-" Term ;
           .term   : Term ;

  Term.mul    : Term "*" Factor ;
      .factor : Factor ;

  Factor.facparen : FacParen ;
        .noparen  : FacNoPar ;

  // What ends in a parenthesis.
  FacParen.paren  : "(" LetExp ")" ;
          .app    : Factor "(" LetExp ")" ;
          .iszero : "zero?" "(" LetExp ")" ;
          .succ   : "++" "(" LetExp ")" ;
          .pred   : "--" "(" LetExp ")" ;
          .cons   : "cons" "(" LetExp "," LetExp ")" ;
          .car    : "car" "(" LetExp ")" ;
          .cdr    : "cdr" "(" LetExp ")" ;

  // Without the blank that _ asks for, 12 would also be 1 applied to 2.
  FacNoPar.app1   : FacNoPar _ Prim ;
          .app2   : FacParen Prim ;
          .iszero : "zero?" Prim ;
          .succ   : "++" Prim ;
          .pred   : "--" Prim ;
          .car    : "car" Prim ;
          .cdr    : "cdr" Prim ;
          .prim   : Prim ;

  Prim.true     : "#t" ;
      .false    : "#f" ;
      .var      : Id  @refers variable $1 ;
      .intConst : IntConst ;
}
