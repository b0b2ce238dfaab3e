// Prints the lexer rules of an ANTLR grammar.
import type { NestedComment } from "../../grammar/language.ts";
import { whitespaceOf } from "../../grammar/lexical.ts";
import { foldCase, regexOfSpelling } from "../../regular/caseless.ts";
import { CharSet, type CodePointRange } from "../../regular/charset.ts";
import { exampleInBoth, exampleOutside } from "../../regular/decide.ts";
import { TokenPattern } from "../../regular/pattern.ts";
import { EVERYTHING, oneOf, type Regex, sequence as regexSequence, repeat, union } from "../../regular/regex.ts";
import { codePointAt } from "../../text/characters.ts";
import { nestingUnsure } from "../errors.ts";
import type { Job } from "../grammar/model.ts";
import { identifier, type Names, upperFirst } from "../grammar/names.ts";
import { type Lexicon, piecesOf, placeOfWhitespace, type Terminal } from "../tokens/lexicon.ts";
import { ANY_CHARACTER, ANY_TEXT, minus, repeated, sequence } from "../tokens/patterns.ts";
import { rangesOf } from "../tokens/ranges.ts";

const SPACES: Regex = repeat(oneOf(new CharSet([], ["White_Space"])), 1, Infinity);
const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\f": "\\f", "\\": "\\\\" };
/** The general categories, which ANTLR calls as JavaScript does. Any other property is listed. */
const CATEGORY: RegExp = /^[LMNPSZ][a-z]?$|^C[cf]$/;
const LINE_WIDTH: number = 100;

type Binding = "union" | "sequence" | "atom";

export class AntlrLexer {
  private readonly terminalNames: Map<Terminal, string> = new Map();
  /** The patterns that have a rule, which others can then name. */
  private readonly ruleNames: Map<TokenPattern, string> = new Map();
  private readonly fragments: TokenPattern[] = [];

  constructor(
    private readonly job: Job,
    private readonly lexicon: Lexicon,
    private readonly names: Names,
  ) {
    // The user's own names go first, so that an invented one gives way.
    for (const terminal of lexicon.terminals) {
      if (terminal.kind !== "named") continue;
      const name = this.take(terminal.key);
      this.terminalNames.set(terminal, name);
      if (lexicon.plain.names.get(terminal.pattern) === terminal.key) this.ruleNames.set(terminal.pattern, name);
    }
    for (const terminal of lexicon.terminals) {
      const { kind, key, spelling } = terminal;
      if (kind === "reserved") this.terminalNames.set(terminal, this.take(`Not${upperFirst(key)}`));
      else if (spelling?.isCaseless) this.terminalNames.set(terminal, this.take(spelling.text.toUpperCase()));
    }
  }

  /** How a parser rule writes a terminal. */
  reference(key: string): string {
    const terminal = this.lexicon.byKey.get(key) as Terminal;
    return this.terminalNames.get(terminal) ?? quoted(terminal.spelling?.text ?? "");
  }

  /** The paragraphs of the lexer rules. */
  print(): string[] {
    const tokens = this.lexicon.terminals.flatMap((terminal) => {
      const name = this.terminalNames.get(terminal);
      if (name === undefined) return [];
      const rule = this.rule(name, terminal.pattern);
      return terminal.kind === "reserved"
        ? `// No parser rule takes this token, so its texts are refused.\n${rule}`
        : rule;
    });
    const skipped = [
      ...this.skippedRules(),
      ...[...this.job.language.nested.values()].flatMap((each) => this.nested(each)),
    ];
    const fragments: string[] = [];
    for (const pattern of this.fragments) fragments.push(this.rule(`fragment ${this.ruleNames.get(pattern)}`, pattern));
    return [tokens, skipped, fragments].filter((rules) => rules.length > 0).map((rules) => rules.join("\n"));
  }

  private skippedRules(): string[] {
    const { plain } = this.lexicon;
    const span = placeOfWhitespace(this.job);
    const pieces = piecesOf(this.job).flatMap((written) => {
      const piece = plain.of(written, span);
      return (piece && plain.nonEmpty(piece)) ?? [];
    });
    const openers = Array.from(this.job.language.nested.values(), ({ open }) => regexOfSpelling(open));
    return pieces.map((piece) => {
      const own = this.ruleNames.has(piece) ? undefined : plain.names.get(piece);
      const name = this.take(own ?? (exampleOutside(piece.regex, SPACES) === undefined ? "WS" : "COMMENT"));
      // A run of spaces is one token, unless it would then cover the beginning of a comment.
      const others = union([...pieces.filter((each) => each !== piece).map(({ regex }) => regex), ...openers]);
      const isRun = piece.shape.kind === "set" && !beginAlike(piece.regex, others);
      if (own !== undefined && !isRun) this.ruleNames.set(piece, name);
      const body = this.options(piece);
      return layout(name, isRun ? [`${body[0]}+`] : body.length > 1 ? [`(${body.join(" | ")})`] : body, " -> skip");
    });
  }

