import { isChain } from "../../grammar/chains.ts";
import type { Production } from "../../grammar/language.ts";
import type { List, Tree } from "../../grammar/syntax/tree.ts";
import type { ParseTree, Placed } from "../../parser/tree/parse-tree.ts";
import { OBJECT_BYTES, reserveMemory } from "../../text/memory.ts";
import type { Changes } from "../../unparser/rule-table.ts";
import type { Transformation } from "../transformation.ts";
import { type LazyTree, levelAt, type TreeLevel } from "./read-back.ts";

/** A node of the program, below the first `depth` of the changed chain productions above it. */
interface Argument extends Placed {
  readonly depth?: number;
}

/** A part of a rule's tree, of the target's `type`. Its gaps are the children of `node`, unless there is an `only` one. */
interface Instance {
  readonly tree: Tree;
  readonly type: string;
  readonly node: number;
  readonly only: Argument | undefined;
}

type Part = Argument | Instance;

/** The tree that the rules make of a program: what `apply` would build, but one level at a time. */
export class Image implements LazyTree<Part> {
  readonly root: Part;

  constructor(
    private readonly transformation: Transformation,
    private readonly changes: Changes,
    private readonly program: ParseTree,
  ) {
    this.root = program.root;
  }

  unfold(top: Part): TreeLevel<Part> {
    let part: Part | TreeLevel<Part> = top;
    while ("node" in part) part = "tree" in part ? this.enterInstance(part) : this.enterArgument(part);
    return part;
  }

  private enterArgument({ node, slot, depth = 0 }: Argument): Part | TreeLevel<Part> {
    const { program, changes, transformation } = this;
    const link = changes.inChain(slot, program.symbol(node))[depth];
    if (link) return this.instantiate(link, node, { node, slot, depth: depth + 1 });
    const rule = program.rule(node);
    if (rule?.production && changes.isChanged(rule.index)) return this.instantiate(rule.production, node, undefined);
    if (rule?.isChain) return program.child(node, 0);
    const level = levelAt(program, node);
    return level.production ? level : { type: transformation.typeOf(level.type), text: level.text };
  }

  private instantiate(production: Production, node: number, only: Argument | undefined): Instance {
    const { transformation } = this;
    return {
      tree: transformation.ruleFor(production).tree,
      type: transformation.typeOf(production.nonterminal),
      node,
      only,
    };
  }

  private enterInstance(instance: Instance): Part | TreeLevel<Part> {
    const { tree, type, node, only } = instance;
    if (tree.kind === "text") return { type, text: tree.text };
    if (tree.kind === "gap") return only ?? this.program.slot(node, tree.index);
    if (tree.kind !== "node") return { tree: (tree as Tree & { kind: "padded" }).body, type, node, only };
    const { production } = tree;
    const args = production.slots.map(({ kind, name }, i) => {
      const arg = { tree: tree.args[i], type: name, node, only };
      return kind === "list" ? this.elementsOf(arg) : arg;
    });
    return isChain(production) ? (args[0] as Instance) : { production, args };
  }

  private elementsOf({ tree, type, node, only }: Instance): Part[] {
    return (tree as List).parts.flatMap((part): Part | Part[] => {
      if (part.kind !== "splice") return { tree: part, type, node, only };
      const { elements } = this.program.list(this.program.slot(node, part.index));
      reserveMemory(elements.length * OBJECT_BYTES);
      return elements.map((element) => ({ tree: part.body, type, node, only: element }));
    });
  }
}
