import { Faults } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { compareTexts } from "../../text/words.ts";
import { formatScoping } from "../annotations.ts";
import { docPairs, docsOf } from "../docs.ts";
import {
  escapesConflict,
  greedConflict,
  nestedConflict,
  productionConflict,
  scopingConflict,
  tokenAndNonterminal,
  tokenConflict,
} from "../errors.ts";
import { type GrammarSymbol, greedOf, groupOf, Language, literalOf, type Production, revised } from "../language.ts";
import { isCaseless } from "../lexical.ts";
import { partsOf } from "../parts.ts";
import { checkPrecedence } from "../precedence/check.ts";
import { formatAnnotatedProduction, formatNested, sameProduction, sameSpelling } from "../symbols.ts";
import { corrected, disagreement, sameEscapes } from "./correct.ts";
import { displacedBy, dropping } from "./later.ts";
import { claimedBy, vacating } from "./vacate.ts";

/** `left + right` */
export function addLanguages(one: Language, other: Language, operator: Span): Language {
  if (one === other) return one;
  const [left, right] = [reconciled(one, other), reconciled(other, one)];
  checkCompatible(left, right, operator);
  const productions = new Map(left.productions);
  const faults = new Faults();
  for (const [key, second] of right.productions) {
    const first = productions.get(key) ?? second;
    if (first.scoping.length > 0 && second.scoping.length > 0 && scopingOf(first) !== scopingOf(second)) {
      faults.add(scopingConflict(first, second, operator));
    }
    if (first.symbols.some((each, i) => areOpposed(each, second.symbols[i])))
      faults.add(greedConflict(first, second, operator));
    productions.set(key, withAnnotationsOf(second, first));
  }
  for (const [name, second] of right.escapes) {
    const first = left.escapes.get(name) ?? second;
    if (!sameEscapes(first, second)) faults.add(escapesConflict(name, first, second, operator));
  }
  for (const [open, second] of right.nested) {
    const first = left.nested.get(open) ?? second;
    if (!sameSpelling(first.open, second.open) || !sameSpelling(first.close, second.close))
      faults.add(nestedConflict(first, second, operator));
  }
  faults.throwIfAny();
  const united = (
    key: "starts" | "firsts" | "approximate" | "global" | "extensions" | "tightBefore" | "tightAfter" | "closers",
  ): Set<string> => new Set([...left[key], ...right[key]]);
  const sum = new Language({
    productions,
    tokens: unite(left.tokens, right.tokens, (token) => token.pattern.printed),
    starts: united("starts"),
    firsts: united("firsts"),
    labels: unite(left.labels, right.labels, (label) => label),
    approximate: united("approximate"),
    global: united("global"),
    extensions: united("extensions"),
    nameRules: new Map([...left.nameRules, ...right.nameRules]),
    tightBefore: united("tightBefore"),
    tightAfter: united("tightAfter"),
    closers: united("closers"),
    escapes: new Map([...left.escapes, ...right.escapes]),
    nested: unite(left.nested, right.nested, formatNested),
    docs: docsOf([...docPairs(left.docs), ...docPairs(right.docs)]),
    precedence: new Map([...right.precedence, ...left.precedence]),
    brackets: unite(left.brackets, right.brackets, ({ isMinimal }) => (isMinimal ? "" : "plain")),
    preferences: new Map([...right.preferences, ...left.preferences]),
    editions: new Set([...one.editions, ...other.editions]),
    dropped: unite(left.dropped, right.dropped, formatAnnotatedProduction),
  });
  return checkPrecedence(sum);
}

/** `language` as it meets `other`: with that one's corrections, and without the later additions that it displaces. */
export function reconciled(language: Language, other: Language): Language {
  const updated = corrected(language, other);
  const rest = vacating(updated, claimedBy(updated, other));
  return dropping(rest, displacedBy(rest, other));
}

/** `production`, completed by the annotations of an equal one. Of two layouts, namings or letter cases it takes the one that sorts first. */
export function withAnnotationsOf(production: Production, other: Production): Production {
  if (production === other) return production;
  const scoping = production.scoping.length > 0 ? production.scoping : other.scoping;
  const marks = firstGiven([production.marks, other.marks]);
  const [since] = firstGiven([[production.since], [other.since]]);
  // The names of all parts come from one side, so that none is there twice.
  const namings = [production, other].map((each) => partsOf(each).map(({ name }) => name));
  const naming = firstGiven(namings) === namings[0] ? production : other;
  const merged = (mine: Production, theirs: Production, named: Production): Production => {
    const symbols = mine.symbols.map((own, i) => {
      const spelled =
        isCaseless(own) && (literalOf(theirs.symbols[i]) as string) < (literalOf(own) as string)
          ? theirs.symbols[i]
          : own;
      const greed = greedOf(own) ?? greedOf(theirs.symbols[i]);
      const symbol = greed ? { ...spelled, greed } : spelled;
      const groups = [own, theirs.symbols[i], named.symbols[i]].map(groupOf) as [Production, Production, Production];
      return groups[0] ? { ...symbol, group: merged(...groups) } : symbol;
    });
    return revised(mine, symbols, {
      scoping: mine.scoping.length > 0 ? mine.scoping : theirs.scoping,
      marks: firstGiven([mine.marks, theirs.marks]),
      partNames: named.partNames,
      since: mine.isGroup ? undefined : since,
    });
  };
  const isComplete =
    scoping.length === production.scoping.length &&
    marks === production.marks &&
    naming === production &&
    !other.symbols.some(greedOf) &&
    since === production.since;
  return isComplete && !production.slots.some(groupOf) && !production.symbols.some(isCaseless)
    ? production
    : merged(production, other, naming);
}

function firstGiven<T extends readonly (string | undefined)[]>(choices: readonly T[]): T {
  return choices.filter((each) => each.some(Boolean)).sort((a, b) => compareTexts(a.join(), b.join()))[0] ?? choices[0];
}

function areOpposed(a: GrammarSymbol, b: GrammarSymbol): boolean {
  const [first, second] = [greedOf(a), greedOf(b)];
  return first !== undefined && second !== undefined && first !== second;
}

function scopingOf({ scoping }: Production): string {
  return scoping.map(formatScoping).join(" ");
}

/** Fails unless every name that both languages define means the same in both. */
export function checkCompatible(left: Language, right: Language, operator: Span): void {
  const faults = new Faults();
  for (const second of right.declared) {
    const first = left.productions.get(second.key);
    if (first && !sameProduction(first, second)) faults.add(productionConflict(first, second, operator));
  }
  for (const [name, second] of right.tokens) {
    const first = left.tokens.get(name);
    if (!first) continue;
    const example = disagreement(name, first.pattern, second.pattern);
    if (example !== undefined) faults.add(tokenConflict(name, [first, second], example, operator));
  }
  for (const [name, token] of [...left.tokens, ...right.tokens]) {
    const [namesake] = [...left.productionsOf(name), ...right.productionsOf(name)];
    if (namesake) faults.add(tokenAndNonterminal(name, token.span, namesake.span, operator));
  }
  faults.throwIfAny();
}

/** Of two values for one key, keeps the one that sorts first, so that `+` is commutative to the byte. */
export function unite<V>(
  left: ReadonlyMap<string, V>,
  right: ReadonlyMap<string, V>,
  spelling: (value: V) => string,
): Map<string, V> {
  const united = new Map(left);
  for (const [key, value] of right) {
    const other = united.get(key);
    if (other === undefined || (other !== value && spelling(value) < spelling(other))) united.set(key, value);
  }
  return united;
}
