// How many trees each rule gives. Most give one. A nonterminal with a rule that may give several, or none, is *plural*:
// its gaps fit only into lists. That is found for a whole transformation, since a sum can make any nonterminal plural.

import { isChain } from "../grammar/chains.ts";
import type { Production, Repetition, Slot } from "../grammar/language.ts";
import { laterOf } from "../grammar/operators/later.ts";
import { partsOf } from "../grammar/parts.ts";
import { belowChain } from "../grammar/syntax/folds.ts";
import { childrenOf, type Fold, type Hole, isHole, type Loop, type Node, type Tree } from "../grammar/syntax/tree.ts";
import { type Diagnostic, Failure } from "../text/diagnostic.ts";
import { listMayBeEmpty, severalInOnePlace } from "./macro-errors.ts";
import { type RuleShape, type Shaped, shapeOf } from "./rule-shape.ts";
import type { Rule, Transformation } from "./transformation.ts";

/** `least` is 0 or 1, and `most` is 0, 1 or `MANY`. */
export interface Count {
  readonly least: number;
  readonly most: number;
}

const MANY: number = 2;
const NONE: Count = { least: 0, most: 0 };
const ONE: Count = { least: 1, most: 1 };

const ALLOWED: Readonly<Record<Repetition["repeat"], Count>> = {
  "?": { least: 0, most: 1 },
  "*": { least: 0, most: MANY },
  "+": { least: 1, most: MANY },
};

function either(a: Count, b: Count): Count {
  return { least: Math.min(a.least, b.least), most: Math.max(a.most, b.most) };
}

function sum(a: Count, b: Count): Count {
  return { least: Math.max(a.least, b.least), most: Math.min(a.most + b.most, MANY) };
}

function isWithin(count: Count, allowed: Count): boolean {
  return count.least >= allowed.least && count.most <= allowed.most;
}

const known: WeakMap<Transformation, Counts> = new WeakMap();

export function countsOf(transformation: Transformation): Counts {
  if (!known.has(transformation)) known.set(transformation, new Counts(transformation));
  return known.get(transformation) as Counts;
}

export class Counts {
  /** The plural nonterminals, each with the rule that made it so. */
  private readonly plural: Map<string, { count: Count; cause: Rule }> = new Map();

  constructor({ rules }: Transformation) {
    const candidates = [...rules.values()].filter(({ tree }) => !["node", "text"].includes(belowChain(tree)[1].kind));
    const hasLists = candidates.some(({ tree }) => belowChain(tree)[1].kind !== "gap");
    for (let hasGrown = hasLists; hasGrown; ) {
      hasGrown = false;
      for (const rule of candidates) {
        const { nonterminal } = rule.production;
        const count = this.counterFor(rule).count(rule.tree);
        if (isWithin(count, this.of(nonterminal))) continue;
        const [, core] = belowChain(rule.tree);
        const cause = (core.kind === "gap" && this.causeOf(rule.production.slots[core.index].name)) || rule;
        this.plural.set(nonterminal, { count: either(count, this.of(nonterminal)), cause });
        hasGrown = true;
      }
    }
  }

  get hasPlural(): boolean {
    return this.plural.size > 0;
  }

  of(name: string): Count {
    return this.plural.get(name)?.count ?? ONE;
  }

  isPlural(name: string): boolean {
    return this.plural.has(name);
  }

  causeOf(name: string): Rule | undefined {
    return this.plural.get(name)?.cause;
  }

  counterFor(rule: Shaped): Counter {
    return new Counter(shapeOf(rule), this);
  }
}

/** Counts the trees that the parts of one rule give. */
export class Counter {
  /** While a fold is being counted, the count of its result so far. */
  private readonly assumed: Map<Loop, Count> = new Map();

  constructor(
    private readonly shape: RuleShape,
    private readonly counts: Counts,
    /** The addresses of the lists that have an element, since the place lies within a fold over them. */
    private readonly inhabited: readonly string[] = [],
  ) {}

  isSingle(tree: Tree): boolean {
    return isWithin(this.count(tree), ONE);
  }

  count(top: Tree): Count {
    const [, tree] = belowChain(top);
    if (tree.kind === "list") return tree.parts.reduce((total, part) => sum(total, this.count(part)), NONE);
    if (tree.kind === "fold") return this.countFold(tree).whole;
    if (tree.kind === "call" && tree.name === "written") return this.count(tree.args[0]);
    return isHole(tree) ? this.countHole(tree) : ONE;
  }

  insideStepOf({ list }: Fold): Counter {
    const address = isHole(list) ? this.shape.addressOf(list)?.join() : undefined;
    if (address === undefined || this.inhabited.includes(address)) return this;
    return new Counter(this.shape, this.counts, [...this.inhabited, address]);
  }

  private countHole(hole: Hole): Count {
    const slot = this.shape.slotOf(hole);
    if (slot || hole.kind === "gap") return this.counts.of(slot?.name ?? "");
    const fold = this.shape.foldOf(hole.loop);
    if (!fold) return ONE;
    if (hole.role === "result") return this.assumed.get(hole.loop) ?? this.countFold(fold).result;
    const { part } = hole;
    if (part === undefined) return ONE;
    const groups = this.shape.headsOf(fold.list).flatMap((each) => (each.kind === "call" && each.args[part]) || []);
    return groups.map((each) => this.count(each)).reduce(either, groups.length > 0 ? this.count(groups[0]) : ONE);
  }

