/** Where the tool refuses to go on. Each limit is far above real use. */
export interface Limits {
  /** The bytes of one file that is read, and of one output. */
  readonly input: number;
  readonly output: number;
  /** The nodes in the rules of a fused constant. */
  readonly constant: number;
  /** The states of one automaton. */
  readonly states: number;
  /** The parser's steps beyond those that any text of that length needs. */
  readonly work: number;
  /** The steps of a rule set on one input, and the bytes that it holds. */
  readonly steps: number;
  readonly memory: number;
}

export const DEFAULT_LIMITS: Limits = {
  input: 100_000_000,
  output: 200_000_000,
  constant: 2_000_000,
  states: 20_000,
  work: 20_000_000,
  steps: 100_000_000,
  memory: 800_000_000,
};

/** No engine holds a longer string. */
export const LONGEST_TEXT: number = 500_000_000;

// The limits bear on every layer, so they are not handed from call to call. All work under them is synchronous.
let current: Limits = DEFAULT_LIMITS;

export function limits(): Limits {
  return current;
}

export function isDefault(name: keyof Limits): boolean {
  return current[name] === DEFAULT_LIMITS[name];
}

/** Returns the limits that held before. */
export function setLimits(wanted: Partial<Limits>): Limits {
  const before = current;
  current = { ...DEFAULT_LIMITS, ...wanted };
  return before;
}

/** For a message: `the limit of 5 states (--max-states)`. */
export function describeLimit(name: keyof Limits): string {
  const unit = {
    input: "bytes",
    output: "bytes",
    constant: "nodes",
    states: "automaton states",
    work: "steps",
    steps: "steps",
    memory: "bytes of memory",
  }[name];
  return `the limit of ${current[name].toLocaleString("en")} ${unit} (--max-${name})`;
}
