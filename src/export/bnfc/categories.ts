// From rules with lists and groups to BNFC's categories, which have only plain rules and one kind of list each.
import type { Production } from "../../grammar/language.ts";
import type { Item, ListItem, Rule, Rules } from "../grammar/model.ts";
import { identifier, Names, upperFirst } from "../grammar/names.ts";
import type { Lexicon, Terminal } from "../tokens/lexicon.ts";
import { quoted } from "./lexer.ts";

/** A rule as it is printed. Its symbols are categories, tokens and quoted strings. */
export interface BnfcRule {
  readonly label: string;
  readonly category: string;
  readonly symbols: readonly string[];
  /** The production that it comes from, or whose list it is. */
  readonly origin: Production | undefined;
}

/** `[element]`, which one `separator` or `terminator` defines. */
export interface BnfcList {
  readonly element: string;
  /** A quoted string. */
  readonly separator: string | undefined;
  readonly isNonEmpty: boolean;
  readonly origin: Production | undefined;
}

/** BNFC's own tokens, and the types and macros that its generated Haskell, C and Java cannot define again. */
const RESERVED: readonly string[] = `
  Char Double Ident Integer String
  Auto Break Case Const Continue Default Do Else Enum EOF FILE For Goto If List Long NULL Object Return Short Visitor`
  .trim()
  .split(/\s+/);

export class Categories {
  /** The paragraphs of the grammar: the rules of a user's nonterminal, and then those of each list that it needs first. */
  readonly paragraphs: (BnfcRule | BnfcList)[][] = [];
  /** The terminals that are no plain strings, with their names. */
  readonly tokens: Map<Terminal, string> = new Map();
  /** Labels and categories become files and C macros, in which the letter case is lost. */
  private readonly names: Names = new Names(RESERVED, (name: string): string => name.toLowerCase());
  private readonly categories: Map<string, string> = new Map();
  /** The categories that were made for lists, options and groups, by what they read. */
  private readonly helpers: Map<string, string> = new Map();
  private readonly listed: Set<string> = new Set();

  constructor(
    rules: Rules,
    private readonly lexicon: Lexicon,
  ) {
    const own = [...rules].filter(([key, { nonterminal }]) => key === nonterminal).map(([key]) => key);
    for (const key of own) this.categories.set(key, this.category(key));
    for (const each of lexicon.terminals) if (each.kind === "named") this.tokens.set(each, this.category(each.key));
    for (const terminal of lexicon.terminals) {
      const { kind, key, spelling } = terminal;
      if (kind === "reserved") this.tokens.set(terminal, this.category(`Not${upperFirst(key)}`));
      // BNFC would cut a string at its spaces, and copies it into a comment of the C that it writes.
      else if (spelling && (spelling.isCaseless || /[\s\p{C}]|\*\//u.test(spelling.text)))
        this.tokens.set(
          terminal,
          this.category(
            `Kw${
              spelling.text
                .match(/[\p{L}\p{N}]+/gu)
                ?.map(upperFirst)
                .join("") ?? ""
            }`,
          ),
        );
    }
    const levels = new Map<string, number>();
    for (const [key, { nonterminal }] of rules) {
      if (key === nonterminal) continue;
      levels.set(nonterminal, (levels.get(nonterminal) ?? 0) + 1);
      this.categories.set(key, this.nameOf(nonterminal) + levels.get(nonterminal));
    }
    for (const [key, rule] of rules) this.addRules(key, rule);
  }

  nameOf(key: string): string {
    const terminal = this.lexicon.byKey.get(key);
    if (!terminal) return this.categories.get(key) as string;
    return this.tokens.get(terminal) ?? quoted(terminal.spelling?.text ?? "");
  }

  /** Whether a category was made for a list, an option or a group. */
  isHelper(category: string): boolean {
    return [...this.helpers.values()].includes(category);
  }

  /** A number at the end of a category is its level, so no other name may end in a digit. */
  private category(wish: string): string {
    return this.names.take(upperFirst(identifier(wish)).replace(/\d$/, "$&_"), "_");
  }

  private addRules(key: string, { nonterminal, alternatives }: Rule): void {
    const [category, type] = [this.nameOf(key), this.nameOf(nonterminal)];
    const paragraph: BnfcRule[] = [];
    this.paragraphs.push(paragraph);
    for (const { items, origin, label } of alternatives) {
      const name = origin ? this.label(type, label) : "_";
      const symbols = items.flatMap((item) => this.symbolsFor(item, type + upperFirst(label), origin));
      paragraph.push({ label: name, category, symbols, origin });
    }
  }

  /** A label holds for the whole grammar, so it begins with its category, as those of BNFC's `rules` do. */
  private label(category: string, name: string): string {
    return this.names.take(identifier(`${category.replace(/_$/, "")}_${name}`));
  }

  /** `place` is what a group here is named after. */
  private symbolsFor(item: Item, place: string, origin: Production | undefined): string[] {
    if (item.kind === "symbol") return [this.nameOf(item.key)];
    const { body, repeat, separator, part } = item as ListItem;
    const symbols = body.flatMap((each) => this.symbolsFor(each, place, origin));
    const isNamed = symbols.length === 1 && /^\w/.test(symbols[0]);
    const word = symbols.map((each) => /^"(\p{L}+)"$/u.exec(each)?.[1]).find(Boolean);
    const stem = upperFirst(isNamed ? symbols[0] : (part ?? word ?? `${place}Part`));
    const helper = (wish: string, rules: (self: string) => Record<string, readonly string[]>): string =>
      this.helper(wish, rules, origin);
    if (repeat === "?") return [helper(`Opt${stem}`, () => ({ none: [], some: symbols }))];

    const element = isNamed ? symbols[0] : helper(stem, () => ({ item: symbols }));
    const mark = separator && this.nameOf(separator.key);
    // A `separator` that is not `nonempty` would let the list end in its mark.
    const isNonEmpty = repeat === "+" || mark !== undefined;
    const list =
      this.macro({ element, separator: mark, isNonEmpty, origin }) ??
      helper(`${element}List`, (self) => ({
        ...(isNonEmpty ? { one: [element] } : { none: [] }),
        more: [self, ...(mark === undefined ? [] : [mark]), element],
      }));
    return [isNonEmpty && repeat === "*" ? helper(`Opt${element}List`, () => ({ none: [], some: [list] })) : list];
  }

  /** `[X]`, unless that is another list of the same elements, or the separator is no plain string. */
  private macro(list: BnfcList): string | undefined {
    const { element, separator, isNonEmpty } = list;
    const key = `[${element} ${separator} ${isNonEmpty}`;
    const isPossible = !this.listed.has(element) && this.names.isFree(`List${element}`) && !/^\w/.test(separator ?? "");
    if (!this.helpers.has(key) && isPossible) {
      this.listed.add(element);
      this.names.take(`List${element}`);
      this.helpers.set(key, `[${element}]`);
      this.paragraphs.push([list]);
    }
    return this.helpers.get(key);
  }

  private helper(
    wish: string,
    rulesOf: (self: string) => Record<string, readonly string[]>,
    origin: Production | undefined,
  ): string {
    const key = JSON.stringify(rulesOf(""));
    if (!this.helpers.has(key)) {
      const category = this.category(wish);
      this.helpers.set(key, category);
      const rules = Object.entries(rulesOf(category));
      this.paragraphs.push(
        rules.map(([name, symbols]) => ({ label: this.label(category, name), category, symbols, origin })),
      );
    }
    return this.helpers.get(key) as string;
  }
}
