// Java with `repeat S until (E);`, a loop that runs S and stops once E holds.

// The loop ends in a token of its own, so it is a SimpleStm and may stand before an `else` too.
let repeat = { SimpleStm.repeat : "repeat" Stm "until" "(" Exp ")" ";" ; } in

idx("java.l") +
(| repeat -> "java.l"
   SimpleStm.repeat = 'do $1 while (!($2));' ;
|)
