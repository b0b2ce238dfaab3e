import type { Production, Spacing } from "../grammar/language.ts";
import { formatSpelling } from "../grammar/symbols.ts";
import { type Diagnostic, error, warning } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { count, enumerate, quote, shorten, withArticle } from "../text/words.ts";

/** A literal, or else a named token. */
interface Shown {
  readonly key: string;
  readonly spelling?: { readonly text: string; readonly isCaseless?: boolean };
  readonly span: Span;
}

const ITEMS_SHOWN: number = 20;

export function shown({ key, spelling }: Shown): string {
  return spelling ? formatSpelling(spelling) : key;
}

function asToken(terminal: Shown): string {
  return terminal.spelling ? shown(terminal) : withArticle(terminal.key);
}

function listed(items: readonly string[]): string {
  const more = items.length - ITEMS_SHOWN;
  return enumerate(more > 1 ? [...items.slice(0, ITEMS_SHOWN), `${more} more`] : items, "and");
}

function sample(text: string): string {
  return quote(shorten(text));
}

export function emptyLanguage(span: Span, start: string): Diagnostic {
  return error(span, `${start} derives no text, so there is no grammar to export`, {
    help: "banana check names what is not defined, and what never ends",
  });
}

export function noTerminals(span: Span): Diagnostic {
  return error(span, "this language has only the empty text, and BNFC refuses a grammar without a token");
}

export function derivesNothing(span: Span, name: string, isDefined: boolean): Diagnostic {
  return warning(span, `${name} ${isDefined ? "derives no text" : "is not defined"}, so all that needs it is left out`);
}

export function notReached(span: Span, names: readonly string[], start: string): Diagnostic {
  const [verb, pronoun] = names.length > 1 ? ["are", "them"] : ["is", "it"];
  return warning(span, `${listed(names)} ${verb} left out, since the start ${start} does not lead to ${pronoun}`);
}

export function spacingIgnored({ key, span }: Production, spacing: Spacing, tool: string): Diagnostic {
  return spacing === "glued"
    ? warning(span, `${tool} has no ~, so in ${key} it skips whitespace there too`, {
        help: "make one named token of the pieces that must touch",
      })
    : warning(span, `${tool} has no _, so in ${key} it demands no whitespace there`);
}

export function guardsIgnored([first, ...others]: readonly Production[], tool: string): Diagnostic {
  const where = first.key + (others.length > 0 ? ` and ${count(others.length, "other production")}` : "");
  return warning(first.span, `${tool} reads ${where} without @sameline, @newline, @not, @implied and @optional`, {
    help: "so it takes texts that those marks rule out, and needs each literal that they let a text leave out",
  });
}

export function scopingLeftOut(productions: readonly Production[], tool: string): Diagnostic {
  const [first, ...others] = productions;
  const where = first.key + (others.length > 0 ? ` and ${count(others.length, "other production")}` : "");
  return warning(first.span, `${tool} cannot say where names are bound, so those annotations of ${where} are left out`);
}

export function annotationsLeftOut(span: Span, kinds: readonly string[]): Diagnostic {
  return { severity: "note", span, message: `left out, with no effect on which texts are read: ${listed(kinds)}` };
}

export function ambiguityIsSettled(span: Span, tool: string, text: string): Diagnostic {
  return warning(
    span,
    `${sample(text)} is ambiguous, which is an error here, but ${tool}'s parser reports no ambiguity`,
    {
      help: "banana check shows both readings",
    },
  );
}

export function differenceTooLarge(span: Span, tool: string): Diagnostic {
  return warning(
    span,
    `${tool} cannot subtract patterns, and a difference in this token is too large to write otherwise`,
    {
      notes: [{ message: "what it subtracts is left out" }],
    },
  );
}

export function countTooLarge(span: Span, tool: string, most: number): Diagnostic {
  return warning(span, `${tool} has no counts, and one above ${most} is not written out, so this token repeats freely`);
}

export function classTooLarge(span: Span, keepsAll: boolean): Diagnostic {
  const outcome = keepsAll ? "takes every character beyond ASCII" : "keeps only its printable ASCII characters";
  return warning(span, `BNFC must list the characters of a class, so a large one in this token ${outcome}`);
}

export function flexMisreads(span: Span, what: string): Diagnostic {
  const message = `the C and C++ back ends of BNFC 2.9.4 mistranslate a token with ${what}`;
  return warning(span, message, { help: "use another back end, such as bnfc --java --jflex" });
}

export function notCompared(span: Span, terminal: Shown): Diagnostic {
  return warning(
    span,
    `${shown(terminal)} is too large to compare with the other tokens; a text may be cut differently`,
  );
}

export function beginsWithSkipped(terminal: Shown, text: string, tool: string): Diagnostic {
  const message = `${shown(terminal)} can begin like whitespace or a comment, as in ${sample(text)}`;
  return warning(terminal.span, `${message}, and ${tool}'s lexer chooses between the two without asking the parser`);
}

export function tokenHidden(later: Shown, earlier: Shown, text: string, tool: string): Diagnostic {
  return warning(
    later.span,
    `${tool}'s lexer never reads ${sample(text)} as ${asToken(later)}, since ${shown(earlier)} matches it too`,
    {
      notes: [{ span: earlier.span, message: `${shown(earlier)} comes first, wherever the text stands` }],
    },
  );
}

