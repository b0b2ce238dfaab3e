import { spells } from "../../regular/caseless.ts";
import { exampleOutside } from "../../regular/decide.ts";
import type { Regex } from "../../regular/regex.ts";
import { quote } from "../../text/words.ts";
import { isChain } from "../chains.ts";
import { type GrammarSymbol, groupOf, type Language, literalOf, type Production } from "../language.ts";
import { describeGroup, formatSpelling, formatSymbol } from "../symbols.ts";
import { differingProductions, type Readings, splitChain } from "../syntax/readings.ts";
import { childrenOf, sameTree, type Tree } from "../syntax/tree.ts";
import { additionHint } from "./addition-hint.ts";
import { precedenceThatSettles } from "./missing-precedence.ts";
import { operatorHint } from "./operator-hints.ts";
import {
  hiddenOperandHint,
  precedenceHint,
  reversedOrderHint,
  twoUsesHint,
  unconstrainedOperandHint,
} from "./precedence-hints.ts";

/** What the recognizers of the classic ambiguities look at. */
interface Case {
  readonly language: Language;
  /** For each reading, the chain productions at its top and the tree below them. */
  readonly chains: readonly (readonly Production[])[];
  readonly cores: readonly Tree[];
  /** The productions in which the readings differ, but for chains and groups; and the groups in which they do. */
  readonly involved: readonly Production[];
  readonly groups: readonly Production[];
}

/** How an ambiguity of this kind is usually fixed. A production that `isFixed` picks, such as a shipped one, is rather left alone. */
export function ambiguityHint(
  language: Language,
  readings: Readings,
  isFixed: (production: Production) => boolean = (): boolean => false,
): string {
  const [addition, usual] = [additionHint(language, readings), usualFix(language, readings, isFixed)];
  return addition ? `${addition}. Otherwise: ${usual}` : usual;
}

function usualFix(language: Language, readings: Readings, isFixed: (production: Production) => boolean): string {
  const missing = precedenceThatSettles(language, readings);
  if (missing) return precedenceHint(language, missing);
  const split = readings.map(splitChain);
  const differing = differingProductions(readings);
  const ambiguity = {
    language,
    chains: split.map(([chain]) => chain),
    cores: split.map(([, core]) => core),
    involved: differing.filter((production) => !isChain(production) && !production.isGroup),
    groups: differing.filter(({ isGroup }) => isGroup),
  };
  for (const recognize of [
    overlappingTokens,
    twoCases,
    twoChains,
    twins,
    outOfReach,
    danglingPart,
    emptyPart,
    listsThatMeet,
  ]) {
    const fix = recognize(ambiguity);
    if (fix) return fix;
  }
  return (
    operatorHint(language, readings, ambiguity.involved, isFixed) ??
    unconstrainedOperandHint(ambiguity.involved) ??
    "give one of the readings a keyword or a bracket of its own, or narrow a production so that it leaves this text out"
  );
}

function overlappingTokens({ language, chains, involved }: Case): string | undefined {
  const [a, b] = involved.length === 0 ? chains.map((chain) => chain.at(-1)) : involved;
  if (involved.length > 2 || !a || !b || a.symbols.length !== b.symbols.length) return undefined;
  const differing = a.symbols.flatMap((symbol, i) => {
    const pair = [symbol, b.symbols[i]];
    return formatSymbol(symbol) === formatSymbol(pair[1])
      ? []
      : [pair.map((each) => ("name" in each ? each.name : ""))];
  });
  if (differing.length === 0 || !differing.flat().every((name) => language.tokens.has(name))) return undefined;
  const [x, y] = differing[0];
  const isWithin = (inner: string, outer: string): boolean =>
    exampleOutside(...([inner, outer].map((name) => language.tokens.get(name)?.pattern.regex) as [Regex, Regex])) ===
    undefined;
  if (x === y) return undefined;
  if (isWithin(x, y) && isWithin(y, x)) return `the tokens ${x} and ${y} match the same texts; use one for both`;
  const [wide, narrow] = isWithin(y, x) ? [x, y] : [y, x];
  return `the tokens ${x} and ${y} share a text; narrow one of them, as in ${wide} = (…) - ${narrow} ;`;
}

/** Two productions differ only in that one has a word in any letter case, and the other has it in one. */
function twoCases({ involved }: Case): string | undefined {
  const [a, b] = involved;
  if (involved.length !== 2 || a.symbols.length !== b.symbols.length) return undefined;
  const differing = a.symbols.flatMap((symbol, i) =>
    formatSymbol(symbol) === formatSymbol(b.symbols[i]) ? [] : [symbol, b.symbols[i]],
  );
  const literals = differing.filter((each) => each.kind === "literal");
  const [any, exact] = [literals.find((each) => each.isCaseless), literals.find((each) => !each.isCaseless)];
  if (differing.length !== 2 || !any || !exact || !spells(any, exact.text)) return undefined;
  return `${formatSpelling(any)} also matches ${quote(exact.text)}, and neither literal wins; remove ${(a.symbols.includes(exact) ? a : b).key}`;
}

