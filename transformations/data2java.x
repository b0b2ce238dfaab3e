// Java with `data class C(T x, …) { … }`, which has equals, hashCode, toString and a builder.
extend "java.l" {
  TypeDeclaration.data
    : modifiers:Modifier* "data" "class" name:Id @tight "(" {(type:Type field:Id) ","}* ")" interfaces:Implements?
      "{" @indent members:Member* "}"
      @binds variable $field in $members @fixed $field
   => '$modifiers final class $name $interfaces {
      $( private final $type $field; $)
      public $name($( $type $field $)) { $( this.$field = $field; $) }
      $( public $type $field() { return this.$field; } $)
      public boolean equals(java.lang.Object other) {
        return other instanceof $name that $( && java.util.Objects.equals(this.$field, that.$field) $);
      }
      public int hashCode() { return java.util.Arrays.hashCode(new java.lang.Object[] {$( this.$field $)}); }
      public java.lang.String toString() {
        return new java.util.StringJoiner(", ", "${name}(", ")")$( .add("${field}=" + this.$field) $).toString();
      }
      public static ${name}Builder builder() { return new ${name}Builder(); }
      public static final class ${name}Builder {
        $( private $type $field; $)
        $( public ${name}Builder $field($type value) { this.$field = value; return this; } $)
        public $name build() { return new $name($( this.$field $)); }
      }
      $members
    }' ;
}
