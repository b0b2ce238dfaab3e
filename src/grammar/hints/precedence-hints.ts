// Advice on an ambiguity that `@precedence` settles, or would settle if an operand stood elsewhere.
import { enumerate } from "../../text/words.ts";
import { byKey, type GrammarSymbol, groupOf, Language, type Production, production } from "../language.ts";
import { formatRanking } from "../precedence/declarations.ts";
import { continues, isOpen, operatorsOf, rungOf, SIDES, type Side } from "../precedence/operators.ts";
import { formatProduction, formatSymbol } from "../symbols.ts";
import { type MissingPrecedence, missingPrecedence } from "./missing-precedence.ts";
import { guessFor } from "./usual-order.ts";
import { wrappers } from "./wrapper.ts";

export function precedenceHint(language: Language, missing: MissingPrecedence): string {
  const { nonterminal, ranking, unordered, dangling } = missing;
  const declarations = declarationsFor(language, missing);
  if (unordered.length === 0) {
    const parts = new Set(dangling.map(([short, long]) => danglingPartOf(short, long)));
    const owner = dangling.length === 1 ? dangling[0][0].key : "construct that can take it";
    return `a dangling ${enumerate([...parts], "or")}; to give it to the nearest ${owner}, declare ${declarations}`;
  }
  if (ranking.length === 1 && ranking[0].members.length === 1)
    return `associativity is open; to group to the ${ranking[0].associativity}, declare ${declarations}`;
  return `the operators of ${nonterminal} lack an order${ladderRemark(language, missing)}; here is a guess, the tightest first: ${declarations}`;
}

/** Says why the guess has an operator looser than its sign suggests, if a ladder is the reason. */
function ladderRemark(language: Language, { unordered }: MissingPrecedence): string {
  for (const [operator, fixed] of unordered) {
    const rung = rungOf(language, fixed, "right");
    const [own, other] = [operator, fixed].map((each) => guessFor(language, each));
    if (rung && isOpen(operator, "left") && own.isKnown && other.isKnown && own.rank < other.rank)
      return ` (to bind tighter than ${fixed.key}, ${operator.key} would have to be a production of ${rung})`;
  }
  return "";
}

/** A first order comes with the brackets that a transformation needs in order to write every tree. */
function declarationsFor(language: Language, { nonterminal, ranking }: MissingPrecedence): string {
  const operators = operatorsOf(language);
  const isFirst = !language.productionsOf(nonterminal).some(({ key }) => operators.order.has(key));
  const [group] = wrappers(language, isFirst && !operators.bracketsFor(nonterminal) ? [nonterminal] : []).filter(
    ({ production: { symbols }, inner, open, close }) =>
      symbols[1]?.kind === "name" && inner === nonterminal && `${open}${close}`.replaceAll(" ", "") === "()",
  );
  return `@precedence ${formatRanking(ranking)} ;${group ? ` @brackets ${group.production.key} ;` : ""}`;
}

function danglingPartOf(short: Production, long: Production): string {
  return formatSymbol(long.symbols[short.symbols.length]);
}

/** For a dangling part whose productions are declared in an order that cannot settle it. */
export function reversedOrderHint(language: Language, involved: readonly Production[]): string | undefined {
  const { order } = operatorsOf(language);
  for (const short of involved) {
    const long = involved.find((each) => each.nonterminal === short.nonterminal && continues(each, short));
    if (!long) continue;
    const subject = `a dangling ${danglingPartOf(short, long)}`;
    if ((order.grouping(short.key, long.key) ?? "right") !== "right")
      return `${subject} can only be given to the nearest ${short.key}; change the @precedence so that ${long.key} > ${short.key}`;
  }
  return undefined;
}

/** For `f - x`, which is a difference, and also `f` beside `- x`. */
export function twoUsesHint(involved: readonly Production[]): string | undefined {
  const isBinary = (each: Production): boolean => SIDES.every((side) => isOpen(each, side));
  const beside = involved.find((each) => isBinary(each) && each.symbols.length === 2);
  const infix = involved.find((each) => isBinary(each) && each !== beside);
  const unary = involved.find((each) => !isBinary(each));
  if (involved.length !== 3 || !beside || !infix || !unary) return undefined;
  const spell = (symbols: readonly GrammarSymbol[]): string => symbols.map(formatSymbol).join(" ");
  const isPrefix = isOpen(unary, "right");
  if (spell(unary.symbols) !== spell(isPrefix ? infix.symbols.slice(1) : infix.symbols.slice(0, -1))) return undefined;
  return `no @precedence chooses between ${infix.key} and ${beside.key} with ${unary.key}; give one a sign of its own, or make the ${isPrefix ? "last" : "first"} operand of ${beside.key} a new nonterminal without ${unary.key}`;
}

