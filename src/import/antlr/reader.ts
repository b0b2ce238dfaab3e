// Parses one .g4 file.

import type { Word } from "../../notation/syntax.ts";
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import type { Source, Span } from "../../text/source.ts";
import {
  actionLeftOut,
  assocIgnored,
  attributesLeftOut,
  modeChangeLeftOut,
  modeLeftOut,
  namingLeftOut,
  optionLeftOut,
  predicateLeftOut,
  unclosed,
  unknownCommand,
} from "../errors.ts";
import { Cursor } from "../model/cursor.ts";
import type { Alternative, Naming, Repeat } from "../model/model.ts";
import type { Characters } from "../model/patterns.ts";
import { decodeLiteral, decodeRange, decodeSet } from "./strings.ts";

export const DEFAULT_MODE: string = "DEFAULT_MODE";

const NAME: RegExp = /\p{L}[\p{L}\p{M}\p{N}_]*/uy;
const LITERAL: RegExp = /'(?:[^'\\\n\r]|\\.)*'/y;
const SET: RegExp = /\[(?:[^\]\\\n\r]|\\.)*\]/y;
const NUMBER: RegExp = /\d+/y;
const OPTIONS: RegExp = /options\s*\{/y;
const MODE: RegExp = /mode(?=\s+\p{L})/uy;
const END_OF_ALTERNATIVE: RegExp = /[;|)#]|->|$/y;
/** Matches the brackets in embedded code, and the escapes, strings and comments whose brackets do not count. */
const CODE: RegExp = /\\.|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|[[\]{}]/g;
const COMMANDS: readonly string[] = ["skip", "channel", "type", "more", "mode", "pushMode", "popMode"];
/** The options that need no warning, because the import honours them or they do not affect the language. */
const HARMLESS_OPTIONS: RegExp =
  /^(?:caseInsensitive|tokenVocab|language|TokenLabelType|contextSuperClass|accessLevel|exportMacro)$/;

/** A part of a lexer rule or of a parser rule. */
export type AntlrNode = { readonly span: Span } & (
  | { readonly kind: "literal"; readonly text: string }
  | { readonly kind: "name"; readonly name: string; readonly naming?: Naming }
  | { readonly kind: "set"; readonly set: Characters }
  | { readonly kind: "any" }
  | { readonly kind: "not"; readonly body: AntlrNode }
  | { readonly kind: "block"; readonly options: readonly (readonly AntlrNode[])[]; readonly label?: string }
  | { readonly kind: "repeat"; readonly body: AntlrNode; readonly repeat: Repeat; readonly isLazy: boolean }
);

export interface Commands {
  isSkipped?: boolean;
  type?: string;
  more?: Span;
  /** The mode that the lexer switches to. It is the empty string for `popMode`. */
  mode?: string;
  /** Whether a later `popMode` comes back to the mode of this rule. */
  pushes?: boolean;
}

export interface AntlrAlternative extends Alternative<AntlrNode> {
  readonly commands: Commands;
}

export interface AntlrRule {
  readonly name: Word;
  readonly alternatives: readonly AntlrAlternative[];
  readonly isFragment: boolean;
  /** Set on a rule that the import generated for a run of tokens, each of which ANTLR matches on its own. */
  readonly isRun?: boolean;
  readonly mode: string;
  readonly options: AntlrOptions;
  readonly comments: readonly string[];
}

export type AntlrOptions = ReadonlyMap<string, Word>;

interface ElementOption {
  readonly name: string;
  readonly value: string | undefined;
  readonly span: Span;
}

export interface AntlrFile {
  readonly kind: "lexer" | "parser" | "combined";
  readonly name: Word;
  readonly options: AntlrOptions;
  readonly imports: readonly Word[];
  readonly rules: readonly AntlrRule[];
  readonly comments: readonly string[];
}

export function isTokenName(name: string): boolean {
  return /^\p{Lu}/u.test(name);
}

export function readAntlr(source: Source, warnings: Diagnostic[]): AntlrFile {
  return new Reader(new Cursor(source, { line: "//", open: "/*", close: "*/" }), warnings).file();
}

class Reader {
  private isInLexerRule: boolean = false;

  constructor(
    private readonly cursor: Cursor,
    private readonly warnings: Diagnostic[],
  ) {}

  file(): AntlrFile {
    const { cursor } = this;
    const comments = this.comments();
    const kind = cursor.take("lexer") ? "lexer" : cursor.take("parser") ? "parser" : "combined";
    cursor.expect("grammar");
    const name = this.name();
    cursor.expect(";");
    const options = new Map<string, Word>();
    const imports: Word[] = [];
    const rules: AntlrRule[] = [];
    for (let mode = DEFAULT_MODE; !cursor.isAtEnd; ) {
      const start = cursor.at;
      if (this.prequel(options)) continue;
      if (cursor.take(/(?:tokens|channels)\s*\{/y)) {
        while (!cursor.take("}")) if (!cursor.take(",")) this.name();
      } else if (cursor.take("import")) {
        for (const each of cursor.separated(",", () => this.importedName())) imports.push(each);
        cursor.expect(";");
      } else if (cursor.take(MODE)) {
        mode = this.name().text;
        cursor.expect(";");
        this.warnings.push(modeLeftOut(cursor.spanFrom(start), mode));
      } else {
        rules.push(this.rule(mode));
      }
    }
    return { kind, name, options, imports, rules, comments };
  }

  private name(): Word {
    return this.cursor.expect(NAME, "a name");
  }

  private importedName(): Word {
    const name = this.name();
    return this.cursor.take("=") ? this.name() : name;
  }

  private comments(): string[] {
    return this.cursor.takeComments().filter((line) => !line.startsWith("$antlr-format"));
  }

  /** Reads `options { … }` or `@name { … }`, if one is next. */
  private prequel(options: Map<string, Word>): boolean {
    const { cursor } = this;
    const start = cursor.at;
    if (cursor.take("@")) {
      cursor.separated("::", () => this.name());
      this.warnings.push(actionLeftOut(cursor.spanFrom(start)));
      this.code("{}");
      return true;
    }
    if (!cursor.take(OPTIONS)) return false;
    while (!cursor.take("}")) {
      const name = this.name();
      cursor.expect("=");
      options.set(name.text, this.value());
      cursor.expect(";");
      if (!HARMLESS_OPTIONS.test(name.text)) this.warnings.push(optionLeftOut(name.span, name.text));
    }
    return true;
  }

  private value(): Word {
    const { cursor } = this;
    if (cursor.peek("{")) return this.code("{}");
    const literal = cursor.take(LITERAL);
    if (literal) return { ...literal, text: literal.text.slice(1, -1) };
    return cursor.take(NUMBER) ?? (cursor.separated(".", () => this.name()).at(-1) as Word);
  }

  private code([open, close]: "{}" | "[]"): Word {
    const { cursor } = this;
    if (!cursor.peek(open)) cursor.expect(open);
    CODE.lastIndex = cursor.at;
    for (let depth = 0, found = CODE.exec(cursor.source.text); found; found = CODE.exec(cursor.source.text)) {
      depth += Number(found[0] === open) - Number(found[0] === close);
      if (depth === 0) return cursor.takeUpTo(CODE.lastIndex);
    }
    throw new Failure(unclosed(cursor.source.span(cursor.at, cursor.at + 1), "code"));
  }

  private attributes(): void {
    if (this.cursor.peek("[")) this.warnings.push(attributesLeftOut(this.code("[]").span));
  }

  private rule(mode: string): AntlrRule {
    const { cursor } = this;
    const comments = this.comments();
    let isFragment = false;
    for (const modifier of ["public", "private", "protected", "fragment"])
      if (cursor.take(new RegExp(`${modifier}(?=\\s+[^\\s:])`, "y"))) isFragment = modifier === "fragment";
    const name = cursor.expect(NAME, "a rule");
    this.isInLexerRule = isTokenName(name.text);
    this.attributes();
    if (cursor.take("returns")) this.attributes();
    if (cursor.take("throws")) cursor.separated(",", () => this.value());
    if (cursor.take("locals")) this.attributes();
    const options = new Map<string, Word>();
    while (this.prequel(options));
    cursor.expect(":");
    comments.push(...this.comments());
    const alternatives = cursor.separated("|", () => this.alternative());
    cursor.expect(";", '"|" or ";"');
    comments.push(...cursor.takeCommentsOfLine());
    for (
      let handler = cursor.take(/(?:catch|finally)(?=\s*[[{])/y);
      handler;
      handler = cursor.take(/(?:catch|finally)(?=\s*[[{])/y)
    ) {
      if (handler.text === "catch") this.code("[]");
      this.warnings.push(actionLeftOut(this.code("{}").span));
    }
    return { name, alternatives, isFragment, mode, options, comments };
  }

  private alternative(): AntlrAlternative {
    const { cursor } = this;
    const start = cursor.at;
    const options = this.elementOptions();
    const isRightAssociative = options.some(({ name, value }) => name === "assoc" && value === "right");
    this.withOptions(
      undefined,
      options.filter(({ name }) => name !== "assoc"),
    );
    const parts = this.elements();
    const span = cursor.spanFrom(start);
    const commands: Commands = {};
    if (this.isInLexerRule && cursor.take("->")) cursor.separated(",", () => this.command(commands));
    const label = cursor.take("#") && this.name().text;
    return { parts, span, label, isRightAssociative, commands, comments: this.comments() };
  }

  private command(commands: Commands): void {
    const { cursor } = this;
    const { text, span } = this.name();
    // ANTLR also takes a command that begins with a capital letter.
    const name = text[0].toLowerCase() + text.slice(1);
    if (!COMMANDS.includes(name)) throw new Failure(unknownCommand(span, text, COMMANDS));
    let argument = "";
    if (cursor.take("(")) {
      argument = (cursor.take(NUMBER) ?? this.name()).text;
      cursor.expect(")");
    }
    if (name === "skip") commands.isSkipped = true;
    else if (name === "channel") commands.isSkipped ||= !["0", "DEFAULT_TOKEN_CHANNEL"].includes(argument);
    else if (name === "type") commands.type = argument;
    else if (name === "more") commands.more = span;
    else {
      commands.pushes = name === "pushMode" && commands.mode === undefined;
      commands.mode = argument;
      this.warnings.push(modeChangeLeftOut(cursor.spanFrom(span.start)));
    }
  }

  private elementOptions(): ElementOption[] {
    const { cursor } = this;
    if (!cursor.take("<")) return [];
    const options = cursor.separated(",", () => {
      const { text: name, span } = this.value();
      const value = cursor.take("=") ? this.value().text : undefined;
      return { name, value, span: cursor.spanFrom(span.start) };
    });
    cursor.expect(">");
    return options;
  }

  /** Applies options to the name that they follow. With anything else, or nothing, those with a meaning are reported. */
  private withOptions<Node extends AntlrNode | undefined>(node: Node, options: readonly ElementOption[]): Node {
    let naming = node?.kind === "name" ? node.naming : undefined;
    for (const { name, value, span } of options) {
      if (name === "assoc") this.warnings.push(assocIgnored(span));
      if (!["boundvar", "bound", "symbol"].includes(name)) continue;
      const isWellPlaced = node?.kind === "name" && !this.isInLexerRule && (name === "bound" || isTokenName(node.name));
      if (!isWellPlaced)
        this.warnings.push(
          namingLeftOut(span, name, `must follow the name of a ${name === "bound" ? "rule" : "token"}`),
        );
      else if (name === "symbol") naming = { ...naming, isUse: true };
      else if (value === undefined) this.warnings.push(namingLeftOut(span, name, `needs an id, as in <${name}=x>`));
      else naming = { ...naming, [name === "bound" ? "scope" : "binder"]: value };
    }
    return naming ? { ...node, naming } : node;
  }

  private elements(): AntlrNode[] {
    const { cursor } = this;
    const nodes: AntlrNode[] = [];
    while (cursor.peek(END_OF_ALTERNATIVE) === undefined) {
      if (cursor.peek("{")) {
        const { span } = this.code("{}");
        this.warnings.push(cursor.take("?") ? predicateLeftOut(span) : actionLeftOut(span));
        this.withOptions(undefined, this.elementOptions());
        continue;
      }
      const start = cursor.at;
      const atom = this.atom();
      const repeat = cursor.take(/[?*+]/y)?.text as Repeat | undefined;
      const isLazy = Boolean(repeat && cursor.take("?"));
      // Tosca also writes its options after the loop.
      const body = repeat ? this.withOptions(atom, this.elementOptions()) : atom;
      nodes.push(repeat ? { kind: "repeat", body, repeat, isLazy, span: cursor.spanFrom(start) } : body);
    }
    return nodes;
  }

  private atom(label?: string): AntlrNode {
    const { cursor } = this;
    const start = cursor.at;
    if (cursor.take("~")) return { kind: "not", body: cursor.nested(() => this.atom()), span: cursor.spanFrom(start) };
    if (cursor.take("(")) {
      while (this.prequel(new Map()));
      cursor.take(":");
      const options = cursor.nested(() =>
        cursor.separated("|", () => {
          this.withOptions(undefined, this.elementOptions());
          return this.elements();
        }),
      );
      cursor.expect(")", '"|" or ")"');
      return { kind: "block", options, label, span: cursor.spanFrom(start) };
    }
    const name = cursor.take(NAME);
    if (name && label === undefined && cursor.take(/\+?=/y)) return this.atom(name.text);
    if (name && !this.isInLexerRule && !isTokenName(name.text)) this.attributes();
    const node: AntlrNode = name ? { kind: "name", name: name.text, span: name.span } : this.terminal();
    return this.withOptions(node, this.elementOptions());
  }

  private terminal(): AntlrNode {
    const { cursor } = this;
    const start = cursor.at;
    if (cursor.take(".")) return { kind: "any", span: cursor.spanFrom(start) };
    const set = cursor.take(SET);
    if (set) return { kind: "set", set: decodeSet(set), span: set.span };
    const first = cursor.take(LITERAL);
    if (!first) {
      const what = cursor.peek("'") ? "literal" : cursor.peek("[") ? "set" : cursor.fail('a symbol, "|" or ";"');
      throw new Failure(unclosed(cursor.source.span(start, start + 1), what));
    }
    if (!cursor.take("..")) return { kind: "literal", text: decodeLiteral(first), span: first.span };
    const last = cursor.expect(LITERAL, "a literal");
    return { kind: "set", set: decodeRange(first, last), span: cursor.spanFrom(start) };
  }
}
