// The algebra extends itself: `X << Y` becomes `(X \ src(Y)) + Y`.
//
// Source and target are the notation itself, so this transforms .x files. The output reduces to the same constant.

// The second production is for a right operand that ends in a `let`.
let overwrite = {
  Sum.overwrite  : Sum "<<" Composition ;
  Term.overwrite : Sum "<<" Open ;
} in

let core = "banana.l" \ overwrite in

// Y is needed twice. A `letx` names it, or its text would double with each `<<` nested in it. Naming X too keeps the
// operands in their order. Y may use an `x` of its own: banana.l says what `letx` binds, so the template's is renamed.
idx(core) +
(| overwrite -> core
   Sum.overwrite  = '(letx x = $1 in letx y = $2 in (x \ src(y)) + y)' ;
   Term.overwrite = 'letx x = $1 in letx y = $2 in (x \ src(y)) + y' ;
|)
