import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { BANANA, folder, printed } from "../support/programs.ts";
import { LIBRARY, ROOT } from "../support/term.ts";

const FOO = fs.readFileSync(path.join(ROOT, "examples/Foo.java"), "utf8");
const OTHER = "enum É { A { char c = 'é'; }; List<List<T>> l = x -> switch (x >> 0x1F) { default -> \"\\t\"; }; }\n";

function project() {
  const work = folder({ "Foo.java": FOO, "Other.java": OTHER });
  const cache = path.join(work.root, "cache/banana");
  const env = { ...process.env, XDG_CACHE_HOME: path.dirname(cache) };
  const banana = (...args) => work.spawn(process.execPath, [BANANA, ...args], { env });
  const entries = () => (fs.existsSync(cache) ? fs.readdirSync(cache).map((name) => path.join(cache, name)) : []);
  const expected = printed(banana("run", "repeat2java.x", "Foo.java", "--no-cache").stdout);
  const expectRun = () => expect(banana("run", "repeat2java.x", "Foo.java")).toMatchObject(expected);
  expect(expected.stdout).toContain("while (!(");
  return { ...work, cache, env, banana, entries, expectRun };
}

/** A file that is written gets a new one. */
const identity = (file) => fs.statSync(file, { bigint: true }).ino;

test("tables are saved once, serve the next run, and grow with new kinds of input", () => {
  const { banana, entries, expectRun } = project();
  expect(entries()).toEqual([]);
  expectRun();
  const [file] = entries();
  const first = identity(file);
  expectRun();
  expect(identity(file)).toBe(first);
  expect(banana("run", "repeat2java.x", "Other.java")).toMatchObject(printed(OTHER));
  expect(identity(file)).not.toBe(first);
  expectRun();
  expect(entries()).toEqual([file]);
});

test("saved tables change no message", () => {
  const { banana, write, expectRun } = project();
  write("Bad.java", FOO.replace(";", "== ;"));
  write("Odd.java", "class A { { repeat i = 1; untl (x); } }");
  const messages = (...flags) => banana("run", "repeat2java.x", "Bad.java", "Odd.java", ...flags).stderr;
  const plain = messages("--no-cache");
  expect(plain).toMatch(/error:[\s\S]*warning:/);
  expectRun();
  expect([messages(), messages()]).toEqual([plain, plain]);
});

test("an edit of a rule keeps the tables, and one of a token or a production gets its own", () => {
  const { banana, write, entries, expectRun } = project();
  const run = () => banana("run", "repeat2java.x", "Foo.java");
  expectRun();
  write("repeat2java.x", LIBRARY.get("repeat2java.x").text.replace("!($2)", "($2) == false"));
  expect([run().stdout, entries().length]).toEqual([expect.stringContaining("== false"), 1]);
  write("java.l", LIBRARY.get("java.l").text.replace('"goto"', '"Foo"'));
  expect(run().status).toBe(1);
  write("java.l", LIBRARY.get("java.l").text.replace('"goto"', '"Bar"'));
  const before = entries().length;
  expect([run().status, entries().length]).toEqual([0, before + 1]);
});

test.for([
  ["empty", () => ""],
  ["cut short", (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ["zeroed in the middle", (bytes) => bytes.fill(0, 100, 5000)],
  ["wrong in one bit", (bytes) => bytes.fill(bytes[200] ^ 2, 200, 201)],
  ["shifted", (bytes) => bytes.subarray(1)],
])("a file that is %s is replaced", ([, damage]) => {
  const { entries, expectRun } = project();
  expectRun();
  const [file] = entries();
  const whole = fs.readFileSync(file);
  fs.writeFileSync(file, damage(Buffer.from(whole)));
  expectRun();
  expect(fs.readFileSync(file).equals(whole)).toBe(true);
});

test("a cache that cannot be written goes unnoticed", () => {
  const { entries, cache, write, expectRun } = project();
  expectRun();
  const [file] = entries();
  fs.rmSync(file);
  fs.mkdirSync(file);
  expectRun();
  fs.rmSync(cache, { recursive: true });
  write("cache/banana", "a file");
  expectRun();
});

test("the oldest tables make room, and other files stay", () => {
  const { entries, cache, write, expectRun } = project();
  const names = ["notes.txt", ...Array.from({ length: 40 }, (_, i) => `${i}-a.tables`)];
  for (const [i, name] of names.entries()) {
    write(`cache/banana/${name}`, "");
    fs.utimesSync(path.join(cache, name), i, i);
  }
  expectRun();
  const left = entries().map((file) => path.basename(file));
  expect([left.length, names.filter((name) => !left.includes(name))]).toEqual([33, names.slice(1, 10)]);
});

test("a built program keeps no tables", () => {
  const { banana, spawn, env, entries } = project();
  banana("build", "repeat2java.x", "-o", "built.cjs");
  expect(spawn(process.execPath, ["built.cjs", "Foo.java"], { env }).stdout).toContain("while (!(");
  expect(entries()).toEqual([]);
});
