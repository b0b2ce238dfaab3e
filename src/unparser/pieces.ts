import type { Mark, Shorthand } from "../grammar/annotations.ts";
import type { Language, Repetition, Slot, Spacing, Spelling } from "../grammar/language.ts";
import { canonicalSpelling } from "../grammar/lexical.ts";
import type { Operators, Surroundings } from "../grammar/precedence/operators.ts";
import { belowChain } from "../grammar/syntax/folds.ts";
import {
  bottomUp,
  type Call,
  childrenOf,
  type Fold,
  type Hole,
  isHole,
  type List,
  type Node,
  spacesOf,
  spellingAt,
  type Tree,
} from "../grammar/syntax/tree.ts";
import { OBJECT_BYTES, reserveMemory } from "../text/memory.ts";
import { inBrackets } from "./brackets.ts";

/** A tree laid flat for writing. A rule's output depends on these alone, so it is the same from a reduced file. */
export type Piece =
  | { readonly kind: "space"; readonly text: string }
  /** `name` is that of a named token, and `bound` the index of a name that the template binds. */
  | ({ readonly kind: "token"; readonly name?: string; readonly bound?: number } & Spelling)
  | { readonly kind: "made"; readonly call: Call; readonly name: string }
  | ({ readonly kind: "hole"; readonly hole: Hole } & Vacancy)
  | ({ readonly kind: "fold"; readonly fold: Fold } & Vacancy)
  /** Up to the next such piece, the tokens stand in the `@shorthand` production with this key, if there is one. */
  | { readonly kind: "shorthand"; readonly key?: string }
  | ListPiece
  | Directive;

/** A place whose trees depend on the input. */
interface Vacancy {
  readonly type: string;
  /** Whether it gives any number of elements of the innermost open list, and not one `type`. */
  readonly isListed: boolean;
  readonly around: Surroundings | undefined;
}

/** Where the number of a list's elements depends on the input, its separators are written as elements come. */
export type ListPiece =
  /** `mark` is that of each element. */
  | { readonly kind: "open"; readonly separator?: Spelling; readonly mark?: Mark; readonly slot?: Repetition }
  | { readonly kind: "close" }
  /** The whitespace around the separator, if an element has come before and another follows. */
  | { readonly kind: "joint"; readonly before: string; readonly after: string }
  | { readonly kind: "element" }
  | { readonly kind: "endElement" };

/** A piece that writes nothing, but bears on the whitespace around it. */
export type Directive =
  /** `~` or `_` on the first token up to the matching release. */
  | { readonly kind: "demand"; readonly spacing: Spacing }
  | { readonly kind: "release" }
  /** A layout mark on all up to the matching end, or after the last token. */
  | { readonly kind: "begin" | "after"; readonly mark: Mark }
  | { readonly kind: "end" };

export interface FlattenOptions {
  /** This language's layout marks become pieces too. */
  readonly marked?: Language;
  /** Caseless literals are spelled as in this language's productions, and not as the template has them. */
  readonly canonical?: Language;
  /** By key, the productions whose token is to stand between two `shorthand` pieces. */
  readonly shorthands?: ReadonlyMap<string, Shorthand>;
  /** Whether a part surely gives one tree. By default all do but lists and folds. */
  isSingle?(tree: Tree): boolean;
  /** Whether the tree is written as any number of elements of a list that is open already. */
  readonly isListed?: boolean;
  /** With these, brackets are put in where they are needed, if the tree stands in the surroundings `around`. */
  readonly operators?: Operators;
  readonly around?: Surroundings;
}

/** A tree that is still to be laid flat. */
interface Part {
  readonly tree: Tree;
  readonly name: string;
  readonly isListed?: boolean;
  readonly around?: Surroundings;
  /** For a list that is a node's argument, its slot, its separator and the mark of each element. */
  readonly slot?: Repetition;
  readonly separator?: Spelling;
  readonly mark?: Mark;
}

/** What holds for a whole tree. */
interface Context {
  readonly empty: ReadonlySet<Tree>;
  readonly marked: Language | undefined;
  readonly canonical: Language | undefined;
  readonly operators: Operators | undefined;
  readonly shorthands: FlattenOptions["shorthands"];
  isSingle(tree: Tree): boolean;
}

