// The second step in reading a template: says what each gap means and what each repetition goes over, and lays the
// template out as a text of the target in which each repeated text stands once.
import type { Repetition, Slot } from "../../grammar/language.ts";
import { mapCharacters, SIGNATURES } from "../../grammar/syntax/made-tokens.ts";
import {
  call,
  type FunctionName,
  type Hole,
  sameTree,
  type Tree,
  usualSpaceBefore,
} from "../../grammar/syntax/tree.ts";
import { sampleOf } from "../../regular/decide.ts";
import { endsInWordCharacter } from "../../text/characters.ts";
import { Failure, mapAll } from "../../text/diagnostic.ts";
import { type Span, textAt } from "../../text/source.ts";
import {
  badInsertion,
  emptyRepetition,
  noToken,
  nothingToRepeat,
  severalToRepeat,
  untypedVariable,
} from "../macro-errors.ts";
import type { GapSegment, Insertion, RepetitionSegment, Segment } from "./scanner.ts";
import {
  elementOf,
  groupElement,
  type LoopBinding,
  locate,
  type Meaning,
  meaningOf,
  type RuleContext,
  typeInTarget,
  within,
} from "./scope.ts";

/** A piece of a template, with the `text` that the parser gets for it. */
export type Cell = { readonly text: string; readonly span: Span } & (
  | { readonly kind: "text" }
  /** Its slot is in the target's names. */
  | { readonly kind: "hole"; readonly hole: Hole; readonly slot: Slot }
  /** Its text is a sample of those that `call` may give. */
  | { readonly kind: "insertion"; readonly call: Tree }
  /** These two have no text. */
  | { readonly kind: "open" | "close"; readonly repeat: Repeat }
);

export interface Repeat {
  readonly loop: symbol;
  readonly list: Hole;
  readonly slot: Repetition;
  /** What follows `$|`. */
  readonly other: readonly Cell[] | undefined;
  /** The whitespace between two rounds that are elements of a list. */
  readonly joint: string;
  readonly span: Span;
}

export function cellsOf(segments: readonly Segment[], context: RuleContext): Cell[] {
  const cells = mapAll(segments, (segment): Cell[] => {
    if (segment.kind === "text") return [segment];
    if (segment.kind === "insertion") return [insertionCell(segment, context)];
    if (segment.kind === "gap") return holeCells(meaningOf(context, segment), context, segment.span);
    return [];
  });
  // A repetition takes its spacing from what stands around it, so those come second.
  for (const [i, segment] of segments.entries()) {
    if (segment.kind !== "repetition") continue;
    const before = cells.slice(0, i).flat();
    const after = segments.slice(i + 1).map((each) => (each.kind === "text" ? each.text : "x"));
    cells[i] = repetitionCells(segment, context, textOf(before), after.join(""));
  }
  return cells.flat();
}

export function textOf(cells: readonly Cell[]): string {
  return cells.map(({ text }) => text).join("");
}

/** A group stands for its own symbols, so it fits wherever the target has the same ones. */
function holeCells(meaning: Meaning, context: RuleContext, span: Span): Cell[] {
  const { hole, slot, type } = meaning;
  const text = (each: string): Cell => ({ kind: "text", text: each, span });
  if (slot?.kind === "list" && slot.group) {
    const binding = { loop: Symbol(), list: { ...meaning, slot } };
    const repeat = { loop: binding.loop, list: hole, slot, other: undefined, joint: " ", span };
    return enclosed(repeat, holeCells(elementOf(binding, undefined, span), within(context, binding), span));
  }
  const [binding, group] = groupElement(context, meaning) ?? [];
  if (binding && group) {
    let part = 0;
    return group.symbols.flatMap((symbol, i) => [
      ...(i > 0 && symbol.spacing !== "glued" ? [text(usualSpaceBefore(symbol))] : []),
      ...(symbol.kind === "literal" ? [text(symbol.text)] : holeCells(elementOf(binding, part++, span), context, span)),
    ]);
  }
  if (!slot && type === undefined) throw new Failure(untypedVariable(span));
  const inTarget: Slot = slot
    ? { ...slot, name: typeInTarget(context, slot.name, span) }
    : { kind: "name", name: type as string, spacing: "free" };
  return [{ kind: "hole", text: textAt(span), span, hole, slot: inTarget }];
}

function enclosed(repeat: Repeat, body: readonly Cell[]): Cell[] {
  const { span } = repeat;
  return [{ kind: "open", text: "", span, repeat }, ...body, { kind: "close", text: "", span, repeat }];
}

/** `before` and `after` are the texts around it. */
function repetitionCells(segment: RepetitionSegment, context: RuleContext, before: string, after: string): Cell[] {
  const { span } = segment;
  if (segment.body.every((each) => each.kind === "text" && each.text.trim() === ""))
    throw new Failure(emptyRepetition(span));
  const list = repeatedList(segment, context);
  const binding: LoopBinding = { loop: Symbol(), list };
  const [leading, body, trailing] = trimmed(cellsOf(segment.body, within(context, binding)));
  const other = segment.other && trimmed(cellsOf(segment.other, context))[1];
  const [outerLeading, outerTrailing] = [/\s*$/.exec(before)?.[0] ?? "", /^\s*/.exec(after)?.[0] ?? ""];
  // Text that begins a line of its own does so in each round.
  const joint = `${outerLeading}${textOf(leading)}`.includes("\n")
    ? "\n".repeat(lineEndsBetweenRounds(leading, trailing))
    : " ";
  const padding = (inner: Cell[], outer: string, left: string, right: string): Cell[] => {
    if (textOf(inner).includes("\n")) return outer.includes("\n") ? [] : inner;
    const separatesWords = endsInWordCharacter(left) && /^[\p{L}\p{N}_$]/u.test(right);
    return outer === "" && separatesWords ? inner : [];
  };
  return [
    ...padding(leading, outerLeading, before, textOf(body)),
    ...enclosed({ loop: binding.loop, list: list.hole, slot: list.slot, other, joint, span }, body),
    ...padding(trailing, outerTrailing, textOf(body), after),
  ];
}

