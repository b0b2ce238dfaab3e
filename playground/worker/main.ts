import { Failure } from "../../src/text/diagnostic.ts";
import { setLimits } from "../../src/text/limits.ts";
import type { Kind, Questions, Reply } from "../protocol.ts";
import { check } from "./check.ts";
import { constant, layers } from "./layers.ts";
import { run } from "./run.ts";
import { reduction } from "./term.ts";
import { tree } from "./trees.ts";

const ANSWERS: Questions = { reduce: reduction, run, check, tree, layers, constant };

// A tab has less memory than a command, and running out of it would take the page along.
setLimits({ output: 20_000_000 });

self.onmessage = ({ data: { kind, question } }: MessageEvent<{ kind: Kind; question: never }>): void => {
  try {
    self.postMessage({ answer: ANSWERS[kind](question) } satisfies Reply);
  } catch (thrown) {
    const fault =
      thrown instanceof Failure ? thrown.message : `${thrown}. This is a fault in banana, not in what you wrote.`;
    self.postMessage({ fault } satisfies Reply);
  }
};
