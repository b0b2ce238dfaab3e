// λv, a call-by-value λ-calculus with integers, booleans and `this` for recursion.
// Its constructs are those of Figure 1 in van Binsbergen's "Funcons for HGMP".
{
  @start Exp ;

  $        = ([ \t\n\r] | "//" [^\n\r]*)* ;
  Id       = [a-zA-Z_] [0-9a-zA-Z_']* - ("let" | "in" | "ite" | "this" | "true" | "false") ;
  Natural  = [0-9]+ ;
  Negative = "-" [0-9]+ ;
  Lambda   = "λ" | "\\" ;
  AtMost   = "≤" | "<=" ;

  @label Exp    "an expression" ;
  @label Atom   "an argument" ;
  @label Id     "a name" ;
  @label AtMost "\"≤\"" ;

  @tight after "(", "." ;
  @tight before ")", "." ;

  Exp.lam : Lambda @tight Id "." Exp   @binds variable $2 in $3 ;
     .let : "let" Id "=" Exp "in" Exp  @binds variable $1 in $3 ;
     .leq : Sum AtMost Sum ;
     .sum : Sum ;

  Sum.plus : Sum "+" Call ;
     .call : Call ;

  // A negative number is no Atom, or else n-1 would apply n to -1.
  Call.app      : Call Atom ;
      .ite      : "ite" Atom Atom Atom ;
      .negative : Negative ;
      .atom     : Atom ;

  Atom.var     : Id  @refers variable $1 ;
      .this    : "this" ;
      .true    : "true" ;
      .false   : "false" ;
      .natural : Natural ;
      .group   : "(" Exp ")" ;
}
