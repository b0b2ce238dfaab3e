// Runs nearley's grammar as an SLR(1) parser, which is several times as fast and keeps no chart. It knows nothing of the
// notation, so a new form needs no change here. Where the grammar leaves several moves, it tries them side by side.
import type nearley from "nearley";
import type { Lexeme } from "./lexer.ts";

/** A symbol that could have come next, and the name of the rule that awaits it. */
export interface Awaited {
  readonly symbol: string | { readonly literal: string } | { readonly type: string };
  readonly inside: string;
}

export type ParseOutcome =
  { readonly result: unknown } | { readonly stuckAt: number; readonly awaited: readonly Awaited[] };

/** In `keys`, a terminal is `'text` or `%type`, and a nonterminal is its name. */
interface Production {
  readonly rule: nearley.ParserRule;
  readonly keys: readonly string[];
  /** The number of its item with the dot at the start. The others follow. */
  readonly firstItem: number;
}

interface Item {
  readonly production: Production;
  readonly dot: number;
}

/** A set of LR(0) items. Its moves are worked out when a text first needs them. */
interface State {
  readonly items: readonly Item[];
  readonly gotos: Map<string, State | undefined>;
  /** By the class of the next lexeme: its text if the grammar spells that out, and else its type. */
  readonly moves: Map<string, Moves>;
}

interface Moves {
  readonly shifts: readonly State[];
  readonly reductions: readonly Production[];
}

/** Stacks are linked lists, so that those of a fork share what lies below it. */
interface Stack {
  readonly state: State;
  readonly value: unknown;
  readonly below: Stack | undefined;
}

const END: string = "%end";
const ACCEPT: string = "accept";

export class LrParser {
  private readonly productions: Map<string, Production[]> = new Map();
  /** By its text, the key of each literal. */
  private readonly literals: Map<string, string> = new Map();
  private readonly states: Map<string, State> = new Map();
  private readonly follow: ReadonlyMap<string, ReadonlySet<string>>;
  private readonly initial: State;

  constructor(rules: readonly nearley.ParserRule[], start: string) {
    let firstItem = 0;
    for (const rule of [{ name: ACCEPT, symbols: [start, { type: "end" }] }, ...rules]) {
      const keys = rule.symbols.map((symbol) => this.keyOf(symbol));
      this.productions.set(rule.name, [...this.productionsOf(rule.name), { rule, keys, firstItem }]);
      firstItem += keys.length + 1;
    }
    this.follow = followSets([...this.productions.values()].flat());
    this.initial = this.stateOf([{ production: this.productionsOf(ACCEPT)[0], dot: 0 }]);
  }

  /** `stuckAt` counts the lexemes before the first one that no reading can take. */
  parse(next: () => Lexeme | undefined): ParseOutcome {
    let stacks: Stack[] = [{ state: this.initial, value: undefined, below: undefined }];
    for (let count = 0; ; count++) {
      const lexeme = next();
      const shifted: Stack[] = [];
      // A reduction adds its stack to this array, so that it gets its turn with the same lexeme.
      for (let i = 0; i < stacks.length; i++) {
        const stack = stacks[i];
        const { shifts, reductions } = this.movesOf(stack.state, lexeme);
        for (let j = 0; j < shifts.length; j++) shifted.push({ state: shifts[j], value: lexeme, below: stack });
        for (let j = 0; j < reductions.length; j++) stacks.push(this.reduce(stack, reductions[j]));
      }
      if (shifted.length === 0) return { stuckAt: count, awaited: this.awaitedBy(stacks) };
      if (!lexeme) return { result: shifted[0].below?.value };
      stacks = shifted;
    }
  }

  private reduce(top: Stack, { rule, keys }: Production): Stack {
    const values = new Array<unknown>(keys.length);
    let below = top;
    for (let i = keys.length - 1; i >= 0; i--) {
      values[i] = below.value;
      below = below.below as Stack;
    }
    return { state: this.goto(below.state, rule.name) as State, value: rule.postprocess?.(values), below };
  }

