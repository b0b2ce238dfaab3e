// A lower bound of an output's size, in time about linear in the input, however large the output is.
import { constantIn } from "../grammar/syntax/made-tokens.ts";
import {
  bottomUp,
  childrenOf,
  type Fold,
  type Hole,
  isHole,
  type Loop,
  type Tree,
  variable,
} from "../grammar/syntax/tree.ts";
import { FIRST_CHILD, KIND, NODE_SIZE, type ParseTree, type Placed } from "../parser/tree/parse-tree.ts";
import { Failure } from "../text/diagnostic.ts";
import { DEFAULT_LIMITS, limits } from "../text/limits.ts";
import { outputTooLong } from "./errors.ts";
import type { Changes, RuleTable } from "./rule-table.ts";

/** Fails if the output is sure to pass its limit. */
export function checkOutputSize(tree: ParseTree, ruleTable: RuleTable, changes: Changes): void {
  const withExpansions = new Measurer(tree, ruleTable, changes, 1).run();
  if (withExpansions <= limits().output) return;
  const size = new Measurer(tree, ruleTable, changes, 0).run();
  // Templates that write no token can be doubled beyond all patience too.
  if (size > limits().output || withExpansions > Math.max(limits().output, DEFAULT_LIMITS.output)) {
    throw new Failure(outputTooLong(tree.span(tree.root.node), size > limits().output ? size : undefined));
  }
}

/** A number of characters, plus how often each of some trees is written. */
interface Sum<Term> {
  own: number;
  readonly terms: Map<Term, number>;
}

/** The rule that is being measured: the node that it replaces or, for a chain production, the size below it. */
interface Use {
  readonly node: number;
  readonly only: number | undefined;
  /** By a list's node, the sums of the folds over it. */
  readonly folds: Map<number, Map<Fold, Sum<Hole>>>;
}

/** The element of each fold around a place, as far as the place may depend on it. */
type Elements = ReadonlyMap<Loop, Placed>;

/** Counts the characters in the output's tokens, but for separators, plus `perExpansion` for each rule and each round. */
class Measurer {
  private readonly sizes: Float64Array;

  constructor(
    private readonly tree: ParseTree,
    private readonly ruleTable: RuleTable,
    private readonly changes: Changes,
    private readonly perExpansion: number,
  ) {
    this.sizes = new Float64Array(tree.nodes.length / NODE_SIZE);
  }

  run(): number {
    const { tree, sizes, changes } = this;
    const { nodes } = tree;
    const { rules, symbols } = tree.tables.grammar;
    for (let node = nodes.length - NODE_SIZE; node >= 0; node -= NODE_SIZE) {
      if (nodes[node + KIND] < 0) {
        sizes[node / NODE_SIZE] = Math.min(tree.end(node), tree.input.text.length) - tree.start(node);
        continue;
      }
      const { rhs, production, index } = rules[nodes[node + KIND]];
      if (production && changes.isChanged(index)) {
        sizes[node / NODE_SIZE] = this.ruleSize(this.ruleTable.templateFor(production).tree, node, undefined);
        continue;
      }
      for (let i = 0, child = nodes[node + FIRST_CHILD]; i < rhs.length; i++, child += NODE_SIZE) {
        const isSeparator = !production && symbols[rhs[i]].meaning.kind === "literal";
        if (!isSeparator) sizes[node / NODE_SIZE] += this.sizeAt({ node: child, slot: rhs[i] });
      }
    }
    return sizes[0];
  }

  /** With the rules of the chain productions above the node. */
  private sizeAt({ node, slot }: Placed): number {
    return this.changes
      .inChain(slot, this.tree.symbol(node))
      .reduceRight(
        (below, link) => this.ruleSize(this.ruleTable.templateFor(link).tree, node, below),
        this.sizes[node / NODE_SIZE],
      );
  }

  private ruleSize(tree: Tree, node: number, only: number | undefined): number {
    return this.perExpansion + this.sumOf(tree, { node, only, folds: new Map() }, new Map()).own;
  }

  /** The size of a part of a rule, in terms of the variables that are free in it. */
  private sumOf(tree: Tree, use: Use, elements: Elements): Sum<Hole> {
    const { own, terms } = weightOf(tree);
    const sum: Sum<Hole> = { own, terms: new Map() };
    for (const [term, times] of terms) {
      if (term.kind === "gap") sum.own += times * (use.only ?? this.sizeAt(this.tree.slot(use.node, term.index)));
      else if (term.kind === "variable") add(sum, { own: 0, terms: new Map([[term, 1]]) }, times);
      else add(sum, this.foldSum(term, use, elements), times);
    }
    return sum;
  }

