// Node aborts with a report of its own when its heap is full. A small heap shows quickly that no input gets that far.
import { expect, test } from "vitest";
import { folder, printed, refused } from "../support/programs.ts";

const NESTING = `(| { e.p : "(" e ")" ; .x : "x" ; } -> { e.p : "[" e "]" ; .x : "x" ; } e.p = '[$1]' ; .x = 'x' ; |)`;
const nested = (open, core, close, depth) => open.repeat(depth) + core + close.repeat(depth);

function withSmallHeap(args, input = "") {
  const work = folder({ "n.x": NESTING, input });
  return work.spawn(process.execPath, ["--max-old-space-size=100", work.command, ...args]);
}

test.for([
  ["a list", "f : List<Int> -> Int ; f(s) = f(s ++ s) ; main : Int ; main = f([1]) ;"],
  ["a string", 'f : String -> Int ; f(s) = if s == "" then 0 else f(s ++ s) ; main : Int ; main = f("é→") ;'],
  ["the stack", "f : Int -> Int ; f(n) = 1 + f(n) ; main : Int ; main = f(0) ;"],
])("rules that grow %s for ever are stopped", ([, rules]) => {
  const result = withSmallHeap(["rewrite", "-e", rules]);
  expect(result).toMatchObject(refused(1, "the rewriting uses up the 100 MB of memory that Node allows"));
  expect(result.stderr).toContain("this rule of f was firing");
});

test("--max-memory stops a list that doubles, before the step that would pass it", () => {
  const rules = "f : List<Int> -> Int ; f(s) = f(s ++ s) ; main : Int ; main = f([1]) ;";
  expect(withSmallHeap(["rewrite", "-e", rules, "--max-memory", "30M"])).toMatchObject(refused(1, "(--max-memory)"));
});

test.for([
  ["a deep tree", ["unparse", "n.x", "input"], () => nested("e.p(", "e.x", ")", 1e6)],
  ["a deep JSON tree", ["unparse", "n.x", "input"], () => `{"a": ${nested("[", "", "]", 3e6)}}`],
  ["a deep program", ["run", "n.x", "input"], () => nested("(", "x", ")", 2e6)],
  ["a large program for rules", ["rewrite", "lambda.rw", "input"], () => nested("(x ", "x", ")", 1e6)],
  ["a long term", ["reduce", "input"], () => Array(3e5).fill("{}").join(" + ")],
])("%s that the heap cannot hold is an error", ([, args, input]) => {
  expect(withSmallHeap(args, input())).toMatchObject(refused(1, "--max-old-space-size=200 allows twice as much"));
});

test("parse and --verify build no tree on the heap", () => {
  const program = `class A {\n${"int f(int a) { repeat a = g(a, b.c[1]) + 2; until (a > 9); }\n".repeat(8000)}}`;
  for (const args of [["parse"], ["parse", "--json"], ["run", "--verify"]])
    expect(withSmallHeap([...args, "repeat2java.x", "input", "-o", "out"], program)).toMatchObject(printed(""));
});

test("with a higher --max-memory, a string that doubles meets the engine's own limit", () => {
  const rules = 'f : String -> String ; f(s) = f(s ++ s) ; main : String ; main = f("a") ;';
  const work = folder();
  const args = ["--max-old-space-size=4000", work.command, "rewrite", "-e", rules, "--max-memory", "3G"];
  expect(work.spawn(process.execPath, args)).toMatchObject(refused(1, "passes a limit of JavaScript"));
});
