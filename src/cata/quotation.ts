// Trees of a middle language during fusion, and their text: what `quoted` gives of a part that an earlier layer built.
import { concatenation, constant } from "../grammar/syntax/made-tokens.ts";
import {
  call,
  foldOver,
  type Hole,
  isHole,
  type Loop,
  list,
  type Node,
  spacesOf,
  spellingAt,
  type Tree,
  variable,
} from "../grammar/syntax/tree.ts";
import type { Deep } from "../text/trampoline.ts";

/** A part of an earlier layer's rule, or of a program. */
export interface Middle {
  readonly tree: Tree;
  readonly scope: MiddleScope;
}

/** A fold of the earlier layer is built anew for each use, with a loop of its own. */
export interface MiddleScope {
  readonly loops: ReadonlyMap<Loop, Loop>;
  /** The old loops whose result is a list that has been mapped already, and those whose result is a text. */
  readonly mapped: ReadonlySet<Loop>;
  readonly textual: ReadonlySet<Loop>;
  /** What has been made of its trees so far. */
  readonly images: Map<Tree, Tree>;
}

export function topScope(): MiddleScope {
  return { loops: new Map(), mapped: new Set(), textual: new Set(), images: new Map() };
}

export function renaming(scope: MiddleScope, old: Loop, loop: Loop, result?: "mapped" | "textual"): MiddleScope {
  const marked = result ? { [result]: new Set([...scope[result], old]) } : {};
  return { ...scope, loops: new Map([...scope.loops, [old, loop]]), images: new Map(), ...marked };
}

export function renamed(hole: Hole, { loops }: MiddleScope): Hole {
  const loop = hole.kind === "variable" && loops.get(hole.loop);
  return hole.kind === "variable" && loop ? variable(loop, hole.role, hole.part) : hole;
}

export interface Quoter {
  image(middle: Middle): Deep<Tree>;
  isElement(tree: Tree): boolean;
  readonly keepsTokens: boolean;
  /** The final type of a middle token. */
  typeOf(name: string): string;
}

/**
 * An expression for the text of a middle tree of this `type`: its template's own text, with each gap quoted. Unless it
 * `isQuoted`, the tree is a token, and a gap stands for its text by itself.
 */
export function* quotation(middle: Middle, type: string, isQuoted: boolean, quoter: Quoter): Deep<Tree> {
  const text: Tree = yield textOf(middle, type, isQuoted, quoter);
  return quoter.isElement(middle.tree) ? text : call("join", [text], [" "]);
}

/** Of a list, this is the list of its elements' texts. */
function* textOf({ tree, scope }: Middle, type: string, isQuoted: boolean, quoter: Quoter): Deep<Tree> {
  const below = (each: Tree, within: MiddleScope = scope): Deep<Tree> =>
    textOf({ tree: each, scope: within }, type, isQuoted, quoter);
  if (isHole(tree)) {
    const isText = tree.kind === "variable" && tree.role === "result" && scope.textual.has(tree.loop);
    return isQuoted && !isText ? call("quoted", [renamed(tree, scope)]) : renamed(tree, scope);
  }
  switch (tree.kind) {
    case "text":
      // A name that the template binds may get another spelling in each expansion.
      return tree.bound === undefined && !quoter.keepsTokens
        ? constant(tree.text)
        : call("token", [tree], [quoter.typeOf(type)]);
    case "call":
      return yield quoter.image({ tree: tree.name === "written" ? tree.args[1] : tree, scope });
    case "padded":
      return yield below(tree.body);
    case "node":
      return yield nodeText(tree, scope, quoter);
    case "list": {
      const parts: Tree[] = [];
      for (const part of tree.parts) parts.push(yield below(part));
      return list(parts);
    }
    case "fold": {
      const loop = Symbol();
      const step: Tree = yield below(tree.step, renaming(scope, tree.loop, loop, "textual"));
      return foldOver(
        tree.direction,
        loop,
        yield quoter.image({ tree: tree.list, scope }),
        step,
        yield below(tree.seed),
      );
    }
  }
}

function* nodeText(tree: Node, scope: MiddleScope, quoter: Quoter): Deep<Tree> {
  const { symbols } = tree.production;
  // A chain production above several trees is passed over, so that their texts stay a list.
  if (!quoter.isElement(tree)) return yield textOf({ tree: tree.args[0], scope }, "", true, quoter);
  const spaces = spacesOf(tree);
  const pieces: Tree[] = [];
  let slot = 0;
  for (const [i, symbol] of symbols.entries()) {
    const arg = symbol.kind === "literal" ? undefined : tree.args[slot++];
    if (arg?.kind === "list" && arg.parts.length === 0) continue;
    if (pieces.length > 0) pieces.push(constant(spaces[i - 1]));
    const literal = spellingAt(tree, i)?.text ?? "";
    if (symbol.kind === "literal") {
      pieces.push(constant(literal));
      continue;
    }
    const text: Tree = yield textOf({ tree: arg as Tree, scope }, symbol.name, true, quoter);
    pieces.push(symbol.kind === "list" ? call("join", [text], [`${literal} `]) : text);
  }
  return concatenation(pieces);
}
