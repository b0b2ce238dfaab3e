// The build saves the syntax of the larger shipped files as JSON, since parsing one takes a third of a short run.
import type { Source } from "../text/source.ts";
import { readTerm } from "./read.ts";
import type { TermSyntax } from "./syntax.ts";

/** A shorter text is parsed as quickly as a file is opened. */
export const SHORTEST_SAVED: number = 2500;

/** Each span is saved with `null` for its source. */
export function saveSyntax(source: Source): string {
  return JSON.stringify({ text: source.text, term: readTerm(source) }, (_, value) => (value === source ? null : value));
}

/** Undefined unless `saved` was made from the very text of `source`. */
export function restoreSyntax(saved: string, source: Source): TermSyntax | undefined {
  const { text, term } = JSON.parse(saved);
  if (text !== source.text) return undefined;
  // A reviver for JSON.parse would take several times as long.
  for (const stack = [term]; stack.length > 0; ) {
    const object = stack.pop();
    if (object.source === null) object.source = source;
    else for (const key in object) if (typeof object[key] === "object") stack.push(object[key]);
  }
  return term;
}
