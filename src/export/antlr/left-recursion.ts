// ANTLR takes left recursion only where an alternative begins with its own rule. Any other is multiplied out, as in
// Paull's algorithm: the rules of a circle are put into each other in turn, until only the last one begins with itself.
import { Failure } from "../../text/diagnostic.ts";
import { leftRecursionRemoved, leftRecursionStays, loopsOnEmpty } from "../errors.ts";
import {
  type Alternative,
  closure,
  derives,
  type Item,
  isSymbol,
  type Job,
  keysIn,
  type ListItem,
  nullableRules,
  outerKeys,
  type Rule,
  type Rules,
} from "../grammar/model.ts";
import { upperFirst } from "../grammar/names.ts";
import { pruned } from "../grammar/rules.ts";

/** How many symbols may be written for one circle. */
const MAX_SYMBOLS: number = 100_000;

/** The sets of rules that can begin with each other in a way that ANTLR refuses. */
export function circlesIn(rules: Rules): string[][] {
  const nullable = nullableRules(rules);
  const corners = new Map(Array.from(rules, ([key, rule]) => [key, cornersOf(key, rule, nullable)]));
  const next = (key: string): string[] => corners.get(key) ?? [];
  const reached = new Map(Array.from(rules.keys(), (key) => [key, closure(next(key), next)]));
  const circles: string[][] = [];
  const placed = new Set<string>();
  for (const [key, from] of reached) {
    if (!from.has(key) || placed.has(key)) continue;
    const circle = [...rules.keys()].filter((other) => from.has(other) && reached.get(other)?.has(key));
    for (const member of circle) placed.add(member);
    circles.push(circle);
  }
  return circles;
}

/** What a rule can begin with, apart from its direct left recursion. */
function cornersOf(key: string, { alternatives }: Rule, nullable: ReadonlySet<string>): string[] {
  return alternatives.flatMap(({ items }) => {
    if (!isSymbol(items[0], key)) return outerKeys(items, nullable, "first");
    return nullable.has(key) ? outerKeys(items.slice(1), nullable, "first") : [];
  });
}

/** Fails at each loop that need not read a token, whether it is a list or left recursion. */
export function refuseEmptyLoops(rules: Rules): void {
  const nullable = nullableRules(rules);
  const isEmpty = (items: readonly Item[]): boolean => derives(items, (key) => nullable.has(key));
  const loops = (item: Item): boolean =>
    item.kind === "list" && ((item.repeat !== "?" && !item.separator && isEmpty(item.body)) || item.body.some(loops));
  const faults = [...rules].flatMap(([key, { alternatives }]) =>
    alternatives.flatMap(({ items, origin }) =>
      origin && (items.some(loops) || (isSymbol(items[0], key) && isEmpty(items.slice(1)))) ? loopsOnEmpty(origin) : [],
    ),
  );
  if (faults.length > 0) throw new Failure(faults);
}

export function withoutCircles(job: Job, rules: Rules, circles: readonly (readonly string[])[]): Rules {
  const { language, start, warnings } = job;
  const namesIn = (circle: readonly string[]): string[] => [
    ...new Set(circle.flatMap((key) => rules.get(key)?.nonterminal ?? [])),
  ];
  const failure = (circle: readonly string[]): Failure =>
    new Failure(leftRecursionStays(language.placeOf(namesIn(circle)[0]) ?? job.span, namesIn(circle)));
  const result = new Map(rules);
  const nullable = nullableRules(rules);
  for (const circle of circles) {
    if (!new Circle(result, circle, nullable).open()) throw failure(circle);
    warnings.push(leftRecursionRemoved(language.placeOf(namesIn(circle)[0]) ?? job.span, namesIn(circle)));
  }
  const [left] = circles.length > 0 ? circlesIn(result) : [];
  if (left) throw failure(left);
  refuseEmptyLoops(result);
  return pruned(result, start);
}

