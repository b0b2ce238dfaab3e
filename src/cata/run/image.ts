import { isChain } from "../../grammar/chains.ts";
import type { Production } from "../../grammar/language.ts";
import { isHole } from "../../grammar/syntax/tree.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { type Argument, Evaluator, type Expansion, type Instance, type Value } from "../../unparser/evaluator.ts";
import type { Changes, RuleTable } from "../../unparser/rule-table.ts";
import { type LazyTree, levelAt, type TreeLevel } from "./read-back.ts";

type Part = Value<Expansion>;

/** The tree that the rules make of a program: what `apply` would build, but one level at a time. */
export class Image implements LazyTree<Part> {
  readonly root: Part;
  private readonly evaluator: Evaluator<Expansion>;

  constructor(
    private readonly ruleTable: RuleTable,
    changes: Changes,
    private readonly program: ParseTree,
  ) {
    this.root = program.root;
    this.evaluator = new Evaluator(program, ruleTable, changes, {
      expand: (template, node, only): Expansion => ({ template, node, only }),
      spell: ({ text }): string => text,
    });
  }

  unfold(top: Part): TreeLevel<Part> {
    let part: Part | TreeLevel<Part> = top;
    const chain: Production[] = [];
    while ("node" in part || "tree" in part)
      part = "tree" in part ? this.enterInstance(part, chain) : this.enterArgument(part, chain);
    return { ...part, chain };
  }

  private enterArgument(argument: Argument, chain: Production[]): Part | TreeLevel<Part> {
    const { program, evaluator, ruleTable } = this;
    const { node } = argument;
    const replaced = evaluator.ruleAt(argument);
    chain.push(...this.keptChain(argument));
    if (replaced) return evaluator.instantiate(node, replaced);
    const rule = program.rule(node);
    if (rule?.isChain && rule.production) chain.push(rule.production);
    if (rule?.isChain) return program.child(node, 0);
    const level = levelAt(program, node);
    if (!level.production) return { type: ruleTable.typeOf(level.type), text: level.text };
    const { production, args } = level;
    if (!production.slots.some(({ name }) => ruleTable.isPlural(name))) return level;
    return {
      production,
      args: args.map((arg) => (Array.isArray(arg) ? arg.flatMap((each) => evaluator.resultsOf(each)) : arg)),
    };
  }

  /** The chain productions above an argument that lie between the last one that was replaced and the next. */
  private keptChain(argument: Argument): readonly Production[] {
    const all = this.program.chain(argument);
    const replaced = [...all.keys()].filter((i) => this.ruleTable.changes(all[i]));
    const { depth = 0 } = argument;
    return all.slice(depth === 0 ? 0 : replaced[depth - 1] + 1, replaced[depth]);
  }

  private enterInstance(instance: Instance<Expansion>, chain: Production[]): Part | TreeLevel<Part> {
    const { evaluator } = this;
    const { tree, type, scope } = instance;
    if (isHole(tree)) return evaluator.resolve(tree, type, scope);
    switch (tree.kind) {
      case "text":
        return { type, text: tree.text };
      case "call":
        return tree.name === "written"
          ? { ...instance, tree: tree.args[0] }
          : { type, text: evaluator.textOf(tree, scope) };
      case "padded":
        return { ...instance, tree: tree.body };
      case "fold":
        return evaluator.unfold(tree, type, scope);
      case "list":
        return evaluator.resultsOf(instance)[0];
      case "node": {
        const { production } = tree;
        const args = production.slots.map(({ kind, name }, i) => {
          const arg = { tree: tree.args[i], type: name, scope };
          return kind === "list" ? evaluator.resultsOf(arg) : arg;
        });
        if (isChain(production)) chain.push(production);
        return isChain(production) ? (args[0] as Part) : { production, args };
      }
    }
  }
}
