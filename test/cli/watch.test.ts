import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { eventually, folder, refused } from "../support/programs.ts";

const rule = (word) => `(| { s.a : "a" ; } -> { s.b : "${word}" ; } s.a = '${word}' ; |)`;

test("--watch follows the inputs and the term's files, and survives faults in them", async () => {
  const work = folder({ "main.x": '"part.x"', "lib/part.x": rule("one"), "src/first": "a" });
  const watcher = work.start(["run", "main.x", "src", "-I", "lib", "--out-dir", "out", "--watch"]);
  const holds = (name, text) => eventually(() => work.read(`out/${name}`)).toBe(text);
  const says = (words) => eventually(() => watcher.stderr).toContain(words);
  await holds("first", "one");

  work.write("src/first", " a ");
  await holds("first", " one ");
  work.write("src/deep/second", "b");
  await says("second:1:1: error:");
  work.write("src/deep/second", "a");
  await holds("deep/second", "one");

  work.write("lib/part.x", "(| {");
  await says("part.x:1:5: error:");
  fs.rmSync(path.join(work.root, "lib/part.x"));
  await says("cannot find the file part.x");
  expect(work.read("out/first")).toBe(" one ");

  // As an editor saves: beside the file, and then by renaming.
  work.write("lib/saved", rule("two"));
  fs.renameSync(path.join(work.root, "lib/saved"), path.join(work.root, "lib/part.x"));
  await holds("first", " two ");
  await holds("deep/second", "two");

  // This one comes earlier in the search.
  work.write("part.x", rule("three"));
  await holds("first", " three ");

  watcher.child.kill("SIGINT");
  expect(await watcher.ended).toEqual([null, "SIGINT"]);
});

test("--watch refuses standard input", () => {
  expect(folder().banana(["run", "lambda.l", "--watch"])).toMatchObject(refused(2, "needs files or folders"));
});
