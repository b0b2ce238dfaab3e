// The λ-calculus with list literals, such as [a, b, c].
// A list is its own right fold: it takes a function for each element, and a value for the end.
extend "lambda.l" {
  @tight after "[" ;
  @tight before ",", "]" ;

  exp.list : "[" items:{exp ","}* "]"
          => foldr($items, head, tail -> '\c.\n.((c $head) (($tail c) n))', '\c.\n.n') ;
}
