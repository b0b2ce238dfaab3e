// Checks the right side of a rule: abstract syntax with gaps, templates, folds and made tokens.
import { slotType } from "../cata/macro-errors.ts";
import { readTemplate } from "../cata/templates/read-template.ts";
import {
  bindingOf,
  type LoopBinding,
  type Meaning,
  meaningOf,
  type RuleContext,
  typeInTarget,
  within,
} from "../cata/templates/scope.ts";
import type { Repetition, Slot } from "../grammar/language.ts";
import { withFlatLists } from "../grammar/syntax/folds.ts";
import { constant, SIGNATURES } from "../grammar/syntax/made-tokens.ts";
import { call, type FunctionName, foldOver, list, mapOver, splice, type Tree, text } from "../grammar/syntax/tree.ts";
import type { TreeSyntax } from "../notation/syntax.ts";
import { Failure } from "../text/diagnostic.ts";
import { textAt } from "../text/source.ts";
import { withArticle } from "../text/words.ts";
import {
  badCall,
  crowdedOption,
  sameVariables,
  stringForTemplate,
  templateOfUnknownType,
  unknownVariable,
} from "./errors.ts";
import { type Plan, productionOf, reference, runPlans, type Task, TreeChecker } from "./tree.ts";

type FoldSyntax = TreeSyntax & { kind: "fold" };

interface RuleTask extends Task {
  readonly context: RuleContext;
  /** Whether a list may stand here as a whole: as the rule's result, or as a fold's step or seed. */
  readonly isResult?: boolean;
}

/** A piece of the text of a made token is wanted. */
const TEXT: Slot = reference(" text");
/**
 * The list of a fold, where that is built by the rule, has no type of its own. Its elements are checked where the
 * fold's variable is used, against what is wanted there.
 */
const ANY: Slot = reference(" any");

/** The tree for the right side of a rule, which gives one `type` or else a list of them. */
export function checkedRuleTree(root: TreeSyntax, type: string, context: RuleContext): Tree {
  if (root.kind === "text" && context.target.nonterminals.has(type))
    throw new Failure(stringForTemplate(root.span, root.text));
  const checker = new RuleChecker(new TreeChecker(context.target, true));
  return withFlatLists(
    runPlans<RuleTask>({ syntax: root, slot: reference(type), context, isResult: true }, (task) => checker.plan(task)),
  );
}

class RuleChecker {
  /** The task of each fold, and the loop that it gets however often it is checked. */
  private readonly folds: Map<symbol, RuleTask & { syntax: FoldSyntax }> = new Map();
  private readonly loops: Map<TreeSyntax, symbol> = new Map();
  /** The types that each element of a built list has been checked against. */
  private readonly checked: Map<TreeSyntax, Set<string>> = new Map();

  constructor(private readonly trees: TreeChecker) {}

  plan(task: RuleTask): Plan<RuleTask> {
    const { syntax, slot, context } = task;
    const meaning = this.holeAt(syntax, context);
    // A gap, a fold or a template may stand for a whole list.
    if (slot.kind === "list" && (meaning || ["fold", "template", "call"].includes(syntax.kind))) {
      if (syntax.kind === "gap" && meaning?.slot?.kind === "name" && !context.loops)
        throw this.holeMismatch(task, meaning);
      return [
        [{ syntax: { ...syntax, spaces: undefined }, slot: reference(slot.name), list: slot, context }],
        (parts: Tree[]): Tree => list(parts),
      ];
    }
    if (meaning) return this.planHole(task, meaning);
    if (syntax.kind === "fold") return this.planFold({ ...task, syntax });
    if (syntax.kind === "each") return this.planEach(task, syntax);
    if (syntax.kind === "call") return this.planCall(task, syntax);
    if (syntax.kind === "template") {
      if (slot === ANY || slot === TEXT) throw new Failure(templateOfUnknownType(syntax.span));
      const tree = readTemplate(syntax.span, slot.name, context);
      return [[], (): Tree => tree];
    }
    if (syntax.kind === "text" && (slot === TEXT || slot === ANY))
      return [[], (): Tree => (slot === TEXT ? constant(syntax.text) : text(syntax.text))];
    if (syntax.kind === "list" && (task.isResult || slot === ANY || slot === TEXT)) {
      const holder: Repetition = { kind: "list", name: slot.name, repeat: "*", spacing: "free" };
      return [
        syntax.children.map((part) => ({ syntax: part, slot, list: holder, context })),
        (parts: Tree[]): Tree => list(parts),
      ];
    }
    const [children, build] =
      slot === ANY && syntax.kind === "node"
        ? this.trees.planNode(syntax, productionOf(syntax, context.target))
        : this.trees.plan(task);
    return [children.map((child) => ({ ...child, context })), build];
  }

