// FUN with types to a JavaScript program that prints its value.
// A value is taken apart by applying it to strings, and looking at which of them it picks.
letx printer = "machine2js.x" o
(| { program.term : exp ; } -> src("machine2js.x") [program -> Program, exp -> Term]
   program.term = 'machine;
     function integer(contents) {
       const [[pair, sign], numeral] = force(app(contents, "pair"));
       let size = 0;
       let rest = force(app(app(numeral, "s"), "z"));
       while (Array.isArray(rest)) {
         const [s, next] = rest;
         size += 1;
         rest = force(next);
       }
       return size ? force(app(app(sign, "-"), "+")) === "-" ? "-" + size : "" + size : "0";
     }
     const rest = [load([$1])];
     let text = "";
     while (rest.length) {
       const value = rest.pop();
       if (typeof value === "string") {
         text += value;
       } else {
         const [type, contents] = force(app(app(app(app(app(value, "int"), "bool"), "pair"), "<function>"), "null"));
         if (type === "int") {
           text += integer(contents);
         } else if (type === "bool") {
           text += force(app(app(contents, "#t"), "#f"));
         } else if (type === "pair") {
           const [[pair, car], cdr] = force(app(contents, "pair"));
           rest.push(")", cdr, ", ", car, "cons(");
         } else {
           text += type;
         }
       }
     }
     console.log(text);
   ' ;
|) in

("lambda2js.x" << printer) o (
  "fun-typesafe.x" +
  (| { @start Program ; @label Program "an expression" ; Program.exp : Exp ; } -> src("lambda2js.x") [Program -> program, Exp -> exp]
     Program.exp = '$1' ;
  |)
)
