// A block of FUN: booleans and their connectives.
extend "lambda-bool.x" {
  exp.not : "not" "(" p:exp ")"           => 'if $p then false else true' ;
     .and : "and" "(" p:exp "," q:exp ")" => 'if $p then $q else false' ;
     .or  : "or" "(" p:exp "," q:exp ")"  => 'if $p then true else $q' ;
     .xor : "xor" "(" p:exp "," q:exp ")" => '(\b.if $p then if b then false else true else b $q)' ;
}
