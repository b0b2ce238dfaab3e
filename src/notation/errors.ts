import { type Diagnostic, error } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";

const SHORTHANDS: ReadonlyMap<string, string> = new Map([
  ["\\d", "[0-9]"],
  ["\\s", "[ \\t\\n\\r]"],
  ["\\w", "[a-zA-Z0-9_]"],
]);

export function unknownEscape(at: Span, written: string): Diagnostic {
  const instead = SHORTHANDS.get(written);
  return error(at, `${written} is not an escape`, {
    help: instead ? `write ${instead}` : "there are \\n, \\t, \\r, \\u{1F34C} and \\p{L}; write \\\\ for a backslash",
  });
}

export function unknownProperty(at: Span, name: string): Diagnostic {
  return error(at, `${name} is not a Unicode property`, { help: "examples are \\p{L}, \\p{Nd} and \\p{Script=Greek}" });
}

export function propertyInString(at: Span): Diagnostic {
  return error(at, "a Unicode property stands for many characters, but only one can stand here", {
    help: "write it by itself in a token's pattern",
  });
}

export function backwardRange(at: Span): Diagnostic {
  return error(at, "this range runs backwards", { help: "put the lower character first, or write \\- for a hyphen" });
}

export function laterVersion(at: Span, version: string, known: number): Diagnostic {
  return error(at, `this file has format version ${version}, and this banana reads up to version ${known}`, {
    help: "install a later banana, or reduce the term again with this one",
  });
}

export function cutShort(at: Span): Diagnostic {
  return error(at, "this reduced file is cut short", { help: "write it again with banana reduce" });
}

export function tooManyWords(at: Span, limit: number): Diagnostic {
  return error(at, `this file passes the limit of ${limit.toLocaleString("en")} words and signs`, {
    help: "split it into several files or, if it is a reduced one, run the term that it came from",
  });
}

export function badJson(at: Span, reason: string): Diagnostic {
  return error(at, `this is not a tree in JSON: ${reason}`, {
    help: 'a node is { "production": "N.p", "arguments": […] }, a token is a string, and a list is an array',
  });
}
