// Java with `counters a, b = 1;` in a class.
extend "java.l" {
  Member.counters : "counters" {(name:Id ("=" first:Exp)?) ","}+ ";" => '
    $(
      private final int start = $( $first $| 0 $);
      private int count = start;
      int $name() { return count; }
      void count${capital(name)}() { count++; }
      void reset${capital(name)}() { count = start; }
    $)
    String tally() { return String.join(", ", $( "${name}=" + $name() $)); }' @fresh start, count ;
}
