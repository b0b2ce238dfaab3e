import { chainsFrom } from "../../grammar/chains.ts";
import { wrappers } from "../../grammar/hints/wrapper.ts";
import { groupOf, type Language, type Production, WHITESPACE } from "../../grammar/language.ts";
import { partsOf } from "../../grammar/parts.ts";
import { Constructor, type Signature, type Sort, type Type } from "./terms.ts";
import { named } from "./types.ts";
import { LIST, STRING } from "./values.ts";

/** Derives the sorts and constructors of a language. */
export class LanguageSignature implements Signature {
  readonly sorts: Map<string, Sort> = new Map();
  readonly constructors: Map<string, Constructor> = new Map();
  private readonly chains: Map<Sort, Map<string, readonly Production[]>> = new Map();
  /** The productions under `@brackets` or, without any, the parentheses that can hold what they are. */
  private grouping: readonly Production[] | undefined;

  constructor(readonly language: Language) {
    for (const name of language.names) {
      this.sorts.set(name, { name, parameters: [], constructors: [], signature: this, span: language.placeOf(name) });
    }
    for (const production of language.productions.values()) {
      const fields = production.slots.map(({ kind, name }) =>
        kind === "list" ? named(LIST, this.type(name)) : this.type(name),
      );
      const con = new Constructor(production.key, this.sort(production.nonterminal), fields, production.span);
      con.production = production;
      this.constructors.set(production.key, con);
    }
    for (const production of language.declared) {
      for (const { name, address, slot } of partsOf(production).filter(({ slot }) => groupOf(slot))) {
        const numbers = address.map((index) => index + 1).join(".");
        for (const part of [numbers, name ?? numbers])
          this.sorts.set(`${production.key}.${part}`, this.sort(slot.name));
      }
    }
    for (const [name, { pattern, span }] of language.tokens) {
      if (name === WHITESPACE) continue;
      const con = new Constructor(name, this.sort(name), [named(STRING)], span);
      con.token = pattern;
      this.constructors.set(name, con);
    }
  }

  sort(name: string): Sort {
    return this.sorts.get(name) as Sort;
  }

  type(name: string): Type {
    return named(this.sort(name));
  }

  constructorOf(key: string): Constructor {
    return this.constructors.get(key) as Constructor;
  }

  chain(outer: Sort, inner: Sort): Constructor[] | undefined {
    if (outer.signature !== this || inner.signature !== this) return undefined;
    if (!this.chains.has(outer)) this.chains.set(outer, chainsFrom(this.language, outer.name));
    return this.chains
      .get(outer)
      ?.get(inner.name)
      ?.map(({ key }) => this.constructorOf(key));
  }

  bracketed(outer: Sort, inner: Sort): Constructor[] | undefined {
    for (const production of parentheses(this.language, chainsFrom(this.language, outer.name).keys())) {
      const con = this.constructorOf(production.key);
      const below = production.slots[0].kind === "name" && this.chain(this.sort(production.slots[0].name), inner);
      if (below) return [...(this.chain(outer, con.sort) ?? []), con, ...below];
    }
    return undefined;
  }

  brackets(place: Sort): ReturnType<Signature["brackets"]> {
    const { language } = this;
    this.grouping ??= [
      ...[...language.brackets.keys()].flatMap((key) => language.productions.get(key) ?? []),
      ...(language.brackets.size > 0 ? [] : parentheses(language, language.nonterminals.keys())),
    ].filter(
      ({ nonterminal, slots: [slot] }) => slot.kind === "name" && chainsFrom(language, slot.name).has(nonterminal),
    );
    for (const { key, slots } of this.grouping) {
      const con = this.constructorOf(key);
      const chain = this.chain(place, con.sort);
      if (chain) return { path: [...chain, con], inner: this.sort(slots[0].name) };
    }
    return undefined;
  }
}

function parentheses(language: Language, nonterminals: Iterable<string>): Production[] {
  return wrappers(language, nonterminals)
    .filter(({ open, close }) => open.trim() === "(" && close.trim() === ")")
    .map(({ production }) => production);
}
