// The λ-calculus with both numerals and booleans.
// Each side has rules for the λ-calculus itself; they agree, so the sum has them once.
"lambda-num.x" + "lambda-bool.x"
