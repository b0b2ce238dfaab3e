// FUN with lists.
extend "fun2js.x" {
  FacParen.nil : "[" "]" => '(null)' ;

  RelExp.prepend : head:SimpleExp "::" tail:RelExp => 'cons($head, $tail)' ;

  FacParen.case : "case" list:LetExp "{" "[" "]" "->" empty:LetExp ";" head:Id "::" tail:Id "->" other:LetExp "}"
    => '(let xs = $list in null?(xs) ? $empty : let $head = car(xs) in let $tail = cdr(xs) in $other)' ;
}
