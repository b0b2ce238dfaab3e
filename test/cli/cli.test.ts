import fs from "node:fs";
import path from "node:path";
// Runs the built command. A process is slow to start, so each run answers several questions.
import { describe, expect, test } from "vitest";
import { BANANA, folder, printed, refused } from "../support/programs.ts";

const BOM = "\u{feff}";

/** The λ-calculus with `id`. */
const ID = String.raw`idx("lambda.l") + (| { exp.id : "id" ; } -> "lambda.l" exp.id = '\x.x' ; |)`;

const project = (files = {}) => folder({ "id.x": ID, ...files });

describe("inputs", () => {
  test("files are transformed in the order given", () => {
    const { banana } = project({ "a.lam": "(id a)\n", "b.lam": "b\n" });
    expect(banana(["run", "id.x", "b.lam", "a.lam"])).toMatchObject(printed("b\n(\\x.x a)\n"));
  });

  test("the input - is standard input", () => {
    expect(project().banana(["run", "id.x", "-"], " ( f  id )")).toMatchObject(printed(" ( f  \\x.x )"));
  });

  test("--start and --layout", () => {
    const args = ["run", "repeat2java.x", "--start", "Stm", "--layout", "canonical"];
    expect(folder().banana(args, "repeat i++; until (a);")).toMatchObject(printed("do i ++ ; while ( ! ( a ) ) ;\n"));
  });

  test("a syntax error names the file, the line and the column", () => {
    expect(project({ "bad.lam": "(f\n  x y)\n" }).banana(["run", "id.x", "bad.lam"])).toMatchObject({
      status: 1,
      stdout: "",
      stderr: 'bad.lam:2:5: error: expected ")", but found "y"\n  2 |   x y)\n    |     ^\n',
    });
  });

  test("a missing input", () => {
    expect(project().banana(["run", "id.x", "absent.lam"])).toMatchObject(refused(1, "cannot read absent.lam"));
  });
});

describe("terms", () => {
  test("with -e, the first argument is an input", () => {
    expect(folder({ "a.lam": "id" }).banana(["run", "-e", ID, "a.lam"])).toMatchObject(printed("\\x.x"));
  });

  test("a fault in the text of -e", () => {
    expect(folder().banana(["reduce", "-e", "{} + nothing"])).toMatchObject(refused(1, "<term>:1:6: error: "));
  });

  test("a missing term", () => {
    expect(folder().banana(["run", "absent.x"])).toMatchObject(refused(1, "cannot find the file absent.x"));
  });

  test("a file is looked for beside the one that names it, then in each -I folder, then in the library", () => {
    const { banana } = folder({
      "app/main.l": '{ s.all : a b exp ; } + "a.l" + "b.l" + "lambda.l"',
      "app/a.l": '{ a.beside : "a" ; }',
      "a.l": '{ a.current : "a" ; }',
      "one/a.l": '{ a.one : "a" ; }',
      "one/b.l": '{ b.one : "b" ; }',
      "two/b.l": '{ b.two : "b" ; }',
      "two/lambda.l": '{ exp.two : "c" ; }',
    });
    expect(banana(["parse", "-I", "one", "-I", "two", "app/main.l"], "a b c")).toMatchObject(
      printed("s.all(a.beside, b.one, exp.two)\n"),
    );
  });

  test("a reduced file runs with no other file, and reduces to itself", () => {
    const { banana, read } = project();
    expect(banana(["reduce", "id.x", "-o", "id.cata"])).toMatchObject(printed(""));
    const reduced = read("id.cata");
    expect(reduced).toMatch(/^\/\/ banana-cata 1\n/);
    const elsewhere = folder({ "id.cata": reduced, "lambda.l": "not a language" });
    expect(elsewhere.banana(["run", "id.cata"], "(id  y)")).toMatchObject(printed("(\\x.x  y)"));
    expect(elsewhere.banana(["reduce", "id.cata"])).toMatchObject(printed(reduced));
  });
});

