import { FIRST_CHILD, KIND, NODE_SIZE, type ParseTree } from "../parser/tree/parse-tree.ts";
import { Failure } from "../text/diagnostic.ts";
import { DEFAULT_LIMITS, limits } from "../text/limits.ts";
import { outputTooLong } from "./errors.ts";
import type { Piece } from "./pieces.ts";
import type { Changes, RuleTable, Template } from "./rule-table.ts";

/** What a template writes: the characters of its own tokens, and how often each gap. */
interface Weight {
  readonly own: number;
  readonly uses: readonly number[];
}

const weights: WeakMap<Template, Weight> = new WeakMap();

/** Fails if the output is sure to pass its limit. It takes time in the size of the input, however large the output is. */
export function checkOutputSize(tree: ParseTree, ruleTable: RuleTable, changes: Changes): void {
  const withExpansions = leastSize(tree, ruleTable, changes, 1);
  if (withExpansions <= limits().output) return;
  const size = leastSize(tree, ruleTable, changes, 0);
  // Templates that write no token can be doubled beyond all patience too.
  if (size > limits().output || withExpansions > Math.max(limits().output, DEFAULT_LIMITS.output)) {
    throw new Failure(outputTooLong(tree.span(tree.root.node), size > limits().output ? size : undefined));
  }
}

/** The characters in the output's tokens, but for separators, plus `perExpansion` for each use of a template. */
function leastSize(tree: ParseTree, ruleTable: RuleTable, changes: Changes, perExpansion: number): number {
  const { nodes } = tree;
  const { rules, symbols } = tree.tables.grammar;
  const sizes = new Float64Array(nodes.length / NODE_SIZE);
  for (let node = nodes.length - NODE_SIZE; node >= 0; node -= NODE_SIZE) {
    if (nodes[node + KIND] < 0) {
      sizes[node / NODE_SIZE] = Math.min(tree.end(node), tree.input.text.length) - tree.start(node);
      continue;
    }
    const { rhs, production, index } = rules[nodes[node + KIND]];
    const weight = production && changes.isChanged(index) ? weightOf(ruleTable.templateFor(production)) : undefined;
    let size = weight ? weight.own + perExpansion : 0;
    for (let i = 0, slot = 0, child = nodes[node + FIRST_CHILD]; i < rhs.length; i++, child += NODE_SIZE) {
      const isLiteral = symbols[rhs[i]].meaning.kind === "literal";
      const uses = isLiteral ? Number(production !== undefined && !weight) : weight ? (weight.uses[slot++] ?? 0) : 1;
      let own = sizes[child / NODE_SIZE];
      const chain = changes.inChain(rhs[i], tree.symbol(child));
      for (let link = chain.length - 1; link >= 0; link--) {
        const outer = weightOf(ruleTable.templateFor(chain[link]));
        own = outer.own + perExpansion + (outer.uses[0] ? outer.uses[0] * own : 0);
      }
      if (uses > 0) size += uses * own;
    }
    sizes[node / NODE_SIZE] = size;
  }
  return sizes[0];
}

function weightOf(template: Template): Weight {
  if (!weights.has(template)) weights.set(template, weigh(template.pieces));
  return weights.get(template) as Weight;
}

function weigh(pieces: readonly Piece[]): Weight {
  const uses: number[] = [];
  let own = 0;
  for (const piece of pieces) {
    if (piece.kind === "token") own += piece.bound === undefined ? piece.text.length : 1;
    if (piece.kind !== "gap" && piece.kind !== "splice") continue;
    uses[piece.index] =
      (uses[piece.index] ?? 0) + (piece.kind === "gap" ? 1 : (weigh(piece.body).uses[piece.index] ?? 0));
  }
  return { own, uses };
}
