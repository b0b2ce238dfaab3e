import type { Repetition } from "../grammar/language.ts";
import { formatSymbol } from "../grammar/symbols.ts";
import { type Diagnostic, error } from "../text/diagnostic.ts";
import { describeLimit } from "../text/limits.ts";
import type { Span } from "../text/source.ts";
import { quote, shorten } from "../text/words.ts";

export function noFreshName(at: Span | undefined, name: string, token: string): Diagnostic {
  return error(at, `${name} must be renamed here, but the token ${token} has no unused spelling for it`, {
    help: `let the target's ${token} take a suffix of letters or digits`,
  });
}

export function noLongForm(at: Span, key: string, written: string, nonterminal: string): Diagnostic {
  return error(at, `the long form of ${key}, '${written}', does not read as one ${nonterminal}`, {
    help: "@shorthand needs another production that reads it; to keep the name from being renamed, write @fixed instead",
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

export function madeTokenDoesNotFit(at: Span, text: string, type: string, rule: Span): Diagnostic {
  return error(at, `this would become ${shorten(quote(text))}, which is no ${type}`, {
    notes: [{ span: rule, message: "the template makes that token here" }],
  });
}

export function wrongElementCount(at: Span, slot: Repetition): Diagnostic {
  const needs =
    slot.repeat === "+" ? "needs an element, and would get none" : "takes one element, and would get several";
  return error(at, `in the output for this, ${formatSymbol(slot)} ${needs}`);
}
