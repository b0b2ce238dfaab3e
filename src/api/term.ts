import { type Reduced, reduce } from "../algebra/evaluate.ts";
import { parseProgram, unparseSyntax } from "../algebra/operations.ts";
import { Check, DEFAULT_SECONDS } from "../ambiguity/check.ts";
import { jsonReport } from "../ambiguity/report/json.ts";
import { describeFindings } from "../ambiguity/report/report.ts";
import { parseTreeAsJson, syntaxOfJson } from "../notation/json.ts";
import { printConstant } from "../notation/print.ts";
import { readTree } from "../notation/read.ts";
import { withoutPlacesIn } from "../text/diagnostic.ts";
import { Source } from "../text/source.ts";
import { asData, guarded } from "./errors.ts";
import { GivenFiles, isShipped } from "./files.ts";
import { CHECK, checked, LOAD, PARSE, sourceOf } from "./options.ts";
import { runWith } from "./run.ts";
import type {
  CheckOptions,
  CheckResult,
  LoadOptions,
  ParseOptions,
  RunOptions,
  RunResult,
  Term,
  Tree,
} from "./types.ts";

/** Reads and reduces a term, such as `'"repeat2java.x"'` or the text of a `.l`, `.x` or `.cata` file. */
export function load(term: string, options?: LoadOptions): Term {
  const { name = "<term>", files, limits } = checked(LOAD, options);
  const reduced = guarded(limits, () => reduce(sourceOf(name, term), new GivenFiles(files)));
  return {
    warnings: reduced.warnings.map(asData),
    reduce: (): string => guarded(limits, () => printConstant(reduced.constant)),
    run: (input: string, given?: RunOptions): RunResult => runWith(reduced, input, given, limits),
    parse(input: string, given?: ParseOptions): Tree {
      const { name = "<input>", start, limits: own } = checked(PARSE, given);
      return guarded({ ...limits, ...own }, () => parseTreeAsJson(parseProgram(reduced, sourceOf(name, input), start)));
    },
    unparse(tree: Tree, given?: ParseOptions): string {
      const { name = "<tree>", start, limits: own } = checked(PARSE, given);
      return guarded({ ...limits, ...own }, () => {
        if (typeof tree === "string") return unparseSyntax(reduced, readTree(sourceOf(name, tree)), start);
        const noText = new Source(name, "");
        return withoutPlacesIn(noText, () => unparseSyntax(reduced, syntaxOfJson(tree, noText), start));
      });
    },
    check: (given?: CheckOptions): CheckResult => guarded(limits, () => check(reduced, checked(CHECK, given))),
  };
}

function check(reduced: Reduced, { start, timeout = DEFAULT_SECONDS }: CheckOptions): CheckResult {
  const checking = new Check(reduced, start);
  checking.runUntil(performance.now() + timeout * 1000);
  const { findings, warnings } = checking;
  const { takeovers, dropped, ...report } = jsonReport(findings);
  const diagnostics = [...warnings, ...describeFindings(findings, reduced.sums, isShipped)].map(asData);
  return { ...report, diagnostics } as CheckResult;
}
