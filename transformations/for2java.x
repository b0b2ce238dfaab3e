// Java with `for (i = A to B by C) S`, which counts up or down, and includes B.

// As a ForControl it serves both of Java's `for` statements, so it may stand before an `else` too.
extend "java.l" {
  // `was` is the count before the last step. It ends the loop if that step overflowed, as when B is the largest int.
  ForControl.counted
    : i:Id "=" first:Exp "to" last:Exp ("by" step:Exp)?  @declares variable $i
   => 'int was = $first, end = $last, inc = $( $step $| 1 $), $i = was; inc < 0 ? end <= $i && $i <= was : was <= $i && $i <= end; was = $i, $i += inc' ;

  // With _ for its name, the count is the template's own.
  ForControl.countedUnnamed
    : "_" "=" first:Exp "to" last:Exp ("by" step:Exp)?
   => 'int was = $first, end = $last, inc = $( $step $| 1 $), i = was; inc < 0 ? end <= i && i <= was : was <= i && i <= end; was = i, i += inc' ;
}
