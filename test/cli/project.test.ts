import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import * as z from "zod/mini";
import { ProjectSchema } from "../../src/project/schema.ts";
import { eventually, folder, printed, refused } from "../support/programs.ts";
import { ROOT } from "../support/term.ts";

const TERM = `(| { s.a : "a" ; } -> { @extension ".out" ; s.b : "b" ; } s.a = 'b' ; |)`;
const entry = (more) => ({ include: ["src/**/*.in"], term: "m.x", outDir: "build", ...more });
const project = (...entries) => JSON.stringify({ languages: entries });
const FILES = { "m.x": TERM, "src/one.in": "a", "src/deep/two.in": " a", "src/notes.txt": "" };
const outputs = (work) => work.list().filter((name) => /\.out$/.test(name));

test("run takes the project from the folder or from a program, upward", () => {
  const work = folder({ ...FILES, "banana.json": project(entry()) });
  expect(work.shell("cd src/deep && banana run")).toMatchObject(printed(""));
  expect(outputs(work)).toEqual(["build/deep/two.out", "build/one.out"]);
  expect(work.shell(`cd / && banana run "${work.root}/src/deep/two.in"`)).toMatchObject(printed(" b"));
  expect(work.banana(["parse", "src/one.in"])).toMatchObject(printed("s.a\n"));
  expect(work.banana(["reduce"]).stdout).toContain("s.a = 'b' ;");
});

test("the first entry that includes a file has it, and outputs, hidden folders and exclusions are no programs", () => {
  const work = folder({
    ...FILES,
    "banana.json": project(
      entry({ include: ["./src/deep"], outDir: "first" }),
      entry({ include: ["**/*.in", "!old"], outDir: "second" }),
    ),
    "first/stale.in": "?",
    "old/x/three.in": "?",
    ".hidden/four.in": "?",
    "node_modules/five.in": "?",
  });
  expect(work.banana(["run"])).toMatchObject(printed(""));
  expect(outputs(work)).toEqual(["first/two.out", "second/src/one.out"]);
});

test.for([
  ["UTF-8 with a mark", (text) => `\ufeff${text}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
])("Notepad may save it as %s, with backslashes", ([, encoded]) => {
  const text = JSON.stringify(
    { languages: [entry({ include: ["src\\**\\*.in"], term: "é\\m.x", outDir: "build\\é" })] },
    null,
    "\t",
  );
  const work = folder({ ...FILES, "é/m.x": TERM, "banana.json": encoded(text.replaceAll("\n", "\r\n")) });
  expect(work.banana(["run"])).toMatchObject(printed(""));
  expect(outputs(work)).toEqual(["build/é/deep/two.out", "build/é/one.out"]);
});

const within = (fields) => `{ "languages": [{\n${fields}\n}] }`;
test.for([
  ["", "1:1: error: this file is empty"],
  ["[]", "1:1: error: expected an object"],
  ['{ "languages": [] }', "1:16: error: this must not be empty"],
  [
    '{ "term": "m.x" }',
    '1:3: error: there is no key "term" here',
    "it belongs in an entry",
    '1:1: error: "languages" is missing',
  ],
  [within('"include": ["a"]\n"term": "m.x"'), '3:1: error: expected ","'],
  [within("“include”: []"), "2:1: error:", "straight double quotes"],
  [within('"include": ["src\\Main.in"]'), "2:13: error: this string has a backslash", "write / between folders"],
  [within('"include": ["src\\new.in"], "term": "m.x"'), "2:13: error: a backslash has made a control character"],
  [
    within('"include": "src",\n"term": 1,\n"outdir": "b"'),
    "2:12: error: expected a list",
    "3:9: error: expected a text",
    "4:1: error:",
    "did you mean outDir?",
  ],
  [within('"include": ["a"], "term": "m.x",\n"term": "n.x"'), '3:1: error: "term" is given twice'],
  [within('"include": ["src/[a"], "term": "m.x"'), "2:13: error: this glob cannot be used"],
  [within('"include": ["src"], "outDir": "b",\n"term": "n.x"'), "3:9: error: cannot find the term n.x"],
  [
    within('"include": ["src"], "term": "m.x", "outDir": "b",\n"main": "m.x"'),
    "3:9: error: m.x is not among the programs",
  ],
  [within('"include": ["src"], "term": "m.x",\n"outDir": "."'), "3:11: error: this folder holds the programs"],
  [within('"term": "m.x", "outDir": "b",\n"include": ["*.in"]'), "3:12: error: no file matches"],
  [within('"include": ["src"], "term": "m.x"'), '1:17: error: this entry has no "outDir"'],
])("a fault is shown at its place: %s", ([text, ...words]) => {
  const { status, stderr } = folder({ ...FILES, "banana.json": text }).banana(["run"]);
  expect(status).toBe(1);
  for (const each of words) expect(stderr).toContain(/^\d/.test(each) ? `banana.json:${each}` : each);
});

test("a term in a file of any name owes nothing to a project around it", () => {
  for (const text of ["faulty", project(entry())]) {
    const work = folder({ ...FILES, term: TERM, "banana.json": text });
    expect(work.banana(["run", "term"], "a")).toMatchObject(printed("b"));
  }
  expect(folder().banana(["run"])).toMatchObject(refused(2, "banana init java"));
});

test("run --watch follows a project's new programs", async () => {
  const work = folder({ ...FILES, "banana.json": project(entry()) });
  work.start(["run", "--watch"]);
  await eventually(() => outputs(work)).toContain("build/one.out");
  work.write("src/new.in", "a");
  await eventually(() => outputs(work)).toContain("build/new.out");
});

test("the JSON Schema for editors is the one that the file is checked with", () => {
  const shipped = JSON.parse(fs.readFileSync(path.join(ROOT, "editors/banana.schema.json"), "utf8"));
  expect(shipped).toEqual(z.toJSONSchema(ProjectSchema, { target: "draft-7" }));
});
