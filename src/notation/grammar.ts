import type nearley from "nearley";
import type { Repetition } from "../grammar/language.ts";
import type { Renaming } from "../grammar/operators/rename.ts";
import { spanning } from "../text/source.ts";
import { decodeString } from "./strings.ts";
import type {
  Declaration,
  FunctionName,
  GroupSyntax,
  Head,
  LevelSyntax,
  MarkSyntax,
  Operator,
  PatternSyntax,
  RuleSyntax,
  ScopingSyntax,
  StringSyntax,
  SymbolSyntax,
  TermSyntax,
  TreeSyntax,
  Word,
} from "./syntax.ts";

// The grammar of the notation, in nearley's format. It is the one definition of terms and trees. In a rule,
// `'x'` is a lexeme with that text, `%x` one of that type, and the function gets one value for each symbol.

export const RULES: nearley.ParserRule[] = [];

function rule<Values extends unknown[]>(definition: string, build?: (...values: Values) => unknown): void {
  const [name, , ...words] = definition.split(" ");
  const symbols = words.map((word) =>
    word[0] === "'" ? { literal: word.slice(1, -1) } : word[0] === "%" ? { type: word.slice(1) } : word,
  );
  RULES.push({
    name,
    symbols,
    postprocess: (values: unknown[]): unknown => (build ? build(...(values as Values)) : values[0]),
  });
}

/** A list from its end. A parser builds each prefix of a list, so arrays would take quadratic time. */
interface Chain<T> {
  readonly last: T;
  readonly rest?: Chain<T>;
}

/** Defines `name` as one or more `item`. */
function many(name: string, item: string, separator?: string): void {
  rule(`${name} → ${item}`, (last: unknown): Chain<unknown> => ({ last }));
  rule(
    [name, "→", name, separator, item].filter(Boolean).join(" "),
    (rest: Chain<unknown>, ...more: unknown[]): Chain<unknown> => ({ rest, last: more.at(-1) }),
  );
  optional(name);
}

/** Defines `name?`. */
function optional(name: string): void {
  rule(`${name}? → ${name}`);
  rule(`${name}? →`, (): undefined => undefined);
}

function items<T>(chain: Chain<T> | undefined): T[] {
  const all: T[] = [];
  for (let link = chain; link; link = link.rest) all.push(link.last);
  return all.reverse();
}

function choice(name: string, ...options: string[]): void {
  for (const option of options) rule(`${name} → ${option}`);
}

choice("name", "%word", "%zero");

// Terms. An "open" term ends in a `let`, which reaches as far right as it can.

function binary(left: TermSyntax, { text, span }: Word, right: TermSyntax): TermSyntax {
  const operator = (text === "∘" ? "o" : text) as Operator;
  return { kind: "binary", operator, at: span, left, right, span: spanning(left.span, right.span) };
}

choice("term", "sum", "openSum");
choice("plus", "'+'", "'\\'", "'<<'");
choice("after", "'o'", "'∘'");
choice("binder", "'let'", "'letx'");
choice("function", "'src'", "'tgt'", "'idx'", "'inv'");
rule("sum → sum plus composition", binary);
rule("sum → composition");
rule("openSum → sum plus openComposition", binary);
rule("openSum → openComposition");
rule("composition → composition after renamed", binary);
rule("composition → renamed");
rule("openComposition → composition after let", binary);
rule("openComposition → let");
rule(
  "let → binder %word '=' term 'in' term",
  (binder: Word, name: Word, _: Word, value: TermSyntax, _in: Word, body: TermSyntax): TermSyntax => {
    const sort = binder.text === "let" ? "language" : "transformation";
    return { kind: "let", sort, name: name.text, value, body, span: spanning(binder.span, body.span) };
  },
);

rule("renamed → atom");
rule(
  "renamed → renamed '[' renamings ']'",
  (term: TermSyntax, _: Word, source: Chain<Renaming>, close: Word): TermSyntax => {
    return { kind: "rename", term, source: items(source), span: spanning(term.span, close.span) };
  },
);
rule(
  "renamed → renamed '[' renamings? '|' renamings? ']'",
  (
    term: TermSyntax,
    _: Word,
    source: Chain<Renaming>,
    _bar: Word,
    target: Chain<Renaming>,
    close: Word,
  ): TermSyntax => {
    return {
      kind: "rename",
      term,
      source: items(source),
      target: items(target),
      span: spanning(term.span, close.span),
    };
  },
);
many("renamings", "renaming", "','");
rule("renaming → name '/' name", (to: Word, _: Word, from: Word): Renaming => {
  return { to: to.text, from: from.text, span: spanning(to.span, from.span) };
});
rule("renaming → name '/' fullHead", (to: Word, _: Word, { nonterminal, name, span }: Head): Renaming => {
  return { to: to.text, from: name, nonterminal, span: spanning(to.span, span) };
});

