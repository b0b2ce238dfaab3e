import os from "node:os";
import path from "node:path";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** A slow file that started last would leave the other cores idle. These start first, in this order. */
const SLOWEST: readonly string[] = [
  "playground",
  "docs",
  "node-releases",
  "cases",
  "package",
  "lsp",
  "lsp-rules",
  "limits",
  "c",
];

class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number =>
      SLOWEST.indexOf(path.basename(moduleId, ".test.ts")) + 1 || SLOWEST.length + 1;
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // No test measures time, so the limit only has to catch a hang, on a slow machine too.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // The extra worker keeps the cores busy while a test waits for a browser's or a server's timers.
    maxWorkers: os.availableParallelism() + 1,
    // A worker loads and optimises src once for all its files. A test must therefore restore any global that it sets.
    isolate: false,
    // With no core to spare, V8's helper threads take more processor time than they save.
    execArgv: ["--no-turbo-inlining", "--single-threaded-gc", "--min-semi-space-size=32", "--max-semi-space-size=32"],
    sequence: { sequencer: SlowestFirst },
    env: {
      XDG_CACHE_HOME: path.resolve("node_modules/.cache"),
      // Given four threads, a short run of Node optimises much code that it never runs again.
      NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ""} --v8-pool-size=1`,
      // Reading these certificates doubles the time that Node takes to start, so only npm is given them.
      NODE_EXTRA_CA_CERTS: "",
      NPM_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS ?? "",
    },
  },
});
