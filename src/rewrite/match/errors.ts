import { type Diagnostic, error, warning } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { formatCall } from "../runtime/errors.ts";

export function missingCase(at: Span, name: string | undefined, example: readonly string[]): Diagnostic {
  return warning(at, `no rule matches ${formatCall(name, example)}`, {
    help: name === undefined ? "add one" : `add one, or mark ${name} as @partial`,
  });
}

export function neverFires(at: Span): Diagnostic {
  return warning(at, "this rule can never fire: those before it match all that it does", {
    help: "move it up, or remove it",
  });
}

export function overlapping(at: Span, other: Span, name: string, example: readonly string[]): Diagnostic {
  return error(at, `two rules match ${formatCall(name, example)}, and neither is more specific`, {
    notes: [{ span: other, message: "the other is here" }],
    help: "add a rule for just that case, or narrow one of the two",
  });
}
