import type { Spelling } from "../regular/caseless.ts";
import { CharSet } from "../regular/charset.ts";
import type { Delimiters } from "../regular/nesting.ts";
import { TokenPattern } from "../regular/pattern.ts";
import { OBJECT_BYTES, reserveMemory } from "../text/memory.ts";
import type { Span } from "../text/source.ts";
import { type Annotations, NO_ANNOTATIONS } from "./annotations.ts";
import type { BracketsMention, Ranking } from "./precedence/declarations.ts";

/**
 * What may stand before a symbol's first token: any whitespace, none (`~`), some (`_`), any without a line end
 * (`@sameline`), both of the last two, or some with a line end (`@newline`).
 */
export type Spacing = "free" | "glued" | "spaced" | "sameLine" | "spacedOnLine" | "newLine";

/** What must hold where a symbol begins; see `guards.ts`. */
export interface Guard {
  readonly spacing: Spacing;
  /** What `@not` lists, sorted: literals in quotes, names, and the keys of productions. */
  readonly excluded?: readonly string[];
}

/** Where a literal may be left out: at the end of a line, of the text or before a closer, or else anywhere. */
export type Omission = "implied" | "optional";

export type { Spelling };

export interface Literal extends Spelling, Guard {
  readonly kind: "literal";
  readonly omission?: Omission;
}

export interface Reference extends Guard {
  readonly kind: "name";
  readonly name: string;
}

/** Which tree is preferred: that in which a list goes on, or that in which it stops. */
export type Greed = "greedy" | "lazy";

export interface Repetition extends Guard {
  readonly kind: "list";
  readonly name: string;
  readonly repeat: "?" | "*" | "+";
  readonly separator?: string;
  /** Whether the separator matches in any letter case. */
  readonly isCaseless?: boolean;
  /** This never makes productions differ. */
  readonly greed?: Greed;
  /** If the element is a group of symbols in parentheses, its production. `name` is then that one's nonterminal. */
  readonly group?: Production;
}

/** A symbol that leaves an argument in the tree. */
export type Slot = Reference | Repetition;
export type GrammarSymbol = Literal | Slot;

export interface Production extends Annotations {
  /** `nonterminal.name` */
  readonly key: string;
  readonly nonterminal: string;
  readonly name: string;
  readonly symbols: readonly GrammarSymbol[];
  readonly slots: readonly Slot[];
  /**
   * A group is the one production of a hidden nonterminal, so that parsing and checking need not know of groups. Both
   * are named after the group's place: `Stm.if$3`.
   */
  readonly isGroup: boolean;
  readonly span: Span;
}

export interface Token {
  readonly pattern: TokenPattern;
  readonly span: Span;
}

/** The name under which a language's whitespace stands among its tokens. */
export const WHITESPACE: string = "$";

const DEFAULT_WHITESPACE: TokenPattern = new TokenPattern({
  kind: "set",
  set: new CharSet(Array.from(" \n\t\r", (space) => [space.charCodeAt(0), space.charCodeAt(0)])),
});

export interface Declarations {
  readonly productions: ReadonlyMap<string, Production>;
  readonly tokens: ReadonlyMap<string, Token>;
  /** Candidates for the start: those declared with `@start`, and the first nonterminal of each constant. */
  readonly starts: ReadonlySet<string>;
  readonly firsts: ReadonlySet<string>;
  /** What syntax errors call a name. */
  readonly labels: ReadonlyMap<string, string>;
  /** The name spaces whose scopes the annotations only approximate, so that a user's name is never renamed. */
  readonly approximate: ReadonlySet<string>;
  /** The names that a template never shares with the user: as its free names, they mean nothing that the input declares. */
  readonly global: ReadonlySet<string>;
  /** The `@names` declarations by their text. */
  readonly nameRules: ReadonlyMap<string, NameRule>;
  /** The literals with no space before them, and after them, in the pretty layout. */
  readonly tightBefore: ReadonlySet<string>;
  readonly tightAfter: ReadonlySet<string>;
  /** The literals before which one under `@implied` may be left out. */
  readonly closers: ReadonlySet<string>;
  /** How the names of its files end, such as `.java`. */
  readonly extensions: ReadonlySet<string>;
  /** By the name of a token, what stands in it for each character of a quoted text that cannot stand as it is. */
  readonly escapes: ReadonlyMap<string, Escapes>;
  /** The comments that nest, by the `keyOfSpelling` of their openers. */
  readonly nested: ReadonlyMap<string, NestedComment>;
  /** By a nonterminal, the openers of the doc comments that belong to a phrase of it which follows them. */
  readonly docs: ReadonlyMap<string, ReadonlySet<string>>;
  /** The `@precedence` declarations by their text, and the productions under `@brackets` by their keys. */
  readonly precedence: ReadonlyMap<string, Ranking>;
  readonly brackets: ReadonlyMap<string, BracketsMention>;
  /** The `@prefer` declarations by their text. */
  readonly preferences: ReadonlyMap<string, Ranking>;
  /** Each holds what some tokens, escapes and annotations were before they were corrected. */
  readonly editions: ReadonlySet<Language>;
  /** Later additions that a transformation does not know. They are no part of the language, and serve only messages. */
  readonly dropped: ReadonlyMap<string, Production>;
}

