// Java with `#assert E;`, which is always on, and fails with its file, its line and the text of E.
extend "java.l" {
  SimpleStm.quotingAssert : "#assert" test:Exp (":" detail:Exp)? ";" => '{
    if (!($test)) throw new java.lang.AssertionError("${file()}:${line()}: ${quoted(test)}" $( + ": " + ($detail) $));
  }' ;
}
