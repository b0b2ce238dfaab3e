// What a gap or a variable means at one place in a rule.
import { groupOf, type Language, type Production, type Repetition, type Slot } from "../../grammar/language.ts";
import { partNamed } from "../../grammar/parts.ts";
import { gap, type Hole, type Loop, sameTree, variable } from "../../grammar/syntax/tree.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { noSuchGap, strayDollar, typeNotInTarget } from "../errors.ts";
import { noSuchGroupPart, noSuchPart, partNotRepeated } from "../macro-errors.ts";

/** What the right side of a rule is read against. */
export interface RuleContext {
  readonly production: Production;
  readonly target: Language;
  /** For the tokens of its parts, and for the advice on a rule that a user wrote. */
  readonly source?: Language;
  typeOf(name: string): string;
  /** The names that the target was already found to lack. Each is one fault, however often it is met. */
  readonly untyped?: Set<string>;
  /** The folds and repetitions around the place, the innermost last. */
  readonly loops?: readonly LoopBinding[];
}

export interface LoopBinding {
  readonly loop: Loop;
  /** The list of the source that it goes over. A fold may also go over trees that are built, of the target's `elementType`. */
  readonly list: (Meaning & { readonly slot: Repetition }) | undefined;
  readonly elementType?: string;
  /** A `$( … $)` has no variables: within it, the name of the list means the element. */
  readonly element?: string;
  readonly result?: string;
  /** In the target. */
  readonly resultType?: string;
}

/** A hole, with its slot in the source or else its type in the target. */
export interface Meaning {
  readonly hole: Hole;
  readonly slot?: Slot;
  readonly type?: string;
  /** For a part of a group over which nothing repeats yet: `hole` is then that group's list. This many groups remain. */
  readonly groupsLeft?: number;
  /** Whether the part is a list itself. */
  readonly endsInList?: boolean;
}

export interface Mention {
  readonly name: string;
  readonly part?: number;
  readonly span: Span;
}

/** What a name of the source becomes in the target. */
export function typeInTarget({ source, target, typeOf, untyped }: RuleContext, name: string, at: Span): string {
  const type = typeOf(name);
  if (target.names.has(type)) return type;
  const faults = untyped?.has(name) ? [] : [typeNotInTarget(at, name, type, target, source)];
  untyped?.add(name);
  throw new Failure(faults);
}

export function within(context: RuleContext, binding: LoopBinding): RuleContext {
  return { ...context, loops: [...(context.loops ?? []), binding] };
}

/** The innermost fold that has a variable of this name. */
export function bindingOf({ loops = [] }: RuleContext, name: string): LoopBinding | undefined {
  return loops.findLast(({ element, result }) => element === name || result === name);
}

/** Like `locate`, but the part must be there exactly once. */
export function meaningOf(context: RuleContext, mention: Mention): Meaning {
  const meaning = locate(context, mention);
  if (meaning.groupsLeft) throw new Failure(partNotRepeated(mention.span, meaning.slot as Slot));
  return meaning;
}

/** A fold's variable hides a part of the same name. */
export function locate(context: RuleContext, { name, part, span }: Mention): Meaning {
  const { production, loops = [] } = context;
  const binding = bindingOf(context, name);
  if (binding?.result === name && part === undefined)
    return { hole: variable(binding.loop, "result", undefined, span), type: binding.resultType };
  if (binding?.element === name && !binding.list)
    return { hole: variable(binding.loop, "element", part, span), type: binding.elementType };
  if (binding?.element === name && binding.list) return elementOf(binding, part, span, name);
  if (part !== undefined) throw new Failure(noSuchGroupPart(span, name, undefined));
  if (name === "") throw new Failure(strayDollar(span, production));
  const found = partNamed(production, name);
  if (!found && /^\d/.test(name)) throw new Failure(noSuchGap(span, `$${name}`, production));
  if (!found) {
    const variables = loops.flatMap(({ element, result }) => (element && result ? [element, result] : []));
    throw new Failure(noSuchPart(span, name, production, variables));
  }
  const [first, ...rest] = found.address;
  let meaning: Meaning = { hole: gap(first, span), slot: production.slots[first] };
  for (const [i, index] of rest.entries()) {
    const around = loops.findLast(({ list }) => list && sameTree(list.hole, meaning.hole));
    if (!around) return { ...meaning, groupsLeft: rest.length - i, endsInList: found.slot.kind === "list" };
    meaning = elementOf(around, index, span, name);
  }
  const repetition = loops.findLast(({ list, element }) => !element && list && sameTree(list.hole, meaning.hole));
  return repetition ? elementOf(repetition, undefined, span, name) : meaning;
}

export function elementOf(
  { loop, list }: LoopBinding,
  part: number | undefined,
  span: Span,
  name: string = "",
): Meaning {
  const { slot: over } = list as Meaning & { slot: Repetition };
  const hole = variable(loop, "element", part, span);
  if (part === undefined) return { hole, slot: { kind: "name", name: over.name, spacing: "free" } };
  const slots = groupOf(over)?.slots;
  if (!slots?.[part]) throw new Failure(noSuchGroupPart(span, name, slots?.length));
  return { hole, slot: slots[part] };
}

/** The group that a meaning is one element of. */
export function groupElement({ loops = [] }: RuleContext, { hole }: Meaning): [LoopBinding, Production] | undefined {
  if (hole.kind !== "variable" || hole.role !== "element" || hole.part !== undefined) return undefined;
  const binding = loops.findLast(({ loop }) => loop === hole.loop);
  const group = binding?.list?.slot.group;
  return binding && group && [binding, group];
}
