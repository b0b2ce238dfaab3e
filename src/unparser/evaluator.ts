// Says what the holes, folds and made tokens of a rule stand for in one program. It is lazy: the tree that the rules
// describe is never built, and a value is only a place in the program or in a rule.
import type { Production } from "../grammar/language.ts";
import { belowChain } from "../grammar/syntax/folds.ts";
import { characterMapOf, mapCharacters } from "../grammar/syntax/made-tokens.ts";
import { type Call, type Fold, type Hole, isHole, type Loop, type Text, type Tree } from "../grammar/syntax/tree.ts";
import type { ListParts, ParseTree, Placed } from "../parser/tree/parse-tree.ts";
import { Failure } from "../text/diagnostic.ts";
import { limits } from "../text/limits.ts";
import { reserveMemory } from "../text/memory.ts";
import { outputTooLong } from "./errors.ts";
import type { BoundNames } from "./names.ts";
import type { Changes, RuleTable, Template } from "./rule-table.ts";

/** A node of the program, below the first `depth` of the changed chain productions above it. */
export interface Argument extends Placed {
  readonly depth?: number;
  /** Whether it is a whole list. */
  readonly isList?: boolean;
}

/** One use of a rule. */
export interface Expansion {
  readonly template: Template;
  /** The node that it replaces, whose children fill the gaps unless there is an `only` argument. */
  readonly node: number;
  readonly only: Argument | undefined;
  /** The spellings of the names that it binds outside of any fold. */
  readonly names?: BoundNames;
  /** By node, the lists of the program that have been taken apart for it. */
  lists?: Map<number, ListParts>;
}

/** A place within one use of a rule: at its top, or in the step of a fold, for one element. */
export interface Scope<E extends Expansion> {
  readonly expansion: E;
  readonly round?: Round<E>;
}

export interface Round<E extends Expansion> {
  readonly fold: Fold;
  readonly elements: readonly Value<E>[];
  /** Rounds count from the outermost one. */
  readonly index: number;
  /** The scope of the fold itself. */
  readonly outer: Scope<E>;
  /** The spellings of the names that are bound anew in each round. */
  names?: BoundNames;
  /** In a fold that gives a text, the result of the other rounds. */
  text?: string;
}

/** A part of a rule's tree, of the target's `type`. */
export interface Instance<E extends Expansion> {
  readonly tree: Tree;
  readonly type: string;
  readonly scope: Scope<E>;
}

export type Value<E extends Expansion> = Argument | Instance<E>;

export interface Host<E extends Expansion> {
  expand(template: Template, node: number, only: Argument | undefined): E;
  /** The text of a token of a rule. */
  spell(token: Text, scope: Scope<E>): string;
  /** Called for each round, so that a host can see endless work coming. */
  tick?(): void;
}

export class Evaluator<E extends Expansion> {
  constructor(
    private readonly program: ParseTree,
    private readonly ruleTable: RuleTable,
    private readonly changes: Changes,
    private readonly host: Host<E>,
  ) {}

  /** The production whose rule replaces a node, with its one argument if it is a chain production above that node. */
  ruleAt({ node, slot, depth = 0 }: Argument): [Production, Argument | undefined] | undefined {
    const { program, changes } = this;
    const link = changes.inChain(slot, program.symbol(node))[depth];
    if (link) return [link, { node, slot, depth: depth + 1 }];
    const rule = program.rule(node);
    return rule?.production && changes.isChanged(rule.index) ? [rule.production, undefined] : undefined;
  }

  /** The whole tree of the rule that replaces a node. */
  instantiate(node: number, [production, only]: [Production, Argument | undefined]): Instance<E> {
    const template = this.ruleTable.templateFor(production);
    return { tree: template.tree, type: template.type, scope: { expansion: this.host.expand(template, node, only) } };
  }

  /** `type` is that of the hole's place. */
  resolve(hole: Hole, type: string, scope: Scope<E>): Value<E> {
    if (hole.kind === "gap") return scope.expansion.only ?? this.partOf(scope.expansion.node, hole.index);
    const { fold, elements, index, outer } = roundOf(hole.loop, scope);
    if (hole.role === "result") return this.roundAt(fold, type, elements, index + 1, outer);
    const element = elements[fold.direction === "right" ? index : elements.length - 1 - index];
    if (!("tree" in element)) return hole.part === undefined ? element : this.partOf(element.node, hole.part);
    if (hole.part === undefined) return element.type === "" ? { ...element, type } : element;
    return { tree: (element.tree as Call).args[hole.part], type, scope: element.scope };
  }

  /** The outermost round of a fold, or its seed if there are no elements. */
  unfold(fold: Fold, type: string, scope: Scope<E>): Instance<E> {
    return this.roundAt(fold, type, this.elementsOf(fold, scope), 0, scope);
  }

  roundAt(fold: Fold, type: string, elements: readonly Value<E>[], index: number, outer: Scope<E>): Instance<E> {
    if (index === elements.length) return { tree: fold.seed, type, scope: outer };
    this.host.tick?.();
    return { tree: fold.step, type, scope: { expansion: outer.expansion, round: { fold, elements, index, outer } } };
  }

  /** The list of the program that a fold goes over, unless it goes over trees that rules give. */
  sourceListOf({ list }: Fold, scope: Scope<E>): (ListParts & { readonly node: number }) | undefined {
    const value =
      isHole(list) && (list.kind === "gap" || list.role === "element") ? this.resolve(list, "", scope) : undefined;
    if (!value || "tree" in value || !value.isList) return undefined;
    const { expansion } = scope;
    // A list of one element may be that element's own node, which must not count as a list again.
    const placed: Placed = { node: value.node, slot: value.slot };
    if (!expansion.template.repeats) return { ...this.program.list(placed), node: value.node };
    expansion.lists ??= new Map();
    const parts = expansion.lists.get(value.node) ?? this.program.list(placed);
    expansion.lists.set(value.node, parts);
    return { ...parts, node: value.node };
  }

