import { expect, test } from "vitest";
import { folder, need } from "../support/programs.ts";

const WORDS = '{ W = [^ ]+ ; s.words : W* e? ; e.never : " " ; }';

test("Graphviz draws the tree of parse --dot, with each token as parse prints it", (context) => {
  need(context, "dot");
  const words = ['a"];', "\\N\\", "&lt;<b>", "λ🍌"];
  const work = folder({ program: Buffer.from(`\ufeff${words.join(" ")}`, "utf16le") });
  expect(work.banana(["parse", "-e", WORDS, "program", "--dot", "-o", "tree.dot"]).status).toBe(0);
  const { objects, edges } = JSON.parse(work.spawn("dot", ["-Tjson", "tree.dot"]).stdout);
  const drawn = objects.map(({ _ldraw_ }) => _ldraw_.find(({ op }) => op === "T").text);
  expect(drawn).toEqual(["s.words", "list", ...words.map((word) => JSON.stringify(word)), "[ ]"]);
  expect(edges.map(({ tail, head }) => `${tail}-${head}`).sort()).toEqual(["0-1", "0-6", "1-2", "1-3", "1-4", "1-5"]);
});

test("Graphviz reads a long token", (context) => {
  need(context, "dot");
  const work = folder();
  const word = "λ".repeat(20_000);
  const input = work.banana(["parse", "-e", WORDS, "--dot"], word).stdout;
  expect(work.spawn("dot", ["-Tcanon"], { input }).stdout.replaceAll("\\\n", "")).toContain(word);
});

test("a deep tree, and a second format", () => {
  const { banana } = folder();
  expect(banana(["parse", "lambda.l", "--dot"], `${"\\x.".repeat(50_000)}x`).stdout).toContain(
    "n100000 -> n100001;\n}",
  );
  expect(banana(["parse", "lambda.l", "--dot", "--json"], "x").status).toBe(2);
});
