// Translates ANTLR's lexer rules to greedy patterns without recursion.
import { type Diagnostic, Failure, mapAll } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { endInToken, misplaced, moreApproximated, nestingLimited, notASet, notDefined, tooLarge } from "../errors.ts";
import { type LexerRule, literalOf, type Recursion } from "../model/lexicon.ts";
import { isSame, reachable } from "../model/model.ts";
import type { NameAllocator } from "../model/names.ts";
import {
  ANY,
  asCharacters,
  type Characters,
  complement,
  EMPTY_TEXT,
  inAnyCase,
  type LexerPattern,
  mapLeaves,
  NO_TEXT,
  piecesOf,
  reference,
  referencesIn,
  repeated,
  sequence,
  text,
  union,
  unite,
} from "../model/patterns.ts";
import { Modes } from "./modes.ts";
import { withoutLaziness } from "./non-greedy.ts";
import {
  type AntlrAlternative,
  type AntlrNode,
  type AntlrRule,
  type Commands,
  DEFAULT_MODE,
  isTokenName,
} from "./reader.ts";

/**
 * How deep a recursive token may nest: the first of these depths whose pattern is not too large. For a non-greedy
 * token, the trials start at 4.
 */
const DEPTHS: readonly number[] = [8, 4, 3, 2, 1];
const MAX_LEAVES: number = 5000;

export interface TypedLexerRule extends LexerRule {
  /** The name by which parser rules refer to it. */
  readonly type: string;
  /** The literal that the rule consists of, and the type that it stands for in parser rules, which is the rule's name. */
  readonly alias?: { readonly text: string; readonly type: string };
}

/** The alternatives of one rule that have the same commands. */
interface Group {
  readonly rule: AntlrRule;
  readonly commands: Commands;
  readonly pattern: LexerPattern;
}

/** `parserNodes` are all the parts of the parser rules. */
export function lexerRulesOf(
  rules: readonly AntlrRule[],
  ignoresCase: boolean,
  parserNodes: readonly AntlrNode[],
  names: NameAllocator,
  warnings: Diagnostic[],
): TypedLexerRule[] {
  for (const { commands } of rules.flatMap(({ alternatives }) => alternatives))
    if (commands.more) warnings.push(moreApproximated(commands.more));
  const modes = new Modes(rules, parserNodes);
  const lexer = new Lexer(modes.withoutSkippedEntries(names, warnings), ignoresCase, warnings);
  const hasComments = lexer.skipsMoreThanSpaces();
  const glued = new Set([...new Set(rules.map(({ mode }) => mode))].filter((mode) => modes.isGlued(mode, hasComments)));
  return lexer.translate(names).map((rule) => (rule.mode && glued.has(rule.mode) ? { ...rule, isGlued: true } : rule));
}

/** By name, the types of the named tokens that share their type with one of another mode. */
export function typesAcrossModes(rules: readonly TypedLexerRule[]): Map<string, string> {
  const tokens = rules.filter((rule) => rule.role === "token" && literalOf(rule) === undefined);
  const lastModes = new Map(tokens.map(({ type, mode }) => [type, mode]));
  const shared = new Set(tokens.flatMap(({ type, mode }) => (lastModes.get(type) === mode ? [] : type)));
  return new Map(tokens.filter(({ type }) => shared.has(type)).map(({ name, type }) => [name, type]));
}

class Lexer {
  private readonly rules: ReadonlyMap<string, AntlrRule>;
  private readonly patterns: Map<string, LexerPattern> = new Map();
  private readonly recursion: Map<string, boolean> = new Map();
  private readonly groups: readonly Group[];

  constructor(
    rules: readonly AntlrRule[],
    private readonly ignoresCase: boolean,
    private readonly warnings: Diagnostic[],
  ) {
    this.rules = new Map(rules.map((rule) => [rule.name.text, rule]));
    this.groups = mapAll(rules, (rule) => this.groupsOf(rule)).flat();
  }

  translate(names: NameAllocator): TypedLexerRule[] {
    const referenced = new Set([...this.patterns.values()].flatMap(referencesIn));
    return this.groups.flatMap((group): TypedLexerRule[] => {
      const { rule, commands } = group;
      const { name, mode, isFragment, alternatives } = rule;
      const { span } = name;
      const whole = this.patterns.get(name.text) as LexerPattern;
      const isFragmentOnly = isFragment || commands.more !== undefined;
      const pattern = isFragmentOnly ? group.pattern : sequence(this.carriedInto(mode), group.pattern);
      const comments = [...rule.comments, ...alternatives.flatMap(({ comments = [] }) => comments)];
      const type = commands.type ?? name.text;
      // A reference means the whole rule, so a token for only some of its alternatives needs another name.
      const isWhole = isFragment || (group.pattern === whole && this.carriedInto(mode) === EMPTY_TEXT);
      const isFirst = this.groups.find((each) => each.rule === rule) === group;
      const fragment: TypedLexerRule[] =
        isFirst && referenced.has(name.text) && (isFragmentOnly || !isWhole) && !this.needsInlining(whole)
          ? [{ name: name.text, type: "", pattern: whole, role: "fragment", span, comments }]
          : [];
      if (isFragmentOnly) return fragment;
      // ANTLR does not take a rule that has options for the definition of a literal.
      const [only, ...rest] = alternatives.length === 1 && rule.options.size === 0 ? alternatives[0].parts : [];
      return [
        ...fragment,
        {
          name: fragment.length === 0 && isFirst ? name.text : names.fresh(name.text),
          ...this.plain(pattern, name.text, span),
          role: commands.isSkipped ? "skipped" : "token",
          alias: only?.kind === "literal" && rest.length === 0 ? { text: only.text, type: name.text } : undefined,
          type,
          span,
          mode,
          comments,
          ignoresCase: this.isCaseless(rule),
        },
      ];
    });
  }

