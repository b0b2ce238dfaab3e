// JavaScript with the statement `machine;`, which defines a lazy evaluator.
// load(words) reads a λ-term, and app(f, a) only builds a node. force(t) reduces it with a stack of its own, so that a
// deep computation cannot overflow JavaScript's, and overwrites each node with its result, so that none is computed
// twice. A result is a function, a string for a free variable, or an array for such a variable applied to something.
idx("javascript.l") +
(| { Program.machine : "machine" ";" Stm*  @binds word $1 in $1 ; } -> "javascript.l"
   Program.machine = 'function load(words) {
     const codes = [];
     while (words.length) {
       const word = words.pop();
       if (word === "@") {
         codes.push({ fun: codes.pop(), arg: codes.pop() });
       } else if (word === "λ") {
         codes.push({ name: codes.pop(), body: codes.pop() });
       } else {
         codes.push(word);
       }
     }
     return close(codes.pop(), 0);
   }
   function close(code, scope) {
     if (typeof code === "string") {
       return lookUp(code, scope);
     } else if (code.body) {
       return value => close(code.body, { name: code.name, value, outer: scope });
     }
     return { fun: 0, arg: 0, code, scope };
   }
   function lookUp(name, scope) {
     while (scope) {
       if (scope.name === name) {
         return scope.value;
       }
       scope = scope.outer;
     }
     console.error(name + " is not defined");
     process.exit(1);
   }
   function app(fun, arg) {
     return { fun, arg, code: 0, scope: 0 };
   }
   function force(term) {
     const nodes = [];
     while (1) {
       if (term.code) {
         term.fun = close(term.code.fun, term.scope);
         term.arg = close(term.code.arg, term.scope);
         term.code = 0;
         term.scope = 0;
       } else if (term.fun) {
         nodes.push(term);
         term = term.fun;
       } else if (nodes.length) {
         const node = nodes.pop();
         if (node.arg) {
           node.fun = typeof term === "function" ? term(node.arg) : [term, node.arg];
           node.arg = 0;
           term = node;
         } else {
           node.fun = term;
         }
       } else {
         return term;
       }
     }
   }
   $1' ;
|)
