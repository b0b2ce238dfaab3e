// Turns lexer rules into token declarations. ANTLR and BNFC split the text into tokens before they parse: the longest
// token wins, and of two that are equally long, the earlier rule. In Banana a longer token wins too, but rules have no
// order. So from each token this subtracts the earlier tokens that overlap with it.
import { asciiAlphabet, exampleInBoth, exampleOutside, sampleOf } from "../../regular/decide.ts";
import * as regular from "../../regular/regex.ts";
import { endsInWordCharacter } from "../../text/characters.ts";
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { quote } from "../../text/words.ts";
import { neverMatched, noLongerSkipped, skippedBeforeSpace, skippedFirst, tooLarge, yieldsTo } from "../errors.ts";
import { withCaselessStrings } from "./caseless.ts";
import { type Grammar, isSame, reachable, type TokenDeclaration } from "./model.ts";
import type { NameAllocator } from "./names.ts";
import {
  ANY,
  asPlainSet,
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
  text,
  union,
} from "./patterns.ts";

/** In characters of a pattern with its references filled in. */
const SIZE_LIMIT: number = 200_000;
/** A token for any character names at most this many longer tokens, so that its pattern stays readable. */
const MAX_LONGER_TOKENS: number = 8;
const KEYWORDS: string = "Word - (Word - keyword) is the keyword, where it is a whole word.";

/**
 * A rule of a lexer. Its pattern is greedy and not recursive. If the pattern is a fixed text, the rule is a literal.
 */
export interface LexerRule {
  readonly name: string;
  readonly pattern: LexerPattern;
  readonly role: "token" | "skipped" | "fragment";
  readonly span: Span;
  /** Only rules of the same mode compete. */
  readonly mode?: string;
  /** Whether nothing is skipped before it. */
  readonly isGlued?: boolean;
  readonly comments?: readonly string[];
  readonly recursion?: Recursion;
  /** Whether an option makes it match in any letter case. */
  readonly ignoresCase?: boolean;
}

/** A rule that was recursive, and whose pattern nests only to a fixed depth. */
export interface Recursion {
  /** Says so. It is dropped if a `@nested` declaration takes the deeper texts. */
  readonly warning: Diagnostic;
  /** Present if the rule is a loop between two fixed texts, and the loop can take the rule itself. */
  readonly delimiters?: readonly [open: string, close: string];
}

export function literalOf({ pattern }: LexerRule): string | undefined {
  return pattern.kind === "text" && pattern.text !== "" ? pattern.text : undefined;
}

/** The declarations of `$`, of the named tokens and of the comments that nest. `rules` must be in order of priority. */
export function declareTokens(
  rules: readonly LexerRule[],
  used: ReadonlySet<LexerRule>,
  names: NameAllocator,
  warnings: Diagnostic[],
): Pick<Grammar, "tokens" | "nested" | "caselessNames"> {
  const lexicon = new Lexicon(rules, used, names);
  warnings.push(...lexicon.warnings());
  return {
    tokens: lexicon.declarations(),
    nested: [...new Map(lexicon.nested.values()).entries()],
    caselessNames: rules.flatMap((rule) => (rule.ignoresCase && lexicon.isIdentifier(rule) ? rule.name : [])),
  };
}

class Lexicon {
  /** The skipped rules that are comments which nest, with their delimiters. */
  readonly nested: Map<LexerRule, readonly [open: string, close: string]> = new Map();
  private readonly byName: ReadonlyMap<string, LexerRule>;
  private readonly regexes: Map<LexerRule, regular.Regex> = new Map();
  private readonly sizes: Map<LexerRule, number> = new Map();
  private readonly spellings: Map<LexerRule, string | undefined> = new Map();
  /** For each rule, the earlier tokens that share a text with it. */
  private readonly winners: Map<LexerRule, LexerRule[]> = new Map();
  /**
   * For a keyword that is not a literal, such as one in any letter case, the identifier token that decides where it
   * ends.
   */
  private readonly words: Map<LexerRule, LexerRule> = new Map();
  /** For a token that others refer to, the name under which its pattern is declared with nothing subtracted. */
  private readonly wholeNames: Map<LexerRule, string> = new Map();
  /** For a skipped rule, the fixed prefixes of tokens that it must not match; see `prefixesToExclude`. */
  private readonly excludedPrefixes: Map<LexerRule, Map<string, LexerRule>> = new Map();
  /** The skipped words that are the beginning of a token, each with such a token. They need whitespace after them. */
  private readonly spacedWords: Map<LexerRule, LexerRule> = new Map();
  /** The skipped rules of other modes that are left out of `$`, each with the token of the first mode that it would hide. */
  private readonly notSkipped: Map<LexerRule, LexerRule> = new Map();
  private readonly longerTokens: ReadonlyMap<LexerRule, readonly LexerRule[]>;
  private readonly shared: ReadonlySet<string>;

