// `--- prints` and `banana test --exec`.
import fs from "node:fs";
import { expect, test } from "vitest";
import { isRunning, JS, prints, withOwnTemp } from "../support/examples.ts";
import { eventually, folder, need, refused } from "../support/programs.ts";

const failures = ({ stdout }) => JSON.parse(stdout).examples.map((example) => example.failures[0]);

test("without --exec the input is transformed, nothing is started, and the example has not passed", () => {
  const work = folder({ "a.l": JS });
  const writes = `require("fs").writeFileSync(${JSON.stringify(`${work.root}/ran`)}, "")`;
  work.write(
    "a.test",
    `${prints("runs", writes, "")}${prints("no program", "é", "")}=== plain\n--- input\na\n--- output\na\n`,
  );
  const { stdout } = work.banana(["test"]);
  expect(stdout).toContain("no program: there is an error instead");
  expect(stdout).toMatch(/^1 passed, 1 failed, 1 not run without --exec$/m);
  const report = JSON.parse(work.banana(["test", "--json", "--update"]).stdout);
  expect(report).toMatchObject({ passed: 1, failed: 1, notRun: 1 });
  expect(report.examples[0]).toMatchObject({ passed: false, notRun: true, failures: [] });
  expect(work.list()).toEqual(["a.l", "a.test"]);
});

test("---prints without its space is still text", () => {
  const work = folder({ "a.l": JS, "a.test": "--- input\n---prints\n\\---prints\n--- output\n" });
  work.banana(["test", "--update"]);
  expect(work.read("a.test")).toMatch(/--- output\n---prints\n\\---prints\n$/);
});

test("each way to fail has its reason, in the order of the examples, and leaves nothing behind", () => {
  const examples = [
    prints("loops", "console.log(1); for (;;);", "1"),
    prints("line ends", String.raw`process.stdout.write("a\r\nb\r\n\r\n")`, "a\nb"),
    prints("no input", 'console.log(require("fs").readFileSync(0).length)', "0"),
    prints(
      "own folder",
      'fs = require("fs"); console.log(fs.readdirSync(".").join()); fs.writeFileSync("x", "")',
      "Main.js",
    ),
    prints("differs", "console.log(2)", "1"),
    prints("status", "console.log(1); process.exit(3)", "1"),
    prints("signal", 'process.kill(process.pid, "SIGKILL")', ""),
    prints("floods", 'for (;;) try { require("fs").writeSync(1, "y\\n".repeat(999)) } catch {}', "y"),
  ];
  const work = withOwnTemp({ "a.l": JS, "a.test": examples.join("") });
  const found = failures(work.banana(["test", "--exec", "--json", "--timeout", "5", "--jobs", "3"]));
  expect(found.map((failure) => failure && (failure.reason ?? failure.actual))).toEqual([
    "the program did not end within 5 seconds",
    undefined,
    undefined,
    undefined,
    "2",
    "the program failed with status 3",
    "the program was ended by SIGKILL",
    "the program printed more than 1000000 bytes",
  ]);
  expect([work.list(), work.leftovers()]).toEqual([["a.l", "a.test"], []]);
});

test("a crash is shown at the example file's lines, and a long output is cut and cannot steer the terminal", () => {
  const long = String.raw`console.log("\x1b[2J" + "\n".repeat(900000) + "x")`;
  const work = folder({ "a.l": JS, "a.test": prints("throws", "\nnull.x", "") + prints("long", long, "x") });
  const { stdout, status } = work.banana(["test", "--exec"]);
  expect(stdout).toContain("a.test:5:1: error: throws: the program failed with status 1");
  expect(stdout).toMatch(/^ {2}a\.test:4$/m);
  expect(stdout).toContain("long: the program prints something else");
  expect(stdout).toContain("+\ufffd[2J");
  expect([status, stdout.split("\n").length < 80]).toEqual([1, true]);
});

test("--update fills what is printed, but not from a program that fails", () => {
  const bad = prints("bad", "console.log(2); process.exit(1)", "old");
  const program = String.raw`console.log("1\r--- input")`;
  const work = folder({ "a.l": JS, "a.test": `=== good\n--- input\n${program}\n--- prints\n${bad}` });
  expect(work.banana(["test", "--exec", "--update"]).stdout).toContain("1 passed, 1 failed");
  expect(work.read("a.test")).toBe(prints("good", program, "1\n\\--- input") + bad);
  expect(work.banana(["test", "--exec"]).stdout).toContain("1 passed, 1 failed");
});

