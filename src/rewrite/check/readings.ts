// Finds what a template can be when nothing gives its type.
import { chainsFrom, isChain, namesWrappedBy } from "../../grammar/chains.ts";
import type { Language, Production, Slot } from "../../grammar/language.ts";
import { parserFor } from "../../parser/parser.ts";
import { type Input, OPEN } from "../../parser/tree/input.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { Failure, resultOrFailure } from "../../text/diagnostic.ts";
import type { Signature } from "../model/terms.ts";
import { templateWithoutTop, tooManyReadings, withListGapAdvice } from "./errors.ts";
import type { Reading, Template } from "./syntax.ts";
import { inputOf, readingOf } from "./templates.ts";

/** A gap's slot. If its type is open, `among` may limit the names that it can stand for. */
export interface GapChoice {
  readonly slot: Slot;
  readonly among?: ReadonlySet<string>;
}

const MAX_READINGS: number = 200;

/**
 * All readings, as any nonterminal or token. `$a[$i]` has two in Java, since `$a` is a name in one production and a primary in
 * another. A reading is left out if its gaps take nothing that those of another do not. So is one that only wraps
 * another, unless it `mayWrap`.
 */
export function readingsOf(
  template: Template,
  signature: Signature,
  gaps: readonly GapChoice[],
  mayWrap: boolean = false,
): Reading[] {
  const starts = possibleTops(template, signature.language).map((name) => ({ name, start: name }));
  const isWanted = (parsed: ParseTree): boolean =>
    parsed.chain(parsed.root).length === 0 && (mayWrap || hasOwnTop(parsed));
  return readingsFrom(starts, template, signature, gaps, isWanted);
}

/** A start of the parser: a `name` itself, or a list of it. */
export interface Start {
  readonly name: string;
  readonly start: string;
}

export function readingsFrom(
  starts: readonly Start[],
  template: Template,
  signature: Signature,
  gaps: readonly GapChoice[],
  isWanted: (parsed: ParseTree) => boolean = (): boolean => true,
): Reading[] {
  const { language } = signature;
  const parser = parserFor(language);
  const readings: Reading[] = [];
  let parses = 0;
  // The parser gives the reading with the most general gaps. Any other has a first gap that this one does not cover.
  const search = (from: Start, choices: readonly GapChoice[]): void => {
    const { name, start } = from;
    const parsed = parser.anyTree(inputWith(template, choices), start);
    if (!parsed) return;
    if (++parses > MAX_READINGS) throw new Failure(tooManyReadings(template.span));
    const slots = choices.map(({ slot }) => slot);
    const reading = readingOf(parsed, template, signature.sort(name), slots, start === name ? undefined : start);
    if (isWanted(parsed)) readings.push(reading);
    let earlier = choices;
    for (const [i, { slot, among = language.names }] of choices.entries()) {
      if (slot.name !== OPEN) continue;
      const covered = namesWrappedBy(language, reading.types[i]);
      const those = (areCovered: boolean): GapChoice => ({
        slot,
        among: new Set([...among].filter((name) => covered.has(name) === areCovered)),
      });
      search(from, earlier.with(i, those(false)));
      earlier = earlier.with(i, those(true));
    }
  };
  for (const start of starts) search(start, gaps);
  return readings;
}

/** Why a template has no reading: the syntax error of the type as which it gets furthest, or its lack of a top. */
export function failureOf(
  template: Template,
  { language }: Signature,
  gaps: readonly GapChoice[],
  lists: readonly Start[] = [],
): Failure {
  const parser = parserFor(language);
  const input = inputWith(template, gaps);
  const [best] = [...language.declaredNonterminals, ...lists.map(({ start }) => start)]
    .map((name) => ({ name, reach: parser.reach(input, name), size: chainsFrom(language, name).size }))
    .sort((a, b) => Number(b.reach > a.reach) - Number(b.reach < a.reach) || b.size - a.size);
  const outcome = best.reach < Infinity && resultOrFailure(() => parser.parse(input, best.name));
  if (!(outcome instanceof Failure)) return new Failure(templateWithoutTop(template.span));
  return input.text.startsWith("...", best.reach) ? new Failure(outcome.diagnostics.map(withListGapAdvice)) : outcome;
}

export function inputWith(template: Template, choices: readonly GapChoice[]): Input {
  const input = inputOf(
    template,
    choices.map(({ slot }) => slot),
  );
  return { ...input, gaps: input.gaps?.map((gap, i) => ({ ...gap, among: choices[i].among })) };
}

/** Rules out most names without a parse: the text must have each literal of the top production that cannot be left out. */
function possibleTops({ text: { text, places } }: Template, language: Language): string[] {
  const lower = text.toLowerCase();
  const mayBeTop = (production: Production): boolean =>
    !isChain(production) &&
    production.symbols.every(
      (symbol) => symbol.kind !== "literal" || symbol.omission || lower.includes(symbol.text.toLowerCase()),
    );
  const tokens = places.length > 0 ? [] : [...language.tokens.keys()].filter((name) => language.used.has(name));
  return [...language.declaredNonterminals.filter((name) => language.productionsOf(name).some(mayBeTop)), ...tokens];
}

/** False for a gap alone, and for a node whose whole text is that of one part. */
function hasOwnTop(tree: ParseTree): boolean {
  const { root } = tree;
  if (!tree.rule(root.node)) return tree.input.gaps?.length === 0;
  const text = tree.text(root.node);
  return (
    text !== "" &&
    !tree
      .arguments(root.node)
      .flat()
      .some(({ node }) => tree.text(node) === text)
  );
}