describe("warnings", () => {
  test("one for a program goes to standard error, and --quiet turns it off", () => {
    const { banana } = folder();
    const args = ["run", "repeat2java.x", "--start", "Stm"];
    const program = "{ repeat i = 1; untl (x); }";
    expect(banana(args, program)).toMatchObject({
      status: 0,
      stdout: program,
      stderr: expect.stringMatching(/^<stdin>:1:3: warning: /),
    });
    expect(banana([...args, "--quiet"], program)).toMatchObject(printed(program));
  });

  test("one for a term goes to standard error, and -q turns it off", () => {
    const { banana } = folder();
    const args = ["parse", "-e", '"lambda.l" \\ { exp.gone ; }'];
    expect(banana(args, "x")).toMatchObject({ status: 0, stderr: expect.stringMatching(/^<term>:1:16: warning: /) });
    expect(banana([...args, "-q"], "x")).toMatchObject(printed('exp.var("x")\n'));
  });
});

describe("-o", () => {
  test("makes missing folders and leaves nothing else behind", () => {
    const { banana, read, list } = project();
    expect(banana(["run", "id.x", "-o", "a/b/out.lam"], "id")).toMatchObject(printed(""));
    expect(read("a/b/out.lam")).toBe("\\x.x");
    expect(list()).toEqual(["a", "a/b", "a/b/out.lam", "id.x"]);
  });

  test("replaces an earlier result only if the run succeeds", () => {
    const { banana, read } = project({ "out.lam": "an earlier result" });
    expect(banana(["run", "id.x", "-o", "out.lam"], "(id")).toMatchObject(refused(1, "<stdin>:1:4: error: "));
    expect(read("out.lam")).toBe("an earlier result");
    expect(banana(["run", "id.x", "-o", "out.lam"], "id")).toMatchObject(printed(""));
    expect(read("out.lam")).toBe("\\x.x");
  });
});

describe("--out-dir", () => {
  const SOURCES = { "in/a.lam": "id", "in/deep/b.lam": "(b id)", "in/deep/c.txt": "c" };

  test("keeps the paths below a folder, skips hidden files, and puts a file at the top", () => {
    const { banana, read, list } = project({ ...SOURCES, "in/.hidden": "(", "other/d.lam": "d" });
    expect(banana(["run", "id.x", "in", "other/d.lam", "--out-dir", "out"])).toMatchObject(printed(""));
    expect(list().filter((name) => name.startsWith("out/"))).toEqual([
      "out/a.lam",
      "out/d.lam",
      "out/deep",
      "out/deep/b.lam",
      "out/deep/c.txt",
    ]);
    expect(read("out/deep/b.lam")).toBe("(b \\x.x)");
  });

  test.each([
    ["a name at any depth", ["--include", "*.lam"], ["out/a.lam", "out/deep/b.lam"]],
    [
      "a path, and may be repeated",
      ["--include", "deep/*.lam", "--include", "c.*"],
      ["out/deep/b.lam", "out/deep/c.txt"],
    ],
    ["the name before --ext", ["--include", "*.lam", "--ext", ".core"], ["out/a.core", "out/deep/b.core"]],
  ])("--include matches %s", (_, options, written) => {
    const { banana, list } = project(SOURCES);
    expect(banana(["run", "id.x", ...options, "in", "--out-dir", "out"])).toMatchObject(printed(""));
    expect(list().filter((name) => /^out\/.*\./.test(name))).toEqual(written);
  });

  test("an --include that picks nothing is a fault", () => {
    const args = ["run", "id.x", "in", "--out-dir", "out", "--include", "*.java"];
    expect(project(SOURCES).banana(args)).toMatchObject(refused(1, "no file that --include picks"));
  });

  test("one bad file does not stop the others", () => {
    const { banana, read, list } = project({ "in/a": "(", "in/b": "id", "in/c": ")", "in/d": "d" });
    const { status, stderr } = banana(["run", "id.x", "in", "--out-dir", "out"]);
    expect(status).toBe(1);
    expect(stderr.match(/^\S+ error:/gm)).toEqual(["in/a:1:2: error:", "in/c:1:1: error:"]);
    expect(list().filter((name) => name.startsWith("out/"))).toEqual(["out/b", "out/d"]);
    expect(read("out/b")).toBe("\\x.x");
  });

  test("two inputs do not share one result", () => {
    const { banana, list } = project({ "a.one": "x", "a.two": "y" });
    const args = ["run", "id.x", "a.one", "a.two", "--out-dir", "out", "--ext", ".lam"];
    expect(banana(args)).toMatchObject(refused(1, "would both be written to"));
    expect(list()).not.toContain("out/a.lam");
  });
});

