// Compares with the parsers of BNFC's C back end, on the folder `examples` of a clone of BNFC/bnfc. A tree counts as
// its labelled nodes in preorder, each with its depth, which does not depend on how lists and coercions are written.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { readBnfc } from "../../src/import/bnfc/reader.ts";
import { type Node, parserOf, type Subject, sourceOf } from "./imported.ts";

const LARGEST_EXAMPLE: number = 200_000;

/** The examples of a grammar are the files beside it that its parser reads. Those of LBNF.cf are all the grammars. */
export function bnfcSubjects(clone: string, files: readonly string[], work: string): Subject[] {
  const all = (fs.readdirSync(clone, { recursive: true }) as string[])
    .sort()
    .map((file) => path.join(clone, file))
    .filter((file) => fs.statSync(file).isFile() && fs.statSync(file).size <= LARGEST_EXAMPLE);
  return files.flatMap((name) => {
    const grammar = path.join(clone, name);
    const examples = all.filter((file) =>
      file.endsWith(".cf") ? name.endsWith("LBNF.cf") : path.dirname(file) === path.dirname(grammar),
    );
    const program = examples.length > 0 && built(grammar, path.join(work, encodeURIComponent(name)));
    if (!program) return [];
    const labels = new Set(
      readBnfc(sourceOf(grammar), []).rules.flatMap(({ label = "" }) => label.match(/^[A-Z].*/) ?? []),
    );
    const parse = parserOf(grammar);
    const linesOf = ({ production: { name }, children }: Node, depth: number): string[] =>
      labels.has(name)
        ? [`${depth} ${name}`, ...children.flatMap((child) => linesOf(child, depth + 1))]
        : children.flatMap((child) => linesOf(child, depth));
    const pairs = examples.flatMap((example) => {
      const { status, stdout } = spawnSync(program, [example], { encoding: "latin1", maxBuffer: 2 ** 28 });
      const shown = /\[Abstract Syntax\]\n([\s\S]*?)\n\n\[Linearized Tree\]/.exec(stdout)?.[1];
      if (status !== 0 || shown === undefined) return [];
      const ours = (): string[] => parse(example).flatMap((root) => linesOf(root, 0));
      return { example, theirs: labelsIn(shown, labels), ours };
    });
    return { name, pairs };
  });
}

/** The path of the grammar's test program, unless the back end refuses the grammar. */
function built(grammar: string, folder: string): string | undefined {
  if (!fs.existsSync(folder)) {
    const { error } = spawnSync("bnfc", ["--c", "-m", "-o", folder, grammar]);
    if (error) throw error;
    spawnSync("make", ["-C", folder]);
  }
  const program = fs.existsSync(folder) && fs.readdirSync(folder).find((file) => /^Test\w+$/.test(file));
  if (!program) console.log(`${grammar}: BNFC makes no C parser for it`);
  return program ? path.join(folder, program) : undefined;
}

/** Reads a tree that is shown as `(Label argument …)`. A label without arguments has no parentheses. */
function labelsIn(shown: string, labels: ReadonlySet<string>): string[] {
  const lines: string[] = [];
  let depth = 0;
  // Strings and characters are shown without escapes, so a quote ends a string only where an argument can end.
  for (const [token] of shown.matchAll(/"[\s\S]*?"(?=[),\]]| [^a-z])|'[\s\S]'|\(?\w+|\)/g)) {
    const word = token.replace(/^\(/, "");
    if (labels.has(word)) lines.push(`${depth} ${word}`);
    depth += Number(word !== token) - Number(token === ")");
  }
  return lines;
}
