// java-sugar.x with `property`, `data class`, `#[…]`, `#assert`, `$"…"`, `let`, a counted `for` and `|>`.
"java-sugar.x" + "assert2java.x" + "comprehension2java.x" + "data2java.x" + "destructuring2java.x" + "for2java.x" +
"interpolation2java.x" + "pipeline2java.x" + "property2java.x"