class Circle {
  /** The members that have not had their turn, and the one whose turn it is. Only these may begin an alternative. */
  private readonly pending: Set<string>;
  private written: number = 0;

  constructor(
    private readonly rules: Map<string, Rule>,
    private readonly members: readonly string[],
    private readonly nullable: ReadonlySet<string>,
  ) {
    // The rule that most alternatives begin with, such as that of a primary expression, is best left to be the recursive one.
    const corners = members.flatMap((key) => cornersOf(key, this.ruleOf(key), nullable));
    const uses = (key: string): number => corners.filter((each) => each === key).length;
    this.pending = new Set(members.toReversed().sort((a, b) => uses(a) - uses(b)));
  }

  /** Changes the rules. Returns false if they grow too large. */
  open(): boolean {
    for (const key of this.pending) {
      const rule = this.ruleOf(key);
      const alternatives: Alternative[] = [];
      const waiting = rule.alternatives.toReversed();
      for (let next = waiting.pop(); next; next = waiting.pop()) {
        const replacements = this.unfolded(next);
        if (replacements) waiting.push(...replacements.toReversed());
        else alternatives.push(next);
        this.written += 1 + keysIn(next.items).length;
        if (this.written > MAX_SYMBOLS) return false;
      }
      this.rules.set(key, { ...rule, alternatives });
      this.pending.delete(key);
    }
    return true;
  }

  /** Alternatives that read the same with their first item taken apart, or undefined if that is not needed. */
  private unfolded(alternative: Alternative): Alternative[] | undefined {
    const [first, ...rest] = alternative.items;
    if (!this.leadsBack(alternative.items) || (first.kind === "symbol" && this.pending.has(first.key)))
      return undefined;
    const beginning = (items: readonly Item[]): Alternative => ({ ...alternative, items: [...items, ...rest] });
    if (first.kind === "choice") return first.options.map(beginning);
    if (first.kind === "list") return (first.repeat === "+" ? [unrolled(first)] : [unrolled(first), []]).map(beginning);

    const { alternatives } = this.ruleOf(first.key);
    const tails = alternatives.filter(({ items }) => isSymbol(items[0], first.key)).map(({ items }) => items.slice(1));
    const loop: Item[] = tails.length > 0 ? [{ kind: "list", repeat: "*", body: choice(tails) }] : [];
    const bases = alternatives.filter(({ items }) => !isSymbol(items[0], first.key));
    const isExposed = ({ items }: Alternative): boolean => this.leadsBack([...items, ...loop, ...rest]);
    const inPlace = ({ items, label }: Alternative): Alternative => ({
      ...beginning([...items, ...loop]),
      label: alternative.label + (bases.length > 1 ? upperFirst(label) : ""),
    });
    // In place of a chain production, each alternative stays one. Elsewhere those that need not are kept together.
    if (rest.length + loop.length === 0) return bases.map(inPlace);
    const others = bases.filter((each) => !isExposed(each)).map(({ items }) => items);
    const together = others.length > 0 ? [beginning([...choice(others), ...loop])] : [];
    return [...bases.filter(isExposed).map(inPlace), ...together];
  }

  /** Whether the items can begin with a pending member. */
  private leadsBack(items: readonly Item[]): boolean {
    const next = (key: string): string[] =>
      this.members.includes(key) && !this.pending.has(key) ? cornersOf(key, this.ruleOf(key), this.nullable) : [];
    return [...closure(outerKeys(items, this.nullable, "first"), next)].some((key) => this.pending.has(key));
  }

  private ruleOf(key: string): Rule {
    return this.rules.get(key) as Rule;
  }
}

function choice(options: readonly (readonly Item[])[]): readonly Item[] {
  return options.length === 1 ? options[0] : [{ kind: "choice", options }];
}

/** A list's first element, and the loop of the others. */
function unrolled({ body, repeat, separator, part }: ListItem): Item[] {
  if (repeat === "?") return [...body];
  return [...body, { kind: "list", repeat: "*", body: separator ? [separator, ...body] : body, part }];
}
