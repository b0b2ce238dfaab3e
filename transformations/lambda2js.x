// The λ-calculus to a JavaScript program that prints its normal form.
let program = { @start program ; program.term : exp ; } in

"machine2js.x" o
(| "lambda.l" + program -> src("machine2js.x") [program -> Program, exp -> Term]
   exp.var = '`$1`' ;
      .lam = '`λ`, `$1`, $2' ;
      .app = '`@`, $1, $2' ;

   program.term = 'machine;
     const rest = [load([$1])];
     let text = "";
     let names = 0;
     while (rest.length) {
       const term = force(rest.pop());
       if (typeof term === "function") {
         names += 1;
         text += "\\x" + names + ".";
         rest.push(term("x" + names));
       } else if (typeof term === "string") {
         text += term;
       } else {
         const [fun, arg] = term;
         rest.push(")", arg, " ", fun, "(");
       }
     }
     console.log(text);
   ' ;
|)
