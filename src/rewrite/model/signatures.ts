// Decides which of the languages that a rule set uses have the same types.
import { formatDocs } from "../../grammar/docs.ts";
import { Language, perLanguage, WHITESPACE } from "../../grammar/language.ts";
import { addLanguages, reconciled } from "../../grammar/operators/add.ts";
import { disagreement } from "../../grammar/operators/correct.ts";
import { beforeAdditions } from "../../grammar/operators/later.ts";
import { operatorsOf } from "../../grammar/precedence/operators.ts";
import { formatAnnotatedProduction, formatNested, formatProduction } from "../../grammar/symbols.ts";
import { Failure, resultOrFailure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { LanguageSignature } from "./signature.ts";
import type { Signature } from "./terms.ts";

/** Languages that are one type. `language` has the additions and the corrections of them all. */
interface Family {
  language: Language;
  signature?: Signature;
}

/**
 * Equal languages have the same types, however they were written. So have two editions of a language, such as a stored
 * copy and a grammar that has grown since. All languages must be added before the first signature is asked for.
 */
export class Signatures {
  private readonly families: Family[] = [];
  private readonly byLanguage: Map<Language, Family> = new Map();

  add(language: Language, at: Span): void {
    if (this.byLanguage.has(language)) return;
    for (const family of this.families) {
      const united = unitedEditions(family.language, language, at);
      if (!united) continue;
      family.language = united;
      this.byLanguage.set(language, family);
      return;
    }
    const family = { language };
    this.families.push(family);
    this.byLanguage.set(language, family);
  }

  of(language: Language): Signature {
    const family = this.byLanguage.get(language) as Family;
    family.signature ??= new LanguageSignature(family.language);
    return family.signature;
  }
}

/** The language that stands for both, if they are equal but for what a grammar may gain as it grows. */
function unitedEditions(first: Language, second: Language, at: Span): Language | undefined {
  if (definitionsOf(first) === definitionsOf(second)) return first;
  const [a, b] = [reconciled(first, second), reconciled(second, first)].map(beforeAdditions);
  if (syntaxOf(a) !== syntaxOf(b) || disagreement(WHITESPACE, a.whitespace, b.whitespace) !== undefined)
    return undefined;
  // The sum fails if a token or the annotations of a production are defined in two ways.
  const sum = resultOrFailure(() => addLanguages(first, second, at));
  return sum instanceof Failure ? undefined : new Language({ ...sum, starts: first.starts, firsts: first.firsts });
}

/** The definitions as a text. It finds the usual case, in which one language is used twice, without building a sum. */
const definitionsOf: (language: Language) => string = perLanguage((language) =>
  [
    ...Array.from(language.tokens, ([name, { pattern }]) => `${name} ${pattern.regex.id}`),
    ...Array.from(language.productions.values(), formatAnnotatedProduction),
    ...Array.from(language.nested.values(), formatNested),
    ...formatDocs(language.docs),
    ...language.precedence.keys(),
    ...language.brackets.keys(),
    ...language.closers,
    ...Array.from(language.preferences.keys(), (ranking) => `@prefer ${ranking}`),
  ].join("\n"),
);

/** What editions have in common: productions and their layout, the names of their tokens, precedence and comments. */
function syntaxOf(language: Language): string {
  const { order } = operatorsOf(language);
  const ranked = language.declared.map(({ key }) => key).filter((key) => order.has(key));
  return [
    ...Array.from(language.productions.values(), (each) => `${formatProduction(each)} ${each.marks}`),
    ...[...language.tokens.keys()].filter((name) => language.used.has(name)),
    ...ranked.flatMap((first) => ranked.map((second) => `${first} ${second} ${order.grouping(first, second)}`)),
    ...Array.from(language.nested.values(), formatNested),
  ].join("\n");
}
