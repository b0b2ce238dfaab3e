// Java with `??`, map literals, `repeat`, `singleton`, `swap` and `unless`.

// Each part holds idx("java.l"). They agree on its rules, so the sum has them once.
"coalesce2java.x" + "map2java.x" + "repeat2java.x" + "singleton2java.x" + "swap2java.x" + "unless2java.x"
