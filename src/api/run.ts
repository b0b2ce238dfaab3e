import type { Reduced } from "../algebra/evaluate.ts";
import { runnerFor } from "../algebra/operations.ts";
import type { Transpiled } from "../cata/run/transpiler.ts";
import { Failure } from "../text/diagnostic.ts";
import { limits as limitsInForce } from "../text/limits.ts";
import type { Source } from "../text/source.ts";
import { outputTooLong } from "../unparser/errors.ts";
import { sourceMap } from "../unparser/source-maps/source-map.ts";
import { asData, guarded } from "./errors.ts";
import { checked, RUN, sourceOf } from "./options.ts";
import type { Limits, RunOptions, RunResult } from "./types.ts";

type Runner = (program: Source) => Transpiled;

/** Caches the runners of each term by their options. */
const runners: WeakMap<Reduced, Map<string, Runner>> = new WeakMap();

export function runWith(reduced: Reduced, input: string, given?: RunOptions, outer?: Limits): RunResult {
  const { name = "<input>", limits, start, layout = "keep", verify, sourceMap: maps } = checked(RUN, given);
  return guarded({ ...outer, ...limits }, () => {
    const options = { start, layout, warns: true, verifies: verify, tracksOrigins: maps };
    const known = runners.get(reduced) ?? new Map<string, Runner>();
    const run = known.get(JSON.stringify(options)) ?? runnerFor(reduced, options);
    runners.set(reduced, known.set(JSON.stringify(options), run));
    const source = sourceOf(name, input);
    return resultOf(source, run(source), Boolean(maps));
  });
}

export function resultOf(input: Source, { output, warnings, origins }: Transpiled, maps: boolean): RunResult {
  if (output.length > limitsInForce().output) throw new Failure(outputTooLong(input.span(0)));
  const map = maps && origins ? { sourceMap: sourceMap(input, output, origins, { file: "", source: input.name }) } : {};
  return { output, warnings: warnings.map(asData), ...map };
}
