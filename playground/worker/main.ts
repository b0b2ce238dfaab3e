import { Failure } from "../../src/text/diagnostic.ts";
import { setLimits } from "../../src/text/limits.ts";
import type { RequestKind, WorkerApi, WorkerReply } from "../protocol.ts";
import { check } from "./check.ts";
import { colours } from "./colours.ts";
import { constant, layers } from "./layers.ts";
import { reverse } from "./reverse.ts";
import { run } from "./run.ts";
import { step } from "./steps.ts";
import { reduction } from "./term.ts";
import { tree } from "./trees.ts";

const HANDLERS: WorkerApi = { reduce: reduction, run, reverse, colours, step, check, tree, layers, constant };

// A browser tab has less memory than the command, and running out of it would crash the page.
setLimits({ output: 20_000_000 });

self.onmessage = ({ data: { kind, request } }: MessageEvent<{ kind: RequestKind; request: never }>): void => {
  try {
    self.postMessage({ response: HANDLERS[kind](request) } satisfies WorkerReply);
  } catch (thrown) {
    const fault =
      thrown instanceof Failure ? thrown.message : `${thrown}. This is a fault in banana, not in what you wrote.`;
    self.postMessage({ fault } satisfies WorkerReply);
  }
};
