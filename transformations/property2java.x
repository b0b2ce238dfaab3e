// Java with `property T x;`, a private field with a getter and a setter.
extend "java.l" {
  // One member becomes three, and the methods' names are made from the field's.
  Member.property : "property" type:Type name:Id ("=" initial:Initializer)? ";"  @declares variable $name @fixed $name => '
    private $type $name $( = $initial $);
    public $type get${capital(name)}() { return this.$name; }
    public void set${capital(name)}($type value) { this.$name = value; }' ;
}
