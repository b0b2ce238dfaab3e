// Translates a BNFC grammar.
import { type Diagnostic, Failure, Faults } from "../../text/diagnostic.ts";
import { Source, type Span } from "../../text/source.ts";
import { badEntryPoint, definedTwice, listNotDefined, noRules, notDefined } from "../errors.ts";
import { declareTokens, type LexerRule } from "../model/lexicon.ts";
import { type Alternative, type Element, type Grammar, type ImportedRule, nullableNames } from "../model/model.ts";
import { NameAllocator } from "../model/names.ts";
import { anyOf, text } from "../model/patterns.ts";
import { resolveDangling } from "../passes/dangling-else.ts";
import { lower } from "../passes/lower.ts";
import { type BnfcFile, type BnfcRule, type Category, type ListMacro, readBnfc } from "./reader.ts";
import { rankByShifts } from "./shifts.ts";

const BUILT_IN: string = String.raw`
  token Ident letter (letter | digit | ["_'"])* ;
  token Integer digit+ ;
  token Double digit+ '.' digit+ ('e' '-'? digit+)? ;
  token String '"' (char - ["\"\\\n"] | '\\' ["\"\\'nrtf"])* '"' ;
  token Char '\'' (char - ["'\\"] | '\\' ["'\\nrtf"]) '\'' ;`;

export function importBnfc(source: Source, warnings: Diagnostic[]): Grammar {
  const file = withZeroLevels(readBnfc(source, warnings));
  const entry = file.entryPoints[0] ?? firstCategory(file);
  if (!entry) throw new Failure(noRules(source.span(0)));
  const categories = new Categories(withListMacros(file));
  const { names } = categories;
  const start = categories.ruleFor(entry);
  const rules = lower(categories.rules(), names, false);
  if (!rules.has(start)) throw new Failure(badEntryPoint(entry.span, start));
  rankByShifts(rules);
  resolveDangling(rules, names, false, warnings);
  const lexerRules = lexerRulesOf(file, categories, source.span(0));
  const used = new Set(lexerRules.filter((each) => each.pattern.kind === "text" || categories.used.has(each.name)));
  return {
    tool: "BNFC",
    comments: file.comments,
    start,
    rules,
    ...declareTokens(lexerRules, used, names, warnings),
  };
}

/**
 * BNFC keeps `Exp0` apart from `Exp`. Where the grammar does not define both and lead to `Exp0` from another category,
 * the author can only have meant them as one, and `Exp0` becomes `Exp`.
 */
function withZeroLevels(file: BnfcFile): BnfcFile {
  const defined = new Set(file.rules.map(({ category }) => category.name));
  const used = new Set(
    file.rules.flatMap(({ category, parts }) =>
      parts.flatMap((part) => (part.kind === "category" && part.name !== category.name ? part.name : [])),
    ),
  );
  const merged = (category: Category): Category => {
    const name = category.name.replace(/(?<=\D)0$/, "");
    return defined.has(name) && defined.has(category.name) && used.has(category.name)
      ? category
      : { ...category, name };
  };
  return {
    ...file,
    rules: file.rules.map((rule) => ({
      ...rule,
      category: merged(rule.category),
      parts: rule.parts.map((part) => (part.kind === "category" ? merged(part) : part)),
    })),
    lists: file.lists.map((list) => ({ ...list, element: merged(list.element) })),
    entryPoints: file.entryPoints.map(merged),
    internal: file.internal.map(merged),
  };
}

/** The category that the file defines first, by a rule or by a list macro. */
function firstCategory({ rules: [rule], lists: [list] }: BnfcFile): Category | undefined {
  return list && (!rule || list.span.start < rule.span.start) ? listOf(list.element) : rule?.category;
}

