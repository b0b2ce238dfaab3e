// Which trees of operators a text can have, for the parser and for the writer alike.
//
// An operator is *open* on a side where it has an operand of its own nonterminal. A tree's *left edge* is its root and,
// while a node is open on the left, that node's first operand; its right edge is the mirror image. Where two operators
// compete for an operand, one lies on an edge of the other's operand. So all that precedence says is which operators
// may lie on the edges of each operand. That is the view of Amorim and Visser, *Multi-purpose Syntax Definition with
// SDF3*; it takes no text out of the language, since an operator is kept off an edge only where it is open.
//
// A dangling part, such as an `else`, needs one more notion. A tree's *surface* is its root and the surfaces of its open
// operands: all that no token of its own has closed. No `if` may be left on the surface of what an `else` follows.
import { chainsFrom, isChain } from "../chains.ts";
import { excludes, sortedExclusions } from "../guards.ts";
import { type GrammarSymbol, type Language, type Production, perLanguage } from "../language.ts";
import { formatSymbol } from "../symbols.ts";
import type { Tree } from "../syntax/tree.ts";
import { placeFor } from "./minimal.ts";
import { Order } from "./order.ts";

export type Side = "left" | "right";

/** An edge, or the surface, which is treated like one. */
export type Region = Side | "surface";

/** What may lie on one edge of an operand. Operators are given by their keys. */
export interface Edge {
  readonly id: number;
  /** The production whose operand it is. */
  readonly owner: Production;
  /** Those that the parser never puts there. */
  readonly excluded: ReadonlySet<string>;
  /** Those that are written in brackets there: the excluded ones and, if there are brackets, the unordered ones too. */
  readonly bracketed: ReadonlySet<string>;
}

export interface FirstEdge extends Edge {
  /** What the `@not` lists. */
  readonly exclusions: readonly string[];
  /** The nonterminals whose trees can begin with an excluded node. */
  readonly names: ReadonlySet<string>;
}

/** The place of a tree among the operators around it. Equal ones are one object, and one that allows all is undefined. */
export type Surroundings = { readonly [region in Region]?: Edge } & {
  /** Where brackets are minimal, what may be the tree's root. Its owner is the brackets' production. */
  readonly root?: Edge;
  /** What a `@not` keeps from the tree's beginning: its root, and the first part of each node there, of any nonterminal. */
  readonly first?: FirstEdge;
};

/** Has one level for each field of `Surroundings`, indexed by the edge's id plus 1. */
interface SurroundingsTrie {
  readonly next: SurroundingsTrie[];
  surroundings?: Surroundings;
}

/** Brackets for a nonterminal, with the chain productions that lead to them, and from their inside back again. */
export interface Brackets {
  readonly production: Production;
  readonly outside: readonly Production[];
  readonly inside: readonly Production[];
}

export function isOpen({ nonterminal, symbols }: Production, side: Side): boolean {
  return symbols.length > 1 && isOperand(symbols[side === "left" ? 0 : symbols.length - 1], nonterminal);
}

/** The nonterminal of the operand on this side, if chain productions lead to it from the production's own. */
export function rungOf(language: Language, production: Production, side: Side): string | undefined {
  const { nonterminal, symbols } = production;
  const symbol = symbols.length > 1 ? symbols.at(side === "left" ? 0 : -1) : undefined;
  if (symbol?.kind !== "name" || symbol.name === nonterminal || !language.nonterminals.has(symbol.name))
    return undefined;
  return chainsFrom(language, nonterminal).has(symbol.name) ? symbol.name : undefined;
}

function isOperand(symbol: GrammarSymbol, nonterminal: string): boolean {
  return symbol.kind === "name" && symbol.name === nonterminal;
}

/** Whether `long` goes on where `short` ends in an operand, as an `if` with an `else` goes on after one without. */
export function continues(long: Production, short: Production): boolean {
  return (
    isOpen(short, "right") &&
    long.symbols.length > short.symbols.length &&
    short.symbols.every((symbol, i) => formatSymbol(symbol) === formatSymbol(long.symbols[i]))
  );
}

export class Operators {
  readonly order: Order;
  /** By the key of a production, the edges that it restricts itself, for each of its symbols. */
  private readonly edges: Map<string, readonly Surroundings[]> = new Map();
  private readonly restricted: Set<string> = new Set();
  private readonly interned: SurroundingsTrie = { next: [] };
  /** By the type of a slot; only for a language with minimal brackets. */
  private readonly roots: Map<string, Edge | undefined> | undefined;
  /** By what they exclude. */
  private readonly firsts: Map<string, FirstEdge> = new Map();
  private edgeCount: number = 0;

