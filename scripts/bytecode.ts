// Runs the command once, on the arguments of this script, and saves the bytecode of all that it needed.
import fs from "node:fs";
import path from "node:path";
import type vm from "node:vm";
import { bytecodeFileOf, startBundle } from "../src/cli/bundle.ts";

const bundle: string = path.resolve("dist/main.cjs");
const script: vm.Script = startBundle(bundle, path.resolve("dist/banana.cjs"), require);
process.on("exit", () => fs.writeFileSync(bytecodeFileOf(bundle), script.createCachedData()));
