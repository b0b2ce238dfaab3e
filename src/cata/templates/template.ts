import { chainsFrom } from "../../grammar/chains.ts";
import { wrappers } from "../../grammar/hints/wrapper.ts";
import { type Language, literalsOf, type Production, type Slot } from "../../grammar/language.ts";
import { padded, subtrees, type Tree } from "../../grammar/syntax/tree.ts";
import { parserFor, SyntaxFailure } from "../../parser/parser.ts";
import { toAbstract } from "../../parser/tree/abstract.ts";
import type { Input, InputGap } from "../../parser/tree/input.ts";
import { Failure, mapAll } from "../../text/diagnostic.ts";
import { lastAtMost, type Span } from "../../text/source.ts";
import {
  describeGaps,
  listMayBeEmpty,
  noSuchGap,
  sourceWordInTemplate,
  strayDollar,
  templateOfOtherType,
  typeNotInTarget,
} from "../errors.ts";
import { withRelativeIndentation } from "./indentation.ts";

/** What the right side of a rule is read against. */
export interface RuleContext {
  readonly production: Production;
  readonly target: Language;
  /** For the advice on a rule that a user wrote. */
  readonly source?: Language;
  typeOf(name: string): string;
  /** The names that the target was already found to lack. Each is one fault, however often it is met. */
  readonly untyped?: Set<string>;
}

/** What a name of the source becomes in the target. */
export function typeInTarget({ source, target, typeOf, untyped }: RuleContext, name: string, at: Span): string {
  const type = typeOf(name);
  if (target.names.has(type)) return type;
  const faults = untyped?.has(name) ? [] : [typeNotInTarget(at, name, type, target, source)];
  untyped?.add(name);
  throw new Failure(faults);
}

/** The type of a gap, in the target's names. */
export function gapType(context: RuleContext, index: number, at: Span): Slot {
  const { production } = context;
  const slot: Slot | undefined = production.slots[index];
  if (!slot) throw new Failure(noSuchGap(at, at.source.text.slice(at.start, at.end), production));
  return { ...slot, name: typeInTarget(context, slot.name, at) };
}

/** Like `parseTemplate`, for a template that a user wrote: it may be sound, but of another type than its rule needs. */
export function readTemplate(span: Span, context: RuleContext): Tree {
  const { target, typeOf, production } = context;
  try {
    return parseTemplate(span, context);
  } catch (thrown) {
    if (!(thrown instanceof SyntaxFailure)) throw thrown;
    const {
      diagnostics: [fault],
      offset,
    } = thrown;
    const input = templateInput(span, context);
    const word = sourceWordNear(input.text, offset, context);
    if (word !== undefined) throw new Failure(sourceWordInTemplate(fault, word, production));
    if (fault.help) throw thrown;
    const wanted = typeOf(production.nonterminal);
    const reach = (text: Input, name: string): number => parserFor(target).reach(text, name);
    const brackets = wrappers(target, chainsFrom(target, wanted).keys()).find(
      ({ open, close }) => reach(surrounded(input, open, close), wanted) > offset + open.length + 1,
    );
    const [found] = [...(brackets ? chainsFrom(target, brackets.inner).keys() : target.nonterminals.keys())]
      .filter((name) => reach(input, name) === Infinity)
      .sort((a, b) => chainsFrom(target, a).size - chainsFrom(target, b).size);
    if (!brackets && !found) {
      // The gap at fault may have the number of another.
      const isMiscounted = production.slots.length > 1 && input.gaps?.some(({ start }) => start === offset);
      throw isMiscounted ? new Failure({ ...fault, help: describeGaps(production) }) : thrown;
    }
    const advice = brackets && `${brackets.open}…${brackets.close}`;
    throw new Failure(templateOfOtherType(thrown.diagnostics[0], found, [production.key, wanted], advice));
  }
}

