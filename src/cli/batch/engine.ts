import { runnerFor, transformationOf } from "../../algebra/operations.ts";
import type { Engine } from "../shared/engine.ts";
import type { CommandOptions } from "../shared/options.ts";
import { needsOrigins } from "../shared/options.ts";
import { load } from "../shared/term.ts";

/** `onLookup` is called with each path from which the term might be read. */
export async function engineFor(options: CommandOptions, onLookup?: (file: string) => void): Promise<Engine> {
  if (options.pattern !== undefined) return (await import("../search/engine.ts")).searchEngine(options, onLookup);
  return (options.rewrites ? rewritingEngine : transformingEngine)(options, onLookup);
}

function transformingEngine(options: CommandOptions, onLookup?: (file: string) => void): Engine {
  const loaded = load(options, onLookup);
  const transpile = runnerFor(loaded, {
    start: options.start,
    layout: options.layout ?? "keep",
    warns: !options.quiet,
    verifies: options.verify,
    tracksOrigins: needsOrigins(options),
  });
  const { source, target } = transformationOf(loaded);
  return {
    files: loaded.files,
    readsInput: true,
    target,
    inputExtensions: [...source.extensions],
    languages: options.verify ? [source, target] : [source],
    transpile,
  };
}

async function rewritingEngine(options: CommandOptions, onLookup?: (file: string) => void): Promise<Engine> {
  // A plain run does not load the rewriter.
  const { loadRules, rewriterOf } = await import("../shared/rules.ts");
  const { rules, files } = loadRules(options, onLookup);
  const { readsInput, language, rewrite } = rewriterOf(rules, options);
  const inputExtensions = [...(language?.extensions ?? [])];
  return { files, readsInput, inputExtensions, languages: language ? [language] : [], transpile: rewrite };
}