function twoChains({ chains, cores }: Case): string | undefined {
  if (!sameTree(cores[0], cores[1])) return undefined;
  const [shorter, longer] = chains.toSorted((a, b) => a.length - b.length);
  const isCycle =
    longer.slice(1).some(({ nonterminal }) => nonterminal === longer[0].nonterminal) || shorter.length === 0;
  return `chain productions lead to the same thing in two ways; remove ${isCycle ? "the cycle through" : "the short cut"} ${(isCycle ? longer : shorter)[0]?.key}`;
}

function emptyPart({ involved, groups }: Case): string | undefined {
  const empty = [...involved.slice(1), ...groups].find(({ symbols }) =>
    symbols.every((each) => each.kind === "list" && each.repeat !== "+"),
  );
  const name = empty?.isGroup ? `the ${describeGroup(empty)}` : empty?.key;
  return name && `${name} can match the empty text, which fits in anywhere; let it need at least one token`;
}

function twins({ involved: [a, b, ...others] }: Case): string | undefined {
  const spell = ({ symbols }: Production): string => symbols.map(formatSymbol).join(" ");
  return b && others.length === 0 && spell(a) === spell(b)
    ? `${a.key} and ${b.key} say the same; remove one`
    : undefined;
}

/** Operators that no added `@precedence` can tell apart, as they or their declaration are written. */
function outOfReach({ language, involved }: Case): string | undefined {
  return reversedOrderHint(language, involved) ?? hiddenOperandHint(language, involved) ?? twoUsesHint(involved);
}

function danglingPart({ language, involved }: Case): string | undefined {
  const isOpen = (symbols: readonly GrammarSymbol[]): boolean => {
    const last = symbols.at(-1);
    return symbols[0]?.kind === "literal" && last?.kind === "name" && language.nonterminals.has(last.name);
  };
  const begins = ({ symbols }: Production, whole: Production): boolean =>
    symbols.every((each, i) => each.kind === whole.symbols[i]?.kind && literalOf(each) === literalOf(whole.symbols[i]));
  for (const short of involved) {
    const last = short.symbols.at(-1);
    const isOptional = last?.kind === "list" && last.repeat === "?" && isOpen(short.symbols.slice(0, -1));
    const long = involved.find((other) => other.symbols.length > short.symbols.length && begins(short, other));
    const part = isOptional ? last : isOpen(short.symbols) && long?.symbols[short.symbols.length];
    if (!part) continue;
    const name = formatSymbol(part);
    const closed = long?.symbols[short.symbols.length - 1];
    if (closed?.kind === "name" && last?.kind === "name" && closed.name !== last.name) {
      return `a dangling ${name}: only a ${closed.name} may stand before it, so no ${closed.name} may end in a ${last.name}; write such a production twice, as a ${last.name} that ends in a ${last.name} and as a ${closed.name} that ends in a ${closed.name}`;
    }
    return `a dangling ${name}: end the construct with a token of its own, or allow before ${name} only a new nonterminal whose texts never end in an open ${short.key}`;
  }
  return undefined;
}

function listsThatMeet({ cores: [a, b] }: Pick<Case, "cores">): string | undefined {
  if (a.kind !== "node" || b.kind !== "node" || a.production !== b.production) return undefined;
  const differing = a.production.slots.filter((_, i) => !sameTree(a.args[i], b.args[i]));
  if (!differing.every(({ kind }) => kind === "list")) return undefined;
  if (differing.length === 1 && groupOf(differing[0])) {
    // If only one element of a group differs, the lists that meet are within it.
    const [left, right] = [a, b].map(({ args }) => childrenOf(args[a.production.slots.indexOf(differing[0])]));
    const pairs = left.length === right.length ? left.map((each, i) => [each, right[i]]) : [];
    const [cores, ...others] = pairs.filter(([x, y]) => !sameTree(x, y));
    if (cores && others.length === 0) return listsThatMeet({ cores });
  }
  const [first, second] = differing.map(formatSymbol);
  const [from, to] = differing.map((slot) => a.production.symbols.indexOf(slot));
  if (second && a.production.symbols.slice(from, to).some(({ kind }) => kind === "literal")) return undefined;
  if (second) return `the lists ${first} and ${second} meet; put a token between them, or make them one list`;
  const separator = literalOf(differing[0]);
  return separator === undefined
    ? `nothing shows where an element of ${first} ends; give the list a separator, or end each element with a token`
    : `an element of ${first} can hold a bare ${quote(separator)} itself; put that one in brackets, or separate otherwise`;
}