rule("atom → base");
rule("base → %word", ({ text, span }: Word): TermSyntax => ({ kind: "variable", name: text, span }));
rule("base → %string", (name: Word): TermSyntax => ({ kind: "file", name, span: name.span }));
rule("base → '(' term ')'", (_: Word, term: TermSyntax): TermSyntax => term);
rule(
  "atom → 'extend' base typing? '{' declarations? '}'",
  (
    word: Word,
    base: TermSyntax,
    typing: Chain<[Word, Word]>,
    _: Word,
    all: Chain<Declaration>,
    close: Word,
  ): TermSyntax => {
    return {
      kind: "extend",
      base,
      typing: items(typing),
      declarations: items(all),
      span: spanning(word.span, close.span),
    };
  },
);
rule("atom → %zero", ({ span }: Word): TermSyntax => ({ kind: "zero", span }));
rule("atom → '∅'", ({ span }: Word): TermSyntax => ({ kind: "language", declarations: [], span }));
rule("atom → function '(' term ')'", (name: Word, _: Word, argument: TermSyntax, close: Word): TermSyntax => {
  return { kind: "call", name: name.text as FunctionName, argument, span: spanning(name.span, close.span) };
});
rule("atom → '{' declarations? '}'", (open: Word, declarations: Chain<Declaration>, close: Word): TermSyntax => {
  return { kind: "language", declarations: items(declarations), span: spanning(open.span, close.span) };
});
rule(
  "atom → '(|' term '->' term typing? rules? '|)'",
  (
    open: Word,
    source: TermSyntax,
    _: Word,
    target: TermSyntax,
    typing: Chain<[Word, Word]>,
    all: Chain<RuleSyntax>,
    close: Word,
  ): TermSyntax => {
    const span = spanning(open.span, close.span);
    return { kind: "transformation", source, target, typing: items(typing), rules: items(all), span };
  },
);

// Languages.

rule("fullHead → name '.' name", (nonterminal: Word, _: Word, name: Word): Head => {
  return { nonterminal: nonterminal.text, name: name.text, span: spanning(nonterminal.span, name.span) };
});
rule("head → fullHead");
rule("head → '.' name", (dot: Word, name: Word): Head => ({ name: name.text, span: spanning(dot.span, name.span) }));

many("declarations", "declaration");
many("names", "name", "','");
choice("tokenName", "name", "'$'");

/** What stands after a production's symbols: an annotation on its names, or the string of a `@since`. */
type Annotation = ScopingSyntax | Word;

function productionOf(head: Head, _: Word, symbols: Chain<SymbolSyntax>, annotations: Chain<Annotation>): Declaration {
  const scoping = items(annotations).filter((each) => "directive" in each);
  const since = items(annotations).filter((each) => "text" in each);
  return { kind: "production", head, symbols: items(symbols), scoping, ...(since.length > 0 && { since }) };
}

many("annotations", "annotation");
rule("annotation → scoping");
rule("annotation → '@since' %string", (_: Word, mark: Word): Word => mark);
rule("declaration → head ':' symbols? annotations? ';'", productionOf);
rule(
  "declaration → head ':' symbols? annotations? '=>' right namings? ';'",
  (
    head: Head,
    colon: Word,
    symbols: Chain<SymbolSyntax>,
    annotations: Chain<Annotation>,
    arrow: Word,
    right: TreeSyntax,
    namings: Chain<RuleSyntax["annotations"]>,
  ): Declaration => {
    const own = { rule: ruleOf(head, arrow, right, namings) };
    return { ...productionOf(head, colon, symbols, annotations), ...own };
  },
);
rule("declaration → head ';'", (head: Head): Declaration => ({ kind: "production", head }));
rule("declaration → tokenName '=' pattern ';'", (name: Word, _: Word, pattern: PatternSyntax): Declaration => {
  return { kind: "token", name, pattern };
});
rule("declaration → tokenName ';'", (name: Word): Declaration => ({ kind: "token", name }));
for (const kind of ["start", "first", "approximate", "global"] as const) {
  rule(
    `declaration → '@${kind}' names ';'`,
    (_: Word, names: Chain<Word>): Declaration => ({ kind, names: items(names) }),
  );
}
rule("declaration → '@global' '*' ';'", (_: Word, all: Word): Declaration => ({ kind: "global", names: [all] }));
rule("declaration → '@names' name 'caseless' ';'", (_: Word, name: Word): Declaration => {
  return { kind: "names", name, difference: "caseless" };
});
for (const own of ["decode", "ignore"] as const) {
  rule(`declaration → '@names' name '${own}' name ';'`, (_: Word, name: Word, _own: Word, piece: Word): Declaration => {
    return { kind: "names", name, difference: own, piece };
  });
}
rule("declaration → '@extension' %string ';'", (_: Word, ending: Word): Declaration => ({ kind: "extension", ending }));
rule("declaration → '@label' name %string ';'", (_: Word, name: Word, label: Word): Declaration => {
  return { kind: "label", name, label };
});

