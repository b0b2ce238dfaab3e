import { groupOf, type Production, type Repetition, type Slot } from "../grammar/language.ts";
import type { Address } from "../grammar/parts.ts";
import { type Fold, type Hole, isHole, type Loop, subtrees, type Tree } from "../grammar/syntax/tree.ts";

/** As much of a rule as its shape depends on. */
export interface Shaped {
  readonly production: Production;
  readonly tree: Tree;
}

const known: WeakMap<object, RuleShape> = new WeakMap();

export function shapeOf(rule: Shaped): RuleShape {
  if (!known.has(rule)) known.set(rule, new RuleShape(rule));
  return known.get(rule) as RuleShape;
}

/** Tells what the gaps and the variables of one rule stand for. */
export class RuleShape {
  readonly subtrees: ReadonlySet<Tree>;
  private readonly folds: Map<Loop, Fold> = new Map();

  constructor(private readonly rule: Shaped) {
    this.subtrees = subtrees(rule.tree);
    for (const each of this.subtrees) if (each.kind === "fold") this.folds.set(each.loop, each);
  }

  foldOf(loop: Loop): Fold | undefined {
    return this.folds.get(loop);
  }

  /** The part of the source that a hole stands for. There is none for a result, nor for an element that a rule built. */
  slotOf(hole: Hole): Slot | undefined {
    if (hole.kind === "gap") return this.rule.production.slots[hole.index];
    const fold = hole.role === "element" ? this.folds.get(hole.loop) : undefined;
    const list = fold && this.sourceList(fold.list);
    if (!list) return undefined;
    return hole.part === undefined
      ? { kind: "name", name: list.name, spacing: "free" }
      : groupOf(list)?.slots[hole.part];
  }

  /** The list of the source that a tree stands for, if it is a hole for one. */
  sourceList(tree: Tree): Repetition | undefined {
    const slot = isHole(tree) ? this.slotOf(tree) : undefined;
    return slot?.kind === "list" ? slot : undefined;
  }

  /** An element has the address of its list. */
  addressOf(hole: Hole): Address | undefined {
    if (hole.kind === "gap") return [hole.index];
    if (!this.slotOf(hole)) return undefined;
    const list = this.addressOf(this.folds.get(hole.loop)?.list as Hole) as Address;
    return hole.part === undefined ? list : [...list, hole.part];
  }

  /** What a tree may turn out to be, or to consist of if it gives several: nodes, tokens, and parts of the source. */
  headsOf(root: Tree): Tree[] {
    const heads: Tree[] = [];
    const reached = new Set([root]);
    for (const tree of reached) {
      const below = this.alternativesOf(tree);
      if (!below) heads.push(tree);
      for (const each of below ?? []) reached.add(each);
    }
    return heads;
  }

  private alternativesOf(tree: Tree): readonly Tree[] | undefined {
    if (tree.kind === "list") return tree.parts;
    if (tree.kind === "padded") return [tree.body];
    if (tree.kind === "fold") return [tree.step, tree.seed];
    if (tree.kind === "call") return tree.name === "written" ? [tree.args[0]] : undefined;
    if (tree.kind !== "variable" || this.slotOf(tree)) return undefined;
    const { loop, role, part } = tree;
    const fold = this.folds.get(loop) as Fold;
    if (role === "result") return [fold];
    return part === undefined
      ? [fold.list]
      : this.headsOf(fold.list).flatMap((group) => (group.kind === "call" && group.args[part]) || []);
  }
}
