// Symbolic JVM code to C: a decompiler, which is the code generator run backwards.
"c2flat-c.x" o "typed-c2c.x" o inv("typed-c2jvm.x")
