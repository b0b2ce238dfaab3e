// `banana test`, as a student and a grading script use it.
import { expect, test } from "vitest";
import { folder, need } from "../support/programs.ts";

const AB = '{ s.a : "a" ; .b : "b" ; }';
const PASSES = "=== a\n--- input\na\n--- output\na\n";
const REFUSALS = "=== one\n--- input\nc\n--- error\nerror\n\n=== two\n--- input\nd\n--- error\n";
const times = (text, part) => text.split(part).length - 1;

test.for([
  ["is missing", {}, "there is no ab.x, ab.rw or ab.l to test"],
  ["does not parse", { "ab.l": '{ s.a "a" ; }' }, "ab.l:1:7: error"],
  ["has no start", { "ab.l": '{ s.a : "a" ; } + { t.b : "b" ; }' }, "the start could be s or t"],
  [
    "cannot run",
    { "ab.x": `(| { s.a : D ; D = [0-9] ; } -> { s.b : "#" D ; } s.a = '#$1' ; |)` },
    "this rule writes a D",
  ],
])("a term that %s is reported once, and is no input's error", ([, files, message]) => {
  const work = folder({ ...files, "ab.test": REFUSALS });
  const { status, stdout } = work.banana(["test", "--update"]);
  expect([status, times(stdout, message), times(stdout, "--- term")]).toEqual([1, 1, 1]);
  expect(stdout).toContain("2 examples cannot run");
  expect(stdout).toContain("0 passed, 2 failed");
  expect(work.read("ab.test")).toBe(REFUSALS);
});

test("a wrong start is shown at its section, and is no input's error", () => {
  const text = "--- input S\na\n--- error\n";
  const work = folder({ "ab.l": AB, "ab.test": text });
  const { status, stdout } = work.banana(["test", "--update"]);
  expect(stdout).toContain("ab.test:1:1: error: cannot start at S");
  expect(stdout).toContain("did you mean s?");
  expect([status, work.read("ab.test")]).toEqual([1, text]);
});

test.for(["\n", "\r\n"])("a fault in a term or a file section has its place in the example file (%j)", (lineEnd) => {
  const text = `A comment.\n--- file a.l\n\n{ s.a "a" ; }\n--- term\n"a.l" +\n  nothing\n${PASSES}`;
  const { stdout } = folder({ "t.test": text.replaceAll("\n", lineEnd) }).banana(["test"]);
  expect(stdout.match(/^\S+ error/gm)).toEqual(["t.test:4:7: error", "t.test:7:3: error"]);
});

test("the report names the file that stands for a missing term", () => {
  const work = folder({
    "decimals.test": PASSES.replaceAll("\na\n", "\n1\n"),
    "cps.test": PASSES,
    "ann/decimals.l": AB,
    "ann/cps.l": AB,
  });
  const tested = (...more) => JSON.parse(work.banana(["test", "--json", ...more]).stdout).examples.map((e) => e.tested);
  expect(work.banana(["test", "decimals.test"]).stdout).toBe(
    "decimals.test: testing the library's decimals.l\n1 passed, 0 failed\n",
  );
  expect(tested()).toEqual([
    { file: "cps.x", shipped: true },
    { file: "decimals.l", shipped: true },
  ]);
  expect(tested("-I", "ann")).toEqual([
    { file: "ann/cps.l", shipped: false },
    { file: "ann/decimals.l", shipped: false },
  ]);
});

test.for([
  ["---input\na\n--- output\na\n", String.raw`write --- input, or \---input for a line of text`],
  [`${PASSES}===next\n`, "a space must follow ==="],
  ["--- input\na\n--- output a\n", "nothing may follow --- output on its line"],
])("a malformed header is explained: %j", ([text, message]) => {
  const { status, stderr } = folder({ "ab.l": AB, "ab.test": text }).banana(["test"]);
  expect(stderr).toContain(message);
  expect(status).toBe(1);
});

test("an update escapes what would read as a header", () => {
  const given = '--- term\n{ s.s : "---input" "===a" "---x" ; }\n--- input\n\\---input\n\\===a\n---x\n--- output';
  const work = folder({ "t.test": `${given}\n` });
  work.banana(["test", "--update"]);
  expect(work.read("t.test")).toBe(`${given}\n\\---input\n\\===a\n---x\n`);
  expect(work.banana(["test"]).stdout).toBe("1 passed, 0 failed\n");
});

test("a folder without examples is in the report, and does not stop the others", () => {
  const work = folder({ "empty/notes.txt": "", "ab.l": AB, "ab.test": PASSES });
  const { status, stdout } = work.banana(["test", "--json", "empty", "ab.test"]);
  const errors = ["banana: error: empty holds no .test file\n"];
  expect({ status, ...JSON.parse(stdout) }).toMatchObject({ status: 1, passed: 1, failed: 1, errors });
});

test("a file counts once, however it is named", () => {
  const { stdout } = folder({ "ab.l": AB, "ab.test": PASSES }).banana(["test", "ab.test", "./ab.test", "."]);
  expect(stdout).toBe("ab.test: testing ab.l\n1 passed, 0 failed\n");
});

test("a term in place of its examples gets a hint", () => {
  const work = folder({ "ab.l": AB, "ab.test": PASSES, "neg.x": "0" });
  expect(work.banana(["test", "ab.l"]).stderr).toContain("did you mean ab.test?");
  expect(work.banana(["test", "neg.x"]).stderr).toContain("write its examples in neg.test");
});

test("the warnings about a term are shown once before its failures, and not if it passes", () => {
  const term = `extend ({ s.id : Id ; Id = [a-z] ; }) { s.m : "#" x:Id => 'x' ; }`;
  const echo = (name) => `=== ${name}\n--- input\n#${name}\n--- output\n${name}\n`;
  const work = folder({ "m.x": term, "ann/m.x": term, "m.test": echo("a") + echo("b") });
  for (const args of [["test"], ["test", "m.test", "--each", "ann"]]) {
    const { stdout } = work.banana(args);
    expect(times(stdout, "drops its part x")).toBe(1);
    expect(stdout).toMatch(/m\.x:1:\d+: warning: .*a: the output differs/s);
  }
  work.write("m.test", echo("x"));
  expect(work.banana(["test"])).toMatchObject({ stdout: "m.test: testing m.x\n1 passed, 0 failed\n", stderr: "" });
});

test("a terminal gets the first failures in full and a line for each other, and a pipe gets all", (context) => {
  context.skip(process.platform !== "linux", "skipped: script has other options here");
  need(context, "script");
  const examples = Array.from({ length: 8 }, (_, i) => `=== e${i}\n--- input\na\n--- output\nb\n`);
  const work = folder({ "ab.l": AB, "ab.test": examples.join("") });
  const counts = ({ status, stdout }) => [status, times(stdout, "the output differs"), times(stdout, "- expected")];
  const onTerminal = work.shell("NO_COLOR=1 script -qec 'banana test' /dev/null");
  expect(counts(onTerminal)).toEqual([1, 8, 3]);
  expect(onTerminal.stdout).toContain("only the first line is shown of 5 more failures");
  expect(counts(work.banana(["test"]))).toEqual([1, 8, 8]);
});
