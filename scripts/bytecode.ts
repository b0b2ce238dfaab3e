// Runs the command once, on the arguments of this script, and saves the bytecode of all that it needed.
import path from "node:path";
import type vm from "node:vm";
import { saveBytecode, startBundle } from "../src/cli/startup/bundle.ts";

const bundle: string = path.resolve("dist/main.cjs");
const script: vm.Script = startBundle(bundle, path.resolve("dist/banana.cjs"), require);
process.on("exit", () => saveBytecode(bundle, script));
