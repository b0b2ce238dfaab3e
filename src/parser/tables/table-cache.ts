import { IntBuffer } from "./buffer.ts";
import { Lists } from "./lists.ts";
import type { NumberedGrammar } from "./numbered-grammar.ts";
import { PairTable } from "./pair-table.ts";

/**
 * The automata of the scanner and of the LR parser, as far as texts have led into them. They say nothing but what follows
 * from the grammar, and are plain numbers, so that another process can go on from them.
 */
export class TableCache {
  /** Holds the states, the look-aheads and the lists of moves. */
  readonly lists: Lists;
  /** See `Items`. */
  readonly items: IntBuffer;
  readonly itemSteps: PairTable;
  /** See `States`. */
  readonly successors: PairTable;
  readonly moves: PairTable;
  /** See `TokenAutomaton`. */
  readonly asciiSteps: IntBuffer;
  readonly otherSteps: PairTable;
  readonly outcomes: IntBuffer;
  readonly trail: IntBuffer;
  /** How many entries this process had to work out. */
  news: number = 0;
  private readonly buffers: IntBuffer[] = [];

  /** `saved` must be the `contents` of a memory for a grammar with the same `identityOf`. */
  constructor(saved: readonly Int32Array[] = []) {
    const next = (): IntBuffer => {
      const buffer = new IntBuffer();
      if (saved.length > 0) buffer.adopt(saved[this.buffers.length]);
      this.buffers.push(buffer);
      return buffer;
    };
    this.lists = new Lists(next(), new PairTable(next()));
    this.items = next();
    this.itemSteps = new PairTable(next());
    this.successors = new PairTable(next());
    this.moves = new PairTable(next());
    this.asciiSteps = next();
    this.otherSteps = new PairTable(next());
    this.outcomes = next();
    this.trail = next();
  }

  get contents(): Int32Array[] {
    return this.buffers.map(({ data, length }) => data.subarray(0, length));
  }
}

/** A text that tells apart any two grammars whose memories could differ. */
export function identityOf({ symbols, rules, language }: NumberedGrammar): string {
  return JSON.stringify([
    language.whitespace.printed,
    symbols.map(({ meaning, spacing, base }) => {
      const token = meaning.kind === "token" && [meaning.pattern.printed, language.used.has(meaning.name)];
      return [meaning.kind, spacing, base, meaning.kind === "literal" ? meaning.text : token];
    }),
    rules.map(({ lhs, rhs, isChain }) => [lhs, rhs, isChain]),
  ]);
}
