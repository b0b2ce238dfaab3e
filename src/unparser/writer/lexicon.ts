import { type Language, literalsOf, perLanguage, WHITESPACE } from "../../grammar/language.ts";
import { Automaton } from "../../regular/automaton.ts";
import { exactly, type Regex } from "../../regular/regex.ts";
import { Whitespace } from "../../regular/whitespace.ts";

/** Everything that a scanner of the language may match: its literals, its named tokens, and a piece of whitespace. */
export class Lexicon {
  readonly whitespace: Whitespace;
  /** The index of whitespace among the automaton's regexes is 0. */
  readonly automaton: Automaton;
  private readonly regexes: readonly Regex[];
  private readonly indexes: ReadonlyMap<string, number>;

  constructor(language: Language) {
    this.whitespace = new Whitespace(language.whitespace);
    const named = [...language.tokens].filter(([name]) => language.used.has(name));
    this.indexes = new Map([WHITESPACE, ...named.map(([name]) => name)].map((name, i) => [name, i]));
    this.regexes = [
      this.whitespace.piece,
      ...named.map(([, token]) => token.pattern.extent),
      ...Array.from(literalsOf(language).keys(), exactly),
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
      i === 0 ? regex === other.whitespace.piece : known.has(regex);
    return new Set(this.regexes.flatMap((regex, i) => (isKnown(regex, i) ? [] : [i])));
  }
}

export const lexiconOf: (language: Language) => Lexicon = perLanguage((language) => new Lexicon(language));
