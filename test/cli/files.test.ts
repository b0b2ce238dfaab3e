// Files as people save them, and what becomes of them when something goes wrong.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { eventually, folder, need, printed, refused } from "../support/programs.ts";

const WORDS = String.raw`{ $ = ([ \t\n] | "\r\n")* ; Word = \p{L}+ ; text.all : line* ; line.say : "say" Word ";" ; }`;
const ARROWS = `idx("words.l") << (| { line.say : "say" Word ";" ; } -> "words.l" + { line.to : "→" Word ; } line.say = '→ $1' ; |)`;
const project = (files = {}) => folder({ "words.l": WORDS, "arrows.x": ARROWS, "in.txt": "say a;", ...files });

const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
const latin1 = (text) => Buffer.from(text, "latin1");

function interrupted(child, ended) {
  child.kill("SIGINT");
  return ended;
}

describe("encodings", () => {
  test.for([
    ["UTF-8", (text) => Buffer.from(text)],
    ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", (text) => utf16(`\ufeff${text}`)],
    ["UTF-16BE", (text) => utf16(`\ufeff${text}`).swap16()],
    ["UTF-32LE", (text) => utf32(`\ufeff${text}`)],
    ["UTF-32BE", (text) => utf32(`\ufeff${text}`).swap32()],
    ["Windows-1252", (text) => latin1(text.replaceAll("œ", "\x9c"))],
  ])("%s serves for terms and programs, and a file keeps it", ([, encode]) => {
    const { banana, read, write } = folder({
      "a.l": encode('{\r\n  s.a : "cœur" ;\n  s.b : "été" ;\r\n}'),
      "a.x": encode(`(| "a.l" -> "a.l"\r\n s.a = 'été' ; s.b = 'cœur' ; |)`),
      in: encode("\tété\r\n"),
    });
    write("a.cata", encode(banana(["reduce", "a.x"]).stdout.replaceAll("\n", "\r\n")));
    expect(banana(["run", "a.cata", "in"])).toMatchObject(printed("\tcœur\r\n"));
    expect(banana(["run", "a.x", "in", "-o", "out"])).toMatchObject(printed(""));
    expect(read("out", null)).toEqual(encode("\tcœur\r\n"));
  });

  test.for([
    ["latin2", "say \xb3;", "→ ł"],
    ["utf-16be", "\0s\0a\0y\0 \x01\x42\0;", "→ ł"],
    // The second of this character's two codes.
    ["shift_jis", "say \xed\x40;", "→ 纊"],
  ])("--encoding %s", ([name, bytes, output]) => {
    expect(project().banana(["run", "arrows.x", "--encoding", name], latin1(bytes))).toMatchObject(printed(output));
  });

  test.for([
    [utf16("say a;"), [], "1:1: error: this looks like UTF-16 without a byte-order mark"],
    [utf16("\ufeffsay a;").subarray(0, 11), [], "1:5: error: the bytes here are not UTF-16"],
    [latin1("\xef\xbb\xbfsay \xe9;"), [], "1:5: error: the bytes here are not UTF-8"],
    [latin1("say \xe9;"), ["--encoding", "ascii"], "1:5: error: the bytes here are not ascii"],
    [latin1("say \xc3\xa9;\nsay \xe9;"), [], "read as Windows-1252, since its line 2 is not UTF-8"],
  ])("bytes that do not fit are explained: %#", ([bytes, options, words]) => {
    expect(project().banana(["run", "words.l", ...options], bytes)).toMatchObject(refused(1, words));
  });

  // Each pair is two codes of one character, of which an encoder writes only one.
  test.for([
    ["euc-jp", "\xad\xf0", "\xa2\xe2"],
    ["gbk", "\xa2\xe3", "\x80"],
    ["shift_jis", "\xed\x40", "\xfa\x5c"],
    ["big5", "\xa2\xcc", "\xa4\x51"],
  ])("in %s, text that is copied keeps its bytes, wherever it goes", ([name, a, b]) => {
    const work = folder({
      "s.l": '{ $ = (" " | "#" [^#]* "#")* ; T = [^ #<>]+ ; s.all : e* ; e.pair : "<" T T ">" ; .one : T ; }',
      "swap.x": `idx("s.l") << (| { e.pair : "<" T T ">" ; } -> "s.l" e.pair = '<$2 $1>' ; |)`,
      "same.rw": 'use "s.l" ; main : s -> s ; main(x) = x ;',
      in: latin1(`#${a}${b}# ${b} <${a}1 #${b}# 2${b}> #${b}${a}# ${a}`),
    });
    expect(work.banana(["run", "swap.x", "in", "--encoding", name, "-o", "out"])).toMatchObject(printed(""));
    expect(work.read("out", "latin1")).toBe(`#${a}${b}# ${b} <#${b}# 2${b} ${a}1> #${b}${a}# ${a}`);
    expect(work.banana(["rewrite", "same.rw", "in", "--encoding", name, "-o", "out"])).toMatchObject(printed(""));
    expect(work.read("out", null)).toEqual(work.read("in", null));
  });

  test("a stray byte among UTF-8 is shown, in a program and in a term", () => {
    const mixed = (before, after) => Buffer.concat([Buffer.from(before), latin1("é"), Buffer.from(after)]);
    const work = folder({
      "any.l": mixed("// Grüße\n// caf", "\n{ T = [^]+ ; s.s : T ; }"),
      in: mixed("日本\nab", ""),
    });
    const { status, stderr } = work.banana(["run", "any.l", "in", "-o", "out"]);
    expect([status, work.read("out", null)]).toEqual([0, work.read("in", null)]);
    expect(stderr.match(/^\S+ warning: the byte 0xE9 here is not UTF-8/gm).map((line) => line.split(" ")[0])).toEqual([
      "any.l:2:7:",
      "in:2:3:",
    ]);
    expect(work.banana(["parse", "any.l", "in"]).stderr).toContain("in:2:3: warning");
    expect(work.banana(["run", "any.l", "in", "-q"]).stderr).toBe("");
  });

  test("an output that declares an encoding is written in it", () => {
    const entry = "@misc{a, title = {Größe}}";
    const work = folder({ "a.bib": latin1(entry), "b.bib": utf16(`\ufeff${entry}`) });
    for (const input of ["a.bib", "b.bib"]) {
      expect(work.banana(["run", "bibtex2xml.x", input, "-o", "out.xml"])).toMatchObject(printed(""));
      expect(work.read("out.xml")).toMatch(/^<\?xml[^>]*UTF-8.*Größe/s);
    }
    const declaration = '<?xml version="1.0" encoding="ISO-8859-2"?>';
    const term = `(| { T = [^]+ ; s.s : T ; } -> { T = [^]+ ; s.s : ${JSON.stringify(declaration)} ~T ; } s.s = s.s($1) ; |)`;
    expect(work.banana(["run", "-e", term, "-o", "out.xml"], "ł")).toMatchObject(printed(""));
    expect(work.read("out.xml", "latin1")).toBe(`${declaration}\xb3`);
    expect(work.banana(["run", "-e", term, "-o", "out.xml"], "日")).toMatchObject(refused(1, "ISO-8859-2 cannot hold"));
  });

  test("a character that the output's encoding cannot hold is an error", () => {
    const { banana, read } = project({ "in.txt": latin1("say é;"), out: "old" });
    expect(banana(["run", "arrows.x", "in.txt", "-o", "out"])).toMatchObject(
      refused(1, '"→" (U+2192), which Windows-1252 cannot hold'),
    );
    expect(read("out")).toBe("old");
  });
});

