// A layer of FUN: dynamic types, with null for any type error.
let untyped = src("fun-signed.x") in

// First, words for this file alone. A value takes one function for each type, and calls that of its own type with its
// contents. `int x = v; e` is e with the contents of v as x, or null if v is no integer.
let tags = {
  exp.null : "null" ;
     .asInt  : "int" "(" exp ")" ;   .ifInt  : "int" Id "=" exp ";" exp   @binds variable $1 in $3 ;
     .asBool : "bool" "(" exp ")" ;  .ifBool : "bool" Id "=" exp ";" exp  @binds variable $1 in $3 ;
     .asPair : "pair" "(" exp ")" ;  .ifPair : "pair" Id "=" exp ";" exp  @binds variable $1 in $3 ;
     .asFun  : "fun" "(" exp ")" ;   .ifFun  : "fun" Id "=" exp ";" exp   @binds variable $1 in $3 ;
} in
letx tagging = idx(untyped) + (| tags -> untyped
   exp.null   = '\i.\b.\p.\f.\n.(n n)' ;
      .asInt  = '(\v.\i.\b.\p.\f.\n.(i v) $1)' ;
      .asBool = '(\v.\i.\b.\p.\f.\n.(b v) $1)' ;
      .asPair = '(\v.\i.\b.\p.\f.\n.(p v) $1)' ;
      .asFun  = '(\v.\i.\b.\p.\f.\n.(f v) $1)' ;
      .ifInt  = 'let no = \v.\i.\b.\p.\f.\n.(n n) in ((((($2 \$1.$3) no) no) no) no)' ;
      .ifBool = 'let no = \v.\i.\b.\p.\f.\n.(n n) in ((((($2 no) \$1.$3) no) no) no)' ;
      .ifPair = 'let no = \v.\i.\b.\p.\f.\n.(n n) in ((((($2 no) no) \$1.$3) no) no)' ;
      .ifFun  = 'let no = \v.\i.\b.\p.\f.\n.(n n) in ((((($2 no) no) no) \$1.$3) no)' ;
|) in

// The bindings are left out here, and come back on top, where they use the typed functions.
let bindings = src("fun-bindings.x") \ "lambda.l" in
let operations = (untyped \ bindings \ "decimals.l") + { exp.null : "null" ; .isnull : "null?" "(" exp ")" ; } in

letx typing = idx("decimals.l") + (| operations -> src(tagging)
   exp.var      = '$1' ;
      .lam      = 'fun(\$1.$2)' ;
      .app      = 'fun f = $1; (f $2)' ;

      .zero     = 'int(zero)' ;
      .number   = 'int(#$1)' ;
      .succ     = 'int a = $1; int(succ(a))' ;
      .pred     = 'int a = $1; int(pred(a))' ;
      .negate   = 'int a = $1; int(negate(a))' ;
      .add      = 'int a = $1; int b = $2; int(add(a, b))' ;
      .sub      = 'int a = $1; int b = $2; int(sub(a, b))' ;
      .mul      = 'int a = $1; int b = $2; int(mul(a, b))' ;
      .iszero   = 'int a = $1; bool(zero?(a))' ;
      .negative = 'int a = $1; bool(negative?(a))' ;

      .true     = 'bool(true)' ;
      .false    = 'bool(false)' ;
      .if       = 'bool a = $1; if a then $2 else $3' ;
      .not      = 'bool a = $1; bool(not(a))' ;
      .and      = 'bool a = $1; bool b = $2; bool(and(a, b))' ;
      .or       = 'bool a = $1; bool b = $2; bool(or(a, b))' ;
      .xor      = 'bool a = $1; bool b = $2; bool(xor(a, b))' ;

      .cons     = 'pair(cons($1, $2))' ;
      .car      = 'pair a = $1; car(a)' ;
      .cdr      = 'pair a = $1; cdr(a)' ;

      .null     = 'null' ;
      .isnull   = 'let no = \v.false in bool(((((($1 no) no) no) no) \v.true))' ;
|) in

tagging o typing o (idx(src(typing)) + "fun-bindings.x")
