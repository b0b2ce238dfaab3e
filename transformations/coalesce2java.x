// Java with `a ?? b`, which falls back on `b` if `a` is null.

// As in C#, `??` groups to the right, and is looser than `||` but tighter than `? :`. A sum cannot slip a level in
// between those two, so the new level stands beside Or, and `? :` gets a second form that begins with it.
extend "java.l" [Coalesce -> Or, Fallback -> Or] {
  Conditional.coalesce : Coalesce                                      => '$1' ;
             .choice   : test:Coalesce "?" yes:Exp ":" no:Conditional  => '$test ? $yes : $no' ;
  EndsInLambda.choice  : test:Coalesce "?" yes:Exp ":" no:EndsInLambda => '$test ? $yes : $no' ;

  // A switch is how an expression declares a variable. In a lambda, the right side could neither throw a checked
  // exception nor use a local that changes.
  Coalesce.value : value:Or "??" fallback:Fallback
                => 'switch (0) { default -> { var left = $value; yield left != null ? left : $fallback; } }' ;
          .null  : NullAhead fallback:Fallback => '$fallback' ;

  Fallback.last : Or       => '$1' ;
          .more : Coalesce => '$1' ;

  // `var left = null;` has no type, so `null ?? b` needs a rule of its own. As one token it beats the shorter `null`.
  NullAhead = "null" [ \t\n\r]* "??" ;

  @label Coalesce  "an expression" ;
  @label Fallback  "an expression" ;
  @label NullAhead "an expression" ;
}