describe("nothing that is read is overwritten", () => {
  const FILES = { "id.x": ID, "main.x": '"id.x"', "in/a.lam": "id", "a.tree": 'exp.var("x")' };

  test.each([
    ["an input by another path", ["run", "id.x", "in/a.lam", "-o", "in/../in/a.lam"]],
    ["a folder's files", ["run", "id.x", "in", "--out-dir", "in"]],
    ["the term", ["reduce", "main.x", "-o", "main.x"]],
    ["a file that the term includes", ["run", "main.x", "in/a.lam", "-o", "id.x"]],
    ["a tree", ["unparse", "id.x", "a.tree", "-o", "a.tree"]],
  ])("%s", (_, args) => {
    const { banana, read } = folder(FILES);
    expect(banana(args)).toMatchObject(refused(1, "is not overwritten"));
    for (const [name, text] of Object.entries(FILES)) expect(read(name)).toBe(text);
  });
});

describe("byte-order marks and line ends", () => {
  test("a file has a mark if its input has one", () => {
    const { banana, read } = project({ "in/marked": `${BOM}id`, "in/plain": "id" });
    expect(banana(["run", "id.x", "in", "--out-dir", "out"])).toMatchObject(printed(""));
    expect([read("out/marked"), read("out/plain")]).toEqual([`${BOM}\\x.x`, "\\x.x"]);
  });

  test("a term may have a mark and CRLF, and standard output has no mark", () => {
    const { banana } = folder({ "id.x": `${BOM}// A comment.\r\n${ID}\r\n` });
    expect(banana(["run", "id.x"], `${BOM}id`)).toMatchObject(printed("\\x.x"));
  });

  test("a template's line ends follow the input", () => {
    const { banana, read } = folder({
      "id.x": ID.replace("x.x", "x.\nx"),
      "in/dos": "(f\r\nid)\r\n",
      "in/unix": "id\n",
    });
    expect(banana(["run", "id.x", "in", "--out-dir", "out"])).toMatchObject(printed(""));
    expect([read("out/dos"), read("out/unix")]).toEqual(["(f\r\n\\x.\r\nx)\r\n", "\\x.\nx\n"]);
  });

  test("a mark is no column, and CRLF is one line end", () => {
    const { banana } = project({ first: `${BOM}(?`, third: "(f\r\n\r\n ?)\r\n" });
    const { stderr } = banana(["run", "id.x", "first", "third", "--out-dir", "out"]);
    expect(stderr.match(/^\S+ error:/gm)).toEqual(["first:1:2: error:", "third:3:2: error:"]);
    expect(stderr).not.toContain("\r");
  });
});

describe("parse and unparse", () => {
  const CALLS = `{ s.call : Id "(" {arg ","}* ")" Id? ; arg.text : Text ; .none : "-" ;
    Id = [a-z]+ ; Text = "\\"" [^"]* "\\"" ; }`;
  const PROGRAM = 'f("a b",-)';
  const CANONICAL = 'f ( "a b" , - )\n';
  const TREE = String.raw`s.call("f", [arg.text("\"a b\""), arg.none], [])`;

  test("in abstract syntax", () => {
    const { banana } = folder({ "calls.l": CALLS, program: PROGRAM, tree: TREE });
    expect(banana(["parse", "calls.l", "program"])).toMatchObject(printed(`${TREE}\n`));
    expect(banana(["unparse", "calls.l", "tree"])).toMatchObject(printed(CANONICAL));
  });

  test("in JSON", () => {
    const { banana } = folder({ "calls.l": CALLS });
    const { stdout } = banana(["parse", "calls.l", "--json"], PROGRAM);
    const args = [
      { production: "arg.text", arguments: ['"a b"'] },
      { production: "arg.none", arguments: [] },
    ];
    expect(JSON.parse(stdout)).toEqual({ production: "s.call", arguments: ["f", args, []] });
    expect(banana(["unparse", "calls.l"], stdout)).toMatchObject(printed(CANONICAL));
  });

  test("parse takes --start, and unparse needs none", () => {
    const { banana } = folder({ "calls.l": CALLS });
    expect(banana(["parse", "calls.l", "--start", "arg"], "-")).toMatchObject(printed("arg.none\n"));
    expect(banana(["unparse", "calls.l"], "arg.none")).toMatchObject(printed("-\n"));
  });

  test("both use a transformation's source", () => {
    const { banana } = project();
    expect(banana(["parse", "id.x"], "id")).toMatchObject(printed("exp.id\n"));
    expect(banana(["unparse", "id.x"], "exp.id")).toMatchObject(printed("id\n"));
  });

  test.each([
    ["a gap", "exp.var($1)", "<stdin>:1:9: error: a gap can only stand in a rule"],
    ["a fold", "foldl([], x, r -> r, r)", "<stdin>:1:1: error: a fold can only stand in a rule"],
    ["a function", 'exp.var(upper("x"))', "<stdin>:1:9: error: a function can only stand in a rule"],
    ["a bare word", "exp.var(x)", "<stdin>:1:9: error: expected a tree, but found x"],
    ["JSON that is no tree", '{"production": "exp.var", "arguments": [1]}', "error: this is not a tree in JSON"],
  ])("unparse refuses %s", (_, tree, words) => {
    expect(folder().banana(["unparse", "lambda.l"], tree)).toMatchObject(refused(1, words));
  });
});

