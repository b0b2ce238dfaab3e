import { chainsFrom, isChain } from "./chains.ts";
import { type GrammarSymbol, type Language, literalOf, type Production } from "./language.ts";
import { differingProductions, type Readings, splitChain } from "./readings.ts";
import { formatProduction, formatSymbol } from "./symbols.ts";
import { sameTree, type Tree } from "./tree.ts";

/** What the recognizers of the classic ambiguities look at. */
interface Case {
  readonly language: Language;
  /** For each reading, the chain productions at its top and the tree below them. */
  readonly chains: readonly (readonly Production[])[];
  readonly cores: readonly Tree[];
  /** The productions in which the readings differ, but for chains. */
  readonly involved: readonly Production[];
}

/** How an ambiguity of this kind is usually mended. */
export function usualMend(language: Language, readings: Readings): string {
  const split = readings.map(splitChain);
  const ambiguity = {
    language,
    chains: split.map(([chain]) => chain),
    cores: split.map(([, core]) => core),
    involved: differingProductions(readings).filter((production) => !isChain(production)),
  };
  const mends = [overlappingTokens, twoChains, twins, danglingPart, listsThatMeet, operators];
  return (
    mends.map((mend) => mend(ambiguity)).find(Boolean) ??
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
  const [first, second] = differing[0];
  if (first === second) return undefined;
  return `the tokens ${first} and ${second} share a text; subtract one from the other: ${second} = (…) - ${first} ;`;
}

function twoChains({ chains, cores }: Case): string | undefined {
  if (!sameTree(cores[0], cores[1])) return undefined;
  const [longer] = chains.toSorted((a, b) => b.length - a.length);
  return `chain productions lead to the same thing in two ways; remove one of them, such as ${longer[0]?.key}`;
}

function twins({ involved: [a, b, ...others] }: Case): string | undefined {
  const spell = ({ symbols }: Production): string => symbols.map(formatSymbol).join(" ");
  return b && others.length === 0 && spell(a) === spell(b)
    ? `${a.key} and ${b.key} say the same; remove one`
    : undefined;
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
    return `a dangling ${name}: end the construct with a token of its own, or allow ahead of ${name} only a new nonterminal whose texts never end in an open ${short.key}`;
  }
  return undefined;
}

function listsThatMeet({ cores: [a, b] }: Case): string | undefined {
  if (a.kind !== "node" || b.kind !== "node" || a.production !== b.production) return undefined;
  const differing = a.production.slots.filter((_, i) => !sameTree(a.args[i], b.args[i]));
  if (!differing.every(({ kind }) => kind === "list")) return undefined;
  const [first, second] = differing.map(formatSymbol);
  return second
    ? `the lists ${first} and ${second} meet; put a token between them, or make them one list`
    : `nothing shows where an element of ${first} ends; give the list a separator, or end each element with a token`;
}

function operators({ language, involved }: Case): string | undefined {
  const isOperand = (symbol: GrammarSymbol | undefined): boolean =>
    symbol?.kind === "name" && involved.some(({ nonterminal }) => chainsFrom(language, symbol.name).has(nonterminal));
  const opensLeft = ({ symbols }: Production): boolean => isOperand(symbols[0]);
  const opensRight = ({ symbols }: Production): boolean => isOperand(symbols.at(-1));
  if (involved.length > 2 || !involved.some(opensLeft) || !involved.some(opensRight)) return undefined;
  const [a, b] = involved;
  const [next, ...others] = language
    .productionsOf(a.nonterminal)
    .filter(isChain)
    .map(({ slots }) => slots[0].name);
  const hasLevels = others.length === 0 && language.nonterminals.has(next);
  const tighter = hasLevels ? next : `${a.nonterminal}2`;
  const level = hasLevels
    ? ""
    : `, where the new ${tighter} has the operands and ${a.nonterminal}.next : ${tighter} ; leads to it`;
  if (b)
    return `precedence is open: one of ${a.key} and ${b.key} must take only ${tighter} where the other could stand${level}`;
  const leftwards = { ...a, symbols: a.symbols.with(-1, { kind: "name", name: tighter, spacing: "free" }) };
  return `associativity is open: ${formatProduction(leftwards)} groups to the left${level}`;
}
