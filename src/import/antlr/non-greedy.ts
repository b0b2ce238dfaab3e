// Removes non-greedy loops from a token's pattern. ANTLR simulates the pattern's automaton with threads in order of
// preference. Once one thread has matched, it drops the later threads that passed through a non-greedy loop. That is
// still a finite automaton, so this builds it, minimises it, and converts it back to a plain pattern.
import type { CodePointRange } from "../../regular/charset.ts";
import {
  ANY,
  anyOf,
  type Characters,
  EMPTY_TEXT,
  fromRanges,
  isEmptyText,
  type LexerPattern,
  NO_TEXT,
  partitionBy,
  partsOf,
  printPattern,
  repeated,
  sequence,
  text,
  union,
  upTo,
} from "../model/patterns.ts";
import { refine } from "../model/refine.ts";

const STATE_LIMIT: number = 2000;
const SIZE_LIMIT: number = 3000;

type Step =
  | { readonly kind: "match" }
  | { readonly kind: "read"; readonly set: number; readonly next: number }
  | { readonly kind: "end"; readonly next: number }
  | { readonly kind: "fork"; readonly next: number[]; readonly isLazy?: boolean };

interface State {
  readonly accepts: boolean;
  /** For each group of characters, a state or -1. */
  readonly next: readonly number[];
}

/**
 * A greedy pattern whose longest match is the one that ANTLR finds, or undefined if it would be too large. `pattern`
 * must not contain references.
 */
export function withoutLaziness(pattern: LexerPattern): LexerPattern | undefined {
  return delimited(pattern) ?? viaAutomaton(pattern);
}

/** Handles the most common case, `open .*? close`, without an automaton. */
function delimited(pattern: LexerPattern): LexerPattern | undefined {
  const parts = pattern.kind === "sequence" ? pattern.parts : [];
  const at = parts.findIndex(({ kind }) => kind !== "text" && kind !== "set");
  const [loop, close] = [parts[at], parts.slice(at + 1)];
  const isPlain = loop?.kind === "repeat" && loop.isLazy && loop.repeat === "*" && loop.body === ANY;
  if (!isPlain || at === 0 || close.length === 0 || close.some(({ kind }) => kind !== "text" && kind !== "set"))
    return undefined;
  return sequence(...parts.slice(0, at), upTo(sequence(...close)));
}

function viaAutomaton(pattern: LexerPattern): LexerPattern | undefined {
  const program = new Program(pattern);
  const groups = new Map<string, { membership: boolean[]; ranges: CodePointRange[] }>();
  for (const { range, membership } of partitionBy(program.sets)) {
    const group = groups.get(membership.join()) ?? { membership, ranges: [] };
    groups.set(membership.join(), group);
    group.ranges.push(range);
  }
  const all = [...groups.values()];
  const states = program.determinize(all.map(({ membership }) => membership));
  return (
    states &&
    patternOf(
      minimal(states),
      all.map(({ ranges }) => ranges),
    )
  );
}

/**
 * The pattern as a nondeterministic automaton, whose step 0 is the match. A thread is twice the index of its step, plus
 * 1 if it passed through a non-greedy loop.
 */
class Program {
  readonly sets: Characters[] = [];
  private readonly setIds: Map<string, number> = new Map();
  private readonly steps: Step[] = [{ kind: "match" }];
  private readonly start: number;

  constructor(pattern: LexerPattern) {
    this.start = this.compile(pattern, 0);
  }

  determinize(groups: readonly (readonly boolean[])[]): State[] | undefined {
    const ids = new Map<string, number>();
    const found: number[][] = [];
    const idOf = (threads: number[]): number => {
      if (threads.length === 0) return -1;
      if (!ids.has(threads.join())) ids.set(threads.join(), found.push(threads) - 1);
      return ids.get(threads.join()) as number;
    };
    idOf(this.closure([this.start * 2]));
    const states: State[] = [];
    for (const threads of found) {
      if (found.length > STATE_LIMIT) return undefined;
      const after = (passes: (step: Step) => boolean): number[] =>
        this.closure(
          threads.flatMap((thread) => {
            const step = this.steps[thread >> 1];
            return (step.kind === "read" || step.kind === "end") && passes(step) ? step.next * 2 + (thread & 1) : [];
          }),
        );
      states.push({
        accepts: [...threads, ...after(({ kind }) => kind === "end")].some((thread) => thread >> 1 === 0),
        next: groups.map((has) => idOf(after((step) => step.kind === "read" && has[step.set]))),
      });
    }
    return states;
  }

  /**
   * The epsilon closure of `threads`, in order of preference, without the non-greedy threads that come after a match.
   */
  private closure(threads: readonly number[]): number[] {
    const settled: number[] = [];
    const seen = new Set<number>();
    const stack = threads.toReversed();
    let hasMatched = false;
    for (let thread = stack.pop(); thread !== undefined; thread = stack.pop()) {
      if (seen.has(thread)) continue;
      seen.add(thread);
      const step = this.steps[thread >> 1];
      if (step.kind === "fork") {
        for (const next of step.next.toReversed()) stack.push(next * 2 + (step.isLazy ? 1 : thread & 1));
      } else if (!hasMatched || (thread & 1) === 0) {
        settled.push(thread);
        hasMatched ||= step.kind === "match";
      }
    }
    return settled;
  }

