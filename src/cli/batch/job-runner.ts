import { type Decoded, encode, encodingGiven, UTF_8 } from "../../system/encoding.ts";
import { read } from "../../system/io.ts";
import { Failure } from "../../text/diagnostic.ts";
import { limits } from "../../text/limits.ts";
import { render } from "../../text/render.ts";
import { Source } from "../../text/source.ts";
import { outputTooLong } from "../../unparser/errors.ts";
import type { Job } from "../shared/jobs.ts";
import type { CommandOptions } from "../shared/options.ts";
import { engineFor } from "./engine.ts";
import { recallTables } from "./parser-cache.ts";

/** What is left to print and to write of a job. It is plain data, so that it can come from another thread. */
export interface Done {
  readonly messages: string;
  readonly printed?: string;
  readonly files?: readonly (readonly [name: string, content: Uint8Array | string])[];
  readonly failed: boolean;
}

export interface Performer {
  /** The real paths of the term's files. */
  readonly files: readonly string[];
  /** Reads and transforms one input. A fault in it is among the messages. */
  perform(job: Job): Done;
  /** Keeps for later runs what the parser has learned. */
  saveTables(): void;
}

/** `notice` is told of each file that the term might be read from. */
export async function performerFor(options: CommandOptions, notice?: (file: string) => void): Promise<Performer> {
  const given = encodingGiven(options.encoding);
  const { files: termFiles, readsInput, languages, transpile } = await engineFor(options, notice);
  // With saved tables, a limit on states would count those of earlier runs.
  const caches = options.cache !== false && options.limits.states === undefined;
  const savers = caches ? [...new Set(languages)].map(recallTables) : [];
  const saveTables = (): void => {
    for (const save of savers) save();
  };
  const mapper = options.sourceMap ? await import("./source-map.ts") : undefined;
  const perform = (job: Job): Done => {
    const input: Decoded =
      readsInput || job.input ? read(job.input, given) : { source: new Source("<stdin>", ""), encoding: UTF_8 };
    const { source } = input;
    const { output, warnings, origins } = transpile(source);
    const messages = [...((!options.quiet && input.warnings) || []), ...warnings].map(render).join("");
    const content = job.output === undefined ? output : encode(job.output, output, input, origins);
    if (Buffer.byteLength(content) > limits().output) throw new Failure(outputTooLong(source.span(0)));
    if (job.output === undefined) return { messages, printed: output, failed: false };
    const files: [string, Uint8Array | string][] = [[job.output, content]];
    if (mapper && origins) files.push([`${job.output}.map`, mapper.mapOfJob(job, source, output, origins, content)]);
    return { messages, files, failed: false };
  };
  return { files: termFiles, saveTables, perform: (job: Job): Done => orFailed(() => perform(job)) };
}

export function orFailed(action: () => Done): Done {
  try {
    return action();
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    return { messages: thrown.diagnostics.map(render).join(""), failed: true };
  }
}
