import { TOO_LARGE } from "../regular/decide.ts";
import { type Diagnostic, error, type Note } from "../text/diagnostic.ts";
import { describeLimit } from "../text/limits.ts";
import type { Span } from "../text/source.ts";
import { abbreviation, enumerate, nearest, quote } from "../text/words.ts";
import {
  type Escapes,
  type Language,
  type NestedComment,
  type Production,
  type Token,
  WHITESPACE,
} from "./language.ts";
import { formatProduction } from "./symbols.ts";

/** The place where an operator brought two definitions together. */
export function meetingAt(operator: Span): Note {
  return { span: operator, message: "the two meet here" };
}

export function productionConflict(first: Production, second: Production, operator: Span): Diagnostic {
  return error(second.span, `${second.key} has two different definitions`, {
    notes: [{ span: first.span, message: `the other one is ${formatProduction(first)}` }, meetingAt(operator)],
    help: `give one of them another name, or remove one first with \\ { ${first.key} ; }`,
  });
}

export function scopingConflict(first: Production, second: Production, operator: Span): Diagnostic {
  return error(second.span, `${second.key} has two different annotations on its names`, {
    notes: [{ span: first.span, message: "the other one is here" }, meetingAt(operator)],
    help: "write them alike, or on one side only",
  });
}

export function tokenConflict(
  name: string,
  [first, second]: readonly [Token, Token],
  example: string | typeof TOO_LARGE,
  operator: Span,
): Diagnostic {
  const subject = name === WHITESPACE ? "the whitespace $" : `the token ${name}`;
  const reason =
    example === TOO_LARGE ? `comparing them passes ${describeLimit("states")}` : `they disagree on ${quote(example)}`;
  return error(second.span, `${subject} has two different definitions: ${reason}`, {
    notes: [{ span: first.span, message: "the other one is here" }, meetingAt(operator)],
    help: `spell both alike, or remove one first with \\ { ${name} ; }`,
  });
}

export function tokenAndNonterminal(name: string, token: Span, production: Span, operator?: Span): Diagnostic {
  return error(production, `${name} is both a nonterminal and a token`, {
    notes: [{ span: token, message: "the token is defined here" }, ...(operator ? [meetingAt(operator)] : [])],
    help: "give one of them another name",
  });
}

export function nameTaken(at: Span, old: string, taken: string, place: Span | undefined): Diagnostic {
  return error(at, `cannot rename ${old} to ${taken}: the language already has ${taken}`, {
    notes: [{ span: place, message: `${taken} is here` }],
    help: `choose a new name, or rename ${taken} first`,
  });
}

export function unknownStart(at: Span, name: string, language: Language): Diagnostic {
  const names = language.declaredNonterminals;
  const guess = nearest(name, names) ?? abbreviation(name, names);
  return error(at, `cannot start at ${name}: the language that is read has no such nonterminal`, {
    help: guess && `did you mean ${guess}?`,
  });
}

export function noStart(at: Span, candidates: readonly string[], language: Language): Diagnostic {
  const [declared] = language.starts;
  if (candidates.length === 0 && declared !== undefined) return unknownStart(at, declared, language);
  if (candidates.length === 0) {
    return error(at, "the language has no start nonterminal", {
      help: "add the productions that programs begin with, or choose a nonterminal with --start",
    });
  }
  return error(at, `the start could be ${enumerate(candidates, "or")}`, {
    help: `choose one with --start ${candidates[0]}, or write @start ${candidates[0]} ; in the language`,
  });
}

export function escapesConflict(name: string, first: Escapes, second: Escapes, operator: Span): Diagnostic {
  return error(second.span, `${name} has two different sets of escapes`, {
    notes: [{ span: first.span, message: "the other one is here" }, meetingAt(operator)],
    help: "keep one of them",
  });
}

export function nestedConflict(first: NestedComment, second: NestedComment, operator: Span): Diagnostic {
  return error(second.span, `the comment that begins with ${quote(second.open.text)} has two different definitions`, {
    notes: [{ span: first.span, message: "the other one is here" }, meetingAt(operator)],
    help: "keep one of them",
  });
}

export function greedConflict(first: Production, second: Production, operator: Span): Diagnostic {
  return error(operator, `a list in ${first.key} is @greedy on one side and @lazy on the other`, {
    notes: [first, second].map(({ span }) => ({ span, message: "it is defined here" })),
    help: "remove one of the two marks",
  });
}
