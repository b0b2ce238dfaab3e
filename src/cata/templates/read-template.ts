import { chainsFrom } from "../../grammar/chains.ts";
import { wrappers } from "../../grammar/hints/wrapper.ts";
import { groupOf, type Language, literalsOf } from "../../grammar/language.ts";
import { isLiteralOf } from "../../grammar/lexical.ts";
import { partsOf } from "../../grammar/parts.ts";
import { resolve } from "../../grammar/syntax/resolve.ts";
import { padded, type Tree } from "../../grammar/syntax/tree.ts";
import { parserFor, SyntaxFailure } from "../../parser/parser.ts";
import type { Input, InputGap } from "../../parser/tree/input.ts";
import { NOTHING } from "../../regular/regex.ts";
import { Failure, Faults } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { severalOfOtherType, sourceWordInTemplate, templateOfOtherType } from "../errors.ts";
import { describeGaps, gapInsideComment } from "../macro-errors.ts";
import { type Cell, cellsOf } from "./cells.ts";
import { inputOf, listsHolding } from "./draft.ts";
import { withRelativeIndentation } from "./indentation.ts";
import { readCells, readCellsAsList } from "./repetition.ts";
import { scanTemplate } from "./scanner.ts";
import { bindingOf, type RuleContext } from "./scope.ts";

/** The tree of the template whose text, between the quotes, is at `span`. It gives one `type` or else a list of them. */
export function parseTemplate(span: Span, type: string, context: RuleContext): Tree {
  return parseCells(cellsAt(span, context), span, type, context);
}

/** Like `parseTemplate`, for a template that a user wrote: it may be sound, but of another type than its rule needs. */
export function readTemplate(span: Span, type: string, context: RuleContext): Tree {
  const cells = cellsAt(span, context);
  try {
    return parseCells(cells, span, type, context);
  } catch (thrown) {
    throw thrown instanceof SyntaxFailure ? explained(thrown, cells, span, type, context) : thrown;
  }
}

function cellsAt(span: Span, context: RuleContext): Cell[] {
  const isGroupElement = (name: string): boolean => {
    const binding = bindingOf(context, name);
    return binding?.element === name && binding.list !== undefined && groupOf(binding.list.slot) !== undefined;
  };
  return cellsOf(scanTemplate(span, isGroupElement), context);
}

function parseCells(cells: readonly Cell[], span: Span, type: string, { target }: RuleContext): Tree {
  const text = span.source.text.slice(span.start, span.end).replace(/\r\n?/g, "\n");
  try {
    const [tree, { padding }] = readCells(cells, type, target, span);
    return withRelativeIndentation(padded(padding[0], tree, padding[1]), text);
  } catch (thrown) {
    const several = thrown instanceof Failure ? readCellsAsList(cells, type, target, span) : undefined;
    if (!several) throw thrown;
    // Its elements take their place among others, so the whitespace at its two ends is dropped.
    return withRelativeIndentation(several, text);
  }
}

function explained(
  failure: SyntaxFailure,
  cells: readonly Cell[],
  span: Span,
  wanted: string,
  context: RuleContext,
): Failure {
  const { target, production } = context;
  const {
    diagnostics: [fault],
    offset,
  } = failure;
  const input = inputOf(cells, span);
  const reach = (text: Input, name: string): number => parserFor(target).reach(text, name);
  const lists = listsHolding(wanted, target).map((each) => ({ ...each, reached: reach(input, each.start) }));
  const stuck = Math.max(reach(input, wanted), ...lists.map(({ reached }) => reached));
  const commented = gapInComment(input, stuck, [wanted, ...lists.map(({ start }) => start)], target);
  if (commented) return new Failure(gapInsideComment(input.locate(commented.start, commented.end)));
  // Where the first element is sound, the fault may lie in a later one.
  const furthest = lists.toSorted((a, b) => b.reached - a.reached)[0];
  if (furthest && furthest.reached > offset && furthest.reached < Infinity && furthest.name === wanted)
    return explainedInList(input, furthest.start, context);
  const plain = cells.map(({ kind, text }) => (kind === "text" ? text : "#".repeat(text.length))).join("");
  const word = sourceWordNear(plain, offset, context);
  if (word !== undefined) return new Failure(sourceWordInTemplate(fault, word, production));
  if (fault.help) return failure;
  const brackets = wrappers(target, chainsFrom(target, wanted).keys()).find(
    ({ open, close }) => reach(surrounded(input, open, close), wanted) > offset + open.length + 1,
  );
  const advice = brackets && `${brackets.open}…${brackets.close}`;
  const holder = lists.find(({ reached }) => reached === Infinity);
  const declared = holder && declaredNames(cells, span, holder.name, context);
  if (holder && declared?.length)
    return new Failure(severalOfOtherType(fault, production, holder.name, declared[0], advice));
  const [found] = [...(brackets ? chainsFrom(target, brackets.inner).keys() : target.declaredNonterminals)]
    .filter((name) => reach(input, name) === Infinity)
    .sort((a, b) => chainsFrom(target, a).size - chainsFrom(target, b).size);
  if (brackets || found) return new Failure(templateOfOtherType(fault, found, [production.key, wanted], advice));
  // The gap at fault may have the number of another.
  const isMiscounted = production.slots.length > 1 && input.gaps?.some(({ start }) => start === offset);
  return isMiscounted ? new Failure({ ...fault, help: describeGaps(production) }) : failure;
}

