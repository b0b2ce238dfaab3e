import { isAscii } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";

/** Runs a CommonJS bundle as if it were the file `as`. V8 ignores bytecode from another version of itself. */
export function startBundle(file: string, as: string, require: NodeJS.Require): vm.Script {
  const bytecode = bytecodeFileOf(file);
  const script = new vm.Script(`(function (require, __filename, __dirname) {${textOf(file)}\n})`, {
    filename: file,
    cachedData: fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined,
  });
  script.runInThisContext()(require, as, path.dirname(as));
  return script;
}

export function bytecodeFileOf(bundle: string): string {
  return bundle.replace(/\.cjs$/, ".bytecode");
}

function textOf(file: string): string {
  const bytes = fs.readFileSync(file);
  return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
}
