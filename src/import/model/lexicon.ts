// Both tools cut the text before they parse: the longest token wins, and of two as long the earlier one. Here every
// token is tried, and a longer one wins too, so it is left to subtract from each token the earlier ones that it meets.
import { exampleInBoth, exampleOutside, sampleOf } from "../../regular/decide.ts";
import * as regular from "../../regular/regex.ts";
import { endsInWordCharacter } from "../../text/characters.ts";
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { quote } from "../../text/words.ts";
import { neverMatched, skippedFirst, tooLarge, yieldsTo } from "../errors.ts";
import { reachable, type TokenDeclaration } from "./model.ts";
import type { NameAllocator } from "./names.ts";
import {
  ANY,
  charSetOf,
  EMPTY_TEXT,
  type LexerPattern,
  mapLeaves,
  minus,
  partsOf,
  piecesOf,
  printPattern,
  reference,
  referencesIn,
  repeated,
  sequence,
  shielded,
  text,
  union,
} from "./patterns.ts";

/** In characters of a pattern with its references filled in. */
const SIZE_LIMIT: number = 200_000;
const KEYWORDS: string = "Word - (Word - keyword) is the keyword, where it is a whole word.";

/** A rule of a lexer. Its pattern is greedy and not recursive; one that is a plain text is a literal. */
export interface LexerRule {
  readonly name: string;
  readonly pattern: LexerPattern;
  readonly role: "token" | "skipped" | "fragment";
  readonly span: Span;
  /** Only rules of one mode compete. */
  readonly mode?: string;
  readonly comments?: readonly string[];
}

export function literalOf({ pattern }: LexerRule): string | undefined {
  return pattern.kind === "text" && pattern.text !== "" ? pattern.text : undefined;
}

/** `$` and the named tokens, for `lexemes` in the order of their priority. */
export function declareTokens(
  lexemes: readonly LexerRule[],
  used: ReadonlySet<LexerRule>,
  names: NameAllocator,
  warnings: Diagnostic[],
): TokenDeclaration[] {
  const lexicon = new Lexicon(lexemes, used, names);
  warnings.push(...lexicon.warnings());
  return lexicon.declarations();
}

class Lexicon {
  private readonly byName: ReadonlyMap<string, LexerRule>;
  private readonly regexes: Map<LexerRule, regular.Regex> = new Map();
  private readonly sizes: Map<LexerRule, number> = new Map();
  private readonly spellings: Map<LexerRule, string | undefined> = new Map();
  /** The earlier tokens that share a text with each. */
  private readonly winners: Map<LexerRule, LexerRule[]> = new Map();
  /** For a keyword that is no literal, the token for names, which says where a word ends. */
  private readonly words: Map<LexerRule, LexerRule> = new Map();
  /** For a token that others are built from, the name of its pattern before anything is subtracted. */
  private readonly wholeNames: Map<LexerRule, string> = new Map();
  /** For what is skipped: the fixed beginnings of tokens, which it would otherwise cut into. */
  private readonly yields: Map<LexerRule, Map<string, LexerRule>> = new Map();
  private readonly shared: ReadonlySet<string>;

  constructor(
    private readonly lexemes: readonly LexerRule[],
    private readonly used: ReadonlySet<LexerRule>,
    private readonly names: NameAllocator,
  ) {
    this.byName = new Map(lexemes.map((lexeme) => [lexeme.name, lexeme]));
    for (const lexeme of lexemes)
      if (this.sizeOf(lexeme) > SIZE_LIMIT) throw new Failure(tooLarge(lexeme.span, lexeme.name));
    const tokens: LexerRule[] = [];
    for (const lexeme of lexemes.filter(({ role }) => role !== "fragment")) {
      const winners = tokens.filter((earlier) => earlier.mode === lexeme.mode && this.overlap(earlier, lexeme));
      this.winners.set(lexeme, winners);
      if (lexeme.role !== "token") continue;
      tokens.push(lexeme);
      for (const winner of winners)
        if (!this.words.has(winner) && this.isKeywordOf(winner, lexeme)) this.words.set(winner, lexeme);
    }
    for (const lexeme of lexemes) if (lexeme.role === "skipped") this.yields.set(lexeme, this.headsCutBy(lexeme));
    const words = Array.from(this.words.values(), ({ name }) => name);
    this.shared = new Set([...lexemes.flatMap(({ pattern }) => referencesIn(pattern)), ...words]);
  }

  *warnings(): Generator<Diagnostic> {
    for (const [lexeme, heads] of this.yields)
      for (const [head, token] of heads) yield yieldsTo(lexeme.span, lexeme.name, head, shown(token));
    const skipped = this.lexemes.filter(({ role }) => role === "skipped").map((lexeme) => this.leftOf(lexeme));
    const afterWhitespace = regular.sequence(regular.union(skipped), this.compile(repeated(ANY, "*")));
    for (const lexeme of this.lexemes.filter((each) => each.role === "token" && this.used.has(each))) {
      const regex = this.regexOf(lexeme);
      const winner = this.winners.get(lexeme)?.find((each) => exampleOutside(regex, this.regexOf(each)) === undefined);
      if (winner) yield neverMatched(lexeme.span, shown(lexeme), shown(winner), literalOf(lexeme) !== undefined);
      const lost = exampleInBoth(this.leftOf(lexeme), afterWhitespace);
      if (typeof lost === "string") yield skippedFirst(lexeme.span, shown(lexeme), lost);
    }
  }

