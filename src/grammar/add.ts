import { type Example, exampleBetween } from "../regular/decide.ts";
import type { Pattern } from "../regular/pattern.ts";
import { Whitespace } from "../regular/whitespace.ts";
import { Faults } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { productionConflict, tokenAndNonterminal, tokenConflict } from "./errors.ts";
import { Language, WHITESPACE } from "./language.ts";
import { sameProduction } from "./symbols.ts";

/** `left + right` */
export function addLanguages(left: Language, right: Language, operator: Span): Language {
  if (left === right) return left;
  checkCompatible(left, right, operator);
  return new Language({
    productions: new Map([...left.productions, ...right.productions]),
    tokens: unite(left.tokens, right.tokens, (token) => token.pattern.printed),
    starts: new Set([...left.starts, ...right.starts]),
    firsts: new Set([...left.firsts, ...right.firsts]),
    labels: unite(left.labels, right.labels, (label) => label),
  });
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

function disagreement(name: string, a: Pattern, b: Pattern): Example {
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
