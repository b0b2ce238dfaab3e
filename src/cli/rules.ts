import { RuleSet } from "../rewrite/load.ts";
import { rewriter } from "../rewrite/rewriter.ts";
import { printable } from "../text/render.ts";
import type { Engine } from "./batch.ts";
import type { Options } from "./commands.ts";
import { complain, report } from "./io.ts";
import { openTerm } from "./term.ts";

export function loadRules(
  options: Options,
  notice?: (file: string) => void,
): { rules: RuleSet; files: readonly string[] } {
  const { source, files } = openTerm(options, notice);
  const rules = new RuleSet(source, files, { isTraced: options.trace });
  if (!options.quiet && !options.isTermKnown) report(rules.warnings);
  return { rules, files: [...files.opened.keys()] };
}

export function rewritingEngine(options: Options, notice?: (file: string) => void): Engine {
  const { rules, files } = loadRules(options, notice);
  const { readsInput, rewrite } = rewriter(rules, {
    main: options.main,
    start: options.start,
    layout: options.layout ?? "keep",
    verifies: options.verify,
    tracksOrigins: options.sourceMap,
    tracer: (line: string): void => complain(`${printable(line)}\n`),
  });
  return { files, readsInput, transpile: rewrite };
}
