// C to the same C, with parentheses only where they are needed.

// The rule for a group drops it, and the precedence of the target puts back those that matter.
let expressions = {
  Exp.less         : Exp "<" Sum ;  .sum : Sum ;
  Sum.add          : Sum "+" Product ;  .subtract : Sum "-" Product ;  .product : Product ;
  Product.multiply : Product "*" Atom ;  .atom : Atom ;
  Atom.whole : Whole ;  .real : Real ;  .group : "(" Exp ")" ;  .name : Id ;  .call : Id "(" {Exp ","}* ")" ;
} in
idx("c.l" \ expressions) + (| expressions -> "flat-c.l" [Sum -> Exp, Product -> Exp, Atom -> Exp]
   Exp.less         = '$1 < $2' ;  .sum = '$1' ;
   Sum.add          = '$1 + $2' ;  .subtract = '$1 - $2' ;  .product = '$1' ;
   Product.multiply = '$1 * $2' ;  .atom = '$1' ;
   Atom.whole = '$1' ;  .real = '$1' ;  .group = '$1' ;  .name = '$1' ;  .call = '$1($2)' ;
|)
