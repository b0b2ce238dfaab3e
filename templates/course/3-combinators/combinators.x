// Combinators, translated to the λ-calculus.
let combinators = {
  Name = [a-z]+ ;

  term.name  : Name ;
      .i     : "I" ;
      .k     : "K" ;
      .s     : "S" ;
      .apply : term term ;
      .group : "(" term ")" ;

  @precedence left(term.apply) ;
  @brackets term.group ;
} in

// Step 1: each `todo` is only a free variable of the λ-calculus. Write the right templates.
letx core = (| combinators -> "lambda.l" [term -> exp, Name -> Id]
  term.name  = '$1' ;
      .i     = 'todo' ;
      .k     = 'todo' ;
      .s     = 'todo' ;
      .apply = 'todo' ;
      .group = 'todo' ;
|) in

// Step 2: the templates of this layer are written in combinators. Finish W, and add composition.
extend core {
  term.w : "W" => 'todo' ;
}
