import type { ChainTable } from "./chain-table.ts";
import type { Lookahead, Lookaheads } from "./lookahead.ts";
import { COMPLETE, type NumberedGrammar } from "./numbered-grammar.ts";

/** Everything that a column predicts. It depends only on the nonterminals awaited there, so columns share it. */
export class Prediction {
  /** This prediction with one more awaited nonterminal. */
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

/** Earley's predictor, run once for a grammar rather than once for a position. */
export class Predictions {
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

  /** Like `opened` for any look-ahead, but worked out anew. */
  allOpened(prediction: Prediction, symbol: number): number[] {
    const predicted = this.predictedBy(prediction);
    const above = this.chains.above(symbol);
    const dots: number[] = [];
    for (let each = above.indexOf(1); each >= 0; each = above.indexOf(1, each + 1)) {
      for (const { lhs, dot } of this.grammar.symbols[each].opens) if (predicted[lhs]) dots.push(dot);
    }
    return dots;
  }

  private survives(from: number, lookahead: Lookahead): boolean {
    const allows = this.lookaheads.allowedBy(lookahead);
    for (let dot = from; !allows[this.lookaheads.needs[dot]]; dot++) {
      const symbol = this.grammar.awaited[dot];
      if (symbol === COMPLETE || !this.grammar.isNullable(symbol)) return false;
    }
    return true;
  }
}
