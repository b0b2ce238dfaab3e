// Finds the comments of an input that `@doc` ties to a declaration.
import { FIRST_CHILD, KIND, NODE_SIZE, type ParseTree, START } from "../parser/tree/parse-tree.ts";
import { isBlank } from "../text/characters.ts";
import { type Comment, commentsIn, lastTokenEnd } from "./trivia.ts";

/** It reaches from `start` to the declaration's first token at `end`, so it includes any other comment in between. */
export interface DocComment {
  readonly start: number;
  readonly end: number;
  readonly declaration: number;
}

/** A node of a nonterminal that `@doc` names. */
interface Declaration {
  readonly node: number;
  readonly openers: readonly string[];
}

const BY_TREE: WeakMap<ParseTree, DocComments> = new WeakMap();

export function docCommentsOf(tree: ParseTree): DocComments {
  if (!BY_TREE.has(tree)) BY_TREE.set(tree, new DocComments(tree));
  return BY_TREE.get(tree) as DocComments;
}

export class DocComments {
  private readonly openers: readonly string[];
  /** The outermost declaration that begins at each offset. Built when it is first needed. */
  private declarations: Map<number, Declaration> | undefined;

  constructor(private readonly tree: ParseTree) {
    this.openers = [...new Set([...tree.tables.grammar.language.docs.values()].flatMap((each) => [...each]))];
  }

  /** The doc comment before the token at `end`. */
  before(end: number): DocComment | undefined {
    const { tree } = this;
    if (this.openers.length === 0) return undefined;
    const { text } = tree.input;
    const from = lastTokenEnd(tree, end);
    const space = text.slice(from, end);
    if (isBlank(space)) return undefined;
    const declaration = this.openers.some((opener) => space.includes(opener)) && this.declarationAt(end);
    if (!declaration) return undefined;
    const comments = commentsIn(tree, from, end);
    const openerOf = ({ start }: Comment): string | undefined =>
      declaration.openers.find((opener) => text.startsWith(opener, start));
    let first = comments.findLastIndex(openerOf);
    if (first < 0) return undefined;
    const continues = (above: Comment): boolean =>
      openerOf(above) === openerOf(comments[first]) &&
      /^[ \t]*(?:\r\n?|\n)[ \t]*$/.test(above.spaceAfter) &&
      tree.tables.whitespace.admits(`${text.slice(above.start, above.end)}x`);
    while (first > 0 && continues(comments[first - 1])) first--;
    return { start: comments[first].start, end, declaration: declaration.node };
  }

  of(node: number): DocComment | undefined {
    const doc = this.before(this.tree.start(node));
    return doc?.declaration === node ? doc : undefined;
  }

  isDeclaration(node: number): boolean {
    return this.openers.length > 0 && this.declarationAt(this.tree.start(node))?.node === node;
  }

  /** Whether a comment would be a doc comment if it stood before a declaration. */
  looksLikeDoc({ start }: Comment): boolean {
    return this.openers.some((opener) => this.tree.input.text.startsWith(opener, start));
  }

  /** The text between two tokens as it is left when the declaration after it is removed. */
  without(start: number, end: number): string {
    const { text } = this.tree.input;
    const doc = this.before(end);
    if (!doc) return text.slice(start, end);
    const others = commentsIn(this.tree, doc.start, end).filter((each) => !this.looksLikeDoc(each));
    return (
      text.slice(start, doc.start) + others.map((each) => text.slice(each.start, each.end) + each.spaceAfter).join("")
    );
  }

  private declarationAt(offset: number): Declaration | undefined {
    this.declarations ??= this.findDeclarations();
    return this.declarations.get(offset);
  }

  private findDeclarations(): Map<number, Declaration> {
    const { tree } = this;
    const { nodes } = tree;
    const { rules, symbols, language } = tree.tables.grammar;
    const found = new Map<number, Declaration>();
    // Chain productions have no nodes, so what a node counts as depends on its slot too.
    const known = new Map<number, readonly string[]>();
    for (let parent = 0; parent < nodes.length; parent += NODE_SIZE) {
      if (nodes[parent + KIND] < 0) continue;
      const { rhs } = rules[nodes[parent + KIND]];
      for (let i = 0, node = nodes[parent + FIRST_CHILD]; i < rhs.length; i++, node += NODE_SIZE) {
        const rule = tree.rule(node);
        if (!rule?.production) continue;
        const key = rhs[i] * symbols.length + rule.lhs;
        let openers = known.get(key);
        if (!openers) {
          const productions = [...tree.chain({ node, slot: rhs[i] }), rule.production];
          openers = productions.flatMap(({ nonterminal }) => [...(language.docs.get(nonterminal) ?? [])]);
          known.set(key, openers);
        }
        if (openers.length > 0 && !tree.isEmpty(node) && !found.has(nodes[node + START]))
          found.set(nodes[node + START], { node, openers });
      }
    }
    return found;
  }
}
