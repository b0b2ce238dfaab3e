// Translates an ANTLR 4 grammar, together with the files that it names.
import type { Files } from "../../algebra/evaluate.ts";
import type { Word } from "../../notation/syntax.ts";
import { type Diagnostic, Failure, Faults, mapAll } from "../../text/diagnostic.ts";
import type { Source, Span } from "../../text/source.ts";
import { quote } from "../../text/words.ts";
import {
  caseOptionIgnored,
  definedTwice,
  grammarNotFound,
  misplaced,
  namingNotKept,
  noRules,
  notASet,
  notDefined,
  nothingAfterEnd,
  onlyTokens,
  optionLeftOut,
  tokenHidden,
  tokenWithoutRule,
} from "../errors.ts";
import { declareTokens, type LexerRule, literalOf } from "../model/lexicon.ts";
import {
  type Element,
  type Grammar,
  type ImportedLiteral,
  type ImportedName,
  type ImportedRule,
  type Naming,
  namesIn,
  reachable,
  within,
} from "../model/model.ts";
import { NameAllocator, wordFor } from "../model/names.ts";
import { inAnyCase, text } from "../model/patterns.ts";
import { pairBinders } from "../passes/binders.ts";
import { resolveDangling } from "../passes/dangling-else.ts";
import { withoutEndOfFile } from "../passes/end-of-file.ts";
import { buildLadders } from "../passes/ladder.ts";
import { lower } from "../passes/lower.ts";
import { resolveOverlaps } from "../passes/overlaps.ts";
import { lexerRulesOf, type TypedLexerRule, typesAcrossModes } from "./lexer.ts";
import { type AntlrFile, type AntlrNode, type AntlrRule, DEFAULT_MODE, isTokenName, readAntlr } from "./reader.ts";

const NO_TOKEN: Element = { kind: "choice", options: [] };

export function importAntlr(source: Source, files: Files, warnings: Diagnostic[]): Grammar {
  const main = readAntlr(source, warnings);
  const all = withNamedFiles(main, files, warnings);
  const rules = rulesOf(all);
  if (rules.length === 0) throw new Failure(noRules(main.name.span));
  const parserRules = rules.filter(({ name }) => !isTokenName(name.text));
  const lexerRules = rules.filter(({ name }) => isTokenName(name.text));
  const nodes = parserRules.flatMap(({ alternatives }) => alternatives.flatMap(({ parts }) => parts.flatMap(nodesIn)));
  const names = new NameAllocator([
    ...rules.map(({ name }) => name.text),
    ...nodes.flatMap((node) => (node.kind === "name" ? node.name : [])),
  ]);
  const ignoresCase = isCaseInsensitive(main, all, warnings);

  const explicit = lexerRulesOf(lexerRules, ignoresCase, nodes, names, warnings);
  const allLexerRules = [...implicitLexerRules(nodes, explicit, ignoresCase, names), ...explicit];
  const parser = new Parser(parserRules, allLexerRules, warnings);
  const extended = mapAll(parserRules, (rule) => parser.ruleOf(rule));
  const start = startOf(extended);
  if (start === undefined) warnings.push(onlyTokens(main.name.span));
  const ended = (start === undefined ? [] : withoutEndOfFile(extended, start, names)).map((rule) => {
    if (rule.name !== start || rule.alternatives.length > 0) return rule;
    const { span } = (parserRules.find(({ name }) => name.text === start) as AntlrRule).name;
    if (parser.missing.size === 0) throw new Failure(nothingAfterEnd(span, start));
    // The cause may be a token that nothing matches, which has its own warning.
    return { ...rule, alternatives: [{ parts: [NO_TOKEN], span }] };
  });
  const plain = lower(ended, names, true);
  pairBinders(plain, warnings);
  buildLadders(plain, names);
  resolveOverlaps(plain, names, warnings);
  resolveDangling(plain, names, true, warnings);
  const comments = all.flatMap((file, i) =>
    all.slice(0, i).some((other) => `${other.comments}` === `${file.comments}`) ? [] : file.comments,
  );
  return {
    tool: "ANTLR",
    comments,
    start,
    rules: plain,
    tokenTypes: typesAcrossModes(explicit),
    ...declareTokens(allLexerRules, parser.used, names, warnings),
  };
}

