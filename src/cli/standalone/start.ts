// A built file loads this before the rest of the command, which may fail to load on an old Node.
import fs from "node:fs";
import path from "node:path";
import { nodeTooOld } from "../../text/node-version.ts";
import type { BuiltProgram } from "../shared/built.ts";

/** Runs the command if Node was started with this file, and does nothing if the file was only imported. */
export async function mainIfStarted(built: BuiltProgram): Promise<void> {
  const started = ["", ".js"].map((extension) => process.argv[1] + extension).find(fs.existsSync);
  if (started === undefined || fs.realpathSync(started) !== fs.realpathSync(__filename)) return;
  // If a bundler has inlined this file, __filename is the bundle's, which lacks the header.
  if (!/^.*\s+\/\/ Written by banana build /.test(fs.readFileSync(__filename, "latin1"))) return;
  const name = path.basename(__filename);
  const fault = nodeTooOld();
  if (fault) {
    console.error(`${name}: error: ${fault}`);
    process.exitCode = 1;
  } else (await import("./command.ts")).main(name, built);
}