export function keywordsReserved(terminal: Shown, keywords: readonly Shown[], tool: string): Diagnostic {
  const message = `${tool} reserves every literal, so ${listed(keywords.map(shown))} can no longer be ${asToken(terminal)}`;
  const help = `to reserve a word here too, subtract it from ${terminal.key}; to keep it free, give it a production beside ${terminal.key}`;
  return warning(terminal.span, message, terminal.spelling ? {} : { help });
}

export function longerTokenWins(long: Shown, short: Shown, text: string, tool: string): Diagnostic {
  const taken = long.spelling ? `${sample(text)} as one token` : `${sample(text)} as one ${long.key}`;
  return warning(
    long.span,
    `${tool}'s lexer always takes ${taken}, also where the parser needs ${asToken(short)} and what follows it`,
  );
}

export function wordWins(short: Shown, text: string): Diagnostic {
  const message = `BNFC's Haskell back end always takes ${sample(text)} as one word`;
  return warning(short.span, `${message}, also where the parser needs ${asToken(short)} and what follows it`);
}

export function keywordEndsInWord(span: Span, name: string, keyword: Shown, text: string, tool: string): Diagnostic {
  return warning(
    span,
    `${name} is left out, so ${tool}'s lexer reads ${shown(keyword)} at the start of ${sample(text)} too`,
  );
}

export function nestingUnsure(span: Span, reason: "delimiters" | "whitespace"): Diagnostic {
  const why = reason === "delimiters" ? "one of its delimiters contains the other" : "other whitespace begins alike";
  return warning(span, `ANTLR may end this comment at another place, since ${why}`);
}

export function commentDoesNotNest(span: Span, isKept: boolean, isCaseless: boolean): Diagnostic {
  const notes = isCaseless ? [{ message: "its delimiters also match in this letter case only" }] : [];
  return isKept
    ? warning(span, "BNFC's comments do not nest, so this one ends at its first closer", { notes })
    : warning(span, "BNFC has no comments with such delimiters, so this one is left out");
}

export function whitespaceDiffers(span: Span, text: string, isSkippedHere: boolean): Diagnostic {
  const message = isSkippedHere ? `does not skip ${sample(text)}` : `also skips ${sample(text)}`;
  return warning(span, `BNFC's whitespace is spaces, tabs, line ends and two kinds of comment, so it ${message}`);
}

export function whitespaceNotCompared(span: Span): Diagnostic {
  return warning(span, "this whitespace is too large to compare with BNFC's, which may skip other texts");
}

export function lrConflict(
  span: Span,
  first: string,
  second: string | undefined,
  next: string,
  other?: Span,
): Diagnostic {
  const choice = second === undefined ? "ends there" : `or ${second} ends there`;
  const message = `BNFC's parser looks one token ahead, and before ${next} it cannot tell whether ${first} ${choice}`;
  return warning(span, message, {
    notes: [
      ...(other ? [{ span: other, message: "the other way goes through this production" }] : []),
      { message: "it always decides alike, so it may refuse a valid text, or build another tree" },
    ],
  });
}

export function moreConflicts(span: Span, more: number): Diagnostic {
  return warning(span, `BNFC's parser also has conflicts at ${count(more, "more production")}; the first is this one`);
}

export function conflictsNotSought(span: Span): Diagnostic {
  return warning(
    span,
    "this grammar is too large to look for the conflicts of BNFC's parser; its generator will name them",
  );
}

export function preferenceLost(span: Span, tool: string): Diagnostic {
  const why =
    tool === "BNFC"
      ? "BNFC cannot say @prefer"
      : "the order of a left-recursive rule's alternatives means precedence to ANTLR, and cannot say this @prefer";
  return warning(span, `${why}, so its parser may choose the other tree`);
}

export function lazinessLost(span: Span, tool: string): Diagnostic {
  return warning(span, `@lazy is left out, so ${tool}'s parser goes on with this list wherever it can`, {
    help: tool === "ANTLR" ? "make the loop non-greedy by hand, as in x*?" : undefined,
  });
}

export function leftRecursionRemoved(span: Span, names: readonly string[]): Diagnostic {
  const message = `ANTLR takes only direct left recursion, so that of ${listed(names)} is multiplied out`;
  return warning(span, message, { notes: [{ message: "the same texts are read, but the trees have another shape" }] });
}

export function leftRecursionStays(span: Span, names: readonly string[]): Diagnostic {
  return error(span, `ANTLR takes only direct left recursion, and that of ${listed(names)} cannot be multiplied out`, {
    help: "let each of these productions begin with a token, or with its own nonterminal and then a part that is never empty",
  });
}

export function loopsOnEmpty({ key, span }: Production): Diagnostic {
  return error(span, `ANTLR refuses ${key}, since it can repeat without reading a token`, {
    help: "such a text has endlessly many trees; let what is repeated hold at least one token",
  });
}

export function badFileName(span: Span, stem: string, name: string): Diagnostic {
  return warning(span, `ANTLR names a grammar like its file, and ${stem} is no such name`, {
    help: `call the file ${name}.g4`,
  });
}
