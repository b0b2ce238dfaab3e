import type { Scoping } from "../../grammar/annotations.ts";
import type { Production } from "../../grammar/language.ts";
import { NameSet } from "../../grammar/name-equality.ts";
import type { ParserRule } from "../../parser/tables/bnf.ts";
import { IntBuffer } from "../../parser/tables/buffer.ts";
import { PairTable, UNKNOWN } from "../../parser/tables/pair-table.ts";
import type { Tables } from "../../parser/tables/tables.ts";
import { FIRST_CHILD, NODE_SIZE, type ParseTree } from "../../parser/tree/parse-tree.ts";
import { reserveMemory } from "../../text/memory.ts";
import type { Rule, Transformation } from "../transformation.ts";

/** What one program has that bears on the names in its output. */
export interface NameUsage {
  readonly names: NameSet;
  /** Those of its names that may come to be binders. */
  readonly mayBind: NameSet;
  readonly rules: Set<Rule>;
}

/** What it means that a node of some symbol stands at some place in its parent. */
export interface Standing {
  /** Those of the parent and of the chain productions down to the node that change something. */
  readonly rules: readonly Rule[];
  readonly isName: boolean;
  readonly mayBind: boolean;
  /** For a name, the target's token that it becomes, and whether an annotation may speak of it there. */
  readonly type: string;
  readonly mayBeVariable: boolean;
}

/** Finds the names in the programs of one transformation. */
export class NameUsageFinder {
  private readonly standings: Standing[] = [];
  /** By a parent's dot and its child's symbol, an index of `standings`. */
  private readonly indexes: PairTable = new PairTable(new IntBuffer());

  constructor(private readonly transformation: Transformation) {}

  usageIn(tree: ParseTree): NameUsage {
    const found = { names: new Set<string>(), mayBind: new Set<string>(), rules: new Set<Rule>() };
    const { nodes, tables } = tree;
    for (let node = 0; node < nodes.length; node += NODE_SIZE) {
      const parent = tree.rule(node);
      if (!parent) continue;
      if (parent.production && parent.rhs.length === 0) {
        for (const rule of this.changing([parent.production])) found.rules.add(rule);
      }
      for (let i = 0, child = nodes[node + FIRST_CHILD]; i < parent.rhs.length; i++, child += NODE_SIZE) {
        const { rules, isName, mayBind } = this.standingOf(tables, parent, i, tree.symbol(child));
        for (let j = 0; j < rules.length; j++) found.rules.add(rules[j]);
        if (!isName) continue;
        const name = tree.text(child);
        reserveMemory();
        found.names.add(name);
        if (mayBind) found.mayBind.add(name);
      }
    }
    const { target } = this.transformation;
    return { names: new NameSet(target, found.names), mayBind: new NameSet(target, found.mayBind), rules: found.rules };
  }

  /** Visits the named tokens of a program, in no particular order. */
  forEachName(tree: ParseTree, visit: (node: number, standing: Standing) => void): void {
    const { nodes, tables } = tree;
    for (let node = 0; node < nodes.length; node += NODE_SIZE) {
      const parent = tree.rule(node);
      if (!parent) continue;
      for (let i = 0, child = nodes[node + FIRST_CHILD]; i < parent.rhs.length; i++, child += NODE_SIZE) {
        const standing = this.standingOf(tables, parent, i, tree.symbol(child));
        if (standing.isName) visit(child, standing);
      }
    }
  }

  /**
   * Tells the nodes that have no bearing on what these names mean in the output: they hold none of them and no use of a
   * rule, and are no parts that a rule could take apart.
   */
  unrelatedTo(tree: ParseTree, names: NameSet): (node: number) => boolean {
    const { nodes, tables } = tree;
    const [holds, isPart] = [0, 1].map(() => new Uint8Array(nodes.length / NODE_SIZE));
    const forEachChild = (
      node: number,
      visit: (child: number, standing: Standing, parent: ParserRule) => void,
    ): void => {
      const parent = tree.rule(node);
      for (let i = 0, child = nodes[node + FIRST_CHILD]; parent && i < parent.rhs.length; i++, child += NODE_SIZE)
        visit(child, this.standingOf(tables, parent, i, tree.symbol(child)), parent);
    };
    // A node comes before its children.
    for (let node = 0; node < nodes.length; node += NODE_SIZE) {
      forEachChild(node, (child, { rules }, { production }) => {
        const isPassedOn = isPart[node / NODE_SIZE] === 1 && (!production || production.isGroup);
        if (rules.length > 0 || isPassedOn) isPart[child / NODE_SIZE] = 1;
      });
    }
    for (let node = nodes.length - NODE_SIZE; node >= 0; node -= NODE_SIZE) {
      // The use of a rule without symbols has no child to show it.
      if (tree.rule(node)?.rhs.length === 0 && tree.rule(node)?.production) holds[node / NODE_SIZE] = 1;
      forEachChild(node, (child, { rules, isName }) => {
        if (holds[child / NODE_SIZE] || rules.length > 0 || (isName && names.has(tree.text(child))))
          holds[node / NODE_SIZE] = 1;
      });
    }
    return (node: number): boolean => !holds[node / NODE_SIZE] && !isPart[node / NODE_SIZE];
  }

  private standingOf({ grammar, chains }: Tables, parent: ParserRule, position: number, symbol: number): Standing {
    const known = this.indexes.get(parent.firstDot + position, symbol);
    if (known !== UNKNOWN) return this.standings[known];
    const above = [
      ...(parent.production ? [parent.production] : []),
      ...chains.productions(parent.rhs[position], symbol),
    ];
    const { meaning } = grammar.symbols[symbol];
    const standing = {
      rules: this.changing(above),
      isName: meaning.kind === "token",
      mayBind: this.mayHave(above.at(-1), (each) => "parts" in each),
      type: meaning.kind === "token" ? this.transformation.typeOf(meaning.name) : "",
      mayBeVariable: this.mayHave(above.at(-1), (each) => "space" in each),
    };
    this.indexes.add(parent.firstDot + position, symbol, this.standings.push(standing) - 1);
    return standing;
  }

  private changing(productions: readonly Production[]): Rule[] {
    return productions.map((each) => this.transformation.ruleFor(each)).filter(({ isIdentity }) => !isIdentity);
  }

  /** Whether a token of this production may come to stand in one with such an annotation. */
  private mayHave(production: Production | undefined, isSuch: (annotation: Scoping) => boolean): boolean {
    const { transformation } = this;
    if (!production || production.isGroup || !transformation.ruleFor(production).isIdentity) return true;
    return Boolean(transformation.target.productions.get(production.key)?.scoping.some(isSuch));
  }
}
