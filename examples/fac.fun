// The factorial of 5.
letrec fac(n) = n == 0 ? 1 : n * fac(n - 1)
in fac(5)
