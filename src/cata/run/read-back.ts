// `--verify`: parses an output, and compares it with the tree that was meant. Neither tree is built as objects.
//
// Chain productions are left out on both sides. If two trees differed only in those, the output would have two
// readings, and parsing it would have failed. That does not hold for a language with preferences, whose outputs are
// always read back, and there the chains are compared too.

import { isChain } from "../../grammar/chains.ts";
import type { Language, Production } from "../../grammar/language.ts";
import { leftOutByChains } from "../../grammar/operators/later.ts";
import { hasPreferences } from "../../grammar/preferences.ts";
import { belowChain } from "../../grammar/syntax/folds.ts";
import { childrenOf, type Gap, type List, type Text, type Tree } from "../../grammar/syntax/tree.ts";
import { parserFor } from "../../parser/parser.ts";
import { programInput } from "../../parser/tree/input.ts";
import type { ParseTree, Placed } from "../../parser/tree/parse-tree.ts";
import { Failure } from "../../text/diagnostic.ts";
import { reserveMemory } from "../../text/memory.ts";
import { Source, type Span } from "../../text/source.ts";
import { quote } from "../../text/words.ts";
import { longFormOf, shorthandsOf } from "../../unparser/shorthands.ts";
import { outputDoesNotParse, readsBackOtherwise } from "../errors.ts";

/** The top of a tree, below its chain productions: a token, or a node with a part or a list of parts for each slot. */
export type TreeLevel<Part> = (
  | { readonly production: Production; readonly args: readonly (Part | Part[])[] }
  | { readonly production?: undefined; readonly type: string; readonly text: string }
) & {
  /** The chain productions above it, outermost first. Some of the outer ones may be missing. */
  readonly chain?: readonly Production[];
};

/** A tree that is unfolded one level at a time. */
export interface LazyTree<Part> {
  readonly root: Part;
  unfold(part: Part): TreeLevel<Part>;
}

export interface Output {
  readonly text: string;
  readonly language: Language;
  readonly start: string;
  /** The place in the input that an offset of the output comes from. */
  originOf(offset: number): Span;
  /** The spellings that hygiene gave to names, which the tree that was meant does not have. */
  readonly invented?: ReadonlySet<string>;
}

/** A message shows this many levels of each tree, and this many elements of a list. */
const LEVELS_SHOWN: number = 2;
const ELEMENTS_SHOWN: number = 20;

/** Fails unless the output parses to the tree `built`. */
export function checkReadsBack<Part>(built: LazyTree<Part>, output: Output): void {
  const parsed = parseOutput(output);
  const hasChoices = hasPreferences(output.language);
  const read: LazyTree<Placed> = {
    root: parsed.root,
    unfold: (placed: Placed) => ({ ...levelAt(parsed, placed.node), chain: hasChoices ? parsed.chain(placed) : [] }),
  };
  // The pairs that are still to be compared.
  const builtParts = [built.root];
  const readParts = [read.root];
  // Brackets on one side alone change the chains around them, so those of the pair after them are not compared.
  let isInBrackets = false;
  const push = (a: Part, b: Placed): void => {
    reserveMemory();
    builtParts.push(a);
    readParts.push(b);
  };
  while (builtParts.length > 0) {
    const [builtPart, readPart] = [builtParts.pop() as Part, readParts.pop() as Placed];
    const [a, b] = [built.unfold(builtPart), read.unfold(readPart)];
    const differs = a.production?.key !== b.production?.key;
    const inLongForm =
      differs && output.invented?.size ? pairsInLongForm(built, builtPart, a, read, readPart, output) : undefined;
    if (inLongForm) {
      for (const pair of inLongForm) push(...pair);
      continue;
    }
    const bare =
      differs && output.language.brackets.get(a.production?.key ?? "")?.isMinimal && insideBrackets(a, output.language);
    if (bare) {
      push(bare, readPart);
      isInBrackets = true;
      continue;
    }
    const inside = differs && insideBrackets(b, output.language);
    if (inside) {
      push(builtPart, inside);
      isInBrackets = true;
      continue;
    }
    if (!agree(a, b, output) || (!isInBrackets && !sameChains(a, b))) {
      const shown = (inner: string, { chain = [] }: TreeLevel<unknown>): string =>
        hasChoices ? chain.reduceRight((text, { key }) => `${key}(${text})`, inner) : inner;
      const outlines = [shown(outline(built, builtPart), a), shown(outline(read, readPart), b)];
      const { node } = readPart;
      const at = output.originOf(parsed.start(node));
      throw new Failure(readsBackOtherwise(at, parsed.text(node), outlines, hasChoices));
    }
    isInBrackets = false;
    if (!a.production || !b.production) continue;
    for (let slot = a.args.length - 1; slot >= 0; slot--) {
      const [builtArg, readArg] = [a.args[slot], b.args[slot]];
      if (!Array.isArray(readArg)) push(builtArg as Part, readArg);
      else for (let i = readArg.length - 1; i >= 0; i--) push((builtArg as Part[])[i], readArg[i]);
    }
  }
}