/** What a mark before a list means for each of its elements. */
export function elementMark(mark: Mark): Mark | undefined {
  return mark === "tight" ? undefined : "line";
}

/** A list that is built has no space before its separator, as suits a comma. A caseless one is a word, and needs one. */
export function spaceBeforeSeparator({ isCaseless }: Spelling, before: string, after: string): string {
  return isCaseless && before === "" && after !== "" ? " " : before;
}

/** Empty lines stay empty. */
export function indented(space: string, indentation: string): string {
  return indentation === "" ? space : space.replace(/\n(?!\n)/g, `\n${indentation}`);
}

/** `type` is the name that the tree is derived from. The step and the seed of a fold are left as they are. */
export function flatten(root: Tree, type: string, options: FlattenOptions = {}): Piece[] {
  const { marked, canonical, isSingle, isListed, operators, around, shorthands } = options;
  const context = {
    empty: emptySubtrees(root),
    marked,
    canonical,
    operators,
    shorthands,
    isSingle: isSingle ?? ((tree: Tree): boolean => !["list", "fold"].includes(belowChain(tree)[1].kind)),
  };
  const pieces: Piece[] = [];
  const stack: (Piece | Part)[] = [{ tree: root, name: type, isListed, around }];
  // A tree's own indentation counts from the line on which it begins.
  let indentation = "";
  const shifted = (each: Piece | Part): Piece | Part => {
    if (!("kind" in each) || !indentation) return each;
    if (each.kind === "joint") return joint(indented(each.before, indentation), indented(each.after, indentation));
    return each.kind === "space" ? space(indented(each.text, indentation)) : each;
  };
  for (let next = stack.pop(); next; next = stack.pop()) {
    reserveMemory();
    if ("tree" in next) {
      for (const each of unfold(next, context).reverse()) stack.push(shifted(each));
      continue;
    }
    const last = pieces.at(-1);
    const whitespace = next.kind === "space" ? next.text : next.kind === "joint" ? next.before + next.after : "";
    if (whitespace.includes("\n")) indentation = /\n([ \t]*)[^\n]*$/.exec(whitespace)?.[1] ?? "";
    if (next.kind === "space" && last?.kind === "space") pieces[pieces.length - 1] = space(last.text + next.text);
    else if (next.kind !== "space" || next.text !== "") pieces.push(next);
  }
  return pieces;
}

function unfold(part: Part, context: Context): (Piece | Part)[] {
  const { tree, name, isListed = false, around } = part;
  if (isListed && tree.kind !== "list" && context.isSingle(tree))
    return [{ kind: "element" }, { tree, name, around }, { kind: "endElement" }];
  if (isHole(tree)) return [{ kind: "hole", hole: tree, type: name, isListed, around }];
  switch (tree.kind) {
    case "text":
      return [{ kind: "token", text: tree.text, name, bound: tree.bound }];
    case "fold":
      return [{ kind: "fold", fold: tree, type: name, isListed, around }];
    case "call":
      return [tree.name === "written" ? { ...part, tree: tree.args[0] } : { kind: "made", call: tree, name }];
    case "padded":
      return isListed
        ? [{ ...part, tree: tree.body }]
        : [space(tree.before), { tree: tree.body, name, around }, space(tree.after)];
    case "node": {
      // Only a chain production can give several trees, and it has no text.
      const isSpare = tree.production.key === around?.root?.owner.key;
      if (isListed || isSpare)
        return inSlot(tree, 0, { tree: tree.args[0], name: tree.production.slots[0].name, isListed, around }, context);
      const { operators } = context;
      const edge = operators?.clash(tree.production, around);
      if (operators && edge) return [{ tree: inBrackets(tree, tree.production, edge, operators), name }];
      return unfoldNode(tree, around, context);
    }
    case "list":
      return unfoldList(tree, part, context);
  }
}

