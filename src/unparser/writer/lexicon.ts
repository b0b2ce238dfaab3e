import { type Language, perLanguage, WHITESPACE } from "../../grammar/language.ts";
import { spellingsIn, whitespaceOf } from "../../grammar/lexical.ts";
import { Automaton } from "../../regular/automaton.ts";
import { regexOfSpelling } from "../../regular/caseless.ts";
import type { Regex } from "../../regular/regex.ts";
import type { Whitespace } from "../../regular/whitespace.ts";

/** Everything that a scanner of the language may match: its literals, its named tokens, and a piece of whitespace. */
export class Lexicon {
  readonly whitespace: Whitespace;
  /** The index of whitespace among the automaton's regexes is 0. */
  readonly automaton: Automaton;
  private readonly regexes: readonly Regex[];
  private readonly indexes: ReadonlyMap<string, number>;

  constructor(language: Language) {
    this.whitespace = whitespaceOf(language);
    const named = [...language.tokens].filter(([name]) => language.used.has(name));
    this.indexes = new Map([WHITESPACE, ...named.map(([name]) => name)].map((name, i) => [name, i]));
    this.regexes = [
      this.whitespace.beginning,
      ...named.map(([, token]) => token.pattern.extent),
      ...Array.from(spellingsIn(language).values(), regexOfSpelling),
    ];
    this.automaton = new Automaton(this.regexes);
  }

  indexOf(token: string | undefined): number | undefined {
    return token === undefined ? undefined : this.indexes.get(token);
  }

  /** The indexes of what `other` lacks. Text that was cut rightly in `other` can only be cut wrongly by these. */
  beyond(other: Lexicon): Set<number> {
    const known = new Set(other.regexes.slice(1));
    const isKnown = (regex: Regex, i: number): boolean =>
      i === 0 ? this.whitespace.equals(other.whitespace) : known.has(regex);
    return new Set(this.regexes.flatMap((regex, i) => (isKnown(regex, i) ? [] : [i])));
  }
}

export const lexiconOf: (language: Language) => Lexicon = perLanguage((language) => new Lexicon(language));
