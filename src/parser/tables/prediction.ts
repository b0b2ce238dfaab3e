import type { ChainTable } from "./chain-table.ts";
import type { Lookahead, Lookaheads } from "./lookahead.ts";
import { COMPLETE, type NumberedGrammar } from "./numbered-grammar.ts";

/**
 * The closure of a set of awaited nonterminals: what Earley's predictor adds to a column, or what LR closure adds to a
 * state. It depends on nothing but that set, so all columns and states with the same set share one.
 */
export class Prediction {
  /** By nonterminal, the prediction that also awaits that nonterminal. */
  readonly extensions: (Prediction | undefined)[] = [];
  /** Marks each symbol that can begin here; filled on first use. */
  predicted: Uint8Array | undefined;
  /** By symbol and then by look-ahead: the dots that predicted rules reach over that symbol. */
  readonly opened: ((Int32Array | undefined)[] | undefined)[] = [];

  constructor(
    readonly id: number,
    readonly awaited: readonly number[],
  ) {}
}

const NO_DOTS: Int32Array = new Int32Array(0);

/** Interns the predictions, so that Earley's predictor runs once for a grammar rather than once for each position. */
export class Predictions {
  /** By id. The first one awaits nothing. */
  readonly all: Prediction[] = [new Prediction(0, [])];
  private readonly byAwaited: Map<string, Prediction> = new Map();

  constructor(
    private readonly grammar: NumberedGrammar,
    private readonly chains: ChainTable,
    private readonly lookaheads: Lookaheads,
  ) {}

  extend(prediction: Prediction, nonterminal: number): Prediction {
    return prediction.extensions[nonterminal] ?? this.findExtension(prediction, nonterminal);
  }

  predictedBy(prediction: Prediction): Uint8Array {
    return prediction.predicted ?? this.close(prediction);
  }

  /** The dots that the predicted rules reach by reading `symbol` first, without those that `lookahead` rules out. */
  opened(prediction: Prediction, symbol: number, lookahead: Lookahead): Int32Array {
    return prediction.opened[symbol]?.[lookahead.id] ?? this.findOpened(prediction, symbol, lookahead);
  }

  private findExtension(prediction: Prediction, nonterminal: number): Prediction {
    const awaited = [...new Set([...prediction.awaited, nonterminal])].sort((a, b) => a - b);
    const key = awaited.join();
    let extended = this.byAwaited.get(key);
    if (!extended) {
      extended = new Prediction(this.all.length, awaited);
      this.all.push(extended);
      this.byAwaited.set(key, extended);
    }
    prediction.extensions[nonterminal] = extended;
    return extended;
  }

  private close(prediction: Prediction): Uint8Array {
    const predicted = new Uint8Array(this.grammar.symbols.length);
    const stack = [...prediction.awaited];
    for (let symbol = stack.pop(); symbol !== undefined; symbol = stack.pop()) {
      if (predicted[symbol]) continue;
      predicted[symbol] = 1;
      for (const { first } of this.grammar.symbols[symbol].openings) stack.push(first);
    }
    prediction.predicted = predicted;
    return predicted;
  }

  private findOpened(prediction: Prediction, symbol: number, lookahead: Lookahead): Int32Array {
    const dots =
      lookahead === this.lookaheads.any
        ? Int32Array.from(this.allOpened(prediction, symbol))
        : this.opened(prediction, symbol, this.lookaheads.any).filter((dot) => this.survives(dot, lookahead));
    prediction.opened[symbol] ??= [];
    prediction.opened[symbol][lookahead.id] = dots.length > 0 ? dots : NO_DOTS;
    return dots;
  }

  /** Like `opened` with an unknown look-ahead, but the result is not cached. */
  allOpened(prediction: Prediction, symbol: number): number[] {
    const predicted = this.predictedBy(prediction);
    const above = this.chains.above(symbol);
    const dots: number[] = [];
    for (let each = above.indexOf(1); each >= 0; each = above.indexOf(1, each + 1)) {
      for (const { lhs, dot } of this.grammar.symbols[each].opens) if (predicted[lhs]) dots.push(dot);
    }
    return dots;
  }

  /** Whether the look-ahead allows the dot `from`, or a later dot that is reached by skipping nullable symbols. */
  private survives(from: number, lookahead: Lookahead): boolean {
    const allows = this.lookaheads.allowedBy(lookahead);
    for (let dot = from; !allows[this.lookaheads.flagIndexAt[dot]]; dot++) {
      const symbol = this.grammar.awaited[dot];
      if (symbol === COMPLETE || !this.grammar.isNullable(symbol)) return false;
    }
    return true;
  }
}
