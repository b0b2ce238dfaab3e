// `@shorthand`: one token is both a variable and a fixed name, as in JavaScript's `{ x }`. Where the variable is renamed,
// the production gives way to its long form, `{ x: x_1 }`.
import { type Shorthand, shorthandIn } from "../grammar/annotations.ts";
import { type Language, type Production, perLanguage } from "../grammar/language.ts";
import { belowChain } from "../grammar/syntax/folds.ts";
import {
  bottomUp,
  childrenOf,
  type Node,
  subtrees,
  type Text,
  type Tree,
  text,
  withChildren,
} from "../grammar/syntax/tree.ts";
import { parserFor } from "../parser/parser.ts";
import { toAbstract } from "../parser/tree/abstract.ts";
import type { InputGap } from "../parser/tree/input.ts";
import type { ParseTree } from "../parser/tree/parse-tree.ts";
import { Failure, Faults } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { noLongForm } from "./errors.ts";

/** By key, the productions that are shorthands. */
export const shorthandsOf: (language: Language) => ReadonlyMap<string, Shorthand> = perLanguage(({ productions }) => {
  const found = new Map<string, Shorthand>();
  for (const [key, { scoping }] of productions) {
    const shorthand = shorthandIn(scoping);
    if (shorthand) found.set(key, shorthand);
  }
  return found;
});

const knownLongForms: (language: Language) => Map<string, Tree> = perLanguage(() => new Map());

/**
 * The tree that a shorthand stands for. Its gaps are the production's parts, and one more for the fixed name. Fails if
 * the language has no such tree, so that no output leaves the language.
 */
export function longFormOf(key: string, language: Language): Tree {
  const known = knownLongForms(language);
  const tree = known.get(key) ?? parseLongForm(language.productions.get(key) as Production, language);
  known.set(key, tree);
  return tree;
}

function parseLongForm(production: Production, language: Language): Tree {
  const { symbols, slots, nonterminal, scoping, span } = production;
  const { slot, side, joint } = shorthandIn(scoping) as Shorthand;
  const gaps: InputGap[] = [];
  let written = "";
  const addGap = (index: number, named: number): void => {
    const start = written.length;
    written += `$${named + 1}`;
    gaps.push({ start, end: written.length, index, slot: slots[named] });
  };
  let index = 0;
  for (const [i, symbol] of symbols.entries()) {
    if (i > 0 && symbol.spacing !== "glued") written += " ";
    if (symbol.kind === "literal") {
      written += symbol.text;
    } else if (index === slot) {
      addGap(side === "after" ? slots.length : slot, slot);
      written += joint;
      addGap(side === "after" ? slot : slots.length, index++);
    } else {
      addGap(index, index++);
    }
  }
  const input = { text: written, gaps, locate: (): Span => span };
  const parsed = new Faults().attempt(() => parserFor(language).parse(input, nonterminal).tree);
  if (!parsed) throw new Failure(noLongForm(span, production.key, written, nonterminal));
  return toAbstract(parsed, parsed.root, { spacing: true });
}

/** The `renamed` tokens of a program's node, each with the text that stands for it if the node is written as it is. */
export function renamedWithin(
  tree: ParseTree,
  root: number,
  renamed: ReadonlyMap<number, string>,
): Map<number, string> {
  const shorthands = shorthandsOf(tree.tables.grammar.language);
  const texts = new Map<number, string>();
  const stack = renamed.size > 0 ? [root] : [];
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (renamed.has(node) && !texts.has(node)) texts.set(node, renamed.get(node) as string);
    const own = shorthands.get(tree.rule(node)?.production?.key ?? "");
    for (const child of tree.children(node)) {
      stack.push(child.node);
      const spelling = renamed.get(child.node);
      if (spelling === undefined) continue;
      const isOwn = own && tree.slot(node, own.slot).node === child.node;
      const shorthand = isOwn ? own : shorthands.get(tree.chain(child).at(-1)?.key ?? "");
      const pair = [tree.text(child.node), spelling];
      if (shorthand) texts.set(child.node, (shorthand.side === "after" ? pair : pair.reverse()).join(shorthand.joint));
    }
  }
  return texts;
}

/** The token of a node that is a shorthand, unless a gap stands for it. */
export function shorthandToken(tree: Tree, language: Language): Text | undefined {
  const shorthand = tree.kind === "node" ? shorthandsOf(language).get(tree.production.key) : undefined;
  const token = shorthand && belowChain((tree as Node).args[shorthand.slot])[1];
  return token?.kind === "text" ? token : undefined;
}

export function shorthandTokensIn(root: Tree, language: Language): Set<Text> {
  return new Set([...subtrees(root)].flatMap((tree) => shorthandToken(tree, language) ?? []));
}

/** The tree with the long form of each shorthand for which `fixedNameOf` gives a name. */
export function withLongForms(
  root: Tree,
  language: Language,
  fixedNameOf: (variable: Text, production: Production) => string | undefined,
): Tree {
  if (shorthandsOf(language).size === 0) return root;
  return bottomUp(root, childrenOf, (tree, below: Tree[]) => {
    const token = shorthandToken(tree, language);
    const name = token && fixedNameOf(token, (tree as Node).production);
    if (name === undefined)
      return below.every((each, i) => each === childrenOf(tree)[i]) ? tree : withChildren(tree, below);
    const parts = [...below, text(name)];
    return bottomUp(longFormOf((tree as Node).production.key, language), childrenOf, (part, inner: Tree[]) =>
      part.kind === "gap" ? parts[part.index] : withChildren(part, inner),
    );
  });
}
