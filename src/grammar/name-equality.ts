// `@names`: when two spellings of a token are the same name. Hygiene compares names, and the output keeps spellings.
import type { TokenPattern } from "../regular/pattern.ts";
import { NOTHING, type Regex } from "../regular/regex.ts";
import { type Language, type NameRule, perLanguage } from "./language.ts";

const LAST_CODE_POINT: number = 0x10ffff;

export function formatNameRule({ token, kind, piece }: NameRule): string {
  return piece === undefined ? `${token} ${kind}` : `${token} ${kind} ${piece}`;
}

export function nameRulesByText(rules: readonly NameRule[]): Map<string, NameRule> {
  return new Map(rules.map((rule) => [formatNameRule(rule), rule]));
}

/**
 * One spelling that all the spellings of a name have in common. Without a `token`, the rules of all tokens apply. That
 * may take two names for one, which is safe for avoiding a clash, but not for finding a binder.
 */
export function nameOf(spelling: string, language: Language, token?: string): string {
  if (language.nameRules.size === 0) return spelling;
  const rules = spellingRulesOf(language).get(token);
  if (!rules) return spelling;
  const plain = rules.plain(spelling);
  if (!rules.isCaseless) return plain;
  // Going through upper case joins letters with two lower cases, such as σ and ς.
  const upper = plain.toUpperCase();
  const lower = upper.toLowerCase();
  return token === undefined || language.tokens.get(token)?.pattern.regex.accepts(lower) ? lower : upper;
}

/** A set of names, which holds every spelling of each. */
export class NameSet {
  private readonly names: Set<string> = new Set();

  constructor(
    private readonly language: Language,
    spellings: Iterable<string> = [],
  ) {
    for (const spelling of spellings) this.add(spelling);
  }

  add(spelling: string): void {
    this.names.add(nameOf(spelling, this.language));
  }

  has(spelling: string): boolean {
    return this.names.has(nameOf(spelling, this.language));
  }
}

/** By the name of a token, and under `undefined` for all tokens together. */
export const spellingRulesOf: (language: Language) => ReadonlyMap<string | undefined, SpellingRules> = perLanguage(
  (language) => {
    const all = [...language.nameRules.values()];
    const rulesOf = (token: string | undefined): SpellingRules =>
      new SpellingRules(language, token === undefined ? all : all.filter((rule) => rule.token === token));
    const tokens = all.length > 0 ? [undefined, ...new Set(all.map(({ token }) => token))] : [];
    return new Map(tokens.map((token) => [token, rulesOf(token)]));
  },
);

export class SpellingRules {
  readonly isCaseless: boolean;
  private readonly escapes: Pieces;
  private readonly ignored: Pieces;

  constructor({ tokens }: Language, rules: readonly NameRule[]) {
    const piecesOf = (wanted: NameRule["kind"]): Pieces =>
      new Pieces(rules.flatMap(({ kind, piece = "" }) => (kind === wanted && tokens.get(piece)?.pattern) || []));
    this.isCaseless = rules.some(({ kind }) => kind === "caseless");
    this.escapes = piecesOf("decode");
    this.ignored = piecesOf("ignore");
  }

  /** The spelling with its escapes decoded, and then without what is ignored. Its letters keep their case. */
  plain(spelling: string): string {
    return this.ignored.replace(this.escapes.replace(spelling, decoded), () => "");
  }

  /** The offsets in a text at which there is something to decode or to ignore, in their order. */
  pieceStarts(text: string): number[] {
    const starts: number[] = [];
    for (const pieces of [this.escapes, this.ignored])
      for (let found = pieces.find(text, 0); found; found = pieces.find(text, found.start + 1))
        starts.push(found.start);
    return starts.sort((a, b) => a - b);
  }
}

/** The character whose code is the last run of hexadecimal digits in an escape. */
function decoded(written: string): string {
  const code = Number.parseInt(written.match(/[\da-f]+/gi)?.at(-1) ?? "", 16);
  return code <= LAST_CODE_POINT ? String.fromCodePoint(code) : written;
}

/** The plain text that a pattern begins with, if it does. */
function prefixOf({ shape }: Regex): string {
  if (shape.kind === "sequence") return prefixOf(shape.left);
  return shape.kind === "text" ? shape.text : "";
}

/** Finds the matches of some patterns within a text. */
class Pieces {
  /** Passes quickly over the ASCII characters that begin no match, which most texts consist of. */
  private readonly mayBegin: RegExp;
  /** A text with which every match begins, or "". Searching for it is several times as fast again. */
  private readonly prefix: string;

  constructor(private readonly patterns: readonly TokenPattern[]) {
    const firsts = [...Array(128).keys()]
      .filter((code) => patterns.some(({ extent }) => extent.after(code) !== NOTHING))
      .map((code) => `\\x${code.toString(16).padStart(2, "0")}`);
    this.mayBegin = new RegExp(`[${firsts.join("")}\\x80-\\uffff]`, "g");
    this.prefix = patterns.length === 1 ? prefixOf(patterns[0].extent) : "";
  }

  /** The first match from the offset `from` on, and of several there the longest. */
  find(text: string, from: number): { start: number; end: number } | undefined {
    const { patterns } = this;
    if (patterns.length === 0) return undefined;
    for (let start = this.nextCandidate(text, from); start >= 0; start = this.nextCandidate(text, start + 1)) {
      let end = start;
      for (const pattern of patterns) end = Math.max(end, pattern.match(text, start, text.length));
      if (end > start) return { start, end };
    }
    return undefined;
  }

  /** The first offset from `from` on at which a match may begin, or -1. */
  private nextCandidate(text: string, from: number): number {
    const { mayBegin, prefix } = this;
    if (prefix !== "") return text.indexOf(prefix, from);
    mayBegin.lastIndex = from;
    return mayBegin.test(text) ? mayBegin.lastIndex - 1 : -1;
  }

  replace(text: string, replacement: (piece: string) => string): string {
    let [result, done] = ["", 0];
    for (let found = this.find(text, 0); found; found = this.find(text, done)) {
      result += text.slice(done, found.start) + replacement(text.slice(found.start, found.end));
      done = found.end;
    }
    return result + text.slice(done);
  }
}
