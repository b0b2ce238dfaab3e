// Packs the VS Code extension, with a copy of the built command, into the file named. It runs from the project's root.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { buildSync } from "esbuild";
import { NOTICES_FILE, noticesOf } from "./notices.ts";

const HOME: string = "editors/vscode";
const OWN: readonly string[] = [
  "package.json",
  "README.md",
  "language-configuration.json",
  "../banana.schema.json",
  "../banana.tmLanguage.json",
  "../banana-rules.tmLanguage.json",
];
const SERVER: readonly string[] = [
  "dist/banana.cjs",
  "dist/main.cjs",
  "dist/main.cjs.LEGAL.txt",
  "dist/lsp.cjs",
  `dist/${NOTICES_FILE}`,
  "languages",
  "transformations",
  "rules",
];

const output: string = path.resolve(process.argv[2] ?? "banana.vsix");
const stage: string = fs.mkdtempSync(path.join(os.tmpdir(), "banana-vsix-"));
try {
  for (const file of OWN) fs.copyFileSync(path.join(HOME, file), path.join(stage, path.basename(file)));
  for (const file of SERVER) fs.cpSync(file, path.join(stage, "server", file), { recursive: true });
  fs.writeFileSync(path.join(stage, ".vscodeignore"), "**/*.test\n");
  const { metafile } = buildSync({
    entryPoints: [path.join(HOME, "extension.ts")],
    outfile: path.join(stage, "extension.cjs"),
    external: ["vscode"],
    bundle: true,
    minify: true,
    platform: "node",
    target: "node20",
    logLevel: "warning",
    metafile: true,
  });
  const pointer = `The notices for the server are in server/dist/${NOTICES_FILE}.\n`;
  fs.writeFileSync(path.join(stage, NOTICES_FILE), pointer + noticesOf("The extension", [metafile]));
  const vsce = path.resolve(HOME, "node_modules/@vscode/vsce/vsce");
  const flags = ["--no-dependencies", "--allow-missing-repository", "--skip-license", "--out", output];
  execFileSync(process.execPath, [vsce, "package", ...flags], { cwd: stage, stdio: "inherit" });
} finally {
  fs.rmSync(stage, { recursive: true, force: true });
}