  declarations(): TokenDeclaration[] {
    const pieces = this.lexemes.filter(({ role }) => role === "skipped").map((lexeme) => this.mention(lexeme));
    const patterns = new Map(this.lexemes.map((lexeme) => [lexeme.name, this.patternOf(lexeme)]));
    for (const [lexeme, name] of this.wholeNames) patterns.set(name, this.wholeOf(lexeme));
    const whitespace = pieces.length > 0 ? repeated(union(pieces), "*") : EMPTY_TEXT;
    const roots = this.lexemes.filter((lexeme) => lexeme.role === "token" && literalOf(lexeme) === undefined);
    const needed = reachable([...referencesIn(whitespace), ...roots.map(({ name }) => name)], (name) =>
      referencesIn(patterns.get(name) as LexerPattern),
    );
    const firstKeyword = this.lexemes.find((lexeme) => this.words.has(lexeme));
    const declared = this.lexemes.flatMap((lexeme) =>
      [this.wholeNames.get(lexeme) ?? [], lexeme.name]
        .flat()
        .filter((name) => needed.has(name))
        .map((name, i) => ({
          name,
          pattern: printPattern(patterns.get(name) as LexerPattern),
          comments: i === 0 ? [...(lexeme.comments ?? []), ...(lexeme === firstKeyword ? [KEYWORDS] : [])] : [],
        })),
    );
    return [{ name: "$", pattern: printPattern(whitespace) }, ...declared];
  }

  /** A skipped `<!…>` ends inside `<!-- > -->`. Where the longest token wins that does no harm, but here it would. */
  private headsCutBy(skipped: LexerRule): Map<string, LexerRule> {
    const heads = new Map<string, LexerRule>();
    const regex = this.regexOf(skipped);
    const own = headOf(skipped.pattern);
    for (const token of this.lexemes.filter((each) => each.role === "token" && this.used.has(each))) {
      const head = headOf(token.pattern);
      if (head.length <= own.length || !head.startsWith(own)) continue;
      if (Array.from(head, (_, i) => head.slice(0, i + 1)).some((prefix) => regex.accepts(prefix))) continue;
      const cut = regular.sequence(regex, this.compile(repeated(ANY, "+")));
      if (typeof exampleInBoth(this.regexOf(token), cut) === "string") heads.set(head, token);
    }
    return heads;
  }

  private patternOf(lexeme: LexerRule): LexerPattern {
    const subtracted = this.subtractedFrom(lexeme);
    const isShared = this.shared.has(lexeme.name) && (subtracted.length > 0 || this.words.has(lexeme));
    const own = isShared ? this.wholeReference(lexeme) : this.wholeOf(lexeme);
    const word = this.words.get(lexeme);
    if (!word)
      return minus(own, ...(subtracted.length > 1 ? [{ kind: "union", parts: subtracted } as const] : subtracted));
    return minus(this.wholeReference(word), minus(this.wholeReference(word), own), ...subtracted);
  }

  private subtractedFrom(lexeme: LexerRule): LexerPattern[] {
    const winners = (this.winners.get(lexeme) ?? []).map((winner) => this.mention(winner));
    return [...winners, ...this.yielded(lexeme), ...(this.regexOf(lexeme).acceptsEmpty ? [EMPTY_TEXT] : [])];
  }

  private yielded(lexeme: LexerRule): LexerPattern[] {
    return Array.from(this.yields.get(lexeme)?.keys() ?? [], (head) => sequence(text(head), repeated(ANY, "*")));
  }

  private mention(lexeme: LexerRule): LexerPattern {
    return literalOf(lexeme) === undefined ? reference(lexeme.name) : lexeme.pattern;
  }

  private wholeOf({ pattern }: LexerRule): LexerPattern {
    return shielded(
      mapLeaves(pattern, (leaf) => (leaf.kind === "reference" ? this.wholeReference(this.named(leaf.name)) : leaf)),
    );
  }

  /** All that the rule's own pattern matches. No name can stand for that if the empty text is among it. */
  private wholeReference(lexeme: LexerRule): LexerPattern {
    if (this.regexOf(lexeme).acceptsEmpty) return this.wholeOf(lexeme);
    if (lexeme.role !== "fragment" && literalOf(lexeme) !== undefined) return lexeme.pattern;
    if (this.subtractedFrom(lexeme).length === 0 && !this.words.has(lexeme)) return reference(lexeme.name);
    if (!this.wholeNames.has(lexeme)) this.wholeNames.set(lexeme, this.names.fresh(`${lexeme.name}_any`));
    return reference(this.wholeNames.get(lexeme) as string);
  }

