// `banana test --each`, as a teacher uses it.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { JS, prints, withOwnTemp } from "../support/examples.ts";
import { BANANA, folder, refused } from "../support/programs.ts";

const AB = '{ s.a : "a" ; .b : "b" ; }';
const echoes = (name, text) => `=== ${name}\n--- input\n${text}\n--- output\n${text}\n`;
const EXAM = `--- term\n"ab.l"\n${echoes("a", "a")}${echoes("b", "b")}`;
const grades = ({ stdout }) => JSON.parse(stdout).folders;
const firstFault = ({ examples }) => examples.flatMap(({ failures }) => failures)[0]?.actual.split("\n")[0];
const reasons = ({ examples }) => examples.map(({ failures }) => failures[0]?.reason);

test("an example file in a subfolder takes its term from the same subfolder, or else from the top of the graded folder", () => {
  const work = folder({
    "exam/one/a.test": EXAM,
    "exam/one/ab.l": AB,
    "same/one/ab.l": AB,
    "same/ab.l": "{",
    "flat/ab.l": AB,
    "other/two/ab.l": AB,
    "slip/one/abb.l": AB,
  });
  const all = grades(work.banana(["test", "exam", "--json", "--each", "same", "flat", "other", "slip"]));
  expect(all.map(({ passed }) => passed)).toEqual([2, 2, 0, 0]);
  expect(all[3].examples[0].failures[0].actual).toMatch(/there is no ab\.l in slip.one\n.*did you mean abb\.l/s);
});

test("a file in the wrong subfolder earns nothing, and the message says where it is", () => {
  const work = folder({
    "exam/one/named.test": EXAM,
    "exam/one/ab.test": echoes("a", "a"),
    "deep/exam/one/ab.l": AB,
    "beside/one/notes": "",
    "beside/two/ab.l": AB,
    "hidden/.trash/ab.l": AB,
  });
  const all = grades(work.banana(["test", "exam", "--json", "--each", "deep", "beside", "hidden"]));
  expect(all.map(({ passed }) => passed)).toEqual([0, 0, 0]);
  const places = [
    / in deep, but there is exam.one.ab\.l$/,
    / in beside.one, but there is \.\..two.ab\.l$/,
    / in hidden$/,
  ];
  all.forEach(({ examples }, i) => {
    for (const { failures } of examples) expect(failures[0].actual.split("\n")[0]).toMatch(places[i]);
  });
});

test("the table has a line for each folder in the order given, and the model solution earns nobody a point", () => {
  const work = folder({
    "exam.test": EXAM,
    "ab.l": AB,
    "007/ab.l": AB,
    "小明/ab.l": '{ s.a : "a" ; }',
    "cy/notes": "",
  });
  expect(
    work.banana(["test", "--each", "小明", "007", "cy", "absent", "--jobs", "2", "exam.test", "-I", "."]),
  ).toMatchObject({
    status: 1,
    stderr: "",
    stdout: `folder  passed  failed  first failure
小明         1       1  b: there is an error instead
007          2       0
cy           0       2  exam.test:2:1: error: there is no ab.l in cy
absent       0       2  error: there is no folder absent

1 of 4 folders passed every example
`,
  });
  expect(work.banana(["test", "exam.test", "--each", "007"]).status).toBe(0);
  expect(work.banana(["test", "exam.test", "--each=小明"]).stdout).toContain(
    "exam.test:11:1: error: b: there is an error",
  );
});

test("CSV is quoted, has a column for each example, and starts no formula", () => {
  const names = ["=1+1", " @a", "-2", 'a,"b"', "x;+1", "\t=\x1b[2J\n"];
  const exam = ["+a", "same", "same"].map((name) => echoes(name, "a")).join("");
  const work = folder({ "ab.test": `${exam}${prints("later", "a", "")}`, "=1+1/ab.l": AB });
  const { stdout, stderr } = work.banana(["test", "ab.test", "--csv", ...names.map((name) => `--each=${name}`)]);
  expect(stdout.split("\r\n")).toEqual([
    "folder,passed,failed,'+a,ab.test:6 same,ab.test:11 same,later",
    "'=1+1,3,0,1,1,1,",
    "' @a,0,4,0,0,0,0",
    "'-2,0,4,0,0,0,0",
    '"a,""b""",0,4,0,0,0,0',
    `"x;'+1",0,4,0,0,0,0`,
    "' =\ufffd[2J\ufffd,0,4,0,0,0,0",
    "",
  ]);
  expect(stderr).toContain("add --exec");
  expect(work.banana(["test", "ab.test", "--each", names[5], "a"]).stdout).not.toContain("\x1b");
});

test("a term's files come from the graded folder, and their includes from the library too", () => {
  const work = folder({
    "lambda.test": echoes("by its stem", "x"),
    "named.test": `--- term\n"mine.l" + "lambda.l"\n${echoes("named", "x")}`,
    "through.test": `--- file base.l\n"lambda.l"\n--- term\n"mine.l" + "base.l"\n${echoes("through a file", "x")}`,
    "ann/mine.l": '"lambda.l" + "given.l"',
    "given/given.l": '{ exp.nil : "()" ; }',
  });
  const [{ examples }] = grades(work.banana(["test", "--json", "-I", "given", "--each", "ann"]));
  expect(examples.map(({ failures }) => failures[0]?.actual)).toEqual([
    expect.stringContaining("there is no lambda.x, lambda.rw or lambda.l in ann"),
    expect.stringMatching(/^named\.test:2:12: error: there is no lambda\.l in ann.*name that in a --- file section/s),
    undefined,
  ]);
});

