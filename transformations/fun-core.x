// The blocks of FUN side by side, in prefix syntax.
"fun-decimals.x" + "fun-booleans.x" + "fun-pairs.x" + "fun-bindings.x"
