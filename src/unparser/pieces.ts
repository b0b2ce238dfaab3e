import type { Mark } from "../grammar/annotations.ts";
import type { Language, Slot, Spacing } from "../grammar/language.ts";
import { childrenOf, fold, type List, type Node, spacesOf, type Tree } from "../grammar/syntax/tree.ts";
import { OBJECT_BYTES, reserveMemory } from "../text/memory.ts";

/** A tree laid flat for writing. A rule's output depends on these alone, so it is the same from a reduced file. */
export type Piece =
  | { readonly kind: "space"; readonly text: string }
  /** `name` is that of a named token, and `bound` the index of a name that the template binds. */
  | { readonly kind: "token"; readonly text: string; readonly name?: string; readonly bound?: number }
  | { readonly kind: "gap"; readonly index: number }
  | { readonly kind: "splice"; readonly index: number; readonly body: readonly Piece[]; readonly separator?: string }
  /** Written only if each condition holds; a condition holds if one of its list gaps has elements. */
  | { readonly kind: "separator"; readonly text: string; readonly conditions: readonly (readonly number[])[] }
  | Directive;

/** A piece that writes nothing, but bears on the whitespace around it. */
export type Directive =
  /** `~` or `_` on the first token up to the matching release. */
  | { readonly kind: "demand"; readonly spacing: Spacing }
  | { readonly kind: "release" }
  /** A layout mark on all up to the matching end, or after the last token. */
  | { readonly kind: "begin" | "after"; readonly mark: Mark }
  | { readonly kind: "end" };

interface Part {
  readonly tree: Tree;
  readonly name: string;
  readonly separator?: string;
  /** For a list, the mark of each element. */
  readonly mark?: Mark;
}

/** What holds for a whole tree. */
interface Context {
  readonly empty: ReadonlySet<Tree>;
  readonly marked: Language | undefined;
}

/** What a mark before a list means for each of its elements. */
export function elementMark(mark: Mark): Mark | undefined {
  return mark === "tight" ? undefined : "line";
}

/** Empty lines stay empty. */
export function indented(space: string, indentation: string): string {
  return indentation === "" ? space : space.replace(/\n(?!\n)/g, `\n${indentation}`);
}

/** `type` is the name that the tree is derived from. With `marked`, that language's layout marks become pieces too. */
export function flatten(root: Tree, type: string, marked?: Language): Piece[] {
  const context = { empty: emptySubtrees(root), marked };
  const pieces: Piece[] = [];
  const stack: (Piece | Part)[] = [{ tree: root, name: type }];
  // A tree's own indentation counts from the line on which it begins.
  let indentation = "";
  const shifted = (each: Piece | Part): Piece | Part =>
    "kind" in each && each.kind === "space" && indentation ? space(indented(each.text, indentation)) : each;
  for (let next = stack.pop(); next; next = stack.pop()) {
    reserveMemory();
    const last = pieces.at(-1);
    if ("tree" in next) {
      for (const each of unfold(next, context).reverse()) stack.push(shifted(each));
    } else if (next.kind !== "space") {
      pieces.push(next);
    } else if (next.text !== "") {
      if (next.text.includes("\n")) indentation = /\n([ \t]*)[^\n]*$/.exec(next.text)?.[1] ?? "";
      if (last?.kind === "space") pieces[pieces.length - 1] = space(last.text + next.text);
      else pieces.push(next);
    }
  }
  return pieces;
}

function unfold(part: Part, context: Context): (Piece | Part)[] {
  const { tree, name, separator, mark } = part;
  switch (tree.kind) {
    case "text":
      return [{ kind: "token", text: tree.text, name, bound: tree.bound }];
    case "gap":
      return [{ kind: "gap", index: tree.index }];
    case "splice":
      return [
        { kind: "splice", index: tree.index, body: under(mark, flatten(tree.body, name, context.marked)), separator },
      ];
    case "padded":
      return [space(tree.before), { tree: tree.body, name }, space(tree.after)];
    case "node":
      return unfoldNode(tree, context);
    case "list":
      return unfoldList(tree, part, context);
  }
}

function unfoldNode(tree: Node, { empty, marked }: Context): (Piece | Part)[] {
  const spaces = spacesOf(tree);
  const marks = marked?.productions.get(tree.production.key)?.marks ?? [];
  const unfolded: (Piece | Part)[] = [];
  let slot = 0;
  for (const [i, symbol] of tree.production.symbols.entries()) {
    const part = symbol.kind === "literal" ? token(symbol.text) : partFor(symbol, tree.args[slot++], marks[i]);
    if ("tree" in part && empty.has(part.tree)) continue;
    if (unfolded.length > 0) unfolded.push(space(spaces[i - 1]));
    if (symbol.spacing === "free") unfolded.push(...under(marks[i], [part]));
    else unfolded.push({ kind: "demand", spacing: symbol.spacing }, ...under(marks[i], [part]), { kind: "release" });
  }
  const last = marks.at(-1);
  return last && unfolded.length > 0 ? [...unfolded, { kind: "after", mark: last }] : unfolded;
}

function unfoldList(tree: List, { name, separator, mark }: Part, { empty }: Context): (Piece | Part)[] {
  const spaces = spacesOf(tree);
  const unfolded: (Piece | Part)[] = [];
  reserveMemory(4 * tree.parts.length * OBJECT_BYTES);
  // The parts so far, for as long as all of them are list gaps.
  let earlier: number[] | undefined = [];
  for (const [i, part] of tree.parts.entries()) {
    if (i > 0 && separator !== undefined) {
      const conditions = [...(earlier ? [earlier] : []), ...(part.kind === "splice" ? [[part.index]] : [])];
      unfolded.push(space(spaces[2 * i - 2]));
      unfolded.push(conditions.length > 0 ? { kind: "separator", text: separator, conditions } : token(separator));
    }
    if (!empty.has(part)) {
      if (unfolded.length > 0) unfolded.push(space(spaces[2 * i - 1]));
      unfolded.push(...under(part.kind === "splice" ? undefined : mark, [{ tree: part, name, separator, mark }]));
    }
    earlier = earlier && part.kind === "splice" ? [...earlier, part.index] : undefined;
  }
  return unfolded;
}

/** The subtrees that surely write nothing. A list of several parts may have separators, so it is not among them. */
function emptySubtrees(root: Tree): Set<Tree> {
  const empty = new Set<Tree>();
  fold(root, childrenOf, (tree, below: boolean[]) => {
    const isEmpty = below.every(Boolean) && !tree.hasGaps && tree.kind !== "text" && !hasLiterals(tree);
    if (isEmpty) empty.add(tree);
    return isEmpty;
  });
  return empty;
}

function hasLiterals(tree: Tree): boolean {
  if (tree.kind === "list") return tree.parts.length > 1;
  return tree.kind === "node" && tree.production.slots.length < tree.production.symbols.length;
}

function partFor(symbol: Slot, tree: Tree, mark: Mark | undefined): Part {
  const { name } = symbol;
  return symbol.kind === "list"
    ? { tree, name, separator: symbol.separator, mark: mark && elementMark(mark) }
    : { tree, name };
}

function under<T>(mark: Mark | undefined, inner: readonly T[]): readonly (T | Directive)[] {
  return mark ? [{ kind: "begin", mark }, ...inner, { kind: "end" }] : inner;
}

function space(text: string): Piece {
  return { kind: "space", text };
}

function token(text: string): Piece {
  return { kind: "token", text };
}
