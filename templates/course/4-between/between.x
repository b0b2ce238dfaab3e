// Java with `x between low and high`. So far it takes only simple operands, and its answer is always false.
extend "java.l" {
  Operand.between : Primary "between" Primary "and" Primary => '(false)' ;
}
