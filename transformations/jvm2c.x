// Symbolic JVM code to C: a decompiler, which is the code generator run backwards.
"typed-c2c.x" o inv("typed-c2jvm.x")
