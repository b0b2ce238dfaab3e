// --in-place, --diff and --check, and the files that they take.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { eventually, folder, need, printed, refused } from "../support/programs.ts";

const TERMS = {
  "words.l": String.raw`{ @extension ".w" ; $ = [ \t\r\n]* ; Word = \p{L}+ ; text.all : line* ; line.say : "say" Word ";" ; .ask : "ask" Word ";" ; .tell : "tell" Word ";" ; }`,
  // Each run takes a line one step further, so a file that is transformed twice shows it.
  "next.x": `idx("words.l") << (| { line.say : "say" Word ";" ; .ask : "ask" Word ";" ; } -> "words.l" line.say = 'ask $1;' ; line.ask = 'tell $1;' ; |)`,
  "next.rw": `use "words.l" ; use "strategies.rw" ; strategy S { line'say $w;' -> 'ask $w;' ; } main : Strategy ; main = bottomUp(try(S)) ;`,
};

function project(files = {}) {
  const work = folder({ ...TERMS, ...files });
  return {
    ...work,
    at: (name) => path.join(work.root, name),
    next: (...args) => work.banana(["run", "next.x", ...args]),
  };
}

const changing = (...names) => ({ status: 1, stdout: names.map((name) => `${name}\n`).join(""), stderr: "" });
const filesNamed = (names) => Object.fromEntries(names.map((name) => [name, "say a;\n"]));

const ENCODED = {
  "utf-8.w": (text) => Buffer.from(text),
  "marked.w": (text) => Buffer.from(`\ufeff${text}`),
  "utf-16.w": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "utf-16be.w": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "latin.w": (text) => Buffer.from(text, "latin1"),
  "crlf.w": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "cr.w": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "unended.w": (text) => Buffer.from(text.trimEnd()),
};
const encoded = (verb) =>
  Object.fromEntries(
    Object.entries(ENCODED).map(([name, encode]) => [`in/${name}`, encode(`${verb} é;\ntell b;\n${verb} c;\n`)]),
  );
const contents = (work, names) => Object.fromEntries(names.map((name) => [name, work.read(name, null)]));

