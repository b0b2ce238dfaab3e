import { type ExampleText, exampleBetween } from "../../regular/decide.ts";
import type { TokenPattern } from "../../regular/pattern.ts";
import { Whitespace } from "../../regular/whitespace.ts";
import { Faults } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { compareTexts } from "../../text/words.ts";
import { formatScoping } from "../annotations.ts";
import { productionConflict, scopingConflict, tokenAndNonterminal, tokenConflict } from "../errors.ts";
import { Language, type Production, WHITESPACE } from "../language.ts";
import { sameProduction } from "../symbols.ts";

/** `left + right` */
export function addLanguages(left: Language, right: Language, operator: Span): Language {
  if (left === right) return left;
  checkCompatible(left, right, operator);
  const productions = new Map(left.productions);
  const faults = new Faults();
  for (const [key, second] of right.productions) {
    const first = productions.get(key) ?? second;
    if (first.scoping.length > 0 && second.scoping.length > 0 && scopingOf(first) !== scopingOf(second)) {
      faults.add(scopingConflict(first, second, operator));
    }
    productions.set(key, withAnnotationsOf(second, first));
  }
  faults.throwIfAny();
  const united = (key: "starts" | "firsts" | "approximate" | "tightBefore" | "tightAfter"): Set<string> =>
    new Set([...left[key], ...right[key]]);
  return new Language({
    productions,
    tokens: unite(left.tokens, right.tokens, (token) => token.pattern.printed),
    starts: united("starts"),
    firsts: united("firsts"),
    labels: unite(left.labels, right.labels, (label) => label),
    approximate: united("approximate"),
    tightBefore: united("tightBefore"),
    tightAfter: united("tightAfter"),
  });
}

/** `production`, completed by the annotations of an equal one. Of two layouts it takes the one that sorts first. */
export function withAnnotationsOf(production: Production, other: Production): Production {
  const scoping = production.scoping.length > 0 ? production.scoping : other.scoping;
  const [marks = production.marks] = [production.marks, other.marks]
    .filter(({ length }) => length > 0)
    .sort((a, b) => compareTexts(a.join(), b.join()));
  return scoping.length === production.scoping.length && marks === production.marks
    ? production
    : { ...production, scoping, marks };
}

function scopingOf({ scoping }: Production): string {
  return scoping.map(formatScoping).join(" ");
}

/** Fails unless every name that both languages define means the same in both. */
export function checkCompatible(left: Language, right: Language, operator: Span): void {
  const faults = new Faults();
  for (const [key, second] of right.productions) {
    const first = left.productions.get(key);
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

function disagreement(name: string, a: TokenPattern, b: TokenPattern): ExampleText {
  if (a.regex === b.regex && a.extent === b.extent) return undefined;
  if (name === WHITESPACE) return exampleBetween(new Whitespace(a).language, new Whitespace(b).language);
  return exampleBetween(a.regex, b.regex) ?? exampleBetween(a.extent, b.extent);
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
