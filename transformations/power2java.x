// Java with `a ** b`, which is `a` to the power of `b` as a double.

// As in Python, it is tighter than a sign or a cast on its left, and its exponent may have one: `-2 ** -2` is -0.25.
extend "java.l" {
  Signless.power : base:Postfix "**" exponent:Unary => 'java.lang.Math.pow($base, $exponent)' ;
}