/** The word at a template's error or just before it, if that is a name of the production or a keyword that the target lacks. */
function sourceWordNear(text: string, offset: number, { production, target }: RuleContext): string | undefined {
  const words = [
    /[\p{L}\p{N}_]+(?=\s*$)/u.exec(text.slice(Math.max(0, offset - 80), offset)),
    /^[\p{L}\p{N}_]+/u.exec(text.slice(offset)),
  ];
  const own = production.symbols.map((symbol) => (symbol.kind === "literal" ? symbol.text : symbol.name));
  return words.map((match) => match?.[0]).find((word) => word && own.includes(word) && !literalsOf(target).has(word));
}

function surrounded(input: Input, open: string, close: string): Input {
  const gaps = input.gaps?.map((gap) => ({ ...gap, start: gap.start + open.length, end: gap.end + open.length }));
  return { ...input, text: open + input.text + close, gaps };
}

/** The tree of the template whose text, between the quotes, is at `span`. */
export function parseTemplate(span: Span, context: RuleContext): Tree {
  const input = templateInput(span, context);
  const { tree: parsed } = parserFor(context.target).parse(input, context.typeOf(context.production.nonterminal));
  const { root } = parsed;
  const tree = toAbstract(parsed, root, { spacing: true });
  for (const each of subtrees(tree)) {
    if (each.kind !== "node") continue;
    for (const [i, slot] of each.production.slots.entries()) {
      checkNotEmpty(each.args[i], slot, context.production, (index) => {
        const gap = input.gaps?.find((candidate) => candidate.index === index);
        return gap ? input.locate(gap.start, gap.end) : span;
      });
    }
  }
  const [before, after] = [input.text.slice(0, parsed.start(root.node)), input.text.slice(parsed.end(root.node))];
  return withRelativeIndentation(padded(before, tree, after), input.text);
}

/** A `+` list needs a part that cannot be empty. `source` is the production that the gaps belong to. */
export function checkNotEmpty(
  tree: Tree,
  slot: Slot,
  source: Production | undefined,
  placeOf: (gap?: number) => Span,
): void {
  if (tree.kind !== "list" || slot.kind !== "list" || slot.repeat !== "+") return;
  const optional = tree.parts.flatMap((part) => {
    const gap = part.kind === "splice" ? source?.slots[part.index] : undefined;
    return part.kind === "splice" && gap?.kind === "list" && gap.repeat !== "+" ? [part.index] : [];
  });
  if (optional.length === tree.parts.length) throw new Failure(listMayBeEmpty(placeOf(optional[0]), optional, slot));
}

/** A template's text and the places of its gaps, which are still to be given their types. */
export interface Unquoted extends Omit<Input, "gaps"> {
  readonly places: readonly { readonly start: number; readonly end: number }[];
}

/** Resolves `''` and `$$`, finds what `gap` matches, and makes line ends `\n` so that a file's own do not matter. */
export function unquote({ source, start, end }: Span, gap: RegExp): Unquoted {
  const places: { start: number; end: number }[] = [];
  // The offsets in the text after each character that was dropped.
  const dropped: number[] = [];
  const special = new RegExp(`''|\\$\\$|\\r\\n|(${gap.source})`, "gu");
  const text = source.text
    .slice(start, end)
    .replace(/\r(?!\n)/g, "\n")
    .replace(special, (written: string, isGap: string, offset: number): string => {
      const position = offset - dropped.length;
      if (isGap) places.push({ start: position, end: position + written.length });
      else dropped.push(position + 1);
      return isGap ? written : written[1];
    });
  const original = (offset: number): number => start + offset + lastAtMost(dropped, offset) + 1;
  return { text, places, locate: (from: number, to: number): Span => source.span(original(from), original(to)) };
}

function templateInput(span: Span, context: RuleContext): Input {
  const { text, places, locate } = unquote(span, /\$\d*/);
  const gaps = mapAll(places, ({ start, end }): InputGap => {
    if (end === start + 1) throw new Failure(strayDollar(locate(start, end), context.production));
    const index = Number(text.slice(start + 1, end)) - 1;
    return { start, end, index, slot: gapType(context, index, locate(start, end)) };
  });
  return { text, gaps, locate };
}
