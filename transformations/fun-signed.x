// A layer of FUN: signed integers, on top of the blocks.
// An integer is a pair of a sign, which is true for minus, and a natural number. In a template, add and the others are
// the blocks' own operations on natural numbers.
let core = src("fun-core.x") in
let numbers = (src("fun-arithmetic.x") \ "lambda.l") + { exp.number : "#" ~ IntConst ; } in

// All else is said in terms of these, by the layer below.
letx primitives = idx(core) <<
(| (numbers \ { exp.succ ; .pred ; .sub ; }) + { exp.negate : "negate" "(" exp ")" ; .negative : "negative?" "(" exp ")" ; }
   -> core
   exp.zero     = 'cons(false, zero)' ;
      .number   = 'cons(false, #$1)' ;
      .negate   = 'let a = $1 in cons(not(car(a)), cdr(a))' ;
      .iszero   = 'zero?(cdr($1))' ;
      .negative = 'let a = $1 in and(car(a), not(zero?(cdr(a))))' ;
      .mul      = 'let a = $1 in let b = $2 in cons(xor(car(a), car(b)), mul(cdr(a), cdr(b)))' ;
      .add      = 'let a = $1 in let b = $2 in
                   if not(xor(car(a), car(b))) then cons(car(a), add(cdr(a), cdr(b))) else
                   let excess = sub(cdr(a), cdr(b)) in
                   if zero?(excess) then cons(car(b), sub(cdr(b), cdr(a))) else cons(car(a), excess)' ;
|) in

primitives o (
  idx(src(primitives)) <<
  (| numbers \ { exp.zero ; .number ; .add ; .mul ; .iszero ; } -> src(primitives)
     exp.sub  = 'add($1, negate($2))' ;
        .succ = 'add($1, #1)' ;
        .pred = 'add($1, negate(#1))' ;
  |)
)
