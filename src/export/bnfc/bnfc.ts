// Prints a BNFC grammar, and reports where its parser will have to guess.
import type { Production } from "../../grammar/language.ts";
import { whitespaceOf } from "../../grammar/lexical.ts";
import { union } from "../../regular/regex.ts";
import { Failure } from "../../text/diagnostic.ts";
import {
  classTooLarge,
  conflictsNotSought,
  flexMisreads,
  lrConflict,
  moreConflicts,
  noTerminals,
  preferenceLost,
  shown,
} from "../errors.ts";
import { withLadders } from "../grammar/ladder.ts";
import type { Job, Rules } from "../grammar/model.ts";
import { reportTokenConflicts } from "../tokens/conflicts.ts";
import { lexiconOf } from "../tokens/lexicon.ts";
import { type BnfcList, type BnfcRule, Categories } from "./categories.ts";
import { commentsOf } from "./comments.ts";
import { lalrConflicts } from "./lalr.ts";
import { IDENT, printPattern, quoted, troubleForFlex } from "./lexer.ts";

const CONFLICTS_SHOWN: number = 10;

export function printBnfc(job: Job, written: Rules): string {
  const { language, title, tool, warnings } = job;
  const lexicon = lexiconOf(job, written);
  if (lexicon.terminals.length === 0) throw new Failure(noTerminals(job.span));
  const categories = new Categories(
    withLadders(job, written, () => true),
    lexicon,
  );
  const { comments, beginning } = commentsOf(job);
  reportTokenConflicts(job, written, lexicon, union([beginning, whitespaceOf(language).beginning]), IDENT);
  reportParserConflicts(job, categories);
  for (const [{ members }] of language.preferences.values()) {
    const nonterminal = language.productions.get(members[0].key)?.nonterminal;
    if (written.has(nonterminal ?? "")) warnings.push(preferenceLost(members[0].span, tool));
  }

  const tokens = lexicon.terminals.flatMap((terminal) => {
    const name = categories.tokens.get(terminal);
    if (name === undefined) return [];
    const pattern = printPattern(terminal.pattern, (keepsAll) => warnings.push(classTooLarge(terminal.span, keepsAll)));
    const trouble = troubleForFlex(pattern);
    if (trouble) warnings.push(flexMisreads(terminal.span, trouble));
    const line = `token ${name} ${pattern} ;`;
    return terminal.kind === "reserved" ? ["-- No rule takes this token, so its texts are refused.", line] : line;
  });
  const origin = title === undefined ? "" : ` from ${title.replace(/[^ -~]/g, "?")}`;
  const paragraphs = [
    [`-- Exported by banana${origin}.`, `entrypoints ${categories.nameOf(job.start)} ;`],
    ...categories.paragraphs.map(printParagraph),
    tokens,
    comments.map(({ open, close }) => `comment ${quoted(open)}${close === undefined ? "" : ` ${quoted(close)}`} ;`),
  ];
  return `${paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n")}\n`;
}

function printParagraph(definitions: readonly (BnfcRule | BnfcList)[]): string[] {
  const width = Math.max(...definitions.map((each) => ("label" in each ? each.label.length : 0)));
  return definitions.map((each) => {
    if ("label" in each)
      return [`${each.label}.`.padEnd(width + 1), each.category, "::=", ...each.symbols, ";"].join(" ");
    const { element, separator, isNonEmpty } = each;
    return `${separator ? "separator" : "terminator"} ${isNonEmpty ? "nonempty " : ""}${element} ${separator ?? '""'} ;`;
  });
}

/** The rules that a list's macro stands for. Most back ends turn a list that may be empty into a left-recursive one. */
function rulesOfList({ element, separator, isNonEmpty, origin }: BnfcList, isReversed: boolean): BnfcRule[] {
  const category = `[${element}]`;
  const more = isReversed && !isNonEmpty ? [category, element] : [element, ...(separator ? [separator] : []), category];
  return [isNonEmpty ? [element] : [], more].map((symbols) => ({ label: "", category, symbols, origin }));
}

function reportParserConflicts({ start, span, warnings }: Job, categories: Categories): void {
  const whole: BnfcRule = { label: "", category: "", symbols: [categories.nameOf(start)], origin: undefined };
  const definitions = categories.paragraphs.flat();
  const [reversed, asWritten] = [true, false].map((isReversed) =>
    lalrConflicts([whole, ...definitions.flatMap((each) => ("label" in each ? each : rulesOfList(each, isReversed)))]),
  );
  if (!reversed || !asWritten) return void warnings.push(conflictsNotSought(span));

  const tokens = new Map(Array.from(categories.tokens, ([terminal, name]) => [name, shown(terminal)]));
  const described = (rule: BnfcRule): string => {
    const { origin, category } = rule;
    if (!origin) return `a level of ${category || start}`;
    return categories.isHelper(category) ? `a list or an option, as in ${origin.key},` : origin.key;
  };
  // One conflict is shown for each production.
  const reported = new Set<Production | undefined>();
  const found = [...reversed, ...asWritten].flatMap(({ reduced, other, isShift, next }) => {
    const origin = reduced.origin ?? other.origin;
    if (reported.has(origin)) return [];
    reported.add(origin);
    const token = next === undefined ? "the end of the text" : (tokens.get(next) ?? next);
    const second = isShift ? undefined : described(other);
    const elsewhere = other.origin === origin ? undefined : other.origin?.span;
    return lrConflict(origin?.span ?? span, described(reduced), second, token, elsewhere);
  });
  warnings.push(...found.slice(0, CONFLICTS_SHOWN));
  if (found.length > CONFLICTS_SHOWN)
    warnings.push(moreConflicts(found[CONFLICTS_SHOWN].span ?? span, found.length - CONFLICTS_SHOWN));
}
