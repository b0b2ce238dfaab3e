// `npm run bench [-- WORDS]` runs the groups of benchmarks whose names contain these words.
import assert from "node:assert";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { editingTimes, programTimes } from "./editing.ts";
import {
  BEAN_MACRO,
  beanDenseJava,
  CHECKED_EXTENSIONS,
  CLOSED_ELSE,
  calculations,
  FLAT_CALCULATOR,
  GREEDY_ELSE,
  javaExtensions,
  json,
  LADDER_CALCULATOR,
  macroDenseJava,
  SCALING_INPUTS,
} from "./inputs.ts";
import { unpackJdk } from "./jdk.ts";
import { checkAnswer, REWRITING_BENCHMARKS } from "./maude.ts";
import { type Action, execute, medians } from "./measure.ts";

const BANANA: string = path.join(__dirname, "../banana.cjs");
const AST_GREP: string = path.join(__dirname, "../../bench/node_modules/@ast-grep/cli/ast-grep");
const work: string = fs.mkdtempSync(path.join(os.tmpdir(), "banana-bench-"));

process.env.XDG_CACHE_HOME = path.join(work, "cache");

function node(...args: string[]): Action {
  return (): void => execute(process.execPath, args, work);
}

function banana(...args: string[]): Action {
  return node(BANANA, ...args);
}

let outputs: number = 0;

/** Each round writes to a new folder, the last of which is `out${outputs}`. */
function overFolder(term: string, folder: string, jobs: number = 1, ...flags: string[]): Action {
  return (): void => banana("run", term, folder, "--out-dir", `out${++outputs}`, "--jobs", `${jobs}`, ...flags)();
}

function peer(name: string, folder: string): Action {
  return node(path.join(__dirname, "peer.cjs"), name, folder);
}

function write(file: string, text: string): void {
  fs.mkdirSync(path.dirname(path.join(work, file)), { recursive: true });
  fs.writeFileSync(path.join(work, file), text);
}

function show(ratio: number, what: string): void {
  console.log(`${ratio.toFixed(2).padStart(7)}  ${what}`);
}

function compare(what: string, ours: Action, peers: Readonly<Record<string, Action>>, rounds?: number): void {
  const [own, ...others] = medians([ours, ...Object.values(peers)], rounds);
  for (const [i, name] of Object.keys(peers).entries()) {
    show(own / others[i], `${what}, over ${name} (${own.toFixed(2)} s and ${others[i].toFixed(2)} s)`);
  }
}

function javaPeers(folder: string): Record<string, Action> {
  return { Lezer: peer("lezer-java", folder), "tree-sitter": peer("tree-sitter-java", folder) };
}

const BARE: Record<string, Action> = { "node -e 0": node("-e", "0") };