describe("standard input and output among files", () => {
  test("- is read in its place, and -o - prints", () => {
    const work = folder({ a: "a ", b: " b" });
    expect(work.banana(["run", "lambda.l", "a", "-", "b"], "x")).toMatchObject(printed("a x b"));
    expect(work.banana(["run", "lambda.l", "a", "-o", "-"])).toMatchObject(printed("a "));
  });

  test("a file on standard input is not overwritten", () => {
    const work = folder({ a: "(f x)" });
    const input = fs.openSync(path.join(work.root, "a"), "r");
    const args = [BANANA, "run", "lambda.l", "--layout", "canonical", "-o", "a"];
    const result = work.spawn(process.execPath, args, { input: undefined, stdio: [input, "pipe", "pipe"] });
    fs.closeSync(input);
    expect(result).toMatchObject(refused(1, "is an input"));
    expect(work.read("a")).toBe("(f x)");
  });
});

test("--jobs writes the same files, and the same messages in the same order", () => {
  const program = (i) => `${"(id ".repeat(2000)}x${i}${")".repeat(i % 7 === 0 ? 1 : 2000)}`;
  const names = Array.from({ length: 150 }, (_, i) => `${i}.lam`);
  const work = project(Object.fromEntries(names.map((name, i) => [`in/${name}`, program(i)])));
  const [one, three] = ["1", "3"].map((jobs) => {
    const { status, stderr } = work.banana(["run", "id.x", "in", "--out-dir", jobs, "--jobs", jobs]);
    const written = work.list().filter((file) => file.startsWith(`${jobs}/`));
    return { status, stderr, outputs: written.map((file) => work.read(file)) };
  });
  expect([one.status, one.outputs.length, one.stderr.match(/error:/g).length]).toEqual([1, 128, 22]);
  expect(three).toEqual(one);
});

