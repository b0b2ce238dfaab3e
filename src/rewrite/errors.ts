// The messages about loading a rule set and starting a run.

import type { Word } from "../notation/syntax.ts";
import { type Diagnostic, error } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { didYouMean, enumerate, withArticle } from "../text/words.ts";
import type { Sort } from "./model/terms.ts";
import { formatType, named } from "./model/types.ts";

export function rulesNamed(at: Span): Diagnostic {
  return error(at, "a file of rules gets no name", { help: 'write use "file.rw" ; all its names are then seen' });
}

export function transformationUnnamed(at: Span): Diagnostic {
  return error(at, "a transformation needs a name to be called by", {
    help: "write use name = … ; or use src(…) ; for its source language",
  });
}

export function noMain({ text, span }: Word, known: readonly string[]): Diagnostic {
  return error(span, `there is no function or strategy ${text} to run`, {
    help:
      didYouMean(text, known) ??
      (text === "main" ? "define main : Input -> Result ; or name another with --main" : undefined),
  });
}

export function mainOfOtherType(at: Span, name: string, type: string): Diagnostic {
  return error(at, `${name} cannot be run: its type is ${type}`, {
    help: "it may take one tree of a language, one String, one Int, or nothing",
  });
}

const OTHER_PLACE: string = "leave out --in-place, --diff and --check; -o or --out-dir writes the results elsewhere";

export function mainReplacesNothing(at: Span, name: string, type: string): Diagnostic {
  return error(at, `${name} does not give a new version of its input: its type is ${type}`, { help: OTHER_PLACE });
}

export function resultOfOtherKind(file: string, start: Sort, cause: Diagnostic): Diagnostic {
  return error(undefined, `the result for ${file} is not ${withArticle(start.name)} of the input's language`, {
    notes: [{ message: cause.message }],
    help: OTHER_PLACE,
  });
}

export function noLanguage(at: Span, name: string): Diagnostic {
  return error(at, `${name} takes any tree, but the file uses no language`);
}

export function startDoesNotFit(at: Span, start: Sort, wanted: Sort): Diagnostic {
  return error(
    at,
    `the start is ${start.name}, but the function to run takes ${withArticle(formatType(named(wanted)))}`,
  );
}

export function notAnInteger(at: Span): Diagnostic {
  return error(at, "expected a whole number as the input");
}

export function strategyFails(at: Span | undefined, name: string): Diagnostic {
  return error(at, `the strategy ${name} fails on this input`, { help: "try(s) leaves a term as it is where s fails" });
}

export function hostMissing(at: Span, name: string): Diagnostic {
  return error(at, `${name} must be supplied by a host program`, {
    help: "pass it in the option functions of loadRules",
  });
}

export function engineLimitExceeded(reason: string): Diagnostic {
  return error(undefined, `the rewriting passes a limit of JavaScript: ${reason}`);
}

export function patternIsNo(at: Span, wanted: string, readings: readonly { sort: Sort }[]): Diagnostic {
  const sorts = [...new Set(readings.map(({ sort }) => withArticle(sort.name)))];
  return error(at, `the pattern is not ${withArticle(wanted)}`, { help: `it can be ${enumerate(sorts, "or")}` });
}
