import type { HostMapping } from "../rewrite/host.ts";
import * as errors from "./errors.ts";
import type { Description } from "./types.ts";

export interface ProductionView {
  readonly key: string;
  readonly sort: string;
  readonly name: string;
  readonly slots: readonly string[];
  readonly isChain: boolean;
  /** An element of a group is the array of its parts. Its `key` is only for messages. */
  readonly isGroup?: boolean;
}

/** A host value with its type, which a string or an array does not show. A list's type ends in `*`, `+` or `?`. */
export interface TypedValue {
  readonly value: unknown;
  readonly type: string;
}

/** The root of a value and its children. Only a node has a production, and a token has no children. */
export interface ViewLevel {
  readonly production?: ProductionView;
  readonly children: readonly TypedValue[];
}

export function elementType(type: string): string | undefined {
  return "*+?".includes(type[type.length - 1]) ? type.slice(0, -1) : undefined;
}

/** Sees the host's values as trees of a language, one level at a time, and builds them. */
export class View {
  readonly productions: Map<string, ProductionView> = new Map();
  readonly nonterminals: Map<string, ProductionView[]> = new Map();
  readonly groups: Map<string, ProductionView> = new Map();
  readonly tokens: ReadonlySet<string>;
  private readonly chains: Map<string, Map<string, readonly ProductionView[]>> = new Map();

  constructor(
    language: Description,
    private readonly mapping?: HostMapping,
  ) {
    if (language?.format !== 1) throw errors.notADescription();
    this.tokens = new Set(language.tokens);
    for (const [sort, own] of Object.entries(language.productions)) {
      const productions = Object.entries(own).map(([name, slots]): ProductionView => {
        return { key: `${sort}.${name}`, sort, name, slots: [slots].flat(), isChain: typeof slots === "string" };
      });
      this.nonterminals.set(sort, productions);
      for (const production of productions) this.productions.set(production.key, production);
    }
    for (const [sort, slots] of Object.entries(language.groups ?? {}))
      this.groups.set(sort, { key: errors.shownType(sort), sort, name: "", slots, isChain: false, isGroup: true });
    if (!mapping) return;
    for (const key of Object.keys(mapping)) if (!this.productions.has(key)) throw errors.notAProduction(key);
    for (const key of this.productions.keys()) {
      if (!mapping[key] && language.later?.includes(key)) continue;
      const { view, make } = mapping[key] ?? {};
      if (typeof view !== "function" || typeof make !== "function") throw errors.notMapped(key);
    }
  }

  /** Finds the type of a whole tree. If the object is a tree of several nonterminals, the mapping's order decides. */
  root(value: unknown): TypedValue {
    const { mapping, productions } = this;
    const key = mapping ? Object.keys(mapping).find((each) => mapping[each].view(value as never)) : keyOf(value);
    const production = productions.get(key as string);
    if (!production) throw this.unknownProduction(value) ?? errors.notATree(value);
    return { value, type: production.sort };
  }

  level({ value, type }: TypedValue): ViewLevel {
    const element = elementType(type);
    if (element !== undefined && Array.isArray(value))
      return { children: value.map((each) => ({ value: each, type: element })) };
    if (typeof value === "string" && this.tokens.has(type)) return { children: [] };
    const node = this.node(value, type);
    if (!node) throw this.unknownProduction(value) ?? errors.notOfType(value, type);
    return node;
  }

  /** The arguments must have the types of their slots. */
  build({ key, slots, isGroup }: ProductionView, args: readonly unknown[]): unknown {
    for (const [i, slot] of slots.entries()) {
      const { length } = args[i] as readonly unknown[];
      if ((slot.endsWith("+") && length === 0) || (slot.endsWith("?") && length > 1))
        throw errors.wrongLength(key, slot, length);
    }
    if (isGroup) return args;
    if (!this.mapping) return { production: key, arguments: args };
    if (!this.mapping[key]) throw errors.notMapped(key);
    return this.mapping[key].make(...(args as never[]));
  }