  constructor(
    private readonly rules: readonly LexerRule[],
    private readonly used: ReadonlySet<LexerRule>,
    private readonly names: NameAllocator,
  ) {
    this.byName = new Map(rules.map((rule) => [rule.name, rule]));
    for (const rule of rules) if (this.sizeOf(rule) > SIZE_LIMIT) throw new Failure(tooLarge(rule.span, rule.name));
    const tokens: LexerRule[] = [];
    for (const rule of rules.filter(({ role }) => role !== "fragment")) {
      const winners = tokens.filter((earlier) => earlier.mode === rule.mode && this.overlap(earlier, rule));
      this.winners.set(rule, winners);
      if (rule.role !== "token") continue;
      tokens.push(rule);
      for (const winner of winners)
        if (!this.words.has(winner) && this.isKeywordOf(winner, rule)) this.words.set(winner, rule);
    }
    for (const rule of rules.filter(({ role }) => role === "skipped")) {
      this.excludedPrefixes.set(rule, this.prefixesToExclude(rule));
      if (this.isFinite(rule)) this.yieldToLongerTokens(rule);
      const hidden = this.tokenHiddenBy(rule, tokens);
      if (hidden) this.notSkipped.set(rule, hidden);
    }
    for (const rule of rules) {
      const delimiters = rule.role === "skipped" ? rule.recursion?.delimiters : undefined;
      if (delimiters && this.nestsBetween(rule, ...delimiters)) this.nested.set(rule, delimiters);
    }
    const words = Array.from(this.words.values(), ({ name }) => name);
    this.longerTokens = new Map(tokens.map((rule) => [rule, this.longerThanAnyCharacter(rule)]));
    const longer = [...this.longerTokens.values()].flat().map(({ name }) => name);
    this.shared = new Set([...rules.flatMap(({ pattern }) => referencesIn(pattern)), ...words, ...longer]);
  }

  *warnings(): Generator<Diagnostic> {
    for (const rule of this.rules) if (rule.recursion && !this.nested.has(rule)) yield rule.recursion.warning;
    for (const [rule, heads] of this.excludedPrefixes)
      for (const [head, token] of heads) yield yieldsTo(rule.span, rule.name, head, shown(token));
    for (const [rule, token] of this.spacedWords) yield skippedBeforeSpace(rule.span, rule.name, shown(token));
    for (const [rule, token] of this.notSkipped) yield noLongerSkipped(rule.span, rule.name, shown(token));
    const skipped = this.piecesOfWhitespace((rule) => this.remainingTexts(rule), regular.sequence, regular.union);
    const afterWhitespace = regular.sequence(regular.union(skipped), this.compile(repeated(ANY, "*")));
    for (const rule of this.rules.filter((each) => each.role === "token" && this.used.has(each))) {
      const regex = this.regexOf(rule);
      const winner = this.winners.get(rule)?.find((each) => exampleOutside(regex, this.regexOf(each)) === undefined);
      if (winner) yield neverMatched(rule.span, shown(rule), shown(winner), literalOf(rule) !== undefined);
      const lost = !rule.isGlued && exampleInBoth(this.remainingTexts(rule), afterWhitespace);
      if (typeof lost === "string") yield skippedFirst(rule.span, shown(rule), lost);
    }
  }