  private compile(pattern: LexerPattern, next: number): number {
    const add = (step: Step): number => this.steps.push(step) - 1;
    switch (pattern.kind) {
      case "end":
        return add({ kind: "end", next });
      case "set": {
        const key = printPattern(pattern);
        if (!this.setIds.has(key)) this.setIds.set(key, this.sets.push(pattern) - 1);
        return add({ kind: "read", set: this.setIds.get(key) as number, next });
      }
      case "text":
        return Array.from(pattern.text).reduceRight((rest, each) => this.compile(anyOf(each), rest), next);
      case "union":
        return add({ kind: "fork", next: pattern.parts.map((part) => this.compile(part, next)) });
      case "repeat": {
        const targets: number[] = [];
        const fork = add({ kind: "fork", next: targets, isLazy: pattern.isLazy });
        const body = this.compile(pattern.body, pattern.repeat === "?" ? next : fork);
        targets.push(...(pattern.isLazy ? [next, body] : [body, next]));
        return pattern.repeat === "+" ? body : fork;
      }
      default:
        return partsOf(pattern).reduceRight((rest, part) => this.compile(part, rest), next);
    }
  }
}

function minimal(states: readonly State[]): State[] {
  const { classes, members } = refine(states.length, (i, known) =>
    [states[i].accepts, ...states[i].next.map((to) => known[to])].join(),
  );
  return members.map((i) => ({ accepts: states[i].accepts, next: states[i].next.map((to) => classes[to] ?? -1) }));
}

interface Edge {
  readonly pattern: LexerPattern;
  readonly size: number;
}

/** Converts an automaton to a pattern by state elimination, taking the cheapest state first. */
function patternOf(states: readonly State[], groups: readonly (readonly CodePointRange[])[]): LexerPattern | undefined {
  const [entry, exit] = [states.length, states.length + 1];
  const outgoing = Array.from({ length: exit + 1 }, () => new Map<number, Edge>());
  const incoming = outgoing.map(() => new Set<number>());
  const link = (from: number, to: number, pattern: LexerPattern, size: number): void => {
    const old = outgoing[from].get(to);
    outgoing[from].set(to, old ? { pattern: either(old.pattern, pattern), size: old.size + size } : { pattern, size });
    if (from !== to) incoming[to].add(from);
  };
  link(entry, 0, EMPTY_TEXT, 0);
  for (const [from, { accepts, next }] of states.entries()) {
    if (accepts) link(from, exit, EMPTY_TEXT, 0);
    for (const to of new Set(next))
      if (to >= 0) link(from, to, edgeOf(groups.filter((_, group) => next[group] === to).flat()), 1);
  }
  const cost = (state: number): number => {
    const ins = [...incoming[state]].map((from) => outgoing[from].get(state)?.size ?? 0);
    const outs = [...outgoing[state]].flatMap(([to, { size }]) => (to === state ? [] : size));
    const sum = (sizes: number[]): number => sizes.reduce((a, b) => a + b, 0);
    const loop = outgoing[state].get(state)?.size ?? 0;
    return sum(ins) * (outs.length - 1) + sum(outs) * (ins.length - 1) + loop * (ins.length * outs.length - 1);
  };
  for (const left = new Set(states.keys()); left.size > 0; ) {
    const [price, state] = Array.from(left, (each) => [cost(each), each]).reduce((a, b) => (a[0] < b[0] ? a : b));
    if (price > SIZE_LIMIT) return undefined;
    left.delete(state);
    const loop = outgoing[state].get(state) ?? { pattern: EMPTY_TEXT, size: 0 };
    outgoing[state].delete(state);
    for (const from of incoming[state]) {
      const before = outgoing[from].get(state) as Edge;
      outgoing[from].delete(state);
      for (const [to, after] of outgoing[state]) {
        const path = sequence(before.pattern, repeated(loop.pattern, "*"), after.pattern);
        link(from, to, path, before.size + loop.size + after.size);
      }
    }
    for (const to of outgoing[state].keys()) incoming[to].delete(state);
  }
  const whole = outgoing[entry].get(exit) ?? { pattern: NO_TEXT, size: 0 };
  return whole.size > SIZE_LIMIT ? undefined : whole.pattern;
}

function edgeOf(ranges: readonly CodePointRange[]): LexerPattern {
  return ranges.length === 1 && ranges[0][0] === ranges[0][1]
    ? text(String.fromCodePoint(ranges[0][0]))
    : fromRanges(ranges);
}

function either(a: LexerPattern, b: LexerPattern): LexerPattern {
  if (isEmptyText(a)) return repeated(b, "?");
  return isEmptyText(b) ? repeated(a, "?") : union([a, b]);
}
