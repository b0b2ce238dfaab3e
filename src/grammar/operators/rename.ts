import { Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { docPairs, docsOf } from "../docs.ts";
import { nameTaken } from "../errors.ts";
import { sortedExclusions } from "../guards.ts";
import { byKey, type GrammarSymbol, groupOf, Language, type Production, production, revised } from "../language.ts";
import { nameRulesByText } from "../name-equality.ts";
import { checkPrecedence } from "../precedence/check.ts";
import { byText, nonterminalOf, renamedRanking } from "../precedence/declarations.ts";
import { isGained, vacating } from "./vacate.ts";

/** `to/from`, or with a nonterminal `to/nonterminal.from`. */
export interface Renaming {
  readonly to: string;
  readonly from: string;
  readonly nonterminal?: string;
  readonly span: Span;
}

/** `language[renaming]`. Renaming what is not there changes nothing. */
export function renameLanguage(language: Language, renaming: Renaming): Language {
  const rest = vacating(language, gainedName(language, renaming));
  checkFree(rest, renaming);
  // The new name may be one that a declaration was waiting for.
  return checkPrecedence(renamed(rest, renaming));
}

/** The new name, if the language has it only since it has grown. The renaming may be older than that. */
export function gainedName(language: Language, renaming: Renaming): string[] {
  const taken = newName(renaming);
  return isGained(language, taken) && !isGained(language, oldName(renaming)) ? [taken] : [];
}

function renamed(language: Language, renaming: Renaming): Language {
  const key = (old: string): string => renamedKey(old, renaming);
  const name = (old: string): string => renamedName(old, renaming);
  const renameKeys = <V>(map: ReadonlyMap<string, V>): Map<string, V> =>
    new Map(Array.from(map, ([key, value]) => [name(key), value]));
  return new Language({
    ...language,
    productions: byKey(language.declared.map((each) => renamedProduction(each, renaming))),
    tokens: renameKeys(language.tokens),
    starts: new Set(Array.from(language.starts, name)),
    firsts: new Set(Array.from(language.firsts, name)),
    labels: renameKeys(language.labels),
    escapes: renameKeys(language.escapes),
    docs: docsOf(docPairs(language.docs).map(([old, opener]) => [name(old), opener])),
    nameRules: nameRulesByText(
      Array.from(language.nameRules.values(), ({ token, piece, ...rest }) => ({
        ...rest,
        token: name(token),
        piece: piece && name(piece),
      })),
    ),
    precedence: byText(Array.from(language.precedence.values(), (each) => renamedRanking(each, key))),
    preferences: byText(Array.from(language.preferences.values(), (each) => renamedRanking(each, key))),
    brackets: new Map(Array.from(language.brackets, ([old, mention]) => [key(old), mention])),
    editions: new Set(Array.from(language.editions, (each) => renamed(each, renaming))),
    dropped: byKey(Array.from(language.dropped.values(), (each) => renamedProduction(each, renaming))),
  });
}

function renamedKey(key: string, renaming: Renaming): string {
  const nonterminal = nonterminalOf(key);
  if (renaming.nonterminal === undefined) return renamedName(nonterminal, renaming) + key.slice(nonterminal.length);
  return key === oldName(renaming) ? `${nonterminal}.${renaming.to}` : key;
}

export function renamedName(name: string, { from, to, nonterminal }: Renaming): string {
  return nonterminal === undefined && name === from ? to : name;
}

export function renamedProduction(old: Production, renaming: Renaming): Production {
  const isRenamed = old.nonterminal === renaming.nonterminal && old.name === renaming.from;
  const symbols = renamedSymbols(old, renaming);
  return production(renamedName(old.nonterminal, renaming), isRenamed ? renaming.to : old.name, symbols, old.span, old);
}

function renamedSymbols({ symbols }: Production, renaming: Renaming): GrammarSymbol[] {
  const renamedExclusion = (each: string): string =>
    each.startsWith('"') ? each : each.includes(".") ? renamedKey(each, renaming) : renamedName(each, renaming);
  return symbols.map((old) => {
    const symbol = old.excluded ? { ...old, excluded: sortedExclusions(old.excluded.map(renamedExclusion)) } : old;
    if (symbol.kind === "literal") return symbol;
    const group = groupOf(symbol);
    return group
      ? { ...symbol, group: revised(group, renamedSymbols(group, renaming)) }
      : { ...symbol, name: renamedName(symbol.name, renaming) };
  });
}

/** The name or the production's key that `renaming` replaces. */
export function oldName({ from, nonterminal }: Renaming): string {
  return nonterminal === undefined ? from : `${nonterminal}.${from}`;
}

function newName(renaming: Renaming): string {
  return oldName({ ...renaming, from: renaming.to });
}

function checkFree(language: Language, renaming: Renaming): void {
  const taken = newName(renaming);
  const place = language.productions.get(taken)?.span ?? (language.names.has(taken) && language.placeOf(taken));
  if (place) throw new Failure(nameTaken(renaming.span, oldName(renaming), taken, place));
}
