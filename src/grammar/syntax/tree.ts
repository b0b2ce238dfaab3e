import { OBJECT_BYTES, reserveMemory } from "../../text/memory.ts";
import type { Span } from "../../text/source.ts";
import type { GrammarSymbol, Production, Spelling } from "../language.ts";
import { spellingIn } from "../lexical.ts";

/**
 * A tree in abstract syntax: a parsed program or, with gaps, the right side of a rule. Subtrees may be shared, and may
 * be far deeper than the call stack, so nothing recurses over them. Spacing and the letter case of literals never affect equality.
 */
export type Tree = Node | Text | List | Gap | Fold | Variable | Call | Padded;

interface Measured {
  /** The number of nodes, counting a shared one each time that it occurs. */
  readonly size: number;
  /** Whether it depends on a rule's arguments, through a gap, a fold or a variable. */
  readonly hasGaps: boolean;
  /** Whether it holds a named token. */
  readonly hasTokens: boolean;
}

export interface Node extends Measured {
  readonly kind: "node";
  readonly production: Production;
  /** One for each of the production's slots. */
  readonly args: readonly Tree[];
  /** The whitespace between each symbol and the next; absent for the usual spaces. */
  readonly spaces?: readonly string[];
  /** For each symbol, the letter case in which a template wrote its caseless literal or separator, or else "". */
  readonly spellings?: readonly string[];
}

/** A named token. */
export interface Text extends Measured {
  readonly kind: "text";
  readonly text: string;
  /** In a template whose names have been resolved, which of the names that it binds this is. */
  readonly bound?: number;
}

/** A list or an option. A part that gives several trees, or none, is spliced in. */
export interface List extends Measured {
  readonly kind: "list";
  readonly parts: readonly Tree[];
  /** Two for each pair of neighbouring parts: the whitespace before their separator, and after it. */
  readonly spaces?: readonly string[];
}

/** `$1` has the index 0. */
export interface Gap extends Measured {
  readonly kind: "gap";
  readonly index: number;
  /** Where a user wrote it, for messages. */
  readonly span?: Span;
}

/** What ties a fold to its variables. No fold lies within another one that has the same loop. */
export type Loop = symbol;

/**
 * The one form of repetition: `step` for each element of `list`, around `seed`. From the right, the first element's
 * step is the outermost; from the left, the last one's. A list gap that is spliced is a fold too; see `mapOver`.
 */
export interface Fold extends Measured {
  readonly kind: "fold";
  readonly direction: "left" | "right";
  readonly loop: Loop;
  /** Of a list gap, its elements in the source. Of anything else, the trees that it gives. */
  readonly list: Tree;
  readonly step: Tree;
  readonly seed: Tree;
}

/** In a fold's step: the element, one `part` of it if it is a group, or the result for the other elements. */
export interface Variable extends Measured {
  readonly kind: "variable";
  readonly loop: Loop;
  readonly role: "element" | "result";
  readonly part?: number;
  readonly span?: Span;
}

/**
 * A token that is made from parts, or a piece of its text. `strings` are the constant arguments; made-tokens.ts says
 * what each function does.
 */
export interface Call extends Measured {
  readonly kind: "call";
  readonly name: FunctionName;
  readonly args: readonly Tree[];
  readonly strings: readonly string[];
  readonly span?: Span;
}

export type FunctionName =
  | "string"
  | "text"
  | "capital"
  | "upper"
  | "lower"
  | "escaped"
  | "quoted"
  | "file"
  | "line"
  // Only fused rules need these.
  | "join"
  | "token"
  | "written"
  | "group";

/** A leaf that stands for something outside the rule's own text. */
export type Hole = Gap | Variable;

/** The whitespace at the two ends of a template. */
export interface Padded extends Measured {
  readonly kind: "padded";
  readonly before: string;
  readonly body: Tree;
  readonly after: string;
}

export function node(
  production: Production,
  args: readonly Tree[],
  spaces?: readonly string[],
  spellings?: readonly string[],
): Node {
  return { kind: "node", production, args, spaces, spellings, ...measure(args) };
}

