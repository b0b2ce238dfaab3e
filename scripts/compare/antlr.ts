// Compares with ANTLR on a clone of antlr/grammars-v4. A tree counts as the set of its rules' ranges in the text, which
// does not depend on ladders, copies or the nonterminals made for sub-rules.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { importAntlr } from "../../src/import/antlr/antlr.ts";
import type { ImportedRules } from "../../src/import/model/model.ts";
import { filesBeside, type Node, parserOf, type Subject, sourceOf } from "./imported.ts";

const LARGEST_GRAMMAR: number = 16_000;
const LARGEST_EXAMPLE: number = 8_000;
const EXAMPLES_EACH: number = 10;

interface Job {
  readonly name: string;
  readonly results: string;
  readonly grammar: string;
  readonly start: string;
  readonly examples: readonly string[];
}

/** ANTLR's trees are kept in `work`, so it runs only once for each grammar. */
export function antlrSubjects(clone: string, folders: readonly string[], work: string): Subject[] {
  const jobs = folders.flatMap((name) => jobFor(clone, name, work));
  const missing = jobs.filter(({ results }) => !fs.existsSync(results));
  if (missing.length > 0) {
    const jar = process.env.ANTLR_JAR;
    if (!jar) throw new Error("set ANTLR_JAR to the complete jar of ANTLR 4.13");
    const input = missing.map((job) => `${[job.results, job.grammar, job.start, ...job.examples].join("\t")}\n`);
    const { error, status } = spawnSync("java", ["-Xss64m", "-cp", jar, "scripts/compare/Spans.java"], {
      input: input.join(""),
      stdio: ["pipe", "ignore", "inherit"],
    });
    if (status !== 0) throw error ?? new Error("java failed");
  }
  return jobs.map(subjectOf);
}

/** A folder counts if it has one small parser grammar that needs no code, names its start rule, and has examples. */
function jobFor(clone: string, name: string, work: string): Job | [] {
  const folder = path.join(clone, name);
  const [pom, below] = [path.join(folder, "pom.xml"), path.join(folder, "examples")];
  if (!fs.existsSync(pom) || !fs.existsSync(below)) return [];
  const start = /<entryPoint>\s*(\w+)/.exec(sourceOf(pom).text)?.[1];
  const sources = fs.readdirSync(folder).flatMap((file) => (file.endsWith(".g4") ? sourceOf(`${folder}/${file}`) : []));
  const parsers = sources.filter(({ text }) => !/^\s*lexer\s+grammar/m.test(text));
  const all = sources.map(({ text }) => text).join("");
  if (!start || parsers.length !== 1 || all.length > LARGEST_GRAMMAR || /superClass|members\s*\{|\}\?/.test(all))
    return [];
  const examples = (fs.readdirSync(below, { recursive: true }) as string[])
    .sort()
    .map((file) => path.join(below, file))
    .filter((file) => !/\.(tree|errors)$/.test(file) && fs.statSync(file).isFile())
    .filter((file) => fs.statSync(file).size <= LARGEST_EXAMPLE)
    .slice(0, EXAMPLES_EACH);
  return { name, results: path.join(work, encodeURIComponent(name)), grammar: parsers[0].name, start, examples };
}

function subjectOf({ name, results, grammar, start, examples }: Job): Subject {
  const parse = parserOf(grammar, start);
  let rules: ImportedRules | undefined;
  /** The rule of the original that a nonterminal stands for. One that was made for a sub-rule has none. */
  const original = (nonterminal: string): string | undefined => {
    rules ??= importAntlr(sourceOf(grammar), filesBeside(grammar), []).rules;
    const rule = rules.get(nonterminal);
    if (rule?.owner === undefined) return rule?.name;
    return rule.isLevel || rule.isCopy ? original(rule.owner) : undefined;
  };
  const spansOf = ({ production, start, end, children }: Node): string[] => {
    const rule = original(production.nonterminal);
    return [...children.flatMap(spansOf), ...(rule !== undefined && start < end ? [`${rule} ${start} ${end}`] : [])];
  };
  const asSet = (lines: readonly string[]): string[] => [...new Set(lines)].filter(Boolean).sort();
  const pairs = examples.flatMap((example, i) => {
    const result = path.join(results, `${i}`);
    if (!fs.existsSync(result)) return [];
    const theirs = asSet(sourceOf(result).text.split(/\r?\n/));
    return { example, theirs, ours: () => asSet(parse(example).flatMap(spansOf)) };
  });
  return { name, pairs };
}