many("escapes", "escape", "','");
rule("escape → %string '->' %string", (from: Word, _: Word, to: Word): [Word, Word] => [from, to]);
rule("declaration → '@escape' name escapes ';'", (_: Word, name: Word, pairs: Chain<[Word, Word]>): Declaration => {
  return { kind: "escape", name, pairs: items(pairs) };
});

many("strings", "%string", "','");
choice("side", "'before'", "'after'");
rule("declaration → '@tight' side strings ';'", (_: Word, side: Word, strings: Chain<Word>): Declaration => {
  return { kind: side.text === "before" ? "tightBefore" : "tightAfter", literals: items(strings) };
});

rule("declaration → '@implied' 'before' strings ';'", (_: Word, _before: Word, strings: Chain<Word>): Declaration => {
  return { kind: "closers", literals: items(strings) };
});

rule(
  "declaration → '@doc' strings 'before' names ';'",
  (_: Word, openers: Chain<Word>, _before: Word, names: Chain<Word>): Declaration => {
    return { kind: "doc", openers: items(openers), names: items(names) };
  },
);

many("heads", "head", "','");
many("levels", "level", "'>'");
choice("associativity", "'left'", "'right'", "'none'");
rule("level → head", (head: Head): LevelSyntax => ({ heads: [head] }));
rule("level → associativity '(' heads ')'", ({ text }: Word, _: Word, heads: Chain<Head>): LevelSyntax => {
  return { associativity: text as LevelSyntax["associativity"], heads: items(heads) };
});
rule("declaration → '@precedence' levels ';'", (_: Word, levels: Chain<LevelSyntax>): Declaration => {
  return { kind: "precedence", levels: items(levels) };
});
many("worse", "head", "'>'");
rule(
  "declaration → '@prefer' head '>' worse ';'",
  (_: Word, best: Head, _than: Word, worse: Chain<Head>): Declaration => {
    return { kind: "prefer", levels: [best, ...items(worse)].map((head) => ({ heads: [head] })) };
  },
);
many("pairs", "pair", "','");
rule("pair → head");
rule("pair → 'minimal' '(' head ')'", (_: Word, _open: Word, head: Head): unknown => ({ ...head, isMinimal: true }));
rule("declaration → '@brackets' pairs ';'", (_: Word, heads: Chain<Head>): Declaration => {
  return { kind: "brackets", heads: items(heads) };
});

rule("literal → %string");
rule(
  "literal → '@caseless' %string",
  (_: Word, { text, span }: Word): StringSyntax => ({ text, span, isCaseless: true }),
);
rule("declaration → '@caseless' ';'", (): Declaration => ({ kind: "caseless" }));
rule(
  "declaration → '@nested' literal ',' literal ';'",
  (_: Word, open: StringSyntax, _comma: Word, close: StringSyntax): Declaration => ({ kind: "nested", open, close }),
);
rule("declaration → '@was' '{' declarations? '}'", ({ span }: Word, _: Word, all: Chain<Declaration>): Declaration => {
  return { kind: "was", declarations: items(all), span };
});

function scoping(directive: Word, space: Word, slot: Word, _?: Word, parts?: Chain<Word>): ScopingSyntax {
  return { directive, space, slot, parts: items(parts) };
}

