// JavaScript with the statement `machine;`, which defines a lazy evaluator.
// app(f, a) only builds a node. force(t) reduces it with a stack of its own, so that a deep computation cannot overflow
// JavaScript's, and overwrites each node with its result, so that none is computed twice. A string stands for a free
// variable, and an array for such a variable applied to something.
idx("javascript.l") +
(| { Program.machine : "machine" ";" Stm* ; } -> "javascript.l"
   Program.machine = 'function app(fun, arg) {
     return { fun, arg };
   }
   function force(term) {
     const nodes = [];
     while (1) {
       if (term.fun) {
         if (term.arg) {
           nodes.push(term);
         }
         term = term.fun;
       } else if (nodes.length) {
         const node = nodes.pop();
         node.fun = typeof term === "function" ? term(node.arg) : [term, node.arg];
         node.arg = 0;
         term = node.fun;
       } else {
         return term;
       }
     }
   }
   $1' ;
|)
