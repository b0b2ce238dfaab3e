// FUN with lists. So far there is only the empty one.
extend "fun2js.x" {
  FacParen.nil : "[" "]" => '(null)' ;
}
