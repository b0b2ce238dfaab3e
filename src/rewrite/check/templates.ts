// Parses the templates of rules, in patterns and in expressions.
import { withRelativeIndentation } from "../../cata/templates/indentation.ts";
import type { Language, Slot } from "../../grammar/language.ts";
import { beforeAdditions, isAddition } from "../../grammar/operators/later.ts";
import { parserFor } from "../../parser/parser.ts";
import { toAbstract } from "../../parser/tree/abstract.ts";
import { type Input, OPEN } from "../../parser/tree/input.ts";
import type { ParseTree, Placed } from "../../parser/tree/parse-tree.ts";
import { Failure, resultOrFailure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import type { Named, Signature, Sort, Type } from "../model/terms.ts";
import { named, resolved, sortOf } from "../model/types.ts";
import { LIST } from "../model/values.ts";
import { type CheckContext, expectType } from "./context.ts";
import { gapOfNoTree, templateOfNoTree, withGapAdvice } from "./errors.ts";
import type { Scope } from "./scope.ts";
import type { Reading, Template } from "./syntax.ts";

/** Returns the sort to parse a template as: the one that its context expects, or else the only nonterminal. */
export function templateSort(template: Template, wanted: Type, { scope }: CheckContext): Sort {
  const { span } = template;
  const only = resolved(wanted).kind === "unknown" ? onlyNonterminal(scope) : undefined;
  if (only) expectType(named(only), wanted, span);
  const sort = sortOf(wanted);
  if (sort?.signature) return sort;
  const all = nonterminalsIn(scope);
  const fitting = resolved(wanted).kind === "unknown" ? all.filter((each) => mayBe(template, each)) : [];
  const narrowest = fitting.find((outer) => !fitting.some((inner) => outer.signature?.chain(outer, inner)?.length));
  throw new Failure(templateOfNoTree(span, wanted, (narrowest ?? all[0])?.name));
}

/** The nonterminal of all templates, if the languages have only one, or had only one before they grew. */
export function onlyNonterminal(scope: Scope): Sort | undefined {
  const all = nonterminalsIn(scope);
  const older = all.filter(({ signature, name }) => !isAddition((signature as Signature).language, name));
  return [all, older].find(({ length }) => length === 1)?.[0];
}

function nonterminalsIn({ signatures }: Scope): Sort[] {
  return signatures.flatMap((signature) => signature.language.declaredNonterminals.map((name) => signature.sort(name)));
}

function mayBe(template: Template, sort: Sort): boolean {
  const slots = template.gaps.map(({ isMany }) => slotFor(OPEN, isMany));
  return parserFor((sort.signature as Signature).language).reach(inputOf(template, slots), sort.name) === Infinity;
}

export function slotFor(name: string, isList: boolean): Slot {
  return isList ? { kind: "list", name, repeat: "?", spacing: "free" } : { kind: "name", name, spacing: "free" };
}

export function inputOf({ text }: Template, slots: readonly Slot[]): Input {
  return { ...text, gaps: text.places.map((place, index) => ({ ...place, index, slot: slots[index] })) };
}

/** Returns the slot that a gap of this type is parsed as. The length of a list is checked at run time. */
export function gapSlot(type: Type, template: Sort, span: Span): Slot {
  const isList = sortOf(type) === LIST;
  const sort = sortOf(isList ? (resolved(type) as Named).args[0] : type);
  if (!sort || sort.signature !== template.signature) throw new Failure(gapOfNoTree(span, type, template));
  return slotFor(sort.name, isList);
}

/** With a `list`, which is a `listStart`, the template is a list of that sort. */
export function parseTemplate(template: Template, sort: Sort, slots: readonly Slot[], list?: string): Reading {
  const input = inputOf(template, slots);
  const { language } = sort.signature as Signature;
  const parsed = slots.some(({ name }) => name === OPEN)
    ? parseWithOpenGaps(input, language, sort.name)
    : parserFor(language).parse(input, list ?? sort.name).tree;
  return readingOf(parsed, template, sort, slots, list);
}

export function readingOf(
  parsed: ParseTree,
  { text }: Template,
  sort: Sort,
  slots: readonly Slot[],
  list?: string,
): Reading {
  const types = text.places.map(({ start }, i) => {
    const meaning = parsed.meaning(parsed.symbol(parsed.tokenAt(start) as number));
    return slots[i].name === OPEN && "name" in meaning ? meaning.name : slots[i].name;
  });
  const tree = toAbstract(parsed, parsed.root, { spacing: true, isList: list !== undefined });
  return { sort, tree: withRelativeIndentation(tree, text.text), types, list };
}

/** An open gap fits many places. A template that had a reading before its language grew must keep that one. */
function parseWithOpenGaps(input: Input, language: Language, start: string): ParseTree {
  const parseIn = (each: Language): ParseTree | Failure =>
    resultOrFailure(() => parserFor(each).parse(input, start).tree);
  const parsed = parseIn(language);
  const older = parsed instanceof Failure || hasAdditions(parsed) ? beforeAdditions(language) : language;
  const earlier = older !== language && older.names.has(start) ? parseIn(older) : parsed;
  if (!(earlier instanceof Failure)) return earlier;
  if (!(parsed instanceof Failure)) return parsed;
  throw parserFor(language).reach(input, start) < Infinity
    ? parsed
    : new Failure(parsed.diagnostics.map(withGapAdvice));
}

function hasAdditions(tree: ParseTree): boolean {
  for (const stack = [tree.root]; stack.length > 0; ) {
    const placed = stack.pop() as Placed;
    const productions = [...tree.chain(placed), tree.rule(placed.node)?.production];
    if (productions.some((each) => each?.since !== undefined)) return true;
    stack.push(...tree.children(placed.node));
  }
  return false;
}
