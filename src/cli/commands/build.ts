import fs from "node:fs";
import path from "node:path";
import { version } from "../../../package.json";
import { runnerFor } from "../../algebra/operations.ts";
import { printConstant } from "../../notation/print.ts";
import { isFile } from "../../system/files.ts";
import { UsageError } from "../../system/usage.ts";
import type { BuiltProgram } from "../shared/built.ts";
import { deliver } from "../shared/deliver.ts";
import type { CommandOptions } from "../shared/options.ts";
import { warnOfOtherLanguage } from "../shared/output-name.ts";
import { bundleRules } from "../shared/rules.ts";
import { load, namesRules } from "../shared/term.ts";

const EXECUTABLE: number = 0o777;

export function build(options: CommandOptions): void {
  const { output, start } = options;
  if (output === undefined) throw new UsageError("say with -o which file to write, such as -o tool.mjs");
  const { built, files } = namesRules(options) ? builtRules(options) : builtTerm(options);
  deliver(standaloneFile({ ...built, start }, isModule(output)), options, { files }, undefined, EXECUTABLE);
  warnOfOtherLanguage(options, "build", "JavaScript", [".mjs", ".cjs", ".js"]);
}

function builtTerm(options: CommandOptions): { built: BuiltProgram; files: readonly string[] } {
  if (options.main !== undefined) throw new UsageError("--main needs a .rw file");
  const loaded = load(options);
  // The runner is made only for its checks, so that an error that would stop every run stops the build.
  runnerFor(loaded, { start: options.start, layout: "keep", warns: false });
  return { built: { constant: printConstant(loaded.constant) }, files: loaded.files };
}

function builtRules(options: CommandOptions): { built: BuiltProgram; files: readonly string[] } {
  const { bundle, files } = bundleRules(options);
  return { built: { bundle, main: options.main }, files };
}

/** The runtime is CommonJS. It asks for Node's modules only as a command, so as an ES module it works in a browser too. */
function standaloneFile(built: BuiltProgram, asModule: boolean): string {
  const runtime = fs.readFileSync(path.join(__dirname, "standalone.cjs"), "utf8");
  const common = `const runtime = ((module) => {\n${runtime}\nreturn module.exports;\n})({});
const built = ${JSON.stringify(built)};`;
  const header = `#!/usr/bin/env node\n// Written by banana build ${version}. Run it with --help, or import run from it.`;
  return asModule
    ? `${header}
let require, __filename, __dirname;
${common}
export const { run, BananaError } = runtime.exportsOf(built);
if (globalThis.process && process.argv && process.argv[1]) {
  Promise.all(["module", "url", "path"].map((name) => import(/* webpackIgnore: true */ /* @vite-ignore */ \`node:\${name}\`))).then(([module, url, path]) => {
    require = module.createRequire(import.meta.url);
    __filename = url.fileURLToPath(import.meta.url);
    __dirname = path.dirname(__filename);
    runtime.mainIfStarted(built);
  });
}
`
    : `${header}
${common}
const { run, BananaError } = runtime.exportsOf(built);
module.exports = { run, BananaError };
runtime.mainIfStarted(built);
`;
}

/** Whether Node will load the file as an ES module. Its extension decides, or else the nearest package.json. */
function isModule(file: string): boolean {
  if (/\.[cm]js$/.test(file)) return file.endsWith(".mjs");
  for (let folder = path.dirname(path.resolve(file)); ; folder = path.dirname(folder)) {
    const manifest = path.join(folder, "package.json");
    if (isFile(manifest)) return /"type"\s*:\s*"module"/.test(fs.readFileSync(manifest, "utf8"));
    if (folder === path.dirname(folder)) return false;
  }
}
