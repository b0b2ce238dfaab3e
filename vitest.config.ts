import { defineConfig } from "vitest/config";

// No test measures time, so the limit only has to catch a hang, on a slow machine too.
export default defineConfig({ test: { include: ["test/**/*.test.ts"], testTimeout: 300_000, maxWorkers: "100%" } });
