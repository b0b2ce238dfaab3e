import path from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // No test measures time, so the limit only has to catch a hang, on a slow machine too.
    testTimeout: 300_000,
    maxWorkers: "100%",
    env: { XDG_CACHE_HOME: path.resolve("node_modules/.cache") },
  },
});
