// Java with `a ?? b`, which falls back on `b` if `a` is null.

// As in C#, `??` groups to the right, and is looser than `||` but tighter than `? :`. A sum cannot slip a level in
// between those two, so the new level stands beside Or, and `? :` gets a second form that begins with it.
let coalesce = {
  Conditional.coalesce : Coalesce ;
             .choice   : Coalesce "?" Exp ":" Conditional ;
  EndsInLambda.choice  : Coalesce "?" Exp ":" EndsInLambda ;

  Coalesce.value : Or "??" Fallback ;
          .null  : NullAhead Fallback ;

  Fallback.last : Or ;
          .more : Coalesce ;

  // `var left = null;` has no type, so `null ?? b` needs a rule of its own. As one token it beats the shorter `null`.
  NullAhead = "null" [ \t\n\r]* "??" ;

  @label Coalesce  "an expression" ;
  @label Fallback  "an expression" ;
  @label NullAhead "an expression" ;
} in

idx("java.l") +
(| coalesce -> "java.l" [Coalesce -> Or, Fallback -> Or]
   Conditional.coalesce = '$1' ;
              .choice   = '$1 ? $2 : $3' ;
   EndsInLambda.choice  = '$1 ? $2 : $3' ;

   // A switch is how an expression declares a variable. In a lambda, the right side could neither throw a checked
   // exception nor use a local that changes.
   Coalesce.value = 'switch (0) { default -> { var left = $1; yield left != null ? left : $2; } }' ;
           .null  = '$2' ;

   Fallback.last = '$1' ;
           .more = '$1' ;
|)