  skipsMoreThanSpaces(): boolean {
    const skipped = this.groups.filter(({ rule, commands }) => commands.isSkipped && !rule.isFragment);
    const pieces = skipped.flatMap(({ pattern }) => this.piecesBelow(pattern));
    const isSpace = (codePoint: number): boolean => codePoint <= 32 || /\s/.test(String.fromCodePoint(codePoint));
    return pieces.some((piece) =>
      piece.kind === "set"
        ? piece.negated || !piece.ranges.flat().every(isSpace)
        : piece.kind === "text" && piece.text.trim() !== "",
    );
  }

  private groupsOf(rule: AntlrRule): Group[] {
    const byCommands = new Map<string, AntlrAlternative[]>();
    for (const alternative of rule.alternatives) {
      const { isSkipped, type, more, mode } = alternative.commands;
      const key = rule.isFragment ? "" : [Boolean(isSkipped), type, Boolean(more), more && mode].join();
      byCommands.set(key, [...(byCommands.get(key) ?? []), alternative]);
    }
    const groups = Array.from(byCommands.values(), (alternatives) => ({
      rule,
      commands: alternatives[0].commands,
      pattern: this.choice(
        alternatives.map(({ parts }) => parts),
        rule,
      ),
    }));
    this.patterns.set(
      rule.name.text,
      groups.length === 1 ? groups[0].pattern : union(groups.map(({ pattern }) => pattern)),
    );
    return groups;
  }

  /** The text that `more` commands may have collected before a token of this mode. */
  private carriedInto(mode: string): LexerPattern {
    const carried = this.groups.filter(({ commands }) => commands.more);
    if (carried.length === 0) return EMPTY_TEXT;
    const entries = carried.filter(({ commands }) => commands.mode === mode).map(({ pattern }) => pattern);
    const loops = carried.filter(({ rule, commands }) => rule.mode === mode && commands.mode === undefined);
    // After a token that enters the mode or stays in it, the next one begins without any such text.
    const isAlways =
      mode !== DEFAULT_MODE &&
      this.groups.every(
        ({ rule, commands }) => rule.isFragment || commands.more || (commands.mode ?? rule.mode) !== mode,
      );
    const entry = isAlways && entries.length > 0 ? union(entries) : repeated(union(entries), "?");
    return sequence(entry, repeated(union(loops.map(({ pattern }) => pattern)), "*", true));
  }

  private choice(options: readonly (readonly AntlrNode[])[], rule: AntlrRule): LexerPattern {
    return union(options.map((nodes) => sequence(...nodes.map((node) => this.patternOf(node, rule)))));
  }

  private isCaseless({ options }: AntlrRule): boolean {
    const own = options.get("caseInsensitive")?.text;
    return own ? own === "true" : this.ignoresCase;
  }

  private patternOf(node: AntlrNode, rule: AntlrRule): LexerPattern {
    const cased = (leaf: LexerPattern): LexerPattern => (this.isCaseless(rule) ? inAnyCase(leaf) : leaf);
    switch (node.kind) {
      case "literal":
        return cased(text(node.text));
      case "set":
        return cased(node.set);
      case "any":
        return ANY;
      case "not":
        return complement(this.charactersOf(node.body, rule, node.span, []));
      case "block":
        return this.choice(node.options, rule);
      case "repeat":
        return repeated(this.patternOf(node.body, rule), node.repeat, node.isLazy);
      case "name":
        if (node.name !== "EOF") return reference(this.ruleFor(node.name, node.span).name.text);
        this.warnings.push(endInToken(node.span));
        return { kind: "end" };
    }
  }

  private ruleFor(name: string, at: Span): AntlrRule {
    const rule = this.rules.get(name);
    if (rule) return rule;
    throw new Failure(isTokenName(name) ? notDefined(at, name, this.rules.keys()) : misplaced(at, name, "lexer"));
  }

  private charactersOf(node: AntlrNode, rule: AntlrRule, at: Span, path: readonly AntlrRule[]): Characters {
    const named = node.kind === "name" ? this.ruleFor(node.name, node.span) : undefined;
    const options = node.kind === "block" ? node.options : named?.alternatives.map(({ parts }) => parts);
    if (options?.every(({ length }) => length === 1) && !(named && path.includes(named)))
      return unite(
        options.map(([only]) => this.charactersOf(only, named ?? rule, at, named ? [...path, named] : path)),
      );
    const set = options ? undefined : asCharacters(this.patternOf(node, rule));
    if (!set) throw new Failure(notASet(at));
    return set;
  }