  declarations(): TokenDeclaration[] {
    const pieces = this.piecesOfWhitespace((rule) => this.mention(rule), sequence, union);
    const patterns = new Map(this.rules.map((rule) => [rule.name, this.patternOf(rule)]));
    for (const [rule, name] of this.wholeNames) patterns.set(name, this.wholeOf(rule));
    const fragment = (name: string): LexerPattern | undefined =>
      this.byName.get(name)?.role === "fragment" ? this.named(name).pattern : undefined;
    for (const [name, pattern] of patterns) patterns.set(name, withCaselessStrings(pattern, fragment));
    const whitespace = pieces.length > 0 ? repeated(union(pieces), "*") : EMPTY_TEXT;
    const roots = this.rules.filter((rule) => rule.role === "token" && literalOf(rule) === undefined);
    const needed = reachable([...referencesIn(whitespace), ...roots.map(({ name }) => name)], (name) =>
      referencesIn(patterns.get(name) as LexerPattern),
    );
    const firstKeyword = this.rules.find((rule) => this.words.has(rule));
    const declared = this.rules.flatMap((rule) =>
      [this.wholeNames.get(rule) ?? [], rule.name]
        .flat()
        .filter((name) => needed.has(name))
        .map((name, i) => ({
          name,
          pattern: printPattern(patterns.get(name) as LexerPattern),
          comments: i === 0 ? [...(rule.comments ?? []), ...(rule === firstKeyword ? [KEYWORDS] : [])] : [],
        })),
    );
    return [{ name: "$", pattern: printPattern(whitespace) }, ...declared];
  }

  /** The pieces of `$`, as patterns or as regexes. */
  private piecesOfWhitespace<Piece>(
    pieceOf: (rule: LexerRule) => Piece,
    both: (first: Piece, second: Piece) => Piece,
    any: (options: Piece[]) => Piece,
  ): Piece[] {
    const skipped = this.rules.filter((rule) => rule.role === "skipped" && !this.notSkipped.has(rule));
    const spaces = skipped.filter((rule) => this.skipsSpace(rule)).map(pieceOf);
    return skipped.map((rule) => (this.spacedWords.has(rule) ? both(pieceOf(rule), any(spaces)) : pieceOf(rule)));
  }

  private skipsSpace(rule: LexerRule): boolean {
    return rule.role === "skipped" && this.regexOf(rule).accepts(" ");
  }

  /**
   * Whether `@nested` only adds deeper texts to a skipped rule. The rule must take any text between its delimiters, also
   * a level down, and no used token may begin with the opener. Its own pattern stays in `$`, for the unbalanced comments that
   * the original accepts.
   */
  private nestsBetween(rule: LexerRule, open: string, close: string): boolean {
    const { EVERYTHING, exactly } = regular;
    const joined = (...parts: regular.Regex[]): regular.Regex =>
      parts.reduceRight((rest, part) => regular.sequence(part, rest));
    const delimiter = regular.union([exactly(open), exactly(close)]);
    const content = regular.difference(EVERYTHING, joined(EVERYTHING, delimiter, EVERYTHING));
    const around = (inner: regular.Regex): regular.Regex => joined(exactly(`${open} `), inner, exactly(` ${close}`));
    const comments = regular.union([around(content), around(around(exactly("x")))]);
    const competes = (other: LexerRule): boolean =>
      other.role === "token"
        ? this.used.has(other) && exampleInBoth(this.regexOf(other), joined(exactly(open), EVERYTHING)) !== undefined
        : this.nested.get(other)?.[0] === open && this.nested.get(other)?.[1] !== close;
    return open !== close && exampleOutside(comments, this.regexOf(rule)) === undefined && !this.rules.some(competes);
  }

  /**
   * The prefixes of the tokens that begin with a complete match of `skipped`, as `<!-- > -->` begins with a match of
   * `<!…>`. In the original the longer token wins, but Banana skips whitespace first and would never see the token.
   */
  private prefixesToExclude(skipped: LexerRule): Map<string, LexerRule> {
    const heads = new Map<string, LexerRule>();
    const regex = this.regexOf(skipped);
    const own = prefixOf(skipped.pattern);
    for (const token of this.rules.filter((each) => each.role === "token" && this.used.has(each) && !each.isGlued)) {
      const head = prefixOf(token.pattern);
      if (head.length <= own.length || !head.startsWith(own)) continue;
      if (Array.from(head, (_, i) => head.slice(0, i + 1)).some((prefix) => regex.accepts(prefix))) continue;
      const cut = regular.sequence(regex, this.compile(repeated(ANY, "+")));
      if (typeof exampleInBoth(this.regexOf(token), cut) === "string") heads.set(head, token);
    }
    return heads;
  }