/** For operators of which one has an operand that an option hides from `@precedence`. */
export function hiddenOperandHint(language: Language, involved: readonly Production[]): string | undefined {
  if (!areOperators(involved)) return undefined;
  for (const old of involved) {
    const two = withoutOption(language, old);
    if (!two) continue;
    const split = new Language({ ...language, productions: byKey([...language.declared, ...two]) });
    const missing = missingPrecedence(split, old.nonterminal);
    if (!missing) continue;
    const guess = missing.unordered.length > 0 ? ", with a guess at their order" : "";
    const productions = two.map((each) => formatProduction(each)).join(" ");
    return `@precedence does not reach into an option, so write ${old.key} as two productions${guess}: ${productions} ${declarationsFor(split, missing)}`;
  }
  return undefined;
}

/** For an operand in a list, or in options that two productions cannot replace. */
export function unconstrainedOperandHint(involved: readonly Production[]): string | undefined {
  const hiding = areOperators(involved) && involved.find((each) => SIDES.some((side) => hides(each, side)));
  return hiding
    ? `@precedence does not reach the operands in an option or a list of ${hiding.key}; write productions with a plain ${hiding.nonterminal} first or last instead, or take those operands from a nonterminal without operators`
    : undefined;
}

/** Whether these are one or two operators of one nonterminal. */
function areOperators(involved: readonly Production[]): boolean {
  const isOperator = (each: Production): boolean =>
    each.nonterminal === involved[0].nonterminal && SIDES.some((side) => isOpen(each, side) || hides(each, side));
  return involved.length <= 2 && involved.every(isOperator);
}

/** Whether a text of the production can begin or end with an operand that `@precedence` does not constrain there. */
export function hides({ nonterminal, symbols }: Production, side: Side): boolean {
  const inward = (all: readonly GrammarSymbol[]): readonly GrammarSymbol[] =>
    side === "left" ? all : all.toReversed();
  const reaches = (all: readonly GrammarSymbol[]): boolean => {
    for (const symbol of all) {
      if (symbol.kind === "literal") return false;
      if (symbol.name === nonterminal || reaches(inward(groupOf(symbol)?.symbols ?? []))) return true;
      if (symbol.kind === "name" || symbol.repeat === "+") return false;
    }
    return false;
  };
  const ordered = inward(symbols);
  // An operand at the far end is constrained there, and lies at this end only if it is all of the text.
  const isFarEnd = ordered.length > 1 && ordered.at(-1)?.kind === "name";
  return ordered[0]?.kind === "list" && reaches(isFarEnd ? ordered.slice(0, -1) : ordered);
}

/**
 * The production without the option that hides an operand, and a new one in which that part is required. Undefined if
 * those would hide an operand too, or would be no operators.
 */
export function withoutOption(language: Language, old: Production): [Production, Production] | undefined {
  const side = SIDES.find((each) => hides(old, each));
  const at = side === "left" ? 0 : old.symbols.length - 1;
  const option = old.symbols[at];
  if (!side || option.kind !== "list" || option.repeat !== "?") return undefined;
  const { nonterminal, symbols, span } = old;
  const [first, ...rest] = option.group?.symbols ?? [{ kind: "name", name: option.name, spacing: "free" }];
  // Another nonterminal may end in an operand, which would stay hidden.
  if (!option.group && option.name !== nonterminal && language.nonterminals.has(option.name)) return undefined;
  const part = [{ ...first, spacing: option.spacing === "free" ? first.spacing : option.spacing }, ...rest];
  let number = 2;
  while (language.productions.has(`${old.key}${number}`)) number++;
  const short = production(nonterminal, old.name, symbols.toSpliced(at, 1), span);
  const long = production(nonterminal, `${old.name}${number}`, symbols.toSpliced(at, 1, ...part), span);
  const isPlain = (each: Production): boolean => each.symbols.length > 0 && !SIDES.some((end) => hides(each, end));
  return isPlain(short) && isPlain(long) ? [short, long] : undefined;
}
