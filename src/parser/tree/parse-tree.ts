import type { Production } from "../../grammar/language.ts";
import { reserveMemory } from "../../text/memory.ts";
import type { Span } from "../../text/source.ts";
import type { ParserRule, SymbolMeaning } from "../tables/bnf.ts";
import type { Tables } from "../tables/tables.ts";
import type { Input } from "./input.ts";

/**
 * A node is the offset of four integers in `ParseTree.nodes`:
 * - KIND is the index of its rule, or `~symbol` for a token or a gap.
 * - START and END are its range in the text, from its first token to its last. They are equal for an empty node.
 * - FIRST_CHILD is the offset of its first child. There is one child for each symbol of the rule.
 *
 * Siblings are adjacent, and come after their parent in the array, so a pass from the end of the array is bottom-up.
 */
export const KIND = 0;
export const START = 1;
export const END = 2;
export const FIRST_CHILD = 3;
export const NODE_SIZE = 4;

/**
 * A node together with `slot`, the symbol that its parent's rule has at its position. If that is not the node's own
 * symbol, chain productions lead from the one to the other.
 */
export interface Placed {
  readonly node: number;
  readonly slot: number;
}

export interface ListParts {
  readonly elements: Placed[];
  /** `separators[i]` is the node of the separator after `elements[i]`. */
  readonly separators: number[];
}

/**
 * A parse tree in one flat array. Chain productions have no nodes, and lists are left-recursive. Node 0 is that of the
 * accept rule, whose first child is the root.
 */
export class ParseTree {
  /** For each offset in the text, the node of the token that starts there, or 0. Built on first use. */
  private tokens: Int32Array | undefined;

  constructor(
    readonly tables: Tables,
    readonly input: Input,
    readonly nodes: Int32Array,
  ) {}

  get root(): Placed {
    return this.child(0, 0);
  }

  start(node: number): number {
    return this.nodes[node + START];
  }

  end(node: number): number {
    return this.nodes[node + END];
  }

  span(node: number): Span {
    return this.input.locate(this.start(node), this.end(node));
  }

  isEmpty(node: number): boolean {
    return this.start(node) === this.end(node);
  }

  text(node: number): string {
    return this.input.text.slice(this.start(node), this.end(node));
  }

  /** Undefined for a token or a gap. */
  rule(node: number): ParserRule | undefined {
    const kind = this.nodes[node + KIND];
    return kind < 0 ? undefined : this.tables.grammar.rules[kind];
  }

  symbol(node: number): number {
    return this.rule(node)?.lhs ?? ~this.nodes[node + KIND];
  }

  meaning(symbol: number): SymbolMeaning {
    return this.tables.grammar.symbols[symbol].meaning;
  }

  childAt(node: number, position: number): number {
    return this.nodes[node + FIRST_CHILD] + position * NODE_SIZE;
  }

  child(node: number, position: number): Placed {
    return { node: this.childAt(node, position), slot: (this.rule(node) as ParserRule).rhs[position] };
  }

  /** The child for the production's slot with this index. */
  slot(node: number, index: number): Placed {
    const { symbols } = (this.rule(node) as ParserRule).production as Production;
    let position = 0;
    for (let slotsToSkip = index; symbols[position].kind === "literal" || slotsToSkip-- > 0; ) position++;
    return this.child(node, position);
  }

  /** For each slot of the node's production, its child or the elements of its list. */
  arguments(node: number): (Placed | Placed[])[] {
    const { symbols } = (this.rule(node) as ParserRule).production as Production;
    const found: (Placed | Placed[])[] = [];
    for (let position = 0; position < symbols.length; position++) {
      const { kind } = symbols[position];
      if (kind === "name") found.push(this.child(node, position));
      else if (kind === "list") found.push(this.list(this.child(node, position)).elements);
    }
    return found;
  }

  children(node: number): Placed[] {
    return this.rule(node)?.rhs.map((_, position) => this.child(node, position)) ?? [];
  }

  /** The chain productions above a node, outermost first. */
  chain({ node, slot }: Placed): readonly Production[] {
    return this.tables.chains.productions(slot, this.symbol(node));
  }

  /** Flattens the node of a list or an option into its elements and separators. */
  list(list: Placed): ListParts {
    const elements: Placed[] = [];
    const separators: number[] = [];
    for (let rest: Placed | undefined = list; rest; ) {
      const rule = this.rule(rest.node);
      if (!rule || rule.production) {
        elements.push(rest);
        break;
      }
      // A helper rule is empty, or else it is `list element` or `list separator element`.
      const { length } = rule.rhs;
      if (length > 1) elements.push(this.withoutHelpers(this.child(rest.node, length - 1)));
      if (length > 2) separators.push(this.child(rest.node, 1).node);
      rest = length > 0 ? this.child(rest.node, 0) : undefined;
      reserveMemory();
    }
    return { elements: elements.reverse(), separators: separators.reverse() };
  }

  /** The literal that is left out at the end of a node, if one is. Its token is empty, but has a place. */
  omittedAtEnd(node: number): string | undefined {
    if (this.tables.grammar.omitted.length === 0) return undefined;
    let last = node;
    for (let rule = this.rule(last); rule; rule = this.rule(last)) {
      const position = rule.rhs.findLastIndex((_, i) => this.end(this.childAt(last, i)) > 0);
      if (position < 0) return undefined;
      last = this.childAt(last, position);
    }
    const meaning = this.meaning(this.symbol(last));
    return meaning.kind === "literal" && meaning.omission ? meaning.text : undefined;
  }

  /** The token that holds `offset`, or else the last one before it. */
  tokenAt(offset: number): number | undefined {
    this.tokens ??= this.indexTokens();
    for (let at = offset; at >= 0; at--) if (this.tokens[at]) return this.tokens[at];
    return undefined;
  }

  isTokenStart(offset: number): boolean {
    this.tokens ??= this.indexTokens();
    return this.tokens[offset] > 0;
  }

  private withoutHelpers(element: Placed): Placed {
    const rule = this.rule(element.node);
    return rule && !rule.production ? this.child(element.node, 0) : element;
  }

  private indexTokens(): Int32Array {
    const { nodes } = this;
    const tokens = new Int32Array(this.input.text.length);
    for (let node = 0; node < nodes.length; node += NODE_SIZE)
      if (nodes[node + KIND] < 0 && nodes[node + START] < nodes[node + END]) tokens[nodes[node + START]] = node;
    return tokens;
  }
}