export interface NestedComment extends Delimiters {
  readonly span: Span;
}

/** One way in which two spellings of `token` may differ and still be the same name. */
export interface NameRule {
  readonly token: string;
  readonly kind: "caseless" | "decode" | "ignore";
  /** The token that matches what is decoded or ignored. */
  readonly piece?: string;
  readonly span: Span;
}

export interface Escapes {
  readonly table: ReadonlyMap<string, string>;
  readonly span: Span;
}

/** A production-named context-free grammar. It is immutable, so whatever is derived from it can be remembered. */
export class Language implements Declarations {
  /** With those of groups, which `declared` leaves out. */
  readonly productions: ReadonlyMap<string, Production>;
  readonly declared: readonly Production[];
  readonly tokens: ReadonlyMap<string, Token>;
  readonly starts: ReadonlySet<string>;
  readonly firsts: ReadonlySet<string>;
  readonly labels: ReadonlyMap<string, string>;
  readonly approximate: ReadonlySet<string>;
  readonly global: ReadonlySet<string>;
  readonly nameRules: ReadonlyMap<string, NameRule>;
  readonly tightBefore: ReadonlySet<string>;
  readonly tightAfter: ReadonlySet<string>;
  readonly closers: ReadonlySet<string>;
  readonly escapes: ReadonlyMap<string, Escapes>;
  readonly nested: ReadonlyMap<string, NestedComment>;
  readonly docs: ReadonlyMap<string, ReadonlySet<string>>;
  readonly precedence: ReadonlyMap<string, Ranking>;
  readonly brackets: ReadonlyMap<string, BracketsMention>;
  readonly preferences: ReadonlyMap<string, Ranking>;
  readonly editions: ReadonlySet<Language>;
  readonly dropped: ReadonlyMap<string, Production>;
  readonly extensions: ReadonlySet<string>;
  readonly hasScoping: boolean;
  /** Each defined nonterminal with its productions. */
  readonly nonterminals: ReadonlyMap<string, readonly Production[]>;
  /** The names on the right of productions. */
  readonly used: ReadonlySet<string>;
  /** Every name that is defined or used. */
  readonly names: ReadonlySet<string>;

  constructor(declarations: Partial<Declarations> = {}) {
    // Sorted, so that neither messages nor results depend on the order of a sum.
    this.declared = [...sorted(declarations.productions ?? new Map()).values()].filter(({ isGroup }) => !isGroup);
    this.productions = byKey(this.declared.flatMap(withGroups));
    this.tokens = sorted(declarations.tokens ?? new Map());
    const nonterminals = new Map<string, Production[]>();
    const used = new Set<string>();
    for (const production of this.productions.values()) {
      const siblings = nonterminals.get(production.nonterminal);
      if (siblings) siblings.push(production);
      else nonterminals.set(production.nonterminal, [production]);
      for (const slot of production.slots) used.add(slot.name);
    }
    const names = new Set([...nonterminals.keys(), ...this.tokens.keys(), ...used]);
    names.delete(WHITESPACE);
    this.nonterminals = nonterminals;
    this.used = used;
    this.names = names;
    this.starts = declarations.starts ?? new Set();
    this.firsts = (this.starts.size === 0 && declarations.firsts) || new Set();
    this.labels = sorted(declarations.labels ?? new Map());
    this.approximate = declarations.approximate ?? new Set();
    this.extensions = declarations.extensions ?? new Set();
    this.global = declarations.global ?? new Set();
    this.nameRules = sorted(declarations.nameRules ?? new Map());
    this.tightBefore = declarations.tightBefore ?? new Set();
    this.tightAfter = declarations.tightAfter ?? new Set();
    this.closers = declarations.closers ?? new Set();
    this.escapes = sorted(declarations.escapes ?? new Map());
    this.nested = sorted(declarations.nested ?? new Map());
    this.docs = sorted(declarations.docs ?? new Map());
    this.precedence = sorted(declarations.precedence ?? new Map());
    this.brackets = sorted(declarations.brackets ?? new Map());
    this.preferences = sorted(declarations.preferences ?? new Map());
    this.editions = declarations.editions ?? new Set();
    this.dropped = sorted(new Map([...(declarations.dropped ?? [])].filter(([key]) => !this.productions.has(key))));
    this.hasScoping = [...this.productions.values()].some(({ scoping }) => scoping.length > 0);
  }

  get whitespace(): TokenPattern {
    return this.tokens.get(WHITESPACE)?.pattern ?? DEFAULT_WHITESPACE;
  }

  defines(name: string): boolean {
    return this.nonterminals.has(name) || this.tokens.has(name);
  }

  /** Whether a name or a key is the hidden one of a group. */
  isGroup(name: string): boolean {
    return this.productions.get(name)?.isGroup === true;
  }

  /** The nonterminals that a user can name, which those of groups are not. */
  get declaredNonterminals(): string[] {
    return [...this.nonterminals.keys()].filter((name) => !this.isGroup(name));
  }

