// λv with call by need throughout, by overwriting three rules.
// A name holds an AST, and each use of x is !x. The AST is not code(e), whose names would mean what they do where it
// is run, but forces a closure of e.
"hgmp-core.x" <<

(| { Exp.let : "let" Id "=" Exp "in" Exp  @binds variable $1 in $3 ;  Call.app : Call Atom ; } -> "funcons.l"
   [Exp -> Term, Call -> Term, Atom -> Term]
   Exp.let  = 'scope(bind("$1", alloc-init(values, ast(tag⟨force⟩, ast(thunks, thunk(closure($2)))))), $3)' ;
   Call.app = 'give($1, apply(given, tuple(ast(tag⟨force⟩, ast(thunks, thunk(closure($2)))), given)))' ;
|) <<

"hgmp-share.x" o (| { Atom.var : Id  @refers variable $1 ; } -> src("hgmp-share.x")  Atom.var = '!$1' ; |)
