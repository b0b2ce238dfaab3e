// Java with map literals, such as `#{ "one": 1, "two": 2 }`.
extend "java.l" [MapEntry -> Exp] {
  // Map.of refuses nulls and repeated keys, and forgets the order. An expression cannot add a method to its class, so
  // this one brings a class of its own. The entries are arguments, and stay outside it: `this` and the locals mean
  // what they did, and Java infers K and V from them and from where the map goes. The wildcards make that faster.
  // Comma is java.l's own: the one that may trail in an array initializer.
  Primary.map : "#{" pairs:{MapEntry ","}* Comma? "}" => 'new java.lang.Object() {
    @java.lang.SafeVarargs
    final <K, V> java.util.Map<K, V> of(java.util.Map.Entry<? extends K, ? extends V>... entries) {
      var map = new java.util.LinkedHashMap<K, V>();
      for (var entry : entries) map.put(entry.getKey(), entry.getValue());
      return map;
    }
  }.of($pairs)' ;

  MapEntry.entry : key:Exp @tight ":" value:Exp => 'new java.util.AbstractMap.SimpleEntry<>($key, $value)' ;

  @label MapEntry "a key" ;
}
