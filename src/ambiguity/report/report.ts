import type { Sum } from "../../algebra/evaluate.ts";
import { ambiguityHint } from "../../grammar/hints/ambiguity-hints.ts";
import { describeReadings } from "../../grammar/syntax/readings.ts";
import { withPreferenceHint } from "../../parser/diagnostics/preference-hint.ts";
import { parserFor } from "../../parser/parser.ts";
import { type Diagnostic, error, type Note, warning } from "../../text/diagnostic.ts";
import type { Source } from "../../text/source.ts";
import { count, enumerate, escaped, quote, shorten } from "../../text/words.ts";
import type { Findings, Undecided } from "../check.ts";
import type { Subject } from "../subjects.ts";
import { type AmbiguityFinding, sumThatJoined } from "../witnesses/causes.ts";
import type { Takeover } from "../witnesses/takeovers.ts";
import { droppedNote } from "./declarations.ts";

const MAX_SHOWN: number = 10;

const INVERSE_FIX: string =
  "give the templates a mark that tells them apart, or subtract their keywords from the source's names";

const ROLES: Readonly<Record<Subject["role"], string>> = {
  language: "",
  source: " in the source",
  target: " in the target",
  middle: " in a middle language",
  inverse: " in what inv reads",
};

/**
 * The report of `banana check`. `isShipped` says whether a file is one of the shipped grammars rather than the user's.
 */
export function describeFindings(
  { verdict, ambiguities, undecided, settled, takeovers, dropped }: Findings,
  sums: readonly Sum[],
  isShipped: (source: Source) => boolean,
): Diagnostic[] {
  const shipped = undecided.filter(
    ({ productions, subject }) => subject.role !== "inverse" && productions.every(({ span }) => isShipped(span.source)),
  );
  const own = undecided.filter((place) => !shipped.includes(place));
  const takers = [...new Set(takeovers.map(({ production }) => production))].sort(
    (a, b) => Number(isShipped(a.span.source)) - Number(isShipped(b.span.source)),
  );
  return [
    ...ambiguities.slice(0, MAX_SHOWN).map((ambiguity) => ambiguityFound(ambiguity, sums, isShipped)),
    // Once there is a real ambiguity, most open places are only its consequences, so they are not listed.
    ...(verdict === "undecided" ? [...own.slice(0, MAX_SHOWN).map(placeUndecided), ...shippedUndecided(shipped)] : []),
    ...settledNote(settled),
    ...takers.map((production) => keywordTakesOver(takeovers.filter((each) => each.production === production))),
    ...droppedNote(dropped),
  ];
}

export function summaryOf({ verdict, ambiguities, undecided, settled }: Findings): string {
  if (verdict === "unambiguous" && settled.length > 0)
    return "unambiguous: every text has one reading, or one that is preferred";
  if (verdict === "unambiguous") return "unambiguous: no text has two readings";
  if (verdict === "undecided") return `undecided: no proof and no witness for ${count(undecided.length, "place")}`;
  const cut = ambiguities.length > MAX_SHOWN ? `, of which ${MAX_SHOWN} are shown` : "";
  const more = undecided.length > 0 ? "; fix and check again, since there may be more" : "";
  return `ambiguous: ${count(ambiguities.length, "cause")}${cut}${more}`;
}

export function ambiguityFound(
  { language, nonterminal, text, readings, productions, involved, subject }: AmbiguityFinding,
  sums: readonly Sum[],
  isShipped: (source: Source) => boolean,
): Diagnostic {
  const keys = productions.map(({ key }) => key);
  const who = keys.length > 1 ? `${enumerate(keys, "and")} both match` : `${keys[0]} has two ways to match`;
  const sum = sumThatJoined(productions, sums) ?? sumThatJoined(involved, sums);
  // The user's own productions are the ones to change.
  const [first, ...others] = [...productions, ...involved.filter(({ span }) => sum && !isShipped(span.source))]
    .filter((production, i, all) => all.indexOf(production) === i)
    .sort((a, b) => Number(isShipped(a.span.source)) - Number(isShipped(b.span.source)));
  const notes: Note[] = [
    ...describeReadings(readings),
    ...others.slice(0, 3).map(({ key, span }) => ({ span, message: `${key} is defined here` })),
    ...(sum ? [{ span: sum.at, message: "this sum brings them together" }] : []),
    ...middleNote(subject),
  ];
  const message = `${nonterminal} is ambiguous${ROLES[subject.role]}: ${who} ${text === "" ? "the empty text" : `the text: ${shown(text)}`}`;
  return error(first.span, message, {
    notes,
    help:
      subject.role === "inverse"
        ? INVERSE_FIX
        : withPreferenceHint(
            ambiguityHint(language, readings, ({ span }) => isShipped(span.source)),
            parserFor(language).tables,
            readings,
          ),
  });
}

function middleNote({ at, role }: Subject): Note[] {
  const message =
    role === "inverse"
      ? "two such readings are two programs with one image, so this cannot tell them apart"
      : "the middle language is the one that the left side reads here";
  return at ? [{ span: at, message }] : [];
}

function placeUndecided({ subject, productions: [first, second] }: Undecided): Diagnostic {
  const question = second ? `${first.key} and ${second.key} share a text` : `${first.key} matches a text in two ways`;
  return warning(first.span, `it is undecided${ROLES[subject.role]} whether ${question}`, {
    notes: [
      ...(second ? [{ span: second.span, message: `${second.key} is defined here` }] : []),
      ...middleNote(subject),
    ],
    help:
      subject.role === "inverse" && !second
        ? "a token that touches the next might be read as the start of a longer one; keep the two apart"
        : undefined,
  });
}

function shippedUndecided(places: readonly Undecided[]): Diagnostic[] {
  if (places.length === 0) return [];
  const keys = [...new Set(places.flatMap(({ productions }) => productions.map(({ key }) => key)))];
  const some = keys.length > MAX_SHOWN ? [...keys.slice(0, MAX_SHOWN), `${keys.length - MAX_SHOWN} more`] : keys;
  const message = `undecided among the library's own productions: ${enumerate(some, "and")}`;
  const help =
    "the library alone is unambiguous, so the doubt comes from what is added to it; check the additions one by one";
  return [{ severity: "note", message, help }];
}

function settledNote(places: readonly Undecided[]): Diagnostic[] {
  if (places.length === 0) return [];
  const notes = places.slice(0, MAX_SHOWN).map(({ subject, productions: [first, second] }) => ({
    message: `${second ? `between ${first.key} and ${second.key}` : `within ${first.key}`}${ROLES[subject.role]}`,
  }));
  const more = places.length > MAX_SHOWN ? [{ message: `and ${places.length - MAX_SHOWN} more` }] : [];
  const message = `${count(places.length, "place")} ${places.length === 1 ? "is" : "are"} settled by preference, for every text`;
  return [{ severity: "note", message, notes: [...notes, ...more] }];
}

function keywordTakesOver(takeovers: readonly Takeover[]): Diagnostic {
  const [{ keyword, production }] = takeovers;
  return {
    severity: "note",
    span: production.span,
    message: `${production.key} takes over text that was valid with ${quote(keyword)} as a name`,
    notes: takeovers.map(({ nonterminal, text }) => ({ message: `as ${nonterminal}: ${shown(text)}` })),
  };
}

function shown(text: string): string {
  if (text !== text.trim()) return shorten(quote(text), 200);
  return shorten(escaped(text).replaceAll("\\\\", "\\"), 200);
}
