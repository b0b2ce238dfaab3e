// Integers of any size. An operation falls back on bigints only if an operand or the result is not a safe integer.

export type Integer = number | bigint;

export function integer(value: bigint): Integer {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

export function add(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  return integer(BigInt(a) + BigInt(b));
}

export function subtract(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a - b)) return a - b;
  return integer(BigInt(a) - BigInt(b));
}

/** Here and in the next two functions, adding 0 turns a negative zero into 0. */
export function multiply(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a * b)) return a * b + 0;
  return integer(BigInt(a) * BigInt(b));
}

/** Rounds toward zero. */
export function divide(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number") return (a - (a % b)) / b + 0;
  return integer(BigInt(a) / BigInt(b));
}

export function remainder(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number") return (a % b) + 0;
  return integer(BigInt(a) % BigInt(b));
}