  /**
   * Narrows a skipped rule if it would take the beginning of every text of a token. A rule for any stray character gives
   * up the first characters of that token. A word, such as `the` beside the keyword `then`, must be followed by a space.
   */
  private yieldToLongerTokens(skipped: LexerRule): void {
    const own = this.remainingTexts(skipped);
    const signs = asciiAlphabet().filter((code) => code > 32 && own.after(code) !== regular.NOTHING);
    const cut = regular.sequence(own, this.compile(repeated(ANY, "+")));
    for (const token of this.rules) {
      if (token.role !== "token" || token.mode !== skipped.mode || !this.used.has(token)) continue;
      const firsts = signs.filter((code) => this.regexOf(token).after(code) !== regular.NOTHING);
      if (firsts.length === 0 || exampleOutside(this.remainingTexts(token), cut) !== undefined) continue;
      const heads = firsts.map((code) => String.fromCharCode(code)).filter((first) => own.accepts(first));
      const excluded = this.excludedPrefixes.get(skipped) as Map<string, LexerRule>;
      for (const head of heads) if (!excluded.has(head)) excluded.set(head, token);
      const isWord = heads.length === 0 && endsInWordCharacter(sampleOf(own) ?? "");
      if (isWord && this.rules.some((rule) => this.skipsSpace(rule))) this.spacedWords.set(skipped, token);
    }
  }

  /**
   * A token of the first mode whose texts another mode skips, as a line end may count except in parentheses. That is asked
   * only if the first mode has whitespace of its own, and the rule skips no space, since the other mode needs some too.
   */
  private tokenHiddenBy(skipped: LexerRule, tokens: readonly LexerRule[]): LexerRule | undefined {
    const mode = tokens.at(0)?.mode;
    if (skipped.mode === mode || this.skipsSpace(skipped)) return undefined;
    if (!this.rules.some((rule) => rule.mode === mode && this.skipsSpace(rule))) return undefined;
    const texts = regular.repeat(this.regexOf(skipped), 1, Infinity);
    return tokens.find(
      (token) =>
        token.mode === mode && this.used.has(token) && exampleOutside(this.regexOf(token), texts) === undefined,
    );
  }

  private patternOf(rule: LexerRule): LexerPattern {
    const subtracted = this.subtractedFrom(rule);
    const isShared = this.shared.has(rule.name) && (subtracted.length > 0 || this.words.has(rule));
    const own = isShared ? this.wholeReference(rule) : this.wholeOf(rule);
    const word = this.words.get(rule);
    const longer = (this.longerTokens.get(rule) ?? []).map((each) => this.wholeReference(each));
    const grouped: LexerPattern[] = subtracted.length > 1 ? [{ kind: "union", parts: subtracted }] : subtracted;
    // The longest match of the union decides, so the token fails wherever a longer one begins.
    if (longer.length > 0) return minus(union([own, ...longer]), sequence(ANY, repeated(ANY, "+")), ...grouped);
    if (!word) return minus(own, ...grouped);
    return minus(this.wholeReference(word), minus(this.wholeReference(word), own), ...subtracted);
  }

  /**
   * If a token is any one character, the longer tokens that begin with it. A parser that may also read those character by
   * character can never rule out that a list of such tokens goes on, which makes it slow.
   */
  private longerThanAnyCharacter(rule: LexerRule): LexerRule[] {
    if (!this.used.has(rule) || !isSame(rule.pattern, ANY)) return [];
    const continued = regular.sequence(this.remainingTexts(rule), this.compile(repeated(ANY, "+")));
    const longer = this.rules
      .filter(({ role, mode }) => role === "token" && mode === rule.mode)
      .filter((other) => exampleInBoth(this.regexOf(other), continued) !== undefined);
    return longer.length <= MAX_LONGER_TOKENS ? longer : [];
  }

  private subtractedFrom(rule: LexerRule): LexerPattern[] {
    const winners = (this.winners.get(rule) ?? []).map((winner) => this.mention(winner));
    return [...winners, ...this.excludedFrom(rule), ...(this.regexOf(rule).acceptsEmpty ? [EMPTY_TEXT] : [])];
  }

  private excludedFrom(rule: LexerRule): LexerPattern[] {
    return Array.from(this.excludedPrefixes.get(rule)?.keys() ?? [], (head) =>
      sequence(text(head), repeated(ANY, "*")),
    );
  }

  private mention(rule: LexerRule): LexerPattern {
    return literalOf(rule) === undefined ? reference(rule.name) : rule.pattern;
  }

  private wholeOf({ pattern }: LexerRule): LexerPattern {
    return asPlainSet(
      mapLeaves(pattern, (leaf) => (leaf.kind === "reference" ? this.wholeReference(this.named(leaf.name)) : leaf)),
    );
  }

