// Java with `a ** b`, which is `a` to the power of `b` as a double.

// As in Python, it is tighter than a sign or a cast on its left, and its exponent may have one: `-2 ** -2` is -0.25.
// A Power is no Unary, since `++i ** 2` would then increment the power. So the operators that may take one are listed.
extend "java.l" [Power -> Unary, SignlessPower -> Signless, PowerExponent -> Exp] {
  SignlessPower.power      : base:Postfix "**" e:PowerExponent => 'java.lang.Math.pow($base, $e)' ;
               .complement : "~" p:Power => '~$p' ;
               .primitive  : "(" notes:Annotation* type:PrimitiveType ")" p:Power => '($notes $type) $p' ;
               .reference  : cast:CastType p:SignlessPower => '$cast $p' ;

  Power.step     : base:PrefixStep "**" e:PowerExponent => 'java.lang.Math.pow($base, $e)' ;
       .plus     : "+" p:Power => '+$p' ;
       .minus    : "-" p:Power => '-$p' ;
       .signless : p:SignlessPower => '$p' ;

  PowerExponent.unary : e:Unary => '$e' ;
               .power : p:Power => '$p' ;
  @label PowerExponent "an expression" ;

  Multiplicative.power            : p:Power => '$p' ;
                .multiplyByPower  : a:Multiplicative "*" p:Power => '$a * $p' ;
                .divideByPower    : a:Multiplicative "/" p:Power => '$a / $p' ;
                .remainderOfPower : a:Multiplicative "%" p:Power => '$a % $p' ;
}
