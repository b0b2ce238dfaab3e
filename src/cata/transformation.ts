import type { Language, Production } from "../grammar/language.ts";
import { sameProduction } from "../grammar/symbols.ts";
import { asSplice, belowChain } from "../grammar/syntax/folds.ts";
import {
  type Fold,
  gap,
  type Hole,
  list,
  type Node,
  node,
  sameTree,
  splice,
  type Tree,
  unpadded,
  variable,
} from "../grammar/syntax/tree.ts";
import type { Span } from "../text/source.ts";
import { shapeOf } from "./rule-shape.ts";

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
  /** In the target, with a gap for each of the production's slots. It is a list if the rule gives several trees, or none. */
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
    this.rules = new Map(source.declared.map(({ key }) => [key, rules.get(key) as Rule]));
    this.layers = layers ?? [this];
  }

  typeOf(name: string): string {
    return this.typing.get(name)?.type ?? name;
  }

  /** A group has no rule of its own. Where its production stays as it is, so does the group. */
  ruleFor(production: Production): Rule {
    return production.isGroup ? identityRule(production, production.span) : (this.rules.get(production.key) as Rule);
  }
}

export function rule(production: Production, given: Tree, span: Span, { kept, fresh }: RuleAnnotations = PLAIN): Rule {
  // A list of one tree is that tree.
  const tree =
    given.kind === "list" && given.parts.length === 1 && belowChain(given.parts[0])[1].kind !== "fold"
      ? given.parts[0]
      : given;
  const root = unpadded(tree);
  const rebuilt = root.kind === "node" && sameProduction(root.production, production) && identityRule(production, span);
  return rebuilt && sameTree(rebuilt.tree, root) ? rebuilt : { production, tree, isIdentity: false, span, kept, fresh };
}

export function identityRule(production: Production, span: Span): Rule {
  return { production, tree: copyOf(production, gap), isIdentity: true, span, ...PLAIN };
}

/** The node of `production` that has the given holes for its parts. */
export function copyOf(production: Production, holeFor: (slot: number) => Hole, spaces?: readonly string[]): Node {
  const args = production.slots.map((slot, i) => {
    if (slot.kind !== "list") return holeFor(i);
    const { group } = slot;
    return list([
      splice(holeFor(i), (element) =>
        group ? copyOf(group, (part) => variable(element.loop, "element", part)) : element,
      ),
    ]);
  });
  return node(production, args, spaces);
}

/** Whether all that the rule's folds do is to splice list gaps into lists. */
export function hasOnlySplices(rule: Rule): boolean {
  const shape = shapeOf(rule);
  const lists = [rule.tree, ...[...shape.subtrees].flatMap((each) => (each.kind === "node" ? each.args : []))];
  const listed = new Set(lists.flatMap((each) => (each.kind === "list" ? each.parts : [])));
  const isSplice = (fold: Fold): boolean =>
    listed.has(fold) && asSplice(fold) !== undefined && shape.sourceList(fold.list) !== undefined;
  return [...shape.subtrees].every((each) => each.kind !== "fold" || isSplice(each));
}

/** Whether the rule is one tree, in which lists are only spliced and no token is made. */
export function isPlainRule(rule: Rule): boolean {
  const makesTokens = (): boolean => [...shapeOf(rule).subtrees].some(({ kind }) => kind === "call");
  return rule.isIdentity || (rule.tree.kind !== "list" && hasOnlySplices(rule) && !makesTokens());
}

/** `idx(language)` */
export function identity(language: Language): Transformation {
  const rules = new Map(language.declared.map((each) => [each.key, identityRule(each, each.span)]));
  return new Transformation({ source: language, target: language, typing: new Map(), rules });
}