describe("--in-place", () => {
  test.for([
    ["run", "next.x", "1"],
    ["rewrite", "next.rw", "2"],
  ])("%s keeps encodings, marks and line ends", ([command, term, jobs]) => {
    const work = project(encoded("say"));
    expect(work.banana([command, term, "in", "--in-place", "--jobs", jobs])).toMatchObject(printed(""));
    expect(contents(work, Object.keys(encoded("ask")))).toEqual(encoded("ask"));
  });

  test("a template's own lines get the file's line ends, and --encoding is kept", () => {
    const work = project({
      "two.rw": TERMS["next.rw"].replace("line'say $w;' -> 'ask $w;'", "text'say $w;' -> 'ask $w;\ntell $w;'"),
      "a.w": Buffer.from("say \xb3;\r\n", "latin1"),
    });
    expect(work.banana(["rewrite", "two.rw", "a.w", "--in-place", "--encoding", "latin2"])).toMatchObject(printed(""));
    expect(work.read("a.w", "latin1")).toBe("ask \xb3;\r\ntell \xb3;\r\n");
  });

  test("only changed files are written, and one that fails stops no other", () => {
    const work = project({ "in/a.w": "say;", "in/b.w": "tell b;", "in/c.w": "say c;", "in/d.w": "say d;" });
    fs.utimesSync(work.at("in/b.w"), 1, 1);
    fs.chmodSync(work.at("in/c.w"), 0o444);
    fs.chmodSync(work.at("in/d.w"), 0o750);
    const result = work.next("absent.w", "in", "--in-place");
    expect(result).toMatchObject(refused(1, "in/a.w:1:4: error"));
    expect(result.stderr).toMatch(/cannot read absent.w.*cannot write in\/c.w: it is read-only/s);
    expect(["a", "c", "d"].map((name) => work.read(`in/${name}.w`))).toEqual(["say;", "say c;", "ask d;"]);
    expect(fs.statSync(work.at("in/b.w")).mtimeMs).toBe(1000);
    expect(fs.statSync(work.at("in/d.w")).mode & 0o777).toBe(0o750);
  });

  test("a folder that cannot be read stops no other", (context) => {
    context.skip(process.getuid?.() === 0, "root reads every folder");
    const work = project(filesNamed(["in/a/a.w", "in/b.w"]));
    fs.chmodSync(work.at("in/a"), 0);
    const result = work.next("in", "--in-place");
    fs.chmodSync(work.at("in/a"), 0o755);
    expect(result).toMatchObject(refused(1, "cannot read in/a: permission is denied"));
    expect(work.read("in/b.w")).toBe("ask a;\n");
  });

  test("a link stays a link, and a file that many paths lead to is transformed once", () => {
    const work = project(filesNamed(["in/a.w"]));
    fs.symlinkSync("in/a.w", work.at("link.w"));
    fs.symlinkSync("in", work.at("alias"));
    fs.linkSync(work.at("in/a.w"), work.at("hard.w"));
    const paths = ["link.w", "in", "./in/a.w", "alias", work.at("in/a.w"), "hard.w"];
    expect(work.next(...paths, "--in-place")).toMatchObject(printed(""));
    expect([work.read("in/a.w"), work.read("hard.w")]).toEqual(["ask a;\n", "ask a;\n"]);
    expect(fs.readlinkSync(work.at("link.w"))).toBe("in/a.w");
  });

  test("the term's files are left out of a folder, and refused by name", () => {
    const rules = 'main : String -> String ; main(_) = "new" ;';
    const work = folder({ "new.rw": rules, a: "old" });
    expect(work.banana(["rewrite", "new.rw", "a", "new.rw", "--in-place"])).toMatchObject(
      refused(1, "not overwritten"),
    );
    expect(work.read("a")).toBe("old");
    expect(work.banana(["rewrite", "new.rw", ".", "--in-place"])).toMatchObject(printed(""));
    expect([work.read("a"), work.read("new.rw")]).toEqual(["new\n", rules]);
  });

  test("Ctrl-C stops endless rules after a file has been written", async () => {
    const work = folder({
      "loop.rw": "main : Int -> Int ; main(0) = 7 ; main(n) = main(n) ;",
      "in/a": "0",
      "in/b": "1",
    });
    const { child, ended } = work.start(["rewrite", "loop.rw", "in", "--in-place", "--max-steps", "1e15"]);
    await eventually(() => work.read("in/a")).toBe("7\n");
    child.kill("SIGINT");
    expect(await ended).toEqual([null, "SIGINT"]);
    expect([work.list(), work.read("in/b")]).toEqual([["in", "in/a", "in/b", "loop.rw"], "1"]);
  });

  test("a project's programs are the inputs, and its outDir is not used", () => {
    const work = project({
      "banana.json": JSON.stringify({ languages: [{ term: "next.x", include: ["in/*.w"], outDir: "out" }] }),
      ...filesNamed(["in/a.w", "in/b.w", "other.w"]),
    });
    expect(work.banana(["run", "in/a.w", "--in-place"])).toMatchObject(printed(""));
    expect(work.banana(["run", "--check"])).toMatchObject(changing("in/a.w", "in/b.w"));
    expect(work.banana(["run", ".", "in", "--check"])).toMatchObject(changing("in/a.w", "in/b.w"));
    expect(work.banana(["run", "in", "other.w", "--check"])).toMatchObject(refused(2, "includes nothing of other.w"));
    expect(work.banana(["run", "--in-place"])).toMatchObject(printed(""));
    expect(["in/a.w", "in/b.w", "other.w"].map((name) => work.read(name))).toEqual([
      "tell a;\n",
      "ask a;\n",
      "say a;\n",
    ]);
    expect(work.list()).not.toContain("out");
  });

  test.for(["next.x", "next.rw"])("a program built from %s has all three modes", (term) => {
    const work = project({ ...filesNamed(["in/a.w", "in/b.w", "in/c.txt"]), ".gitignore": "b.w" });
    work.banana(["build", term, "-o", "tool.mjs"]);
    const tool = (...args) => work.spawn(process.execPath, ["tool.mjs", "in", ...args]);
    expect(tool("--check")).toMatchObject(changing("in/a.w"));
    expect(tool("--diff").stdout).toContain("-say a;\n+ask a;\n");
    expect(tool("--in-place", "--no-ignore", "--jobs", "2")).toMatchObject(printed(""));
    expect([work.read("in/a.w"), work.read("in/b.w")]).toEqual(["ask a;\n", "ask a;\n"]);
  });
});

