// Installs the package as docs/how-to/projects.md says. It is built from a copy, since other tests are using `dist`.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { folder, need, packageCopy, printed } from "../support/programs.ts";
import { ROOT } from "../support/term.ts";

const USE = `import { BananaError, load, type Tree } from "banana-algebra";
const term = load('"lambda.l"', { files: (): undefined => undefined });
const tree: Tree = term.parse("x");
export const line = (error: unknown): number | undefined => (error instanceof BananaError ? error.diagnostics[0].place?.line : 0);
// @ts-expect-error
term.run(term.unparse(tree), { layout: "tidy" });
`;

function succeed(work, program, ...args) {
  // What `npm test` tells its children would steer the npm that is run here.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_(registry|cache))|GIT_)/.test(name)),
  );
  if (program === "npm") env.NODE_EXTRA_CA_CERTS = env.NPM_EXTRA_CA_CERTS;
  const quick = program === "npm" ? ["--prefer-offline", "--no-audit", "--no-fund"] : [];
  const { status, stdout, stderr } = work.spawn(program, [...args, ...quick], { env });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

function repositoryUrl() {
  const copy = folder();
  const filter = (file) => ![".git", "node_modules", "dist"].includes(path.basename(file));
  fs.cpSync(ROOT, copy.root, { recursive: true, filter });
  succeed(copy, "git", "init");
  succeed(copy, "git", "add", ".");
  const settings = ["user.name=test", "user.email=test@example.org", "commit.gpgsign=false"];
  succeed(copy, "git", ...settings.flatMap((each) => ["-c", each]), "commit", "-m", "Copy");
  return `git+${pathToFileURL(copy.root)}`;
}

function expectCommand(command) {
  const { spawn } = folder({ "in.lam": Buffer.from("(f zero)") });
  expect(spawn(command, ["run", "lambda-num.x", "in.lam", "--encoding", "latin2"])).toMatchObject(printed("(f \\z.z)"));
  expect(spawn(command, ["build", "lambda-num.x", "-o", "tool.mjs"])).toMatchObject(printed(""));
  expect(spawn(process.execPath, ["tool.mjs", "in.lam"])).toMatchObject(printed("(f \\z.z)"));
  for (const kind of ["lambda", "language"]) {
    const project = folder();
    expect(project.spawn(command, ["init", kind]).status).toBe(0);
    expect(project.spawn(command, ["exec"])).toMatchObject(printed(expect.stringMatching(/tick|42/)));
  }
}

test("from a git URL, a project gets the command, the library with its types, and the hooks", (context) => {
  need(context, "git", "npm");
  const work = folder({ "package.json": "{}", "use.mts": USE, "use.cts": USE, "use.ts": USE });
  succeed(work, "npm", "install", "--save-dev", repositoryUrl());
  expectCommand(path.join(work.root, "node_modules/.bin/banana"));

  const use = `console.log(load('"lambda-num.x"').run("zero").output)`;
  for (const [type, first] of [
    ["module", 'import { load } from "banana-algebra"'],
    ["commonjs", 'const { load } = require("banana-algebra")'],
  ])
    expect(succeed(work, process.execPath, `--input-type=${type}`, "-e", `${first}; ${use}`)).toBe("\\z.z\n");

  succeed(work, path.join(work.root, "node_modules/.bin/banana"), "init", "javascript");
  work.write("src/old.cjs", '#show 6 * 7; import("./main.mjs")');
  const shown = succeed(work, process.execPath, "--import", "banana-algebra/register", "src/old.cjs");
  expect(shown).toMatch(/^6 \* 7 = 42\n {3}\*\n/);

  for (const options of [
    "--module node16 use.mts use.cts",
    "--module nodenext use.mts use.cts",
    "--module esnext --moduleResolution bundler use.ts",
  ])
    succeed(work, path.join(ROOT, "node_modules/.bin/tsc"), "--strict", "--noEmit", ...options.split(" "));
});

// npm packs what it installs from a git URL, so the test above has shown that packing builds.
test("a packed file holds the TextMate grammars and the notices of its code, and installs globally", (context) => {
  need(context, "npm");
  const [copy, work] = [packageCopy(), folder()];
  const [{ filename, files }] = JSON.parse(succeed(work, "npm", "pack", "--json", copy.root));
  const wanted = [
    "editors/banana.tmLanguage.json",
    "editors/banana-rules.tmLanguage.json",
    "dist/THIRD-PARTY-NOTICES.txt",
  ];
  expect(files.map((file) => file.path)).toEqual(expect.arrayContaining(wanted));
  expectNotices(copy.read("dist/THIRD-PARTY-NOTICES.txt"), [
    "yargs",
    "cliui",
    "zod",
    "@codemirror/view",
    "vscode-jsonrpc",
  ]);
  succeed(work, "npm", "install", "-g", filename, "--prefix", path.join(work.root, "global"));
  expectCommand(path.join(work.root, "global/bin/banana"));
});

test("what is copied out of the package takes its notices along", () => {
  const { banana, read } = folder();
  banana(["build", "lambda-num.x", "-o", "tool.mjs"]);
  expectNotices(read("tool.mjs"), ["yargs", "iconv-lite", "nearley"]);
  banana(["playground", "--out-dir", "site"]);
  expectNotices(read("site/playground-notices.txt"), ["@codemirror/view", "d3-hierarchy", "nearley"]);
  expectNotices(fs.readFileSync(path.join(ROOT, "dist/index.js"), "utf8"), ["zod", "nearley"]);
});

function expectNotices(text, packages) {
  for (const name of packages) {
    const home = path.join(ROOT, "node_modules", name);
    const licence = fs.readdirSync(home).find((file) => /^licen[cs]e/i.test(file));
    const expected = fs.readFileSync(path.join(home, licence), "utf8").replaceAll("\r\n", "\n").trim();
    expect([text.includes(`\n${name} `), text.includes(expected)], name).toEqual([true, true]);
  }
  // A tool of the build is not in what it builds.
  expect(text.includes("\nvitest ")).toBe(false);
}