  private namesBelow(pattern: LexerPattern): Set<string> {
    return reachable(referencesIn(pattern), (name) => referencesIn(this.patterns.get(name) as LexerPattern));
  }

  private recursiveNameIn(pattern: LexerPattern): string | undefined {
    return [...this.namesBelow(pattern)].find((name) => this.isRecursive(name));
  }

  private isRecursive(name: string): boolean {
    const known = this.recursion.get(name) ?? this.namesBelow(this.patterns.get(name) as LexerPattern).has(name);
    this.recursion.set(name, known);
    return known;
  }

  private piecesBelow(pattern: LexerPattern): LexerPattern[] {
    const all = [pattern, ...Array.from(this.namesBelow(pattern), (name) => this.patterns.get(name) as LexerPattern)];
    return all.flatMap(piecesOf);
  }

  private isLazy(pattern: LexerPattern): boolean {
    return this.piecesBelow(pattern).some((piece) => piece.kind === "repeat" && piece.isLazy);
  }

  /**
   * Whether a rule cannot be declared on its own. A non-greedy loop depends on the rest of the token that uses it, and
   * recursion must be unrolled.
   */
  private needsInlining(pattern: LexerPattern): boolean {
    return this.isLazy(pattern) || this.recursiveNameIn(pattern) !== undefined;
  }

  private plain(pattern: LexerPattern, name: string, at: Span): Pick<LexerRule, "pattern" | "recursion"> {
    const isLazy = this.isLazy(pattern);
    const recursive = this.recursiveNameIn(pattern);
    if (!isLazy && recursive === undefined) return { pattern };
    for (const depth of recursive === undefined ? [1] : DEPTHS.slice(isLazy ? 1 : 0)) {
      const inlined = this.inlined(pattern, name, depth, isLazy);
      const result = inlined && isLazy ? withoutLaziness(inlined) : inlined;
      if (!result) continue;
      if (recursive === undefined) return { pattern: result };
      const warning = nestingLimited(this.ruleFor(recursive, at).name.span, recursive, depth);
      return { pattern: result, recursion: { warning, delimiters: this.delimitersOf(pattern, recursive) } };
    }
    if (this.rules.get(name)?.isRun && recursive === undefined) return { pattern: this.greedyRun(pattern) };
    throw new Failure(tooLarge(at, name));
  }

  /** A run of tokens that ends at its last possible exit, which is much shorter to write than ending at the first. */
  private greedyRun(run: LexerPattern): LexerPattern {
    const parts = (run.kind === "sequence" ? run.parts : [run]).map((part) =>
      part.kind === "repeat" ? { ...part, isLazy: false } : part,
    );
    return mapLeaves(sequence(...parts), (leaf) => {
      if (leaf.kind !== "reference" || !this.isLazy(leaf)) return leaf;
      const { name, isRun } = this.rules.get(leaf.name) as AntlrRule;
      const own = this.patterns.get(leaf.name) as LexerPattern;
      return isRun ? this.greedyRun(own) : this.plain(own, name.text, name.span).pattern;
    });
  }

  /** The two ends of a pattern that is the rule `recursive`, if that rule has the form `'(*' (recursive | …)* '*)'`. */
  private delimitersOf(pattern: LexerPattern, recursive: string): Recursion["delimiters"] {
    const own = this.patterns.get(recursive) as LexerPattern;
    const isOwn = (part: LexerPattern): boolean => part.kind === "reference" && part.name === recursive;
    if ((!isSame(pattern, own) && !isOwn(pattern)) || own.kind !== "sequence" || own.parts.length !== 3)
      return undefined;
    const [open, loop, close] = own.parts.map(
      (part) => (part.kind === "reference" && this.patterns.get(part.name)) || part,
    );
    const nests =
      loop.kind === "repeat" && loop.repeat === "*" && loop.body.kind === "union" && loop.body.parts.some(isOwn);
    return nests && open.kind === "text" && close.kind === "text" ? [open.text, close.text] : undefined;
  }

  /**
   * Inlines every reference if `isTotal`, or else those that lead to recursion. No rule is nested in itself more than
   * `depth` times. Returns undefined if the result is too large.
   */
  private inlined(pattern: LexerPattern, name: string, depth: number, isTotal: boolean): LexerPattern | undefined {
    let leaves = 0;
    const fill = (outer: LexerPattern, path: readonly string[]): LexerPattern =>
      mapLeaves(outer, (leaf) => {
        if (++leaves > MAX_LEAVES || leaf.kind !== "reference") return leaf;
        if (!isTotal && this.recursiveNameIn(leaf) === undefined) return leaf;
        const isTooDeep = path.filter((each) => each === leaf.name).length >= depth;
        return isTooDeep ? NO_TEXT : fill(this.patterns.get(leaf.name) as LexerPattern, [...path, leaf.name]);
      });
    const result = fill(pattern, [name]);
    return leaves > MAX_LEAVES ? undefined : result;
  }
}
