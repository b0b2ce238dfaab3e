// What the hooks give to Node in place of a file's own text. They run within the user's program, so this file is light.
import fs from "node:fs";
import path from "node:path";

/** Those of the files that Node runs. */
export const NODE_EXTENSIONS: readonly string[] = [".js", ".mjs", ".cjs"];

/** The `code` of the error for a file that cannot be transformed. Its message is the diagnostics as banana prints them. */
export const REFUSED: string = "ERR_BANANA_REFUSED";

export interface Output {
  /** With its source map, in a comment at the end. */
  readonly text: string;
  /** As they are printed. */
  readonly warnings: string;
}

/** Takes a real path. The result is undefined for a file that is to be loaded as it is. */
export type Outputs = (file: string) => Output | undefined;

/**
 * Where the outputs come from. It is plain data, so that it can go to another thread. `banana exec` has made them
 * already, and gives the file that holds each. Otherwise a file is transformed when it is loaded.
 */
export type Setup = { readonly made: Readonly<Record<string, string>> } | { readonly projectFile: string };

export function outputsFor(setup: Setup): Outputs {
  if ("made" in setup) {
    const { made } = setup;
    return (file) =>
      Object.hasOwn(made, file) ? { text: fs.readFileSync(made[file], "utf8"), warnings: "" } : undefined;
  }
  let outputs: Outputs | undefined;
  return (file) => {
    // A project may itself be installed in a node_modules folder.
    const relative = path.relative(path.dirname(setup.projectFile), file);
    const isLibrary = relative.split(path.sep).includes("node_modules") || path.dirname(file) === __dirname;
    if (isLibrary || /\.(json|node|wasm)$/.test(file)) return undefined;
    // The bundle of project-outputs.ts holds the whole engine, which a thread that loads no program can do without.
    outputs ??= require(path.join(__dirname, "project-outputs.cjs")).projectOutputs(setup.projectFile) as Outputs;
    return outputs(file);
  };
}