/** The main file, then its imports in depth-first order, and then the lexer grammar that `tokenVocab` names. */
function withNamedFiles(main: AntlrFile, files: Files, warnings: Diagnostic[]): AntlrFile[] {
  const seen = new Set([main.name.span.source]);
  const open = ({ text, span }: Word): AntlrFile[] => {
    const source = files.open(`${text}.g4`, span.source);
    if (!source) throw new Failure(grammarNotFound(span, `${text}.g4`));
    if (seen.has(source)) return [];
    seen.add(source);
    return follow(readAntlr(source, warnings));
  };
  const follow = (file: AntlrFile): AntlrFile[] => [file, ...file.imports.flatMap(open)];
  const own = follow(main);
  const vocabulary = main.options.get("tokenVocab");
  if (!vocabulary) return own;
  if (!main.rules.some(({ name }) => isTokenName(name.text))) return [...own, ...open(vocabulary)];
  warnings.push(optionLeftOut(vocabulary.span, "tokenVocab"));
  return own;
}

/** Only the option of the lexer's own grammar counts, and it holds for the rules of the imported grammars too. */
function isCaseInsensitive(main: AntlrFile, all: readonly AntlrFile[], warnings: Diagnostic[]): boolean {
  const vocabulary = main.options.get("tokenVocab")?.text;
  const lexer = all.find(({ name }) => name.text === vocabulary) ?? main;
  const isOn = lexer.options.get("caseInsensitive")?.text === "true";
  for (const option of all.flatMap(({ options }) => options.get("caseInsensitive") ?? []))
    if ((option.text === "true") !== isOn) warnings.push(caseOptionIgnored(option.span, lexer.name.text));
  return isOn;
}

/** The rules of all the files. If two files define a name, the earlier definition is used. */
function rulesOf(files: readonly AntlrFile[]): AntlrRule[] {
  const faults = new Faults();
  const rules = new Map<string, AntlrRule>();
  for (const rule of files.flatMap((file) => file.rules)) {
    const { text, span } = rule.name;
    const earlier = rules.get(text)?.name.span;
    if (!earlier) rules.set(text, rule);
    else if (earlier.source === span.source) faults.add(definedTwice(span, text, earlier));
  }
  faults.throwIfAny();
  return [...rules.values()];
}

function nodesIn(node: AntlrNode): AntlrNode[] {
  if (node.kind === "block") return [node, ...node.options.flat().flatMap(nodesIn)];
  return "body" in node ? [node, ...nodesIn(node.body)] : [node];
}

/** A literal in a parser rule defines a token of the highest priority, unless a lexer rule is exactly that literal. */
function implicitLexerRules(
  nodes: readonly AntlrNode[],
  explicit: readonly TypedLexerRule[],
  ignoresCase: boolean,
  names: NameAllocator,
): TypedLexerRule[] {
  const keyOf = (literal: string): string => (ignoresCase ? literal.toLowerCase() : literal);
  const known = new Set(explicit.flatMap(({ alias }) => (alias === undefined ? [] : keyOf(alias.text))));
  return nodes.flatMap((node) => {
    if (node.kind !== "literal" || known.has(keyOf(node.text))) return [];
    known.add(keyOf(node.text));
    const name = names.fresh(wordFor(node.text).toUpperCase());
    const pattern = ignoresCase ? inAnyCase(text(node.text)) : text(node.text);
    const alias = { text: node.text, type: name };
    return { name, type: name, alias, pattern, role: "token", mode: DEFAULT_MODE, span: node.span };
  });
}

/**
 * Guesses the start rule. The candidates are the unused rules that contain EOF or, if there are none, the first rule
 * and all unused ones. Of these it takes the first that reaches the most rules.
 */
function startOf(rules: readonly ImportedRule<Element>[]): string | undefined {
  const uses = new Map(rules.map((rule) => [rule.name, namesIn(rule)]));
  const used = new Set([...uses.values()].flat());
  const hasEnd = ({ name, alternatives }: ImportedRule<Element>): boolean =>
    !used.has(name) && alternatives.some(({ parts }) => within(parts).some(({ kind }) => kind === "end"));
  const candidates = rules.some(hasEnd)
    ? rules.filter(hasEnd)
    : rules.filter(({ name }, i) => i === 0 || !used.has(name));
  const reach = (name: string): number =>
    reachable([name], (each) => (uses.get(each) ?? []).filter((to) => uses.has(to))).size;
  return candidates.map(({ name }) => ({ name, reach: reach(name) })).sort((a, b) => b.reach - a.reach)[0]?.name;
}

/** Resolves the names and literals of parser rules. */
class Parser {
  readonly used: Set<LexerRule> = new Set();
  private readonly ruleNames: ReadonlySet<string>;
  private readonly tokens: readonly TypedLexerRule[];
  /** The tokens that parser rules name, and that no lexer rule makes. */
  readonly missing: Set<string> = new Set();

  constructor(
    rules: readonly AntlrRule[],
    private readonly allLexerRules: readonly TypedLexerRule[],
    private readonly warnings: Diagnostic[],
  ) {
    this.ruleNames = new Set(rules.map(({ name }) => name.text));
    this.tokens = allLexerRules.filter(({ role }) => role === "token");
  }