describe("messages", () => {
  test("name what cannot be seen, and pass no control character", () => {
    const inputs = { 1: "say\u00a0a;", 2: "say “a”;", 3: "say a;\rsay b;", 4: "say e\u0301;", 5: "\x1b[31m\u202e\x9b" };
    const { stderr } = project(inputs).banana(["run", "words.l", ...Object.keys(inputs)]);
    expect(stderr.match(/(?<=but found ).*/g)).toEqual([
      "a no-break space (U+00A0)",
      "a curly quote (U+201C)",
      "a carriage return (U+000D)",
      "a combining mark (U+0301)",
      "an escape character (U+001B)",
    ]);
    expect(stderr).toContain("| �[31m��\n");
  });

  test("have their marker under tabs and wide characters", () => {
    const { stderr } = project().banana(["run", "words.l"], "\tsay 漢字;\t!");
    expect(stderr).toContain("  1 | \tsay 漢字;\t!\n    | \t         \t^\n");
  });
});

describe("paths", () => {
  test("may have blanks and accents, and an input may be empty", () => {
    const { banana, read } = project({ "dé jà/007": "say a;", "dé jà/vide": "" });
    expect(banana(["run", "arrows.x", "dé jà", "dé jà/007", "--out-dir", "là bas"])).toMatchObject(printed(""));
    expect([read("là bas/007"), read("là bas/vide")]).toEqual(["→ a", ""]);
  });

  test("in a term may have Windows' separators", () => {
    const term = String.raw`"lib\new.l" + ".\\lib\\new.l" + "lib\..\words.l"`;
    expect(project({ "lib/new.l": WORDS }).banana(["run", "-e", term, "in.txt"])).toMatchObject(printed("say a;"));
  });

  test("may be pipes", (context) => {
    need(context, "bash");
    const line = "banana run <(banana reduce arrows.x) <(cat in.txt) in.txt --jobs 2";
    expect(project().shell(line)).toMatchObject(printed("→ a→ a"));
  });

  test.for(["new/", ""])("-o '%s' names no file", (name) => {
    expect(project().banana(["run", "words.l", "-o", name])).toMatchObject(refused(2, "-o takes the name of a file"));
  });
});

