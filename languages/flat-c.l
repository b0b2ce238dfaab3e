// The C of c.l with one nonterminal for all expressions, so that a template needs no parentheses of its own.
("c.l" \ {
  Exp.sum ;  Sum.add ;  .subtract ;  .product ;  Product.multiply ;  .atom ;
  Atom.whole ;  .real ;  .group ;  .name ;  .call ;  Exp.less ;
}) + {
  Exp.less  : Exp "<" Exp ;  .add : Exp "+" Exp ;  .subtract : Exp "-" Exp ;  .multiply : Exp "*" Exp ;
     .whole : Whole ;  .real : Real ;  .group : "(" Exp ")" ;
     .name  : Id                            @refers variable $1 ;
     .call  : Id @tight "(" {Exp ","}* ")"  @refers variable $1 ;

  @precedence left(Exp.multiply) > left(Exp.add, .subtract) > left(Exp.less) ;
  @brackets Exp.group ;
}
