// One build must run under every Node that `engines` names. `.ci/run` installs the releases of node-releases.txt.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json";
import { OLDEST_NODE } from "../../src/text/node-version.ts";
import { editor } from "../support/editor.ts";
import { BANANA, folder, need, printed } from "../support/programs.ts";
import { ROOT } from "../support/term.ts";

const RELEASES = fs.readFileSync(path.join(ROOT, "test/release/node-releases.txt"), "utf8").trim().split(/\s+/);
const isOld = (release) => Number.parseInt(release, 10) < OLDEST_NODE;
const [INPUT, OUTPUT] = ["repeat ; until (a);", "do ; while (!(a));"];
const LIBRARIES = [
  ["-e", `const { load } = require(${JSON.stringify(path.join(ROOT, "dist/index.cjs"))});`],
  ["--input-type=module", "-e", `import { load } from "${pathToFileURL(path.join(ROOT, "dist/index.js"))}";`],
].map((args) => args.with(-1, `${args.at(-1)} console.log(load('"lambda-num.x"').run("zero").output)`));

const known = new Map();

/** What this Node builds or prints is the same for every release that it is compared with, so it is made once. */
function once(key, make) {
  if (!known.has(key)) known.set(key, make());
  return known.get(key);
}

function built(name) {
  const { banana, read } = folder();
  banana(["build", "repeat2java.x", "--start", "Stm", "-o", name]);
  return read(name);
}

/** A folder with files that this Node has built, and ways to start the other Node in it. */
function under(context, release, files = {}) {
  const execPath = path.join(ROOT, `node_modules/.node-releases/node_modules/node-${release}/bin/node`);
  need(context, execPath);
  const work = folder(files);
  for (const name of ["tool.mjs", "tool.cjs"])
    work.write(
      name,
      once(name, () => built(name)),
    );
  const node = (args, input = "") => work.spawn(execPath, args, { input });
  return { ...work, execPath, node, other: (args, input) => node([BANANA, ...args], input) };
}

test("the code and package.json name the same oldest Node", () => {
  expect(manifest.engines.node).toBe(`>=${OLDEST_NODE}`);
});

test.for(RELEASES.filter((release) => !isOld(release)))("everything runs under Node %s", async (release, context) => {
  const java = `class A { void f() {\n${INPUT}\n} }`;
  const { node, other, banana, read, execPath } = under(context, release, {
    "src/A.java": java,
    "src/B.java": Buffer.from(`// \xb3\n${java}`, "latin1"),
    "sum.rw": "main : Int ; main = 1 + 2 ;",
  });
  // The second run has the bytecode of the first.
  for (const _ of [1, 2])
    expect(other(["run", "repeat2java.x", "--start", "Stm", "--verify"], INPUT)).toMatchObject(printed(OUTPUT));
  const batch = "run repeat2java.x src --out-dir out --jobs 2 --source-map --encoding latin2";
  expect(other(batch.split(" "))).toMatchObject(printed(""));
  expect(read("out/B.java", "latin1")).toBe(`// \xb3\n${java.replace(INPUT, OUTPUT)}`);
  expect(other(["remap"], "out/B.java:3\n")).toMatchObject(printed(`${path.join("src", "B.java")}:3\n`));

  const examples = path.join(ROOT, "transformations/coalesce2java.test");
  for (const args of [
    ["rewrite", "sum.rw"],
    ["check", "lambda.l"],
    ["reduce", "lambda-num.x"],
    ["parse", "java.l", "out/A.java"],
    ["types", "lambda.l"],
    ["test", examples],
    ["playground", "--out-dir", "site"],
    ["--help"],
  ])
    expect(other(args), args[0]).toMatchObject(printed(once(args[0], () => banana(args).stdout)));

  expect(other(["build", "sum.rw", "-o", "sum.mjs"])).toMatchObject(printed(""));
  expect(node(["sum.mjs"])).toMatchObject(printed("3\n"));
  for (const tool of ["tool.mjs", "tool.cjs"]) expect(node([tool], INPUT)).toMatchObject(printed(OUTPUT));
  for (const args of LIBRARIES) expect(node(args)).toMatchObject(printed("\\z.z\n"));

  const { type, shows } = await editor({}, { execPath });
  type("t.x", '"lambda.l" + nope');
  await shows("t.x", ["nope: nope is not defined"]);
});

