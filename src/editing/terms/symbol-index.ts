// Builds a term's symbol index by evaluating its partial AST over vocabularies, and records each name on the way.
import type { Files } from "../../algebra/evaluate.ts";
import { byText, type Ranking } from "../../grammar/precedence/declarations.ts";
import type { TermSort, Word } from "../../notation/syntax.ts";
import { Faults } from "../../text/diagnostic.ts";
import type { Source, Span } from "../../text/source.ts";
import type {
  PartialExtension,
  PartialGap,
  PartialHead,
  PartialInclude,
  PartialKeyword,
  PartialLanguage,
  PartialLet,
  PartialLevel,
  PartialProduction,
  PartialRenaming,
  PartialRule,
  PartialTerm,
  PartialToken,
  PartialTransformation,
  PartialTyping,
} from "./syntax/partial-ast.ts";
import { partialAstOf } from "./syntax/read-term.ts";
import {
  EMPTY,
  FUNCTIONS,
  isFragment,
  type Mention,
  productionsOf,
  renamed,
  renamedKey,
  sum,
  type TermVocabulary,
  type Vocabulary,
  withMentions,
  without,
} from "./vocabulary.ts";

/** What each name in a file stands for. */
export interface SymbolIndex {
  readonly vocabulary: TermVocabulary;
  readonly occurrences: readonly Occurrence[];
  /** The languages of all subterms. Two mentions refer to the same thing if one of these has both under one key. */
  readonly vocabularies: ReadonlySet<Vocabulary>;
  readonly constants: readonly ConstantInfo[];
  readonly extensions: readonly PartialExtension[];
}

/** A transformation constant, `(| … |)`, with its two languages. */
export interface ConstantInfo {
  readonly syntax: PartialTransformation;
  readonly source: Vocabulary;
  readonly target: Vocabulary;
  typeOf(name: string): string;
}

export interface Binding {
  readonly syntax: PartialLet;
  readonly vocabulary: TermVocabulary;
}

export type Occurrence =
  | NameOccurrence
  | { readonly kind: "variable"; readonly span: Span; readonly binding?: Binding; readonly scope?: readonly Binding[] }
  | { readonly kind: "file"; readonly span: Span; readonly syntax: PartialInclude; readonly source?: Source }
  | { readonly kind: "keyword"; readonly span: Span; readonly keyword: PartialKeyword }
  | GapOccurrence;

export interface NameOccurrence extends Mention {
  readonly kind: "name";
  readonly context: NameContext;
  readonly head?: PartialHead;
}

export interface GapOccurrence {
  readonly kind: "gap";
  readonly span: Span;
  readonly gap: PartialGap;
  readonly production: PartialProduction;
  /** Whether this is no gap, but the name that a part or a fold's variable is given. */
  readonly isDefinition: boolean;
  /** The typing of the rule that it stands in, if any. */
  readonly typeOf?: ConstantInfo["typeOf"];
}

/** The syntactic position of a name, which decides what completion offers there. */
export type NameContext =
  | { readonly role: "symbol" | "declaration" | "new" }
  | { readonly role: "pattern"; readonly visible: readonly PartialToken[] }
  /** An "operator" stands within a level's parentheses. `listed` are all the keys of the declaration. */
  | {
      readonly role: "level" | "operator" | "brackets" | "preferred" | "excluded";
      readonly listed: readonly PartialHead[];
    }
  | { readonly role: "typing" | "renaming" | "tree"; readonly within: Vocabulary }
  | { readonly role: "rule"; readonly rule: PartialRule; readonly constant: ConstantInfo };

const cache: WeakMap<Source, SymbolIndex> = new WeakMap();
const EMPTY_INDEX: SymbolIndex = {
  vocabulary: { source: EMPTY },
  occurrences: [],
  vocabularies: new Set(),
  constants: [],
  extensions: [],
};

export function symbolIndexOf(source: Source, files: Files): SymbolIndex {
  if (!cache.has(source)) {
    // A file that includes itself finds this empty index, which ends the recursion.
    cache.set(source, EMPTY_INDEX);
    cache.set(source, indexTerm(partialAstOf(source).term, source, files));
  }
  return cache.get(source) as SymbolIndex;
}

