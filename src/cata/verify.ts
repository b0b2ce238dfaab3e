import type { Language } from "../grammar/language.ts";
import { outline } from "../grammar/readings.ts";
import { childrenOf, headOf, type Tree, unpadded } from "../grammar/tree.ts";
import { toAbstract } from "../parser/abstract.ts";
import { programInput } from "../parser/input.ts";
import type { ParseTree } from "../parser/parse-tree.ts";
import { parserFor } from "../parser/parser.ts";
import { Failure } from "../text/diagnostic.ts";
import { Source, type Span } from "../text/source.ts";
import type { Origins } from "../unparser/origins.ts";
import { apply } from "./apply.ts";
import { outputDoesNotParse, readsBackOtherwise } from "./errors.ts";
import type { Transformation } from "./transformation.ts";

export interface Written {
  readonly output: string;
  readonly origins: Origins;
  /** The spellings that hygiene gave to names. */
  readonly invented: ReadonlySet<string>;
}

/** Fails unless the output parses to the tree that the rules build of `program`. */
export function verify(
  transformation: Transformation,
  program: ParseTree,
  start: string,
  { output, origins, invented }: Written,
): void {
  const originOf = (offset: number): Span => program.input.locate(origins.sourceOf(offset), origins.sourceOf(offset));
  const parsed = readBack(output, transformation.target, transformation.typeOf(start), originOf);
  const nodes = new Map<Tree, number>();
  const read = toAbstract(parsed, parsed.root, { observe: (tree, node) => nodes.set(tree, node) });
  const built = apply(transformation, toAbstract(program, program.root));
  // Each pair comes with the smallest two nodes that hold it.
  const pairs: [Tree, Tree, around: [Tree, Tree]][] = [[built, read, [unpadded(built), read]]];
  for (let pair = pairs.pop(); pair; pair = pairs.pop()) {
    const [a, b] = [unpadded(pair[0]), pair[1]];
    const around: [Tree, Tree] = b.kind === "node" ? [a, b] : pair[2];
    if (a.kind !== b.kind || (headOf(a) !== headOf(b) && !(b.kind === "text" && invented.has(b.text)))) {
      const node = nodes.get(around[1]) as number;
      const trees = around.map((tree) => outline(tree));
      throw new Failure(readsBackOtherwise(originOf(parsed.start(node)), parsed.text(node), trees));
    }
    const [lefts, rights] = [childrenOf(a), childrenOf(b)];
    for (let i = lefts.length - 1; i >= 0; i--) pairs.push([lefts[i], rights[i], around]);
  }
}

/** Parses an output. A fault in it is placed where that part of it comes from. */
export function readBack(
  output: string,
  language: Language,
  start: string,
  originOf: (offset: number) => Span,
): ParseTree {
  try {
    return parserFor(language).parse(programInput(new Source("<output>", output)), start).tree;
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    throw new Failure(thrown.diagnostics.map((fault) => outputDoesNotParse(originOf(fault.span?.start ?? 0), fault)));
  }
}
