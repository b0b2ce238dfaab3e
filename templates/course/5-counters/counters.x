// Java with `counters a, b = 1;` in a class. So far it takes one name, and that counter cannot count.
extend "java.l" {
  Member.counters : "counters" name:Id ";" => 'int $name() { return 0; }' ;
}