/** An empty line at either end of the repeated text stands between two rounds. */
function lineEndsBetweenRounds(leading: readonly Cell[], trailing: readonly Cell[]): number {
  return [leading, trailing].some((cells) => /\n\s*\n/.test(textOf(cells))) ? 2 : 1;
}

function trimmed(cells: readonly Cell[]): [leading: Cell[], body: Cell[], trailing: Cell[]] {
  const isContent = ({ kind, text }: Cell): boolean => kind !== "text" || text.trim() !== "";
  const [first, end] = [cells.findIndex(isContent), cells.findLastIndex(isContent) + 1];
  return first < 0 ? [[...cells], [], []] : [cells.slice(0, first), cells.slice(first, end), cells.slice(end)];
}

/**
 * The list that a repetition goes over: the group that holds a part which its text names, or else the one list that it
 * names. What only a nested repetition names counts if that one leaves it in need of another.
 */
function repeatedList(segment: RepetitionSegment, context: RuleContext): Meaning & { slot: Repetition } {
  const named = mentionsIn(segment.body, 0).map(([mention, depth]) => ({ meaning: locate(context, mention), depth }));
  const groups = named.filter(({ meaning }) => meaning.groupsLeft);
  const tiers = [
    groups.filter(({ depth }) => depth === 0),
    groups.filter(({ meaning, depth }) => (meaning.groupsLeft as number) > depth),
    named.filter(({ meaning, depth }) => depth === 0 && meaning.slot?.kind === "list"),
    groups.filter(({ meaning }) => meaning.endsInList),
  ];
  const [first, ...others] = (tiers.find(({ length }) => length > 0) ?? []).map(({ meaning }) => meaning);
  if (!first)
    return enclosingGroup(
      segment,
      named.map(({ meaning }) => meaning),
      context,
    );
  const rival = others.find(({ hole }) => !sameTree(hole, first.hole));
  if (rival) throw new Failure(severalToRepeat(segment.span, [first.hole.span as Span, rival.hole.span as Span]));
  return { hole: first.hole, slot: first.slot as Repetition };
}

/** With no other list, a repetition goes once more over the innermost group whose parts it names. */
function enclosingGroup(
  segment: RepetitionSegment,
  named: readonly Meaning[],
  context: RuleContext,
): Meaning & { slot: Repetition } {
  const isNamed = ({ loop }: LoopBinding): boolean =>
    named.some(({ hole }) => hole.kind === "variable" && hole.loop === loop && hole.part !== undefined);
  const list = context.loops?.findLast((each) => each.element === undefined && isNamed(each))?.list;
  if (!list) throw new Failure(nothingToRepeat(segment.span, context.production));
  return list;
}

/** Each with the number of repetitions around it. */
function mentionsIn(segments: readonly Segment[], depth: number): [GapSegment, number][] {
  return segments.flatMap((segment): [GapSegment, number][] => {
    if (segment.kind === "gap") return [[segment, depth]];
    if (segment.kind === "insertion") return segment.argument ? [[segment.argument, depth]] : [];
    if (segment.kind === "text") return [];
    return [...mentionsIn(segment.body, depth + 1), ...mentionsIn(segment.other ?? [], depth)];
  });
}

const CASES: readonly string[] = ["capital", "upper", "lower"];

function insertionCell({ functions, argument, span }: Insertion, context: RuleContext): Cell {
  const innermost = functions.at(-1) ?? "";
  const isCase = (name: string): boolean => CASES.includes(name);
  const unknown = functions.find((name) => !isCase(name) && !["quoted", "file", "line"].includes(name));
  if (unknown !== undefined) throw new Failure(badInsertion(span, unknown));
  const cases = functions.slice(0, isCase(innermost) ? undefined : -1);
  const takesArgument = innermost === "" || SIGNATURES[innermost as FunctionName][0] === 1;
  if (!cases.every(isCase) || takesArgument !== (argument !== undefined)) throw new Failure(badInsertion(span));
  const { hole, slot } = argument ? meaningOf(context, argument) : { hole: undefined, slot: undefined };
  const token =
    slot?.kind === "name"
      ? (context.source?.tokens.get(slot.name) ?? context.target.tokens.get(context.typeOf(slot.name)))
      : undefined;
  if (argument && (!slot || (innermost !== "quoted" && !token))) throw new Failure(noToken(span, argument.name, slot));
  const isPlain = innermost === "" || isCase(innermost);
  const core = isPlain ? (hole as Hole) : call(innermost as FunctionName, hole ? [hole] : []);
  // Any text may be quoted, and one letter is the shortest that is still a token.
  const sample = innermost === "line" ? "1" : (isPlain && token && sampleOf(token.pattern.regex)) || "a";
  const text = cases.reduceRight((inner, name) => mapCharacters(call(name as FunctionName, []), inner), sample);
  return {
    kind: "insertion",
    text,
    span,
    call: cases.reduceRight((inner: Tree, name) => call(name as FunctionName, [inner]), core),
  };
}