/** The gap beside the offset at which the parser is `stuck`, if it lies in what would be a comment but for the gap. */
function gapInComment(input: Input, stuck: number, starts: readonly string[], target: Language): InputGap | undefined {
  const { gaps = [] } = input;
  const text = `${input.text}\n`;
  const reach = (part: Input): number => Math.max(...starts.map((start) => parserFor(target).reach(part, start)));
  const isSpace = (from: number, to: number): boolean => {
    let state = target.tokens.get("$")?.pattern.regex ?? NOTHING;
    for (let at = from; at < text.length && state !== NOTHING; at++) {
      state = state.after(text.charCodeAt(at));
      if (at + 1 >= to && state.acceptsEmpty) return true;
    }
    return false;
  };
  const isCommented = (gap: InputGap): boolean => {
    const before = gaps.filter(({ start }) => start < gap.start);
    for (let from = before.at(-1)?.end ?? 0; from < gap.start; from++) {
      // The same characters may also stand within a string.
      if (isSpace(from, gap.end)) return reach({ ...input, text: text.slice(0, from), gaps: before }) >= from;
    }
    return false;
  };
  return [gaps.findLast(({ start }) => start < stuck), gaps.find(({ start }) => start >= stuck)].find(
    (gap) => gap && isCommented(gap),
  );
}

function explainedInList(input: Input, start: string, { target }: RuleContext): Failure {
  try {
    parserFor(target).parse(input, start);
  } catch (thrown) {
    if (thrown instanceof Failure) return thrown;
    throw thrown;
  }
  throw new Error(`a template that is stuck as a ${start} has parsed as one`);
}

/** The gaps that the cells declare for what follows them, if they are elements of this `type`. Brackets would hide those. */
function declaredNames(cells: readonly Cell[], span: Span, type: string, { target }: RuleContext): string[] {
  const spelled = cells.map((cell): Cell => {
    const isName = cell.kind === "hole" && cell.slot.kind === "name" && target.tokens.has(cell.slot.name);
    return isName ? { kind: "text", text: `gap${cell.span.start}`, span: cell.span } : cell;
  });
  const tree = new Faults().attempt(() => readCellsAsList(spelled, type, target, span));
  const exported = new Set(tree ? Array.from(resolve(tree, target).exported, ({ token }) => token.text) : []);
  return cells.flatMap((cell, i) => (cell !== spelled[i] && exported.has(spelled[i].text) ? cell.text : []));
}

/** The word at a template's error or just before it, if that is a name of the production or a keyword that the target lacks. */
function sourceWordNear(text: string, offset: number, { production, source, target }: RuleContext): string | undefined {
  const words = [
    /[\p{L}\p{N}_]+(?=\s*$)/u.exec(text.slice(Math.max(0, offset - 80), offset)),
    /^[\p{L}\p{N}_]+/u.exec(text.slice(offset)),
  ];
  const symbols = production.symbols.map((symbol) => (symbol.kind === "literal" ? symbol.text : symbol.name));
  const own = [
    ...symbols,
    ...partsOf(production).map(({ name }) => name),
    ...(source ? literalsOf(source).keys() : []),
  ];
  return words.map((match) => match?.[0]).find((word) => word && own.includes(word) && !isLiteralOf(target, word));
}

function surrounded(input: Input, open: string, close: string): Input {
  const gaps = input.gaps?.map((gap) => ({ ...gap, start: gap.start + open.length, end: gap.end + open.length }));
  return { ...input, text: open + input.text + close, gaps };
}
