import type { Language, Production } from "../grammar/language.ts";
import type { Surroundings } from "../grammar/precedence/operators.ts";
import type { Tree } from "../grammar/syntax/tree.ts";
import type { ParserRule } from "../parser/tables/bnf.ts";
import type { Tables } from "../parser/tables/tables.ts";
import { FIRST_CHILD, KIND, NODE_SIZE, type ParseTree } from "../parser/tree/parse-tree.ts";
import type { Span } from "../text/source.ts";
import type { BoundName } from "./names.ts";
import type { Piece } from "./pieces.ts";

/** A rule, ready to be written. */
export interface Template {
  /** That of its production. */
  readonly key: string;
  readonly tree: Tree;
  readonly type: string;
  readonly span: Span;
  readonly pieces: readonly Piece[];
  readonly bound: readonly BoundName[];
  /** Whether it may give several trees, or none. */
  readonly givesSeveral: boolean;
  /** Whether it has a fold that does more than splice a list. */
  readonly repeats: boolean;
  /** The addresses of the parts that it may write, with commas between their indexes. */
  readonly written: ReadonlySet<string>;
  /** The pieces of a part of `tree`, such as the step of a fold. */
  piecesOf(part: Tree, type: string, isListed: boolean, around?: Surroundings): readonly Piece[];
  isSingle(part: Tree): boolean;
  /** Whether its text reads back as its tree, so that its own tokens need not be moved apart. */
  isReadable(): boolean;
}

/** What the unparser needs to know of a transformation. */
export interface RuleTable {
  readonly target: Language;
  typeOf(name: string): string;
  /** Whether a nonterminal of the source may become several trees, or none. */
  isPlural(name: string): boolean;
  changes(production: Production): boolean;
  templateFor(production: Production): Template;
}

const NO_PRODUCTIONS: readonly Production[] = [];

/** Finds the parts of a parse tree that a rule table changes. */
export class Changes {
  private readonly changedRules: Uint8Array;
  /** Marks the symbols that a changed chain production may stand above; and the rules that are changed or have such a symbol. */
  private readonly belowChain: Uint8Array;
  private readonly suspectRules: Uint8Array;
  private readonly chains: Map<number, readonly Production[]> = new Map();

  constructor(
    private readonly tables: Tables,
    private readonly ruleTable: RuleTable,
  ) {
    const { rules, symbols } = tables.grammar;
    this.changedRules = Uint8Array.from(rules, ({ production }) => Number(production && ruleTable.changes(production)));
    const ends = (some: readonly ParserRule[]): number[] =>
      some.flatMap(({ isChain, rhs }) => (isChain ? symbols[rhs[0]].base : []));
    const below = new Set(ends(rules.filter(({ index }) => this.changedRules[index])));
    for (const symbol of below) for (const next of ends(symbols[symbol].rules)) below.add(next);
    this.belowChain = Uint8Array.from(symbols, ({ base }) => Number(below.has(base)));
    this.suspectRules = Uint8Array.from(rules, ({ index, lhs }) => this.changedRules[index] | this.belowChain[lhs]);
  }

  isChanged(rule: number): boolean {
    return this.changedRules[rule] === 1;
  }

  /** The changed ones among the chain productions from `slot` down to `symbol`. */
  inChain(slot: number, symbol: number): readonly Production[] {
    if (!this.belowChain[symbol]) return NO_PRODUCTIONS;
    const key = slot * this.tables.grammar.symbols.length + symbol;
    let changed = this.chains.get(key);
    if (!changed) {
      changed = this.tables.chains.productions(slot, symbol).filter((each) => this.ruleTable.changes(each));
      this.chains.set(key, changed);
    }
    return changed;
  }

  /** A quicker look than `mark`. */
  mayOccurIn({ nodes }: ParseTree): boolean {
    for (let node = 0; node < nodes.length; node += NODE_SIZE) if (this.isSuspect(nodes[node + KIND])) return true;
    return false;
  }

  /** Marks, at `node / NODE_SIZE`, each node that is changed or holds a change, such as a `renamed` token. */
  mark(tree: ParseTree, renamed: Iterable<number>): Uint8Array {
    const { nodes } = tree;
    const { rules } = this.tables.grammar;
    const marks = new Uint8Array(nodes.length / NODE_SIZE);
    for (const token of renamed) marks[token / NODE_SIZE] = 1;
    for (let node = nodes.length - NODE_SIZE; node >= 0; node -= NODE_SIZE) {
      const kind = nodes[node + KIND];
      if (kind < 0) continue;
      const { rhs } = rules[kind];
      let marked = this.changedRules[kind];
      for (let i = 0, child = nodes[node + FIRST_CHILD]; i < rhs.length; i++, child += NODE_SIZE) {
        marked |= marks[child / NODE_SIZE];
        if (this.isSuspect(nodes[child + KIND]) && this.inChain(rhs[i], tree.symbol(child)).length > 0) marked = 1;
      }
      marks[node / NODE_SIZE] = marked;
    }
    return marks;
  }

  private isSuspect(kind: number): boolean {
    return (kind >= 0 ? this.suspectRules[kind] : this.belowChain[~kind]) === 1;
  }
}
