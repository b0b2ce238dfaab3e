import { isMainThread, workerData } from "node:worker_threads";
import { Failure } from "../text/diagnostic.ts";
import { printable } from "../text/render.ts";
import { complain, report } from "./io.ts";
import { releaseSignals } from "./signals.ts";
import { UsageError } from "./usage.ts";

/** The life of a process called `name`, or of one of its threads, which start from the same file. */
export function launch(name: string, main: (args: readonly string[]) => Promise<void>): void {
  if (!isMainThread) {
    import("./threads.ts").then(({ assist }) => assist(workerData));
    return;
  }
  main(process.argv.slice(2))
    .finally(releaseSignals)
    .catch((thrown: unknown) => {
      process.exitCode = thrown instanceof UsageError ? 2 : 1;
      if (thrown instanceof Failure) report(thrown.diagnostics);
      else
        complain(
          linesFor(name, thrown)
            .map((line) => `${printable(line)}\n`)
            .join(""),
        );
    });
}

function linesFor(name: string, thrown: unknown): string[] {
  if (thrown instanceof UsageError) return [...`${name}: ${thrown.message}`.split("\n"), `See ${name} --help.`];
  if (/allocation failed|ERR_WORKER_OUT_OF_MEMORY/.test(String(thrown)))
    return [`${name}: error: the memory is used up`];
  return [`${name}: internal error: ${thrown}`, "This is a fault in banana, not in your files."];
}
