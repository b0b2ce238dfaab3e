import type { Note } from "../../text/diagnostic.ts";
import { textAt } from "../../text/source.ts";
import { escaped, quote, shorten } from "../../text/words.ts";
import { isChain } from "../chains.ts";
import type { Production } from "../language.ts";
import { childrenOf, type Tree } from "./tree.ts";

/** Two trees of one text. */
export type Readings = readonly [Tree, Tree];

/** A node or a list, and the tokens that it spans. */
interface Phrase {
  readonly production?: Production;
  readonly depth: number;
  readonly from: number;
  to: number;
}

/** In a long text, tokens further than this from every bracket are left out. */
const SURROUNDINGS: number = 3;
const LONG_TEXT: number = 30;
const WIDEST: number = 20;

/** The two texts one above the other, each with brackets around what only it groups, and the top of each tree. */
export function describeReadings(readings: Readings): Note[] {
  const lines = bracketed(readings);
  const [a, b] = [0, 1].map((i) => shorten(outline(readings[i]), 140));
  const texts = lines[0] === lines[1] ? [a, b] : lines.map((line, i) => `${line}   ${[a, b][i]}`);
  const isNarrow = texts.every((line) => line.length < 100);
  const labelled = (isNarrow || lines[0] === lines[1] ? texts : lines).map((line, i) => LABELS[i] + line.trimEnd());
  const trees = isNarrow || lines[0] === lines[1] ? [] : [`the first is ${a}`, `the other is ${b}`];
  return [...labelled, ...trees].map((message) => ({ message }));
}

const LABELS: readonly string[] = ["one reading: ", "another:     "];

/** The productions that one reading has over some piece, and the other has not. */
export function differingProductions(readings: Readings): Production[] {
  const keyOf = ({ production, from, to }: Phrase): string => `${production?.key} ${from} ${to}`;
  const differing = onlyInEach(readings, keyOf).flat();
  const roots = readings.flatMap((tree) => (tree.kind === "node" ? tree.production : []));
  return [...new Set([...roots, ...differing.flatMap(({ production }) => production ?? [])])];
}

/** The chain productions at the top of a tree, and what is below them. */
export function splitChain(tree: Tree): [Production[], Tree] {
  const chain: Production[] = [];
  let core = tree;
  for (; core.kind === "node" && isChain(core.production); core = core.args[0]) chain.push(core.production);
  return [chain, core];
}

function onlyInEach(readings: Readings, keyOf: (phrase: Phrase) => string): Phrase[][] {
  const all = readings.map((tree) => laidOut(tree).phrases);
  const keys = all.map((phrases) => new Set(phrases.map(keyOf)));
  return all.map((phrases, i) => phrases.filter((phrase) => !keys[1 - i].has(keyOf(phrase))));
}

function bracketed(readings: Readings): string[] {
  const { tokens } = laidOut(readings[0]);
  const [open, close] = tokens.some((token) => /[[\]]/.test(token)) ? "⟦⟧" : "[]";
  const grouped = onlyInEach(readings, ({ from, to }) => `${from} ${to}`).map((phrases) =>
    phrases.filter(({ from, to }) => to - from > 1),
  );
  const shown = grouped.flat().length > 0 ? grouped : differingParts(readings);
  const marks = shown.map((phrases) => {
    const [opens, closes] = [new Map<number, string>(), new Map<number, string>()];
    const distinct = new Map(phrases.map((each, i) => [each.from < each.to ? `${each.from} ${each.to}` : i, each]));
    for (const { from, to } of distinct.values()) {
      opens.set(from, (opens.get(from) ?? "") + (from < to ? open : `${open}${close} `));
      if (from < to) closes.set(to - 1, (closes.get(to - 1) ?? "") + close);
    }
    return { opens, closes };
  });
  const marked = new Set([
    0,
    tokens.length,
    ...marks.flatMap(({ opens, closes }) => [...opens.keys(), ...closes.keys()]),
  ]);
  const isShown = (i: number): boolean =>
    tokens.length <= LONG_TEXT || [...Array(2 * SURROUNDINGS + 1).keys()].some((d) => marked.has(i + d - SURROUNDINGS));
  const isAligned = shown.flat().every(({ from, to }) => from < to);
  const width = (which: "opens" | "closes", i: number): number =>
    Number(isAligned) * Math.max(...marks.map((each) => each[which].get(i)?.length ?? 0));
  return marks.map(({ opens, closes }) =>
    [...tokens, ""]
      .flatMap((token, i) => {
        if (!isShown(i)) return isShown(i - 1) ? "…" : [];
        const word = shorten(escaped(token).replaceAll("\\\\", "\\"), WIDEST);
        return (
          (opens.get(i) ?? "").padStart(width("opens", i)) + word + (closes.get(i) ?? "").padEnd(width("closes", i))
        );
      })
      .slice(0, 200)
      .join(" "),
  );
}

