import path from "node:path";
import { identity, Transformation } from "../cata/transformation.ts";
import { transpiler } from "../cata/transpiler.ts";
import { chooseStart } from "../grammar/start.ts";
import { Failure } from "../text/diagnostic.ts";
import { render } from "../text/render.ts";
import type { Options } from "./commands.ts";
import { read, writeWhole } from "./io.ts";
import type { Job } from "./jobs.ts";
import type { Loaded } from "./term.ts";

/** What is left to print of a job. It is plain data, so that it can come from another thread. */
export interface Done {
  readonly messages: string;
  readonly printed: string;
  readonly failed: boolean;
}

export type Performer = (job: Job) => Done;

/** Reads, transforms and writes one input at a time. A fault in one is among its messages. */
export async function performerFor({ constant, span }: Loaded, options: Options): Promise<Performer> {
  const transformation = constant instanceof Transformation ? constant : identity(constant);
  const transpile = transpiler(transformation, {
    start: chooseStart(transformation.source, options.start, span),
    layout: options.layout ?? "keep",
    warns: !options.quiet,
    verifies: options.verify,
    tracksOrigins: options.sourceMap,
  });
  const mapper = options.sourceMap ? await import("../unparser/source-map.ts") : undefined;
  return (job: Job): Done => {
    try {
      const { source, mark } = read(job.input);
      const { output, warnings, origins } = transpile(source);
      if (job.output !== undefined) writeWhole(job.output, mark + output);
      if (mapper && origins)
        writeWhole(`${job.output}.map`, mapper.sourceMap(source, output, origins, pathsInMap(job)));
      return {
        messages: warnings.map(render).join(""),
        printed: job.output === undefined ? output : "",
        failed: false,
      };
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      return { messages: thrown.diagnostics.map(render).join(""), printed: "", failed: true };
    }
  };
}

function pathsInMap({ input = "-", output = "" }: Job): { file: string; source: string } {
  const source = input === "-" ? "<stdin>" : path.relative(path.dirname(output), input).replaceAll(path.sep, "/");
  return { file: path.basename(output), source };
}
