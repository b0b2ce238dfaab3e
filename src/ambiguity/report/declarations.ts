// What `check` says of `@precedence`, `@brackets`, `@prefer`, `@names`, `@hoists`, `@shorthand` and `@since`, apart from ambiguities.
import type { Reduced } from "../../algebra/evaluate.ts";
import { Transformation } from "../../cata/transformation.ts";
import { scopeKindsIn } from "../../grammar/annotations.ts";
import { chainsFrom } from "../../grammar/chains.ts";
import { guardedSymbols } from "../../grammar/guards.ts";
import { hides, withoutOption } from "../../grammar/hints/precedence-hints.ts";
import { type Language, literalsOf, type Production } from "../../grammar/language.ts";
import { type Mention, nonterminalOf } from "../../grammar/precedence/declarations.ts";
import { isOpen, SIDES } from "../../grammar/precedence/operators.ts";
import { formatProduction } from "../../grammar/symbols.ts";
import { type Diagnostic, Failure, warning } from "../../text/diagnostic.ts";
import { count, didYouMean, enumerate, quote, withArticle } from "../../text/words.ts";
import { longFormOf, shorthandsOf } from "../../unparser/shorthands.ts";

/** Warnings of the parts of `@precedence`, `@brackets`, `@names`, `@not`, `@hoists` and `@shorthand` that have no effect. */
export function idleDeclarations({ constant, middles, sums, restricted = [] }: Reduced): Diagnostic[] {
  const own = constant instanceof Transformation ? [constant.source, constant.target] : [constant];
  const languages = [...new Set([...own, ...middles.map(({ language }) => language)])];
  // A declaration outlives the productions that `\` or `<<` removes, so every language on the way counts.
  const all = [...new Set([...languages, ...restricted, ...sums.flatMap(({ left, right }) => [left, right])])];
  const supplies = (language: Language, key: string): boolean =>
    language.productions.has(key) || language.dropped.has(key);
  // A renaming changes the key of a mention, but not its place.
  const isSupplied = ({ key, span }: Mention): boolean =>
    all.some((each) => supplies(each, key)) ||
    all.some((each) => mentionsIn(each).some((other) => other.span === span && supplies(each, other.key)));
  const idle = languages.flatMap((language) => [
    ...mentionsIn(language).flatMap((mention) => (isSupplied(mention) ? [] : unsupplied(language, mention))),
    ...rankedIn(language).flatMap((mention) => unconstrained(language, mention)),
    ...bracketsIn(language).flatMap((mention) => idleBrackets(language, mention)),
    ...idleNameRules(language, all),
    ...idleExclusions(language, all),
  ]);
  // Names are resolved and renamed only in the language that is written.
  const written = own[own.length - 1];
  return [...idle, ...unknownScopeKinds(written), ...missingLongForms(written)];
}

function unknownScopeKinds({ productions }: Language): Diagnostic[] {
  const kinds = new Set([...productions.values()].flatMap(({ scoping }) => scopeKindsIn(scoping)));
  return [...productions.values()].flatMap(({ scoping, span }) =>
    scoping.flatMap((each) => {
      if (each.kind !== "hoists" || kinds.has(each.to)) return [];
      const help = didYouMean(each.to, kinds) ?? `write @scope ${each.to} after the productions at which they stop`;
      return warning(span, `no scope is of the kind ${each.to}, so these names are visible in the whole text`, {
        help,
      });
    }),
  );
}

function missingLongForms(language: Language): Diagnostic[] {
  return [...shorthandsOf(language).keys()].flatMap((key) => {
    try {
      longFormOf(key, language);
      return [];
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      return thrown.diagnostics.map((each): Diagnostic => ({ ...each, severity: "warning" }));
    }
  });
}

function idleNameRules({ nameRules, tokens }: Language, all: readonly Language[]): Diagnostic[] {
  return [...nameRules.values()].flatMap(({ token, piece = token, span }) => {
    const absent = [token, piece].find((name) => !all.some((each) => each.tokens.has(name)));
    if (absent === undefined) return [];
    const help = didYouMean(absent, tokens.keys());
    return warning(span, `nothing supplies a token ${absent}, so this @names has no effect`, { help });
  });
}

