// λv with `!x`, which runs the AST in x, and leaves the AST of the result there for the next time.
"hgmp-core.x" +
(| { Atom.share : "!" @tight Id  @refers variable $1 ; } -> "funcons.l" [Atom -> Term]
   Atom.share = 'give(eval(current-value(bound("$1"))),
                   seq(assign(bound("$1"), ast(type-of(given), given)), given))' ;
|)
