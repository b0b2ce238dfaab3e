import type { Language } from "../../grammar/language.ts";
import { type Decoded, decode, encode, encodingGiven, UTF_8 } from "../../system/encoding.ts";
import { nameOfInput, read, readBytes, terminalAt } from "../../system/io.ts";
import { Failure } from "../../text/diagnostic.ts";
import { limits } from "../../text/limits.ts";
import { render } from "../../text/render.ts";
import { Source } from "../../text/source.ts";
import { outputTooLong } from "../../unparser/errors.ts";
import type { Hunks } from "../diff/patch-printer.ts";
import type { PrintableMatch } from "../search/match-printer.ts";
import type { Job } from "../shared/jobs.ts";
import { type CommandOptions, editFlagOf } from "../shared/options.ts";
import { useCachedTables } from "../shared/parser-cache.ts";
import { engineFor } from "./engine.ts";
import type { InputKind } from "./input-files.ts";

/** What remains to be printed and written after a job. It is plain data, so that it can come from another thread. */
export interface JobResult {
  readonly messages: string;
  readonly printed?: string;
  readonly files?: readonly (readonly [name: string, content: Uint8Array | string])[];
  /** In an edit mode, whether the result differs from the input. */
  readonly isChanged?: boolean;
  readonly hunks?: Hunks;
  readonly matches?: readonly PrintableMatch[];
  readonly failed: boolean;
}

export interface JobRunner extends InputKind {
  readonly target: Language | undefined;
  /** Reads and transforms one input. An error in the input is returned among the messages, not thrown. */
  runJob(job: Job): JobResult;
  /** Saves the parser's tables for later runs. */
  saveTables(): void;
}

/** `onLookup` is called with each path from which the term might be read. */
export async function jobRunnerFor(options: CommandOptions, onLookup?: (file: string) => void): Promise<JobRunner> {
  const given = encodingGiven(options.encoding);
  const {
    files: termFiles,
    readsInput,
    target,
    inputExtensions,
    languages,
    transpile,
  } = await engineFor(options, onLookup);
  const savers = [...new Set(languages)].map((language) => useCachedTables(language, options));
  const saveTables = (): void => {
    for (const save of savers) save();
  };
  const mapper = options.sourceMap ? await import("./source-map.ts") : undefined;
  const differ = options.diff ? await import("../diff/hunks.ts") : undefined;
  const edits = editFlagOf(options) !== undefined;
  const runJob = (job: Job): JobResult => {
    const bytes = differ && Buffer.from(readBytes(job.input));
    const input: Decoded = bytes
      ? decode(nameOfInput(job.input), bytes, given)
      : readsInput || job.input
        ? read(job.input, given)
        : { source: new Source("<stdin>", ""), encoding: UTF_8 };
    const { source } = input;
    const { output, warnings, origins, matches } = transpile(source);
    const messages = [...((!options.quiet && input.warnings) || []), ...warnings].map(render).join("");
    if (matches) return { messages, matches, failed: false };
    if (edits && output === source.text) return { messages, failed: false };
    const file = edits ? source.name : job.output;
    const content = file === undefined ? output : encode(file, output, input, origins);
    if (Buffer.byteLength(content) > limits().output) throw new Failure(outputTooLong(source.span(0)));
    if (differ && bytes) {
      const hunks = terminalAt(1)
        ? differ.hunksBetween(source.text, output)
        : differ.hunksBetweenBytes(bytes, Buffer.from(content));
      return { messages, isChanged: true, hunks, failed: false };
    }
    if (edits)
      return { messages, isChanged: true, files: options.inPlace ? [[source.name, content]] : [], failed: false };
    if (job.output === undefined) return { messages, printed: output, failed: false };
    const files: [string, Uint8Array | string][] = [[job.output, content]];
    if (mapper && origins) files.push([`${job.output}.map`, mapper.mapOfJob(job, source, output, origins, content)]);
    return { messages, files, failed: false };
  };
  return {
    files: termFiles,
    target,
    inputExtensions,
    saveTables,
    runJob: (job: Job): JobResult => orFailed(() => runJob(job)),
  };
}

/** Runs `action`, and turns a `Failure` into the result of a failed job. */
export function orFailed(action: () => JobResult): JobResult {
  try {
    return action();
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    return { messages: thrown.diagnostics.map(render).join(""), failed: true };
  }
}
