/**
 * The globals that the sandbox needs after the program has started. A program may well declare a `Set` or a `Map` of
 * its own, which hides the global from every script.
 */
export const builtins = {
  Array,
  ArrayBuffer,
  Boolean,
  Date,
  Error,
  JSON,
  Map,
  Math,
  Number,
  Object,
  performance,
  Reflect,
  RegExp,
  Set,
  String,
  Symbol,
  SyntaxError,
} as const;
