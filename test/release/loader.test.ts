// `banana exec` and `banana-algebra/register` load outputs in place of their inputs. Node's hooks for that differ from
// one release to the next, so one program is run under each release that has them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { BANANA, folder, need, printed, refused } from "../support/programs.ts";
import { ROOT } from "../support/term.ts";

const RELEASES = fs.readFileSync(path.join(ROOT, "test/release/node-releases.txt"), "utf8").trim().split(/\s+/);
const hasHooks = (release) => release.localeCompare("20.6", "en", { numeric: true }) >= 0;
const REGISTER = ["--import", "banana-algebra/register"];

/** Its templates add lines, so that an output's lines are not the user's. */
const MACROS = `extend "ecmascript.l" {
  Primary.answer : "#answer" => '(\n\n42)' ;
  Primary.fail : "#fail" => '(\nnull.x)' ;
}`;
const entries = (...languages) => JSON.stringify({ languages });

function project(files, execPath = process.execPath) {
  const work = folder({
    "banana.json": entries({ include: ["**/*.{js,mjs,cjs}", "!plain"], term: "m.x" }),
    "m.x": MACROS,
    "node_modules/dep/index.js": 'module.exports = new (class { #answer = "own"; a = this.#answer })().a',
    ...files,
  });
  fs.symlinkSync(ROOT, path.join(work.root, "node_modules/banana-algebra"), "junction");
  const env = { ...process.env, XDG_CACHE_HOME: path.join(work.root, ".cache") };
  const node = (args, options) => work.spawn(execPath, args, { env, ...options });
  const ways = {
    register: (file, ...args) => node([...REGISTER, file, ...args], { input: "typed" }),
    exec: (file, ...args) => node([BANANA, "exec", file, "--", ...args], { input: "typed" }),
  };
  return { ...work, node, ...ways, both: Object.values(ways) };
}

function nodeOf(context, release) {
  const execPath = path.join(ROOT, `node_modules/.node-releases/node_modules/node-${release}/bin/node`);
  need(context, execPath);
  return execPath;
}

const PROGRAM = {
  "package.json": '{ "type": "module" }',
  "data.json": '{ "n": 1 }',
  "plain/other.js": 'export default "plain"',
  "old/package.json": '{ "type": "commonjs" }',
  "old/common.js": `exports.answer = #answer
    exports.facts = [require("../data.json").n, require("dep"), require("./more.cjs"), typeof require.cache, __dirname]
    exports.later = import("../module.mjs")`,
  "old/more.cjs": "module.exports = #answer",
  "module.mjs": "export default #answer",
  "worker.cjs":
    'import("./module.mjs").then((m) => require("worker_threads").parentPort.postMessage(m.default + #answer))',
  "main.js": `import { answer, facts, later } from "./old/common.js"
    import plain from "./plain/other.js"
    import { once } from "node:events"
    import fs from "node:fs"
    import { Worker } from "node:worker_threads"
    const [sum] = await once(new Worker("./worker.cjs"), "message"), here = #answer
    const frame = new Error().stack.split("\\n")[1].match(/main.js.*\\d/)[0]
    const given = [process.argv.slice(2), fs.readFileSync(0, "utf8")]
    console.log(JSON.stringify([answer, facts, (await later).default, plain, sum, import.meta.url, frame, given]))
    process.exitCode = 7`,
};

test.for(RELEASES.filter(hasHooks))("under Node %s, a program runs where its files are", (release, context) => {
  const { both, root } = project(PROGRAM, nodeOf(context, release));
  const facts = [1, "own", 42, "object", path.join(root, "old")];
  const all = [42, facts, 42, "plain", 84, `file://${root}/main.js`, "main.js:7:19", [["a b", "-x"], "typed"]];
  for (const run of both)
    expect(run("main.js", "a b", "-x")).toMatchObject({ stdout: `${JSON.stringify(all)}\n`, stderr: "", status: 7 });
});

test("before Node 20.6, register says what it needs, and exec starts the outputs", (context) => {
  const { register, exec } = project({ "a.js": "console.log(#answer)" }, nodeOf(context, "20.0.0"));
  expect(register("a.js")).toMatchObject(refused(1, "needs Node 20.6 or later, and this is Node 20.0.0"));
  expect(exec("a.js")).toMatchObject(printed("42\n"));
});

test.for(["cjs", "mjs"])("an uncaught error in a .%s file is shown at the user's line and column", (kind) => {
  const { register, exec } = project({
    [`a.${kind}`]: "const a = #answer\nfunction f() { return a + #fail }\n  f()\n",
  });
  const excerpt = `a.${kind}:2\nfunction f() { return a + #fail }\n${" ".repeat(26)}^\n`;
  const [registered, executed] = [register, exec].map((run) => run(`a.${kind}`));
  for (const { stderr, status } of [registered, executed]) {
    expect([status, stderr]).toEqual([1, expect.stringContaining(excerpt)]);
    expect(stderr.match(/a\.[cm]js:\d+:\d+/g)).toEqual([`a.${kind}:2:27`, `a.${kind}:3:3`]);
  }
  expect(executed.stderr).toContain(`at f (a.${kind}:2:27) [in Primary.fail, m.x:5:3]\n`);
});

test.for(["cjs", "mjs"])("exec also brings back what Node refuses in a .%s output", (kind) => {
  const { exec } = project({ [`a.${kind}`]: "const a = #answer\nlet a\n" });
  expect(exec(`a.${kind}`)).toMatchObject(refused(1, `a.${kind}:2\nlet a\n    ^\n`));
});