  /**
   * The usual `'(*' (C | .)*? '*)'` also takes an opener that is never closed as plain text. So the rule here spells out
   * the text up to the next delimiter.
   */
  private nested(comment: NestedComment): string[] {
    const { language, warnings } = this.job;
    const { span } = comment;
    const [open, close] = [comment.open, comment.close].map((each) => new TokenPattern({ kind: "text", ...each }));
    const [a, b] = [foldCase(comment.open.text), foldCase(comment.close.text)];
    if (a.includes(b) || b.includes(a)) warnings.push(nestingUnsure(span, "delimiters"));
    const rivals = [...language.nested.values()]
      .filter((each) => each !== comment)
      .map((each) => regexOfSpelling(each.open));
    if (beginAlike(open.regex, union([whitespaceOf(language).piece, ...rivals])))
      warnings.push(nestingUnsure(span, "whitespace"));

    const either = new TokenPattern({ kind: "union", parts: [open, close] });
    const tooLong = sequence(ANY_TEXT, either, repeated(ANY_CHARACTER, 1));
    const [opener, toOpener, toCloser] = [
      open,
      ...[open, close].map((end) => minus(sequence(ANY_TEXT, end), tooLong)),
    ].map((pattern) => this.lexicon.plain.of(pattern, span));
    const [name, rest, upToOpener, upToCloser, unclosed] = ["", "_REST", "_TO_OPENER", "_TO_CLOSER", "_UNCLOSED"].map(
      (suffix) => this.take(`NESTED${suffix}`),
    );
    if (!opener || !toCloser) return [];
    return [
      layout(name, [`${this.pattern(opener, "sequence")} ${rest}`], " -> skip"),
      this.rule(unclosed, opener),
      layout(`fragment ${rest}`, [toOpener ? `(${upToOpener} ${rest})* ${upToCloser}` : upToCloser]),
      ...(toOpener ? [this.rule(`fragment ${upToOpener}`, toOpener)] : []),
      this.rule(`fragment ${upToCloser}`, toCloser),
    ];
  }

  private take(wish: string): string {
    return this.names.take(upperFirst(identifier(wish)));
  }

  private rule(head: string, pattern: TokenPattern): string {
    return layout(head, this.options(pattern));
  }

  /** The alternatives of a rule for this pattern. */
  private options(pattern: TokenPattern): string[] {
    const { shape } = pattern;
    return shape.kind === "union"
      ? shape.parts.map((part) => this.pattern(part, "union"))
      : [this.spelled(pattern, "union")];
  }

  /** A pattern by its name, if it has one. `place` is the loosest form that needs no parentheses there. */
  private pattern(pattern: TokenPattern, place: Binding): string {
    const written = this.lexicon.plain.names.get(pattern);
    if (written !== undefined && !this.ruleNames.has(pattern)) {
      this.ruleNames.set(pattern, this.take(written));
      this.fragments.push(pattern);
    }
    return this.ruleNames.get(pattern) ?? this.spelled(pattern, place);
  }

  private spelled({ shape }: TokenPattern, place: Binding): string {
    if (shape.kind === "text") return shape.text === "" ? "()" : quoted(shape.text);
    if (shape.kind === "set") return printSet(shape.set);
    if (shape.kind === "repeat") {
      const printed = this.pattern(shape.body, "atom") + (shape.max === 1 ? "?" : shape.min === 0 ? "*" : "+");
      return place === "atom" ? `(${printed})` : printed;
    }
    const isUnion = shape.kind === "union";
    const printed = shape.parts
      .map((part) => this.pattern(part, isUnion ? "union" : "sequence"))
      .join(isUnion ? " | " : " ");
    return place === "atom" || (isUnion && place === "sequence") ? `(${printed})` : printed;
  }
}

/** Whether a text of one regex can be the beginning of a text of the other. */
function beginAlike(a: Regex, b: Regex): boolean {
  return exampleInBoth(regexSequence(a, EVERYTHING), regexSequence(b, EVERYTHING)) !== undefined;
}

function layout(head: string, options: readonly string[], command: string = ""): string {
  const line = `${head} : ${options.join(" | ")}${command} ;`;
  if (line.length <= LINE_WIDTH || options.length === 1) return line;
  const lines = [options[0]];
  for (const option of options.slice(1)) {
    const longer = `${lines.at(-1)} | ${option}`;
    if (longer.length > LINE_WIDTH) lines.push(option);
    else lines[lines.length - 1] = longer;
  }
  return `${head}\n    : ${lines.join("\n    | ")}\n    ;`;
}

function quoted(text: string): string {
  return `'${Array.from(text, (each) => (each === "'" ? "\\'" : escapedCharacter(codePointAt(each, 0)))).join("")}'`;
}

/** ANTLR reads a grammar in the platform's encoding, so the result keeps to ASCII. */
function escapedCharacter(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  const hex = codePoint.toString(16).toUpperCase();
  if (Object.hasOwn(ESCAPES, character)) return ESCAPES[character];
  if (/[ -~]/.test(character)) return character;
  return codePoint > 0xffff ? `\\u{${hex}}` : `\\u${hex.padStart(4, "0")}`;
}

function printSet(set: CharSet): string {
  const { propertyNames, ranges, negated } = set;
  if (propertyNames.length > 0 && propertyNames.every((name) => CATEGORY.test(name)))
    return `${negated ? "~" : ""}[${printRanges(ranges)}${propertyNames.map((name) => `\\p{${name}}`).join("")}]`;
  const { inside, outside } = rangesOf(set);
  if (outside.length === 0) return ".";
  return outside.length < inside.length ? `~[${printRanges(outside)}]` : `[${printRanges(inside)}]`;
}

function printRanges(ranges: readonly CodePointRange[]): string {
  const print = (codePoint: number): string => escapedCharacter(codePoint).replace(/^[\]-]$/, "\\$&");
  return ranges
    .map(([first, last]) =>
      first === last ? print(first) : print(first) + (last > first + 1 ? "-" : "") + print(last),
    )
    .join("");
}
