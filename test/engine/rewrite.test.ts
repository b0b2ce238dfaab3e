// `banana rewrite`: what example files cannot ask for.
import { expect, test } from "vitest";
import { folder } from "../support/programs.ts";
import { rewrite, ruleSet } from "../support/rules.ts";
import { load, outcome, run } from "../support/term.ts";

const LAMBDA = 'use "lambda.l" ; use "strategies.rw" ;';

test.for([
  ["f : Int ; f = 1 ;", {}, "there is no function or strategy main to run", "define main"],
  ["size : Int ; size = 1 ;", { main: "sise" }, "there is no function or strategy sise to run", "did you mean size?"],
  ["main : Int, Int -> Int ; main(a, _) = a ;", {}, "main cannot be run: its type is Int, Int -> Int", "one tree"],
  [
    'use "strategies.rw" ; main : Strategy ; main = Fail ;',
    {},
    "main takes any tree, but the file uses no language",
    "",
  ],
  ['use "miniml.rw" ;', { start: "Type" }, "the start is Type, but the function to run takes a Program", ""],
  [
    'use { e.name : Id ; .nil : "nil" ; Id = [a-z]+ ; } ; main : e ; main = e.name("nil") ;',
    { verifies: true },
    'the output for this does not read back as the tree that was built: "nil"',
    "spelled like a keyword",
  ],
])("%s is refused", ([rules, options, message, help]) => {
  const [fault] = outcome(() => rewrite(ruleSet(rules), "", options)).diagnostics;
  expect(fault.message).toBe(message);
  expect(fault.help ?? "").toContain(help);
});

test.for([
  ["spins", 'use "lambda.rw" ;', "(\\x.(x x) \\x.(x x))", "normal"],
  ["grows", 'use "lambda.rw" ;', "(\\x.((x x) x) \\x.((x x) x))", "normal"],
  ["recurses", "main : Int ; main = main + 1 ;", "", "main"],
  ["is a hook", "data T = A | F(T) ; F(x) = F(x) ; main : T ; main = F(A) ;", "", "F"],
  [
    "walks a large term for each of its own steps",
    `${LAMBDA} strategy Grow { '\\x.$e' -> '\\x.($e $e)' ; } main : Strategy ; main = repeat(Sequence(Grow, topDown(Identity))) ;`,
    "\\x.y",
    "Grow",
  ],
])("a loop that %s is stopped, and its rule is named", ([, rules, input, name]) => {
  const [{ message, notes }] = outcome(() =>
    rewrite(ruleSet(rules), input, { limits: { steps: 200_000 } }),
  ).diagnostics;
  expect(message).toContain("200,000 steps (--max-steps)");
  expect([...new Set(notes.map((note) => note.message))]).toEqual([`this rule of ${name} was firing`]);
});

test("a loop that fills the memory is stopped", () => {
  const rules = "f : List<Int> -> Int ; f(list) = f([0, list...]) ; main : Int ; main = f([]) ;";
  const { status, stderr } = folder().banana(["rewrite", "-e", rules, "--max-memory", "20M"]);
  expect(stderr).toContain("<term>:1:52: error: the rewriting passes the limit of 20,000,000 bytes of memory");
  expect(status).toBe(1);
});

test("FUN's output is evaluated", () => {
  const { output } = run(load('"fun.x"'), "letrec fac(n) = zero?(n) ? 1 : n * fac(--(n)) in fac(4)");
  const [, successor, body] = /^\\(\w+)\.\\\w+\.(.*)/.exec(rewrite(ruleSet('use "lambda.rw" ;'), output));
  expect(body.split(`(${successor} `).length - 1).toBe(24);
});

test("a deep term, with another name at each level, is substituted in, compared, walked and written", () => {
  const deep = (last) => `${Array.from({ length: 20_000 }, (_, i) => `(v${i} `).join("")}${last}${")".repeat(20_000)}`;
  const rules = ruleSet(`${LAMBDA} strategy Rename { Id("y") -> "z" ; }
    main : exp -> exp @partial ;
    main('(\\$x.$body $a)') = new where new := subst(body, x, 'z'), new == rewrite(bottomUp(try(Rename)), body) ;`);
  expect(rewrite(rules, `(\\y.${deep("y")} a)`, { verifies: true }) === deep("z")).toBe(true);
});

test("a rule may spell out a long list", () => {
  const numbers = Array.from({ length: 3000 }, (_, i) => i);
  expect(JSON.parse(rewrite(ruleSet(`main : List<Int> ; main = [${numbers}] ;`)))).toEqual(numbers);
});

test("a folder is rewritten by several threads, with source maps, and what no rule touches stays", () => {
  const untouched = "\uFEFFclass  A { // é\r\n}";
  const work = folder({
    "in/A.java": untouched,
    "in/p/B.java": "class B {\r\n  boolean b = c  ==  false; // no\r\n}\r\n",
  });
  const options = ["--out-dir", "out", "--jobs", "2", "--verify", "--source-map"];
  expect(work.banana(["rewrite", "java-conditions.rw", "in", ...options])).toMatchObject({ status: 0, stderr: "" });
  expect(work.read("out/A.java")).toBe(untouched);
  expect(work.read("out/p/B.java")).toBe("class B {\r\n  boolean b = !c; // no\r\n}\r\n");
  expect(JSON.parse(work.read("out/p/B.java.map")).sources).toEqual(["../../in/p/B.java"]);
});
