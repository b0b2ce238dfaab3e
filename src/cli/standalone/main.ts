// The runtime of a file that `banana build` writes. It loads the rest on demand, since that may fail on an old Node.

import { assertNodeVersion, nodeTooOld } from "../../text/node-version.ts";
import type { BuiltProgram } from "../shared/built.ts";
import type * as Exports from "./exports.ts";

export function exportsOf(built: BuiltProgram): object {
  // Only `run` throws, so that the file still gets to say in one line what is wrong when it is started as a command.
  if (nodeTooOld()) return { run: assertNodeVersion, BananaError: class extends Error {} };
  const api: typeof Exports = require("./exports.ts");
  return api.exportsOf(built);
}

export async function mainIfStarted(built: BuiltProgram): Promise<void> {
  await (await import("./start.ts")).mainIfStarted(built);
}