describe("check", () => {
  const SUM = '{ s.s : e "!" ; e.add : e "+" e ; .n : "n" ; t.t : "t" ; }';
  const HARD = '{ A = "a" | "x" ; B = "b" | "x" ; s.a : A ; .b : B ; .x : "x" ; }';

  test("--json gives the witness and both trees, which unparse reads", () => {
    const { banana } = folder();
    const { status, stdout } = banana(["check", "--json", "-e", SUM]);
    const { verdict, ambiguities, undecided } = JSON.parse(stdout);
    expect([status, verdict, undecided]).toEqual([1, "ambiguous", []]);
    expect(ambiguities).toMatchObject([
      { kind: "horizontal", nonterminal: "e", productions: ["e.add"], witness: "n + n + n" },
    ]);
    const [a, b] = ambiguities[0].trees;
    expect(a).not.toEqual(b);
    expect(banana(["unparse", "-e", SUM], JSON.stringify(b))).toMatchObject(printed("n + n + n\n"));
  });

  test("--json lists the later productions that have dropped out", () => {
    const term = `(| { s.a : "a" ; .b : "b" @since "version 2" ; } -> { s.x : "x" ; } s.a = 'x' ; |)`;
    const { dropped } = JSON.parse(folder().banana(["check", "--json", "-e", term]).stdout);
    expect(dropped).toEqual([{ production: "s.b", since: "version 2" }]);
  });

  test("--start leaves out what it does not lead to", () => {
    expect(folder().banana(["check", "--start", "t", "-e", SUM])).toMatchObject(
      printed(expect.stringMatching(/^unamb/)),
    );
  });

  test("an undecided grammar fails only with --strict", () => {
    const { banana } = folder();
    expect(banana(["check", "-e", HARD]).status).toBe(0);
    const { status, stdout } = banana(["check", "--strict", "--json", "-e", HARD]);
    expect([status, JSON.parse(stdout).undecided]).toMatchObject([1, [{ productions: ["s.a", "s.b"] }]]);
  });

  test("when the time is up, the library's open places are set apart from the user's", () => {
    const term = '"java.l" + { Stm.twice : "twice" Stm Stm ; }';
    const { stdout } = folder().banana(["check", "--timeout", "0.001", "-e", term]);
    expect(stdout).toMatch(/^<term>.*undecided whether Stm.*library's own productions.*try a longer --timeout\n$/s);
  });

  test("an undefined name is a warning", () => {
    const { status, stderr } = folder().banana(["check", "-e", '{ s.a : "a" Exp ; }']);
    expect([status, stderr]).toEqual([0, expect.stringContaining("warning: Exp is used but not defined")]);
  });

  test("so is a nonterminal that derives nothing", () => {
    const { status, stderr } = folder().banana(["check", "-e", '{ e.add : e "+" e ; }']);
    expect([status, stderr]).toEqual([0, expect.stringContaining("warning: no text can be derived from e")]);
  });

  test("reduce warns, and still prints the constant", () => {
    const { status, stdout, stderr } = folder().banana(["reduce", "-e", SUM]);
    expect([status, stdout.split("\n")[0]]).toEqual([0, "// banana-cata 1"]);
    expect(stderr).toMatch(/warning: e is ambiguous.*n \+ n \+ n/);
  });
});

describe("usage", () => {
  const COMMANDS = ["run", "reduce", "check", "parse", "unparse"];

  test("--help lists the commands", () => {
    const { status, stdout } = folder().banana(["--help"]);
    expect(status).toBe(0);
    for (const command of COMMANDS) expect(stdout).toContain(`banana ${command} `);
  });

  test.each(COMMANDS)("%s --help has an example", (command) => {
    const example = new RegExp(`^Examples:$.*banana ${command} \\S`, "ms");
    expect(folder().banana([command, "--help"])).toMatchObject(printed(expect.stringMatching(example)));
  });

  test.each([
    ["no command", [], "give a command"],
    ["a misspelled command", ["rnu", "id.x"], "did you mean run?"],
    ["no term", ["run"], "give a term"],
    ["an unknown option", ["run", "id.x", "--colour"], "colour"],
    ["an unknown layout", ["run", "id.x", "--layout", "wide"], "canonical"],
    ["a folder without --out-dir", ["run", "id.x", "."], "--out-dir"],
    ["a timeout that is no number", ["check", "id.x", "--timeout", "soon"], "number of seconds"],
    ["no threads", ["run", "id.x", "--jobs", "0"], "whole number above 0"],
    ["--ext without --out-dir", ["run", "id.x", "--ext", ".txt"], "--ext needs --out-dir"],
    ["--out-dir for standard input", ["run", "id.x", "--out-dir", "out"], "use -o"],
  ])("%s is wrong usage", (_, args, words) => {
    expect(project().banana(args)).toMatchObject(refused(2, words));
  });
});

test("the help breaks its lines between words", () => {
  const words = folder().banana(["--help"]).stdout.split(/\s+/);
  expect(words).toEqual(expect.arrayContaining(["expected", "zsh"]));
});

test("rewrite tells a term from rules, and run rules from a term", () => {
  expect(folder().banana(["rewrite", "repeat2java.x"])).toMatchObject(refused(1, "run"));
  expect(folder().banana(["run", "lambda.rw"])).toMatchObject(refused(1, "banana rewrite"));
});
