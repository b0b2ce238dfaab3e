// Templates of a search that are several elements of a list, or none. A replacement may be that, and a pattern may not.
import { listsHolding } from "../../cata/templates/draft.ts";
import { chainsFrom } from "../../grammar/chains.ts";
import type { Language } from "../../grammar/language.ts";
import { spellingIn } from "../../grammar/lexical.ts";
import { parserFor } from "../../parser/parser.ts";
import { listStart } from "../../parser/tables/numbered-grammar.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Signature, Sort } from "../model/terms.ts";
import { NIL } from "../model/values.ts";
import { constant } from "../runtime/ir.ts";
import type { CheckContext } from "./context.ts";
import { severalInPattern } from "./errors.ts";
import { checkGaps } from "./expressions.ts";
import { failureOf, inputWith, readingsFrom, readingsOf } from "./readings.ts";
import type { Phrase, Reading, Template } from "./syntax.ts";
import { type Alternative, alternativesFor, alternativesOf, choicesFor, leftGaps, loneGapOf } from "./untyped.ts";

/**
 * Like `alternativesFor`, but a replacement that is not one tree may be a list of them. Only a search can allow that, since
 * its traversal puts each result straight back into its parent.
 */
export function replacementsFor(right: Phrase, top: Sort, context: CheckContext): Alternative[] {
  const template = right as Template;
  const signature = top.signature as Signature;
  if (template.text.text.trim() === "") return [{ conditions: [], tree: constant(NIL), isList: true }];
  const single = context.attempt(() => alternativesFor(template, top, context));
  if (!(single instanceof Failure)) return single;
  const gaps = checkGaps(template, top, context);
  const choices = choicesFor(gaps, signature);
  const lists = listsHolding(top.name, signature.language);
  const readings = readingsFrom(lists, template, signature, choices);
  if (readings.length > 0) return alternativesOf(template, readings, gaps, context);
  const isSound = loneGapOf(template) || readingsOf(template, signature, choices).length > 0;
  throw isSound ? single : failureOf(template, signature, choices, lists);
}

/**
 * Fails if a pattern is several neighbours in a list. Its `readings` as one construct are then accidents that would match
 * nothing, as that of two statements as the header of a loop is, unless one of them is such an element itself.
 */
export function refuseSequence(
  template: Template,
  readings: readonly Reading[],
  signature: Signature,
  context: CheckContext,
): void {
  const { language } = signature;
  const slots = language.declared.flatMap((production) => production.slots);
  const names = new Set(
    slots.flatMap((slot) => (slot.kind === "list" && slot.repeat !== "?" && !spellingIn(slot) ? slot.name : [])),
  );
  if ([...names].some((name) => readings.some(({ sort }) => chainsFrom(language, name).has(sort.name)))) return;
  const input = inputWith(template, leftGaps(template, context).gaps);
  for (const name of names) {
    const tree = parserFor(language).anyTree(input, listStart(name, undefined));
    const elements = tree?.list(tree.root).elements ?? [];
    const written = elements.filter(
      ({ node }) => !input.gaps?.some(({ start, end }) => start === tree?.start(node) && end === tree.end(node)),
    );
    if (written.length > 1)
      throw new Failure(
        severalInPattern(template.span, signature.sort(name), holderOf(name, language), readings[0]?.sort),
      );
  }
}

/** A pattern for a node that is just a list of `name` between two literals, if the language has one. */
function holderOf(name: string, { declared }: Language): string | undefined {
  for (const { symbols } of declared) {
    const [open, list, close] = symbols;
    const isHolder = symbols.length === 3 && list.kind === "list" && list.name === name;
    if (isHolder && open.kind === "literal" && close.kind === "literal")
      return `${open.text} $_... … $_... ${close.text}`;
  }
  return undefined;
}