/** Replaces hand-written list rules with a `separator` or `terminator` macro, where they are equivalent to one. */
function withListMacros(file: BnfcFile): BnfcFile {
  const keysOf = (parts: BnfcRule["parts"]): string[] =>
    parts.map((part) => (part.kind === "literal" ? `"${part.text}` : keyOf(part)));
  const shapeOf = (rights: readonly BnfcRule["parts"][]): string => JSON.stringify(rights.map(keysOf).sort());
  const found = file.rules.flatMap(({ category, parts, span }): ListMacro | [] => {
    const [element] = parts;
    const mark = parts.slice(1, -1).filter((part) => part.kind === "literal");
    if (element?.kind !== "category" || keyOf(listOf(element)) !== keyOf(category) || parts.length < 2) return [];
    const actual = shapeOf(
      file.rules.filter((rule) => keyOf(rule.category) === keyOf(category)).map((rule) => rule.parts),
    );
    const kinds = [
      { isSeparator: false, isNonEmpty: false, bases: [[]] },
      { isSeparator: false, isNonEmpty: true, bases: [[element, ...mark]] },
      { isSeparator: true, isNonEmpty: false, bases: [[], [element]] },
      { isSeparator: true, isNonEmpty: true, bases: [[element]] },
    ];
    const kind = kinds.find(({ bases }) => shapeOf([...bases, [element, ...mark, category]]) === actual);
    return kind ? { ...kind, element, mark, span } : [];
  });
  const replaced = new Set(found.map(({ element }) => keyOf(listOf(element))));
  return {
    ...file,
    lists: [...file.lists, ...found],
    rules: file.rules.filter(({ category }) => !replaced.has(keyOf(category))),
  };
}

/**
 * The lexer rules in order of priority: the literals, the grammar's tokens, and then the built-in tokens that it uses.
 */
function lexerRulesOf(file: BnfcFile, { names, used, builtIn }: Categories, span: Span): LexerRule[] {
  const literals = new Map<string, Span>();
  for (const each of [...file.rules, ...file.lists]) {
    for (const part of "mark" in each ? each.mark : each.parts)
      if (part.kind === "literal" && !literals.has(part.text)) literals.set(part.text, each.span);
  }
  return [
    ...Array.from(
      literals,
      ([literal, span]): LexerRule => ({ name: `"${literal}`, pattern: text(literal), role: "token", span }),
    ),
    ...file.tokens,
    ...builtIn.filter(({ name }) => used.has(name)).map((rule) => ({ ...rule, span: used.get(rule.name) as Span })),
    // BNFC skips comments and spaces before every token, as Banana does, so they do not compete with the tokens.
    ...[{ name: "Blank", pattern: anyOf(" \t\n\r\f\v"), span }, ...file.commentPatterns].map(
      (each): LexerRule => ({ ...each, name: names.fresh(each.name), role: "skipped", mode: "skipped" }),
    ),
  ];
}

/** Gives each category its name, its productions, and the symbol that stands for it. */
class Categories {
  readonly names: NameAllocator;
  readonly builtIn: readonly LexerRule[];
  /** Where each token is first used. */
  readonly used: Map<string, Span> = new Map();
  private readonly tokens: Map<string, Span> = new Map();
  private readonly defined: ReadonlySet<string>;
  private readonly listNames: Map<string, string> = new Map();
  /** The lists that are defined by a single macro which the notation can express directly, and so need no rule. */
  private readonly plainLists: Map<string, ListMacro> = new Map();
  /** For each `terminator`, the rule for one element followed by that terminator. */
  private readonly terminated: Map<Span, ImportedRule<Element>> = new Map();
  private readonly faults: Faults = new Faults();

  constructor(private readonly file: BnfcFile) {
    const own = [...file.rules.map(({ category }) => category), ...file.internal];
    const lists = file.lists.map(({ element }) => listOf(element));
    this.defined = new Set([...own, ...lists].map(keyOf));
    for (const { name, span } of file.tokens) {
      const earlier = this.tokens.get(name) ?? own.find((each) => keyOf(each) === name)?.span;
      if (earlier) this.faults.add(definedTwice(span, name, earlier));
      this.tokens.set(name, span);
    }
    const { tokens } = readBnfc(new Source("built-in", BUILT_IN), []);
    this.builtIn = tokens.filter(({ name }) => !this.tokens.has(name) && !this.defined.has(name));
    for (const { name, span } of this.builtIn) this.tokens.set(name, span);
    this.names = new NameAllocator([...this.defined, ...this.tokens.keys()]);
    for (const macro of file.lists) {
      const key = keyOf(listOf(macro.element));
      const isAlone = [...own, ...lists].filter((each) => keyOf(each) === key).length === 1;
      if (isAlone && macro.element.depth === 0 && (macro.mark.length === 0 || !macro.isSeparator || macro.isNonEmpty))
        this.plainLists.set(key, macro);
    }
  }