test("exec starts CommonJS as Node does, and needs no project", () => {
  const { node, root, write } = project({
    "x/a.js":
      'Promise.resolve(require("./b")).then(console.log); process.nextTick(console.log, require.main === module)',
    "x/b.js": 'module.exports = require("dep") + #answer',
  });
  fs.rmSync(path.join(root, "banana.json"));
  expect(node([BANANA, "exec", "m.x", "x/a.js", "x/b.js"])).toMatchObject(printed("true\nown42\n"));
  write("x/a.js", 'require("child_process").fork(__dirname + "/b.js")');
  write("x/b.js", "console.log(#answer)");
  expect(node([BANANA, "exec", "m.x", "x/a.js", "x/b.js"])).toMatchObject(printed("42\n"));
});

test("a syntax error is shown as banana shows it, wherever the file is loaded, and can be caught", () => {
  const { register, node } = project({
    "bad.cjs": "\nlet 1",
    "bad.mjs": "\nlet 1",
    "imports.mjs": 'import "./bad.mjs"',
    "worker.cjs": 'new (require("worker_threads").Worker)("./bad.cjs")',
    "catches.cjs": 'try { require("./bad.cjs") } catch (e) { console.log(e.name, e.code) }',
  });
  for (const [file, bad] of [
    ["bad.cjs", "bad.cjs"],
    ["imports.mjs", "bad.mjs"],
    ["worker.cjs", "bad.cjs"],
  ]) {
    const { stderr } = node([BANANA, "run", bad]);
    expect(stderr).toContain(`${bad}:2:5: error:`);
    expect(register(file)).toMatchObject({ status: 1, stdout: "", stderr });
  }
  expect(register("catches.cjs")).toMatchObject(printed("SyntaxError ERR_BANANA_REFUSED\n"));
});

test("a file belongs to the nearest project, and one outside of all is left alone", () => {
  const outside = folder({ "o.cjs": "#answer" });
  const { register, node, root } = project({
    "inner/banana.json": entries({ include: ["*.cjs"], term: "js-sugar.x" }, { include: ["*.fun"], term: "fun2js.x" }),
    "inner/i.cjs": "module.exports = 1 |> String",
    "inner/f.fun": "2 * 3",
    "a.cjs": `console.log(#answer, require("./inner/i.cjs")); require("./inner/f.fun")
      try { require(${JSON.stringify(path.join(outside.root, "o.cjs"))}) } catch (e) { console.log(e.name, e.code) }`,
  });
  expect(register("a.cjs")).toMatchObject(printed("42 1\n6\nSyntaxError undefined\n"));
  expect(register("inner/f.fun")).toMatchObject(printed("6\n"));
  const elsewhere = (file) => node(["--import", path.join(ROOT, "dist/register.cjs"), file], { cwd: outside.root });
  expect(elsewhere(path.join(root, "a.cjs")).status).toBe(0);
  expect(elsewhere("o.cjs")).toMatchObject(refused(1, `finds no banana.json in or above ${outside.root}\n`));
});

test("faults of the project and of its term are banana's own messages", () => {
  const { register, write } = project({ "a.mjs": "", "m.x": "extend" });
  expect(register("a.mjs")).toMatchObject(refused(1, "m.x:1:1: error: extend is not defined"));
  write("banana.json", entries({ include: ["*.mjs"], term: "n.x" }));
  expect(register("a.mjs")).toMatchObject(refused(1, "cannot find the term n.x"));
});

test("register shares the parser's cache with the command, and leaves signals to the program", async () => {
  const { node, root, read } = project({
    "a.cjs": `process.on("SIGTERM", () => setTimeout(() => process.exit(#answer), 10)); console.log("ready")
      setInterval(() => { for (const [a, { b }] of []) if (a?.b ?? \`\${b}\`) class_(async function* () {}) }, 1000)`,
  });
  const env = { ...process.env, XDG_CACHE_HOME: path.join(root, ".cache") };
  const child = spawn(process.execPath, [...REGISTER, "a.cjs"], { cwd: root, env });
  onTestFinished(() => void child.kill("SIGKILL"));
  await once(child.stdout, "data");
  child.kill("SIGTERM");
  expect(await once(child, "close")).toEqual([42, null]);
  const [tables] = fs.readdirSync(path.join(root, ".cache/banana"));
  const saved = read(`.cache/banana/${tables}`, "latin1");
  expect(node([BANANA, "run", "a.cjs"]).status).toBe(0);
  expect(read(`.cache/banana/${tables}`, "latin1") === saved).toBe(true);
});

test("an output keeps an extension that its language has, and otherwise gets the shortest", () => {
  const { node, root } = project({
    "banana.json": entries({ include: ["src"], term: "m.x", outDir: "out" }),
    "src/a.mjs": "",
    "src/b.cjs": "",
    "src/c.js": "",
    "src/d.own": "console.log(#answer, __filename.slice(-8))",
  });
  const outputs = () => fs.readdirSync(path.join(root, "out")).sort();
  expect(node([BANANA, "run"]).status).toBe(0);
  expect(outputs()).toEqual(["a.mjs", "b.cjs", "c.js", "d.js"]);
  expect(node([BANANA, "exec", "src/d.own"])).toMatchObject(printed("42 out/d.js\n"));
  expect(outputs()).toHaveLength(4);
});
