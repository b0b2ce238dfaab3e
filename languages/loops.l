// Java's loops, to be taken away: `"java.l" \ "loops.l"` is Java without them.

// A loop that ends in a statement has a twin that may stand before an `else`, and both must go.
{
  Stm.while : "while" "(" Exp ")" Stm ;
     .for   : "for" "(" ForControl ")" Stm  @scope ;

  ClosedStm.while : "while" "(" Exp ")" ClosedStm ;
           .for   : "for" "(" ForControl ")" ClosedStm  @scope ;

  SimpleStm.do : "do" Stm "while" "(" Exp ")" ";" ;
}
