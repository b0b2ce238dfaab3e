// The outline of `banana parse`: a tree for people to read, with a line for each production and each named token.
import { isChain } from "../grammar/chains.ts";
import type { Production } from "../grammar/language.ts";
import { formatProduction } from "../grammar/symbols.ts";
import type { ParseTree, Placed } from "../parser/tree/parse-tree.ts";
import { reserveMemory } from "../text/memory.ts";
import { printable } from "../text/render.ts";
import { positionOf } from "../text/source.ts";
import { enumerate, withArticle } from "../text/words.ts";
import { withinOutputLimit } from "./print-parse-tree.ts";

/** The indentation starts again after this many levels, or else a deep tree would need a quadratic number of spaces. */
const LEVELS: number = 20;
/** The places are aligned in a column, which lies at most this far to the right. */
const LABEL_WIDTH: number = 48;
/** How many characters are shown from each end of a long text. */
const EXCERPT_END: number = 20;
/** How many UTF-16 units are read from each end to find those characters among the indentation. */
const EXCERPT_REACH: number = 120;

interface Row {
  readonly placed: Placed;
  readonly depth: number;
  /** Undefined for a token. */
  readonly production: Production | undefined;
}

export function printOutline(tree: ParseTree): readonly string[] {
  return withinOutputLimit(tree, (write) => writeRows(tree, () => rowsOf(tree, () => true), write));
}

/** The rows from the root down to `offset`, and then what helps to choose a nonterminal to extend there. */
export function printOutlineAt(tree: ParseTree, offset: number): readonly string[] {
  const path = [...rowsOf(tree, (node) => tree.start(node) <= offset && offset < tree.end(node))];
  const innermost = path.slice(-2).reverse();
  const production = innermost.find((row) => row.production)?.production;
  const notes = [
    ...(production ? [formatProduction(production)] : []),
    ...innermost.flatMap((row) => describeChain(tree, row) ?? []),
  ];
  return withinOutputLimit(tree, (write) => {
    writeRows(tree, () => path, write);
    if (notes.length > 0) write(`\n${notes.map(printable).join("\n")}\n`);
  });
}

/** The root's row and, in text order, those of the wanted nodes below it. A node that is not wanted is not entered. */
function* rowsOf(tree: ParseTree, isWanted: (node: number) => boolean): Generator<Row> {
  const stack: [Placed, number][] = [[tree.root, 0]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    reserveMemory();
    const [placed, depth] = next;
    if (depth > 0 && !isWanted(placed.node)) continue;
    const production = tree.rule(placed.node)?.production;
    // The parser makes a node for a chain production only if its text is empty. Its child then takes its place.
    if (production && isChain(production)) {
      stack.push([{ node: tree.child(placed.node, 0).node, slot: placed.slot }, depth]);
      continue;
    }
    const isShown = !production?.isGroup;
    if (isShown) yield { placed, depth, production };
    if (!production) continue;
    for (const child of tree.arguments(placed.node).flat().reverse()) stack.push([child, depth + Number(isShown)]);
  }
}

/** Goes over the rows twice, first to measure the columns, so that the rows of a large tree need not be kept. */
function writeRows(tree: ParseTree, rows: () => Iterable<Row>, write: (text: string) => void): void {
  let labelWidth = 0;
  let placeWidth = 0;
  for (const row of rows()) {
    labelWidth = Math.min(LABEL_WIDTH, Math.max(labelWidth, labelOf(tree, row).length));
    placeWidth = Math.max(placeWidth, placeOf(tree, row).length);
  }
  for (const row of rows()) {
    const columns = `${labelOf(tree, row).padEnd(labelWidth)}  ${placeOf(tree, row).padEnd(placeWidth)}`;
    write(`${`${columns}  ${excerptOf(tree, row)}`.trimEnd()}\n`);
  }
}

function labelOf(tree: ParseTree, row: Row): string {
  const shown = row.depth % LEVELS;
  const leftOut = row.depth > shown ? `[${row.depth - shown}] ` : "";
  return leftOut + "  ".repeat(shown) + (row.production?.key ?? symbolName(tree, row));
}

/** The row's nonterminal or token. */
function symbolName(tree: ParseTree, { placed }: Row): string {
  return (tree.meaning(tree.symbol(placed.node)) as { name: string }).name;
}

/** A production that matched no text has no place in the parse tree, and is shown without one. */
function placeOf(tree: ParseTree, { placed }: Row): string {
  if (tree.isEmpty(placed.node)) return "";
  const { source, start } = tree.span(placed.node);
  const { line, column } = positionOf(source, start);
  return `${line}:${column}`;
}

/** The row's text on one line. Only the two ends of a long text are read, since each level of a tree repeats it. */
function excerptOf(tree: ParseTree, { placed }: Row): string {
  const text = tree.text(placed.node);
  const whole = text.length <= 2 * EXCERPT_REACH ? onOneLine(text) : undefined;
  if (whole !== undefined && whole.length <= 2 * EXCERPT_END + " … ".length) return printable(whole);
  const head = (whole ?? onOneLine(text.slice(0, EXCERPT_REACH))).slice(0, EXCERPT_END);
  const tail = (whole ?? onOneLine(text.slice(-EXCERPT_REACH))).slice(-EXCERPT_END);
  // A cut may have split a surrogate pair.
  const ends = [head.replace(/[\ud800-\udbff]$/, "").trimEnd(), tail.replace(/^[\udc00-\udfff]/, "").trimStart()];
  return printable(ends.join(" … "));
}

/** Plain spaces stay as they are, since they may be those of a string. */
function onOneLine(text: string): string {
  return text.replace(/ *[\t\n\r][ \t\n\r]*/g, " ");
}

/** Says which wider nonterminals the row is at its place, from the narrowest, if there are any. */
function describeChain(tree: ParseTree, row: Row): string | undefined {
  const wider = tree.chain(row.placed).map(({ nonterminal }) => nonterminal);
  if (wider.length === 0) return undefined;
  return `this ${symbolName(tree, row)} is also ${withArticle(enumerate(wider.reverse(), "and"))}`;
}
