// Java with `x between low and high`. So far it takes only simple operands, and its answer is always false.
extend "java.l" {
  Exp.between : Operand "between" Operand "and" Operand => 'false' ;
}