  /** The count of a fold, and that of the variable for its result. Since counts are capped, three rounds show them all. */
  private countFold(fold: Fold): { whole: Count; result: Count } {
    const rounds = this.roundsOf(fold);
    const inside = this.insideStepOf(fold);
    for (const [loop, count] of this.assumed) inside.assumed.set(loop, count);
    const after = [this.count(fold.seed)];
    for (let round = 0; round < (rounds.most === MANY ? 3 : rounds.most); round++) {
      inside.assumed.set(fold.loop, after[round]);
      after.push(inside.count(fold.step));
      if (isWithin(after[round + 1], after[round]) && isWithin(after[round], after[round + 1])) break;
    }
    inside.assumed.delete(fold.loop);
    const whole = after.slice(Math.min(rounds.least, after.length - 1)).reduce(either);
    return { whole, result: rounds.most === MANY ? after.reduce(either) : after[0] };
  }

  private roundsOf({ list }: Fold): Count {
    const slot = this.shape.sourceList(list);
    const count = slot ? ALLOWED[slot.repeat] : this.count(list);
    const isInhabited = isHole(list) && this.inhabited.includes(this.shape.addressOf(list)?.join() ?? "");
    // An element has the address of its list, but may itself give no trees.
    return isInhabited && slot ? { ...count, least: 1 } : count;
  }
}

/** Fails if a rule may put no tree, or several, into a place that cannot take that. */
export function checkCounts(
  transformation: Transformation,
  rules: Iterable<Rule> = transformation.rules.values(),
): void {
  const counts = countsOf(transformation);
  const faults: Diagnostic[] = [];
  for (const rule of rules) {
    if (
      rule.isIdentity &&
      !(counts.hasPlural && partsOf(rule.production).some(({ slot }) => counts.isPlural(slot.name)))
    )
      continue;
    const fault = firstMisfit(rule, counts);
    if (fault) faults.push(fault);
  }
  // A rule with several results may misfit in many places, of which one is enough to show.
  const byCause = new Map(faults.toReversed().map((fault) => [fault.span, fault]));
  if (faults.length > 0) throw new Failure([...byCause.values()].reverse());
}

/**
 * The later additions whose identity rules cannot take what other rules give, such as no tree for a list that needs one.
 * Those rules may be older, so the additions must give way.
 */
export function misfittingAdditions(transformation: Transformation): Production[] {
  const { source, rules } = transformation;
  const counts = countsOf(transformation);
  if (!counts.hasPlural) return [];
  return laterOf(source, ({ key }) => {
    const rule = rules.get(key);
    return rule?.isIdentity === true && firstMisfit(rule, counts) !== undefined;
  });
}

function firstMisfit(rule: Rule, counts: Counts): Diagnostic | undefined {
  const seen = new Map<Tree, Counter>();
  const stack: [Tree, Counter][] = [[rule.tree, counts.counterFor(rule)]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [tree, counter] = next;
    if (seen.get(tree) === counter) continue;
    seen.set(tree, counter);
    const fault = tree.kind === "node" && !isChain(tree.production) && misfitIn(tree, counter, rule, counts);
    if (fault) return fault;
    for (const [i, child] of childrenOf(tree).entries())
      stack.push([child, tree.kind === "fold" && i === 1 ? counter.insideStepOf(tree) : counter]);
  }
  return undefined;
}

function misfitIn({ production, args }: Node, counter: Counter, rule: Rule, counts: Counts): Diagnostic | undefined {
  for (const [i, slot] of production.slots.entries()) {
    const count = counter.count(args[i]);
    const allowed = slot.kind === "list" ? ALLOWED[slot.repeat] : ONE;
    if (!isWithin(count, allowed)) return misfit(args[i], slot, count.most > allowed.most, rule, counts);
  }
  return undefined;
}

function misfit(arg: Tree, slot: Slot, isTooMany: boolean, rule: Rule, counts: Counts): Diagnostic {
  const shape = shapeOf(rule);
  const [, core] = belowChain(arg);
  const parts = (core.kind === "list" ? core.parts : [core]).map((part) => belowChain(part)[1]);
  const holes = parts.flatMap((part) => (part.kind === "fold" ? part.list : part)).filter(isHole);
  const heads = shape.headsOf(core).flatMap((head) => shape.headsOf(belowChain(head)[1]));
  for (const hole of heads.filter(isHole)) {
    const name = shape.slotOf(hole)?.name ?? "";
    const { least, most } = counts.of(name);
    const isToBlame = slot.kind === "name" || (isTooMany ? most === MANY : least === 0);
    if (counts.isPlural(name) && isToBlame)
      return severalInOnePlace(counts.causeOf(name) as Rule, rule, hole, name, slot);
  }
  return listMayBeEmpty(rule, holes, slot, isTooMany);
}