describe.skipIf(process.platform === "win32")("links", () => {
  const link = (work, target, name) => fs.symlinkSync(target, path.join(work.root, name));

  test.for(["soft", "hard", "here/in.txt", "here/words.l"])("%s leads to an input, and is not written", (output) => {
    const work = project();
    link(work, "in.txt", "soft");
    link(work, ".", "here");
    fs.linkSync(path.join(work.root, "in.txt"), path.join(work.root, "hard"));
    expect(work.banana(["run", "arrows.x", "in.txt", "-o", output])).toMatchObject(refused(1, "is an input"));
    expect([work.read("in.txt"), work.read("words.l")]).toEqual(["say a;", WORDS]);
  });

  test("an output is written through its link, and keeps its mode", () => {
    const work = project({ real: "old" });
    link(work, "real", "out");
    fs.chmodSync(path.join(work.root, "real"), 0o666);
    expect(work.banana(["run", "arrows.x", "in.txt", "-o", "out"])).toMatchObject(printed(""));
    expect([work.read("real"), fs.statSync(path.join(work.root, "real")).mode & 0o777]).toEqual(["→ a", 0o666]);
  });

  test("an output that is a descriptor is written as it is", (context) => {
    need(context, "bash");
    const work = project({ log: "precious\n" });
    link(work, "/dev/stdout", "mine");
    const run = "banana run arrows.x in.txt -o";
    const line = `${run} /dev/stdout >> log; ${run} /dev/fd/3 3>> log; { ${run} mine; ${run} /dev/stderr 2>&1; } >> log`;
    expect(work.shell(line)).toMatchObject(printed(""));
    expect(work.read("log")).toBe(`precious\n${"→ a".repeat(4)}`);
    // Here the descriptors are sockets, which cannot be opened by name.
    expect(work.banana(["run", "arrows.x", "/dev/stdin", "-o", "/dev/stdout"], "say b;")).toMatchObject(printed("→ b"));
    expect(work.shell(`${run} mine --source-map >> log`)).toMatchObject(refused(2, "needs -o FILE"));
  });

  test("a read-only output is refused, and its map is left too", () => {
    const work = project({ out: "old", "out.map": "old" });
    fs.chmodSync(path.join(work.root, "out"), 0o444);
    const result = work.banana(["run", "arrows.x", "in.txt", "-o", "out", "--source-map"]);
    expect(result).toMatchObject(refused(1, "cannot write out: it is read-only"));
    expect([work.read("out"), work.read("out.map")]).toEqual(["old", "old"]);
  });

  test.runIf(process.getuid?.() === 0)("root keeps the owner of a file that it replaces", () => {
    const work = project({ out: "old" });
    const file = path.join(work.root, "out");
    fs.chownSync(file, 1234, 5678);
    fs.chmodSync(file, 0o2750);
    expect(work.banana(["run", "arrows.x", "in.txt", "-o", "out"])).toMatchObject(printed(""));
    expect(fs.statSync(file)).toMatchObject({ uid: 1234, gid: 5678, mode: 0o102750, size: 5 });
  });

  test("a link at the temporary file's name is not followed", () => {
    const work = project({ victim: "mine", "foreseen.cjs": "Math.random = () => 0.5;" });
    link(work, "victim", ".banana-i.tmp");
    const result = work.spawn(process.execPath, ["-r", "./foreseen.cjs", work.command, "run", "arrows.x", "-o", "out"]);
    expect(result).toMatchObject(refused(1, "cannot write out"));
    expect([work.read("victim"), work.read(".banana-i.tmp")]).toEqual(["mine", "mine"]);
  });

  test("two outputs that a link joins are refused, though neither exists yet", () => {
    const work = project({ "src/a": "", "src/b": "", "out/other": "" });
    link(work, "a", "out/b");
    expect(work.banana(["run", "words.l", "src", "--out-dir", "out"])).toMatchObject(
      refused(1, "would both be written"),
    );
  });
});

