// Java with `x between low and high`.
extend "java.l" {
  Relational.between : x:Shift "between" low:Shift "and" high:Shift => 'switch (0) { default -> {
    var value = $x;
    yield $low <= value && value <= $high;
  } }' ;
}
