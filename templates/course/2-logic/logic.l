// Formulas of logic. So far nothing says how `p or q and r` is grouped.
{
  Name = [a-z]+ - ("not" | "and" | "or" | "forall") ;

  formula.atom    : Name ;
         .not     : "not" formula ;
         .and     : formula "and" formula ;
         .or      : formula "or" formula ;
         .implies : formula "->" formula ;
         .iff     : formula "<->" formula ;
         .forall  : "forall" Name ":" formula ;
}
