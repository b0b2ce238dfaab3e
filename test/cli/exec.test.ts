import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { BANANA, eventually, folder, need, printed, refused } from "../support/programs.ts";

const TIMES = `extend "java.l" {
  SimpleStm.times : "times" "(" count:Exp ")" body:Block => '{
    for (int i = $count; i > 0; i--)
      $body
  }' ;
  SimpleStm.fail : "fail" "!" => '{
    throw new Error();
  }' ;
  SimpleStm.wrong : "wrong" "!" => '{ missing(); }' ;
}`;
const main = (statements, name = "Main") =>
  `public class ${name} {\n  public static void main(String[] args) throws Exception {\n    ${statements}\n  }\n}\n`;

/** Any text, as a program for Node. */
const SCRIPT = '{ @extension ".js" ; $ = "" ; s.all : Text ; Text = [^]+ ; }';

/** A folder in which the command's temporary files can be watched. */
function workIn(files) {
  const [work, temporary] = [folder(files), folder()];
  const env = { ...process.env, TMPDIR: temporary.root, JAVA_TOOL_OPTIONS: undefined };
  const start = (args) => {
    const child = spawn(process.execPath, [BANANA, ...args], { cwd: work.root, env });
    const started = { child, stdout: "", stderr: "", ended: once(child, "close") };
    for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (started[name] += chunk));
    onTestFinished(() => void child.kill("SIGKILL"));
    return started;
  };
  const banana = (args, input = "", more = {}) =>
    work.spawn(process.execPath, [BANANA, ...args], { input, env: { ...env, ...more } });
  return { ...work, banana, start, leftovers: temporary.list };
}

test("arguments, input, output and the status are the program's, and nothing is left behind", (context) => {
  need(context, "javac");
  const program = main("times (2) { System.out.print(args[0] + args[1] + (char) System.in.read()); } System.exit(3);");
  const work = workIn({ "m.x": TIMES, "my work/Main.java": program });
  const result = work.banana(["exec", "m.x", "my work/Main.java", "--", "$(a b);", "--help"], "xy");
  expect(result).toMatchObject({ stdout: "$(a b);--helpx$(a b);--helpy", stderr: "", status: 3 });
  expect([work.list(), work.leftovers()]).toEqual([["m.x", "my work", "my work/Main.java"], []]);
});

test("a compile error is at the user's line, and names the macro only if that wrote the text", (context) => {
  need(context, "javac");
  const work = workIn({ "m.x": TIMES, "Main.java": main("times (1) { }\n    times (1) { int a = b; }\n    wrong!") });
  const { stderr, status } = work.banana(["exec", "m.x", "Main.java"]);
  expect(status).toBe(1);
  expect(stderr).toContain(
    "Main.java:4: error: cannot find symbol\n    times (1) { int a = b; }\n                        ^\n  symbol",
  );
  expect(stderr).toContain(
    "Main.java:5: error: cannot find symbol\n    wrong!\n    ^\nm.x:9:3: note: the fault is in text that the macro SimpleStm.wrong wrote:\n    { missing(); }\n      ^\n",
  );
});

test("a project with packages runs from any folder, with stack traces at the user's lines", (context) => {
  need(context, "javac");
  const helper = (name, statement) =>
    `package ${name};\npublic class Helper {\n  public static void f() { times (1) { }\n    ${statement}\n  }\n}\n`;
  const work = workIn({
    "banana.json": JSON.stringify({ languages: [{ include: ["src/**/*.java"], term: "m.x", outDir: "out" }] }),
    "m.x": TIMES,
    "src/app/Start.java": `package app;\nclass First { }\n${main("times (1) { }\n    a.Helper.f();", "Start")}`,
    "src/a/Helper.java": helper("a", "b.Helper.f();"),
    "src/b/Helper.java": helper("b", "\n    fail!"),
  });
  const frames = (stderr) => stderr.split("\n").filter((line) => line.startsWith("\tat "));
  expect(frames(work.banana(["exec"]).stderr)).toEqual([
    "\tat b.Helper.f(src/b/Helper.java:5) [in SimpleStm.fail, m.x:6:3]",
    "\tat a.Helper.f(src/a/Helper.java:4)",
    "\tat app.Start.main(src/app/Start.java:6)",
  ]);
  expect(work.list().filter((name) => /^out.*java$/.test(name))).toEqual([
    "out/a/Helper.java",
    "out/app/Start.java",
    "out/b/Helper.java",
  ]);
  work.write("src/Other.java", main('System.out.print("other");', "Other"));
  expect(work.banana(["exec"])).toMatchObject(refused(1, "each have a main method"));
  expect(
    work.spawn(process.execPath, [BANANA, "exec", "../Other.java"], { cwd: path.join(work.root, "src/a") }).stdout,
  ).toBe("other");
  expect(work.banana(["exec", "src/a/Helper.java"])).toMatchObject(refused(1, "src/a/Helper.java has no main method"));
});

