import { type DocPair, docsOf } from "../grammar/docs.ts";
import { tokenAndNonterminal } from "../grammar/errors.ts";
import { type Escapes, Language, type NameRule, type NestedComment, type Production } from "../grammar/language.ts";
import { nameRulesByText } from "../grammar/name-equality.ts";
import { sameEscapes, sameScoping } from "../grammar/operators/correct.ts";
import { checkPrecedence } from "../grammar/precedence/check.ts";
import {
  type BracketsMention,
  byText,
  type Mention,
  nonterminalOf,
  type Ranking,
} from "../grammar/precedence/declarations.ts";
import { twoNonterminals } from "../grammar/precedence/errors.ts";
import { sameProduction } from "../grammar/symbols.ts";
import { decodeString } from "../notation/strings.ts";
import type { Declaration, Head, LevelSyntax, PatternSyntax, Word } from "../notation/syntax.ts";
import { foldCase, keyOfSpelling, spells } from "../regular/caseless.ts";
import { Failure, Faults } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import {
  badExtension,
  escapeOfSeveral,
  notCorrectable,
  nothingToCorrect,
  ruleOutsideExtend,
  sameDelimiters,
  symbolsCorrected,
} from "./errors.ts";
import { continuing, declareProduction, literalOf, onlyOnce } from "./production.ts";
import { buildTokens, type TokenSyntax } from "./tokens.ts";

/** A language, and the productions and tokens that were given by their names alone, for the right side of `\`. */
export interface DeclaredLanguage {
  readonly language: Language;
  readonly alone: ReadonlyMap<string, Span>;
}

/** `{ declarations }`. Only in an extension may a production have its rule beside it. */
export function declareLanguage(declarations: readonly Declaration[], isExtension: boolean = false): DeclaredLanguage {
  const constant = new Constant(
    declarations.some(({ kind }) => kind === "caseless"),
    isExtension,
  );
  const language = constant.declareAll(declarations);
  const faults = new Faults();
  const blocks = declarations.filter((each) => each.kind === "was");
  const editions = new Set(blocks.flatMap((block) => faults.attempt(() => editionOf(block, constant, language)) ?? []));
  faults.attempt(() => checkPrecedence(language));
  faults.throwIfAny();
  return { language: editions.size > 0 ? new Language({ ...language, editions }) : language, alone: constant.alone };
}

/** Gathers the declarations between one pair of braces. */
class Constant {
  readonly patterns: Map<string, TokenSyntax> = new Map();
  readonly alone: Map<string, Span> = new Map();
  private readonly productions: Map<string, Production> = new Map();
  private readonly labels: Map<string, string> = new Map();
  private readonly escapes: Map<string, Escapes> = new Map();
  private readonly nested: Map<string, NestedComment> = new Map();
  private readonly docs: DocPair[] = [];
  private readonly nameRules: NameRule[] = [];
  private readonly rankings: Ranking[] = [];
  private readonly preferences: Ranking[] = [];
  private readonly brackets: Map<string, BracketsMention> = new Map();
  private readonly lists: Record<
    "start" | "first" | "approximate" | "global" | "extensions" | "tightBefore" | "tightAfter" | "closers",
    Set<string>
  > = {
    start: new Set(),
    first: new Set(),
    approximate: new Set(),
    global: new Set(),
    extensions: new Set(),
    tightBefore: new Set(),
    tightAfter: new Set(),
    closers: new Set(),
  };
  private readonly once: (what: string, at: Span) => void = onlyOnce();
  private readonly nonterminalOf: (head: Head) => string = continuing();

  constructor(
    readonly isCaseless: boolean,
    private readonly isExtension: boolean = false,
  ) {}

  /** `inherited` are tokens from outside the braces, which these declarations may name or replace. */
  declareAll(declarations: readonly Declaration[], inherited: Iterable<[string, TokenSyntax]> = []): Language {
    const { productions, patterns, labels, escapes, nested, brackets } = this;
    const faults = new Faults();
    for (const declaration of declarations) faults.attempt(() => this.declare(declaration));
    const tokens = faults.attempt(() => buildTokens(new Map([...inherited, ...patterns])));
    const { start, first, ...lists } = this.lists;
    const [leading] = productions.values();
    const firsts = first.size === 0 && leading ? new Set([leading.nonterminal]) : first;
    const precedence = byText(this.rankings);
    const language = new Language({
      ...lists,
      productions,
      tokens,
      labels,
      escapes,
      nested,
      docs: docsOf(this.docs),
      precedence,
      brackets,
      preferences: byText(this.preferences),
      nameRules: nameRulesByText(this.nameRules),
      starts: start,
      firsts,
    });
    for (const [name, { name: word }] of patterns) {
      const [namesake] = language.productionsOf(name);
      if (namesake) faults.add(tokenAndNonterminal(name, word.span, namesake.span));
    }
    faults.throwIfAny();
    return language;
  }

