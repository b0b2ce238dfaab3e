import { transformationOf } from "../../src/algebra/operations.ts";
import { apply } from "../../src/cata/apply.ts";
import type { Transformation } from "../../src/cata/transformation.ts";
import type { Language } from "../../src/grammar/language.ts";
import { bottomUp, childrenOf, type Tree, unpadded } from "../../src/grammar/syntax/tree.ts";
import { parserFor } from "../../src/parser/parser.ts";
import { toAbstract } from "../../src/parser/tree/abstract.ts";
import { programInput } from "../../src/parser/tree/input.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { lastAtMost, Source } from "../../src/text/source.ts";
import type { Origins } from "../../src/unparser/source-maps/origins.ts";
import { type Inputs, type OffsetRange, type Picture, PROGRAM, type RequestOf } from "../protocol.ts";
import { captionOf, isChainNode, isToken, type Part, pictureOf } from "./picture.ts";
import { outcome } from "./problems.ts";
import { startOf, transpile } from "./run.ts";
import { evaluated } from "./term.ts";

const LONGEST_READ_BACK: number = 500_000;

/**
 * A whole tree. In the source tree, the nodes that a rule replaces are marked. In the target tree, those that a
 * template wrote are.
 */
interface Annotated {
  readonly root: Tree;
  isMarked(tree: Tree): boolean;
  originOf(tree: Tree): OffsetRange | undefined;
}

export function tree({ side, path, chains, ...inputs }: RequestOf<"tree">): Picture {
  const transformation = transformationOf(evaluated(inputs.term).reduced);
  const { root, isMarked, originOf } = (side === "source" ? sourceTree : targetTree)(transformation, inputs);
  const holders = new Set<Tree>();
  bottomUp(root, childrenOf, (each, below: boolean[]) => {
    if (below.includes(true)) holders.add(each);
    return holders.has(each) || isMarked(each);
  });
  const partOf = (given: Tree): Part => {
    let shown = unpadded(given);
    while (!chains && isChainNode(shown) && !isMarked(shown)) shown = unpadded(shown.args[0]);
    return {
      ...captionOf(shown),
      isMarked: isMarked(shown),
      holdsMark: holders.has(shown),
      origin: originOf(shown),
      children: (): Part[] => (isToken(shown) ? [] : childrenOf(shown).map(partOf)),
    };
  };
  return pictureOf(partOf(root), path);
}

function sourceTree(transformation: Transformation, inputs: Inputs): Annotated {
  const { root, ranges } = parse(transformation.source, inputs.program, startOf(inputs));
  const isMarked = (each: Tree): boolean => {
    if (each.kind !== "node") return false;
    const rule = transformation.ruleFor(each.production);
    return !rule.isIdentity && !(isChainNode(each) && unpadded(rule.tree).kind === "gap");
  };
  return {
    root,
    isMarked,
    originOf: (each: Tree): OffsetRange | undefined => ranges.get(each),
  };
}

/**
 * Parses the output, so that the tree has its fresh names and its origins. If the output is too long or does not parse,
 * the tree is built by applying the rules.
 */
function targetTree(transformation: Transformation, inputs: Inputs): Annotated {
  const { output, origins } = transpile(inputs);
  const start = transformation.typeOf(startOf(inputs));
  const read =
    output.length > LONGEST_READ_BACK ? undefined : outcome(() => parse(transformation.target, output, start));
  if (!read || read instanceof Failure) {
    const root = apply(transformation, parse(transformation.source, inputs.program, startOf(inputs)).root);
    return { root, isMarked: (): boolean => false, originOf: (): undefined => undefined };
  }
  const { root, ranges } = read;
  const writtenTotals = [0];
  for (const copied of origins.copied)
    writtenTotals.push(writtenTotals[writtenTotals.length - 1] + Number(copied === 0));
  const writtenBefore = (offset: number): number => writtenTotals[lastAtMost(origins.starts, offset - 1) + 1];
  const writtenIn = (each: Tree): number => {
    const range = ranges.get(each);
    return range ? writtenBefore(range.to) - writtenBefore(range.from) : writtenBelow(each);
  };
  const writtenBelow = (each: Tree): number => childrenOf(each).reduce((sum, child) => sum + writtenIn(child), 0);
  return {
    root,
    isMarked: (each: Tree): boolean => writtenIn(each) > (holdsOnlyAToken(each) ? 0 : writtenBelow(each)),
    originOf: (each: Tree): OffsetRange | undefined => originOfRange(origins, ranges.get(each)),
  };
}

function holdsOnlyAToken(tree: Tree): boolean {
  return tree.kind === "node" && tree.args.length === 1 && tree.args[0].kind === "text";
}

/** The stretch of the program that holds the origins of a range's first and last characters. */
function originOfRange({ starts, sources, sourceEnds, copied }: Origins, range?: OffsetRange): OffsetRange | undefined {
  if (!range || range.from === range.to) return undefined;
  const [first, last] = [range.from, range.to - 1].map((offset): OffsetRange => {
    const i = lastAtMost(starts, offset);
    const copy = sources[i] + offset - starts[i];
    return copied[i] > 0 ? { from: copy, to: copy + 1 } : { from: sources[i], to: sourceEnds[i] };
  });
  return { from: Math.min(first.from, last.from), to: Math.max(first.to, last.to) };
}

function parse(language: Language, text: string, start: string): { root: Tree; ranges: Map<Tree, OffsetRange> } {
  const parsed = parserFor(language).parse(programInput(new Source(PROGRAM, text)), start).tree;
  const ranges = new Map<Tree, OffsetRange>();
  const root = toAbstract(parsed, parsed.root, {
    // A rule may quote a part, with its spaces.
    spacing: true,
    observe: (each, node) => ranges.set(each, { from: parsed.start(node), to: parsed.end(node) }),
  });
  return { root, ranges };
}
