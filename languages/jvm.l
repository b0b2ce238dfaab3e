// Symbolic JVM code: variables have names, labels nest like brackets, and there are no limits.
// The grammar keeps the stack in order: a Value leaves one value on it, and a Step none.
"c-tokens.l" + {
  Class.methods   : @line Method*  @binds method $1 in $1 ;
  Method.define   : ".method" Id @tight "(" {Parameter ","}* ")" @tight Type @line Block
                    @declares method $1 @fixed $1 @scope ;
        .void     : ".method" Id @tight "(" {Parameter ","}* ")" @tight "v" @line Block
                    @declares method $1 @fixed $1 @scope  @since "banana-cata 2" ;
  Parameter.typed : Type Id  @declares variable $2 ;
  Type.int        : "i" ;  .float : "f" ;

  Block.steps : ".begin" @indent Step* ".end"  @scope ;
  Step.alloc  : "alloc" Type Id  @declares variable $2 ;
      .store  : Value @line Type ~".store" Id  @refers variable $3 ;
      .print  : Value @line Type ~".print" Format ;
      .return : Value @line Type ~".return" ;
      .leave  : "return"  @since "banana-cata 2" ;
      .invoke : ".args" @indent Value* "invokestatic" Id @tight "(" {Type ","}* ")" @tight "v"  @refers method $2
                @since "banana-cata 2" ;
      .pop    : Value @line "pop" ;
      .block  : Block ;
      .loop   : "test:" @line Value @line "ifeq" "done" @line Block @line "goto" "test" @line "done:" ;
      .branch : Value @line "ifeq" "else" @line Block @line "goto" "join" @line "else:" @line Block @line "join:" ;

  Value.whole   : "ldc" Whole ;  .real : "ldc" Real ;
       .load    : Type ~".load" Id  @refers variable $2 ;
       .invoke  : ".args" @indent Value* "invokestatic" Id @tight "(" {Type ","}* ")" @tight Type  @refers method $2 ;
       .operate : Value @line Value @line Type ~Operator ;
  Operator.add  : ".add" ;  .sub : ".sub" ;  .mul : ".mul" ;  .lt : ".lt" ;
}
