// Rewrites a pattern without differences: builds its minimal automaton, and takes that apart state by state.
import { casesOf } from "../../regular/caseless.ts";
import { CharSet, type CodePointRange } from "../../regular/charset.ts";
import { TOO_LARGE } from "../../regular/decide.ts";
import type { TokenPattern } from "../../regular/pattern.ts";
import type { Regex } from "../../regular/regex.ts";
import { codePointAt } from "../../text/characters.ts";
import { EMPTY_TEXT, oneOf, repeated, sequence, union } from "./patterns.ts";
import { cutAt } from "./ranges.ts";

const MAX_STATES: number = 500;
/** In characters, as the notation prints a pattern. */
const MAX_LENGTH: number = 20_000;

interface State {
  readonly accepts: boolean;
  /** The next state for each class of characters. */
  readonly next: readonly number[];
}

/** Undefined if the pattern matches no text. */
export function viaAutomaton(pattern: TokenPattern): TokenPattern | undefined | typeof TOO_LARGE {
  const classes = characterClasses(pattern);
  const numbers = new Map<Regex, number>([[pattern.regex, 0]]);
  const states: State[] = [];
  for (const regex of numbers.keys()) {
    if (numbers.size > MAX_STATES) return TOO_LARGE;
    const next = classes.map(([[codePoint]]) => {
      const rest = regex.after(codePoint);
      if (!numbers.has(rest)) numbers.set(rest, numbers.size);
      return numbers.get(rest) as number;
    });
    states.push({ accepts: regex.acceptsEmpty, next });
  }
  return eliminate(minimized(states), classes);
}

/** The characters, grouped so that the pattern treats those of one group alike. */
function characterClasses(pattern: TokenPattern): CodePointRange[][] {
  const sets = new Map<string, CharSet>();
  const reached = new Set([pattern]);
  for (const { shape } of reached) {
    if (shape.kind === "set") sets.set(shape.set.printed, shape.set);
    else if (shape.kind === "repeat") reached.add(shape.body);
    else if (shape.kind !== "text") for (const part of shape.parts) reached.add(part);
    else {
      for (const character of shape.text) {
        const codePoint = codePointAt(character, 0);
        const set = shape.isCaseless ? casesOf(character) : new CharSet([[codePoint, codePoint]]);
        sets.set(set.printed, set);
      }
    }
  }
  const all = [...sets.values()];
  const classes = new Map<string, CodePointRange[]>();
  for (const range of cutAt(all.flatMap(({ edges }) => edges))) {
    const signature = all.map((set) => Number(set.has(range[0]))).join("");
    if (!classes.get(signature)?.push(range)) classes.set(signature, [range]);
  }
  return [...classes.values()];
}

/** Moore's algorithm. The first state stays the start. */
function minimized(states: readonly State[]): State[] {
  let blocks = states.map(({ accepts }) => Number(accepts));
  for (let count = 0; ; ) {
    const numbers = new Map<string, number>();
    const before = blocks;
    blocks = states.map(({ next }, i) => {
      const signature = `${before[i]} ${next.map((state) => before[state])}`;
      if (!numbers.has(signature)) numbers.set(signature, numbers.size);
      return numbers.get(signature) as number;
    });
    if (numbers.size === count) break;
    count = numbers.size;
  }
  const merged: State[] = [];
  for (const [i, { accepts, next }] of states.entries())
    merged[blocks[i]] = { accepts, next: next.map((state) => blocks[state]) };
  return merged;
}

function eliminate(
  states: readonly State[],
  classes: readonly (readonly CodePointRange[])[],
): TokenPattern | undefined | typeof TOO_LARGE {
  const [entry, exit] = [states.length, states.length + 1];
  // For each state, the pattern on its edge to each other state.
  const edges = states.map(({ accepts, next }) => {
    const rangesTo = (target: number): CodePointRange[] => classes.filter((_, i) => next[i] === target).flat();
    const own = new Map(Array.from(new Set(next), (target) => [target, oneOf(rangesTo(target))]));
    return accepts ? own.set(exit, EMPTY_TEXT) : own;
  });
  edges[entry] = new Map([[0, EMPTY_TEXT]]);
  const remaining = new Set(states.keys());
  const sourcesOf = (state: number): number[] =>
    [entry, ...remaining].filter((each) => each !== state && edges[each].has(state));
  // How much text the removal of a state copies. The cheapest goes first, which keeps the result short.
  const costOf = (state: number): number => {
    const inward = sourcesOf(state).map((each) => edges[each].get(state)?.printed.length ?? 0);
    const outward = [...edges[state]].flatMap(([target, { printed }]) => (target === state ? [] : printed.length));
    const loop = edges[state].get(state)?.printed.length ?? 0;
    const sum = (lengths: number[]): number => lengths.reduce((a, b) => a + b, 0);
    return (
      sum(inward) * (outward.length - 1) +
      sum(outward) * (inward.length - 1) +
      loop * (inward.length * outward.length - 1)
    );
  };
  while (remaining.size > 0) {
    const [[, state]] = Array.from(remaining, (each) => [costOf(each), each]).sort((a, b) => a[0] - b[0]);
    const loop = repeated(edges[state].get(state) ?? EMPTY_TEXT, 0);
    edges[state].delete(state);
    for (const source of sourcesOf(state)) {
      const inward = edges[source].get(state) as TokenPattern;
      edges[source].delete(state);
      for (const [target, outward] of edges[state]) {
        const [direct, through] = [edges[source].get(target), sequence(inward, loop, outward)];
        const both = direct ? union(direct, through) : through;
        if (both.printed.length > MAX_LENGTH) return TOO_LARGE;
        edges[source].set(target, both);
      }
    }
    remaining.delete(state);
  }
  return edges[entry].get(exit);
}
