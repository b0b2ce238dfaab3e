import fs from "node:fs";
import path from "node:path";
import { reduce } from "../../src/algebra/evaluate.ts";
import { runnerFor } from "../../src/algebra/operations.ts";
import { readTerm } from "../../src/notation/read.ts";
import { parserFor } from "../../src/parser/parser.ts";
import { toAbstract } from "../../src/parser/tree/abstract.ts";
import { programInput } from "../../src/parser/tree/input.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { Source } from "../../src/text/source.ts";

export const ROOT = path.join(import.meta.dirname, "../..");

export const LIBRARY = new Map(
  ["languages", "transformations", "rules"].flatMap((folder) =>
    fs
      .readdirSync(path.join(ROOT, folder))
      .filter((name) => /\.(l|x|rw)$/.test(name))
      .map((name) => [name, new Source(name, fs.readFileSync(path.join(ROOT, folder, name), "utf8"))]),
  ),
);

const syntax = new Map();

/** A shipped file is parsed once for all tests, as the build parses it once for the command. */
function syntaxOf(source) {
  if (LIBRARY.get(source.name) === source && !syntax.has(source)) syntax.set(source, readTerm(source));
  return syntax.get(source);
}

/** The shipped library, and these files. */
export function libraryFiles(files = {}) {
  const sources = new Map([...LIBRARY, ...Object.entries(files).map(([name, text]) => [name, new Source(name, text)])]);
  return {
    open: (name) => sources.get(name),
    shipped: (name) => LIBRARY.get(name),
    namesNear: () => [...sources.keys()],
    syntaxOf,
  };
}

export function load(term, files) {
  return reduce(new Source("term", term), libraryFiles(files));
}

export function run(reduced, text, options = {}) {
  return runnerFor(reduced, { layout: "keep", warns: true, ...options })(new Source("input", text));
}

export function parse(language, text, start, options) {
  const { tree } = parserFor(language).parse(programInput(new Source("input", text)), start, options);
  return toAbstract(tree, tree.root);
}

/** The result of `action`, or the `Failure` that it throws. */
export function outcome(action) {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Failure) return thrown;
    throw thrown;
  }
}

/** Of the outcome of a parse: 0, 1, or 2 for more. */
export function treeCount(result) {
  if (!(result instanceof Failure)) return 1;
  return result.message.includes("is ambiguous") ? 2 : 0;
}
