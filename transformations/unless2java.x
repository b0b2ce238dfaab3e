// Java with `unless (E) S`, which runs S if E does not hold.

// It ends in a statement, so it needs a twin that may stand before an `else`. It has no `else` of its own.
let unless = {
  Stm.unless       : "unless" "(" Exp ")" Stm ;
  ClosedStm.unless : "unless" "(" Exp ")" ClosedStm ;
} in

idx("java.l") +
(| unless -> "java.l"
   Stm.unless = 'if (!($1)) $2' ;

   // That template would take the `else` that follows, so banana refuses it here. An `if` with an `else` is closed.
   ClosedStm.unless = 'if ($1) { } else $2' ;
|)
