// A block of FUN: booleans and their connectives.
let connectives = {
  exp.not : "not" "(" exp ")" ;
     .and : "and" "(" exp "," exp ")" ;
     .or  : "or" "(" exp "," exp ")" ;
     .xor : "xor" "(" exp "," exp ")" ;
} in
let booleans = src("lambda-bool.x") in

"lambda-bool.x" o (
  idx(booleans) +
  (| connectives -> booleans
     exp.not = 'if $1 then false else true' ;
        .and = 'if $1 then $2 else false' ;
        .or  = 'if $1 then true else $2' ;
        .xor = '(\b.if $1 then if b then false else true else b $2)' ;
  |)
)