  /** What a gap or a variable means. `x.2` is written like a production, and a fold's variable hides that. */
  private holeAt(syntax: TreeSyntax, context: RuleContext): Meaning | undefined {
    const { span } = syntax;
    if (syntax.kind === "gap") return meaningOf(context, { name: syntax.name, span });
    if (syntax.kind === "variable" && !bindingOf(context, syntax.name))
      throw new Failure(unknownVariable(span, syntax.name, context));
    if (syntax.kind === "variable") return meaningOf(context, { name: syntax.name, span });
    const [, name, number] =
      (syntax.kind === "node" && syntax.children.length === 0 && /^(.*)\.(\d+)$/.exec(syntax.key)) || [];
    return name && bindingOf(context, name) ? meaningOf(context, { name, part: Number(number) - 1, span }) : undefined;
  }

  private planHole(task: RuleTask, meaning: Meaning): Plan<RuleTask> {
    const { syntax, slot, context } = task;
    const { hole, slot: own } = meaning;
    const just = (tree: Tree | undefined): Plan<RuleTask> => {
      if (!tree) throw this.holeMismatch(task, meaning);
      return [[], (): Tree => tree];
    };
    if (slot === ANY) return just(own?.kind === "list" && task.list ? splice(hole) : hole);
    if (!own && meaning.type === undefined) return [this.unchecked(this.headsOf(task), slot), (): Tree => hole];
    if (slot === TEXT)
      return just(
        (own ? own.kind === "name" && this.isToken(own.name, context) : meaning.type === TEXT.name) ? hole : undefined,
      );
    const type = own ? typeInTarget(context, own.name, syntax.span) : (meaning.type as string);
    if (own?.kind !== "list") {
      // Within a fold, chain productions are put in as they are in a template.
      return just(type === slot.name ? hole : context.loops && this.trees.chained(hole, type, slot));
    }
    if (task.list?.repeat === "?" && own.repeat !== "?") throw new Failure(crowdedOption(syntax.span, task.list));
    const fits = (task.list || task.isResult) && this.trees.chained(hole, type, slot);
    const spliced = fits ? splice(hole, (element) => this.trees.chained(element, type, slot) as Tree) : undefined;
    return just(spliced && (task.list ? spliced : list([spliced])));
  }

  private isToken(name: string, { source, target, typeOf }: RuleContext): boolean {
    return Boolean(source?.tokens.has(name)) || (!source?.nonterminals.has(name) && target.tokens.has(typeOf(name)));
  }

  /** `$1 -> body`, in which `$1` means the element. */
  private planEach(task: RuleTask, { name, children, span }: TreeSyntax & { kind: "each" }): Plan<RuleTask> {
    const over = meaningOf(task.context, { name, span });
    if (over.slot?.kind !== "list") throw this.trees.mismatch(task, `$${name} is no list`);
    if (task.list?.repeat === "?" && over.slot.repeat !== "?") throw new Failure(crowdedOption(span, task.list));
    const binding = { loop: this.loopOf(task.syntax), list: { ...over, slot: over.slot } };
    const body = { syntax: children[0], slot: task.slot, context: within(task.context, binding) };
    return [[body], (parts: Tree[]): Tree => mapOver(binding.loop, over.hole, parts)];
  }

  private planFold(task: RuleTask & { syntax: FoldSyntax }): Plan<RuleTask> {
    const { syntax, slot, context } = task;
    const [over, , seed] = syntax.children;
    const step = this.stepOf(task);
    // The seed lies within the fold, although it sees none of its variables.
    const inside = { ...context, loops: context.loops ?? [] };
    const children = [
      { syntax: over, slot: ANY, context },
      step,
      { syntax: seed, slot, context: inside, isResult: true },
    ];
    return [children, ([a, b, c]: Tree[]): Tree => foldOver(syntax.direction, this.loopOf(syntax), a, b, c)];
  }

  private stepOf(task: RuleTask & { syntax: FoldSyntax }): RuleTask {
    const { syntax, slot, context } = task;
    const {
      element,
      result,
      children: [over, step],
    } = syntax;
    if (element.text === result.text) throw new Failure(sameVariables(result.span));
    const meaning = this.holeAt(over, context);
    const binding: LoopBinding = {
      loop: this.loopOf(syntax),
      list: meaning?.slot?.kind === "list" ? { ...meaning, slot: meaning.slot } : undefined,
      element: element.text,
      result: result.text,
      resultType: slot === ANY ? undefined : slot.name,
      // Only a template needs to know it beforehand.
      elementType:
        step.kind === "template" ? this.commonType(this.headsOf({ syntax: over, slot: ANY, context })) : undefined,
    };
    this.folds.set(binding.loop, task);
    return { syntax: step, slot, context: within(context, binding), isResult: true };
  }

  private loopOf(syntax: TreeSyntax): symbol {
    if (!this.loops.has(syntax)) this.loops.set(syntax, Symbol());
    return this.loops.get(syntax) as symbol;
  }