  private declare(declaration: Declaration): void {
    const { once, isCaseless } = this;
    switch (declaration.kind) {
      case "production": {
        const { head, symbols, rule } = declaration;
        if (rule && !this.isExtension) throw new Failure(ruleOutsideExtend(rule.right.span));
        const declared = declareProduction(this.nonterminalOf(head), declaration, isCaseless);
        once(declared.key, head.span);
        if (symbols) this.productions.set(declared.key, declared);
        else this.alone.set(declared.key, head.span);
        break;
      }
      case "token": {
        const { name, pattern } = declaration;
        once(`the token ${name.text}`, name.span);
        if (pattern) this.patterns.set(name.text, { name, pattern, isCaseless });
        else this.alone.set(name.text, name.span);
        break;
      }
      case "escape": {
        const { name, pairs } = declaration;
        once(`the escapes of ${name.text}`, name.span);
        this.escapes.set(name.text, { table: escapeTable(pairs), span: name.span });
        break;
      }
      case "label":
        once(`the label of ${declaration.name.text}`, declaration.name.span);
        this.labels.set(declaration.name.text, decodeString(declaration.label));
        break;
      case "nested": {
        const { span, text } = declaration.open;
        const [open, close] = [declaration.open, declaration.close].map((each) => literalOf(each, isCaseless));
        once(`the comment that begins with ${open.isCaseless ? foldCase(text) : text}`, span);
        if (spells(open, close.text) || spells(close, open.text))
          throw new Failure(sameDelimiters(declaration.close.span));
        this.nested.set(keyOfSpelling(open), { open, close, span });
        break;
      }
      case "doc":
        for (const opener of declaration.openers)
          for (const { text } of declaration.names) this.docs.push([text, literalOf(opener, false).text]);
        break;
      case "names": {
        const { name, difference, piece } = declaration;
        this.nameRules.push({ token: name.text, kind: difference, piece: piece?.text, span: name.span });
        break;
      }
      case "extension": {
        const ending = decodeString(declaration.ending);
        if (!/^(\.[\p{L}\p{N}_+-]+)+$/u.test(ending)) throw new Failure(badExtension(declaration.ending.span));
        this.lists.extensions.add(ending);
        break;
      }
      case "precedence":
        this.rankings.push(rankingOf(declaration.levels));
        break;
      case "prefer":
        this.preferences.push(rankingOf(declaration.levels));
        break;
      case "brackets": {
        const mention = mentioning();
        for (const head of declaration.heads) {
          const { key, span } = mention(head);
          this.brackets.set(key, { span, isMinimal: Boolean(head.isMinimal || this.brackets.get(key)?.isMinimal) });
        }
        break;
      }
      case "tightBefore":
      case "tightAfter":
      case "closers":
        for (const literal of declaration.literals) this.lists[declaration.kind].add(literalOf(literal, false).text);
        break;
      case "start":
      case "first":
      case "approximate":
      case "global":
        for (const { text } of declaration.names) this.lists[declaration.kind].add(text);
        break;
      // These two bear on the whole constant, so `declareLanguage` sees to them.
      case "caseless":
      case "was":
    }
  }
}

function rankingOf(levels: readonly LevelSyntax[]): Ranking {
  const mention = mentioning();
  const ranking = levels.map(({ heads, associativity }) => ({ members: heads.map(mention), associativity }));
  const [first, ...others] = ranking.flatMap(({ members }) => members);
  const stranger = others.find(({ key }) => nonterminalOf(key) !== nonterminalOf(first.key));
  if (stranger) throw new Failure(twoNonterminals(first, stranger));
  return ranking;
}

/** Within one declaration, `.q` goes on with the nonterminal before it. */
function mentioning(): (head: Head) => Mention {
  const nonterminalOf = continuing();
  return (head: Head): Mention => ({ key: `${nonterminalOf(head)}.${head.name}`, span: head.span });
}

/** What `@was { … }` says that the constant was, without all that is still the same `today`. */
function editionOf({ declarations, span }: Declaration & { kind: "was" }, owner: Constant, today: Language): Language {
  const block = new Constant(owner.isCaseless);
  const edition = block.declareAll(declarations, owner.patterns);
  if (block.alone.size > 0 || declarations.some(({ kind }) => !["production", "token", "escape"].includes(kind)))
    throw new Failure(notCorrectable(span));
  const faults = new Faults();
  const named = new Set([...block.patterns.values()].flatMap(({ pattern }) => referencesIn(pattern)));
  for (const [name, { name: word }] of block.patterns)
    if (!today.tokens.has(name) && !named.has(name)) faults.add(nothingToCorrect(word.span, name, today.tokens.keys()));
  for (const [name, { span }] of edition.escapes)
    if (!today.escapes.has(name)) faults.add(nothingToCorrect(span, `@escape ${name}`, []));
  for (const earlier of edition.declared) {
    const production = today.productions.get(earlier.key);
    if (!production) faults.add(nothingToCorrect(earlier.span, earlier.key, today.productions.keys()));
    else if (!sameProduction(earlier, production)) faults.add(symbolsCorrected(earlier, production));
  }
  faults.throwIfAny();
  const changed = <V>(
    part: (each: Language) => ReadonlyMap<string, V>,
    same: (a: V, b: V) => boolean,
  ): Map<string, V> => new Map([...part(edition)].filter(([name, was]) => !same(was, part(today).get(name) ?? was)));
  return new Language({
    tokens: changed(
      (each) => each.tokens,
      (a, b) => a.pattern.printed === b.pattern.printed,
    ),
    escapes: changed((each) => each.escapes, sameEscapes),
    productions: changed((each) => each.productions, sameScoping),
  });
}

function referencesIn(pattern: PatternSyntax): string[] {
  if (pattern.kind === "repeat") return referencesIn(pattern.body);
  if ("parts" in pattern) return pattern.parts.flatMap(referencesIn);
  return pattern.kind === "reference" ? [pattern.word.text] : [];
}

function escapeTable(pairs: readonly (readonly [Word, Word])[]): Map<string, string> {
  const once = onlyOnce();
  return new Map(
    pairs.map(([from, to]) => {
      const character = decodeString(from);
      if ([...character].length !== 1) throw new Failure(escapeOfSeveral(from.span));
      once(`the escape of ${from.text}`, from.span);
      return [character, decodeString(to)];
    }),
  );
}
