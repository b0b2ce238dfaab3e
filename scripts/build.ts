// Bundles src into dist. It runs from the project's root.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { type BuildOptions, build } from "esbuild";

const LIBRARY: readonly string[] = ["languages", "transformations", "rules"];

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

const shipped: Record<string, string> = textsIn(LIBRARY, (name) => !name.endsWith(".test"));

const NODE: BuildOptions = {
  platform: "node",
  target: "node20",
  // yargs lays out --help with cliui, whose ES module breaks lines in the middle of words.
  alias: { cliui: "./node_modules/cliui/build/index.cjs" },
};
const ANYWHERE: BuildOptions = {
  platform: "browser",
  target: "es2023",
  define: { SHIPPED_FILES: JSON.stringify(shipped) },
};

const BUNDLES: readonly BuildOptions[] = [
  { ...NODE, entryPoints: ["src/cli/start.ts"], outfile: "dist/banana.cjs" },
  {
    ...NODE,
    entryPoints: ["src/cli/main.ts"],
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
  {
    ...NODE,
    entryPoints: ["src/cli/standalone.ts"],
    outfile: "dist/standalone.cjs",
    // A bundler for browsers would follow an import() of Node's modules.
    supported: { "dynamic-import": false },
    minify: true,
  },
  { ...ANYWHERE, entryPoints: ["src/index.ts"], outfile: "dist/index.js", format: "esm" },
  { ...ANYWHERE, entryPoints: ["src/index.ts"], outfile: "dist/index.cjs", format: "cjs" },
];

const COMMON: BuildOptions = { bundle: true, logLevel: "warning" };

/** The worker is text within the page's script, so that it starts from a `file:` address too, and with no server. */
async function buildPlayground(): Promise<void> {
  const options: BuildOptions = { ...COMMON, ...ANYWHERE, minify: true };
  const worker = await build({ ...options, entryPoints: ["playground/worker/main.ts"], write: false });
  const examples = textsIn(["languages", "transformations", "playground"], (name) => /\.(l|x|test)$/.test(name));
  await build({
    ...options,
    entryPoints: [
      { in: "playground/page/main.ts", out: "playground" },
      "playground/playground.css",
      "playground/playground.svg",
      "playground/index.html",
    ],
    loader: { ".html": "copy", ".svg": "copy" },
    outdir: "dist/playground",
    define: { WORKER_SCRIPT: JSON.stringify(worker.outputFiles[0].text), EXAMPLE_FILES: JSON.stringify(examples) },
  });
}

/** Saves the bytecode of all that a short run needs. */
async function saveBytecode(): Promise<void> {
  const { outputFiles } = await build({ ...COMMON, ...NODE, entryPoints: ["scripts/bytecode.ts"], write: false });
  const cache = fs.mkdtempSync(path.join(os.tmpdir(), "banana-build-"));
  const options = { input: outputFiles[0].text, env: { ...process.env, XDG_CACHE_HOME: cache } };
  execFileSync(
    process.execPath,
    ["-", "run", "repeat2java.x", "examples/Foo.java", "-o", path.join(cache, "out")],
    options,
  );
  fs.rmSync(cache, { recursive: true });
}

fs.rmSync("dist/main.bytecode", { force: true });
await Promise.all([...BUNDLES.map((bundle) => build({ ...COMMON, ...bundle })), buildPlayground()]);
await saveBytecode();

// An ES module may import the types of CommonJS, but not the other way round.
fs.mkdirSync("dist/types", { recursive: true });
fs.writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');
fs.writeFileSync("dist/types/index.d.mts", 'export * from "./index.js";\n');