/** If a shorthand was built and its long form is read, the parts of the two that are still to be compared. */
function pairsInLongForm<Part>(
  built: LazyTree<Part>,
  builtPart: Part,
  short: TreeLevel<Part>,
  read: LazyTree<Placed>,
  readPart: Placed,
  { language, invented }: Output,
): [Part, Placed][] | undefined {
  const { production } = read.unfold(readPart);
  if (!production) return undefined;
  // The chain productions above a built token may be missing, so the nonterminal that is read says which one it is.
  const isAbove = ({ nonterminal, slots }: Production): boolean =>
    !short.production && nonterminal === production.nonterminal && slots[0].name === short.type;
  const [key, shorthand] =
    [...shorthandsOf(language)].find(([each]) => {
      const own = language.productions.get(each) as Production;
      return each === short.production?.key || (isChain(own) && isAbove(own));
    }) ?? [];
  if (!key || !shorthand) return undefined;
  const parts = short.production ? (short.args as Part[]) : [builtPart];
  const name = built.unfold(parts[shorthand.slot]);
  const pairs: [Part, Placed][] = [];
  const matches = (tree: Tree, placed: Placed | Placed[]): boolean => {
    if (Array.isArray(placed)) {
      const elements = childrenOf(tree);
      return elements.length === placed.length && elements.every((each, i) => matches(each, placed[i]));
    }
    const [[, core], level] = [belowChain(tree), read.unfold(placed)];
    if (core.kind === "node") {
      if (!level.production || level.production.key !== core.production.key) return false;
      return core.args.every((arg, i) => matches(arg, level.args[i]));
    }
    const { index } = core as Gap;
    if (index !== shorthand.slot && index < parts.length) return pairs.push([parts[index], placed]) > 0;
    if (level.production || name.production) return false;
    return index === shorthand.slot ? Boolean(invented?.has(level.text)) : level.text === name.text;
  };
  return matches(longFormOf(key, language), readPart) ? pairs : undefined;
}

export function levelAt(tree: ParseTree, node: number): TreeLevel<Placed> {
  const production = tree.rule(node)?.production;
  // Only a chain production that derives the empty text has a node.
  if (production && isChain(production)) return levelAt(tree, tree.child(node, 0).node);
  if (production) return { production, args: tree.arguments(node) };
  return { type: (tree.meaning(tree.symbol(node)) as { name: string }).name, text: tree.text(node) };
}

/** A tree without gaps, as that of a `type`. */
export function lazyTreeOf(root: Tree, type: string): LazyTree<{ tree: Tree; type: string }> {
  type Part = { tree: Tree; type: string };
  const unfold = (top: Part): TreeLevel<Part> => {
    const [chain, tree] = belowChain(top.tree);
    const type = chain.at(-1)?.slots[0].name ?? top.type;
    if (tree.kind === "padded") return unfold({ tree: tree.body, type });
    if (tree.kind !== "node") return { type, text: (tree as Text).text, chain };
    const args = tree.production.slots.map(({ kind, name }, i) =>
      kind === "list"
        ? (tree.args[i] as List).parts.map((each) => ({ tree: each, type: name }))
        : { tree: tree.args[i], type: name },
    );
    return { production: tree.production, args, chain };
  };
  return { root: { tree: root, type }, unfold };
}

/** Trees are compared without the brackets that the writer has put in, or left out. */
function insideBrackets<Part>(level: TreeLevel<Part>, { brackets }: Language): Part | undefined {
  const parts = level.production && brackets.has(level.production.key) ? (level.args.flat() as Part[]) : [];
  return parts.length === 1 ? parts[0] : undefined;
}

function agree<Part>(built: TreeLevel<Part>, read: TreeLevel<Placed>, { invented, language }: Output): boolean {
  if (built.production && read.production) {
    return (
      (built.production.key === read.production.key || isTwin(built.production, read.production, language)) &&
      read.args.every((arg, slot) => !Array.isArray(arg) || arg.length === (built.args[slot] as Part[]).length)
    );
  }
  if (built.production || read.production || built.type !== read.type) return false;
  // The line ends in a template's token follow the input.
  return (
    built.text === read.text || Boolean(invented?.has(read.text)) || built.text === read.text.replace(/\r\n?/g, "\n")
  );
}

/** Two different productions that agree are twins, which stand below different chains. */
function sameChains(built: TreeLevel<unknown>, read: TreeLevel<unknown>): boolean {
  const [a, b] = [built.chain ?? [], read.chain ?? []];
  if (built.production?.key !== read.production?.key) return true;
  for (let i = 1; i <= Math.min(a.length, b.length); i++) if (a[a.length - i].key !== b[b.length - i].key) return false;
  return true;
}

/** Whether a later chain production leaves the texts of `built` to `read`, which has the same symbols. */
function isTwin(built: Production, read: Production, language: Language): boolean {
  const inner = language.productions.get(built.key) as Production;
  return [...leftOutByChains(language).values()].some((twins) => twins.get(inner)?.key === read.key);
}

/** A fault in the output is placed where that part of it comes from. */
function parseOutput({ text, language, start, originOf }: Output): ParseTree {
  try {
    return parserFor(language).parse(programInput(new Source("<output>", text)), start).tree;
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    throw new Failure(thrown.diagnostics.map((fault) => outputDoesNotParse(originOf(fault.span?.start ?? 0), fault)));
  }
}

/** The productions near the top: `e.mul(e.add(…), e.n)`. */
function outline<Part>(tree: LazyTree<Part>, part: Part | Part[], depth: number = 0): string {
  const all = (parts: readonly (Part | Part[])[], below: number): string =>
    parts.map((each) => outline(tree, each, below)).join(", ");
  if (Array.isArray(part)) return `[${all(part.slice(0, ELEMENTS_SHOWN), depth)}${part[ELEMENTS_SHOWN] ? ", …" : ""}]`;
  const level = tree.unfold(part);
  if (!level.production) return depth === 0 ? `the ${level.type} ${quote(level.text)}` : quote(level.text);
  const { production, args } = level;
  const head = production.isGroup ? "" : production.key;
  return args.length === 0 ? head || "()" : `${head}(${depth < LEVELS_SHOWN ? all(args, depth + 1) : "…"})`;
}
