// Our side of a comparison: imports a grammar, and lists the nodes of the trees that the result gives.
import fs from "node:fs";
import path from "node:path";
import { type Files, reduce } from "../../src/algebra/evaluate.ts";
import type { Language, Production } from "../../src/grammar/language.ts";
import { importGrammar } from "../../src/import/import.ts";
import { parserFor } from "../../src/parser/parser.ts";
import { programInput } from "../../src/parser/tree/input.ts";
import type { Placed } from "../../src/parser/tree/parse-tree.ts";
import { Source } from "../../src/text/source.ts";

export interface Node {
  readonly production: Production;
  readonly start: number;
  readonly end: number;
  readonly children: readonly Node[];
}

/** The tree of one example as lines: the other tool's, and a function for ours, which may throw a `Failure`. */
export interface Pair {
  readonly example: string;
  readonly theirs: readonly string[];
  readonly ours: () => readonly string[];
}

export interface Subject {
  readonly name: string;
  readonly pairs: readonly Pair[];
}

export function sourceOf(file: string): Source {
  return new Source(file, fs.readFileSync(file, "utf8"));
}

export function filesBeside(grammar: string): Files {
  const sources = new Map<string, Source>();
  return {
    open(name) {
      const file = path.resolve(grammar, "..", name);
      if (!sources.has(file) && fs.existsSync(file)) sources.set(file, sourceOf(file));
      return sources.get(file);
    },
    namesNear: () => [],
  };
}

/** Returns a function that parses a file. The grammar is imported at its first call. */
export function parserOf(grammar: string, start?: string): (example: string) => Node[] {
  const files = filesBeside(grammar);
  let language: Language | undefined;
  return (example) => {
    language ??= reduce(new Source("the result", importGrammar(sourceOf(grammar), files).text), files)
      .constant as Language;
    const { tree } = parserFor(language).parse(programInput(sourceOf(example)), start ?? [...language.starts][0]);
    const nodesOf = (placed: Placed): Node[] => {
      const range = { start: tree.start(placed.node), end: tree.end(placed.node) };
      const own = tree.rule(placed.node)?.production;
      return [...tree.chain(placed), ...(own ? [own] : [])].reduceRight(
        (children, production) => [{ production, ...range, children }],
        own ? tree.arguments(placed.node).flat().flatMap(nodesOf) : [],
      );
    };
    return nodesOf(tree.root);
  };
}
