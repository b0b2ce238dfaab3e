// Symbolic JVM code to C: a decompiler, which is the code generator run backwards.
idx("c.l" + { @brackets minimal(Atom.group) ; }) o "typed-c2c.x" o inv("typed-c2jvm.x")