  private planCall(task: RuleTask, syntax: TreeSyntax & { kind: "call" }): Plan<RuleTask> {
    const { slot, context } = task;
    const { children, span } = syntax;
    const name = syntax.name as FunctionName;
    const [trees, strings] = (name !== "string" && Object.hasOwn(SIGNATURES, name) && SIGNATURES[name]) || [];
    const [args, rest] = trees === "any" ? [children, []] : [children.slice(0, trees), children.slice(trees)];
    const constants = rest.flatMap((each) => (each.kind === "text" ? each.text : []));
    const hasStrings = strings === "pairs" ? rest.length % 2 === 0 : rest.length === strings;
    if (
      trees === undefined ||
      !hasStrings ||
      constants.length < rest.length ||
      (trees !== "any" && args.length < trees)
    )
      throw new Failure(badCall(span, syntax.name));
    const makesToken = slot === TEXT || slot === ANY || !context.target.nonterminals.has(slot.name);
    if (name === "group" ? slot !== ANY : name !== "written" && !makesToken) throw this.trees.mismatch(task);
    const taskFor = (arg: TreeSyntax, i: number): RuleTask => {
      if (name === "written" && i === 0) return { ...task, syntax: arg, isResult: true };
      const isTree = name === "quoted" || name === "group" || (name === "token" && arg.kind === "text");
      return { syntax: arg, slot: isTree ? ANY : TEXT, context };
    };
    return [args.map(taskFor), (built: Tree[]): Tree => call(name, built, constants, span)];
  }

  /** The pieces of syntax that a built list, or a variable for its elements, may turn out to consist of. */
  private headsOf(root: RuleTask): RuleTask[] {
    const heads: RuleTask[] = [];
    const seen = new Set<TreeSyntax>();
    for (const stack = [root]; stack.length > 0; ) {
      const task = stack.pop() as RuleTask;
      if (seen.has(task.syntax)) continue;
      seen.add(task.syntax);
      const below = this.alternativesOf(task);
      if (below) stack.push(...below);
      else heads.push(task);
    }
    return heads;
  }

  private alternativesOf({ syntax, context }: RuleTask): RuleTask[] | undefined {
    const at = (each: TreeSyntax, inside: RuleContext = context): RuleTask => ({
      syntax: each,
      slot: ANY,
      context: inside,
    });
    if (syntax.kind === "list") return syntax.children.map((part) => at(part));
    if (syntax.kind === "call")
      return syntax.name === "written" ? syntax.children.slice(0, 1).map((each) => at(each)) : undefined;
    if (syntax.kind === "fold") return [this.stepOf({ syntax, slot: ANY, context }), at(syntax.children[2])];
    const meaning = this.holeAt(syntax, context);
    if (meaning?.hole.kind !== "variable" || meaning.slot || meaning.type !== undefined) return undefined;
    const { loop, role, part } = meaning.hole;
    const fold = this.folds.get(loop) as RuleTask & { syntax: FoldSyntax };
    if (role === "result") return [fold];
    const over = at(fold.syntax.children[0], fold.context);
    if (part === undefined) return [over];
    return this.headsOf(over).map(({ syntax: group, context: inside }) => {
      const arg = group.kind === "call" && group.name === "group" ? group.children[part] : undefined;
      if (!arg) throw new Failure(badCall(group.span, "group"));
      return at(arg, inside);
    });
  }

  /** Tasks that check the heads against a slot. Their trees are not used. */
  private unchecked(heads: readonly RuleTask[], slot: Slot): RuleTask[] {
    const holder: Repetition = { kind: "list", name: slot.name, repeat: "*", spacing: "free" };
    return heads.flatMap((head) => {
      const types = this.checked.get(head.syntax) ?? new Set();
      if (types.has(slot.name)) return [];
      this.checked.set(head.syntax, types.add(slot.name));
      // A name of the rule gives its text through `token`.
      return { ...head, slot, list: holder };
    });
  }

  private commonType(heads: readonly RuleTask[]): string | undefined {
    const types = heads.map(({ syntax, context }) => {
      const own = this.holeAt(syntax, context);
      if (own) return own.slot ? context.typeOf(own.slot.name) : own.type;
      return syntax.kind === "node" ? productionOf(syntax, context.target).nonterminal : undefined;
    });
    return new Set(types).size === 1 ? types[0] : undefined;
  }

  private holeMismatch(task: RuleTask, { slot, type }: Meaning): Failure {
    const { syntax, context } = task;
    const written = textAt(syntax.span);
    if (task.slot === TEXT) return new Failure(badCall(syntax.span, "text"));
    if (slot?.kind === "list")
      return this.trees.mismatch(
        task,
        `${written} is the list ${slotType({ ...slot, name: context.typeOf(slot.name) })}`,
      );
    const own = slot ? context.typeOf(slot.name) : (type as string);
    return this.trees.mismatch(task, `${written} is ${withArticle(own)}`, own);
  }
}