/** Indexes a term that need not be a whole file. Its includes are resolved from `home`. */
export function indexTerm(term: PartialTerm, home: Source, files: Files): SymbolIndex {
  const indexer = new Indexer(home, files);
  try {
    const { occurrences, vocabularies, constants, extensions } = indexer;
    return { vocabulary: indexer.vocabularyOf(term, []), occurrences, vocabularies, constants, extensions };
  } catch (thrown) {
    if (thrown instanceof RangeError) return EMPTY_INDEX;
    throw thrown;
  }
}

/** The occurrence at `offset`. If one ends there and another begins there, the second is returned. */
export function occurrenceAt({ occurrences }: SymbolIndex, offset: number): Occurrence | undefined {
  const touching = occurrences.filter(({ span }) => span.start <= offset && offset <= span.end);
  return touching.find(({ span }) => offset < span.end) ?? touching[0];
}

type KeyedMention = readonly [key: string, Mention];

class Indexer {
  readonly occurrences: Occurrence[] = [];
  readonly vocabularies: Set<Vocabulary> = new Set();
  readonly constants: ConstantInfo[] = [];
  readonly extensions: PartialExtension[] = [];

  constructor(
    private readonly home: Source,
    private readonly files: Files,
  ) {}

  /**
   * `sort` is the sort that the context expects, if that is known. It chooses between a `let` and a `letx` of one name.
   */
  vocabularyOf(term: PartialTerm, scope: readonly Binding[], sort?: TermSort): TermVocabulary {
    const vocabulary = this.evaluate(term, scope, sort);
    this.vocabularies.add(vocabulary.source).add(vocabulary.target ?? EMPTY);
    return vocabulary;
  }

  private evaluate(term: PartialTerm, scope: readonly Binding[], sort?: TermSort): TermVocabulary {
    switch (term.kind) {
      case "hole":
        return { source: EMPTY };
      case "zero":
        return { source: EMPTY, target: EMPTY };
      case "language":
        return { source: this.language(term) };
      case "transformation":
        return this.transformation(term, scope);
      case "extend":
        return this.extension(term, scope);
      case "variable": {
        const named = scope.filter(({ syntax }) => syntax.name.text === term.name.text);
        const binding = named.findLast(({ syntax }) => syntax.sort === sort) ?? named.at(-1);
        this.occurrences.push({ kind: "variable", span: term.name.span, binding, scope });
        return binding?.vocabulary ?? { source: EMPTY };
      }
      case "file": {
        const source = new Faults().attempt(() => this.files.open(term.name, this.home));
        this.occurrences.push({ kind: "file", span: term.span, syntax: term, source });
        return source ? symbolIndexOf(source, this.files).vocabulary : { source: EMPTY };
      }
      case "call":
        return FUNCTIONS[term.name].gives(this.vocabularyOf(term.argument, scope, FUNCTIONS[term.name].takes));
      case "let": {
        const binding = { syntax: term, vocabulary: this.vocabularyOf(term.value, scope, term.sort) };
        this.occurrences.push({ kind: "variable", span: term.name.span, binding });
        return this.vocabularyOf(term.body, [...scope, binding], sort);
      }
      case "rename": {
        const [left, right] = term.sides;
        const { source, target } = this.vocabularyOf(term.term, scope, right ? "transformation" : "language");
        return { source: this.rename(source, left), target: target && this.rename(target, right ?? []) };
      }
      case "binary":
        return this.binary(term, scope, sort);
    }
  }

  private binary(
    { operator, left, right }: PartialTerm & { kind: "binary" },
    scope: readonly Binding[],
    sort?: TermSort,
  ): TermVocabulary {
    const x = this.vocabularyOf(left, scope, operator === "o" || operator === "<<" ? "transformation" : sort);
    const y = this.vocabularyOf(right, scope, operator === "\\" || !x.target ? "language" : "transformation");
    if (operator === "o") {
      this.vocabularies.add(sum(x.source, y.target ?? EMPTY));
      return { source: y.source, target: x.target ?? EMPTY };
    }
    if (operator === "\\") {
      this.vocabularies.add(sum(y.source, x.source));
      const { productions, tokens, bareNames, precedence } = y.source;
      const removed = new Set([...productions.keys(), ...tokens.keys(), ...bareNames, ...precedence.keys()]);
      return { ...x, source: without(x.source, removed) };
    }
    return {
      source: sum(x.source, y.source),
      target: (x.target ?? y.target) && sum(x.target ?? EMPTY, y.target ?? EMPTY),
    };
  }

