// λv with `eval`, which runs an AST, and `lift` and `promote`, which make one of a value and of an AST.
let syntax = {
  Atom.eval    : "eval" Atom ;
      .lift    : "lift" Atom ;
      .promote : "promote" Atom ;
} in

"hgmp-core.x" +
(| syntax -> "funcons.l" [Atom -> Term]
   Atom.eval    = 'eval($1)' ;
       .lift    = 'give($1, ast(type-of(given), given))' ;
       .promote = 'ast(asts, $1)' ;
|)
