// Java with `singleton C { … }`, a class whose only object is `C.getInstance()`.

// As a TypeDeclaration it may stand wherever a class may.
extend "java.l" {
  // Java initializes Holder once, on its first use, so the object is made late and safely among threads.
  // Hygiene leaves the names of types alone: without @fresh, Holder would hide a class of the user's.
  TypeDeclaration.singleton
    : modifiers:Modifier* "singleton" name:Id parent:Superclass? interfaces:Implements? "{" @indent members:Member* "}"
   => '$modifiers final class $name $parent $interfaces {
      private $name() {}
      private static final class Holder { static final $name INSTANCE = new $name(); }
      public static $name getInstance() { return Holder.INSTANCE; }
      $members
    }' @fresh Holder ;
}
