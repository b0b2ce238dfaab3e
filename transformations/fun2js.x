// FUN with types to a JavaScript program that prints its value.
// A value is taken apart by applying it to strings, and looking at which of them it picks.
letx printer = "machine2js.x" o
(| { program.term : exp ; } -> src("machine2js.x") [program -> Program, exp -> Term]
   program.term = 'machine;
     function show(value) {
       const [type, contents] = force(app(app(app(app(app(value, "int"), "bool"), "pair"), "<function>"), "null"));
       if (type === "int") {
         const [[pair, sign], numeral] = force(app(contents, "pair"));
         let size = 0;
         let rest = force(app(app(numeral, "s"), "z"));
         while (Array.isArray(rest)) {
           const [s, next] = rest;
           size += 1;
           rest = force(next);
         }
         return size ? force(app(app(sign, "-"), "+")) === "-" ? "-" + size : "" + size : "0";
       } else if (type === "bool") {
         return force(app(app(contents, "#t"), "#f"));
       } else if (type === "pair") {
         const [[pair, car], cdr] = force(app(contents, "pair"));
         return "cons(" + show(car) + ", " + show(cdr) + ")";
       }
       return type;
     }
     console.log(show($1));
   ' ;
|) in

("lambda2js.x" << printer) o (
  "fun-typesafe.x" +
  (| { @start Program ; Program.exp : Exp ; } -> src("lambda2js.x") [Program -> program, Exp -> exp]
     Program.exp = '$1' ;
  |)
)