  private movesOf(state: State, lexeme: Lexeme | undefined): Moves {
    const literal = lexeme && this.literals.get(lexeme.text);
    const lexemeClass = literal ?? lexeme?.type ?? END;
    let moves = state.moves.get(lexemeClass);
    if (!moves) {
      // A word such as `let` is both a literal and a name.
      const terminals = lexeme ? [`%${lexeme.type}`, ...(literal ? [literal] : [])] : [END];
      const mayFollow = ({ rule }: Production): boolean =>
        terminals.some((key) => this.follow.get(rule.name)?.has(key));
      moves = {
        shifts: terminals.flatMap((key) => this.goto(state, key) ?? []),
        reductions: completedIn(state).filter(mayFollow),
      };
      state.moves.set(lexemeClass, moves);
    }
    return moves;
  }

  private goto(state: State, key: string): State | undefined {
    let next = state.gotos.get(key);
    if (!next && !state.gotos.has(key)) {
      const passing = state.items.filter(({ production, dot }) => production.keys[dot] === key);
      if (passing.length > 0) next = this.stateOf(passing.map(({ production, dot }) => ({ production, dot: dot + 1 })));
      state.gotos.set(key, next);
    }
    return next;
  }

  /** The state with these kernel items, and all that they predict. */
  private stateOf(kernel: readonly Item[]): State {
    const identity = kernel.map(({ production, dot }) => production.firstItem + dot).join();
    let state = this.states.get(identity);
    if (!state) {
      const items = [...kernel];
      const predicted = new Set<string>();
      for (let i = 0; i < items.length; i++) {
        const key = items[i].production.keys[items[i].dot];
        if (predicted.has(key)) continue;
        predicted.add(key);
        for (const production of this.productionsOf(key)) items.push({ production, dot: 0 });
      }
      state = { items, gotos: new Map(), moves: new Map() };
      this.states.set(identity, state);
    }
    return state;
  }

  /** What the rules that are under way could go on with, also after the reductions that the look-ahead ruled out. */
  private awaitedBy(stuck: readonly Stack[]): Awaited[] {
    const stacks = [...stuck];
    for (const stack of stacks) for (const each of completedIn(stack.state)) stacks.push(this.reduce(stack, each));
    return stacks
      .toReversed()
      .flatMap(({ state }) => state.items)
      .filter(({ production, dot }) => dot < production.keys.length && (dot > 0 || production.rule.name === ACCEPT))
      .map(({ production: { rule }, dot }) => ({ symbol: rule.symbols[dot], inside: rule.name }));
  }

  private productionsOf(name: string): readonly Production[] {
    return this.productions.get(name) ?? [];
  }

  private keyOf(symbol: Awaited["symbol"]): string {
    if (typeof symbol === "string") return symbol;
    if ("type" in symbol) return `%${symbol.type}`;
    this.literals.set(symbol.literal, `'${symbol.literal}`);
    return `'${symbol.literal}`;
  }
}

function completedIn({ items }: State): Production[] {
  return items.filter(({ production, dot }) => dot === production.keys.length).map(({ production }) => production);
}

/** For each nonterminal, the terminals that can come after it. */
function followSets(productions: readonly Production[]): Map<string, Set<string>> {
  const nullable = new Set<string>();
  for (let size = -1; size < nullable.size; ) {
    size = nullable.size;
    for (const { rule, keys } of productions) if (keys.every((key) => nullable.has(key))) nullable.add(rule.name);
  }
  // A terminal flows along these edges: from `first X` to `first N` if N can begin with X, and so on.
  const edges = new Map<string, string[]>();
  const link = (from: string, to: string): void => void (edges.get(from)?.push(to) ?? edges.set(from, [to]));
  const terminals = new Set<string>();
  for (const { rule, keys } of productions) {
    // Those sets that get whatever the symbol at hand can begin with.
    let open = [`first ${rule.name}`];
    for (const key of keys) {
      for (const set of open) link(`first ${key}`, set);
      if (/^['%]/.test(key)) terminals.add(key);
      open = nullable.has(key) ? [...open, key] : [key];
    }
    for (const set of open) if (!set.startsWith("first ")) link(rule.name, set);
  }
  const follow = new Map(productions.map(({ rule }) => [rule.name, new Set<string>()]));
  for (const terminal of terminals) {
    const reached = new Set([`first ${terminal}`]);
    for (const set of reached) {
      follow.get(set)?.add(terminal);
      for (const next of edges.get(set) ?? []) reached.add(next);
    }
  }
  return follow;
}