describe("what is refused", () => {
  test.for([
    ["a.w --in-place -o b", "give either --in-place or -o"],
    ["a.w --diff --out-dir b", "give either --diff or --out-dir"],
    ["a.w --check --ext b", "give either --check or --ext"],
    ["a.w --in-place --source-map", "give either --in-place or --source-map"],
    ["a.w --in-place --watch", "give either --in-place or --watch"],
    ["a.w --in-place --diff", "give either --in-place or --diff"],
    ["a.w --in-place --check", "give either --in-place or --check"],
    ["--in-place", "not standard input"],
    ["a.w - --in-place", "not standard input"],
    ["/dev/stdin --in-place", "/dev/stdin is neither"],
  ])("%s", ([line, words]) => {
    expect(project({ "a.w": "say a;" }).next(...line.split(" "))).toMatchObject(refused(2, words));
  });

  test.for([
    ['main : text -> String ; main(_) = "" ;', "main does not give a new version of its input"],
    ["main<a> : a -> Int ; main(_) = 1 ;", "main does not give a new version of its input"],
    ["main : text ; main = 'say b;' ;", "main does not give a new version of its input"],
    ["main : text -> Word ; main(_) = 'b' ;", "the result for a.w is not a text of the input's language"],
    [`use "lambda.l" ; main : text -> exp ; main(_) = 'x' ;`, "the result for a.w is not a text"],
  ])("%s", ([rules, words]) => {
    const work = project({ "a.w": "say a;" });
    const result = work.banana(["rewrite", "-e", `use "words.l" ; ${rules}`, "a.w", "--in-place"]);
    expect(result).toMatchObject(refused(1, words));
    expect(work.read("a.w")).toBe("say a;");
  });

  test("a tree of another sort is taken if it parses as the input did", () => {
    const work = project({ "a.w": "say a;" });
    const rules = `use "words.l" ; main : text -> line ; main(_) = 'ask b;' ;`;
    expect(work.banana(["rewrite", "-e", rules, "a.w", "--in-place"])).toMatchObject(printed(""));
    expect(work.read("a.w").trim()).toBe("ask b;");
  });

  test("a translation to files of another extension", () => {
    const work = folder({ "a.a": "a" });
    const term = `(| { @extension ".a" ; s.a : "a" ; } -> { @extension ".b" ; s.b : "b" ; } s.a = 'b' ; |)`;
    expect(work.banana(["run", "-e", term, ".", "--in-place"])).toMatchObject(refused(1, "--out-dir DIR --ext .b"));
    expect(work.read("a.a")).toBe("a");
  });
});

describe("--diff and --check", () => {
  const DIFF = "--- a/a.w\n+++ b/a.w\n@@ -1 +1 @@\n-say a;\n+ask a;\n";

  test("the exit status says whether a file would change only under --check", () => {
    const work = project({ "a.w": "say a;\n", "b.w": "tell b;\n" });
    expect(work.next(".", "--diff")).toMatchObject(printed(DIFF));
    expect(work.next(".", "--diff", "--check")).toMatchObject({ ...printed(DIFF), status: 1 });
    expect(work.next(".", "--check")).toMatchObject(changing("a.w"));
    expect(work.next("b.w", "--check", "--diff")).toMatchObject(printed(""));
    expect(work.read("a.w")).toBe("say a;\n");
  });

  test("both read standard input", () => {
    const work = project();
    expect(work.banana(["run", "next.x", "--check"], "say a;\n")).toMatchObject(changing("<stdin>"));
    expect(work.banana(["run", "next.x", "--diff"], "say a;\n")).toMatchObject(
      printed(DIFF.replaceAll("a.w", "<stdin>")),
    );
  });

  test.for(["git apply", "patch -p1"])("%s takes any encoding, line end and name", (tool, context) => {
    need(context, "git", "patch");
    const names = [
      "in/a b.w",
      "in/é 日本.w",
      'in/"q".w',
      "in/t\tb\\.w",
      "dot.w",
      "absolute.w",
      "up.w",
      "target.w",
      "end ",
    ];
    const work = project({ ...encoded("say"), ...filesNamed(names) });
    fs.symlinkSync("target.w", work.at("link.w"));
    const inputs = `in ./dot.w "$PWD/absolute.w" in/../up.w link.w 'end '`;
    expect(work.shell(`banana run next.x ${inputs} --diff --jobs 2 | ${tool}`)).toMatchObject({ status: 0 });
    expect(contents(work, Object.keys(encoded("ask")))).toEqual(encoded("ask"));
    expect(names.filter((name) => work.read(name) !== "ask a;\n")).toEqual([]);
  });

  test("git applies it in a subfolder of a repository", (context) => {
    need(context, "git");
    const work = project(filesNamed(["in/a.w"]));
    expect(work.shell("git init -q && cd in && banana run ../next.x . --diff | git apply").status).toBe(0);
    expect(work.read("in/a.w")).toBe("ask a;\n");
  });

  test("names start further up only if a file outside the current folder changes", () => {
    const work = project({ ...filesNamed(["a.w", "in/a.w"]), "same.w": "tell a;" });
    expect(work.shell("cd in && banana run ../next.x . ../same.w --diff")).toMatchObject(printed(DIFF));
    const { stdout, stderr } = work.shell("cd in && banana run ../next.x . ../a.w --diff");
    expect(stdout).toBe(DIFF.replaceAll("a.w", "in/a.w") + DIFF);
    expect(stderr).toContain(`the diff's names start from ${work.root}\n`);
  });

  test("a terminal gets decoded text, in colour unless NO_COLOR is set", (context) => {
    need(context, "script");
    const work = project({ "a.w": ENCODED["utf-16.w"]("say é;\r\n") });
    const shown = (noColour) =>
      work.shell(`TERM=xterm NO_COLOR=${noColour} script -qec 'banana run next.x a.w --diff' /dev/null`).stdout;
    expect(shown("")).toContain("\x1b[31m-say é;\x1b[0m\r\n\x1b[32m+ask é;\x1b[0m\r\n");
    expect(shown("1")).toBe(DIFF.replaceAll(" a;", " é;").replaceAll("\n", "\r\n"));
  });
});

