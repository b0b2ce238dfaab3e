// The tokens for a lexer that runs before the parser. It takes the longest match and, among equally long ones, the first.
import { type Token, WHITESPACE } from "../../grammar/language.ts";
import { spellingsIn } from "../../grammar/lexical.ts";
import { keyOfSpelling, type Spelling } from "../../regular/caseless.ts";
import { exampleInBoth, exampleOutside, sampleOf } from "../../regular/decide.ts";
import { overlaps } from "../../regular/overlaps.ts";
import { TokenPattern } from "../../regular/pattern.ts";
import { difference, type Regex, union } from "../../regular/regex.ts";
import type { Span } from "../../text/source.ts";
import { type Job, keysIn, type Rules, sortedBy } from "../grammar/model.ts";
import { compareSpans } from "../grammar/rules.ts";
import { minus, partsOf } from "./patterns.ts";
import { PlainPatterns } from "./plain-patterns.ts";

export interface Terminal {
  /** The key that the rules have for it. A reserved one, which no rule uses, has that of its token. */
  readonly key: string;
  /** A *reserved* terminal takes the texts that a named token subtracts, so that they are refused. */
  readonly kind: "literal" | "named" | "reserved";
  readonly spelling?: Spelling;
  /** The user's pattern. */
  readonly written: TokenPattern;
  /** What the lexer is given, which is plain. For a difference it may be only the leftmost operand. */
  readonly pattern: TokenPattern;
  readonly span: Span;
}

export interface Lexicon {
  /** In the lexer's order. */
  readonly terminals: readonly Terminal[];
  /** By the keys of the rules. A named token that matches only the text of a literal is that literal. */
  readonly byKey: ReadonlyMap<string, Terminal>;
  readonly plain: PlainPatterns;
}

export function lexiconOf(job: Job, rules: Rules): Lexicon {
  const { language } = job;
  const plain = new PlainPatterns(job);
  const firstUses = new Map<string, Span>();
  for (const { alternatives } of rules.values()) {
    for (const { items, origin } of alternatives)
      for (const key of keysIn(items)) if (!firstUses.has(key)) firstUses.set(key, origin?.span ?? job.span);
  }

  const literals = [...firstUses].flatMap(([key, span]): Terminal[] => {
    const spelling = spellingsIn(language).get(key);
    if (!spelling) return [];
    const written = new TokenPattern({ ...spelling, kind: "text" });
    return [{ key, kind: "literal", spelling, written, pattern: plain.of(written, span) as TokenPattern, span }];
  });
  // ANTLR and BNFC both put the strings of the rules before all that is declared, as a caseless one has to be.
  const terminals = [false, true].flatMap((isCaseless) =>
    literals.filter(({ spelling }) => Boolean(spelling?.isCaseless) === isCaseless),
  );
  const byKey = new Map(terminals.map((each) => [each.key, each]));

  const named: [string, Token][] = [];
  for (const [key, token] of [...language.tokens].sort(([, a], [, b]) => compareSpans(a.span, b.span))) {
    if (!firstUses.has(key)) continue;
    const { shape } = token.pattern;
    const twin = shape.kind === "text" && byKey.get(keyOfSpelling(shape));
    if (twin) byKey.set(key, twin);
    else named.push([key, token]);
  }
  const anyLiteral = union(literals.map(({ pattern }) => pattern.regex));
  const cores = named.map(([, { pattern }]) => coreOf(pattern));
  const rivals = overlaps(cores.map(({ extent }) => extent));
  const order = sortedBy([...named.keys()], (a, b) => rivals[a].has(b) && isHiddenBy(cores[a], cores[b], anyLiteral));
  const reserve = (key: string, texts: TokenPattern | undefined, span: Span): void => {
    const found = texts && plain.of(texts, span);
    const pattern = found && plain.nonEmpty(found);
    if (pattern) terminals.push({ key, kind: "reserved", written: pattern, pattern, span });
  };
  const narrowed: Terminal[] = [];
  for (const [at, i] of order.entries()) {
    const [key, { pattern: written, span }] = named[i];
    const core = cores[i];
    // The leftmost operand is the shorter pattern, but it must not take what it subtracts from a later token.
    const isExact = order.slice(at + 1).some((j) => rivals[i].has(j) && subtracts(core, cores[j], anyLiteral));
    if (!isExact) reserve(key, reservedBy(core, terminals), span);
    const pattern = plain.nonEmpty(
      plain.of(isExact ? core : leftmostOperand(core), span) as TokenPattern,
    ) as TokenPattern;
    const terminal: Terminal = { key, kind: "named", written, pattern, span };
    terminals.push(terminal);
    byKey.set(key, terminal);
    if (isExact || core !== written) narrowed.push(terminal);
  }
  // A difference does not match the beginning of a text that it subtracts. Some token has to take such a text whole.
  for (const { key, written, span } of new Map(narrowed.map((each) => [each.written.extent, each])).values()) {
    const whole = leftmostOperand(written);
    if (whole === written || terminals.some(({ pattern }) => pattern === plain.of(whole, span))) continue;
    if (exampleOutside(whole.regex, union(terminals.map(({ pattern }) => pattern.regex))) !== undefined)
      reserve(key, whole, span);
  }
  return { terminals, byKey, plain };
}

