// Checks abstract syntax against a language, and builds its tree.

import { textDoesNotFit } from "../cata/errors.ts";
import { listMayBeEmptyAt } from "../cata/macro-errors.ts";
import { chainsFrom } from "../grammar/chains.ts";
import type { Language, Production, Reference, Repetition, Slot } from "../grammar/language.ts";
import { isCaseless, spellingIn } from "../grammar/lexical.ts";
import { list, type Node, node, padded, type Tree, text, usualSpaces, wrapped } from "../grammar/syntax/tree.ts";
import type { TreeSyntax } from "../notation/syntax.ts";
import { spells } from "../regular/caseless.ts";
import { Failure } from "../text/diagnostic.ts";
import { OBJECT_BYTES, reserveMemory } from "../text/memory.ts";
import type { Span } from "../text/source.ts";
import { quote, shorten, withArticle } from "../text/words.ts";
import {
  crowdedOption,
  onlyInRule,
  unknownProduction,
  wrongArity,
  wrongSpaceCount,
  wrongSpelling,
  wrongType,
} from "./errors.ts";

/** A piece of abstract syntax, with what is wanted in its place. */
export interface Task {
  readonly syntax: TreeSyntax;
  readonly slot: Slot;
  /** The list that it is a part of. */
  readonly list?: Repetition;
}

/** The tasks below one, and how their trees make its own. */
export type Plan<T extends Task = Task> = readonly [children: readonly T[], build: (children: Tree[]) => Tree];

/** Checks that the abstract syntax of a program is a `type` of `language`. */
export function checkedTree(root: TreeSyntax, type: string, language: Language): Tree {
  const checker = new TreeChecker(language, false);
  return runPlans<Task>({ syntax: root, slot: reference(type) }, (task) => checker.plan(task));
}

/** Plans breadth first, so that children lie side by side after their parent and nothing recurses. */
export function runPlans<T extends Task>(root: T, planFor: (task: T) => Plan<T>): Tree {
  const tasks = [root];
  const steps: { first: number; plan: Plan<T> }[] = [];
  for (const task of tasks) {
    reserveMemory((4 + ("children" in task.syntax ? task.syntax.children.length : 0)) * OBJECT_BYTES);
    const plan = planFor(task);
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
  if (!production || production.isGroup) throw new Failure(unknownProduction(span, key, language));
  return production;
}

/** Knows nodes, tokens, lists and groups. rule-tree.ts adds what only a rule may have. */
export class TreeChecker {
  constructor(
    private readonly language: Language,
    private readonly isRule: boolean,
  ) {}

  plan(task: Task): Plan {
    const { syntax, slot } = task;
    if (syntax.kind !== "node" && syntax.kind !== "text" && syntax.kind !== "list")
      throw new Failure(onlyInRule(syntax));
    if (slot.kind === "list") {
      if (syntax.kind !== "list") throw this.mismatch(task);
      const { children, span } = syntax;
      // In a rule, a part may give no element or several, so the whole rule is counted later.
      const certain = children.filter(({ kind }) => kind !== "fold");
      if (slot.repeat === "?" && certain.length > 1) throw new Failure(crowdedOption(span, slot));
      if (slot.repeat === "+" && children.length === 0) throw new Failure(listMayBeEmptyAt(span, [], slot));
      return [
        children.map((part) => ({ syntax: part, slot: reference(slot.name), list: slot })),
        (parts: Tree[]): Tree => list(parts),
      ];
    }
    if (syntax.kind === "text") {
      const token = this.language.tokens.get(slot.name);
      // A rule may spell a token that a later sum will define.
      if (!token && (!this.isRule || this.language.defines(slot.name))) throw this.mismatch(task);
      if (token?.pattern.regex.accepts(syntax.text) === false)
        throw new Failure(textDoesNotFit(syntax.span, syntax.text, slot.name, this.language));
      return [[], (): Tree => text(syntax.text)];
    }
    const production = syntax.kind === "node" ? productionOf(syntax, this.language) : this.groupFor(slot);
    if (production?.nonterminal !== slot.name) throw this.mismatch(task);
    return this.planNode(syntax, production);
  }

  planNode(syntax: TreeSyntax & { readonly children: readonly TreeSyntax[] }, production: Production): Plan {
    if (production.slots.length !== syntax.children.length)
      throw new Failure(wrongArity(syntax.span, production, syntax.children.length));
    const children = syntax.children.map((child, i) => ({ syntax: child, slot: production.slots[i] }));
    return [children, (args: Tree[]): Tree => node(production, args)];
  }

  /** The group of which one element is wanted. */
  groupFor({ kind, name }: Slot): Production | undefined {
    const production = kind === "name" ? this.language.productions.get(name) : undefined;
    return production?.isGroup ? production : undefined;
  }

  /** `tree`, which is a `type`, below the chain productions that make it fit the slot. */
  chained(tree: Tree, type: string, { name }: Slot): Tree | undefined {
    const chain = chainsFrom(this.language, name).get(type);
    return chain && wrapped(chain, tree);
  }

  /** `subject` says what was found, and `type` what that derives from. */
  mismatch({ syntax, slot }: Task, subject?: string, type?: string): Failure {
    const fail = (found: string, own?: string): Failure =>
      new Failure(wrongType(syntax.span, slot, found, own, this.language));
    if (subject !== undefined) return fail(subject, type);
    if (syntax.kind === "text") return fail(`found the string ${shorten(quote(syntax.text))}`);
    if (syntax.kind !== "node") return fail(`found a ${syntax.kind === "call" ? "made token" : syntax.kind}`);
    const { nonterminal } = productionOf(syntax, this.language);
    return fail(`${syntax.key} is ${withArticle(nonterminal)}`, nonterminal);
  }
}

export function reference(name: string): Reference {
  return { kind: "name", name, spacing: "free" };
}

function withSpaces(tree: Tree, { spaces, span }: TreeSyntax): Tree {
  if (!spaces) return tree;
  const hasInner = tree.kind === "node" || tree.kind === "list";
  const wanted = (hasInner ? usualSpaces(tree).length : 0) + 2;
  const caseless = tree.kind === "node" ? tree.production.symbols.filter(isCaseless).length : 0;
  if (spaces.length !== wanted && spaces.length !== wanted + caseless) throw new Failure(wrongSpaceCount(span, wanted));
  const spelled =
    tree.kind === "node" && spaces.length > wanted ? withSpellings(tree, spaces.slice(wanted), span) : tree;
  const spaced = hasInner ? { ...spelled, spaces: spaces.slice(1, wanted - 1) } : tree;
  const isSplice = tree.kind === "fold" && tree.step.kind === "list";
  return tree.kind === "list" || isSplice ? spaced : padded(spaces[0], spaced, spaces[wanted - 1]);
}

/** `texts` has a spelling for each of the node's caseless literals. */
function withSpellings(tree: Node, texts: readonly string[], span: Span): Node {
  let next = 0;
  const spellings = tree.production.symbols.map((symbol) => {
    const literal = spellingIn(symbol);
    if (!literal?.isCaseless) return "";
    if (!spells(literal, texts[next])) throw new Failure(wrongSpelling(span, texts[next], literal.text));
    return texts[next++];
  });
  return { ...tree, spellings };
}