many("scopings", "scoping");
many("gaps", "%gap", "','");
rule("scoping → '@refers' name %gap", scoping);
rule("scoping → '@declares' name %gap", scoping);
rule("scoping → '@declares' name %gap 'in' gaps", scoping);
rule("scoping → '@binds' name %gap 'in' gaps", scoping);
rule("scoping → '@fixed' %gap", (directive: Word, slot: Word): ScopingSyntax => ({ directive, slot }));
rule("scoping → '@outlives' %gap", (directive: Word, slot: Word): ScopingSyntax => ({ directive, slot }));
rule("scoping → '@scope'", (directive: Word): ScopingSyntax => ({ directive }));
rule("scoping → '@scope' names", (directive: Word, kinds: Chain<Word>): ScopingSyntax => {
  return { directive, kinds: items(kinds) };
});
rule(
  "scoping → '@hoists' name %gap 'to' name",
  (directive: Word, space: Word, slot: Word, _: Word, to: Word): ScopingSyntax => {
    return { directive, space, slot, kinds: [to] };
  },
);
rule(
  "scoping → '@shorthand' %gap side %string",
  (directive: Word, slot: Word, side: Word, joint: Word): ScopingSyntax => ({ directive, slot, side, joint }),
);

function repetition(element: string | GroupSyntax, repeat: Word, separator?: Word): SymbolSyntax {
  return { kind: "list", element, repeat: repeat.text as Repetition["repeat"], separator, spacing: "free" };
}

function literal(string: Word): SymbolSyntax {
  return { kind: "literal", string, spacing: "free" };
}

many("symbols", "spacedSymbol");
choice("star", "'*'", "'+'");
choice("suffix", "star", "'?'");
choice("mark", "'@tight'", "'@line'", "'@indent'", "'@greedy'", "'@lazy'", "guard");
choice("guard", "'@sameline'", "'@newline'", "'@implied'", "'@optional'");
many("exclusions", "exclusion", "','");
choice("exclusion", "%string", "name");
rule("exclusion → fullHead", ({ nonterminal, name, span }: Head): Word => ({ text: `${nonterminal}.${name}`, span }));
rule("spacedSymbol → '@not' '(' exclusions ')'", (word: Word, _: Word, all: Chain<Word>): MarkSyntax => {
  return { kind: "mark", word, exclusions: items(all) };
});
rule("spacedSymbol → mark", (word: Word): MarkSyntax => ({ kind: "mark", word }));
rule("spacedSymbol → namedSymbol");
rule(
  "spacedSymbol → '~' namedSymbol",
  (_: Word, symbol: SymbolSyntax): SymbolSyntax => ({ ...symbol, spacing: "glued" }),
);
rule(
  "spacedSymbol → '_' namedSymbol",
  (_: Word, symbol: SymbolSyntax): SymbolSyntax => ({ ...symbol, spacing: "spaced" }),
);
rule("namedSymbol → symbol");
rule(
  "namedSymbol → name ':' symbol",
  (partName: Word, _: Word, symbol: SymbolSyntax): SymbolSyntax => ({ ...symbol, partName }),
);
rule("symbol → literal", literal);
rule("symbol → name", ({ text }: Word): SymbolSyntax => ({ kind: "name", name: text, spacing: "free" }));
rule("symbol → element suffix", repetition);
rule(
  "symbol → '{' element literal '}' star",
  (_: Word, element: string | GroupSyntax, separator: Word, _close: Word, star: Word): SymbolSyntax => {
    return repetition(element, star, separator);
  },
);
rule("element → name", ({ text }: Word): string => text);
rule(
  "element → literal",
  (string: Word): GroupSyntax => ({ symbols: [literal(string)], scoping: [], span: string.span }),
);
rule(
  "element → '(' symbols scopings? ')'",
  (open: Word, symbols: Chain<SymbolSyntax>, scoping: Chain<ScopingSyntax>, close: Word): GroupSyntax => {
    return { symbols: items(symbols), scoping: items(scoping), span: spanning(open.span, close.span) };
  },
);

// Patterns.

function operation(name: string, kind: "difference" | "union" | "sequence", operand: string, operator?: string): void {
  many(`${kind}Parts`, operand, operator);
  rule(`${name} → ${kind}Parts`, (parts: Chain<PatternSyntax>): PatternSyntax => {
    return parts.rest ? { kind, parts: items(parts) } : parts.last;
  });
}

operation("pattern", "difference", "union", "'-'");
operation("union", "union", "sequence", "'|'");
operation("sequence", "sequence", "repeated");
choice("counts", "suffix", "%counts");
rule(
  "repeated → repeated counts",
  (body: PatternSyntax, counts: Word): PatternSyntax => ({ kind: "repeat", body, counts }),
);
rule("repeated → '(' pattern ')'", (_: Word, pattern: PatternSyntax): PatternSyntax => pattern);
rule("repeated → name", (word: Word): PatternSyntax => ({ kind: "reference", word }));
rule("repeated → literal", (word: StringSyntax): PatternSyntax => ({ kind: "string", word }));
for (const kind of ["class", "escape"] as const) {
  rule(`repeated → %${kind}`, (word: Word): PatternSyntax => ({ kind, word }));
}

