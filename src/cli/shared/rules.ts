import { termAsRules } from "../../algebra/errors.ts";
import { type Bundle, bundled, unbundled } from "../../rewrite/bundle.ts";
import { notationIn, type RuleFiles, RuleSet } from "../../rewrite/load.ts";
import { type Rewriter, rewriter } from "../../rewrite/rewriter.ts";
import { printToStderr, report } from "../../system/io.ts";
import { Failure } from "../../text/diagnostic.ts";
import { printable } from "../../text/render.ts";
import type { Source } from "../../text/source.ts";
import type { CommandOptions } from "./options.ts";
import { editFlagOf, needsOrigins } from "./options.ts";
import { withOrderHint } from "./order-hint.ts";
import { useCachedTables } from "./parser-cache.ts";
import { openTerm } from "./term.ts";

/** Loads and checks the rule set. `files` are the real paths of the files that were read. */
export function loadRules(
  options: CommandOptions,
  onLookup?: (file: string) => void,
): { rules: RuleSet; files: readonly string[] } {
  if (options.bundle) {
    const { source, files } = unbundled(options.bundle);
    return { rules: new RuleSet(source, files, { isTraced: options.trace, isQuiet: options.quiet }), files: [] };
  }
  const { source, files } = openTerm(options, onLookup);
  if (/\.(l|x|cata)$/.test(source.name)) throw new Failure(termAsRules(source.span(0)));
  const rules = withCachedNotation(files, options, () => checked(source, files, options));
  return { rules, files: [...files.opened.keys()] };
}

/** Runs `read`, which reads rules. The tables for their notation are cached like those of any other language. */
export function withCachedNotation<T>(files: RuleFiles, options: CommandOptions, read: () => T): T {
  const isBatch = options.rewrites || options.pattern !== undefined;
  const save = isBatch ? useCachedTables(notationIn(files).signature.language, options) : undefined;
  const result = read();
  if (!options.isTermReported) save?.();
  return result;
}

/** Collects the files of a rule set for `banana build`. It fails on any error that would stop every run. */
export function bundleRules(options: CommandOptions): { bundle: Bundle; files: readonly string[] } {
  const { source, files } = openTerm(options);
  const bundle = bundled(source, files, (recordingFiles) =>
    rewriterOf(checked(source, recordingFiles, options), options),
  );
  return { bundle, files: [...files.opened.keys()] };
}

function checked(source: Source, files: RuleFiles, options: CommandOptions): RuleSet {
  const { trace, quiet, isTermReported } = options;
  const rules = withOrderHint(options, () => new RuleSet(source, files, { isTraced: trace, isQuiet: quiet }), source);
  if (!quiet && !isTermReported) report(rules.warnings);
  return rules;
}

export function rewriterOf(rules: RuleSet, options: CommandOptions): Rewriter {
  const { main, start, layout = "keep", verify } = options;
  const tracer = (line: string): void => printToStderr(`${printable(line)}\n`);
  return rewriter(rules, {
    main,
    start,
    layout,
    verifies: verify,
    tracksOrigins: needsOrigins(options),
    replacesInput: editFlagOf(options) !== undefined,
    tracer,
  });
}
