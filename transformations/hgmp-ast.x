// A layer of λv: AST constructors such as ast_plus(a, b), on top of quotes and splices.
// It names no funcon, so the constructors follow whatever meaning the layer below gives to a construct.
extend (src("hgmp-quote.x")) {
  @tight before "," ;

  Atom.astVar   : "ast_var" "(" x:Id ")"  @refers variable $x => '↑{$x}' ;
      .astThis  : "ast_this"                                  => '↑{this}' ;
      .astTrue  : "ast_bool" "(" "true" ")"                   => '↑{true}' ;
      .astFalse : "ast_bool" "(" "false" ")"                  => '↑{false}' ;
      .astNat   : "ast_int" "(" n:Natural ")"                 => '↑{$n}' ;
      .astNeg   : "ast_int" "(" n:Negative ")"                => '↑{$n}' ;
      .astLam   : "ast_lam" "(" x:Id "," body:Exp ")"  @binds variable $x in $body
               => '↑{λ$x.↓{$body}}' ;
      .astApp   : "ast_app" "(" f:Exp "," a:Exp ")"           => '↑{↓{$f} ↓{$a}}' ;
      .astLet   : "ast_let" "(" x:Id "," value:Exp "," body:Exp ")"  @binds variable $x in $body
               => '↑{let $x = ↓{$value} in ↓{$body}}' ;
      .astIte   : "ast_ite" "(" test:Exp "," yes:Exp "," no:Exp ")"
               => '↑{ite ↓{$test} ↓{$yes} ↓{$no}}' ;
      .astPlus  : "ast_plus" "(" a:Exp "," b:Exp ")"          => '↑{↓{$a} + ↓{$b}}' ;
      .astLeq   : "ast_leq" "(" a:Exp "," b:Exp ")"           => '↑{↓{$a} ≤ ↓{$b}}' ;
}