  /** The name of a category. For a list it is the name of a rule, which even a plain list then gets. */
  ruleFor(category: Category): string {
    const key = keyOf(category);
    if (this.tokens.has(key)) this.used.set(key, this.used.get(key) ?? category.span);
    else if (!this.defined.has(key)) this.faults.add(this.missing(category));
    if (category.depth === 0) return key;
    if (!this.listNames.has(key))
      this.listNames.set(key, this.names.fresh("List".repeat(category.depth) + category.name));
    return this.listNames.get(key) as string;
  }

  rules(): ImportedRule<Element>[] {
    const { file } = this;
    const rules = new Map<string, { name: string; comments: string[]; alternatives: Alternative<Element>[] }>();
    const ruleOf = (category: Category): { comments: string[]; alternatives: Alternative<Element>[] } => {
      const name = this.ruleFor(category);
      const rule = rules.get(name) ?? { name, comments: [], alternatives: [] };
      rules.set(name, rule);
      return rule;
    };
    for (const { category, heading = [], parts, ...rest } of file.rules) {
      const rule = ruleOf(category);
      rule.comments.push(...heading);
      rule.alternatives.push({
        ...rest,
        parts: parts.flatMap((part) => (part.kind === "literal" ? part : this.elementsOf(part))),
      });
    }
    const nullable = nullableNames(rules.values());
    for (const macro of file.lists) {
      const list = listOf(macro.element);
      if (this.plainLists.has(keyOf(list)) && !this.listNames.has(keyOf(list))) continue;
      const { span, mark, isSeparator, isNonEmpty, element } = macro;
      const { alternatives } = ruleOf(list);
      alternatives.push({ span, label: "list", parts: this.listFor(macro) });
      // BNFC lets a list that may be empty end in its separator.
      if (isSeparator && !isNonEmpty && mark.length > 0 && !nullable.has(keyOf(element)))
        alternatives.push({
          span,
          label: "trailing",
          parts: [...this.listFor({ ...macro, isNonEmpty: true }), ...mark],
        });
    }
    this.faults.throwIfAny();
    return [...rules.values(), ...this.terminated.values()];
  }

  private elementsOf(category: Category): Element[] {
    const macro = this.plainLists.get(keyOf(category));
    if (macro) return this.listFor(macro);
    const name = this.ruleFor(category);
    // A token that is one fixed text is not declared, but written as that literal.
    const pattern = this.file.tokens.find((token) => token.name === name)?.pattern;
    return [pattern?.kind === "text" ? { kind: "literal", text: pattern.text } : { kind: "name", name }];
  }

  private listFor({ element, isSeparator, isNonEmpty, mark, span }: ListMacro): Element[] {
    const body = this.elementsOf(element);
    const repeat = isNonEmpty ? "+" : "*";
    if (mark.length === 0) return [{ kind: "repeat", body, repeat }];
    if (!isSeparator) {
      const rule = this.terminated.get(span) ?? {
        name: this.names.fresh(`${element.name}Item`),
        alternatives: [{ span, label: "item", parts: [...body, ...mark] }],
      };
      this.terminated.set(span, rule);
      return [{ kind: "repeat", body: [{ kind: "name", name: rule.name }], repeat }];
    }
    const some: Element[] = [...body, { kind: "repeat", body: [...mark, ...body], repeat: "*" }];
    return isNonEmpty ? some : [{ kind: "repeat", body: some, repeat: "?" }];
  }

  private missing(category: Category): Diagnostic {
    const { span, depth } = category;
    if (depth > 0) return listNotDefined(span, keyOf({ ...category, depth: depth - 1 }));
    return notDefined(span, category.name, [...this.defined, ...this.tokens.keys()]);
  }
}

function listOf(element: Category): Category {
  return { ...element, depth: element.depth + 1 };
}

function keyOf(category: Category): string {
  return "[".repeat(category.depth) + category.name + "]".repeat(category.depth);
}
