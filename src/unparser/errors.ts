import { type Diagnostic, error } from "../text/diagnostic.ts";
import { describeLimit } from "../text/limits.ts";
import type { Span } from "../text/source.ts";

export function noFreshName(at: Span | undefined, name: string, token: string): Diagnostic {
  return error(at, `${name} must be renamed here, but the token ${token} has no unused spelling for it`, {
    help: `let the target's ${token} take a suffix of letters or digits`,
  });
}

/** `size` is the least that the output would have, if that is known. */
export function outputTooLong(at: Span | undefined, size?: number): Diagnostic {
  const amount = size && size < 1e15 ? size.toLocaleString("en") : size && size < Infinity && size.toExponential(1);
  return error(at, `the output would pass ${describeLimit("output")}`, {
    notes: amount ? [{ message: `it would have at least ${amount} bytes` }] : [],
    help: size ? "a gap that a template uses twice doubles the output with each level of nesting" : undefined,
  });
}
