// The ranges of lines that an editor can fold, from a program's tree and its comments.
import { NODE_SIZE, type ParseTree } from "../../parser/tree/parse-tree.ts";
import type { Source } from "../../text/source.ts";
import type { Fold } from "../file-kind.ts";
import { isKeyword } from "./colours.ts";
import type { Reading } from "./reading.ts";

/** At most one for each first line, in their order. Two folds are either nested or apart. */
export function foldsOf(source: Source, { tree, lexemes }: Reading): Fold[] {
  const byFirstLine = new Map<number, Fold>();
  for (const fold of [...(tree ? constructs(source, tree) : []), ...comments(source, lexemes)])
    if (!byFirstLine.has(fold.first)) byFirstLine.set(fold.first, fold);
  const folds = [...byFirstLine.values()].sort((a, b) => a.first - b.first);
  // A fold gives way to one that begins in it and ends later, as a list of parameters does to the body after it.
  const open: number[] = [];
  for (const [i, fold] of folds.entries()) {
    while (open.length > 0 && folds[open[open.length - 1]].last < fold.last) {
      const earlier = open.pop() as number;
      folds[earlier] = { ...folds[earlier], last: Math.min(folds[earlier].last, fold.first - 1) };
    }
    open.push(i);
  }
  return folds.filter(({ first, last }) => first < last);
}

/** What stands between two literals, such as brackets, comes first. Then come the constructs that begin with a keyword. */
function constructs(source: Source, tree: ParseTree): Fold[] {
  const [enclosed, headed]: Fold[][] = [[], []];
  const lineOf = (offset: number): number => source.lineAt(offset).number;
  for (let node = 0; node < tree.nodes.length; node += NODE_SIZE) {
    const symbols = tree.rule(node)?.production?.symbols ?? [];
    if (symbols.length < 2 || tree.end(node) <= source.lineAt(tree.start(node)).end) continue;
    const opener = symbols.findIndex(({ kind }) => kind === "literal");
    if (opener < 0 || opener === symbols.length - 1) continue;
    const { node: head } = tree.child(node, opener);
    const isEnclosed = symbols[symbols.length - 1].kind === "literal";
    if (tree.isEmpty(head) || !(isEnclosed || isKeyword(tree.text(head)))) continue;
    // A last line that only closes things stays in sight.
    const end = Math.min(tree.end(node), source.text.length);
    const line = source.lineAt(end - 1);
    const closer = isEnclosed ? tree.start(tree.child(node, symbols.length - 1).node) : end;
    const isKept = !/[\p{L}\p{N}]/u.test(source.text.slice(line.start, closer)) && (closer < end || !isEnclosed);
    const fold = { first: lineOf(tree.start(head)), last: line.number - Number(isKept) };
    if (fold.first < fold.last) (isEnclosed ? enclosed : headed).push(fold);
  }
  // Of those that begin in one line, the longest is folded.
  return [enclosed, headed].flatMap((folds) => folds.sort((a, b) => b.last - a.last));
}

/** A comment of several lines, or comments that each begin one of several adjacent lines. */
function comments(source: Source, lexemes: Reading["lexemes"]): Fold[] {
  const folds: { first: number; last: number; isComment: true }[] = [];
  let joinable: (typeof folds)[number] | undefined;
  for (const [i, { start, end, terminal }] of lexemes.entries()) {
    if (terminal !== undefined) {
      joinable = undefined;
      continue;
    }
    const line = source.lineAt(start);
    const last = source.lineAt(end - 1).number;
    if (joinable && joinable.last >= line.number - 1) {
      joinable.last = last;
      continue;
    }
    folds.push({ first: line.number, last, isComment: true });
    joinable = i === 0 || lexemes[i - 1].end <= line.start ? folds.at(-1) : undefined;
  }
  return folds.filter(({ first, last }) => first < last);
}