function unfoldNode(tree: Node, around: Surroundings | undefined, context: Context): (Piece | Part)[] {
  const { empty, marked, canonical, operators } = context;
  const spaces = spacesOf(tree);
  const marks = marked?.productions.get(tree.production.key)?.marks ?? [];
  const unfolded: (Piece | Part)[] = [];
  let slot = 0;
  for (const [i, symbol] of tree.production.symbols.entries()) {
    const inner = operators?.within(tree.production, i, around);
    const spelling = canonical ? canonicalSpelling(canonical, tree.production, i) : spellingAt(tree, i);
    const part =
      symbol.kind === "literal"
        ? token(spelling as Spelling)
        : { ...partFor(symbol, tree.args[slot++], marks[i], inner), separator: spelling };
    if ("tree" in part && empty.has(part.tree)) continue;
    if (unfolded.length > 0) unfolded.push(space(spaces[i - 1]));
    const own = under(marks[i], "tree" in part ? inSlot(tree, slot - 1, part, context) : [part]);
    if (symbol.spacing === "free") unfolded.push(...own);
    else unfolded.push({ kind: "demand", spacing: symbol.spacing }, ...own, { kind: "release" });
  }
  const last = marks.at(-1);
  return last && unfolded.length > 0 ? [...unfolded, { kind: "after", mark: last }] : unfolded;
}

function inSlot({ production: { key } }: Node, slot: number, part: Part, { shorthands }: Context): (Piece | Part)[] {
  return shorthands?.get(key)?.slot === slot ? [{ kind: "shorthand", key }, part, { kind: "shorthand" }] : [part];
}

function unfoldList(
  tree: List,
  { name, slot, separator, mark, isListed, around }: Part,
  { empty, isSingle }: Context,
): (Piece | Part)[] {
  const spaces = spacesOf(tree);
  const isOpen = isListed || (slot !== undefined && !tree.parts.every(isSingle));
  const unfolded: (Piece | Part)[] = [];
  reserveMemory(4 * tree.parts.length * OBJECT_BYTES);
  for (const [i, part] of tree.parts.entries()) {
    const [before, after] = [spaces[2 * i - 2], spaces[2 * i - 1]];
    if (i > 0 && isOpen && (isListed || separator !== undefined)) {
      unfolded.push(joint(before, after));
    } else {
      if (i > 0 && separator !== undefined) unfolded.push(space(before), token(separator));
      if (unfolded.length > 0 && !empty.has(part)) unfolded.push(space(after));
    }
    if (isOpen) unfolded.push({ tree: part, name, isListed: true, around });
    else if (!empty.has(part)) unfolded.push(...under(mark, [{ tree: part, name, around }]));
  }
  return isOpen && !isListed ? [{ kind: "open", separator, mark, slot }, ...unfolded, { kind: "close" }] : unfolded;
}

/** The subtrees that surely write nothing. A list of several parts may have separators, so it is not among them. */
function emptySubtrees(root: Tree): Set<Tree> {
  const empty = new Set<Tree>();
  const children = (tree: Tree): readonly Tree[] => (tree.kind === "fold" ? [] : childrenOf(tree));
  bottomUp(root, children, (tree, below: boolean[]) => {
    const isEmpty =
      below.every(Boolean) && !tree.hasGaps && tree.kind !== "text" && tree.kind !== "call" && !hasLiterals(tree);
    if (isEmpty) empty.add(tree);
    return isEmpty;
  });
  return empty;
}

function hasLiterals(tree: Tree): boolean {
  if (tree.kind === "list") return tree.parts.length > 1;
  return tree.kind === "node" && tree.production.slots.length < tree.production.symbols.length;
}

function partFor(symbol: Slot, tree: Tree, mark: Mark | undefined, around: Surroundings | undefined): Part {
  const { name } = symbol;
  return symbol.kind === "list"
    ? { tree, name, slot: symbol, mark: mark && elementMark(mark), around }
    : { tree, name, around };
}

function under<T>(mark: Mark | undefined, inner: readonly T[]): readonly (T | Directive)[] {
  return mark ? [{ kind: "begin", mark }, ...inner, { kind: "end" }] : inner;
}

function space(text: string): Piece {
  return { kind: "space", text };
}

function joint(before: string, after: string): Piece {
  return { kind: "joint", before, after };
}

function token({ text, isCaseless }: Spelling): Piece {
  return { kind: "token", text, isCaseless };
}
