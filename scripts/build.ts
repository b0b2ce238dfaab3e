// Bundles src into dist. It runs from the project's root.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { type BuildOptions, build } from "esbuild";

const LIBRARY: readonly string[] = ["languages", "transformations"];

const shipped: Record<string, string> = Object.fromEntries(
  LIBRARY.flatMap((folder) =>
    fs
      .readdirSync(folder)
      .filter((name) => !name.endsWith(".test"))
      .map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]),
  ),
);

const NODE: BuildOptions = { platform: "node", target: "node20" };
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
    legalComments: "linked",
  },
  { ...NODE, entryPoints: ["src/cli/standalone.ts"], outfile: "dist/standalone.cjs", minify: true },
  { ...ANYWHERE, entryPoints: ["src/index.ts"], outfile: "dist/index.js", format: "esm" },
  { ...ANYWHERE, entryPoints: ["src/index.ts"], outfile: "dist/index.cjs", format: "cjs" },
];

fs.rmSync("dist/main.bytecode", { force: true });
await Promise.all(BUNDLES.map((bundle) => build({ bundle: true, logLevel: "warning", ...bundle })));

const { outputFiles } = await build({ ...NODE, entryPoints: ["scripts/bytecode.ts"], bundle: true, write: false });
execFileSync(process.execPath, ["-", "run", "repeat2java.x", "examples/Foo.java"], { input: outputFiles?.[0].text });

// An ES module may import the types of CommonJS, but not the other way round.
fs.mkdirSync("dist/types", { recursive: true });
fs.writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');
fs.writeFileSync("dist/types/index.d.mts", 'export * from "./index.js";\n');
