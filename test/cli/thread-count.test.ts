import { expect, test } from "vitest";
import { worthwhileThreads } from "../../src/cli/batch/thread-count.ts";

const MB = 1_000_000;

test.for([
  ["a small run", { elapsedMs: 0, bytesDone: 0, bytesLeft: 9 * MB }, 1],
  ["a slow start", { elapsedMs: 100, bytesDone: 1000, bytesLeft: 9 * MB }, 1],
  ["a run that is large at any pace", { elapsedMs: 0, bytesDone: 0, bytesLeft: 500 * MB }, 4],
  ["a small run that proves slow", { elapsedMs: 500, bytesDone: MB, bytesLeft: 8 * MB }, 4],
  ["a run that is nearly over", { elapsedMs: 5000, bytesDone: 8 * MB, bytesLeft: MB }, 1],
  ["two large files", { elapsedMs: 0, bytesDone: 0, bytesLeft: 500 * MB, jobsLeft: 2 }, 2],
])("on four cores, the threads for %s", ([, pace, threads]) => {
  expect(worthwhileThreads({ jobsLeft: 100, ...pace }, 4)).toBe(threads);
});
