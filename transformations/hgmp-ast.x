// A layer of λv: AST constructors such as ast_plus(a, b), on top of quotes and splices.
// It names no funcon, so the constructors follow whatever meaning the layer below gives to a construct.
let quotes = src("hgmp-quote.x") in
let constructors = {
  @tight before "," ;

  Atom.astVar   : "ast_var" "(" Id ")"  @refers variable $1 ;
      .astThis  : "ast_this" ;
      .astTrue  : "ast_bool" "(" "true" ")" ;
      .astFalse : "ast_bool" "(" "false" ")" ;
      .astNat   : "ast_int" "(" Natural ")" ;
      .astNeg   : "ast_int" "(" Negative ")" ;
      .astLam   : "ast_lam" "(" Id "," Exp ")"  @binds variable $1 in $2 ;
      .astApp   : "ast_app" "(" Exp "," Exp ")" ;
      .astLet   : "ast_let" "(" Id "," Exp "," Exp ")"  @binds variable $1 in $3 ;
      .astIte   : "ast_ite" "(" Exp "," Exp "," Exp ")" ;
      .astPlus  : "ast_plus" "(" Exp "," Exp ")" ;
      .astLeq   : "ast_leq" "(" Exp "," Exp ")" ;
} in

idx(quotes) +
(| constructors -> quotes
   Atom.astVar   = '↑{$1}' ;
       .astThis  = '↑{this}' ;
       .astTrue  = '↑{true}' ;
       .astFalse = '↑{false}' ;
       .astNat   = '↑{$1}' ;
       .astNeg   = '↑{$1}' ;
       .astLam   = '↑{λ$1.↓{$2}}' ;
       .astApp   = '↑{↓{$1} ↓{$2}}' ;
       .astLet   = '↑{let $1 = ↓{$2} in ↓{$3}}' ;
       .astIte   = '↑{ite ↓{$1} ↓{$2} ↓{$3}}' ;
       .astPlus  = '↑{↓{$1} + ↓{$2}}' ;
       .astLeq   = '↑{↓{$1} ≤ ↓{$2}}' ;
|)
