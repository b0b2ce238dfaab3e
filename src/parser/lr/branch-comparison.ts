import type { Comparison, Verdict } from "../preference/comparison.ts";
import { emptySubtree, type Reading, type Subtree, tokenSubtree } from "../preference/subtree.ts";
import type { ParserRule } from "../tables/bnf.ts";
import { END as END_OF_TEXT, type NumberedGrammar } from "../tables/numbered-grammar.ts";
import { END, FIRST_CHILD, KIND, NODE_SIZE } from "../tree/parse-tree.ts";
import type { Branch } from "./branch.ts";
import { CHILDREN, ON_STACK, RULE } from "./items.ts";
import { ENTRY_SIZE, type Stack } from "./stack.ts";
import type { States } from "./states.ts";

/** A symbol of a rule that a stack entry may turn out to be. */
interface Role {
  readonly rule: ParserRule;
  readonly position: number;
}

/**
 * Chooses by preference between two branches that can merge. Whatever follows, both will make the same reductions, so
 * their final trees first differ in the lowest entries that differ now. What those entries are parts of is not known
 * yet, and a winner must win in every role that their state allows.
 */
export class BranchComparison {
  private readonly roles: Map<number, readonly Role[]> = new Map();
  private readonly workBefore: number;

  constructor(
    private readonly grammar: NumberedGrammar,
    private readonly comparison: Comparison,
    private readonly states: States,
    private readonly stack: Stack,
  ) {
    this.workBefore = comparison.work;
  }

  get work(): number {
    return this.comparison.work - this.workBefore;
  }

  /** Positive if `a` wins, negative if `b` does, and 0 for a tie. Undefined if that depends on what follows. */
  compare(a: Branch, b: Branch): number | undefined {
    const pairs: [Branch | undefined, Branch | undefined][] = [];
    for (let [left, right] = [a.below, b.below]; left !== right; [left, right] = [left?.below, right?.below])
      pairs.push([left, right]);
    // Once the end of the text is shifted, the entry below it can only be the first symbol of the accept rule.
    const isFinal = typeof a.action === "object" && a.action.terminal === END_OF_TEXT;
    for (let height = a.height - pairs.length; pairs.length > 0; height++) {
      const [left, right] = pairs.pop() as (typeof pairs)[number];
      const roles = isFinal
        ? [{ rule: this.rolesIn(a.state)[0].rule, position: 0 }]
        : this.rolesIn(left?.state ?? this.stack.stateAt(height));
      const [first, second] = [this.entry(left, height), this.entry(right, height)];
      const verdicts = (x: Subtree, y: Subtree): Set<Verdict> =>
        new Set(roles.map(({ rule, position }) => this.comparison.ofChildren(rule, position, [x], [y])));
      const forward = verdicts(first, second);
      if (forward.has("same")) continue;
      if (forward.size > 1 || forward.has("open")) return undefined;
      if (forward.has("beats")) return 1;
      const backward = verdicts(second, first);
      return backward.size > 1 || backward.has("open") ? undefined : backward.has("beats") ? -1 : 0;
    }
    return 0;
  }

  /** For each kernel item of the state, the symbol before its dot. Of those that compare alike, one is enough. */
  private rolesIn(state: number): readonly Role[] {
    const known = this.roles.get(state);
    if (known) return known;
    const { grammar, states } = this;
    const distinct = new Map<string, Role>();
    for (const item of states.lists.elements(state)) {
      const dot = states.items.dotOf(item);
      const rule = grammar.rules[grammar.ruleAt[dot]];
      const position = dot - rule.firstDot - 1;
      const isPlain = rule.production !== undefined && rule.production.symbols[position].kind !== "list";
      distinct.set(isPlain ? `symbol ${rule.rhs[position]}` : `dot ${dot}`, { rule, position });
    }
    this.roles.set(state, [...distinct.values()]);
    return this.rolesIn(state);
  }

  /** The entry at this height of a branch's stack. The lower ones, and that of the first branch, are the main stack's. */
  private entry(branch: Branch | undefined, height: number): Subtree {
    if (branch?.action === undefined) return this.stored(this.stack.entries.data, (height - 1) * ENTRY_SIZE, ~height);
    const { action, previous, arrival } = branch;
    if (typeof action === "object") return tokenSubtree(action.terminal, branch);
    const records = this.states.items.records.data;
    const rule = this.grammar.rules[records[action + RULE]];
    const readings = (): Reading[] => {
      const children: Subtree[] = [];
      let below = previous;
      for (let i = rule.rhs.length - 1, at = (previous as Branch).height; i >= 0; i--) {
        const isEmpty = records[action + CHILDREN + i] !== ON_STACK;
        children.push(isEmpty ? emptySubtree(this.grammar, rule.rhs[i]) : this.entry(below, at--));
        if (!isEmpty) below = below?.below;
      }
      return [{ rule, children: children.reverse() }];
    };
    return { identity: branch, symbol: rule.lhs, progress: arrival >> 1, readings };
  }

  /** A node of the main stack, in one of its two buffers. Until the parse ends, siblings lie there in reverse order. */
  private stored(buffer: Int32Array, node: number, identity: number): Subtree {
    const kind = buffer[node + KIND];
    if (kind < 0) return tokenSubtree(~kind, identity);
    const rule = this.grammar.rules[kind];
    const nodes = this.stack.nodes.data;
    const childAt = (slot: number, position: number): Subtree => {
      const child = buffer[node + FIRST_CHILD] - position * NODE_SIZE;
      return nodes[child + END] === 0 ? emptySubtree(this.grammar, slot) : this.stored(nodes, child, child);
    };
    const readings = (): Reading[] => [{ rule, children: rule.rhs.map(childAt) }];
    return { identity, symbol: rule.lhs, progress: buffer[node + END], readings };
  }
}