  /**
   * A pattern for everything that the rule matches before any subtraction. It is a reference if possible, but a token
   * cannot match the empty text, so such a pattern is inlined.
   */
  private wholeReference(rule: LexerRule): LexerPattern {
    if (this.regexOf(rule).acceptsEmpty) return this.wholeOf(rule);
    if (rule.role !== "fragment" && literalOf(rule) !== undefined) return rule.pattern;
    const isPlain = !this.words.has(rule) && !this.longerTokens.get(rule)?.length;
    if (isPlain && this.subtractedFrom(rule).length === 0) return reference(rule.name);
    if (!this.wholeNames.has(rule)) this.wholeNames.set(rule, this.names.fresh(`${rule.name}_any`));
    return reference(this.wholeNames.get(rule) as string);
  }

  /** The texts that a rule still matches in the result. */
  private remainingTexts(rule: LexerRule): regular.Regex {
    const winners = literalOf(rule) === undefined ? (this.winners.get(rule) ?? []) : [];
    return regular.difference(
      this.regexOf(rule),
      regular.union([
        regular.EMPTY,
        ...this.excludedFrom(rule).map((each) => this.compile(each)),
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

  /**
   * Whether `keyword` is a finite set of words, but not a literal, and the identifier token `word` matches all of them.
   */
  private isKeywordOf(keyword: LexerRule, word: LexerRule): boolean {
    if (literalOf(keyword) !== undefined || !this.isFinite(keyword)) return false;
    const sample = sampleOf(this.regexOf(keyword)) ?? "";
    if (!/^\p{L}/u.test(sample) || !endsInWordCharacter(sample)) return false;
    const words = this.regexOf(word);
    return words.accepts(sample + sample) && exampleOutside(this.regexOf(keyword), words) === undefined;
  }

  /**
   * If a rule matches just one word, in whatever letter case, that word in lower case. It saves comparing hundreds of
   * keywords as regexes.
   */
  private spellingOf(rule: LexerRule): string | undefined {
    const spell = (pattern: LexerPattern): string | undefined => {
      if (pattern.kind === "text") return /^[ -~]*$/.test(pattern.text) ? pattern.text.toLowerCase() : undefined;
      if (pattern.kind === "reference") return this.spellingOf(this.named(pattern.name));
      if (pattern.kind === "set") return /^\[([a-z])\1?\]$/i.exec(printPattern(pattern))?.[1].toLowerCase();
      const parts = pattern.kind === "sequence" ? pattern.parts.map(spell) : [undefined];
      return parts.includes(undefined) ? undefined : parts.join("");
    };
    if (!this.spellings.has(rule)) this.spellings.set(rule, spell(rule.pattern));
    return this.spellings.get(rule);
  }

  private isFinite(rule: LexerRule): boolean {
    const closure = reachable([rule], ({ pattern }) => referencesIn(pattern).map((name) => this.named(name)));
    const pieces = [...closure].flatMap(({ pattern }) => piecesOf(pattern));
    return pieces.every((each) => each.kind !== "repeat" || each.repeat === "?");
  }

  private named(name: string): LexerRule {
    return this.byName.get(name) as LexerRule;
  }

  private sizeOf(rule: LexerRule): number {
    const { pattern } = rule;
    const size =
      this.sizes.get(rule) ??
      referencesIn(pattern).reduce((sum, name) => sum + this.sizeOf(this.named(name)), printPattern(pattern).length);
    this.sizes.set(rule, size);
    return size;
  }

  /** Whether a production uses the token, and it takes an arbitrary word, but not prose. */
  isIdentifier(rule: LexerRule): boolean {
    return this.used.has(rule) && this.regexOf(rule).accepts("xyz") && !this.regexOf(rule).accepts("x y");
  }

  private regexOf(rule: LexerRule): regular.Regex {
    const regex = this.regexes.get(rule) ?? this.compile(rule.pattern);
    this.regexes.set(rule, regex);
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

/** The fixed text that the pattern visibly begins with, which may be empty. */
function prefixOf(pattern: LexerPattern): string {
  return pattern.kind === "text" ? pattern.text : pattern.kind === "sequence" ? prefixOf(pattern.parts[0]) : "";
}

function shown(rule: LexerRule): string {
  const literal = literalOf(rule);
  return literal === undefined ? rule.name : quote(literal);
}