test("a text of any name is compiled under the name of its public class", (context) => {
  need(context, "javac");
  const program = `// public class No\nclass A { public class Inner { } }\n${main('System.out.print("ran");', "Real")}`;
  expect(workIn().banana(["exec", "java.l", "-"], program)).toMatchObject(printed("ran"));
});

test("a missing JDK is said to be missing, before anything is written", () => {
  const work = workIn();
  work.banana(["init", "java"]);
  expect(work.banana(["exec"], "", { PATH: work.root, JAVA_HOME: "" })).toMatchObject(refused(1, "needs a JDK"));
  expect(work.list()).not.toContain("build");
});

test("a lone word that is no file is not taken for a program that lacks its term", () => {
  const work = workIn({});
  expect(work.banana(["exec", "Main"])).toMatchObject(refused(2, "there is no file Main; give a term and"));
  work.banana(["init", "java"]);
  expect(work.banana(["exec", "Main"])).toMatchObject(refused(2, "there is no file Main; banana exec alone runs"));
  expect(work.banana(["exec", "src"])).toMatchObject(refused(2, "src is a folder; banana exec alone runs"));
});

test("JavaScript and λ-terms run, and anything else needs a command", () => {
  const work = workIn({ "a.fun": "6 * 7", "a.lam": "let k = \\x.x in (k y)", "a.c": "int main() { return 0; }" });
  expect(work.banana(["exec", "fun2js.x", "a.fun"])).toMatchObject(printed("42\n"));
  expect(work.banana(["exec", "lambda-let.x", "a.lam"]).stdout.trim()).toBe("y");
  expect(work.banana(["exec", "c.l", "a.c"])).toMatchObject(refused(1, "--with 'COMMAND {}'"));
  expect(work.banana(["exec", "english2french.x", "a.c"])).toMatchObject(refused(1, "no known way"));
  expect(work.banana(["exec", "a.fun"])).toMatchObject(refused(2, "no banana.json includes a.fun"));
  expect(work.banana(["exec", "fun2js.x"])).toMatchObject(refused(2, "give the file of a program"));
});

test("a Node stack trace is at the user's lines", () => {
  const macro = `extend "javascript.l" { Stm.three : "three" ";" => 'f(1);\nf(2);\nf(3);' ; }`;
  const work = workIn({ "m.x": macro, "a.txt": "function f(x) { return x; }\nthree;\nmissing(1);\n" });
  const { stderr, status } = work.banana(["exec", "m.x", "a.txt"]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^a\.txt:3\nmissing\(1\);\n\^[\s\S]*\(a\.txt:3:1\)/)]);
});

test("--with starts no shell, and a file's name stays one word", () => {
  const name = "a $(touch x) {} '.txt";
  const work = workIn({
    "s.l": SCRIPT,
    [name]: "text",
    "show.cjs":
      "console.log(JSON.stringify(process.argv.slice(2).map((each) => each.replace(/\\/.*banana-\\w+/, '…'))))",
  });
  const show = (command, ...args) =>
    work.banana(["exec", "s.l", name, "--with", `"${process.execPath}" show.cjs ${command}`, ...args]);
  const file = "…/a $(touch x) {} '.js";
  expect(JSON.parse(show(`'a b'"c" --in={} {dir} $HOME`, "--", "-z").stdout)).toEqual([
    "a bc",
    `--in=${file}`,
    "…",
    "$HOME",
    "-z",
  ]);
  expect(JSON.parse(show("").stdout)).toEqual([file]);
  expect(show("{} | cat")).toMatchObject(refused(1, "no shell runs it"));
  expect(show("'{}")).toMatchObject(refused(1, "never closed"));
  expect(work.banana(["exec", "s.l", name, "--with", "no-such-program {}"])).toMatchObject(
    refused(1, "there is no such program"),
  );
  expect([work.list().includes("x"), work.leftovers()]).toEqual([false, []]);
});