export function text(content: string): Text {
  return { kind: "text", text: content, size: 1, hasGaps: false, hasTokens: true };
}

export function list(parts: readonly Tree[], spaces?: readonly string[]): List {
  return { kind: "list", parts, spaces, ...measure(parts) };
}

export function gap(index: number, span?: Span): Gap {
  return { kind: "gap", index, span, size: 1, hasGaps: true, hasTokens: false };
}

export function variable(loop: Loop, role: Variable["role"], part?: number, span?: Span): Variable {
  return { kind: "variable", loop, role, part, span, size: 1, hasGaps: true, hasTokens: false };
}

export function foldOver(direction: Fold["direction"], loop: Loop, over: Tree, step: Tree, seed: Tree): Fold {
  // In abstract syntax, brackets at this place are a list. So a group, which has brackets too, stands within one.
  const [first, second] = [step, seed].map((each) => (isGroupNode(each) ? list([each]) : each));
  const measured = measure([over, first, second]);
  return { kind: "fold", direction, loop, list: over, step: first, seed: second, ...measured, hasGaps: true };
}

/** The fold that gives `parts` for each element. `spaces` are those of a list of these parts and the next element's. */
export function mapOver(loop: Loop, over: Tree, parts: readonly Tree[], spaces?: readonly string[]): Fold {
  return foldOver("right", loop, over, list([...parts, variable(loop, "result")], spaces), NO_PARTS);
}

/** A list gap as a part of a list, with `wrap` around each of its elements. */
export function splice(over: Hole, wrap: (element: Variable) => Tree = (element: Variable): Tree => element): Fold {
  const loop = Symbol();
  return mapOver(loop, over, [wrap(variable(loop, "element", undefined, over.span))]);
}

export function call(name: FunctionName, args: readonly Tree[], strings: readonly string[] = [], span?: Span): Call {
  return { kind: "call", name, args, strings, span, ...measure(args) };
}

const NO_PARTS: List = list([]);

export function isHole(tree: Tree): tree is Hole {
  return tree.kind === "gap" || tree.kind === "variable";
}

export function isGroupNode(tree: Tree): tree is Node {
  return tree.kind === "node" && tree.production.isGroup;
}

export function padded(before: string, body: Tree, after: string): Tree {
  if (body.kind === "padded") return padded(before + body.before, body.body, body.after + after);
  const { size, hasGaps, hasTokens } = body;
  return before || after ? { kind: "padded", before, body, after, size, hasGaps, hasTokens } : body;
}

export function unpadded(tree: Tree): Tree {
  return tree.kind === "padded" ? tree.body : tree;
}

/** Wraps `tree` in chain productions, given outermost first. */
export function wrapped(chain: readonly Production[], tree: Tree): Tree {
  return chain.reduceRight((inner: Tree, production) => node(production, [inner]), tree);
}

function measure(children: readonly Tree[]): Measured {
  reserveMemory((2 + children.length) * OBJECT_BYTES);
  return {
    size: children.reduce((sum, child) => sum + child.size, 1),
    hasGaps: children.some((child) => child.hasGaps),
    hasTokens: children.some((child) => child.hasTokens),
  };
}

/** The spacing of a tree that was written in abstract syntax. */
export function usualSpaces(tree: Node | List): string[] {
  if (tree.kind === "list") return tree.parts.slice(1).flatMap(() => ["", " "]);
  return tree.production.symbols.slice(1).map(usualSpaceBefore);
}

export function usualSpaceBefore({ spacing }: GrammarSymbol): string {
  return spacing === "glued" ? "" : spacing === "newLine" ? "\n" : " ";
}

export function spacesOf(tree: Node | List): readonly string[] {
  return tree.spaces ?? usualSpaces(tree);
}

/** The literal or the separator of a node's symbol, in the letter case that the node was written with. */
export function spellingAt({ production, spellings }: Node, symbol: number): Spelling | undefined {
  const own = spellingIn(production.symbols[symbol]);
  return own && spellings?.[symbol] ? { ...own, text: spellings[symbol] } : own;
}

