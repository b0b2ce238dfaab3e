// Runs JavaScript with the Node that runs banana.
import fs from "node:fs";
import Module from "node:module";
import path from "node:path";
import { isFile } from "../../system/files.ts";
import { withSourceMap } from "../loader/mapped-text.ts";
import { NODE_EXTENSIONS, type Setup } from "../loader/outputs.ts";
import { type Launch, type Launcher, launcherOf } from "./launcher.ts";
import type { PlacedUnit, Scratch, Unit } from "./program.ts";

/** For a program that Node could not start from its own file, since that is in another language or does not exist. */
const FROM_OUTPUTS: Launcher = launcherOf(NODE_EXTENSIONS, (file) => [process.execPath, file]);

export const NODE: Launcher = {
  extensions: NODE_EXTENSIONS,
  launch(units, scratch, args): Launch {
    // Node has hooks for loading from version 20.6 on.
    const isInPlace = NODE_EXTENSIONS.includes(path.extname(units[0].input.name)) && "register" in Module;
    const launch = isInPlace && units.every(({ input }) => isFile(input.name)) ? inPlace : FROM_OUTPUTS.launch;
    return launch(units, scratch, args);
  },
};

/** Node is given the user's own main file, and hooks that load the output of each unit in place of its input. */
function inPlace(units: readonly Unit[], scratch: Scratch, args: readonly string[]): Launch {
  const files = units.map((unit): PlacedUnit => ({ ...unit, file: fs.realpathSync(unit.input.name), isMapped: true }));
  const made = files.map(({ file, input, output, origins }, i) => [
    file,
    scratch.write(`${i}.js`, withSourceMap(file, input, output, origins)),
  ]);
  const setup: Setup = { made: Object.fromEntries(made) };
  // With --import, the first promises of a CommonJS program would settle before its first ticks.
  const hooks = JSON.stringify(path.join(__dirname, "hooks.cjs"));
  const preload = scratch.write("preload.cjs", `require(${hooks}).install(${JSON.stringify(setup)});\n`);
  const words = [process.execPath, "--require", preload, path.resolve(units[0].input.name), ...args];
  return { files, steps: [{ words, isProgram: true }] };
}
