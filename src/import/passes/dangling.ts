// The dangling else, and whatever has its shape: both tools give it to the nearest construct that can take it.
import type { Diagnostic } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { danglingSettled } from "../errors.ts";
import {
  type ImportedName,
  type ImportedProduction,
  type ImportedRule,
  type ImportedRules,
  type Item,
  isSame,
} from "../model/model.ts";
import { joined, type NameAllocator, wordsFor } from "../model/names.ts";
import { Closing } from "./closing.ts";

/** Each one may double the rules that are open. */
const MOST_SETTLED: number = 4;

/** `short` ends in `body`. `tail` may follow it, as an option of the same production or else in `long`. */
interface Dangling {
  readonly rule: string;
  readonly short: ImportedProduction;
  readonly long?: ImportedProduction;
  readonly head: readonly Item[];
  readonly body: ImportedName;
  readonly tail: readonly Item[];
}

/** With `isOrdered`, a long alternative that stands before the short one takes the tail from those inside it. */
export function settleDangling(
  rules: ImportedRules,
  names: NameAllocator,
  isOrdered: boolean,
  notes: Diagnostic[],
): void {
  const candidates = (): Dangling[] => [...rules.values()].flatMap((rule) => candidatesIn(rule, rules, isOrdered));
  let all = candidates();
  let settled = 0;
  // The copies of one alternative have one span, and are settled together.
  for (const span of new Set<Span>(all.map(({ short }) => short.span))) {
    const group = all.filter(({ short }) => short.span === span);
    const trial = new Closing(rules, names, { productions: new Set(group.map(({ short }) => short)) });
    if (!group.some(({ body }) => trial.isOpen(body.name) && trial.isClosable(body.name))) continue;
    notes.push(settle(group, rules, names));
    if (++settled === MOST_SETTLED) return;
    all = candidates();
  }
}

function candidatesIn(
  { name: rule, alternatives }: ImportedRule<Item>,
  rules: ImportedRules,
  isOrdered: boolean,
): Dangling[] {
  const isTerminal = (item: Item | undefined): boolean =>
    item?.kind === "literal" || (item?.kind === "name" && !rules.has(item.name));
  const isBody = (item: Item | undefined): item is ImportedName => item?.kind === "name" && rules.has(item.name);
  return alternatives.flatMap((short, i): Dangling[] => {
    const { parts } = short;
    const [body, last] = [parts.at(-2), parts.at(-1)];
    if (!isTerminal(parts[0])) return [];
    if (last?.kind === "list" && last.repeat === "?" && isBody(body)) {
      const option = rules.get(last.name);
      const isOwn = option?.owner !== undefined && option.alternatives.length === 1;
      const tail: readonly Item[] = isOwn ? option.alternatives[0].parts : [{ kind: "name", name: last.name }];
      return [{ rule, short, head: parts.slice(0, -2), body, tail }];
    }
    if (!isBody(last)) return [];
    const long = alternatives
      .slice(isOrdered ? i : 0)
      .find((other) => isTerminal(other.parts[parts.length]) && isSame(other.parts.slice(0, parts.length), parts));
    return long
      ? [{ rule, short, long, head: parts.slice(0, -1), body: last, tail: long.parts.slice(parts.length) }]
      : [];
  });
}

function settle(group: readonly Dangling[], rules: ImportedRules, names: NameAllocator): Diagnostic {
  const [word] = wordsFor(group[0].tail.slice(0, 1), group[0].rule);
  const pairs = group.map((each) => (each.long ? { ...each, long: each.long } : split(each, word, rules, names)));
  const closing = new Closing(rules, names, { productions: new Set(pairs.map(({ short }) => short)) });
  let closed = "";
  for (const { rule, long, head, body, tail } of pairs.filter(({ body }) => closing.isClosable(body.name))) {
    closed = closing.closedName(body.name);
    replace(rules, rule, long, [{ ...long, parts: [...head, { kind: "name", name: closed }, ...tail] }]);
  }
  closing.addCopies(`no ${word} that follows can belong to it`);
  return danglingSettled(group[0].short.span, word, closed);
}

/** Makes two productions of one that ends in an option. One with a label stays one, and ends in a rule of these two. */
function split(dangling: Dangling, word: string, rules: ImportedRules, names: NameAllocator): Required<Dangling> {
  const { rule, short: whole, head, body, tail } = dangling;
  const { label, span } = whole;
  if (label === undefined) {
    const short = { ...whole, parts: [...head, body] };
    const long = { span, parts: [...head, body, ...tail], label: joined([wordsFor(head, rule)[0], word]) };
    replace(rules, rule, whole, [short, long]);
    return { ...dangling, short, long };
  }
  const name = names.fresh(`${rule}_branches`);
  const short = { span, parts: [body], label: joined(["no", word]) };
  const long = { span, parts: [body, ...tail], label: word };
  replace(rules, rule, whole, [{ ...whole, parts: [...head, { kind: "name", name }] }]);
  rules.set(name, { name, owner: rule, alternatives: [short, long] });
  return { rule: name, short, long, head: [], body, tail };
}

function replace(
  rules: ImportedRules,
  name: string,
  old: ImportedProduction,
  replacements: readonly ImportedProduction[],
): void {
  const rule = rules.get(name) as ImportedRule<Item>;
  rules.set(name, { ...rule, alternatives: rule.alternatives.flatMap((each) => (each === old ? replacements : each)) });
}
