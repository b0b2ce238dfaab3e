import { type Diagnostic, error } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";

export function noFreshName(at: Span, name: string, token: string): Diagnostic {
  return error(at, `${name} must be renamed here, but the token ${token} has no unused spelling for it`, {
    help: `let the target's ${token} take a suffix of letters or digits`,
  });
}

export function outputTooLong(limit: number): Diagnostic {
  return error(undefined, `the output passes the limit of ${limit} characters`, {
    help: "a gap that a template uses twice doubles the output with each level of nesting",
  });
}