describe.skipIf(process.platform === "win32")("faults", () => {
  const LONG = "say abc;\n".repeat(30_000);

  test("a write that fails leaves the old file, and no other", (context) => {
    need(context, "bash");
    const { shell, read, list } = project({ long: LONG, out: "old" });
    const before = list();
    expect(shell("ulimit -f 8; banana run arrows.x long -o out")).toMatchObject(refused(1, "cannot write out"));
    expect([read("out"), list()]).toEqual(["old", before]);
  });

  test("so does a source map that cannot be written", () => {
    const { banana, read, list } = project({ out: "old", "out.map/file": "" });
    const before = list();
    expect(banana(["run", "arrows.x", "in.txt", "-o", "out", "--source-map"])).toMatchObject(refused(1, "out.map"));
    expect([read("out"), list()]).toEqual(["old", before]);
  });

  test("a full disk is named", (context) => {
    need(context, "bash", "/dev/full");
    expect(project().shell("banana run words.l in.txt > /dev/full")).toMatchObject(refused(1, "the disk is full"));
  });

  test("a closed pipe is quiet", (context) => {
    need(context, "bash");
    const line = "set -o pipefail; banana run arrows.x long long | head -1";
    expect(project({ long: LONG }).shell(line)).toMatchObject(printed("→ abc\n"));
  });

  // The last input is a pipe that nobody writes to, so the run is surely under way when the signal comes.
  test.for(["1", "2"])("Ctrl-C with --jobs %s leaves only whole files", async (jobs, context) => {
    need(context, "mkfifo");
    const names = Array.from({ length: 12 }, (_, i) => `${i}.txt`);
    const work = project(Object.fromEntries([...names.map((name) => [name, LONG]), ["out/pipe", "old"]]));
    work.spawn("mkfifo", ["pipe"]);
    const { child, ended } = work.start(["run", "arrows.x", ...names, "pipe", "--out-dir", "out", "--jobs", jobs]);
    await eventually(() => work.list().some((name) => /^out\/\d/.test(name))).toBe(true);
    expect(await interrupted(child, ended)).toEqual([null, "SIGINT"]);
    const contents = work.list().flatMap((name) => (name.startsWith("out/") ? work.read(name) : []));
    expect(new Set(contents)).toEqual(new Set(["old", "→ abc\n".repeat(30_000)]));
  });

  test("Ctrl-C waits for the threads that are writing", async () => {
    const work = project(
      Object.fromEntries(Array.from({ length: 3000 }, (_, i) => [`in/${i}`, "say a;\n".repeat(600)])),
    );
    const { child, ended } = work.start(["run", "arrows.x", "in", "--out-dir", "out", "--jobs", "4"]);
    await eventually(() => fs.existsSync(path.join(work.root, "out/1200"))).toBe(true);
    expect(await interrupted(child, ended)).toEqual([null, "SIGINT"]);
    const outputs = work.list().filter((name) => name.startsWith("out/"));
    expect(outputs.filter((name) => !/\/\d+$/.test(name) || work.read(name) !== "→ a\n".repeat(600))).toEqual([]);
  });

  test("Ctrl-C stops endless rules, also behind a file that has been written", async () => {
    const work = folder({
      "loop.rw": "main : Int -> Int ; main(0) = 0 ; main(n) = main(n) ;",
      "in/a": "0",
      "in/b": "1",
    });
    const { child, ended } = work.start(["rewrite", "loop.rw", "in", "--out-dir", "out", "--max-steps", "1e15"]);
    await eventually(() => work.list()).toContain("out/a");
    expect(await interrupted(child, ended)).toEqual([null, "SIGINT"]);
  });
});

