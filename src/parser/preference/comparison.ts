// Compares two trees of the same text by `@prefer`, `@greedy` and `@lazy`.
//
// Both are walked from the top and the left to their first difference. That order is lexicographic, so the best tree
// is made of best subtrees, and a parser can choose as it goes. But it is partial: a subtree may stand for several
// trees that tie, and a winner must beat them all. So the walk forks where the second side has several readings.
//
// Neither side may hold a symbol that derives itself; see `Cycles`.
import { type Greed, greedOf } from "../../grammar/language.ts";
import { prefers } from "../../grammar/preferences.ts";
import type { ParserRule } from "../tables/bnf.ts";
import type { ChainTable } from "../tables/chain-table.ts";
import type { NumberedGrammar } from "../tables/numbered-grammar.ts";
import type { Subtree } from "./subtree.ts";

/**
 * Whether the first side "beats" all that the second stands for, "fails" to, or is the "same". It is "open" if that
 * depends on an element of a list that is yet to be read.
 */
export type Verdict = "beats" | "fails" | "same" | "open";

/** A subtree, and the symbol that is wanted where it stands. */
interface Position {
  readonly subtree: Subtree;
  readonly slot: number;
}

/** One step down from a position: the rule of a production with its children, or a token. */
interface Step {
  readonly rule: ParserRule | undefined;
  readonly children: readonly Subtree[];
}

interface Link<T> {
  readonly first: T;
  readonly rest: Link<T> | undefined;
}

/** A list is left-recursive, so it is taken apart from its end: `front` is yet to be, and `elements` follow it. */
interface ListSide {
  readonly front: Position | undefined;
  readonly elements: Link<Position> | undefined;
}

interface ListsTask {
  readonly a: ListSide;
  readonly b: ListSide;
  /** The verdict if the elements of the one list are a proper prefix of the other's. */
  readonly ifALonger: Verdict;
  readonly ifBLonger: Verdict;
}

type Task = { readonly a: Position; readonly b: Position } | ListsTask;

/** What is left to compare, the leftmost first. */
type Agenda = Link<Task> | undefined;

/** A verdict on one reading of the second side, or what is left to compare for it. */
type Outcome = Verdict | Agenda;

/** Ties within ties multiply. Beyond this many readings the text is called ambiguous, as it nearly always is. */
const MAX_FORKS: number = 10_000;

export class Comparison {
  /** Counts the steps of all comparisons, for the parsers' limits on work. */
  work: number = 0;

  constructor(
    private readonly grammar: NumberedGrammar,
    private readonly chains: ChainTable,
  ) {}

  /** Compares two sequences of children for the symbols of `rule`, from the one with the index `first` on. */
  ofChildren(rule: ParserRule, first: number, a: readonly Subtree[], b: readonly Subtree[]): Verdict {
    if (first > 0 || this.kindOf(rule.lhs) !== "plus") return this.verdict(this.pairs(rule, first, a, b, undefined));
    // These are two beginnings of one list, which may divide their elements differently between front and end.
    const side = (children: readonly Subtree[]): ListSide => this.listSide(rule, children, undefined);
    return this.verdict({ first: { a: side(a), b: side(b), ifALonger: "open", ifBLonger: "open" }, rest: undefined });
  }

  /** Compares two trees for one symbol. */
  ofTrees(slot: number, a: Subtree, b: Subtree): Verdict {
    return this.verdict({ first: this.taskFor(slot, a, b, undefined), rest: undefined });
  }

  private verdict(start: Agenda): Verdict {
    const outcomes: Outcome[] = [start];
    let verdict: Verdict = "beats";
    for (let forks = 0; outcomes.length > 0; this.work++) {
      const outcome = outcomes.pop() ?? "same";
      if (outcome === "fails" || outcome === "open") return outcome;
      if (outcome === "same") verdict = outcome;
      if (typeof outcome === "string") continue;
      const { first: task, rest } = outcome;
      const next = "ifALonger" in task ? this.lists(task, rest) : this.trees(task.a, task.b, rest);
      forks += next.length - 1;
      if (forks > MAX_FORKS) return "fails";
      for (const each of next) outcomes.push(each);
    }
    return verdict;
  }

  private trees(a: Position, b: Position, rest: Agenda): Outcome[] {
    if (isSame(a, b)) return [rest];
    const [own] = this.stepsFrom(a);
    const first = own.rule?.production;
    return this.stepsFrom(b).map(({ rule, children }) => {
      const second = rule?.production;
      if (first !== second) return first && second && prefers(this.grammar.language, first, second) ? "beats" : "fails";
      return own.rule ? this.pairs(own.rule, 0, own.children, children, rest, rule) : rest;
    });
  }