export function childrenOf(tree: Tree): readonly Tree[] {
  if (tree.kind === "node") return tree.args;
  if (tree.kind === "list") return tree.parts;
  if (tree.kind === "fold") return [tree.list, tree.step, tree.seed];
  if (tree.kind === "call") return tree.args;
  return tree.kind === "padded" ? [tree.body] : [];
}

export function withChildren(tree: Tree, children: readonly Tree[]): Tree {
  switch (tree.kind) {
    case "node":
      return node(tree.production, children, tree.spaces, tree.spellings);
    case "list":
      return list(children, tree.spaces);
    case "fold":
      return foldOver(tree.direction, tree.loop, children[0], children[1], children[2]);
    case "call":
      return call(tree.name, children, tree.strings, tree.span);
    case "padded":
      return padded(tree.before, children[0], tree.after);
    default:
      return tree;
  }
}

/** Combines results from the leaves up, once for each shared subtree. */
export function bottomUp<T, R>(root: T, children: (item: T) => readonly T[], combine: (item: T, below: R[]) => R): R {
  const results = new Map<T, R>();
  const opened = new Set<T>();
  const stack = [root];
  while (stack.length > 0) {
    const item = stack[stack.length - 1];
    if (!results.has(item) && !opened.has(item)) {
      reserveMemory();
      opened.add(item);
      for (const child of children(item).toReversed()) stack.push(child);
      continue;
    }
    stack.pop();
    if (!opened.delete(item)) continue;
    const below = children(item).map((child) => results.get(child) as R);
    results.set(item, combine(item, below));
  }
  return results.get(root) as R;
}

/** Replaces each token, from left to right and each time that it occurs. `type` is its name, or "" if it is the root. */
export function mapTokens(root: Tree, replace: (token: Text, type: string) => Text): Tree {
  const results: Tree[] = [];
  // A subtree with its type is still to be mapped; one without has its children among the results.
  const stack: [tree: Tree, type?: string][] = [[root, ""]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [tree, type] = next;
    const children = childrenOf(tree);
    if (type === undefined) {
      results.push(withChildren(tree, results.splice(results.length - children.length)));
    } else if (tree.kind === "text" || !tree.hasTokens) {
      results.push(tree.kind === "text" ? replace(tree, type) : tree);
    } else {
      stack.push([tree]);
      for (let i = children.length - 1; i >= 0; i--) {
        const isTyped = tree.kind === "call" && tree.name === "token";
        stack.push([
          children[i],
          tree.kind === "node" ? tree.production.slots[i].name : isTyped ? tree.strings[0] : type,
        ]);
      }
    }
  }
  return results[0];
}

/** Every distinct subtree of `root`. */
export function subtrees(root: Tree): Set<Tree> {
  const found = new Set([root]);
  for (const tree of found) for (const child of childrenOf(tree)) found.add(child);
  return found;
}

/** Equality up to spacing, and up to the names of folds' variables. */
export function sameTree(a: Tree, b: Tree): boolean {
  const pairs: [Tree, Tree][] = [[a, b]];
  const partners = new Map<Loop, Loop>();
  for (let pair = pairs.pop(); pair; pair = pairs.pop()) {
    const [left, right] = pair.map(unpadded);
    if (left === right && !left.hasGaps) continue;
    if (left.kind !== right.kind || left.size !== right.size || headOf(left) !== headOf(right)) return false;
    if (left.kind === "fold") partners.set(left.loop, (right as Fold).loop);
    if (left.kind === "variable" && (partners.get(left.loop) ?? left.loop) !== (right as Variable).loop) return false;
    const others = childrenOf(right);
    for (const [i, child] of childrenOf(left).entries()) pairs.push([child, others[i]]);
  }
  return true;
}

/** What, beside its kind and its children, tells a tree from another. */
export function headOf(tree: Tree): string | number {
  switch (tree.kind) {
    case "node":
      return tree.production.key;
    case "text":
      return tree.text;
    case "gap":
      return tree.index;
    case "fold":
      return tree.direction;
    case "variable":
      return `${tree.role} ${tree.part}`;
    case "call":
      return JSON.stringify([tree.name, tree.args.length, ...tree.strings]);
    default:
      return childrenOf(tree).length;
  }
}
