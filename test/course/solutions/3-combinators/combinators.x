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

letx core = (| combinators -> "lambda.l" [term -> exp, Name -> Id]
  term.name  = '$1' ;
      .i     = '\x.x' ;
      .k     = '\x.\y.x' ;
      .s     = '\f.\g.\x.((f x) (g x))' ;
      .apply = '($1 $2)' ;
      .group = '$1' ;
|) in

extend core {
  term.w       : "W"               => 'S S (K I)' ;
      .compose : f:term "." g:term => 'S (K $f) $g' ;

  @precedence term.apply > right(term.compose) ;
}