/** Where the readings group alike, as in [a] [] and [] [a], the highest parts that are cut differently. */
function differingParts(readings: Readings): Phrase[][] {
  const [a, b] = readings;
  if (a.kind !== "node" || b.kind !== "node" || a.production !== b.production) return [[], []];
  const differing = onlyInEach(readings, ({ depth, from, to }) => `${depth} ${from} ${to}`).flat();
  const highest = differing.reduce((least, { depth }) => Math.min(least, depth), Infinity);
  return readings.map((tree) => laidOut(tree).phrases.filter(({ depth }) => depth === highest));
}

function laidOut(root: Tree): { tokens: string[]; phrases: Phrase[] } {
  const tokens: string[] = [];
  const phrases: Phrase[] = [];
  // A phrase on the stack is one to close.
  const stack: (string | Phrase | { tree: Tree; depth: number; separator?: string })[] = [{ tree: root, depth: 0 }];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    if (typeof next === "string") {
      tokens.push(next);
    } else if ("to" in next) {
      next.to = tokens.length;
    } else if (isLeaf(next.tree)) {
      tokens.push(leafText(next.tree));
    } else {
      const { tree, depth, separator } = next;
      const phrase = {
        production: tree.kind === "node" ? tree.production : undefined,
        depth,
        from: tokens.length,
        to: 0,
      };
      const children = childrenOf(tree).map((child) => ({ tree: child, depth: depth + 1 }));
      const parts = phrase.production
        ? phrase.production.symbols.map((symbol) =>
            symbol.kind === "literal"
              ? symbol.text
              : {
                  ...(children.shift() as (typeof children)[0]),
                  separator: "repeat" in symbol ? symbol.separator : undefined,
                },
          )
        : children.flatMap((child, i) => (i > 0 && separator !== undefined ? [separator, child] : [child]));
      phrases.push(phrase);
      stack.push(phrase);
      for (const part of parts.reverse()) stack.push(part);
    }
  }
  return { tokens, phrases };
}

/** A list gap counts as one leaf. */
function isLeaf({ kind }: Tree): boolean {
  return kind === "text" || kind === "gap" || kind === "fold";
}

function leafText(tree: Tree): string {
  if (tree.kind === "fold") return leafText(tree.list);
  if (tree.kind === "gap" && tree.span) return textAt(tree.span);
  return tree.kind === "gap" ? `$${tree.index + 1}` : tree.kind === "text" ? tree.text : "";
}

/** The productions near the top: `e.mul(e.add(e.n, e.n), e.n)`. Chains are left out but for the topmost. */
export function outline(tree: Tree, depth: number = 0): string {
  const [chain, core] = splitChain(tree);
  if (depth === 0 && chain.length > 0) {
    const keys = chain.map(({ key }) => key);
    const shown = keys.length > 3 ? [keys[0], "…", keys[keys.length - 1]] : keys;
    return shown.reduceRight((inner, key) => `${key}(${inner})`, outline(core));
  }
  if (core.kind === "text") return quote(core.text);
  if (isLeaf(core)) return leafText(core);
  const children = childrenOf(core).slice(0, WIDEST);
  if (core.kind !== "node" || core.production.isGroup)
    return `[${children.map((child) => outline(child, depth)).join(", ")}]`;
  if (children.length === 0) return core.production.key;
  return `${core.production.key}(${depth > 1 ? "…" : children.map((child) => outline(child, depth + 1)).join(", ")})`;
}
