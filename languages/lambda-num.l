// Numerals, to be added to the λ-calculus.
{
  exp.zero : "zero" ;
     .succ : "succ" exp ;
     .pred : "pred" exp ;
}
