import type { Language, Production } from "../grammar/language.ts";
import { sameProduction } from "../grammar/symbols.ts";
import { gap, list, node, sameTree, splice, type Tree, unpadded } from "../grammar/syntax/tree.ts";
import type { Span } from "../text/source.ts";

/** What a rule says of its names beside the target's annotations. */
export interface RuleAnnotations {
  /** Spellings that are meant literally, as if the user had written them. */
  readonly kept: ReadonlySet<string>;
  /** Spellings that are new in each expansion, wherever they stand. */
  readonly fresh: ReadonlySet<string>;
}

const PLAIN: RuleAnnotations = { kept: new Set(), fresh: new Set() };

export interface Rule extends RuleAnnotations {
  /** Of the source. */
  readonly production: Production;
  /** In the target, with a gap for each of the production's slots. */
  readonly tree: Tree;
  /** Whether it rebuilds its own production. The input's text then stays as it is. */
  readonly isIdentity: boolean;
  readonly span: Span;
}

export interface Parts {
  readonly source: Language;
  readonly target: Language;
  /** The names of the source that do not map to themselves. */
  readonly typing: ReadonlyMap<string, TypingEntry>;
  /** By the key of their production. */
  readonly rules: ReadonlyMap<string, Rule>;
  /** For a composition, what it was fused from, the outermost first. */
  readonly layers?: readonly Transformation[];
}

export interface TypingEntry {
  readonly type: string;
  readonly span: Span;
}

/** A constructive catamorphism, or banana: one well-typed rule for each production of the source. */
export class Transformation implements Parts {
  readonly source: Language;
  readonly target: Language;
  readonly typing: ReadonlyMap<string, TypingEntry>;
  readonly rules: ReadonlyMap<string, Rule>;
  readonly layers: readonly Transformation[];

  constructor({ source, target, typing, rules, layers }: Parts) {
    this.source = source;
    this.target = target;
    this.typing = new Map([...typing].filter(([name, { type }]) => name !== type && source.names.has(name)));
    this.rules = new Map(Array.from(source.productions.keys(), (key) => [key, rules.get(key) as Rule]));
    this.layers = layers ?? [this];
  }

  typeOf(name: string): string {
    return this.typing.get(name)?.type ?? name;
  }

  ruleFor({ key }: Production): Rule {
    return this.rules.get(key) as Rule;
  }
}

export function rule(production: Production, tree: Tree, span: Span, { kept, fresh }: RuleAnnotations = PLAIN): Rule {
  const root = unpadded(tree);
  const rebuilt = root.kind === "node" && sameProduction(root.production, production) && identityRule(production, span);
  return rebuilt && sameTree(rebuilt.tree, root) ? rebuilt : { production, tree, isIdentity: false, span, kept, fresh };
}

export function identityRule(production: Production, span: Span): Rule {
  const args = production.slots.map((slot, i) => (slot.kind === "list" ? list([splice(i, gap(i))]) : gap(i)));
  return { production, tree: node(production, args), isIdentity: true, span, ...PLAIN };
}

/** `idx(language)` */
export function identity(language: Language): Transformation {
  const rules = new Map(Array.from(language.productions, ([key, each]) => [key, identityRule(each, each.span)]));
  return new Transformation({ source: language, target: language, typing: new Map(), rules });
}