/** `A - (A - B)` is the notation's intersection. It matches the texts of `B`, if `A` has them all. */
function coreOf(pattern: TokenPattern): TokenPattern {
  const operands = ({ shape }: TokenPattern): readonly TokenPattern[] =>
    shape.kind === "difference" && shape.parts.length === 2 ? shape.parts : [];
  const [whole, rest] = operands(pattern);
  const [again, core] = rest ? operands(rest) : [];
  return core && again.regex === whole.regex && exampleOutside(core.regex, whole.regex) === undefined
    ? coreOf(core)
    : pattern;
}

const samples: WeakMap<TokenPattern, string> = new WeakMap();

/** One text settles most comparisons, which matters where a name is compared with a thousand keywords. */
function someText(token: TokenPattern): string {
  if (!samples.has(token)) samples.set(token, sampleOf(token.regex) ?? "");
  return samples.get(token) as string;
}

/** Whether the difference `token` subtracts some text of `other`. One that a literal takes anyway does not count. */
function subtracts(token: TokenPattern, other: TokenPattern, literals: Regex): boolean {
  if (token.extent === token.regex) return false;
  const text = someText(other);
  if (token.extent.accepts(text) && !token.regex.accepts(text) && !literals.accepts(text)) return true;
  return exampleInBoth(difference(token.extent, union([token.regex, literals])), other.regex) !== undefined;
}

/** Whether `token` has to come before `other`, since that one matches all its texts, or subtracts some. */
function isHiddenBy(token: TokenPattern, other: TokenPattern, literals: Regex): boolean {
  const isNarrower = (a: TokenPattern, b: TokenPattern): boolean =>
    b.regex.accepts(someText(a)) && exampleOutside(a.regex, b.regex) === undefined;
  if (isNarrower(token, other) !== isNarrower(other, token)) return isNarrower(token, other);
  return subtracts(other, token, literals) && !subtracts(token, other, literals);
}

function leftmostOperand(pattern: TokenPattern): TokenPattern {
  const { shape } = pattern;
  return shape.kind === "difference" && !isOneCharacter(pattern) ? leftmostOperand(shape.parts[0]) : pattern;
}

/** A difference of classes is just another class, and needs no reserved terminal. */
function isOneCharacter({ shape }: TokenPattern): boolean {
  return shape.kind === "set" || (shape.kind === "difference" && isOneCharacter(shape.parts[0]));
}

/** What a token subtracts, as far as the `earlier` terminals do not take it anyway. */
function reservedBy(token: TokenPattern, earlier: readonly Terminal[]): TokenPattern | undefined {
  const whole = leftmostOperand(token);
  const subtracted = (pattern: TokenPattern): TokenPattern[] => {
    const { shape } = pattern;
    if (pattern === whole || shape.kind !== "difference") return [];
    return [...subtracted(shape.parts[0]), ...shape.parts.slice(1).flatMap((part) => partsOf(part, "union"))];
  };
  if (whole === token) return undefined;
  const taken = union(earlier.map(({ pattern }) => pattern.regex));
  const parts = subtracted(token)
    // A keyword is simply looked up.
    .filter(({ regex }) => !earlier.some(({ written, pattern }) => regex === pattern.regex || regex === written.regex))
    .map((part) => (exampleOutside(part.regex, whole.regex) === undefined ? part : minus(part, minus(part, whole))))
    .filter((part) => exampleOutside(part.regex, taken) !== undefined);
  return parts.length > 1 ? new TokenPattern({ kind: "union", parts }) : parts[0];
}

/** The alternatives of one piece of whitespace, each as the user wrote it. */
export function piecesOf({ language }: Job): TokenPattern[] {
  const { whitespace } = language;
  const { shape } = whitespace;
  const piece = shape.kind === "repeat" && shape.min <= 1 && shape.max === Infinity ? shape.body : whitespace;
  return partsOf(piece, "union");
}

export function placeOfWhitespace({ language, span }: Job): Span {
  return language.tokens.get(WHITESPACE)?.span ?? span;
}
