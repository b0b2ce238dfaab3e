// FUN to the λ-calculus, on natural numbers and without types.
// A result is a Church numeral or a Church boolean, and subtraction stops at zero.
"fun-core.x" o "fun-syntax.x"