  /** For a group, the production that it is written in. Any other production is its own. */
  ownerOf(production: Production): Production {
    return production.isGroup ? (this.productions.get(declaredKey(production.key)) as Production) : production;
  }

  productionsOf(name: string): readonly Production[] {
    return this.nonterminals.get(name) ?? [];
  }

  /** Where `name` is defined, or else where it is used. */
  placeOf(name: string): Span | undefined {
    const user = (): Production | undefined =>
      [...this.productions.values()].find(({ slots }) => slots.some((slot) => slot.name === name));
    return (this.tokens.get(name) ?? this.productionsOf(name)[0] ?? user())?.span;
  }
}

export function production(
  nonterminal: string,
  name: string,
  symbols: readonly GrammarSymbol[],
  span: Span,
  annotations: Annotations = NO_ANNOTATIONS,
): Production {
  return build({ key: `${nonterminal}.${name}`, nonterminal, name, isGroup: false }, symbols, span, annotations);
}

/** A group that is yet to be given its place in a production, and with that its name. */
export function group(symbols: readonly GrammarSymbol[], span: Span, annotations?: Annotations): Production {
  return groupNamed("", symbols, span, annotations ?? NO_ANNOTATIONS);
}

/** The same production or group, with other symbols or annotations. */
export function revised(
  old: Production,
  symbols: readonly GrammarSymbol[],
  annotations: Annotations = old,
): Production {
  return build(old, symbols, old.span, annotations);
}

function groupNamed(key: string, symbols: readonly GrammarSymbol[], span: Span, annotations: Annotations): Production {
  return build({ key, nonterminal: key, name: "", isGroup: true }, symbols, span, annotations);
}

function build(
  { key, nonterminal, name, isGroup }: Pick<Production, "key" | "nonterminal" | "name" | "isGroup">,
  written: readonly GrammarSymbol[],
  span: Span,
  { scoping, marks, partNames, since }: Annotations,
): Production {
  reserveMemory((5 + written.length) * OBJECT_BYTES);
  const slots: Slot[] = [];
  const symbols = written.map((symbol) => {
    if (symbol.kind === "literal") return symbol;
    const old = groupOf(symbol);
    const named = old && groupNamed(`${key}$${slots.length + 1}`, old.symbols, old.span, old);
    const slot = named ? { ...symbol, name: named.key, group: named } : symbol;
    slots.push(slot);
    return slot;
  });
  return { key, nonterminal, name, symbols, slots, span, isGroup, scoping, marks, partNames, since };
}

export function groupOf(symbol: GrammarSymbol): Production | undefined {
  return symbol.kind === "list" ? symbol.group : undefined;
}

export function greedOf(symbol: GrammarSymbol): Greed | undefined {
  return symbol.kind === "list" ? symbol.greed : undefined;
}

/** For the key of a group, that of the production which it is written in. Any other key stays as it is. */
export function declaredKey(key: string): string {
  return key.replace(/(\$\d+)+$/, "");
}

/** A production and all the groups within it. */
export function withGroups(production: Production): Production[] {
  const all = [production];
  for (let i = 0; i < all.length; i++) {
    for (const slot of all[i].slots) if (slot.kind === "list" && slot.group) all.push(slot.group);
  }
  return all;
}

export function byKey(productions: Iterable<Production>): Map<string, Production> {
  return new Map(Array.from(productions, (each) => [each.key, each]));
}

/** The literal that a symbol spells or separates its elements with. */
export function literalOf(symbol: GrammarSymbol): string | undefined {
  return symbol.kind === "literal" ? symbol.text : symbol.kind === "list" ? symbol.separator : undefined;
}

/** The literals of a language, each with the last production that has it, perhaps in a group. */
export const literalsOf: (language: Language) => ReadonlyMap<string, Production> = perLanguage(({ declared }) => {
  const literals = new Map<string, Production>();
  for (const production of declared) {
    for (const { symbols } of withGroups(production))
      for (const text of symbols.map(literalOf)) if (text !== undefined) literals.set(text, production);
  }
  return literals;
});

/** Remembers what `compute` derives from each language. */
export function perLanguage<T>(compute: (language: Language) => T): (language: Language) => T {
  const known = new WeakMap<Language, T>();
  return (language: Language): T => {
    if (!known.has(language)) known.set(language, compute(language));
    return known.get(language) as T;
  };
}

function sorted<V>(map: ReadonlyMap<string, V>): Map<string, V> {
  return new Map([...map.keys()].sort().map((key) => [key, map.get(key) as V]));
}

/**
 * The extension for a file of a language that is made from the file `input`. The input's own stays if the language has
 * it, since it may mean something. Otherwise it is the shortest, if only one is: `.js`, and not `.mjs`.
 */
export function extensionOf({ extensions }: Pick<Language, "extensions">, input: string = ""): string | undefined {
  const [first, second] = [...extensions].sort((a, b) => a.length - b.length);
  return [...extensions].find((each) => input.endsWith(each)) ?? (first?.length === second?.length ? undefined : first);
}