// Transformations. The first rule must name its nonterminal, or the target could end in that name.

function ruleOf(head: Head, _: Word, right: RuleSyntax["right"], all: Chain<RuleSyntax["annotations"]>): RuleSyntax {
  return { head, right, annotations: items(all).flat() };
}

many("namings", "naming");
many("spellings", "spelling", "','");
choice("namingKind", "'@keep'", "'@fresh'");
rule("spelling → name");
rule("spelling → %string", (word: Word): Word => ({ text: decodeString(word), span: word.span }));
rule("naming → namingKind spellings", (directive: Word, names: Chain<Word>): RuleSyntax["annotations"] => {
  return items(names).map((name) => [directive, name]);
});

many("mappings", "mapping", "','");
rule("mapping → name '->' name", (from: Word, _: Word, to: Word): [Word, Word] => [from, to]);
rule("typing → '[' mappings? ']'", (_: Word, mappings: unknown): unknown => mappings);
optional("typing");
rule("firstRule → fullHead '=' right namings? ';'", ruleOf);
rule("rule → head '=' right namings? ';'", ruleOf);
rule("rules → firstRule", (last: RuleSyntax): Chain<RuleSyntax> => ({ last }));
rule("rules → rules rule", (rest: Chain<RuleSyntax>, last: RuleSyntax): Chain<RuleSyntax> => ({ rest, last }));
optional("rules");
rule("right → tree");

// Abstract syntax.

many("trees", "tree", "','");
many("parts", "part", "','");
rule("tree → bareTree");
rule(
  "tree → bareTree '@' '(' strings ')'",
  (tree: TreeSyntax, _: Word, _open: Word, spaces: Chain<Word>): TreeSyntax => {
    return { ...tree, spaces: items(spaces).map(decodeString) };
  },
);
rule("bareTree → fullHead", ({ nonterminal, name, span }: Head): TreeSyntax => {
  return { kind: "node", key: `${nonterminal}.${name}`, children: [], span };
});
rule(
  "bareTree → fullHead '(' trees? ')'",
  ({ nonterminal, name, span }: Head, _: Word, trees: Chain<TreeSyntax>): TreeSyntax => {
    return { kind: "node", key: `${nonterminal}.${name}`, children: items(trees), span };
  },
);
rule("bareTree → '[' parts? ']'", (open: Word, parts: Chain<TreeSyntax>, close: Word): TreeSyntax => {
  return { kind: "list", children: items(parts), span: spanning(open.span, close.span) };
});
rule("bareTree → %string", (word: Word): TreeSyntax => ({ kind: "text", text: decodeString(word), span: word.span }));
rule("bareTree → %gap", ({ text, span }: Word): TreeSyntax => ({ kind: "gap", name: text.slice(1), span }));
rule("bareTree → %template", ({ span }: Word): TreeSyntax => {
  return { kind: "template", span: span.source.span(span.start + 1, span.end - 1) };
});
rule("part → tree");
rule("part → %gap '->' tree", ({ text, span }: Word, _: Word, body: TreeSyntax): TreeSyntax => {
  return { kind: "each", name: text.slice(1), children: [body], span };
});

// Folds, and the functions that make tokens.

choice("folding", "'foldl'", "'foldr'");
rule("bareTree → %word", ({ text, span }: Word): TreeSyntax => ({ kind: "variable", name: text, span }));
rule("bareTree → %word '(' trees? ')'", ({ text, span }: Word, _: Word, trees: Chain<TreeSyntax>): TreeSyntax => {
  return { kind: "call", name: text, children: items(trees), span };
});
rule("binders → %word ',' %word '->'", (element: Word, _: Word, result: Word): [Word, Word] => [element, result]);
rule(
  "bareTree → folding '(' tree ',' binders tree ',' tree ')'",
  (
    word: Word,
    _: Word,
    list: TreeSyntax,
    _1: Word,
    [element, result]: [Word, Word],
    step: TreeSyntax,
    _2: Word,
    seed: TreeSyntax,
  ): TreeSyntax => {
    const direction = word.text === "foldl" ? "left" : "right";
    return { kind: "fold", direction, element, result, children: [list, step, seed], span: word.span };
  },
);
