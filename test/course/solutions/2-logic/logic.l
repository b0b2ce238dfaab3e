// Formulas of logic.
{
  Name = [a-z]+ - ("not" | "and" | "or" | "xor" | "forall") ;

  formula.atom    : Name ;
         .not     : "not" formula ;
         .and     : formula "and" formula ;
         .or      : formula "or" formula ;
         .xor     : formula "xor" formula ;
         .implies : formula "->" formula ;
         .iff     : formula "<->" formula ;
         .forall  : "forall" Name ":" formula ;
         .group   : "(" formula ")" ;

  @precedence formula.not > left(formula.and) > left(formula.or, formula.xor)
            > right(formula.implies) > none(formula.iff) > formula.forall ;
  @brackets formula.group ;
}
