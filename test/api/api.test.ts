// The library as it is built.
import { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "../support/term.ts";

const library = createRequire(import.meta.url)("../../dist/index.cjs");
const { load, BananaError } = library;
const lambda = load('"lambda.l"');

function faultsOf(action) {
  try {
    action();
  } catch (thrown) {
    expect(thrown).toBeInstanceOf(BananaError);
    return thrown.diagnostics;
  }
  throw new Error("nothing was thrown");
}

test("it exports only what is documented", () => {
  expect(Object.keys(library).sort()).toEqual(["BananaError", "load", "loadRules", "rewriting"]);
});

test("run gives the output, warnings and a source map; a reduced term does the same", () => {
  const term = load('"lambda-num.x"');
  const result = term.run("\ufeff(f zero)", { name: "a.lam", verify: true, sourceMap: true });
  expect(result).toMatchObject({ output: "(f \\z.z)", warnings: [] });
  expect(JSON.parse(result.sourceMap)).toMatchObject({ version: 3, sources: ["a.lam"] });
  expect(load(term.reduce()).run("(f zero)", { layout: "canonical" }).output).toBe("( f \\ z . z )\n");
  expect(term.run("(succ zero)").warnings).toMatchObject([{ severity: "warning", place: { column: 2 } }]);
});

test("files are found beside the one that names them, before the library", () => {
  const files = { "top/lib/a.l": '"../lambda.l"', "top/lambda.l": '{ s.own : "own" ; }' };
  for (const given of [files, (name) => files[name]])
    expect(load('"lib/a.l"', { name: "top\\main.l", files: given }).parse("own")).toEqual({
      production: "s.own",
      arguments: [],
    });
  expect(faultsOf(() => load('"constructor"', { files }))[0].message).toBe("cannot find the file constructor");
});

test("a place counts code points", () => {
  const [fault] = faultsOf(() => load('{ s.a : "🍌" "a" ; }').run("\n🍌 b", { name: "in" }));
  expect(fault.place).toEqual({ file: "in", line: 2, column: 3, endLine: 2, endColumn: 4 });
  expect(fault.text).toMatch(/^in:2:3: error: expected "a"/);
});

test("unparse takes a deep tree, a shared subtree, or abstract syntax", () => {
  const deep = `${"\\ x . ".repeat(20_000)}x\n`;
  expect(lambda.unparse(lambda.parse(deep))).toBe(deep);
  const x = lambda.parse("x");
  expect(lambda.unparse({ production: "exp.app", arguments: [x, x] })).toBe("( x x )\n");
  expect(lambda.unparse('exp.var("x")')).toBe("x\n");
});

test("a wrong tree is described, and has no place", () => {
  const cyclic = { production: "exp.lam", arguments: ["x"] };
  cyclic.arguments.push({ production: "exp.lam", arguments: ["y", cyclic] });
  for (const [tree, words] of [
    [{ production: "exp.app", arguments: [lambda.parse("x"), cyclic] }, "it holds itself"],
    [{ production: "exp.var", args: [] }, 'an object with the keys ["production","args"] is neither'],
    [{ production: "exp.var", arguments: [7] }, "7 is neither"],
    [{ production: "exp.var", arguments: ["7"] }, '"7" is no Id'],
  ]) {
    const [{ message, place }] = faultsOf(() => lambda.unparse(tree));
    expect([message, place]).toEqual([expect.stringContaining(words), undefined]);
  }
});

test("check gives a witness and its trees", () => {
  const term = load('{ e.a : "a" ; .two : e e ; }');
  const { verdict, ambiguities } = term.check();
  expect([verdict, ambiguities[0].witness]).toEqual(["ambiguous", "a a a"]);
  expect(ambiguities[0].trees.map((tree) => term.unparse(tree))).toEqual(["a a a\n", "a a a\n"]);
});

test("a limit holds for its own term or call", () => {
  const small = load('"lambda.l"', { limits: { output: 4 } });
  expect(faultsOf(() => small.run("(f x)"))[0].message).toContain("the limit of 4 bytes");
  expect(small.run("(f x)", { limits: { output: 5 } }).output).toBe("(f x)");
  expect(faultsOf(() => lambda.parse("(f x)", { limits: { input: 4 } }))[0].message).toContain("the limit of 4 bytes");
  expect(lambda.run("(f x)").output).toBe("(f x)");
});

test.for([
  [() => load(Buffer.from("{}")), "the text of <term> must be a string"],
  [() => load("{}", { file: {} }), "there is no option file"],
  [() => lambda.run("x", { layout: "tidy" }), "the option layout must be keep, canonical or pretty"],
  [() => lambda.run("x", { limits: { output: 0 } }), "the option limits.output must be above 0"],
])("a wrong call is a TypeError: %#", ([call, message]) => {
  expect(call).toThrow(new TypeError(message));
});

test("bundled for a browser, it needs nothing of Node", () => {
  const { outputFiles } = buildSync({
    entryPoints: [path.join(ROOT, "dist/index.js")],
    bundle: true,
    platform: "browser",
    globalName: "banana",
    write: false,
  });
  const term = vm.runInNewContext(`${outputFiles[0].text}; banana.load('"lambda-num.x"')`, {
    performance,
    TextEncoder,
    TextDecoder,
  });
  expect(term.run("zero", { sourceMap: true, verify: true }).output).toBe("\\z.z");
  expect(term.check().verdict).toBe("unambiguous");
});
