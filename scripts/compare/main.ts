// Compares the trees of imported grammars with those of the real tools. docs/import.md says how to run it.
import fs from "node:fs";
import path from "node:path";
import { Failure } from "../../src/text/diagnostic.ts";
import { antlrSubjects } from "./antlr.ts";
import { bnfcSubjects } from "./bnfc.ts";
import type { Pair } from "./imported.ts";

type Verdict = "same" | "different" | "refused";

function verdictOf({ example, theirs, ours }: Pair): Verdict {
  try {
    const own = ours();
    if (`${own}` === `${theirs}`) return "same";
    const onlyIn = (a: readonly string[], b: readonly string[]): string => {
      const other = new Set(b);
      return `${a.filter((line) => !other.has(line)).slice(0, 4)}`;
    };
    console.log(`${example}: only theirs: ${onlyIn(theirs, own)}; only ours: ${onlyIn(own, theirs)}`);
    return "different";
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    console.log(`${example}: refused: ${thrown.diagnostics[0].message}`);
    return "refused";
  }
}

const [tool, clone, ...chosen] = process.argv.slice(2);
if (!clone || (tool !== "antlr" && tool !== "bnfc")) {
  console.error("usage: npm run compare -- antlr|bnfc CLONE [GRAMMAR…]");
  process.exit(2);
}
const root = path.resolve(clone, tool === "bnfc" ? "examples" : "");
const work = path.resolve(process.env.COMPARE_CACHE ?? "node_modules/.cache/compare", tool);
const found = (ending: string): string[] =>
  (fs.readdirSync(root, { recursive: true }) as string[]).filter((file) => file.endsWith(ending)).sort();
const subjects =
  tool === "antlr"
    ? antlrSubjects(root, chosen.length > 0 ? chosen : found("desc.xml").map(path.dirname), work)
    : bnfcSubjects(root, chosen.length > 0 ? chosen : found(".cf"), work);
const verdicts = subjects.filter(({ pairs }) => pairs.length > 0).map(({ pairs }) => pairs.map(verdictOf));
const count = (verdict: Verdict): number => verdicts.flat().filter((each) => each === verdict).length;
const agreeing = verdicts.filter((all) => all.every((each) => each === "same")).length;
console.log(`${agreeing} of ${verdicts.length} grammars give the same tree for every example`);
console.log(`examples: ${count("same")} the same, ${count("different")} different, ${count("refused")} refused`);
