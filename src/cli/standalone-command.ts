import fs from "node:fs";
import path from "node:path";
import { obeyAs } from "./arguments.ts";
import { launch } from "./launch.ts";
import type { Built } from "./standalone.ts";
import { type Command, type Given, REWRITE, RUN } from "./table.ts";

/** Does `run` if Node was started with this file, and nothing if the file was only imported. */
export function mainIfStarted({ constant = "", ...defaults }: Built): void {
  const started = ["", ".js"].map((extension) => process.argv[1] + extension).find(fs.existsSync);
  if (started === undefined || fs.realpathSync(started) !== fs.realpathSync(__filename)) return;
  // In a bundle that has swallowed this file, __filename is the bundle's.
  if (!/^.*\s+\/\/ Written by banana build /.test(fs.readFileSync(__filename, "latin1"))) return;
  const name = path.basename(__filename);
  const model = defaults.bundle ? REWRITE : RUN;
  const { e, I, ...flags } = model.flags;
  const { term, rules, ...operands } = model.operands;
  const command: Command = {
    ...model,
    name,
    operands,
    flags: { ...flags, cache: { type: "boolean", hidden: true } },
    examples: [[`node ${name} src --out-dir out`, "Transform the files of a folder"]],
    // A built program leaves nothing behind but its output.
    perform: (given: Given): Promise<void> => model.perform({ ...defaults, ...given, e: constant, cache: false }),
  };
  launch(name, (args) => obeyAs(command, args));
}
