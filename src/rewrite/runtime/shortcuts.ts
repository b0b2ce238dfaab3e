// Lets a traversal pass over a subtree of the input in which none of its rules can fire.
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { lastAtMost } from "../../text/source.ts";
import { type Constructor, KEPT, RewriteTerm, type Value } from "../model/terms.ts";

/** What a strategy does to every term in which no rule fires. Undefined if that depends on the term, or if it loops. */
type Outcome = "keeps" | "fails" | undefined;

interface Forecast {
  readonly outcome: Outcome;
  /** The strategies with rules that it tries. */
  readonly tried: readonly Constructor[];
}

/** A `Mu` around the strategy that is being analysed, with the outcome that is assumed for it. */
interface Assumption {
  readonly name: Value;
  readonly outcome: Outcome;
  /** The number of `All` and `One` around that `Mu`. */
  readonly depth: number;
}

/** The analysis gives up after so many parts of a strategy. This also bounds its recursion. */
const MAX_PARTS: number = 1000;

const forecasts: WeakMap<RewriteTerm, Forecast> = new WeakMap();

export class Shortcuts {
  /** By strategy, the offsets at which its candidates start. Undefined if one is empty, and so has no place. */
  private readonly starts: Map<Constructor, number[] | undefined> = new Map();

  constructor(private readonly input: ParseTree | undefined) {}

  /** The outcome of the traversal `mu` on `term`, if it is known without a look at the term's parts. */
  outcomeOf(mu: RewriteTerm, term: Value): Outcome {
    const { input } = this;
    if (!input || !(term instanceof RewriteTerm) || term.spacing !== KEPT) return undefined;
    if (!forecasts.has(mu)) forecasts.set(mu, forecastOf(mu));
    const { outcome, tried } = forecasts.get(mu) as Forecast;
    if (!outcome) return undefined;
    for (const strategy of tried) {
      const starts = this.startsOf(strategy, input);
      if (!starts || starts[lastAtMost(starts, input.end(term.origin) - 1)] >= input.start(term.origin))
        return undefined;
    }
    return outcome;
  }

  private startsOf(strategy: Constructor, input: ParseTree): number[] | undefined {
    if (!this.starts.has(strategy)) {
      const nodes = strategy.candidates?.nodesIn(input);
      const havePlaces = nodes?.every((node) => !input.isEmpty(node));
      this.starts.set(strategy, havePlaces ? nodes?.map((node) => input.start(node)) : undefined);
    }
    return this.starts.get(strategy);
  }
}

/**
 * Interprets a strategy abstractly, with every rule failing. The cases follow `_run` in strategies.rw. For a `Mu` it is a
 * proof by induction over the term: assume an outcome for the children, and see whether the whole has it too.
 */
function forecastOf(root: RewriteTerm): Forecast {
  const tried = new Set<Constructor>();
  let parts = 0;
  const outcomeOf = (strategy: Value, assumptions: readonly Assumption[], depth: number): Outcome => {
    if (++parts > MAX_PARTS) return undefined;
    const { con, args } = strategy as RewriteTerm;
    if (con.rules) {
      tried.add(con);
      return "fails";
    }
    switch (con.name) {
      case "Identity":
        return "keeps";
      case "Fail":
        return "fails";
      case "Sequence":
      case "Choice": {
        const first = outcomeOf(args[0], assumptions, depth);
        const goesOn = first === (con.name === "Sequence" ? "keeps" : "fails");
        return goesOn ? outcomeOf(args[1], assumptions, depth) : first;
      }
      case "All":
      case "One": {
        // That is what it does to a term without children, so it must do the same to all others.
        const onLeaf = con.name === "All" ? "keeps" : "fails";
        return outcomeOf(args[0], assumptions, depth + 1) === onLeaf ? onLeaf : undefined;
      }
      case "Mu":
        return (["keeps", "fails"] as const).find(
          (outcome) => outcomeOf(args[1], [...assumptions, { name: args[0], outcome, depth }], depth) === outcome,
        );
      default: {
        const assumption = assumptions.findLast(({ name }) => name === args[0]);
        return assumption && assumption.depth < depth ? assumption.outcome : undefined;
      }
    }
  };
  const outcome = outcomeOf(root, [], 0);
  return { outcome, tried: [...tried] };
}
