// The meaning of λv, in funcons.
// A name is bound to a variable that holds its value. A function is given a pair: its argument, and itself.
(| "lambda-v.l" -> "funcons.l"
   [Exp -> Term, Sum -> Term, Call -> Term, Atom -> Term, Natural -> Num, Negative -> Num]

   Exp.lam = 'function(closure(
                scope(bind("$2", alloc-init(values, first(tuple-elements(given)))),
                scope(bind("this", second(tuple-elements(given))), $3))))' ;
      .let = 'scope(bind("$1", alloc-init(values, $2)), $3)' ;
      .leq = 'integer-is-less-or-equal($1, $3)' ;
      .sum = '$1' ;

   Sum.plus = 'integer-add($1, $2)' ;
      .call = '$1' ;

   Call.app      = 'give($1, apply(given, tuple($2, given)))' ;
       .ite      = 'if-true-else($1, $2, $3)' ;
       .negative = '$1' ;
       .atom     = '$1' ;

   Atom.var     = 'current-value(bound("$1"))' ;
       .this    = 'bound("this")' ;
       .true    = 'true' ;
       .false   = 'false' ;
       .natural = '$1' ;
       .group   = '$1' ;
|)
