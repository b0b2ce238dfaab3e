import type { Production } from "../../grammar/language.ts";
import { reserveMemory } from "../../text/memory.ts";
import type { Span } from "../../text/source.ts";
import type { ParserRule, SymbolMeaning } from "../tables/numbered-grammar.ts";
import type { Tables } from "../tables/tables.ts";
import type { Input } from "./input.ts";

/**
 * A node is its KIND (a rule's index, or `~symbol` for a token or a gap), its span from its first token to its last,
 * and its first child. A rule has one child for each of its symbols, side by side and behind their parent, so a pass
 * from the back is bottom-up. An empty node's span is empty.
 */
export const KIND = 0;
export const START = 1;
export const END = 2;
export const FIRST_CHILD = 3;
export const NODE_SIZE = 4;

/** A node together with the symbol that it stands for. Chain productions lead from that symbol to the node's own. */
export interface Placed {
  readonly node: number;
  readonly slot: number;
}

export interface Listed {
  readonly elements: Placed[];
  /** `separators[i]` stands behind `elements[i]`. */
  readonly separators: number[];
}

/** A parsed text in one flat array. Chain productions have no nodes, and lists lean to the left. */
export class ParseTree {
  /** By offset, the token that starts there, or 0. */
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

  child(node: number, position: number): Placed {
    return {
      node: this.nodes[node + FIRST_CHILD] + position * NODE_SIZE,
      slot: (this.rule(node) as ParserRule).rhs[position],
    };
  }

  /** The child for the production's slot with this index. */
  slot(node: number, index: number): Placed {
    const { symbols } = (this.rule(node) as ParserRule).production as Production;
    let position = 0;
    for (let ahead = index; symbols[position].kind === "literal" || ahead-- > 0; ) position++;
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

  /** The elements of what stands for a list or an option. */
  list(list: Placed): Listed {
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
      if (nodes[node + KIND] < 0) tokens[nodes[node + START]] = node;
    return tokens;
  }
}
