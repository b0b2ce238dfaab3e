// Java with two new statements. Each is a production, and after => the Java that it stands for.
// To see which nonterminal a place has, try: banana parse src/Main.java --at 5:7
extend "java.l" {
  // times (3) { … } runs its body three times. This i never meets an i of the program's.
  SimpleStm.times : "times" "(" count:Exp ")" body:Block
    => '{ for (int i = $count; i > 0; i--) $body }' ;

  // show(1 + 2); prints an expression as it was written, and its value.
  SimpleStm.show : "show" "(" value:Exp ")" ";"
    => 'System.out.println("${quoted(value)} = " + ($value));' ;
}