test.for(["SIGINT", "SIGTERM"])("%s goes to the program, which decides how it ends", async (signal) => {
  const waiting = 'console.log("ready"); setInterval(() => {}, 1000);';
  const work = workIn({
    "s.l": SCRIPT,
    plain: waiting,
    catching: `process.on("${signal}", () => process.exit(7)); ${waiting}`,
  });
  for (const [program, ending] of [
    ["plain", [null, signal]],
    ["catching", [7, null]],
  ]) {
    const started = work.start(["exec", "s.l", program]);
    await eventually(() => started.stdout).toBe("ready\n");
    started.child.kill(signal);
    expect([await started.ended, work.leftovers()]).toEqual([ending, []]);
  }
});

test("a prompt on standard error is shown while the program waits, and much output is not cut", async () => {
  const program =
    'process.stderr.write("name? "); process.stdin.once("data", () => { process.stdin.destroy(); console.error("x\\n".repeat(1e6) + "end"); });';
  const started = workIn({ "s.l": SCRIPT, program }).start(["exec", "s.l", "program"]);
  await eventually(() => started.stderr).toBe("name? ");
  started.child.stdin.write("a\n");
  expect([await started.ended, started.stderr.length]).toEqual([[0, null], "name? end\n".length + 2e6]);
});

test("--watch starts again after a change of a program, a macro or the project, and stops what still runs", async () => {
  const project = (main) => JSON.stringify({ languages: [{ include: ["*.js"], term: "s.l", main }] });
  const work = workIn({
    "banana.json": project("a.js"),
    "s.l": SCRIPT,
    "a.js": 'console.log("one"); setInterval(() => {}, 1000);',
  });
  const watcher = work.start(["exec", "--watch"]);
  const prints = (text) => eventually(() => watcher.stdout).toContain(text);
  await prints("one\n");
  work.write("a.js", 'console.log("two"); process.exit(4);');
  await eventually(() => watcher.stderr).toContain("exit status 4; watching");
  work.write("s.l", "{");
  await eventually(() => watcher.stderr).toContain("nothing run");
  work.write("s.l", SCRIPT);
  await prints("two\ntwo\n");
  work.write("banana.json", project("b.js"));
  await eventually(() => watcher.stderr).toContain("cannot find the program b.js");
  work.write("b.js", 'console.log("three"); setInterval(() => {}, 1000);');
  await prints("three\n");
  watcher.child.kill("SIGTERM");
  expect([await watcher.ended, work.leftovers()]).toEqual([[null, "SIGTERM"], []]);
});

test.for(["java", "javascript", "lambda", "language"])(
  "init %s writes a project that runs, is unambiguous and passes its tests",
  (kind, context) => {
    if (kind === "java") need(context, "javac");
    const work = workIn();
    expect(work.banana(["init", kind]).status).toBe(0);
    expect(work.banana(["exec"])).toMatchObject(printed(expect.stringMatching(/\S/)));
    expect(work.banana(["check"]).stdout).toMatch(/^unambiguous/m);
    expect(work.banana(["test", "--exec"]).stdout).toContain("2 passed, 0 failed");
  },
);

test("init writes nothing if one of its files is there, but leaves a .gitignore alone", () => {
  const work = workIn({ "src/Main.java": "mine", "other/.gitignore": "mine" });
  expect(work.banana(["init", "java"])).toMatchObject(refused(1, "src/Main.java exists already"));
  expect(work.list()).toEqual(["other", "other/.gitignore", "src", "src/Main.java"]);
  expect(work.banana(["init", "java", "other"]).status).toBe(0);
  expect([work.read("other/.gitignore"), fs.existsSync(path.join(work.root, "other/macros.x"))]).toEqual([
    "mine",
    true,
  ]);
  expect(work.banana(["init", "jav"])).toMatchObject(refused(2, "did you mean java?"));
});
