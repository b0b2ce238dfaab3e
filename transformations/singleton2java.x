// Java with `singleton C { … }`, a class whose only object is `C.getInstance()`.

// As a TypeDeclaration it may stand wherever a class may.
let singleton = {
  TypeDeclaration.singleton : Modifier* "singleton" Id Superclass? Implements? "{" @indent Member* "}" ;
} in

idx("java.l") +
(| singleton -> "java.l"
   // Java initializes Holder once, on its first use, so the object is made late and safely among threads.
   // Hygiene leaves the names of types alone: without @fresh, Holder would hide a class of the user's.
   TypeDeclaration.singleton = '$1 final class $2 $3 $4 {
     private $2() {}
     private static final class Holder { static final $2 INSTANCE = new $2(); }
     public static $2 getInstance() { return Holder.INSTANCE; }
     $5
   }' @fresh Holder ;
|)
