// λv with a compile time: the quote ↑{e}, the splice ↓{e}, and let↓ for the names that splices use.
let syntax = {
  Up   = "↑" | "^" ;
  Down = "↓" | "~" ;

  @label Down "\"↓\"" ;
  @tight after "{" ;
  @tight before "{", "}" ;

  // A quoted name means what it does where its AST is run, so a program's own names are never renamed.
  @approximate variable ;

  Atom.up     : Up "{" Exp "}" ;
      .down   : Down "{" Exp "}" ;
  Exp.letDown : "let" ~ Down Id "=" Exp "in" Exp  @binds variable $2 in $4 ;
} in

"hgmp-core.x" +
(| syntax -> "funcons.l" [Exp -> Term, Atom -> Term]
   Atom.up     = 'meta-up($2)' ;
       .down   = 'meta-down($2)' ;
   Exp.letDown = 'meta-let("$2", $3, $4)' ;
|)