test("a student cannot use files outside the folder, nor add examples", () => {
  const work = folder({
    "exam.test": EXAM,
    "ab.l": AB,
    "ann/ab.l": AB,
    "ann/easy.test": EXAM,
    "up/ab.l": '"../ann/ab.l"',
    "beside/ab.l": '"model.l"',
    "model.l": AB,
    "link/notes": "",
  });
  fs.symlinkSync(path.join(work.root, "ab.l"), path.join(work.root, "link/ab.l"));
  const found = grades(work.banana(["test", "--json", "--each", "ann", "up", "beside", "link"]));
  expect(found.map((grade) => [grade.passed, firstFault(grade)])).toEqual([
    [2, undefined],
    [0, expect.stringContaining("ann/ab.l leads out of up")],
    [0, expect.stringContaining("cannot find the file model.l")],
    [0, expect.stringContaining("link/ab.l leads out of link")],
  ]);
});

test("the teacher's project names the term and the way to run, and a student's is ignored", () => {
  const project = (term, exec) => JSON.stringify({ languages: [{ include: ["src/*"], term, exec }] });
  const work = folder({
    "banana.json": project("lib/m.l", "node -p 'process.argv.length' {}"),
    "lib/m.l": JS,
    "exam.test": prints("a", "a", "2"),
    "ann/lib/m.l": JS,
    "ann/banana.json": "{",
    "ann/own.test": prints("a", "a", "2"),
    "bob/other.l": JS,
    "bob/banana.json": project("other.l", "echo 2"),
  });
  const found = grades(work.banana(["test", "exam.test", "ann/own.test", "--exec", "--json", "--each", "ann", "bob"]));
  expect(found.map(({ passed, examples }) => [passed, examples[0].tested?.file])).toEqual([
    [2, "ann/lib/m.l"],
    [0, undefined],
  ]);
});

test("a program that loops, floods or kills its grader costs only its folder", () => {
  const writes = (text) => `(| { p.p : "go" ; } -> ${JS} p.p = '${text}' ; |)`;
  const programs = {
    loops: "for (;;);",
    floods: 'for (;;) try { require("fs").writeSync(2, "y".repeat(999)) } catch {}',
    kills: "process.kill(process.ppid, 9)",
    right: "console.log(1)",
  };
  const files = Object.entries(programs).map(([name, text]) => [`${name}/go.x`, writes(text)]);
  const work = withOwnTemp({ "go.test": prints("a", "go", "1"), ...Object.fromEntries(files) });
  const found = grades(
    work.banana(["test", "go.test", "--exec", "--json", "--timeout", "5", "--each", ...Object.keys(programs)]),
  );
  expect(found.map((grade) => [grade.passed, ...reasons(grade)])).toEqual([
    [0, "the program did not end within 5 seconds"],
    [0, "the program printed more than 1000000 bytes"],
    [0, "grading the folder crashed with SIGKILL"],
    [1, undefined],
  ]);
  expect(work.leftovers()).toEqual([]);
});

test("a transformation that never ends costs its example, and a term that never reduces is tried once", () => {
  const token = (letter) => `{ s.s : T ; T = [ab]* "${letter}" ${"[ab] ".repeat(40)}; }`;
  const work = folder({
    "n.test": ["a", "a".repeat(20_000), "b"].map((text, i) => echoes(i, text)).join(""),
    // Parsing with this grammar takes cubic time.
    "loops/n.l": '{ s.two : s s ; .a : A ; .b : "b" ; A = "a" ; }',
    "huge/n.l": `${token("a")} + ${token("b")}`,
  });
  const limits = ["--timeout", "1", "--max-states", "1G", "--max-work", "1000G"];
  const found = grades(work.banana(["test", "n.test", "--json", ...limits, "--each", "loops", "huge"]));
  expect(found.map(reasons)).toEqual([
    [undefined, "transforming the input did not end within 5 seconds", undefined],
    Array(3).fill("reducing the term did not end within 5 seconds"),
  ]);
  expect(found[0].passed).toBe(2);
});

test("a fault of the teacher's is one error, and no grades", () => {
  const work = folder({
    "a.test": prints("a", "class A { }", ""),
    "bad.test": "--- input\n",
    "ann/a.l": '"java.l"',
    "bob/a.l": '"java.l"',
  });
  const each = ["--csv", "--each", "ann", "bob"];
  const noJdk = work.spawn(process.execPath, [BANANA, "test", "a.test", "--exec", ...each], {
    env: { PATH: work.root },
  });
  expect(noJdk).toMatchObject(refused(1, "running Java needs a JDK"));
  expect(noJdk.stderr.match(/error/g)).toHaveLength(1);
  expect(work.banana(["test", "a.test", "--exec", "--with", "./absent", ...each])).toMatchObject(
    refused(1, "cannot start"),
  );
  expect(work.banana(["test", "a.test", "bad.test", ...each])).toMatchObject(refused(1, "bad.test:1:1"));
  expect(work.banana(["test", "a.test", "-I", "absent", ...each])).toMatchObject(refused(1, "no such folder"));
});