  private language(language: PartialLanguage): Vocabulary {
    const { tokens, bareNames, rankings, editions } = language;
    const declared: Vocabulary = {
      ...EMPTY,
      productions: productionsOf(language),
      tokens: tokensByName(tokens),
      bareNames: bareNames.map(({ key }) => key),
      precedence: byText(rankings.map(rankingOf).filter((levels) => levels.length > 0)),
    };
    const today = withMentions(
      declared,
      this.declarations(language, tokens, () => true),
    );
    return withMentions(
      today,
      editions.flatMap((edition) => this.edition(edition, today)),
    );
  }

  /**
   * Returns the mentions in a `@was` block that refer to today's constant. They include the names that the block
   * defines, except for tokens that are gone: those are known only within the block.
   */
  private edition(edition: PartialLanguage, today: Vocabulary): KeyedMention[] {
    const gone = tokensByName(edition.tokens.filter(({ name }) => !today.tokens.has(name.text)));
    const mentions = this.declarations(edition, [...edition.tokens, ...today.tokens.values()], (key) => gone.has(key));
    if (gone.size > 0) {
      const inBlock = sum(without(today, new Set(gone.keys())), { ...EMPTY, tokens: gone });
      this.vocabularies.add(withMentions(inBlock, mentions));
    }
    return mentions.filter(([key]) => !gone.has(key));
  }

  /** Records the names between one pair of braces. `visible` are the tokens that a pattern may name. */
  private declarations(
    { productions, tokens, bareNames, directiveNames, rankings, brackets, preferences, keywords }: PartialLanguage,
    visible: readonly PartialToken[],
    defines: (key: string) => boolean,
  ): KeyedMention[] {
    this.keywords(keywords);
    for (const production of productions) {
      const names = production.places.flatMap(({ name }) => name ?? []);
      this.gaps(names, { production, isDefinition: true });
      this.gaps(production.gaps, { production, isDefinition: false });
    }
    const symbols = [...productions.flatMap(({ uses }) => uses), ...directiveNames];
    return [
      ...productions.flatMap(({ head }) => this.head(head, { role: "declaration" }, defines(head.key))),
      ...bareNames.flatMap((head) => this.head(head, { role: "declaration" })),
      ...tokens.map(({ name }) => this.mention(name, { role: "new" }, defines(name.text))),
      ...tokens.flatMap(({ uses }) => uses.map((word) => this.mention(word, { role: "pattern", visible }))),
      ...symbols.map((word) => this.mention(word, { role: "symbol" })),
      ...productions.flatMap(({ exclusions }) =>
        exclusions.flatMap((listed) => listed.flatMap((head) => this.head(head, { role: "excluded", listed }))),
      ),
      ...rankings.flatMap((levels) => this.ranking(levels)),
      ...preferences.flatMap((listed) => listed.flatMap((head) => this.head(head, { role: "preferred", listed }))),
      ...brackets.flatMap((listed) => listed.flatMap((head) => this.head(head, { role: "brackets", listed }))),
    ];
  }

  private ranking(levels: readonly PartialLevel[]): KeyedMention[] {
    const listed = levels.flatMap(({ heads }) => heads);
    return levels.flatMap(({ heads, isParenthesised }) =>
      heads.flatMap((head) => this.head(head, { role: isParenthesised ? "operator" : "level", listed })),
    );
  }

  private transformation(syntax: PartialTransformation, scope: readonly Binding[]): TermVocabulary {
    const [from, to] = [syntax.source, syntax.target].map((side) => this.vocabularyOf(side, scope, "language").source);
    const constant = { syntax, source: from, target: to, typeOf: typeFunction(syntax.typing) };
    this.constants.push(constant);
    const heads = syntax.rules.flatMap((rule) => this.head(rule.head, { role: "rule", rule, constant }));
    const { source, target } = this.rules(syntax, withMentions(from, heads), to);
    // A fragment is meant to be added to its target, so a name that maps to itself is the target's.
    if (isFragment(from)) {
      const apart = syntax.typing.flatMap(([{ text }]) => (constant.typeOf(text) === text ? [] : text));
      this.vocabularies.add(sum(without(to, new Set([...apart, ...from.productions.keys()])), source));
    }
    return { source, target };
  }

