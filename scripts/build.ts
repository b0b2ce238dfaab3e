// Bundles src into dist. It runs from the project's root.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { type BuildOptions, build, type Metafile } from "esbuild";
import { asComment, NOTICES_FILE, noticesOf } from "./notices.ts";

const SHIPPED_FOLDERS: readonly string[] = ["languages", "transformations", "rules"];

function textsIn(folders: readonly string[], isWanted: (name: string) => boolean): Record<string, string> {
  return Object.fromEntries(
    folders.flatMap((folder) =>
      fs
        .readdirSync(folder)
        .filter(isWanted)
        .map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]),
    ),
  );
}

const shipped: Record<string, string> = textsIn(SHIPPED_FOLDERS, (name) => !name.endsWith(".test"));

const NODE: BuildOptions = {
  platform: "node",
  target: "node20",
  // yargs lays out --help with cliui, whose ES module breaks lines in the middle of words.
  // The CommonJS build of jsonc-parser loads its parts in a way that cannot be bundled.
  alias: {
    cliui: "./node_modules/cliui/build/index.cjs",
    "jsonc-parser": "./node_modules/jsonc-parser/lib/esm/main.js",
  },
};
/** For the files that a user starts, which an old Node must be able to parse in order to learn that it is too old. */
const ANY_NODE: BuildOptions = { ...NODE, target: "node12" };
const ANYWHERE: BuildOptions = {
  platform: "browser",
  target: "es2023",
  define: { SHIPPED_FILES: JSON.stringify(shipped) },
};

const BUNDLES: readonly BuildOptions[] = [
  { ...ANY_NODE, entryPoints: ["src/cli/startup/start.ts"], outfile: "dist/banana.cjs" },
  {
    ...NODE,
    entryPoints: ["src/cli/startup/main.ts"],
    outfile: "dist/main.cjs",
    // The tables of iconv-lite would slow every start, and few runs need them.
    external: ["iconv-lite"],
    supported: { "dynamic-import": false },
    minifyWhitespace: true,
    // This puts the numbers in place of the constants that lay out buffers.
    minifySyntax: true,
    legalComments: "linked",
  },
  { ...NODE, entryPoints: ["src/lsp/main.ts"], outfile: "dist/lsp.cjs", external: ["iconv-lite"] },
  { ...ANY_NODE, entryPoints: ["src/cli/loader/register.ts"], outfile: "dist/register.cjs", external: ["iconv-lite"] },
  { ...NODE, entryPoints: ["src/cli/loader/hooks.ts"], outfile: "dist/hooks.cjs", external: ["iconv-lite"] },
  {
    ...NODE,
    entryPoints: ["src/cli/loader/project-outputs.ts"],
    outfile: "dist/project-outputs.cjs",
    external: ["iconv-lite"],
    minifyWhitespace: true,
    minifySyntax: true,
    // The parser's cache is labelled with the file that runs. As main.cjs does, this one passes for the command.
    define: { __filename: "COMMAND_FILE" },
    banner: { js: '"use strict"; const COMMAND_FILE = require("node:path").join(__dirname, "banana.cjs");' },
  },
];

/** These are copied out of the package, by `banana build` or by a user's bundler, so each holds its own notices. */
const PORTABLE_BUNDLES: readonly BuildOptions[] = [
  {
    ...ANY_NODE,
    entryPoints: ["src/cli/standalone/main.ts"],
    outfile: "dist/standalone.cjs",
    // A bundler for browsers would follow an import() of Node's modules.
    supported: { "dynamic-import": false },
    minify: true,
  },
  { ...ANYWHERE, entryPoints: ["src/index.ts"], outfile: "dist/index.js", format: "esm" },
  { ...ANYWHERE, entryPoints: ["src/index.ts"], outfile: "dist/index.cjs", format: "cjs" },
];

const COMMON: BuildOptions = { bundle: true, logLevel: "warning" };

async function buildBundle(options: BuildOptions): Promise<Metafile> {
  return (await build({ ...COMMON, ...options, metafile: true })).metafile;
}