function idleExclusions(language: Language, all: readonly Language[]): Diagnostic[] {
  const supplied = (each: Language): string[] => [
    ...each.names,
    ...each.productions.keys(),
    ...each.dropped.keys(),
    ...Array.from(literalsOf(each).keys(), quote),
  ];
  const guarded = guardedSymbols(language);
  const known = new Set(guarded.length > 0 ? all.flatMap(supplied) : []);
  return guarded.flatMap(([{ span }, { excluded = [] }]) =>
    excluded
      .filter((each) => !known.has(each))
      .map((each) =>
        warning(span, `nothing supplies ${each}, so this @not does not rule it out`, {
          help: didYouMean(each, supplied(language)),
        }),
      ),
  );
}

function rankedIn({ precedence }: Language): Mention[] {
  return [...precedence.values()].flat().flatMap(({ members }) => members);
}

function bracketsIn({ brackets }: Language): Mention[] {
  return Array.from(brackets, ([key, { span }]) => ({ key, span }));
}

function mentionsIn(language: Language): Mention[] {
  const preferred = [...language.preferences.values()].flat().flatMap(({ members }) => members);
  return [...rankedIn(language), ...bracketsIn(language), ...preferred];
}

function unsupplied({ declared }: Language, { key, span }: Mention): Diagnostic {
  const name = key.slice(nonterminalOf(key).length + 1);
  const keysOf = (productions: readonly Production[]): string[] => productions.map((each) => each.key);
  const namesakes = keysOf(declared.filter((each) => each.name === name));
  return warning(span, `nothing supplies ${key}, so the declaration says nothing about it`, {
    help: didYouMean(key, keysOf(declared)) ?? (namesakes.length === 1 ? `did you mean ${namesakes[0]}?` : undefined),
  });
}

function unconstrained(language: Language, { key, span }: Mention): Diagnostic[] {
  const production = language.productions.get(key);
  if (!production) return [];
  const { nonterminal, symbols } = production;
  const notes = [{ span: production.span, message: `it is ${formatProduction(production)}` }];
  const side = SIDES.find((each) => hides(production, each));
  if (side) {
    const two = withoutOption(language, production)?.map((each) => formatProduction(each));
    const message = `@precedence does not constrain the ${side === "left" ? "first" : "last"} operand of ${key}, which ${side === "left" ? "begins" : "ends"} with an option or a list`;
    const help = two
      ? `write two productions: ${two.join(" ")}`
      : `only a plain ${nonterminal} as the very first or last symbol is constrained`;
    return [warning(span, message, { notes, help })];
  }
  if (symbols.length < 2 || SIDES.some((each) => isOpen(production, each))) return [];
  const wider = [symbols[0], symbols[symbols.length - 1]].find(
    (symbol) => symbol.kind === "name" && chainsFrom(language, symbol.name).has(nonterminal),
  );
  if (wider?.kind !== "name") return [];
  const message = `@precedence does not constrain ${key}, since its operand is ${withArticle(wider.name)} and not ${withArticle(nonterminal)}`;
  return [
    warning(span, message, { notes, help: `write ${nonterminal} there, or make it a production of ${wider.name}` }),
  ];
}

function idleBrackets(language: Language, { key, span }: Mention): Diagnostic[] {
  const production = language.productions.get(key);
  if (!production) return [];
  const inner = production.slots[0].name;
  // Whether brackets are needed may change with each extension, so only those that can never serve are reported.
  const isUsable = [...chainsFrom(language, inner).keys()].some((name) =>
    chainsFrom(language, name).has(production.nonterminal),
  );
  if (isUsable || !language.defines(inner)) return [];
  const message = `the brackets ${key} serve no nonterminal, since what they hold cannot be ${withArticle(production.nonterminal)}`;
  const help = `brackets hold the nonterminal that they stand for, or one from which chain productions lead to it`;
  return [warning(span, message, { help })];
}

/** One note for all the later additions that are no part of the source, by their marks. */
export function droppedNote(dropped: readonly Production[]): Diagnostic[] {
  if (dropped.length === 0) return [];
  const notes = [...new Set(dropped.map(({ since }) => since as string))].sort().map((mark) => {
    const keys = dropped.filter(({ since }) => since === mark).map(({ key }) => key);
    return { message: `since ${quote(mark)}: ${enumerate(keys, "and")}` };
  });
  const message = `the source leaves out ${count(dropped.length, "later production")}, which the term does not handle`;
  return [{ severity: "note", message, notes }];
}