  /** The texts that are left to a token in the result. */
  private leftOf(lexeme: LexerRule): regular.Regex {
    const winners = literalOf(lexeme) === undefined ? (this.winners.get(lexeme) ?? []) : [];
    return regular.difference(
      this.regexOf(lexeme),
      regular.union([
        regular.EMPTY,
        ...this.yielded(lexeme).map((each) => this.compile(each)),
        ...winners.map((each) => this.regexOf(each)),
      ]),
    );
  }

  private overlap(a: LexerRule, b: LexerRule): boolean {
    const [literalA, literalB] = [literalOf(a), literalOf(b)];
    if (literalA !== undefined) return this.regexOf(b).accepts(literalA);
    if (literalB !== undefined) return this.regexOf(a).accepts(literalB);
    const [spellingA, spellingB] = [this.spellingOf(a), this.spellingOf(b)];
    if (spellingA !== undefined && spellingB !== undefined && spellingA !== spellingB) return false;
    return exampleInBoth(this.regexOf(a), this.regexOf(b)) !== undefined;
  }

  private isKeywordOf(keyword: LexerRule, word: LexerRule): boolean {
    const pieces = [...this.closureOf(keyword)].flatMap(({ pattern }) => piecesOf(pattern));
    if (literalOf(keyword) !== undefined || pieces.some((each) => each.kind === "repeat" && each.repeat !== "?"))
      return false;
    const sample = sampleOf(this.regexOf(keyword)) ?? "";
    if (!/^\p{L}/u.test(sample) || !endsInWordCharacter(sample)) return false;
    const words = this.regexOf(word);
    return words.accepts(sample + sample) && exampleOutside(this.regexOf(keyword), words) === undefined;
  }

  /** The one word, in small letters, that a rule matches in whatever case. It saves comparing hundreds of keywords. */
  private spellingOf(lexeme: LexerRule): string | undefined {
    const spell = (pattern: LexerPattern): string | undefined => {
      if (pattern.kind === "text") return /^[ -~]*$/.test(pattern.text) ? pattern.text.toLowerCase() : undefined;
      if (pattern.kind === "reference") return this.spellingOf(this.named(pattern.name));
      if (pattern.kind === "set") return /^\[([a-z])\1?\]$/i.exec(printPattern(pattern))?.[1].toLowerCase();
      const parts = pattern.kind === "sequence" ? pattern.parts.map(spell) : [undefined];
      return parts.includes(undefined) ? undefined : parts.join("");
    };
    if (!this.spellings.has(lexeme)) this.spellings.set(lexeme, spell(lexeme.pattern));
    return this.spellings.get(lexeme);
  }

  private closureOf(lexeme: LexerRule): Set<LexerRule> {
    return reachable([lexeme], ({ pattern }) => referencesIn(pattern).map((name) => this.named(name)));
  }

  private named(name: string): LexerRule {
    return this.byName.get(name) as LexerRule;
  }

  private sizeOf(lexeme: LexerRule): number {
    const { pattern } = lexeme;
    const size =
      this.sizes.get(lexeme) ??
      referencesIn(pattern).reduce((sum, name) => sum + this.sizeOf(this.named(name)), printPattern(pattern).length);
    this.sizes.set(lexeme, size);
    return size;
  }

  private regexOf(lexeme: LexerRule): regular.Regex {
    const regex = this.regexes.get(lexeme) ?? this.compile(lexeme.pattern);
    this.regexes.set(lexeme, regex);
    return regex;
  }

  private compile(pattern: LexerPattern): regular.Regex {
    const parts = partsOf(pattern).map((part) => this.compile(part));
    switch (pattern.kind) {
      case "end":
        return regular.EMPTY;
      case "text":
        return regular.exactly(pattern.text);
      case "set":
        return regular.oneOf(charSetOf(pattern));
      case "reference":
        return this.regexOf(this.named(pattern.name));
      case "sequence":
        return parts.reduceRight((rest, part) => regular.sequence(part, rest));
      case "union":
        return regular.union(parts);
      case "difference":
        return regular.difference(parts[0], regular.union(parts.slice(1)));
      case "repeat": {
        const { repeat } = pattern;
        return regular.repeat(
          parts[0],
          repeat === "?" || repeat === "*" ? 0 : 1,
          repeat === "*" || repeat === "+" ? Infinity : 1,
        );
      }
    }
  }
}

/** The text with which every match begins, as far as that is plain to see. */
function headOf(pattern: LexerPattern): string {
  return pattern.kind === "text" ? pattern.text : pattern.kind === "sequence" ? headOf(pattern.parts[0]) : "";
}

function shown(lexeme: LexerRule): string {
  const literal = literalOf(lexeme);
  return literal === undefined ? lexeme.name : quote(literal);
}
