// Java with list comprehensions, such as `#[x * y for x in xs if x > 0 for y in ys]`.
extend "java.l" [NameOrUnnamed -> Id] {
  // Loops, unlike streams, take arrays, checked exceptions and locals that change. But the list is made before them,
  // where the item's type cannot be named. So a yield that never runs gives that type to `sample`, and `like` gives
  // it to the list.
  Primary.comprehension
    : "#[" item:Exp loops:("for" x:NameOrUnnamed "in" source:Exp tests:("if" test:Exp)* @declares variable $x in $tests)+ "]"
      @binds variable $loops in $item @scope
   => '(switch (0) { default -> {
      var items = new java.util.ArrayList<java.lang.Object>();
      var sample = switch (0) { default -> {
        $( for (var $x : $source) $( if ($test) $) $) { var item = $item; items.add(item); if (false) yield item; }
        yield null;
      } };
      yield new java.lang.Object() {
        @java.lang.SuppressWarnings("unchecked")
        <T> java.util.List<T> like(T model, java.util.List<?> list) { return (java.util.List<T>) list; }
      }.like(sample, items);
    } })' ;

  // A _ becomes a name that nothing else has, which any Java compiles.
  NameOrUnnamed.name    : Id  @declares variable $1 => '$1' ;
               .unnamed : "_" => 'unused' @fresh unused ;

  @label NameOrUnnamed "a name" ;
}
