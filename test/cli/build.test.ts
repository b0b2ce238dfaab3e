import path from "node:path";
import vm from "node:vm";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { folder, printed, refused } from "../support/programs.ts";

// What would end a string, a template or a script element in the generated file.
const ODD = "`$" + "{x}</script>*/";
const TERM = `(| { s.a : "a" ; t.b : "b" ; } -> { s.odd : "${ODD}" ; t.c : "c" ; } s.a = s.odd ; t.b = 'c' ; |)`;

/** The built file, alone in a folder of its own. */
function built(name, files = {}, options = []) {
  const origin = folder({ "term.x": TERM, ...files });
  expect(origin.banana(["build", "term.x", "-o", name, ...options])).toMatchObject(printed(""));
  const work = folder({ [name]: origin.read(name), ...files });
  return { ...work, node: (args, input = "") => work.spawn(process.execPath, args, { input }) };
}

test.for([
  ["tool.mjs", {}],
  ["tool.cjs", { "package.json": '{ "type": "module" }' }],
  ["tool.js", { "package.json": '{ "type": "module" }' }],
  ["tool.js", { "package.json": "{}" }],
])("%s beside %j is a command and a module", ([name, files]) => {
  const { node, read, write } = built(name, files);
  expect(node([name], "a")).toMatchObject(printed(ODD));
  expect(node([name], "x")).toMatchObject(refused(1, "<stdin>:1:1: error:"));

  for (const input of ["1", "2", "3"]) write(`src/${input}`, "a");
  expect(node([name, "src", "--out-dir", "out", "--jobs", "2", "--encoding", "latin2"])).toMatchObject(printed(""));
  expect(read("out/3")).toBe(ODD);

  write(
    "use.mjs",
    `import { run, BananaError } from "./${name}";
     try { run("x"); } catch (error) { console.log(run("a").output, error instanceof BananaError); }`,
  );
  expect(node(["use.mjs"])).toMatchObject(printed(`${ODD} true\n`));
});

test("--start becomes the default", () => {
  const { node } = built("tool.cjs", {}, ["--start", "t"]);
  expect(node(["tool.cjs"], "b")).toMatchObject(printed("c"));
  expect(node(["tool.cjs", "--start", "s"], "a")).toMatchObject(printed(ODD));
  expect(node(["-p", 'require("./tool.cjs").run("b").output'])).toMatchObject(printed("c\n"));
});

test("it does not overwrite itself", () => {
  expect(built("tool.mjs").node(["tool.mjs", "-o", "tool.mjs"], "a")).toMatchObject(refused(1, "is not overwritten"));
});

test.skipIf(process.platform === "win32")("it is executable", () => {
  const { banana, spawn } = folder();
  banana(["build", "lambda.l", "-o", "tool.mjs"]);
  expect(spawn("./tool.mjs", [], { input: "(f x)" })).toMatchObject(printed("(f x)"));
});

test("in another program's bundle it is only a module", () => {
  const { root, node, write } = built("tool.mjs", {
    "app.mjs": 'import { run } from "./tool.mjs"; console.log(run("a").output);',
  });
  const bundle = (options) =>
    buildSync({ entryPoints: [path.join(root, "app.mjs")], bundle: true, write: false, logLevel: "error", ...options })
      .outputFiles[0].text;
  write("bundle.mjs", bundle({ platform: "node", format: "esm" }));
  expect(node(["bundle.mjs"])).toMatchObject(printed(`${ODD}\n`));

  const logged = [];
  vm.runInNewContext(bundle({ platform: "browser" }), { console: { log: (line) => logged.push(line) } });
  expect(logged).toEqual([ODD]);
});

test("what would stop every run stops the build", () => {
  const { banana, list } = folder();
  expect(banana(["build", "lambda.l", "--start", "none", "-o", "tool.mjs"])).toMatchObject(
    refused(1, "cannot start at"),
  );
  expect(banana(["build", "lambda.l"])).toMatchObject(refused(2, "-o"));
  expect(list()).toEqual([]);
});
