import { codePointAt, widthOf } from "../text/characters.ts";
import { CharSet } from "./charset.ts";

type Shape =
  | { readonly kind: "nothing" | "empty" }
  | { readonly kind: "set"; readonly set: CharSet }
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "sequence" | "difference"; readonly left: Regex; readonly right: Regex }
  | { readonly kind: "union"; readonly options: readonly Regex[] }
  | { readonly kind: "repeat"; readonly body: Regex; readonly min: number; readonly max: number };

/**
 * A regular language, which is also a state of its own deterministic automaton: the transition on a character is
 * Brzozowski's derivative. Expressions are simplified and interned, so the automaton is finite. Only the states that a
 * text visits are ever built.
 */
export class Regex {
  private readonly transitions: Map<number, Regex> = new Map();

  constructor(
    readonly id: number,
    readonly shape: Shape,
    readonly acceptsEmpty: boolean,
  ) {}

  /** The derivative: the regex for what may follow `codePoint`. */
  after(codePoint: number): Regex {
    let next = this.transitions.get(codePoint);
    if (!next) {
      next = derive(this.shape, codePoint);
      this.transitions.set(codePoint, next);
    }
    return next;
  }

  accepts(text: string): boolean {
    let state: Regex = this;
    for (let at = 0; at < text.length && state !== NOTHING; ) {
      const codePoint = codePointAt(text, at);
      state = state.after(codePoint);
      at += widthOf(codePoint);
    }
    return state.acceptsEmpty;
  }
}

const interned: Map<string, Regex> = new Map();

function intern(key: string, shape: Shape, acceptsEmpty: boolean): Regex {
  let regex = interned.get(key);
  if (!regex) {
    regex = new Regex(interned.size, shape, acceptsEmpty);
    interned.set(key, regex);
  }
  return regex;
}

export const NOTHING: Regex = intern("∅", { kind: "nothing" }, false);
export const EMPTY: Regex = intern("ε", { kind: "empty" }, true);
export const EVERYTHING: Regex = repeat(oneOf(new CharSet([], [], true)), 0, Infinity);

export function oneOf(set: CharSet): Regex {
  return intern(set.printed, { kind: "set", set }, false);
}

export function exactly(text: string): Regex {
  return text === "" ? EMPTY : intern(`"${text}`, { kind: "text", text }, false);
}

export function sequence(left: Regex, right: Regex): Regex {
  if (left === NOTHING || right === NOTHING) return NOTHING;
  if (left === EMPTY) return right;
  if (right === EMPTY) return left;
  return intern(`${left.id} ${right.id}`, { kind: "sequence", left, right }, left.acceptsEmpty && right.acceptsEmpty);
}

export function union(regexes: readonly Regex[]): Regex {
  const distinct = new Set<Regex>();
  for (const regex of regexes) if (regex !== NOTHING) for (const option of optionsOf(regex)) distinct.add(option);
  if (distinct.has(EVERYTHING)) return EVERYTHING;
  const options = [...distinct].sort((a, b) => a.id - b.id);
  if (options.length < 2) return options[0] ?? NOTHING;
  const acceptsEmpty = options.some((option) => option.acceptsEmpty);
  return intern(options.map((option) => option.id).join("|"), { kind: "union", options }, acceptsEmpty);
}

export function difference(left: Regex, right: Regex): Regex {
  if (right === NOTHING) return left;
  // Recognising an empty difference here stops a scan that would otherwise run to the end of the input.
  if (left === NOTHING || left === right || right === EVERYTHING || optionsOf(right).includes(left)) return NOTHING;
  const acceptsEmpty = left.acceptsEmpty && !right.acceptsEmpty;
  return intern(`${left.id}-${right.id}`, { kind: "difference", left, right }, acceptsEmpty);
}

export function repeat(body: Regex, least: number, max: number): Regex {
  const min = body.acceptsEmpty ? 0 : least;
  if (max === 0 || body === EMPTY) return EMPTY;
  if (body === NOTHING) return min === 0 ? EMPTY : NOTHING;
  if (min === 1 && max === 1) return body;
  return intern(`${body.id}{${min},${max}`, { kind: "repeat", body, min, max }, min === 0);
}

function optionsOf(regex: Regex): readonly Regex[] {
  return regex.shape.kind === "union" ? regex.shape.options : [regex];
}

function derive(shape: Shape, codePoint: number): Regex {
  switch (shape.kind) {
    case "nothing":
    case "empty":
      return NOTHING;
    case "set":
      return shape.set.has(codePoint) ? EMPTY : NOTHING;
    case "text":
      return codePointAt(shape.text, 0) === codePoint ? exactly(shape.text.slice(widthOf(codePoint))) : NOTHING;
    case "sequence": {
      const inLeft = sequence(shape.left.after(codePoint), shape.right);
      return shape.left.acceptsEmpty ? union([inLeft, shape.right.after(codePoint)]) : inLeft;
    }
    case "union":
      return union(shape.options.map((option) => option.after(codePoint)));
    case "difference":
      return difference(shape.left.after(codePoint), shape.right.after(codePoint));
    case "repeat":
      return sequence(shape.body.after(codePoint), repeat(shape.body, Math.max(0, shape.min - 1), shape.max - 1));
  }
}