test("Java is compiled and run, and its faults are told apart", (context) => {
  need(context, "javac");
  const main = (body) => `public class Stars {\n  public static void main(String[] a) {\n    ${body}\n  }\n}`;
  const examples = [
    prints("runs", main('repeat System.out.print("é"); until (true);'), "é"),
    prints("no such name", main("repeat x++; until (true);"), ""),
    prints("no main", "class A { }", ""),
  ];
  const work = folder({ "a.test": `--- term\n"repeat2java.x"\n${examples.join("")}` });
  expect(failures(work.banana(["test", "--exec", "--json"]))).toMatchObject([
    undefined,
    { reason: "the program does not compile", actual: expect.stringMatching(/^a\.test:16: error/) },
    { reason: "the program cannot start: a.test has no main method" },
  ]);
});

test("a λ-term prints its normal form, and rules are run if their result has a language", () => {
  const work = folder({
    "a.test": `--- term\n"lambda.l"\n${prints("a", String.raw`(\x.x y)`, "y")}`,
    "js.l": JS,
    "b.test": `--- rules\nuse "js.l" ;\nmain : p -> p ;\nmain(x) = x ;\n${prints("b", "console.log(6 * 7)", "42")}`,
    "c.test": `--- rules\nmain : Int -> Int ;\nmain(x) = x ;\n${prints("c", "1", "1")}`,
  });
  const found = failures(work.banana(["test", "--exec", "--json"]));
  expect(found).toMatchObject([undefined, undefined, { actual: expect.stringContaining("no tree of a language") }]);
});

const SHOUT = 'console.log(require("fs").readFileSync(process.argv[2], "utf8").toUpperCase())';
const WORDS = "{ p.p : T ; T = [a-z]+ ; }";

test("--with names a way to run, whose files are found from the current folder", () => {
  const work = folder({ "a.l": WORDS, "shout.js": SHOUT, "a.test": prints("a", "hi", "HI") + prints("b", "ho", "HO") });
  const { stdout } = work.banana(["test", "--exec"]);
  expect(stdout.split("there is no known way to run").length - 1).toBe(1);
  expect(stdout).toContain("0 passed, 2 failed");
  expect(work.banana(["test", "--exec", "--with", "node shout.js {}"]).stdout).toContain("2 passed, 0 failed");
  const missing = work.banana(["test", "--exec", "--with", "./absent {}"]);
  expect(missing).toMatchObject({
    status: 1,
    stdout: "",
    stderr: "banana: error: cannot start ./absent: there is no such program\n",
  });
});

test("in a project, an example file without a term takes the project's, with its start and its way to run", () => {
  const entry = { include: ["src/*"], term: "words.l", start: "q", exec: "node tools/shout.js {}" };
  const work = folder({
    "banana.json": JSON.stringify({ languages: [entry] }),
    "words.l": `${WORDS} + { q.q : "-" U ; U = [a-z]+ ; }`,
    "tools/shout.js": SHOUT,
    // The library has a lambda.l, which the project's term comes before.
    "test/lambda.test": prints("a", "-hi", "-HI"),
    "test/own.test": prints("b", "ho", "HO"),
    "test/own.l": WORDS,
  });
  expect(work.banana(["test", "--exec"]).stdout).toBe(
    "test/lambda.test: testing words.l\ntest/own.test: testing test/own.l\n2 passed, 0 failed\n",
  );
  work.write("banana.json", JSON.stringify({ languages: [entry, { include: ["b/*"], term: "test/own.l" }] }));
  work.write("test/other.test", prints("c", "hi", "HI"));
  expect(work.banana(["test", "test/other.test"]).stdout).toContain("the project has several terms");
});

test.for([[[]], [["--update"]], [["--each", "ann"]]])(
  "a signal stops the programs and removes their folders: %j",
  async ([more]) => {
    const work = withOwnTemp({ "a.l": JS, "ann/a.l": JS });
    const pidFile = `${work.root}/pid`;
    work.write(
      "a.test",
      prints("a", `require("fs").writeFileSync(${JSON.stringify(pidFile)}, process.pid + "\\n"); for (;;);`, ""),
    );
    const { child, ended } = work.start(["test", "a.test", "--exec", "--timeout", "200", ...more]);
    await eventually(() => fs.existsSync(pidFile) && work.read("pid")).toMatch(/\n/);
    child.kill("SIGINT");
    expect([await ended, work.leftovers()]).toEqual([[null, "SIGINT"], []]);
    await eventually(() => isRunning(Number(work.read("pid")))).toBe(false);
  },
);

test.for([
  [["--with", "node {}"], "needs --exec"],
  [["--exec", "--with", "a | b"], "no shell runs it"],
  [["--exec", "--timeout", "0"], "above 0"],
  [["--exec", "--jobs", "x"], "whole number"],
  [["--csv"], "needs --each"],
  [["--csv", "--json", "--each", "a"], "not both"],
  [["--update", "--each", "a"], "leave out --each"],
  [["--each", "a", "a.test"], "put a.test before it"],
  [["--each"], "needs a value"],
])("wrong usage: %j", ([args, words]) => {
  expect(folder({ "a.test": "" }).banana(["test", ...args])).toMatchObject(refused(2, words));
});