  /** Puts the children before `rest`. With precedence, the second side may have another rule for the same production. */
  private pairs(
    rule: ParserRule,
    first: number,
    a: readonly Subtree[],
    b: readonly Subtree[],
    rest: Agenda,
    other: ParserRule = rule,
  ): Agenda {
    let agenda = rest;
    for (let i = a.length - 1; i >= 0; i--) {
      const [slot, otherSlot] = [rule.rhs[first + i], other.rhs[first + i]];
      // Both sides have the same tokens, so a terminal cannot differ.
      if (this.grammar.isTerminal(slot)) continue;
      const written = rule.production?.symbols[first + i];
      const task = this.taskFor(slot, a[i], b[i], written && greedOf(written), otherSlot);
      agenda = { first: task, rest: agenda };
    }
    return agenda;
  }

  private taskFor(
    slot: number,
    first: Subtree,
    second: Subtree,
    greed: Greed | undefined,
    otherSlot: number = slot,
  ): Task {
    const [a, b] = [
      { subtree: first, slot },
      { subtree: second, slot: otherSlot },
    ];
    if (!this.isList(slot)) return { a, b };
    return {
      a: { front: a, elements: undefined },
      b: { front: b, elements: undefined },
      ifALonger: greed === "greedy" ? "beats" : "fails",
      ifBLonger: greed === "lazy" ? "beats" : "fails",
    };
  }

  /** Takes both lists apart until what is left of them is the same, and then compares their elements in turn. */
  private lists(task: ListsTask, rest: Agenda): Outcome[] {
    const { a, b } = task;
    const next = (a: ListSide, b: ListSide): Agenda => ({ first: { ...task, a, b }, rest });
    if (a.front && b.front && a.front.subtree.identity === b.front.subtree.identity)
      return [next({ ...a, front: undefined }, { ...b, front: undefined })];
    if (a.front && (!b.front || a.front.subtree.progress > b.front.subtree.progress))
      return [next(this.shortened(a.front, a.elements)[0], b)];
    if (b.front) return this.shortened(b.front, b.elements).map((shorter) => next(a, shorter));
    if (!a.elements || !b.elements) return [a.elements ? task.ifALonger : b.elements ? task.ifBLonger : rest];
    const others = next({ ...a, elements: a.elements.rest }, { ...b, elements: b.elements.rest });
    return [{ first: { a: a.elements.first, b: b.elements.first }, rest: others }];
  }

  /** For each reading of a list's front, the list with the last element of that front taken off. */
  private shortened(front: Position, elements: ListSide["elements"]): ListSide[] {
    const readings = this.isList(front.subtree.symbol) ? front.subtree.readings() : [];
    // A single element stands for its list, and so does a template's gap.
    if (!readings[0]?.rule) return [{ front: undefined, elements: { first: front, rest: elements } }];
    return readings.map(({ rule, children }) => this.listSide(rule as ParserRule, children, elements));
  }

  /** A helper rule is empty, or a chain rule that derives the empty text, or a list with one more element. */
  private listSide({ rhs }: ParserRule, children: readonly Subtree[], elements: ListSide["elements"]): ListSide {
    const at = (i: number): Position => ({ subtree: children[i], slot: rhs[i] });
    const hasElement = rhs.length > 1 && children.length === rhs.length;
    return {
      front: children.length > 0 ? at(0) : undefined,
      elements: hasElement ? { first: at(rhs.length - 1), rest: elements } : elements,
    };
  }

  /** The steps to the next production or token: that of the tree itself, and then those of the trees that tie with it. */
  private stepsFrom({ subtree, slot }: Position): readonly Step[] {
    const steps: Step[] = [];
    for (const path of this.chains.preferredSteps(slot, subtree.symbol)) {
      const rule = path.at(-1);
      if (rule?.production) steps.push({ rule, children: [subtree] });
      else for (const step of this.ownSteps(subtree)) steps.push(step);
    }
    return steps;
  }

  /** An empty element of a list has a node for its helper symbol, which is no step. */
  private ownSteps(subtree: Subtree): readonly Step[] {
    const readings = subtree.readings();
    const [{ rule, children }] = readings;
    return rule && !rule.production ? this.stepsFrom({ subtree: children[0], slot: rule.rhs[0] }) : readings;
  }

  private kindOf(symbol: number): string {
    return this.grammar.symbols[symbol].meaning.kind;
  }

  private isList(symbol: number): boolean {
    const kind = this.kindOf(symbol);
    return kind === "option" || kind === "star" || kind === "plus";
  }
}

function isSame(a: Position, b: Position): boolean {
  return a.subtree.identity === b.subtree.identity && a.slot === b.slot;
}
