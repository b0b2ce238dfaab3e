// Compiles the precedence of one nonterminal to a plain grammar.
//
// Its trees are sorted into *classes* by the edges on which they cannot lie. A tree's class follows from its production
// and from the classes of its outer operands, so each tree has exactly one, and an LR parser never has to guess. An
// operand is then a set of classes. Where all operators are infix, this is the usual ladder; a loose prefix or postfix
// operator adds a second class to each tighter level, for the trees that end or begin with it.
import { Failure } from "../../text/diagnostic.ts";
import type { Production } from "../language.ts";
import { tooManyClasses } from "./errors.ts";
import { type Edge, isOpen, type Operators, SIDES, type Side } from "./operators.ts";

/** Classes are numbered from 0, which holds the trees that fit everywhere. A set of them has one bit for each. */
export type ClassSet = bigint;

/** One way for a production to build trees of one class. */
export interface ClassRule {
  readonly production: Production;
  readonly result: number;
  /** For each symbol, the classes that it takes; undefined if it is not restricted. */
  readonly operands: readonly (ClassSet | undefined)[];
}

export interface Classes {
  readonly count: number;
  readonly rules: readonly ClassRule[];
}

/** The edges of one side on which a tree cannot lie, with one bit for each. */
type Mask = bigint;

/** Only many loose operators that are not ordered among themselves come near this. */
const MAX_CLASSES: number = 1000;

/** `productions` are all those of one nonterminal. */
export function classesOf(operators: Operators, productions: readonly Production[]): Classes {
  const sides = { left: new Masks(operators, productions, "left"), right: new Masks(operators, productions, "right") };
  const classes: Record<Side, Mask>[] = [{ left: 0n, right: 0n }];
  const numbers = new Map([["0 0", 0]]);

  const numberOf = (left: Mask, right: Mask): number => {
    const key = `${left} ${right}`;
    if (!numbers.has(key)) numbers.set(key, classes.push({ left, right }) - 1);
    if (classes.length > MAX_CLASSES) throw new Failure(tooManyClasses(productions[0]));
    return numbers.get(key) as number;
  };
  const admitted = (production: Production, position: number): number[] => {
    const edges = operators.edgesOf(production, position);
    const [left, right] = SIDES.map((side) => sides[side].bitOf(edges[side]));
    return [...classes.keys()].filter((i) => ((classes[i].left & left) | (classes[i].right & right)) === 0n);
  };
  /** The masks that a node may get on one side, each with the classes of the operand there that lead to it. */
  const outcomes = (production: Production, side: Side): [Mask, ClassSet | undefined][] => {
    if (!isOpen(production, side)) return [[0n, undefined]];
    const found = new Map<Mask, ClassSet>();
    for (const i of admitted(production, side === "left" ? 0 : production.symbols.length - 1)) {
      const mask = sides[side].above(production, classes[i][side]);
      found.set(mask, (found.get(mask) ?? 0n) | setOf([i]));
    }
    return [...found];
  };
  const rulesFor = (production: Production): ClassRule[] => {
    const last = production.symbols.length - 1;
    const middle = production.symbols.map((_, position) =>
      operators.edgesOf(production, position).right ? setOf(admitted(production, position)) : undefined,
    );
    const rights = outcomes(production, "right");
    return outcomes(production, "left").flatMap(([left, first]) =>
      rights.map(([right, final]) => {
        const operands = middle.map((each, position) => (position === 0 ? first : position === last ? final : each));
        return { production, result: numberOf(left, right), operands };
      }),
    );
  };

  for (;;) {
    const count = classes.length;
    const rules = productions.flatMap(rulesFor);
    if (classes.length === count) return { count, rules };
  }
}

export function setOf(classes: Iterable<number>): ClassSet {
  let set = 0n;
  for (const each of classes) set |= 1n << BigInt(each);
  return set;
}

/** The masks of one side. */
class Masks {
  private readonly bits: Map<Edge, Mask> = new Map();
  /** By key, the edges from which an operator is excluded. */
  private readonly own: Map<string, Mask> = new Map();
  /** The masks that an operator can bring along from deep down its edge. */
  private readonly lasting: Set<Mask> = new Set();

  constructor(operators: Operators, productions: readonly Production[], side: Side) {
    const byContent = new Map<string, Mask>();
    for (const production of productions) {
      for (const position of production.symbols.keys()) {
        const edge = operators.edgesOf(production, position)[side];
        if (!edge) continue;
        const content = [...edge.excluded].join();
        const bit = byContent.get(content) ?? 1n << BigInt(byContent.size);
        byContent.set(content, bit);
        this.bits.set(edge, bit);
        for (const key of edge.excluded) this.own.set(key, (this.own.get(key) ?? 0n) | bit);
        // Nothing keeps an operator from the depths of an operand that a dangling part follows.
        if (position > 0 && position < production.symbols.length - 1) this.lasting.add(bit);
      }
    }
    // An infix operator that is too loose for an edge is too loose for the node above it already. To leave those out
    // keeps the classes few where operators are unordered.
    const other = side === "left" ? "right" : "left";
    for (const each of productions) if (!isOpen(each, other)) this.lasting.add(this.own.get(each.key) ?? 0n);
  }

  bitOf(edge: Edge | undefined): Mask {
    return (edge && this.bits.get(edge)) ?? 0n;
  }

  /** The mask of a node whose operand on this side has the mask `below`. */
  above({ key }: Production, below: Mask): Mask {
    let mask = this.own.get(key) ?? 0n;
    for (const each of this.lasting) if ((each & below) === each) mask |= each;
    return mask;
  }
}
