import { whitespaceOf } from "../../grammar/lexical.ts";
import { keyOfSpelling } from "../../regular/caseless.ts";
import { IntBuffer } from "./buffer.ts";
import { Lists } from "./lists.ts";
import type { NumberedGrammar } from "./numbered-grammar.ts";
import { PairTable } from "./pair-table.ts";

/**
 * The automata of the scanner and of the LR parser. Both are built lazily, so this holds only the entries that some
 * text has needed. The entries depend on the grammar alone and are plain integers, so they can be saved, and another
 * process can continue from them.
 */
export class TableCache {
  /** Holds every list: LR states, sets of look-ahead terminals, and lists of actions. */
  readonly lists: Lists;
  /** The LR items, and the transitions between them. `lr/items.ts` gives their layout. */
  readonly items: IntBuffer;
  readonly itemTransitions: PairTable;
  /** The goto table: from a state and a symbol, terminal or not, to the next state. See `States`. */
  readonly gotos: PairTable;
  /** The action table: from a state and a set of look-ahead terminals to a list of actions. See `States`. */
  readonly actions: PairTable;
  /** The scanner's transition from `state` on the ASCII character `code` is at `state * 128 + code`. */
  readonly asciiTransitions: IntBuffer;
  /** The scanner's transitions on all other characters, by state and code point. */
  readonly otherTransitions: PairTable;
  /** For each state of the scanner, some lists of terminals. See `LISTS_PER_STATE`. */
  readonly acceptedTerminals: IntBuffer;
  /**
   * For each state of the scanner, in order of creation, the state and the code point that first led to it. Replaying
   * these pairs rebuilds the automaton of regexes with the same numbering.
   */
  readonly stateLog: IntBuffer;
  /** How many entries this process had to compute, which tells whether the cache is worth saving. */
  addedEntries: number = 0;
  private readonly buffers: IntBuffer[] = [];

  /** `saved` must be the `contents` of a cache for a grammar with the same `identityOf`. */
  constructor(saved: readonly Int32Array[] = []) {
    const next = (): IntBuffer => {
      const buffer = new IntBuffer();
      if (saved.length > 0) buffer.adopt(saved[this.buffers.length]);
      this.buffers.push(buffer);
      return buffer;
    };
    this.lists = new Lists(next(), new PairTable(next()));
    this.items = next();
    this.itemTransitions = new PairTable(next());
    this.gotos = new PairTable(next());
    this.actions = new PairTable(next());
    this.asciiTransitions = next();
    this.otherTransitions = new PairTable(next());
    this.acceptedTerminals = next();
    this.stateLog = next();
  }

  get contents(): Int32Array[] {
    return this.buffers.map(({ data, length }) => data.subarray(0, length));
  }
}

/** A key for saved caches. It differs for any two grammars whose tables could differ. */
export function identityOf({ symbols, rules, language }: NumberedGrammar): string {
  return JSON.stringify([
    language.whitespace.printed,
    whitespaceOf(language).nestingKey,
    [...language.closers],
    symbols.map(({ meaning, spacing, excluded, base, emptyRules }) => {
      const token = meaning.kind === "token" && [meaning.pattern.printed, language.used.has(meaning.name)];
      const spelling = meaning.kind === "literal" ? [keyOfSpelling(meaning), meaning.omission] : token;
      return [meaning.kind, spacing, excluded, base, spelling, emptyRules.map(({ index }) => index)];
    }),
    rules.map(({ lhs, rhs, isChain }) => [lhs, rhs, isChain]),
    symbols.flatMap(({ excluded, openings }) => (excluded ? openings.map(({ first }) => first) : [])),
  ]);
}