  constructor(readonly language: Language) {
    this.order = new Order(language.precedence.values());
    if ([...language.brackets.values()].some(({ isMinimal }) => isMinimal)) this.roots = new Map();
    if (language.precedence.size + language.brackets.size === 0) return;
    for (const [nonterminal, productions] of language.nonterminals) {
      const [lefts, rights] = SIDES.map((side) => productions.filter((each) => isOpen(each, side)));
      if (rights.length === 0) continue;
      for (const owner of productions) {
        const edges = this.edgesWithin(owner, lefts, rights);
        if (!edges.some(({ left, right, surface }) => left || right || surface)) continue;
        this.edges.set(owner.key, edges);
        this.restricted.add(nonterminal);
      }
    }
  }

  /** The nonterminals in which some operand is restricted. */
  get nonterminals(): ReadonlySet<string> {
    return this.restricted;
  }

  /** The edges of the symbol at `position` that the production restricts by itself. */
  edgesOf({ key }: Production, position: number): Surroundings {
    return this.edges.get(key)?.[position] ?? NO_EDGES;
  }

  /** The surroundings of the symbol at `position`, in a node that stands in `outer` without brackets. */
  within(production: Production, position: number, outer: Surroundings | undefined): Surroundings | undefined {
    if (this.roots && isChain(production)) return outer;
    const first = this.firstOf(production, position, outer?.first);
    if (!this.roots && !this.restricted.has(production.nonterminal)) return first && this.intern({ first });
    const root = this.rootOf(production.symbols[position]);
    const own = this.edgesOf(production, position);
    const isFirst = position === 0 && isOpen(production, "left");
    const isLast = position === production.symbols.length - 1 && isOpen(production, "right");
    const left = isFirst ? outer?.left : own.left;
    const right = isLast ? outer?.right : own.right;
    const surface = isFirst || isLast ? outer?.surface : own.surface;
    if (!left && !right && !surface && !root && !first) return undefined;
    return this.intern({ left, right, surface, root, first });
  }

  /** A whole text needs no minimal brackets around it, so it may be of the type that those hold. */
  typeAtTop(name: string): string {
    const inside = this.rootOf({ kind: "name", name, spacing: "free" })?.owner.slots[0].name;
    return inside !== undefined && chainsFrom(this.language, inside).has(name) ? inside : name;
  }

  /** The surroundings of a whole text of this nonterminal. */
  atTop(name: string): Surroundings | undefined {
    const root = this.rootOf({ kind: "name", name: this.typeAtTop(name), spacing: "free" });
    return root && this.intern({ root });
  }

  /** Whether the surroundings of a node bear on one of its operands. */
  passesOn(production: Production, { left, right, surface, first }: Surroundings): boolean {
    return Boolean(
      (first && this.firstOf(production, 0, first)) ||
        ((left || surface) && isOpen(production, "left")) ||
        ((right || surface) && isOpen(production, "right")),
    );
  }

  /** Whether a text that `source` has read as a tree of shared productions needs no brackets here. */
  admitsAllOf(source: Operators): boolean {
    const isShared = (key: string): boolean => source.language.productions.has(key);
    const isImplied = (key: string, position: number, region: Region): boolean => {
      const excluded = source.edges.get(key)?.[position]?.[region]?.excluded;
      const bracketed = this.edges.get(key)?.[position][region]?.bracketed ?? [];
      return [...bracketed].every((each) => !isShared(each) || excluded?.has(each));
    };
    return [...this.edges].every(
      ([key, edges]) => !isShared(key) || edges.every((_, i) => REGIONS.every((each) => isImplied(key, i, each))),
    );
  }

  /** Whether the parser can build this tree, as far as the operators at its top go. */
  admits(root: Tree): boolean {
    const stack: [Tree, Surroundings | undefined][] = [[root, undefined]];
    for (const [tree, outer] of stack) {
      if (tree.kind !== "node") continue;
      const { production, args } = tree;
      if ([...REGIONS, "first" as const].some((region) => outer?.[region]?.excluded.has(production.key))) return false;
      for (const [i, slot] of production.slots.entries())
        stack.push([args[i], this.within(production, production.symbols.indexOf(slot), outer)]);
    }
    return true;
  }

  /** The edge on which a node of this production cannot stand without brackets, if there is one. */
  clash({ key }: Production, surroundings: Surroundings | undefined): Edge | undefined {
    if (!surroundings) return undefined;
    for (const region of REGIONS) if (surroundings[region]?.bracketed.has(key)) return surroundings[region];
    const { root, first } = surroundings;
    return root?.bracketed.has(key) ? root : first?.bracketed.has(key) ? first : undefined;
  }

  /** Of the `@brackets` productions that can hold any tree of the nonterminal and stand for one, the nearest. */
  bracketsFor(nonterminal: string): Brackets | undefined {
    const { language } = this;
    const candidates = [...language.brackets.keys()].flatMap((key) => {
      const production = language.productions.get(key);
      const outside = production && chainsFrom(language, nonterminal).get(production.nonterminal);
      const inside = outside && chainsFrom(language, production.slots[0].name).get(nonterminal);
      return inside ? { production, outside, inside } : [];
    });
    const distance = ({ outside, inside }: Brackets): number => outside.length + inside.length;
    return candidates.sort((a, b) => distance(a) - distance(b))[0];
  }