  /** Returns `value` with new children, or `value` itself if none has changed. */
  rebuild(value: unknown, { production, children }: ViewLevel, parts: readonly unknown[]): unknown {
    if (children.every((child, i) => child.value === parts[i])) return value;
    return production ? this.build(production, parts) : parts;
  }

  /** Coerces `value` to `type` by adding chain productions. It throws if the value does not fit. */
  coerce(value: unknown, type: string): unknown {
    if (elementType(type) !== undefined || this.tokens.has(type) || this.groups.has(type)) {
      const level = this.level({ value, type });
      const parts = level.children.map((child) => this.coerce(child.value, child.type));
      return this.rebuild(value, level, parts);
    }
    for (const [sort, chain] of this.chainsFrom(type)) {
      if (this.node(value, sort)) return chain.reduceRight((inner, outer) => this.build(outer, [inner]), value);
    }
    throw this.unknownProduction(value) ?? errors.notOfType(value, type);
  }

  /** Maps each name that chain productions lead to from `from` to a shortest such path, outermost first. */
  chainsFrom(from: string): ReadonlyMap<string, readonly ProductionView[]> {
    const known = this.chains.get(from);
    if (known) return known;
    const paths = new Map<string, readonly ProductionView[]>([[from, []]]);
    for (const [sort, path] of paths) {
      for (const each of this.nonterminals.get(sort) ?? [])
        if (each.isChain && !paths.has(each.slots[0])) paths.set(each.slots[0], [...path, each]);
    }
    this.chains.set(from, paths);
    return paths;
  }

  /** Two values at different levels of a precedence ladder are compared below their chain productions. */
  equal(left: TypedValue, right: TypedValue): boolean {
    for (const pairs = [[left, right]]; pairs.length > 0; ) {
      const pair = pairs.pop() as TypedValue[];
      const [a, b] = pair[0].type === pair[1].type ? pair : pair.map((each) => this.skipChains(each));
      if (a.value === b.value) continue;
      if (this.tokens.has(a.type) || this.tokens.has(b.type)) return false;
      const [first, second] = [this.level(a), this.level(b)];
      if (first.production !== second.production || first.children.length !== second.children.length) return false;
      for (const [i, child] of first.children.entries()) pairs.push([child, second.children[i]]);
    }
    return true;
  }

  /** The error for a node of a known nonterminal and an unknown production, as a language that has grown gives them. */
  private unknownProduction(value: unknown): TypeError | undefined {
    const key = keyOf(value);
    if (this.mapping || typeof key !== "string" || this.productions.has(key)) return undefined;
    return this.nonterminals.has(key.split(".")[0]) ? errors.notDescribed(key) : undefined;
  }

  private skipChains(top: TypedValue): TypedValue {
    for (let typed = top; ; ) {
      const { production, children } = this.level(typed);
      if (!production?.isChain) return typed;
      typed = children[0];
    }
  }

  private node(value: unknown, sort: string): ViewLevel | undefined {
    const group = this.groups.get(sort);
    if (group) return Array.isArray(value) ? levelOf(group, value) : undefined;
    if (!this.mapping) {
      const production = this.productions.get(keyOf(value) as string);
      return production?.sort === sort ? levelOf(production, (value as { arguments?: unknown }).arguments) : undefined;
    }
    for (const production of this.nonterminals.get(sort) ?? []) {
      const args = this.mapping[production.key]?.view(value as never);
      if (args) return levelOf(production, args);
    }
    return undefined;
  }
}

function keyOf(value: unknown): unknown {
  return (value as { production?: unknown } | null | undefined)?.production;
}

function levelOf(production: ProductionView, args: unknown): ViewLevel {
  const { key, slots } = production;
  if (!Array.isArray(args) || args.length !== slots.length) throw errors.wrongArity(key, slots.length, args);
  return { production, children: slots.map((type, i) => ({ value: args[i], type })) };
}
