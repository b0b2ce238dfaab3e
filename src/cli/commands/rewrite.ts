import type { CommandOptions } from "../shared/options.ts";
import { run } from "./run.ts";

export function rewrite(options: CommandOptions): Promise<void> {
  // A trace needs a single thread, since the steps of several would be interleaved.
  return run({ ...options, rewrites: true, jobs: options.trace ? "1" : options.jobs });
}
