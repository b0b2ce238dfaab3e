import { slotType, textDoesNotFit } from "../cata/errors.ts";
import { checkNotEmpty, gapType, type RuleContext } from "../cata/templates/template.ts";
import { chainsFrom } from "../grammar/chains.ts";
import type { Language, Production, Reference, Repetition, Slot } from "../grammar/language.ts";
import { gap, list, node, padded, splice, type Tree, text, usualSpaces, wrapped } from "../grammar/syntax/tree.ts";
import type { TreeSyntax } from "../notation/syntax.ts";
import { Failure } from "../text/diagnostic.ts";
import { OBJECT_BYTES, reserveMemory } from "../text/memory.ts";
import { quote, shorten, withArticle } from "../text/words.ts";
import {
  crowdedOption,
  foreignGap,
  gapOutsideRule,
  unknownProduction,
  wrongArity,
  wrongSpaceCount,
  wrongType,
} from "./errors.ts";

/** A piece of abstract syntax, with what is wanted in its place. */
interface Task {
  readonly syntax: TreeSyntax;
  readonly slot: Slot;
  /** The list that it is a part of. */
  readonly list?: Repetition;
  /** The gap whose `->` it follows. */
  readonly each?: number;
}

/** The tasks below one, and how their trees make its own. */
type Plan = readonly [children: readonly Task[], build: (children: Tree[]) => Tree];

/** Checks that abstract syntax is a `type` of `language`. Only a rule has a `context`, and may have gaps. */
export function checkedTree(root: TreeSyntax, type: string, language: Language, context?: RuleContext): Tree {
  const checker = new Checker(language, context);
  // Breadth first, so that children lie side by side after their parent and nothing recurses.
  const tasks: Task[] = [{ syntax: root, slot: reference(type) }];
  const steps: { first: number; plan: Plan }[] = [];
  for (const task of tasks) {
    reserveMemory((4 + ("children" in task.syntax ? task.syntax.children.length : 0)) * OBJECT_BYTES);
    const plan = checker.plan(task);
    steps.push({ first: tasks.length, plan });
    for (const child of plan[0]) tasks.push(child);
  }
  const trees = new Array<Tree>(tasks.length);
  for (let i = tasks.length - 1; i >= 0; i--) {
    const [children, build] = steps[i].plan;
    trees[i] = withSpaces(build(trees.slice(steps[i].first, steps[i].first + children.length)), tasks[i].syntax);
  }
  return trees[0];
}

export function productionOf({ key, span }: TreeSyntax & { kind: "node" }, language: Language): Production {
  const production = language.productions.get(key);
  if (!production) throw new Failure(unknownProduction(span, key, language));
  return production;
}

class Checker {
  constructor(
    private readonly language: Language,
    private readonly context: RuleContext | undefined,
  ) {}

  plan(task: Task): Plan {
    const { syntax, slot, each } = task;
    if (slot.kind === "list") {
      const isListGap = syntax.kind === "gap" && this.gapType(task, syntax.index).kind === "list";
      if (syntax.kind !== "list" && !isListGap) throw this.mismatch(task);
      const parts = syntax.kind === "list" ? syntax.children : [syntax];
      if (slot.repeat === "?" && parts.length > 1) throw new Failure(crowdedOption(syntax.span, slot));
      const build = (trees: Tree[]): Tree => {
        const built = list(trees);
        checkNotEmpty(built, slot, this.context?.production, () => syntax.span);
        return built;
      };
      return [parts.map((part) => ({ syntax: part, slot: reference(slot.name), list: slot, each })), build];
    }
    switch (syntax.kind) {
      case "node": {
        const production = productionOf(syntax, this.language);
        if (production.nonterminal !== slot.name) throw this.mismatch(task);
        if (production.slots.length !== syntax.children.length) {
          throw new Failure(wrongArity(syntax.span, production, syntax.children.length));
        }
        const children = syntax.children.map((child, i) => ({ syntax: child, slot: production.slots[i], each }));
        return [children, (args: Tree[]): Tree => node(production, args)];
      }
      case "text": {
        const token = this.language.tokens.get(slot.name);
        // A rule may spell a token that a later sum will define.
        if (!token && (!this.context || this.language.defines(slot.name))) throw this.mismatch(task);
        if (token?.pattern.regex.accepts(syntax.text) === false) {
          throw new Failure(textDoesNotFit(syntax.span, syntax.text, slot.name, this.language));
        }
        return [[], (): Tree => text(syntax.text)];
      }
      case "gap":
      case "each":
        return this.planGap(task, syntax);
      case "list":
        throw this.mismatch(task);
    }
  }

  private planGap(task: Task, syntax: TreeSyntax & { kind: "gap" | "each" }): Plan {
    const { index } = syntax;
    const type = this.gapType(task, index);
    if (type.kind === "name") {
      if (type.name !== task.slot.name || syntax.kind === "each") throw this.mismatch(task);
      return [[], (): Tree => gap(index)];
    }
    if (!task.list) throw this.mismatch(task);
    if (task.list.repeat === "?" && type.repeat !== "?") throw new Failure(crowdedOption(syntax.span, task.list));
    if (syntax.kind === "each") {
      return [
        [{ syntax: syntax.children[0], slot: task.slot, each: index }],
        ([body]: Tree[]): Tree => splice(index, body),
      ];
    }
    const chain = chainsFrom(this.language, task.slot.name).get(type.name);
    if (!chain) throw this.mismatch(task);
    return [[], (): Tree => splice(index, wrapped(chain, gap(index)))];
  }

  private gapType({ syntax, each }: Task, index: number): Slot {
    if (!this.context) throw new Failure(gapOutsideRule(syntax.span));
    if (each !== undefined && each !== index) throw new Failure(foreignGap(syntax.span, each));
    const type = gapType(this.context, index, syntax.span);
    return each === undefined ? type : reference(type.name);
  }

  private mismatch(task: Task): Failure {
    const { syntax, slot } = task;
    const fail = (subject: string, type?: string): Failure =>
      new Failure(wrongType(syntax.span, slot, subject, type, this.language));
    if (syntax.kind === "list") return fail("found a list");
    if (syntax.kind === "text") return fail(`found the string ${shorten(quote(syntax.text))}`);
    if (syntax.kind === "node") {
      const { nonterminal } = productionOf(syntax, this.language);
      return fail(`${syntax.key} is ${withArticle(nonterminal)}`, nonterminal);
    }
    const type = this.gapType(task, syntax.index);
    const name = `$${syntax.index + 1}`;
    if (type.kind === "list") return fail(`${name} is the list ${slotType(type)}`);
    return fail(`${name} is ${syntax.kind === "each" ? "no list" : withArticle(type.name)}`, type.name);
  }
}

function reference(name: string): Reference {
  return { kind: "name", name, spacing: "free" };
}

function withSpaces(tree: Tree, { spaces, span }: TreeSyntax): Tree {
  if (!spaces) return tree;
  const hasInner = tree.kind === "node" || tree.kind === "list";
  const wanted = (hasInner ? usualSpaces(tree).length : 0) + 2;
  if (spaces.length !== wanted) throw new Failure(wrongSpaceCount(span, wanted));
  const spaced = hasInner ? { ...tree, spaces: spaces.slice(1, -1) } : tree;
  return tree.kind === "list" || tree.kind === "splice" ? spaced : padded(spaces[0], spaced, spaces[wanted - 1]);
}
