import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { load } from "../../dist/index.js";
import { Remapper } from "../../src/unparser/source-maps/remap.ts";
import { eventually, folder, need, printed } from "../support/programs.ts";

describe("remap", () => {
  const program = (last) => `package p;
public class Main {
  public static void main(String[] args) {
    repeat
      args = null;
    until
      (${last});
  }
}
`;
  const transpiled = (last) => {
    const work = folder({ "my src/p/Main.java": program(last) });
    expect(work.banana(["run", "repeat2java.x", "my src", "--out-dir", "my out", "--source-map"]).status).toBe(0);
    return work;
  };
  const source = path.join("my src", "p", "Main.java");

  test("shows the user's own line in javac's message", (context) => {
    need(context, "javac");
    const work = transpiled("missing");
    const { stderr } = work.javac(["my out/p/Main.java"]);
    const expected = `${source}:7: error: cannot find symbol\n      (missing);\n       ^\n  symbol:`;
    expect(work.banana(["remap"], stderr).stdout).toContain(expected);
  });

  test("finds the map for a Java frame by its package", (context) => {
    need(context, "javac");
    const work = transpiled("true");
    const trace = "\tat p.Main.main(Main.java:4)\n\tat q.Main.run(Main.java:4)\n";
    const expected = `\tat p.Main.main(${source}:4)\n\tat q.Main.run(Main.java:4)\n`;
    expect(work.banana(["remap", "my out"], trace).stdout).toBe(expected);
  });

  test("rewrites Node's message and its stack", () => {
    const term = `let js = { Id = [a-z]+ ; p.p : s* ; s.call : Id "(" ")" ";" ; } in
      idx(js) + (| { s.do : "do" Id ; } -> js s.do = '$1();' ; |)`;
    const work = folder({ "m.x": term, "a.in": "\n  do\n\n    boom\n" });
    work.banana(["run", "m.x", "a.in", "-o", "a.js", "--source-map"]);
    const { stdout } = work.banana(["remap"], work.spawn(process.execPath, ["a.js"]).stderr);
    expect(stdout).toMatch(/^a\.in:4\r?\n {4}boom\r?\n {4}\^\r?\n.*\(a\.in:4:5\)/s);
  });

  test("does not trust a map whose file has changed", () => {
    const work = transpiled("true");
    work.write("my out/p/Main.java", "class Main {}");
    const message = "my out/p/Main.java:4: error\n";
    const stderr = expect.stringContaining("has changed since its map");
    expect(work.banana(["remap"], message)).toMatchObject({ stdout: message, stderr });
  });

  test("passes other text byte for byte", () => {
    const work = folder();
    const input = Buffer.from("12:30:01 caf\xe9 None.java:3: error\r\n x\n ^\nno line end", "latin1");
    const { stdout } = work.spawn(process.execPath, [work.command, "remap"], { input, encoding: "buffer" });
    expect(stdout).toEqual(input);
  });

  test("refuses a map that is none, and a map needs an output file", () => {
    const { banana } = folder({ "x.map": "{}" });
    expect(banana(["remap", "x.map"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("not a source map"),
    });
    expect(banana(["run", "lambda.l", "--source-map"], "x").status).toBe(2);
  });
});

/** Line 3 of its output comes from line 5. */
const java = (head = "") => `${head} class Log {\nvoid f() { repeat\n\n;until (a);\nint k; } }`;
const slashed = (text) => text.replaceAll(path.sep, "/");

function mapped(files, ...flags) {
  const work = folder(files);
  const generate = (from, to) =>
    expect(work.banana(["run", "repeat2java.x", from, "--out-dir", to, "--source-map", ...flags]).status).toBe(0);
  generate("src", "out");
  const remap = (text, ...args) => {
    const { status, stdout, stderr } = work.banana(["remap", ...args], text);
    return { status, stdout: slashed(stdout), stderr: slashed(stderr) };
  };
  return { ...work, generate, remap };
}

describe("encodings", () => {
  test.for([
    ["latin2", Buffer.from(java("/* \xb3\xf3d\xbc */"), "latin1")],
    ["shift_jis", Buffer.from(java("/* \x93\xfa\x96\x7b */"), "latin1")],
    ["utf-16le", Buffer.from(java(), "utf16le")],
  ])("a file in %s is remapped until it changes", ([encoding, bytes]) => {
    const { remap, write, read } = mapped({ "src/Log.java": bytes }, "--encoding", encoding);
    expect(remap("out/Log.java:3: error\n")).toEqual(printed("src/Log.java:5: error\n"));
    write("out/Log.java", read("out/Log.java", null).subarray(2));
    expect(remap("out/Log.java:3\n")).toEqual({
      status: 0,
      stdout: "out/Log.java:3\n",
      stderr: expect.stringContaining("Log.java has changed"),
    });
  });

  test("the rest of a line with a place keeps its bytes", () => {
    const { spawn, command } = mapped({ "src/é/Log.java": java() });
    const line = (place) => Buffer.concat([Buffer.from(place), Buffer.from(": caf\xe9\r\n", "latin1")]);
    const { stdout } = spawn(process.execPath, [command, "remap"], {
      input: line("out/é/Log.java:3"),
      encoding: "buffer",
    });
    expect(stdout).toEqual(line(`${path.join("src/é/Log.java")}:5`));
  });
});

describe("a map's sources", () => {
  const name = "C# 100%25/é/Log.java";

  test("are URLs", () => {
    const { root, read, remap } = mapped({ [`src/${name}`]: java() });
    const [url] = JSON.parse(read(`out/${name}.map`)).sources;
    expect(fileURLToPath(new URL(url, pathToFileURL(path.join(root, "out", name))))).toBe(path.join(root, "src", name));
    expect(remap(`out/${name}:3\n`)).toEqual(printed(`src/${name}:5\n`));
  });

  test.for([
    ["a b#1.l", "a%20b%231.l"],
    ["c:d", "c%3Ad"],
    ["file:///a%20b", "file:///a%20b"],
    [undefined, "<input>"],
  ])("from the library, for the name %s, are %s", ([name, url]) => {
    const { sourceMap } = load('idx({ e.a : "a" ; })').run("a", { name, sourceMap: true });
    expect(JSON.parse(sourceMap).sources).toEqual([url]);
  });

  test("are plain paths in the first format", () => {
    const { read, write, remap } = mapped({ "src/a%20b/Log.java": java() });
    const { x_banana_format, ...map } = JSON.parse(read("out/a%20b/Log.java.map"));
    write("out/a%20b/Log.java.map", JSON.stringify({ ...map, sources: ["../../src/a%20b/Log.java"] }));
    expect(remap("out/a%20b/Log.java:3\n")).toEqual(printed("src/a%20b/Log.java:5\n"));
  });

  test.for([
    ["my%20a.ts", "my a.ts"],
    ["C# 100%/a.ts", "C# 100%/a.ts"],
    ["webpack://app/a.ts", "webpack://app/a.ts"],
  ])("from another tool: %s is %s", ([source, shown]) => {
    const { banana } = folder({ "a.js.map": JSON.stringify({ version: 3, sources: [source], mappings: "AACA" }) });
    expect(slashed(banana(["remap"], "a.js:1\n").stdout)).toBe(`${shown}:2\n`);
  });

  test("a damaged map does not end the filter", () => {
    const { write, remap } = mapped({ "src/Log.java": java() });
    write("out/Log.java.map", "{");
    const stderr = expect.stringContaining("warning: out/Log.java.map is not a source map");
    expect(remap("out/Log.java:3\nmore\n")).toEqual({ status: 0, stdout: "out/Log.java:3\nmore\n", stderr });
  });
});

describe("a Java stack trace", () => {
  const frame = (name, place = "Log.java:3") => `\tat ${name}.lambda$f$0(${place})\n`;
  const others = ["app.Log", "util.Log", "Log", "app.util.more.Log", "my.app.util.Log"]
    .map((name) => frame(name))
    .join("");

  test.for([
    ["Log.java", "package app.util;"],
    ["app/util/Log.java", "/* package app; */ package app . util ;"],
  ])("takes %s only for its own package, even once it is removed", ([file, head]) => {
    const { remap, root } = mapped({ [`src/${file}`]: java(head) });
    const trace = (place) => frame("app.util.Log$Inner", place) + frame("loader/mod@1.0/app.util.Log", place) + others;
    for (const _ of ["present", "removed"]) {
      for (const args of [["out"], []]) expect(remap(trace(), ...args)).toEqual(printed(trace(`src/${file}:5`)));
      fs.rmSync(path.join(root, "out", file), { force: true });
    }
  });

  test("tells the files of one name apart, the one without a package too", () => {
    const { remap } = mapped({ "src/Log.java": java(), "src/é/Log.java": java("package é;") });
    const expected = frame("Log", "src/Log.java:5") + frame("é.Log", "src/é/Log.java:5");
    expect(remap(frame("Log") + frame("é.Log"))).toEqual(printed(expected));
  });

  test("says once that there is no map, but not for Java's own classes", () => {
    const { banana } = folder();
    const stderr = expect.stringMatching(/^banana: warning: no source map for Log.java .*\n *help: .*\n$/);
    expect(banana(["remap"], others)).toMatchObject({ status: 0, stdout: others, stderr });
    const platform = frame("java.base/java.util.List", "List.java:3");
    expect(banana(["remap"], platform)).toMatchObject(printed(platform));
    expect(banana(["remap", "."], others).stderr).toContain("there is no source map in .");
  });

  test.for(["mapped", "plain"])("does not guess between its file and another %s one", (kind) => {
    const { remap, generate, write } = mapped({ "src/Log.java": java() });
    if (kind === "mapped") generate("src", "other");
    else write("other/Log.java", "class Log {}");
    const stderr = expect.stringContaining("may be other/Log.java or out/Log.java");
    expect(remap(frame("Log"))).toEqual({ status: 0, stdout: frame("Log"), stderr });
    expect(remap(frame("Log"), "out")).toEqual(printed(frame("Log", "src/Log.java:5")));
  });
});

describe("as a filter", () => {
  const map = { originalOf: (line) => ({ file: "src/A.java", line: line + 100, column: 0, text: "mine" }) };
  const remapper = () =>
    new Remapper((file, inPackage) => (file === (inPackage ? "A.java" : "out/A.java") ? map : undefined));
  const TEXT =
    "out/A.java:12: error\ntheirs\n ^\nsee out/A.java:[3,4] and out/A.java:5:6\n\tat p.A.f(A.java:78)\nName? ";
  const REMAPPED =
    "src/A.java:112: error\nmine\n^\nsee src/A.java:[103,1] and src/A.java:105:1\n\tat p.A.f(src/A.java:178)\nName? ";

  test("it does not matter where the text is split, nor if it pauses there, except within a path's first word", () => {
    for (let at = 0; at <= TEXT.length; at++) {
      const each = remapper();
      const pauses = !/\b(o|ou|out)$/.test(TEXT.slice(0, at));
      const parts = [each.write(TEXT.slice(0, at)), pauses ? each.pause() : "", each.write(TEXT.slice(at)), each.end()];
      expect(parts.join(""), TEXT.slice(0, at)).toBe(REMAPPED);
    }
  });

  test.for(["Name? ", "Name", "Name:", "> ", "Go on (y/n)?", "Loading...", "3/10"])(
    "the prompt %j does not wait",
    (prompt) => {
      const each = remapper();
      expect(each.write(prompt) + each.pause()).toBe(prompt);
    },
  );

  test("a place that has partly been passed on is followed by its original", () => {
    const each = remapper();
    const parts = [each.write("in out/A."), each.flush(), each.write("java:1"), each.flush(), each.write("2!\n")];
    expect(parts).toEqual(["", "in out/A.", "", "", "java:12 [src/A.java:112]!\n"]);
  });

  test("a prompt and a last message come out while the input is open, and a closed pipe ends it", async () => {
    const { child, ended } = mapped({ "src/Log.java": java() }).start(["remap"]);
    let shown = "";
    child.stdout.on("data", (chunk) => (shown += chunk));
    child.stdin.write("Name? ");
    await eventually(() => shown).toBe("Name? ");
    child.stdin.write("\nout/Log.java:3: warning\n");
    await eventually(() => slashed(shown)).toBe("Name? \nsrc/Log.java:5: warning\n");
    child.stdout.destroy();
    child.stdin.write("more\n");
    expect(await ended).toEqual([0, null]);
  });

  test.skipIf(process.platform === "win32")("the input may be a file", () => {
    const { shell } = mapped({ "src/Log.java": java(), log: "out/Log.java:3" });
    expect(shell("banana remap < log")).toMatchObject(printed("src/Log.java:5"));
  });
});
