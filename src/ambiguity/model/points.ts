import type { PlainGrammar, PlainRule } from "./plain-grammar.ts";

/** A position in all the rules of one nonterminal that begin alike. */
export interface Point {
  readonly id: number;
  readonly lhs: number;
  readonly steps: Step[];
  /** The rules that end here. */
  readonly rules: PlainRule[];
  /** Whether `lhs` may be complete here. */
  isEnd: boolean;
}

export interface Step {
  readonly symbol: number;
  readonly to: Point;
  /** Like the point that it starts from, but with no other way on. */
  readonly forced: Point;
}

/** The rules of a grammar as one trie for each nonterminal. */
export class Points {
  /** For each symbol: the points behind it as the first symbol of a rule, and behind it anywhere. */
  readonly opened: Point[][];
  readonly behind: Point[][];
  /** For each symbol, a point at which it is complete, by no matter which rule. */
  readonly done: readonly Point[];
  count: number = 0;

  constructor(grammar: PlainGrammar) {
    this.opened = grammar.partners.map(() => []);
    this.behind = grammar.partners.map(() => []);
    this.done = grammar.partners.map((_, symbol) => ({ ...this.point(symbol), isEnd: true }));
    for (const [lhs, rules] of grammar.rulesOf.entries()) {
      const root = this.point(lhs);
      for (const rule of rules) {
        const end = rule.rhs.reduce((from, symbol) => this.follow(from, symbol), root);
        end.rules.push(rule);
        end.isEnd = true;
      }
      for (const { symbol, to } of root.steps) this.opened[symbol].push(to);
    }
  }

  /** One point for all that differ only in how they got to their end. */
  simplified(point: Point): Point {
    return point.steps.length === 0 ? this.done[point.lhs] : point;
  }

  private follow(from: Point, symbol: number): Point {
    const known = from.steps.find((step) => step.symbol === symbol);
    if (known) return known.to;
    const step = { symbol, to: this.point(from.lhs), forced: this.point(from.lhs) };
    step.forced.steps.push(step);
    from.steps.push(step);
    this.behind[symbol].push(step.to);
    return step.to;
  }

  private point(lhs: number): Point {
    return { id: this.count++, lhs, steps: [], rules: [], isEnd: false };
  }
}
