import type { Production } from "../../grammar/language.ts";
import { KIND, NODE_SIZE, type ParseTree, type Placed } from "../../parser/tree/parse-tree.ts";
import { OBJECT_BYTES, reserveMemory } from "../../text/memory.ts";
import {
  type ArgumentSource,
  type Constructor,
  KEPT,
  RESPACED,
  RewriteTerm,
  type Signature,
  type Value,
} from "./terms.ts";
import { cons, NIL } from "./values.ts";

/** Applies the hook of its constructor to a term that has just been built. */
export type Normalise = (term: RewriteTerm) => RewriteTerm;

/**
 * The terms of a parse tree. Each has its node as its origin. A term's arguments are built when they are first asked for,
 * so a subtree that no rule looks into costs one object.
 */
export class InputTerms implements ArgumentSource {
  /** By the kind of a node. */
  private readonly constructors: Map<number, Constructor> = new Map();
  /** By the pair of a slot and a symbol, the chain productions between them, innermost first. */
  private readonly chains: Map<number, Constructor[]> = new Map();

  constructor(
    protected readonly tree: ParseTree,
    private readonly signature: Signature,
  ) {}

  get root(): RewriteTerm {
    return this.placedTerm(this.tree.root);
  }

  /** The term of a token's or a production's node, without the chain productions above it. */
  termAt(node: number): RewriteTerm {
    return new RewriteTerm(this.constructorAt(node) as Constructor, this, node, KEPT);
  }

  argumentsAt(node: number): Value[] {
    const { tree } = this;
    const production = tree.rule(node)?.production;
    if (!production) return [tree.text(node)];
    const args = new Array<Value>(production.slots.length);
    for (let i = 0, slot = 0; slot < args.length; i++) {
      const { kind } = production.symbols[i];
      if (kind === "name") args[slot++] = this.placedTerm(tree.child(node, i));
      if (kind !== "list") continue;
      const { elements } = tree.list(tree.child(node, i));
      args[slot++] = elements.reduceRight((tail: RewriteTerm, element) => cons(this.placedTerm(element), tail), NIL);
    }
    return args;
  }

  /** Undefined for a literal, and for the helper nodes of lists. */
  protected constructorAt(node: number): Constructor | undefined {
    const { tree } = this;
    const kind = tree.nodes[node + KIND];
    const known = this.constructors.get(kind);
    if (known) return known;
    const meaning = kind < 0 ? tree.meaning(~kind) : undefined;
    const key = meaning?.kind === "token" ? meaning.name : tree.rule(node)?.production?.key;
    if (key === undefined) return undefined;
    this.constructors.set(kind, this.signature.constructorOf(key));
    return this.constructors.get(kind);
  }

  protected placedTerm(placed: Placed): RewriteTerm {
    const { tree } = this;
    const { node, slot } = placed;
    const key = slot * tree.tables.grammar.symbols.length + tree.symbol(node);
    let chain = this.chains.get(key);
    if (!chain) {
      chain = tree.chain(placed).map(({ key }: Production) => this.signature.constructorOf(key));
      this.chains.set(key, chain.reverse());
    }
    reserveMemory((1 + chain.length) * 2 * OBJECT_BYTES);
    let term = this.termAt(node);
    for (const con of chain) term = this.link(con, term, node);
    return term;
  }

  protected link(con: Constructor, inner: RewriteTerm, node: number): RewriteTerm {
    return new RewriteTerm(con, [inner], node, KEPT);
  }
}

/** The terms of a language with hooks. These must see every term, so all are built at once, from the leaves up. */
export class NormalisedTerms extends InputTerms {
  private readonly terms: RewriteTerm[];
  /** This stays true while no hook has changed a child of the current node. */
  private isKept: boolean = true;

  constructor(
    tree: ParseTree,
    signature: Signature,
    private readonly normalise: Normalise,
  ) {
    super(tree, signature);
    const { nodes } = tree;
    reserveMemory(nodes.byteLength / 2);
    this.terms = new Array(nodes.length / NODE_SIZE);
    for (let node = nodes.length - NODE_SIZE; node > 0; node -= NODE_SIZE) {
      const con = this.constructorAt(node);
      if (!con) continue;
      reserveMemory(2 * OBJECT_BYTES);
      this.isKept = true;
      const args = this.argumentsAt(node);
      this.terms[node / NODE_SIZE] = normalise(new RewriteTerm(con, args, node, this.isKept ? KEPT : RESPACED));
    }
  }

  override termAt(node: number): RewriteTerm {
    return this.terms[node / NODE_SIZE];
  }

  protected override placedTerm(placed: Placed): RewriteTerm {
    const term = super.placedTerm(placed);
    this.isKept &&= isAt(term, placed.node);
    return term;
  }

  protected override link(con: Constructor, inner: RewriteTerm, node: number): RewriteTerm {
    return this.normalise(new RewriteTerm(con, [inner], node, isAt(inner, node) ? KEPT : RESPACED));
  }
}

function isAt(term: RewriteTerm, node: number): boolean {
  return term.spacing === KEPT && term.origin === node;
}