  /** `idx(host) + (| { … } -> host rules |)`, followed by the base if that is a transformation. */
  private extension(syntax: PartialExtension, scope: readonly Binding[]): TermVocabulary {
    const { base, typing, language } = syntax;
    this.extensions.push(syntax);
    const { source: host, target: last } = this.vocabularyOf(base, scope);
    const rules = language.productions.flatMap(({ rule }) => rule ?? []);
    const { source, target } = this.rules({ typing, rules }, this.language(language), host);
    this.vocabularies.add(source).add(target);
    return { source: sum(host, source), target: last ?? target };
  }

  /** Records the names in a typing and on the right sides of rules, and adds them to the two languages. */
  private rules(
    { typing, rules }: Pick<PartialTransformation, "typing" | "rules">,
    from: Vocabulary,
    to: Vocabulary,
  ): Required<TermVocabulary> {
    const typeOf = typeFunction(typing);
    for (const { head, gaps, variables, keywords } of rules) {
      this.keywords(keywords);
      const production = from.productions.get(head.key);
      if (!production) continue;
      const binders = variables.map((variable) => ({ ...variable, variables: [variable] }));
      this.gaps(binders, { production, isDefinition: true, typeOf });
      this.gaps(gaps, { production, isDefinition: false, typeOf });
    }
    const source = withMentions(
      from,
      typing.map(([name]) => this.mention(name, { role: "typing", within: from })),
    );
    const target = withMentions(to, [
      ...typing.flatMap(([, type]) => (type ? [this.mention(type, { role: "typing", within: to })] : [])),
      ...rules.flatMap(({ nodes }) => nodes.flatMap((node) => this.head(node, { role: "tree", within: to }))),
    ]);
    return { source, target };
  }

  private rename(start: Vocabulary, renamings: readonly PartialRenaming[]): Vocabulary {
    return renamings.reduce((within, { to, from, renaming }) => {
      const [, mention] = this.mention(to, { role: "new" });
      if (!from || !renaming) return within;
      const before = withMentions(within, this.head(from, { role: "renaming", within }));
      return withMentions(renamed(before, renaming), [[renamedKey(from.key, renaming), mention]]);
    }, start);
  }

  private head(head: PartialHead, context: NameContext, isDefinition: boolean = false): KeyedMention[] {
    const { nonterminal, name, key } = head;
    // The dot of `.p` counts as a part of the name.
    const named = name && { text: key, span: nonterminal ? name.span : head.span };
    return [nonterminal, named].flatMap((word) => (word ? [this.mention(word, context, isDefinition, head)] : []));
  }

  private mention(
    { text, span }: Word,
    context: NameContext,
    isDefinition: boolean = false,
    head?: PartialHead,
  ): KeyedMention {
    const occurrence: NameOccurrence = { kind: "name", span, isDefinition, context, head };
    this.occurrences.push(occurrence);
    return [text, occurrence];
  }

  private gaps(gaps: readonly PartialGap[], context: Omit<GapOccurrence, "kind" | "span" | "gap">): void {
    for (const gap of gaps) this.occurrences.push({ kind: "gap", span: gap.span, gap, ...context });
  }

  private keywords(keywords: readonly PartialKeyword[]): void {
    for (const keyword of keywords) this.occurrences.push({ kind: "keyword", span: keyword.span, keyword });
  }
}

function tokensByName(tokens: readonly PartialToken[]): Map<string, PartialToken> {
  return new Map(tokens.map((each) => [each.name.text, each]));
}

/** The levels as far as they are typed. */
function rankingOf(levels: readonly PartialLevel[]): Ranking {
  return levels
    .map(({ heads, associativity }) => ({ members: heads.filter(({ name }) => name), associativity }))
    .filter(({ members }) => members.length > 0);
}

function typeFunction(typing: PartialTyping): ConstantInfo["typeOf"] {
  const types = new Map(typing.map(([name, type = name]) => [name.text, type.text]));
  return (name: string): string => types.get(name) ?? name;
}
