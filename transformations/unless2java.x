// Java with `unless (E) S`, which runs S if E does not hold.

// It ends in a statement, so it needs a twin that may stand before an `else`. It has no `else` of its own.
extend "java.l" {
  Stm.unless : "unless" "(" test:Exp ")" body:Stm => 'if (!($test)) $body' ;

  // That template would take the `else` that follows, so banana refuses it here. An `if` with an `else` is closed.
  ClosedStm.unless : "unless" "(" test:Exp ")" body:ClosedStm => 'if ($test) { } else $body' ;
}