describe("--include", () => {
  const FILES = ["a.txt", "b.md", "sub/c.txt", "test/d.txt", "test/deep/e.txt", ".hidden/f.txt"];
  test.for([
    [["*.txt", "!test/**"], "a.txt sub/c.txt"],
    [["!test", "*.txt"], "a.txt sub/c.txt"],
    [["!test/", "!*.md"], "a.txt sub/c.txt"],
    [["!deep", "!.hidden"], "a.txt b.md sub/c.txt test/d.txt"],
    [["!(*.txt)"], "b.md"],
  ])("%j takes %s", ([globs, taken]) => {
    const work = project(Object.fromEntries(FILES.map((name) => [`in/${name}`, ""])));
    const options = globs.flatMap((glob) => ["--include", glob]);
    expect(work.banana(["run", "words.l", "in", "--out-dir", "out", ...options])).toMatchObject(printed(""));
    expect(work.list().flatMap((name) => /^out\/(.*\.\w+)$/.exec(name)?.[1] ?? [])).toEqual(taken.split(" "));
  });
});

test.for([
  [["--include", ""], "the value of --include is empty"],
  [["--include", "!"], "needs a glob after the !"],
  [["--include", "*".repeat(70_000)], "cannot use this glob"],
  [["--start", ""], "the value of --start is empty"],
  [["-I", ""], "the value of -I is empty"],
  [["--no-start"], "there is no option --no-start"],
  [["--no-include"], "there is no option --no-include"],
  [["--no-max-work"], "there is no option --no-max-work"],
])("an option without a proper value is wrong usage: %#", ([options, words]) => {
  const { banana } = project({ "in/a": "" });
  expect(banana(["run", "words.l", "in", "--out-dir", "out", ...options])).toMatchObject(refused(2, words));
});

test("an operand cannot be negated", () => {
  expect(project().banana(["run", "--no-term"])).toMatchObject(refused(2, "there is no option --no-term"));
});

describe("folders behind links", () => {
  const linked = (files) => {
    const work = project(files);
    fs.symlinkSync(path.join(work.root, "in/sub"), path.join(work.root, "link"), "junction");
    return work;
  };

  test.skipIf(process.platform === "win32")("link/.. is the parent of the link's target", () => {
    const { banana, read, list } = linked({ "in/a": "say a;", "in/sub/b": "say b;", a: "mine" });
    expect(banana(["run", "arrows.x", "link/..", "--out-dir", "out"])).toMatchObject(printed(""));
    expect(list().filter((name) => name.startsWith("out/"))).toEqual(["out/a", "out/sub", "out/sub/b"]);
    expect(banana(["run", "arrows.x", "in", "--out-dir", "link/.."])).toMatchObject(refused(1, "is an input"));
    expect(banana(["run", "arrows.x", "in/a", "--out-dir", "link/../new"])).toMatchObject(printed(""));
    expect(banana(["run", "arrows.x", "in/a", "-o", "link/../newer/a"])).toMatchObject(printed(""));
    expect(["a", "in/a", "in/new/a", "in/newer/a"].map((name) => read(name))).toEqual(["mine", "say a;", "→ a", "→ a"]);
  });

  test("an output folder within the input is left out under any name", () => {
    const { banana, read } = linked({ "in/a": "say a;", "in/sub/a": "an earlier output" });
    expect(banana(["run", "arrows.x", "in", "--out-dir", "link"])).toMatchObject(printed(""));
    expect(read("in/sub/a")).toBe("→ a");
  });
});

test.runIf(process.platform === "linux")("a name that is not UTF-8 is named as the fault", () => {
  const { root, banana } = project({ "in/a": "say a;" });
  fs.writeFileSync(Buffer.concat([Buffer.from(`${root}/in/`), latin1("é")]), "say b;");
  expect(banana(["run", "arrows.x", "in", "--out-dir", "out"])).toMatchObject(refused(1, "its name is not UTF-8"));
});