test.for(RELEASES.filter(isOld))("Node %s is told which Node is needed", (release, context) => {
  const { node } = under(context, release);
  const message = `Node ${OLDEST_NODE} or later is needed, and this is Node ${release}\n`;
  for (const [name, ...args] of [
    ["banana", BANANA, "run", "lambda.l"],
    ["banana", BANANA, "lsp", "--stdio"],
    ["tool.mjs", "tool.mjs"],
    ["tool.cjs", "tool.cjs"],
  ])
    expect(node(args)).toMatchObject({ status: 1, stdout: "", stderr: `${name}: error: ${message}` });
  // Before Node 16, the library's syntax is the first thing to fail.
  const imports = [["-e", 'require("./tool.cjs").run("")'], ...(Number.parseInt(release, 10) < 16 ? [] : LIBRARIES)];
  for (const args of imports) {
    const { status, stderr } = node(args);
    expect([status, stderr.includes(`Error: banana: ${message}`)]).toEqual([1, true]);
  }
});

describe("the saved bytecode", () => {
  /** Reports whether V8 was given bytecode, and whether it took it. */
  const SPY = `const vm = require("node:vm");
    vm.Script = class extends vm.Script {
      constructor(text, options) {
        super(text, options);
        console.error(!options.cachedData ? "withheld" : this.cachedDataRejected ? "rejected" : "used");
      }
    };`;
  const copy = (spy = "") => {
    const work = folder({ "spy.cjs": SPY + spy });
    for (const name of ["banana.cjs", "main.cjs", "main.bytecode"])
      work.write(name, fs.readFileSync(path.join(ROOT, "dist", name)));
    const help = (...flags) => work.spawn(process.execPath, [...flags, "-r", "./spy.cjs", "banana.cjs", "--help"]);
    return { ...work, help };
  };
  const started = (fate) => ({ status: 0, stdout: expect.stringContaining("remap"), stderr: `${fate}\n` });

  test("is used by the Node that made it, but not with other V8 flags", () => {
    const { help } = copy();
    expect(help()).toMatchObject(started("used"));
    expect(help("--no-lazy")).toMatchObject(started("withheld"));
  });

  test.for([
    ["versions", '{ ...process.versions, node: "20.999.0" }'],
    ["arch", '"other"'],
    ["config", "{}"],
    ["execPath", "__filename"],
  ])("is withheld from a Node with another %s", ([property, value]) => {
    const { help } = copy(`Object.defineProperty(process, "${property}", { value: ${value} });`);
    expect(help()).toMatchObject(started("withheld"));
  });

  test("is withheld if it is damaged, cut short or absent", () => {
    const { help, read, write, root } = copy();
    const saved = read("main.bytecode", null);
    const flipped = (at) => saved.with(at, saved.at(at) ^ 1);
    for (const damaged of [flipped(saved.length >> 1), flipped(-1), flipped(0), saved.subarray(0, -8), ""]) {
      write("main.bytecode", damaged);
      expect(help()).toMatchObject(started("withheld"));
    }
    fs.rmSync(path.join(root, "main.bytecode"));
    expect(help()).toMatchObject(started("withheld"));
  });

  test.for([
    ["with zlib.crc32", ""],
    ["without it", 'require("node:zlib").crc32 = undefined;'],
  ])("that does not fit is replaced by one in the cache, which is checked %s", ([, spy]) => {
    const { spawn, write, root } = copy(spy);
    write("main.bytecode", "");
    const cache = path.join(root, "cache/banana");
    const env = { ...process.env, XDG_CACHE_HOME: path.dirname(cache) };
    const expectRun = (fate, ...flags) => {
      const args = ["-r", "./spy.cjs", "banana.cjs", "run", "-e", '{ e.a : "a" ; }', ...flags];
      expect(spawn(process.execPath, args, { env, input: "a" })).toMatchObject({ stdout: "a", stderr: `${fate}\n` });
    };
    expectRun("withheld", "--no-cache");
    expect(fs.existsSync(cache)).toBe(false);
    for (const fate of ["withheld", "used"]) expectRun(fate);
    expectRun("withheld", "--no-cache");
    const [file] = fs.readdirSync(cache).map((name) => path.join(cache, name));
    const faults = [() => fs.appendFileSync(file, "x"), () => fs.appendFileSync(path.join(root, "main.cjs"), "\n")];
    if (process.platform !== "win32") faults.push(() => fs.chmodSync(file, 0o666));
    for (const cause of faults) {
      cause();
      for (const fate of ["withheld", "used"]) expectRun(fate);
    }
    expect(fs.readdirSync(cache)).toEqual([path.basename(file)]);
  });

  test("does not outlive an edit of the bundle that keeps its length", () => {
    const { help, read, write } = copy();
    write("main.cjs", read("main.cjs").replace("Rewrite the places", "REWRITE THE PLACES"));
    expect(help().stdout).toContain("REWRITE THE PLACES");
  });
});
