// Typed C to symbolic JVM code: the code generator of the C compiler.
// It has an inverse: each rule uses each gap once, and .begin and .args show where blocks and arguments start.
(| "typed-c.l" -> "jvm.l" [Program -> Class, Function -> Method, Stm -> Step, Exp -> Value]
   Program.functions = '$1' ;
   Function.define   = '.method $2($3)$1 $4' ;
           .void     = '.method $1($2)v $3' ;
   Parameter.typed   = '$1 $2' ;
   Type.int          = 'i' ;  .float = 'f' ;

   Block.items = '.begin $1 .end' ;
   Stm.declare = 'alloc $1 $2' ;
      .assign  = '$3 $2.store $1' ;
      .print   = '$3 $1.print $2' ;
      .return  = '$2 $1.return' ;
      .leave   = 'return' ;
      .call    = '.args $3 invokestatic $1($2)v' ;
      .drop    = '$1 pop' ;
      .block   = '$1' ;
      .while   = 'test: $1 ifeq done $2 goto test done:' ;
      .if      = '$1 ifeq else $2 goto join else: $3 join:' ;

   Exp.whole    = 'ldc $1' ;  .real = 'ldc $1' ;
      .name     = '$2.load $1' ;
      .call     = '.args $4 invokestatic $1($2)$3' ;
      .add      = '$2 $3 $1.add' ;
      .subtract = '$2 $3 $1.sub' ;
      .multiply = '$2 $3 $1.mul' ;
      .less     = '$2 $3 $1.lt' ;
|)
