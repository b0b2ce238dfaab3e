// Compiles the precedence of one nonterminal to a plain grammar.
//
// Its trees are sorted into *classes* by the edges on which they cannot lie. A tree's class follows from its production
// and from the classes of its outer operands, so each tree has exactly one, and an LR parser never has to guess. An
// operand is then a set of classes. Where all operators are infix, this is the usual ladder; a loose prefix or postfix
// operator adds a second class to each tighter level, for the trees that end or begin with it.
import { Failure } from "../../text/diagnostic.ts";
import type { Production } from "../language.ts";
import { tooManyClasses } from "./errors.ts";
import { type Edge, isOpen, type Operators, REGIONS, type Region, type Side } from "./operators.ts";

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

/** The edges of one region on which a tree cannot lie, with one bit for each. */
type Mask = bigint;

interface Outcome {
  readonly edge: Mask;
  readonly surface: Mask;
  readonly operand: ClassSet | undefined;
}

/** Only many loose operators that are not ordered among themselves come near this. */
const MAX_CLASSES: number = 1000;

/** `productions` are all those of one nonterminal. */
export function classesOf(operators: Operators, productions: readonly Production[]): Classes {
  const [left, right, surface] = REGIONS.map((region) => new Masks(operators, productions, region));
  const masks = { left, right, surface };
  const classes: Record<Region, Mask>[] = [{ left: 0n, right: 0n, surface: 0n }];
  const numbers = new Map([["0,0,0", 0]]);

  const numberOf = (found: Record<Region, Mask>): number => {
    const key = REGIONS.map((region) => found[region]).join();
    if (!numbers.has(key)) numbers.set(key, classes.push(found) - 1);
    if (classes.length > MAX_CLASSES) throw new Failure(tooManyClasses(productions[0]));
    return numbers.get(key) as number;
  };
  const admitted = (production: Production, position: number): number[] => {
    const edges = operators.edgesOf(production, position);
    const fits = (i: number): boolean =>
      REGIONS.every((each) => (classes[i][each] & masks[each].bitOf(edges[each])) === 0n);
    return [...classes.keys()].filter(fits);
  };
  /** What a node may get from its operand on one side, each with the classes of that operand which lead to it. */
  const outcomes = (production: Production, side: Side): Outcome[] => {
    if (!isOpen(production, side)) return [{ edge: 0n, surface: 0n, operand: undefined }];
    const found = new Map<string, Outcome>();
    for (const i of admitted(production, side === "left" ? 0 : production.symbols.length - 1)) {
      const [edge, onSurface] = [side, "surface" as const].map((each) =>
        masks[each].above(production, classes[i][each]),
      );
      const key = `${edge} ${onSurface}`;
      found.set(key, { edge, surface: onSurface, operand: (found.get(key)?.operand ?? 0n) | setOf([i]) });
    }
    return [...found.values()];
  };
  const rulesFor = (production: Production): ClassRule[] => {
    const last = production.symbols.length - 1;
    const middle = production.symbols.map((_, position) =>
      operators.edgesOf(production, position).surface ? setOf(admitted(production, position)) : undefined,
    );
    const finals = outcomes(production, "right");
    return outcomes(production, "left").flatMap((first) =>
      finals.map((final) => ({
        production,
        result: numberOf({ left: first.edge, right: final.edge, surface: first.surface | final.surface }),
        operands: middle.map((each, i) => (i === 0 ? first.operand : i === last ? final.operand : each)),
      })),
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

/** The masks of one region. */
class Masks {
  private readonly bits: Map<Edge, Mask> = new Map();
  /** By key, the edges from which an operator is excluded. */
  private readonly own: Map<string, Mask> = new Map();
  /** The masks that an operator can bring along from deep down its edge. */
  private readonly lasting: Set<Mask> = new Set();

  constructor(operators: Operators, productions: readonly Production[], region: Region) {
    const byContent = new Map<string, Mask>();
    for (const production of productions) {
      for (const position of production.symbols.keys()) {
        const edge = operators.edgesOf(production, position)[region];
        if (!edge) continue;
        const content = [...edge.excluded].join();
        const bit = byContent.get(content) ?? 1n << BigInt(byContent.size);
        byContent.set(content, bit);
        this.bits.set(edge, bit);
        for (const key of edge.excluded) this.own.set(key, (this.own.get(key) ?? 0n) | bit);
        if (region === "surface") this.lasting.add(bit);
      }
    }
    if (region === "surface") return;
    // An infix operator that is too loose for an edge is too loose for the node above it already. To leave those out
    // keeps the classes few where operators are unordered.
    const other = region === "left" ? "right" : "left";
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
