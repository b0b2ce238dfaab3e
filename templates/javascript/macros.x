// JavaScript with two new statements. Each is a production, and after => the JavaScript that it stands for.
// To see which nonterminal a place has, try: banana parse src/row.mjs --at 3:20
// To have unless, swap, assert, |> and comprehensions as well, write "js-sugar.x" in place of "ecmascript.l".
extend "ecmascript.l" {
  // times (3) { … } runs its body three times. This i never meets an i of the program's.
  // With its { on the next line, it would be a call of a function `times`, as it is in plain JavaScript.
  Stm.times : "times" "(" count:Exp ")" @sameline body:Block
    => 'for (let i = ($count); i > 0; i--) $body' ;

  // #show 1 + 2 prints an expression as it was written, and its value. Its semicolon may be left out, like any other.
  Stm.show : "#show" value:Assignment @implied ";"
    => 'console.log("${quoted(value)} =", $value);' ;
}
