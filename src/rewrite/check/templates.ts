// Parses the templates of rules, in patterns and in expressions.
import { withRelativeIndentation } from "../../cata/templates/indentation.ts";
import type { Slot } from "../../grammar/language.ts";
import type { Tree } from "../../grammar/syntax/tree.ts";
import { parserFor } from "../../parser/parser.ts";
import { toAbstract } from "../../parser/tree/abstract.ts";
import { type Input, OPEN } from "../../parser/tree/input.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import type { Named, Signature, Sort, Type } from "../model/terms.ts";
import { named, resolved, sortOf } from "../model/types.ts";
import { LIST } from "../model/values.ts";
import { type CheckContext, expectType } from "./context.ts";
import { gapOfNoTree, templateOfNoTree, withGapAdvice } from "./errors.ts";
import type { Phrase } from "./syntax.ts";

/** Returns the sort to parse a template as: the one that its context expects, or else the only nonterminal. */
export function templateSort(template: Phrase & { kind: "template" }, wanted: Type, { scope }: CheckContext): Sort {
  const { span } = template;
  const all = scope.signatures.flatMap((signature) =>
    signature.language.declaredNonterminals.map((name) => signature.sort(name)),
  );
  if (resolved(wanted).kind === "unknown" && all.length === 1) expectType(named(all[0]), wanted, span);
  const sort = sortOf(wanted);
  if (sort?.signature) return sort;
  const fitting = resolved(wanted).kind === "unknown" ? all.filter((each) => mayBe(template, each)) : [];
  const narrowest = fitting.find((outer) => !fitting.some((inner) => outer.signature?.chain(outer, inner)?.length));
  throw new Failure(templateOfNoTree(span, wanted, (narrowest ?? all[0])?.name));
}

function mayBe(template: Phrase & { kind: "template" }, sort: Sort): boolean {
  const slots = template.gaps.map(({ isMany }) => slotFor(OPEN, isMany));
  return parserFor((sort.signature as Signature).language).reach(inputOf(template, slots), sort.name) === Infinity;
}

export function slotFor(name: string, isList: boolean): Slot {
  return isList ? { kind: "list", name, repeat: "?", spacing: "free" } : { kind: "name", name, spacing: "free" };
}

function inputOf({ text }: Phrase & { kind: "template" }, slots: readonly Slot[]): Input {
  return { ...text, gaps: text.places.map((place, index) => ({ ...place, index, slot: slots[index] })) };
}

/** Returns the slot that a gap of this type is parsed as. The length of a list is checked at run time. */
export function gapSlot(type: Type, template: Sort, span: Span): Slot {
  const isList = sortOf(type) === LIST;
  const sort = sortOf(isList ? (resolved(type) as Named).args[0] : type);
  if (!sort || sort.signature !== template.signature) throw new Failure(gapOfNoTree(span, type, template));
  return slotFor(sort.name, isList);
}

/** Returns the template's tree, and the type that each gap has in it. */
export function parseTemplate(
  template: Phrase & { kind: "template" },
  sort: Sort,
  slots: readonly Slot[],
): { tree: Tree; types: string[] } {
  const input = inputOf(template, slots);
  const parsed = parse(
    input,
    sort,
    slots.some(({ name }) => name === OPEN),
  );
  const types = template.text.places.map(({ start }, i) => {
    const meaning = parsed.meaning(parsed.symbol(parsed.tokenAt(start) as number));
    return slots[i].name === OPEN && "name" in meaning ? meaning.name : slots[i].name;
  });
  return { tree: withRelativeIndentation(toAbstract(parsed, parsed.root, { spacing: true }), input.text), types };
}

function parse(input: Input, sort: Sort, hasOpenGaps: boolean): ParseTree {
  const parser = parserFor((sort.signature as Signature).language);
  try {
    return parser.parse(input, sort.name).tree;
  } catch (thrown) {
    if (!(thrown instanceof Failure) || !hasOpenGaps || parser.reach(input, sort.name) < Infinity) throw thrown;
    throw new Failure(thrown.diagnostics.map(withGapAdvice));
  }
}