  /** A fold over a list is measured once, however often it is repeated, since its free variables stay open. */
  private foldSum(fold: Fold, use: Use, around: Elements): Sum<Hole> {
    const list = this.listAt(fold.list, use, around);
    if (!list) return { own: 0, terms: new Map() };
    const known = use.folds.get(list.node) ?? new Map<Fold, Sum<Hole>>();
    use.folds.set(list.node, known);
    // Only the element that holds the list is the same each time that this fold meets it.
    const holder =
      fold.list.kind === "variable" ? [[fold.list.loop, around.get(fold.list.loop) as Placed] as const] : [];
    const rounds = known.get(fold) ?? this.roundsSum(fold, this.tree.list(list).elements, use, new Map(holder));
    known.set(fold, rounds);
    return substituted(rounds, (hole) => (isOwn(hole, fold) ? this.sumOf(fold.seed, use, around) : undefined));
  }

  /** The sum of all rounds, in which the fold's own result stands for the seed. */
  private roundsSum(fold: Fold, elements: readonly Placed[], use: Use, around: Elements): Sum<Hole> {
    let inner: Sum<Hole> = { own: 0, terms: new Map([[variable(fold.loop, "result"), 1]]) };
    for (const element of fold.direction === "left" ? elements : elements.toReversed()) {
      const step = this.sumOf(fold.step, use, new Map([...around, [fold.loop, element]]));
      const result = inner;
      inner = substituted(step, (hole) => {
        if (hole.kind !== "variable" || hole.loop !== fold.loop) return undefined;
        if (hole.role === "result") return result;
        return {
          own: this.sizeAt(hole.part === undefined ? element : this.tree.slot(element.node, hole.part)),
          terms: new Map(),
        };
      });
      inner.own += this.perExpansion;
    }
    return inner;
  }

  /** Undefined for a list that rules build, which counts as nothing. */
  private listAt(list: Tree, { node, only }: Use, around: Elements): Placed | undefined {
    if (!isHole(list) || only !== undefined) return undefined;
    const [owner, index] = list.kind === "gap" ? [node, list.index] : [around.get(list.loop)?.node, list.part];
    if (owner === undefined || index === undefined) return undefined;
    return this.tree.rule(owner)?.production?.slots[index].kind === "list" ? this.tree.slot(owner, index) : undefined;
  }
}

function isOwn(hole: Hole, { loop }: Fold): boolean {
  return hole.kind === "variable" && hole.loop === loop;
}

function substituted(sum: Sum<Hole>, sumFor: (hole: Hole) => Sum<Hole> | undefined): Sum<Hole> {
  const result: Sum<Hole> = { own: sum.own, terms: new Map() };
  for (const [hole, times] of sum.terms) add(result, sumFor(hole) ?? { own: 0, terms: new Map([[hole, 1]]) }, times);
  return result;
}

function add<Term>(sum: Sum<Term>, more: Sum<Term>, times: number): void {
  // Infinity times nothing is nothing.
  if (more.own > 0) sum.own += times * more.own;
  for (const [term, count] of more.terms) sum.terms.set(term, (sum.terms.get(term) ?? 0) + times * count);
}

const weights: WeakMap<Tree, Sum<Hole | Fold>> = new WeakMap();

/** What a part of a rule writes by itself, and how often each hole and fold. A made token counts with its constants alone. */
function weightOf(root: Tree): Sum<Hole | Fold> {
  const children = (tree: Tree): readonly Tree[] =>
    tree.kind === "fold" || weights.has(tree)
      ? []
      : tree.kind === "call"
        ? tree.args.slice(0, Number(tree.name === "written"))
        : childrenOf(tree);
  return (
    weights.get(root) ??
    bottomUp(root, children, (tree, below: Sum<Hole | Fold>[]) => {
      const weight = weights.get(tree) ?? {
        own: ownSize(tree),
        terms: new Map(isHole(tree) || tree.kind === "fold" ? [[tree, 1]] : []),
      };
      for (const each of below) add(weight, each, 1);
      weights.set(tree, weight);
      return weight;
    })
  );
}

function ownSize(tree: Tree): number {
  if (tree.kind === "text") return tree.bound === undefined ? tree.text.length : 1;
  if (tree.kind === "call")
    return tree.name === "text" ? tree.args.reduce((sum, arg) => sum + (constantIn(arg)?.length ?? 0), 0) : 0;
  return tree.kind === "node"
    ? tree.production.symbols.reduce((sum, each) => sum + (each.kind === "literal" ? each.text.length : 0), 0)
    : 0;
}
