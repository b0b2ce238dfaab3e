// What each production of calc.l becomes in JavaScript. $1, $2, … are its parts.
// The [ … ] says what an Exp and a Number are called in ecmascript.l.
// Each name gets a _ before it, so that none is a keyword of JavaScript.
(| "calc.l" -> "ecmascript.l" [Exp -> Operation, Number -> NumberLiteral]
   Program.lines = '$1' ;

   Stm.let   = 'var _${1} = $2;' ;
      .print = 'console.log($1);' ;

   Exp.number = '$1' ;
      .name   = '_${1}' ;
      .group  = '($1)' ;
      .times  = '$1 * $2' ;
      .plus   = '$1 + $2' ;
      .minus  = '$1 - $2' ;
|)