describe("the files of a folder", () => {
  test.for([
    [[], ["in/a.w", "in/sub/b.w"]],
    [["--include", "!sub"], ["in/a.w"]],
    [["--include", "*.txt"], ["in/c.txt"]],
    [["--no-ignore"], ["in/a.w", "in/gen/d.w", "in/sub/b.w"]],
    [
      ["in/gen/d.w", "in/c.txt"],
      ["in/a.w", "in/sub/b.w", "in/gen/d.w", "in/c.txt"],
    ],
    [
      ["in/gen", "docs"],
      ["in/a.w", "in/sub/b.w", "in/gen/d.w"],
    ],
  ])("outside a repository, %j", ([args, taken]) => {
    const names = ["in/a.w", "in/sub/b.w", "in/c.txt", "in/gen/d.w", "in/.hidden/e.w", "docs/f.md"];
    expect(project({ ...filesNamed(names), ".gitignore": "/in/gen/" }).next("in", ...args, "--check")).toMatchObject(
      changing(...taken),
    );
  });

  test("--out-dir takes them all", () => {
    const work = project({ ...filesNamed(["in/a.w", "in/b.txt"]), ".gitignore": "*.w" });
    expect(work.next("in", "--out-dir", "out")).toMatchObject(printed(""));
    expect(fs.readdirSync(work.at("out"))).toEqual(["a.w", "b.txt"]);
  });

  test("a folder without inputs says why", () => {
    const work = project({ ...filesNamed(["a/a.w", "b/b.txt"]), ".gitignore": "*.w" });
    expect(work.next("a", "--check")).toMatchObject(refused(1, "--no-ignore takes them"));
    expect(work.next("b", "--check")).toMatchObject(refused(1, "b holds no .w file"));
  });

  test("they are those that git does not ignore", (context) => {
    need(context, "git");
    const folders = ["", "gen/", "a/", "a/gen/", "a/gen/deep/", "a/b/", "a/b/gen/", "c/", "c/d/", "[e]/"];
    const names = ["x.w", "X.w", "y.w", "keep.w", "local.w", "#z.w"];
    const work = project({
      ...filesNamed(folders.flatMap((place) => names.map((name) => `in/${place}${name}`))),
      ".gitignore": "\ufeffgen/\r\n# x.w\r\n/in/x.w\r\nin/**/b/y.w  \r\n\\#z.w\r\nkeep.w/\r\n",
      "in/a/.gitignore": "!/gen/\n/keep.w\n!local.w\n",
      "in/c/.gitignore": "*\n!keep.w\n",
      "in/[e]/.gitignore": "[xy].w\n",
      "in/gen/.gitignore": "!*\n",
    });
    work.shell("git init -q && mkdir -p .git/info && echo local.w > .git/info/exclude");
    const sorted = (line) => work.shell(`${line} | sort`).stdout;
    for (const place of [".", "in/a"]) {
      const byGit = sorted(`cd ${place} && git -c core.ignoreCase=false ls-files -o --exclude-standard '*.w'`);
      expect(byGit).toContain("gen/deep/x.w");
      expect(sorted(`cd ${place} && banana run "${work.at("next.x")}" . --check`)).toBe(byGit);
    }
  });

  test("a repository within another has its own patterns, and a linked work tree those of its main one", () => {
    const work = project({
      ...filesNamed(["in/a.w", "in/tree/a.w", "in/tree/b.w"]),
      ".gitignore": "a.w",
      "in/tree/.git": "gitdir: ../../main/.git/worktrees/tree\n",
      "main/.git/worktrees/tree/commondir": "../..\n",
      "main/.git/info/exclude": "b.w",
    });
    expect(work.next("in", "--check")).toMatchObject(changing("in/tree/a.w"));
  });
});