  ruleOf({ name, alternatives, comments }: AntlrRule): ImportedRule<Element> {
    return {
      name: name.text,
      comments,
      alternatives: mapAll(alternatives, (alternative) => ({
        ...alternative,
        parts: this.elementsOf(alternative.parts),
      })),
    };
  }

  private elementsOf(nodes: readonly AntlrNode[], isInLazyLoop: boolean = false): Element[] {
    return nodes.flatMap((node): Element | Element[] => {
      switch (node.kind) {
        case "set":
          throw new Failure(misplaced(node.span, "a set of characters", "parser"));
        case "block": {
          const options = node.options.map((option) => this.elementsOf(option, isInLazyLoop));
          return { kind: "choice", options, label: node.label };
        }
        case "repeat":
          return {
            kind: "repeat",
            body: this.elementsOf([node.body], isInLazyLoop || node.isLazy),
            repeat: node.repeat,
            isLazy: node.isLazy || undefined,
          };
        case "any":
          return this.oneOf(this.tokens, "token");
        case "not": {
          const excluded = new Set(this.tokensIn(node.body, node.span));
          return this.oneOf(
            this.tokens.filter((token) => !excluded.has(token)),
            "other",
          );
        }
        case "literal":
          return this.terminal(node, node.text);
        default: {
          const element = this.named(node);
          if (node.naming && isInLazyLoop) this.warnings.push(namingNotKept(node.span, "a non-greedy loop"));
          return node.naming && !isInLazyLoop ? this.withNaming(element, node.naming, node.span) : element;
        }
      }
    });
  }

  private named(node: Extract<AntlrNode, { kind: "name" }>): Element {
    if (node.name === "EOF") return { kind: "end" };
    if (isTokenName(node.name)) return this.terminal(node, node.name);
    if (!this.ruleNames.has(node.name)) throw new Failure(notDefined(node.span, node.name, this.ruleNames));
    return { kind: "name", name: node.name };
  }

  /** A token of the original is a choice if several lexer rules have its type. */
  private withNaming(element: Element, naming: Naming, at: Span): Element {
    if (element.kind === "name") return { ...element, naming };
    if (element.kind === "choice")
      return { ...element, options: element.options.map(([only]) => [this.withNaming(only, naming, at)]) };
    this.warnings.push(namingNotKept(at, "a token with a fixed text"));
    return element;
  }

  private terminal(node: AntlrNode, written: string): Element {
    const tokens = this.tokensIn(node, node.span);
    if (tokens.length > 0) return this.oneOf(tokens, node.kind === "name" ? written : undefined);
    const isHidden = node.kind !== "name" || this.allLexerRules.some(({ name }) => name === written);
    const shown = node.kind === "name" ? written : quote(written);
    if (!this.missing.has(shown)) this.warnings.push((isHidden ? tokenHidden : tokenWithoutRule)(node.span, shown));
    this.missing.add(shown);
    return isHidden ? NO_TOKEN : { kind: "name", name: written };
  }

  private tokensIn(node: AntlrNode, at: Span): TypedLexerRule[] {
    if (node.kind === "name" && isTokenName(node.name)) return this.tokens.filter(({ type }) => type === node.name);
    if (node.kind === "block" && node.options.every(({ length }) => length === 1))
      return node.options.flatMap(([only]) => this.tokensIn(only, at));
    if (node.kind !== "literal") throw new Failure(notASet(at));
    const exact = this.allLexerRules.filter(({ alias }) => alias?.text === node.text);
    const found =
      exact.find(({ alias, type }) => alias?.type === type) ??
      exact.at(0) ??
      this.allLexerRules.find(({ alias }) => alias?.text.toLowerCase() === node.text.toLowerCase());
    return this.tokens.filter(({ type }) => type === found?.alias?.type);
  }

  private oneOf(tokens: readonly TypedLexerRule[], label?: string): Element {
    const elements = new Map<string, ImportedLiteral | ImportedName>();
    for (const token of tokens) {
      this.used.add(token);
      const literal = literalOf(token);
      const element: ImportedLiteral | ImportedName =
        literal === undefined ? { kind: "name", name: token.name } : { kind: "literal", text: literal };
      // A literal that several modes have is glued only if it is in all of them.
      const key = JSON.stringify(element);
      const isGlued = token.isGlued && (elements.get(key)?.isGlued ?? !elements.has(key));
      elements.set(key, isGlued ? { ...element, isGlued } : element);
    }
    const options = Array.from(elements.values(), (element) => [element]);
    return options.length === 1 ? options[0][0] : { kind: "choice", options, label };
  }
}