async function buildPortable(options: BuildOptions): Promise<Metafile> {
  const metafile = await buildBundle(options);
  fs.appendFileSync(options.outfile as string, asComment(noticesOf("This file", [metafile])));
  return metafile;
}

/**
 * The worker's code is a string within the page's script, so that it also starts from a `file:` address, with no
 * server.
 */
async function buildPlayground(): Promise<Metafile[]> {
  const options: BuildOptions = { ...COMMON, ...ANYWHERE, minify: true };
  const worker = await build({ ...options, entryPoints: ["playground/worker/main.ts"], write: false, metafile: true });
  const examples = textsIn(["languages", "transformations", "playground"], (name) => /\.(l|x|test)$/.test(name));
  const notices = "playground-notices.txt";
  const page = await buildBundle({
    ...options,
    entryPoints: [
      { in: "playground/page/main.ts", out: "playground" },
      "playground/playground.css",
      "playground/playground.svg",
      "playground/index.html",
    ],
    loader: { ".html": "copy", ".svg": "copy" },
    outdir: "dist/playground",
    banner: { js: `/*! The notices of the packages in this file are in ${notices}. */` },
    define: { WORKER_SCRIPT: JSON.stringify(worker.outputFiles[0].text), EXAMPLE_FILES: JSON.stringify(examples) },
  });
  await buildSandbox(options);
  const metafiles = [worker.metafile, page];
  fs.writeFileSync(path.join("dist/playground", notices), noticesOf("The banana playground", metafiles));
  return metafiles;
}

/** The sandbox's policy lets it load no file, so its one page holds all its code. */
async function buildSandbox(options: BuildOptions): Promise<void> {
  const codeOf = async (name: string, define: Record<string, string> = {}): Promise<string> =>
    (await build({ ...options, entryPoints: [`playground/sandbox/${name}`], define, write: false })).outputFiles[0]
      .text;
  const script = await codeOf("frame.ts", { RUNTIME_SCRIPT: JSON.stringify(await codeOf("runtime.ts")) });
  const name = "playground-sandbox.html";
  const page = fs.readFileSync(`playground/sandbox/${name}`, "utf8").replace("<script>", (tag) => tag + script);
  fs.writeFileSync(`dist/playground/${name}`, page);
}

/** Runs a script that imports from `src`, which Node cannot read by itself. */
async function runScript(file: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): Promise<void> {
  const { outputFiles } = await build({ ...COMMON, ...NODE, entryPoints: [file], write: false });
  execFileSync(process.execPath, ["-", ...args], { input: outputFiles[0].text, env: { ...process.env, ...env } });
}

function saveSyntax(): Promise<void> {
  const files = SHIPPED_FOLDERS.flatMap((folder) => fs.readdirSync(folder).map((name) => path.join(folder, name)));
  return runScript(
    "scripts/syntax.ts",
    files.filter((file) => /\.[lx]$/.test(file)),
  );
}

/** Saves the bytecode of all that a short run needs. */
async function saveBytecode(): Promise<void> {
  const cache = fs.mkdtempSync(path.join(os.tmpdir(), "banana-build-"));
  const args = ["run", "repeat2java.x", "examples/Foo.java", "-o", path.join(cache, "out")];
  await runScript("scripts/bytecode.ts", args, { XDG_CACHE_HOME: cache });
  fs.rmSync(cache, { recursive: true });
}

fs.rmSync("dist/main.bytecode", { force: true });
const metafiles: (Metafile | Metafile[])[] = await Promise.all([
  ...BUNDLES.map(buildBundle),
  ...PORTABLE_BUNDLES.map(buildPortable),
  buildPlayground(),
]);
fs.writeFileSync(path.join("dist", NOTICES_FILE), noticesOf("banana", metafiles.flat()));
await saveSyntax();
await saveBytecode();

// An ES module may import the types of CommonJS, but not the other way round.
fs.mkdirSync("dist/types", { recursive: true });
fs.writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');
fs.writeFileSync("dist/types/index.d.mts", 'export * from "./index.js";\n');
