import type { GrammarPlace, PlainGrammar, PlainRule } from "../model/plain-grammar.ts";
import { unfolded } from "./brackets.ts";
import { atMost, type Prover, type Steps } from "./prover.ts";

/** Keeps one hard place from using up the work of the others. */
const WORK_PER_PLACE: number = 200_000;

/**
 * The test of Brabrand, Giegerich and Møller (2010). Overlap is undecidable for context-free languages, so it replaces
 * the language of each rule with a regular superset, and clears a place if even the supersets do not overlap. Brackets
 * are first unfolded to a depth of `levels`, which makes the supersets tighter.
 */
export function supersetTest(levels: number): Prover {
  return function* (
    original: PlainGrammar,
    places: readonly GrammarPlace[],
    clear: (place: GrammarPlace) => void,
  ): Steps<void> {
    const grammar = levels === 0 ? original : unfolded(original, levels);
    if (!grammar) return;
    const automaton = new Superset(grammar);
    for (const place of places) {
      const [a, b] = place.map(({ index }) => automaton.start(grammar.rules[index]));
      yield* atMost(
        WORK_PER_PLACE,
        testOverlap(grammar, automaton, [a, b], () => clear(place)),
      );
    }
  };
}

/**
 * Searches the product automaton of two rules for a string that both accept, and calls `clear` if there is none. For
 * one rule given twice, the string counts only if the two runs read some token within different symbols of the rule.
 */
function* testOverlap(
  { partners }: PlainGrammar,
  automaton: Superset,
  [first, second]: readonly [State, State],
  clear: () => void,
): Steps<void> {
  const pairs = new Map<number, [State, State, differs: boolean]>([[-1, [first, second, first !== second]]]);
  for (const [a, b, differs] of pairs.values()) {
    const [left, right] = [automaton.outgoing(a), automaton.outgoing(b)];
    if (differs && left.accepts && right.accepts) return;
    let work = 1;
    for (const [terminal, edges] of left.edges) {
      for (const y of partners[terminal].flatMap((partner) => right.edges.get(partner) ?? [])) {
        for (const x of edges) {
          const differsNow = differs || x.position !== y.position;
          pairs.set((x.to.id * 2 ** 26 + y.to.id) * 2 + Number(differsNow), [x.to, y.to, differsNow]);
        }
        work += edges.length;
      }
    }
    yield work;
  }
  clear();
}

interface State {
  readonly id: number;
  readonly rule: PlainRule;
  readonly dot: number;
  /** The nonterminal through which the rule's group of mutually recursive nonterminals was entered. */
  readonly entry: number;
  /** The state to return to after `entry`. Absent in the rule under test. */
  readonly caller: State | undefined;
  outgoing?: Outgoing;
}

interface Outgoing {
  readonly accepts: boolean;
  /** The transitions by terminal. `position` says within which symbol of the rule under test the terminal is read. */
  readonly edges: ReadonlyMap<number, readonly { to: State; position: number }[]>;
}

/**
 * Mohri and Nederhof's regular approximation (2001), as a nondeterministic automaton that is built on demand. Within a
 * group of mutually recursive nonterminals it keeps no stack, so a finished rule may return to any use of its
 * nonterminal. That is exact for left and right recursion.
 */
class Superset {
  private readonly states: Map<string, State> = new Map();
  private readonly uses: [PlainRule, dot: number][][];

  constructor(private readonly grammar: PlainGrammar) {
    this.uses = grammar.partners.map(() => []);
    for (const rule of grammar.rules)
      for (const [i, symbol] of rule.rhs.entries()) this.uses[symbol].push([rule, i + 1]);
  }

  start(rule: PlainRule): State {
    return this.state(rule, 0, rule.lhs, undefined);
  }

  outgoing(from: State): Outgoing {
    if (from.outgoing) return from.outgoing;
    const edges = new Map<number, { to: State; position: number }[]>();
    let accepts = false;
    const reached = new Set([from]);
    for (const state of reached) {
      const { rule, dot, entry, caller } = state;
      accepts ||= !caller && dot === rule.rhs.length;
      if (dot < rule.rhs.length && this.grammar.isTerminal(rule.rhs[dot])) {
        const to = this.state(rule, dot + 1, entry, caller);
        edges.set(rule.rhs[dot], [...(edges.get(rule.rhs[dot]) ?? []), { to, position: outermost(to).dot }]);
      } else {
        for (const next of this.epsilonSteps(state)) reached.add(next);
      }
    }
    from.outgoing = { accepts, edges };
    return from.outgoing;
  }

  /** The states reached without reading a token, by entering a nonterminal or returning from one. */
  private epsilonSteps({ rule, dot, entry, caller }: State): State[] {
    const { grammar } = this;
    if (dot < rule.rhs.length) {
      const symbol = rule.rhs[dot];
      const isRecursive = caller !== undefined && grammar.within(symbol).has(entry);
      const returnTo = isRecursive ? caller : this.state(rule, dot + 1, entry, caller);
      return grammar.rulesOf[symbol].map((inner) => this.state(inner, 0, isRecursive ? entry : symbol, returnTo));
    }
    if (!caller) return [];
    const returns = this.uses[rule.lhs].filter(([user]) => grammar.within(entry).has(user.lhs));
    return [
      ...returns.map(([user, at]) => this.state(user, at, entry, caller)),
      ...(rule.lhs === entry ? [caller] : []),
    ];
  }

  private state(rule: PlainRule, dot: number, entry: number, caller: State | undefined): State {
    const key = `${rule.index} ${dot} ${entry} ${caller?.id}`;
    if (!this.states.has(key)) this.states.set(key, { id: this.states.size, rule, dot, entry, caller });
    return this.states.get(key) as State;
  }
}

function outermost(state: State): State {
  let outer = state;
  while (outer.caller) outer = outer.caller;
  return outer;
}