  elementsOf(fold: Fold, scope: Scope<E>): readonly Value<E>[] {
    return this.sourceListOf(fold, scope)?.elements ?? this.resultsOf({ tree: fold.list, type: "", scope });
  }

  /** The single trees that a value gives, in their order. Chain productions above them are left out. */
  resultsOf(root: Value<E>): Value<E>[] {
    const results: Value<E>[] = [];
    for (const stack = [root]; stack.length > 0; ) {
      reserveMemory();
      const value = stack.pop() as Value<E>;
      const parts = "tree" in value ? this.partsOf(value) : this.expandedIfSeveral(value);
      if (parts) for (let i = parts.length - 1; i >= 0; i--) stack.push(parts[i]);
      else results.push(value);
    }
    return results;
  }

  private expandedIfSeveral(argument: Argument): Value<E>[] | undefined {
    const rule = this.ruleAt(argument);
    if (rule)
      return this.ruleTable.templateFor(rule[0]).givesSeveral ? [this.instantiate(argument.node, rule)] : undefined;
    // A chain production has a node only where it derives the empty text.
    return this.program.rule(argument.node)?.isChain ? [this.program.child(argument.node, 0)] : undefined;
  }

  private partsOf({ tree, type: outerType, scope }: Instance<E>): Value<E>[] | undefined {
    const [chain, core] = belowChain(tree);
    const type = chain.at(-1)?.slots[0].name ?? outerType;
    if (core.kind === "list") return core.parts.map((part) => ({ tree: part, type, scope }));
    if (core.kind === "fold") return [this.unfold(core, type, scope)];
    if (isHole(core)) return [this.resolve(core, type, scope)];
    const isSeveral = core.kind === "call" && core.name === "written" && !scope.expansion.template.isSingle(core);
    return isSeveral ? [{ tree: core.args[0], type, scope }] : undefined;
  }

  /** The text of a made token, or of a piece of it. */
  textOf(tree: Tree, scope: Scope<E>): string {
    const text = this.pieceText(tree, scope);
    if (text.length > limits().output) throw new Failure(outputTooLong(undefined));
    return text;
  }

  private pieceText(tree: Tree, scope: Scope<E>): string {
    if (tree.kind === "variable" && tree.role === "result") {
      const { text } = roundOf(tree.loop, scope);
      if (text !== undefined) return text;
    }
    if (isHole(tree)) return this.tokenText(this.resolve(tree, "", scope));
    switch (tree.kind) {
      case "text":
        return this.host.spell(tree, scope);
      case "call":
        return this.callText(tree, scope);
      case "fold": {
        // From the innermost round outward, so that a long list needs no deep recursion.
        const elements = this.elementsOf(tree, scope);
        let text = this.textOf(tree.seed, scope);
        for (let index = elements.length - 1; index >= 0; index--)
          text = this.textOf(tree.step, {
            expansion: scope.expansion,
            round: { fold: tree, elements, index, outer: scope, text },
          });
        return text;
      }
      case "padded":
        return this.textOf(tree.body, scope);
      default:
        return this.joined(tree, "", scope);
    }
  }

  private callText(call: Call, scope: Scope<E>): string {
    const { name, args, strings } = call;
    if (characterMapOf(call)) return mapCharacters(call, this.textOf(args[0], scope));
    switch (name) {
      case "string":
        return strings[0];
      case "quoted":
        return this.quoted({ tree: args[0], type: "", scope });
      case "join":
        return this.joined(args[0], strings[0], scope);
      case "file":
        return this.program.span(scope.expansion.node).source.name.replace(/^.*[\\/]/s, "");
      case "line": {
        const { source, start } = this.program.span(scope.expansion.node);
        return String(source.lineAt(start).number);
      }
      default:
        return args.slice(name === "written" ? 1 : 0).reduce((text, arg) => text + this.textOf(arg, scope), "");
    }
  }

  private joined(list: Tree, separator: string, scope: Scope<E>): string {
    return this.resultsOf({ tree: list, type: "", scope })
      .map((each) => this.tokenText(each))
      .join(separator);
  }

  private tokenText(value: Value<E>): string {
    return "tree" in value ? this.textOf(value.tree, value.scope) : this.program.text(value.node);
  }

  /** What the user wrote for a value. Where a rule has built it, that is what fusion has noted, or else the whole construct. */
  private quoted(start: Value<E>): string {
    let value = start;
    while ("tree" in value) {
      const { tree, type, scope } = value;
      const [, core] = belowChain(tree);
      if (core.kind === "text" || core.kind === "call") return this.textOf(core, scope);
      if (core.kind !== "fold" && !isHole(core)) return this.program.text(scope.expansion.node);
      value = core.kind === "fold" ? this.unfold(core, type, scope) : this.resolve(core, type, scope);
    }
    return this.program.text(value.node);
  }

  private partOf(node: number, index: number): Argument {
    const part = this.program.slot(node, index);
    return this.program.rule(node)?.production?.slots[index].kind === "list" ? { ...part, isList: true } : part;
  }
}

export function roundOf<E extends Expansion>(loop: Loop, scope: Scope<E>): Round<E> {
  let round = scope.round as Round<E>;
  while (round.fold.loop !== loop) round = round.outer.round as Round<E>;
  return round;
}
