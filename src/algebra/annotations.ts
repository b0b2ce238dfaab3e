// Checks what stands beside a production's symbols, or after a rule's template.
import { noSuchGap } from "../cata/errors.ts";
import { noSuchPart } from "../cata/macro-errors.ts";
import type { RuleAnnotations } from "../cata/transformation.ts";
import {
  formatScoping,
  type Mark,
  type Scoping,
  type Shorthand,
  shorthandIn,
  sortedScoping,
} from "../grammar/annotations.ts";
import type { Greed } from "../grammar/language.ts";
import { groupOf, type Production, revised } from "../grammar/language.ts";
import { type Address, partNamed } from "../grammar/parts.ts";
import { subtrees, type Tree } from "../grammar/syntax/tree.ts";
import { decodeString } from "../notation/strings.ts";
import type { MarkSyntax, RuleSyntax, ScopingSyntax, SymbolSyntax, Word } from "../notation/syntax.ts";
import { Failure } from "../text/diagnostic.ts";
import {
  badShorthandJoint,
  definedTwice,
  greedWithoutList,
  greedyAndLazy,
  notInTemplate,
  scopeWithinGroup,
  shorthandWithList,
  twoMarks,
  twoShorthands,
} from "./errors.ts";
import { isGuardMark } from "./guards.ts";

function greedOfMark({ word }: MarkSyntax): Greed | undefined {
  return word.text === "@greedy" ? "greedy" : word.text === "@lazy" ? "lazy" : undefined;
}

/** The lists and options that stand after a `@greedy` or a `@lazy`. */
export function greedIn(written: readonly (SymbolSyntax | MarkSyntax)[]): Map<SymbolSyntax, Greed> {
  const found = new Map<SymbolSyntax, Greed>();
  for (const [i, mark] of written.entries()) {
    const greed = mark.kind === "mark" && greedOfMark(mark);
    if (!greed) continue;
    const marked = written.slice(i).find((each) => each.kind !== "mark");
    if (marked?.kind !== "list") throw new Failure(greedWithoutList(mark.word));
    if ((found.get(marked) ?? greed) !== greed) throw new Failure(greedyAndLazy(mark.word.span));
    found.set(marked, greed);
  }
  return found;
}

export function marksOf(written: readonly (SymbolSyntax | MarkSyntax)[]): (Mark | undefined)[] {
  const marks: (Mark | undefined)[] = [undefined];
  for (const each of written) {
    if (each.kind !== "mark") marks.push(undefined);
    else if (greedOfMark(each) || isGuardMark(each)) continue;
    else if (marks.at(-1)) throw new Failure(twoMarks(each.word.span));
    else marks[marks.length - 1] = each.word.text.slice(1) as Mark;
  }
  return marks.some(Boolean) ? marks : [];
}

/** An annotation whose gaps have been looked up. */
interface Addressed {
  readonly kind: Scoping["kind"];
  readonly written: ScopingSyntax;
  readonly space: string;
  readonly slot: Address;
  readonly parts: readonly { readonly address: Address; readonly word: Word }[];
}

/** A production or a group, with these annotations. */
export function withScoping(production: Production, written: readonly ScopingSyntax[]): Production {
  const addressOf = ({ text, span }: Word): Address => {
    const part = partNamed(production, text.slice(1));
    if (part) return part.address;
    throw new Failure(
      /^\$\d/.test(text) ? noSuchGap(span, text, production) : noSuchPart(span, text.slice(1), production),
    );
  };
  const all = written.map((each): Addressed => {
    const { directive, space, slot, parts = [] } = each;
    return {
      kind: directive.text.slice(1) as Scoping["kind"],
      written: each,
      space: space?.text ?? "",
      slot: slot ? addressOf(slot) : [],
      parts: parts.map((word) => ({ address: addressOf(word), word })),
    };
  });
  return all.reduce((each, annotation) => annotated(each, annotation), production);
}

/**
 * An annotation on a part of a group goes to that group. If its names are visible outside of it, the group declares
 * them, and the production says where the group's names go.
 */
function annotated(production: Production, annotation: Addressed): Production {
  const { kind, written, space, slot, parts } = annotation;
  if (kind === "shorthand") checkShorthand(production, written);
  const [index, ...below] = slot;
  const isInside = ({ address }: Addressed["parts"][0]): boolean =>
    below.length > 0 && address.length > 1 && address[0] === index;
  const outside = parts.filter((part) => !isInside(part));
  const partial = outside.find(({ address }) => address.length > 1);
  if (partial) throw new Failure(scopeWithinGroup(partial.word.span, `$${partial.address[0] + 1}`));
  const leavesGroup = kind === "declares" || outside.length > 0;
  const inner: Addressed = {
    kind: leavesGroup ? "declares" : kind,
    written,
    space,
    slot: below,
    parts: parts.filter(isInside).map((part) => ({ ...part, address: part.address.slice(1) })),
  };
  const symbols = production.symbols.map((symbol) =>
    below.length > 0 && symbol === production.slots[index]
      ? { ...symbol, group: annotated(groupOf(symbol) as Production, inner) }
      : symbol,
  );
  const visibleIn = [...new Set(outside.map(({ address }) => address[0]))].sort((a, b) => a - b);
  const own = scopingFor(annotation, visibleIn);
  // Two parts of one group may both be bound in the same place.
  const isNeeded =
    below.length === 0 ||
    (leavesGroup && !production.scoping.some((each) => formatScoping(each) === formatScoping(own)));
  return revised(production, symbols, {
    ...production,
    scoping: sortedScoping([...production.scoping, ...(isNeeded ? [own] : [])]),
  });
}

/** What the production itself says, of an annotation whose names are visible in these `parts` of it. */
function scopingFor({ kind, written, space, slot: [slot] }: Addressed, parts: readonly number[]): Scoping {
  const kinds = [...new Set(written.kinds?.map(({ text }) => text))].sort();
  switch (kind) {
    case "scope":
      return { kind, kinds };
    case "hoists":
      return { kind, space, slot, parts: [], to: kinds[0] };
    case "shorthand":
      return { kind, slot, side: written.side?.text as Shorthand["side"], joint: decodeString(written.joint as Word) };
    case "fixed":
    case "outlives":
      return { kind, slot };
    case "refers":
      return { kind, space, slot };
    default:
      return { kind, space, slot, parts };
  }
}

/** The long form is found by parsing it, which needs a nonterminal and one place for each part. */
function checkShorthand({ isGroup, slots, scoping }: Production, { directive, joint }: ScopingSyntax): void {
  if (isGroup || slots.some(({ kind }) => kind === "list")) throw new Failure(shorthandWithList(directive.span));
  if (shorthandIn(scoping)) throw new Failure(twoShorthands(directive.span));
  if (!/^ ?\S+ ?$/.test(decodeString(joint as Word))) throw new Failure(badShorthandJoint((joint as Word).span));
}

export function declareRuleAnnotations(written: RuleSyntax["annotations"], tree: Tree): RuleAnnotations {
  const spellings = new Set([...subtrees(tree)].flatMap((each) => (each.kind === "text" ? each.text : [])));
  const [kept, fresh] = [new Set<string>(), new Set<string>()];
  for (const [i, [directive, name]] of written.entries()) {
    const earlier = written.slice(0, i).find(([, { text }]) => text === name.text);
    if (earlier) throw new Failure(definedTwice(name.span, name.text, earlier[1].span));
    if (!spellings.has(name.text)) throw new Failure(notInTemplate(name, spellings));
    (directive.text === "@keep" ? kept : fresh).add(name.text);
  }
  return { kept, fresh };
}