  private intern(surroundings: Surroundings): Surroundings {
    const { left, right, surface, root, first } = surroundings;
    let entry = this.interned;
    for (const edge of [left, right, surface, root, first]) {
      const index = edge ? edge.id + 1 : 0;
      entry.next[index] ??= { next: [] };
      entry = entry.next[index];
    }
    entry.surroundings ??= surroundings;
    return entry.surroundings;
  }

  /** What the symbol at `position` may not begin with, by its own `@not` and by that of the node around it. */
  private firstOf(owner: Production, position: number, outer: FirstEdge | undefined): FirstEdge | undefined {
    const symbol = owner.symbols[position];
    const inherited = position === 0 ? outer : undefined;
    if (!symbol || symbol.kind === "literal" || (symbol.kind === "list" && symbol.repeat !== "?")) return undefined;
    const edge = symbol.excluded ? this.edgeExcluding(symbol.excluded, inherited, owner) : inherited;
    return edge?.names.has(symbol.name) ? edge : undefined;
  }

  private edgeExcluding(own: readonly string[], outer: FirstEdge | undefined, owner: Production): FirstEdge {
    const exclusions = outer ? (sortedExclusions([...own, ...outer.exclusions]) as string[]) : own;
    const known = this.firsts.get(exclusions.join(" "));
    if (known) return known;
    const all = [...this.language.productions.values()];
    // A chain production has no node to put in brackets.
    const clashing = all.filter((each) => !isChain(each) && excludes(exclusions, each));
    const keys = new Set(clashing.map(({ key }) => key));
    const names = new Set(clashing.map(({ nonterminal }) => nonterminal));
    for (const name of names)
      for (const { nonterminal, symbols, slots } of all)
        if (slots[0] === symbols[0] && slots[0]?.name === name) names.add(nonterminal);
    const edge = { id: this.edgeCount++, owner, excluded: keys, bracketed: keys, exclusions, names };
    this.firsts.set(exclusions.join(" "), edge);
    return edge;
  }

  private rootOf(symbol: GrammarSymbol): Edge | undefined {
    const { roots } = this;
    if (!roots || symbol.kind === "literal") return undefined;
    if (!roots.has(symbol.name)) {
      const place = placeFor(this.language, symbol.name);
      const edge = place && {
        id: this.edgeCount++,
        owner: place.brackets,
        excluded: new Set<string>(),
        bracketed: place.looser,
      };
      roots.set(symbol.name, edge);
    }
    return roots.get(symbol.name);
  }

  /** The brackets for a node of `production` that cannot lie on this edge. */
  bracketsAt(edge: Edge, production: Production): Brackets | undefined {
    const isRoot = [...(this.roots?.values() ?? [])].includes(edge);
    // These need no chain productions around them, since only their text is written.
    return isRoot ? { production: edge.owner, outside: [], inside: [] } : this.bracketsFor(production.nonterminal);
  }

  /** `lefts` and `rights` are the productions of the owner's nonterminal that are open on those sides. */
  private edgesWithin(owner: Production, lefts: readonly Production[], rights: readonly Production[]): Surroundings[] {
    const { order } = this;
    const last = owner.symbols.length - 1;
    // Each rival may lie on the edge if the operand goes to it, and not to the owner.
    const edge = (rivals: readonly Production[], wins: (rival: string) => boolean | undefined): Edge | undefined => {
      if (rivals.length === 0) return undefined;
      const keys = rivals.map(({ key }) => key);
      const excluded = new Set(keys.filter((key) => wins(key) === false));
      const bracketed = this.bracketsFor(owner.nonterminal) ? new Set(keys.filter((key) => !wins(key))) : excluded;
      return bracketed.size > 0 ? { id: this.edgeCount++, owner, excluded, bracketed } : undefined;
    };
    const groups = (first: string, second: string, side: Side): boolean | undefined => {
      const grouping = order.grouping(first, second);
      return grouping && grouping === side;
    };
    return owner.symbols.map((symbol, position): Surroundings => {
      if (last === 0 || !isOperand(symbol, owner.nonterminal)) return NO_EDGES;
      if (position === 0) return { right: edge(rights, (rival) => groups(rival, owner.key, "left")) };
      if (position === last) return { left: edge(lefts, (rival) => groups(owner.key, rival, "right")) };
      // A dangling part can go to the nearest operator only. To give it to the furthest would lose texts.
      const shorter = rights.filter((each) => each.symbols.length === position + 1 && continues(owner, each));
      return { surface: edge(shorter, (rival) => (groups(rival, owner.key, "right") ? false : undefined)) };
    });
  }
}

export const SIDES: readonly Side[] = ["left", "right"];
export const REGIONS: readonly Region[] = [...SIDES, "surface"];

/** The sides through whose operands a region goes on. */
export function sidesOf(region: Region): readonly Side[] {
  return region === "surface" ? SIDES : [region];
}

const NO_EDGES: Surroundings = {};

export const operatorsOf: (language: Language) => Operators = perLanguage((language) => new Operators(language));
