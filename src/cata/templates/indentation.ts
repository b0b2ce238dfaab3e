import { asMap, isChoice } from "../../grammar/syntax/folds.ts";
import {
  childrenOf,
  type Fold,
  type List,
  list,
  mapOver,
  node,
  padded,
  spacesOf,
  type Tree,
  withChildren,
} from "../../grammar/syntax/tree.ts";

// In a rule's tree, the indentation of a new line counts from the line on which its node or list begins. So a template
// can land at any depth, in an output or in another template, and stays shared.

/** The tree of a template as it was parsed, in which indentation counts from the margin, with it counted that way. */
export function withRelativeIndentation(root: Tree, text: string): Tree {
  if (!text.includes("\n")) return root;
  // The first line begins at the quote, so it is taken to be as deep as the least indented of the others.
  const depths = Array.from(text.matchAll(/\n([ \t]*)(?=\S|$)/g), ([, spaces]) => spaces.length);
  let depth = depths.reduce((least, each) => Math.min(least, each), Infinity);
  const relative = (space: string, base: number): string => {
    if (!space.includes("\n")) return space;
    depth = (/\n([ \t]*)[^\n]*$/.exec(space) as RegExpExecArray)[1].length;
    return space.replace(/\n([ \t]*)/g, (_, spaces: string) => `\n${spaces.slice(base)}`);
  };
  // A template is small, so this may recurse.
  const convert = (tree: Tree): Tree => {
    const base = depth;
    if (tree.kind === "padded") {
      const before = relative(tree.before, Infinity);
      return padded(before, convert(tree.body), relative(tree.after, Infinity));
    }
    if (tree.kind === "fold") return convertFold(tree);
    if (tree.kind !== "node" && tree.kind !== "list") return withChildren(tree, childrenOf(tree).map(convert));
    const spaces = [...spacesOf(tree)];
    const pass = (i: number): void => {
      if (i >= 0) spaces[i] = relative(spaces[i], base);
    };
    if (tree.kind === "list") {
      const parts = tree.parts.map((part, i) => {
        [2 * i - 2, 2 * i - 1].forEach(pass);
        return convert(part);
      });
      return list(parts, spaces);
    }
    const args: Tree[] = [];
    for (const [i, symbol] of tree.production.symbols.entries()) {
      pass(i - 1);
      if (symbol.kind !== "literal") args.push(convert(tree.args[args.length]));
    }
    return node(tree.production, args, spaces, tree.spellings);
  };
  const convertFold = (fold: Fold): Tree => {
    const map = asMap(fold);
    if (map) {
      // The whitespace between two rounds counts from the first one already.
      const body = convert(map.parts) as List;
      return mapOver(fold.loop, fold.list, body.parts, [...spacesOf(body), ...(map.joint ?? ["", " "])]);
    }
    const start = depth;
    const [first, second] = fold.direction === "left" ? [fold.seed, fold.step] : [fold.step, fold.seed];
    const converted = [convert(first)];
    if (isChoice(fold)) depth = start;
    converted.push(convert(second));
    return withChildren(fold, [fold.list, ...(fold.direction === "left" ? converted.reverse() : converted)]);
  };
  return convert(root);
}
