// Typed C to C: drops the types, and puts each operation in parentheses.
(| "typed-c.l" -> "c.l" [Stm -> Item, Exp -> Atom]
   Program.functions = '$1' ;
   Function.define   = '$1 $2($3) $4' ;
           .void     = 'void $1($2) $3' ;
   Parameter.typed   = '$1 $2' ;
   Type.int          = 'int' ;  .float = 'float' ;

   Block.items = '{ $1 }' ;
   Stm.declare = '$1 $2;' ;
      .assign  = '$1 = $3;' ;
      .print   = 'printf($2, $3);' ;
      .return  = 'return $2;' ;
      .leave   = 'return;' ;
      .call    = '$1($3);' ;
      .drop    = '$1;' ;
      .block   = '$1' ;
      .while   = 'while ($1) $2' ;
      .if      = 'if ($1) $2 else $3' ;

   Exp.whole    = '$1' ;  .real = '$1' ;
      .name     = '$1' ;
      .call     = '$1($4)' ;
      .add      = '($2 + $3)' ;
      .subtract = '($2 - $3)' ;
      .multiply = '($2 * $3)' ;
      .less     = '($2 < $3)' ;
|)
