import { createRequire } from "node:module";
import path from "node:path";
import type * as LspMain from "../../lsp/main.ts";
import type { ParsedArgs } from "../arguments/command.ts";
import { limitsGiven } from "../arguments/limits.ts";

/** The server has a bundle of its own, so that no other command has to load it. */
export function lsp(argv: ParsedArgs): void {
  const { serve }: typeof LspMain = createRequire(__filename)("./lsp.cjs");
  serve({ folders: argv.folders.map((folder) => path.resolve(folder)), limits: limitsGiven(argv) });
}