const GROUPS: Readonly<Record<string, () => void | Promise<void>>> = {
  "java/util": (): void => {
    const util = unpackJdk("java.base/java/util", work);
    compare("run on java/util", overFolder("repeat2java.x", util), javaPeers(util));
    const lezer = { Lezer: javaPeers(util).Lezer };
    compare("the same with --no-cache", overFolder("repeat2java.x", util, 1, "--no-cache"), lezer);
    const replacing = banana("run", "repeat2java.x", util, "--out-dir", `out${outputs}`, "--jobs", "1");
    compare("the same onto earlier outputs", replacing, lezer);
    compare("the same with java-sugar.x", overFolder("java-sugar.x", util, 1, "--quiet"), lezer);
  },
  search: (): void => {
    const base = unpackJdk("java.base", work);
    for (const pattern of ["$X.length() == 0", "$X == null"]) {
      const counts = new Set<number>();
      const counting =
        (program: string, ...args: string[]): Action =>
        (): void =>
          execute(program, [...args, base], work, (printed) => counts.add(JSON.parse(printed).length));
      const ours = counting(process.execPath, BANANA, "search", "java.l", "--json", "--jobs", "1", pattern);
      const theirs = counting(AST_GREP, "run", "-l", "java", "-j", "1", "--json=compact", "-p", pattern);
      compare(`search for ${pattern} in java.base`, ours, { "ast-grep": theirs }, 3);
      assert.equal(counts.size, 1, `the numbers of matches differ: ${[...counts]}`);
    }
    const util = path.join(base, "java/util");
    for (const rule of ["'$x.length() == 0' -> '$x.isEmpty()'", "'$x == null' -> 'null == $x'"]) {
      write(
        "one.rw",
        `use "java.l" ; use "strategies.rw" ; strategy S { ${rule} ; } main : Strategy ; main = bottomUp(try(S)) ;`,
      );
      const rewrite = (): void => banana("rewrite", "one.rw", util, "--out-dir", `out${++outputs}`, "--jobs", "1")();
      compare(`${rule} over java/util`, rewrite, { run: overFolder("java.l", util) });
    }
  },
  "macro-dense Java": (): void => {
    for (let i = 0; i < 100; i++) write(`dense/F${i}.java`, macroDenseJava(500));
    overFolder("repeat2java.x", "dense")();
    compare("run on macro-dense Java", overFolder("repeat2java.x", "dense"), javaPeers(`out${outputs}`), 3);
  },
  "repetition in every line": (): void => {
    write("bean.x", BEAN_MACRO);
    for (let i = 0; i < 100; i++) write(`beans/F${i}.java`, beanDenseJava(400));
    overFolder("bean.x", "beans")();
    compare("run with a repetition in every line", overFolder("bean.x", "beans"), javaPeers(`out${outputs}`), 3);
  },
  JSON: (): void => {
    for (let i = 0; i < 100; i++) write(`json/${i}.json`, json(300));
    const peers = { Lezer: peer("lezer-json", "json"), nearley: peer("nearley-json", "json") };
    compare("run on JSON", overFolder(path.join(__dirname, "../../bench/json.l"), "json"), peers, 3);
  },
  JavaScript: (): void => {
    const compiler = path.join(__dirname, "../../bench/node_modules/typescript/lib/typescript.js");
    const text = fs.readFileSync(compiler, "utf8");
    write("js/typescript.js", text);
    const acorn = { Acorn: peer("acorn", "js") };
    compare("run on TypeScript's compiler", banana("run", "ecmascript.l", compiler, "-o", "out.js"), acorn);
    write("sugared.js", `${text}\nlet a = 1, b = 2\nswap a, b\n`);
    compare("the same with js-sugar.x and one macro", banana("run", "js-sugar.x", "sugared.js", "-o", "out.js"), acorn);
  },
  precedence: (): void => {
    write("flat.l", FLAT_CALCULATOR);
    write("ladder.l", LADDER_CALCULATOR);
    write("sums/all.txt", calculations(400_000));
    compare(
      "run with @precedence",
      overFolder("flat.l", "sums"),
      { "the same as a ladder": overFolder("ladder.l", "sums") },
      9,
    );
  },
  preference: (): void => {
    write("greedy.l", GREEDY_ELSE);
    write("closed.l", CLOSED_ELSE);
    write("ifs", "if if x else x\n".repeat(200_000));
    const closed = { "the same without ambiguity": banana("run", "closed.l", "ifs") };
    compare("a greedy else in every line", banana("run", "greedy.l", "ifs"), closed, 3);
  },
  "letter case and nested comments": (): void => {
    const productions = 's.all : c* ; c.write : "write" Id ";" ; .block : "begin" c* "end" ; Id = [a-z] ;';
    write("flat.l", `{ $ = ([ \\n] | "{" [^}]* "}")* ; ${productions} }`);
    write("flat", "begin write x; { a ( b ) c } write y; end\n".repeat(500_000));
    write("nested.l", `{ @caseless ; @nested "{", "}" ; ${productions} }`);
    write("nested", "BEGIN Write x; { a { b } c } write y; End\n".repeat(500_000));
    const flat = { "one case and flat comments": banana("run", "flat.l", "flat") };
    compare("mixed case and a nested comment in every line", banana("run", "nested.l", "nested"), flat, 5);
  },
  "start-up": (): void => {
    write("Small.java", macroDenseJava(1));
    compare("one small file", banana("run", "repeat2java.x", "Small.java"), BARE, 9);
    compare("the same with --no-cache", banana("run", "repeat2java.x", "Small.java", "--no-cache"), BARE, 9);
    let edits = 0;
    const afterEdit = (): void => {
      write("edited.x", `"repeat2java.x" + ${javaExtensions(1).replace("!= 0", `!= ${++edits}`)}`);
      banana("run", "edited.x", "Small.java")();
    };
    compare("one small file after an edit of the macro", afterEdit, BARE, 9);
  },
  exec: (): void => {
    const program =
      "public class Main { public static void main(String[] a) { int i = 0; repeat i++; until (i > 2); } }";
    write("Main.java", program);
    banana("run", "repeat2java.x", "Main.java", "-o", "expanded/Main.java")();
    const java = (): void => execute("java", ["expanded/Main.java"], work);
    compare("exec of one Java file", banana("exec", "repeat2java.x", "Main.java"), { "java on its output": java }, 9);
  },
  "ten times the input": (): void => {
    for (const [name, term, text] of SCALING_INPUTS) {
      write("small", text(100_000));
      write("large", text(1_000_000));
      compare(`ten times ${name}`, banana("run", "-e", term, "large"), { one: banana("run", "-e", term, "small") }, 3);
    }
  },
  memory: (): void => {
    const text = macroDenseJava(155_000);
    write("Large.java", text);
    write(
      "peak.cjs",
      'process.on("exit", () => require("fs").writeFileSync("peak", String(process.resourceUsage().maxRSS)));',
    );
    node("-r", "./peak.cjs", BANANA, "run", "repeat2java.x", "Large.java", "-o", "Large.out")();
    show(
      (Number(fs.readFileSync(path.join(work, "peak"))) * 1024) / text.length,
      "peak memory for 10 MB of Java, over its size",
    );
  },
  threads: (): void => {
    const twoThreads = (what: string, folder: string, ...flags: string[]): void => {
      const sources = (jobs: number): Action =>
        overFolder("repeat2java.x", folder, jobs, "--include", "*.java", ...flags);
      compare(`--jobs 2 on ${what}`, sources(2), { "--jobs 1": sources(1) });
    };
    const base = unpackJdk("java.base", work);
    twoThreads("java.base", base);
    twoThreads("java.base with --layout pretty", base, "--layout", "pretty");
    fs.mkdirSync(path.join(work, "jdk"));
    twoThreads("the whole JDK", unpackJdk("", path.join(work, "jdk")));
  },
  "reduce and check": (): void => {
    compare("reduce fun-typesafe.x", banana("reduce", "fun-typesafe.x"), BARE);
    for (const count of [10, 100]) write(`${count}.x`, javaExtensions(count));
    compare("reduce 100 Java extensions", banana("reduce", "-q", "100.x"), { 10: banana("reduce", "-q", "10.x") }, 3);
    for (const [what, term, verdict] of CHECKED_EXTENSIONS) {
      const check = (printed: string): void => assert.match(printed, new RegExp(`^${verdict}:`, "m"));
      const args = [BANANA, "check", "-e", term];
      compare(
        `check ${what}`,
        () => execute(process.execPath, args, work, check, Number(verdict === "ambiguous")),
        BARE,
      );
    }
  },
  Maude: (): void => {
    for (const benchmark of REWRITING_BENCHMARKS) {
      write("contest.rw", benchmark.rules);
      write("contest.input", benchmark.input);
      write("contest.maude", `${benchmark.maude}\nquit\n`);
      const answering =
        (program: string, ...args: string[]): Action =>
        (): void =>
          execute(program, args, work, (printed) => checkAnswer(benchmark, program, printed));
      const ours = answering(process.execPath, BANANA, "rewrite", "contest.rw", "contest.input");
      compare(benchmark.name, ours, { Maude: answering("maude", "-no-banner", path.join(work, "contest.maude")) }, 3);
    }
  },
  editor: async (): Promise<void> => {
    const [bare] = medians(Object.values(BARE), 9);
    for (const [what, times] of [...(await editingTimes(BANANA, work)), ...(await programTimes(BANANA, work))]) {
      const sorted = times.toSorted((a, b) => a - b);
      const [median, worst] = [sorted[sorted.length >> 1], sorted[sorted.length - 1]];
      const figures = `${median.toFixed(0)} ms, at worst ${worst.toFixed(0)} ms, and ${(bare * 1000).toFixed(0)} ms`;
      show(median / 1000 / bare, `${what}, over node -e 0 (${figures})`);
    }
  },
};

async function measureGroups(): Promise<void> {
  console.log(`Node ${process.version}, ${os.availableParallelism()} × ${os.cpus()[0]?.model}`);
  for (const [name, measure] of Object.entries(GROUPS))
    if (name.includes(process.argv.slice(2).join(" "))) await measure();
}

void measureGroups().finally(() => fs.rmSync(work, { recursive: true, force: true }));
