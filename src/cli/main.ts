#!/usr/bin/env node
import { isMainThread, workerData } from "node:worker_threads";
import { Failure } from "../text/diagnostic.ts";
import { report } from "./io.ts";
import { UsageError } from "./usage.ts";

function fail(thrown: unknown): void {
  process.exitCode = thrown instanceof UsageError ? 2 : 1;
  if (thrown instanceof Failure) report(thrown.diagnostics);
  else if (thrown instanceof UsageError) process.stderr.write(`banana: ${thrown.message}\nSee banana --help.\n`);
  else process.stderr.write(`banana: internal error: ${thrown}\nThis is a fault in banana, not in your files.\n`);
}

// The threads of `run --jobs` start from this same bundle.
if (isMainThread) import("./arguments.ts").then(({ obey }) => obey(process.argv.slice(2))).catch(fail);
else import("./threads.ts").then(({ assist }) => assist(workerData));
