// Resolves the dangling else, and any construct of the same shape. ANTLR and BNFC attach the `else` to the nearest `if`
// that can take it. The result says the same by allowing only a closed statement before `else`.
import type { Diagnostic } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { danglingResolved } from "../errors.ts";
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

/** The number of constructs that are resolved is limited, because each may double the rules that can end in it. */
const MAX_RESOLVED: number = 4;

/**
 * The production `short` is `head body`, as in `"if" Exp Stm`. The `tail`, such as `"else" Stm`, may follow it, either
 * as an option in the same production or in a second production, `long`.
 */
interface Dangling {
  readonly rule: string;
  readonly short: ImportedProduction;
  readonly long?: ImportedProduction;
  readonly head: readonly Item[];
  readonly body: ImportedName;
  readonly tail: readonly Item[];
}

/**
 * With `isOrdered`, a long alternative that comes before the short one is left alone, since the original then gives the
 * tail to the outer construct.
 */
export function resolveDangling(
  rules: ImportedRules,
  names: NameAllocator,
  isOrdered: boolean,
  notes: Diagnostic[],
): void {
  const candidates = (): Dangling[] => [...rules.values()].flatMap((rule) => candidatesIn(rule, rules, isOrdered));
  let all = candidates();
  let resolved = 0;
  // The copies of one alternative have the same span, and are resolved together.
  for (const span of new Set<Span>(all.map(({ short }) => short.span))) {
    const group = all.filter(({ short }) => short.span === span);
    const trial = new Closing(rules, names, { productions: new Set(group.map(({ short }) => short)) });
    if (!group.some(({ body }) => trial.isOpen(body.name) && trial.isClosable(body.name))) continue;
    notes.push(resolve(group, rules, names));
    if (++resolved === MAX_RESOLVED) return;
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
    // Splitting could part a binder from its scope, so such a production is left to a preference.
    if (!isTerminal(parts[0]) || hasNaming(short)) return [];
    if (last?.kind === "list" && last.repeat === "?" && !last.isLazy && isBody(body)) {
      const option = rules.get(last.name);
      const isOwn = option?.owner !== undefined && option.alternatives.length === 1;
      const tail: readonly Item[] = isOwn ? option.alternatives[0].parts : [{ kind: "name", name: last.name }];
      return [{ rule, short, head: parts.slice(0, -2), body, tail }];
    }
    if (!isBody(last)) return [];
    const long = alternatives
      .slice(isOrdered ? i : 0)
      .find((other) => isTerminal(other.parts[parts.length]) && isSame(other.parts.slice(0, parts.length), parts));
    return long && !hasNaming(long)
      ? [{ rule, short, long, head: parts.slice(0, -1), body: last, tail: long.parts.slice(parts.length) }]
      : [];
  });
}

function hasNaming({ parts }: ImportedProduction): boolean {
  return parts.some((item) => item.kind !== "literal" && item.naming !== undefined);
}

function resolve(group: readonly Dangling[], rules: ImportedRules, names: NameAllocator): Diagnostic {
  const [word] = wordsFor(group[0].tail.slice(0, 1), group[0].rule);
  const pairs = group.map((each) => (each.long ? { ...each, long: each.long } : split(each, word, rules, names)));
  const closing = new Closing(rules, names, { productions: new Set(pairs.map(({ short }) => short)) });
  let closed = "";
  for (const { rule, long, head, body, tail } of pairs.filter(({ body }) => closing.isClosable(body.name))) {
    closed = closing.closedName(body.name);
    replace(rules, rule, long, [{ ...long, parts: [...head, { kind: "name", name: closed }, ...tail] }]);
  }
  closing.addCopies(`no ${word} that follows can belong to it`);
  return danglingResolved(group[0].short.span, word, closed);
}

/**
 * Splits a production that ends in an option into a short and a long one. A labelled production must keep its label, so
 * it stays one production, and ends in a new rule with the two variants.
 */
function split(dangling: Dangling, word: string, rules: ImportedRules, names: NameAllocator): Required<Dangling> {
  const { rule, short: whole, head, body, tail } = dangling;
  const { label, span, rank } = whole;
  if (label === undefined) {
    const short = { ...whole, parts: [...head, body] };
    const longLabel = joined([wordsFor(head, rule)[0], word]);
    const long = { span, rank, tailAt: head.length + 1, parts: [...head, body, ...tail], label: longLabel };
    replace(rules, rule, whole, [short, long]);
    return { ...dangling, short, long };
  }
  const name = names.fresh(`${rule}_branches`);
  const short = { span, parts: [body], label: joined(["no", word]) };
  const long = { span, tailAt: 1, parts: [body, ...tail], label: word };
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
