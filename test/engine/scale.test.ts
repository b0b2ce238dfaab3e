// Inputs that a recursive or a quadratic step would not survive. The chart's size stands in for time.
import { expect, test } from "vitest";
import { checkedTree } from "../../src/algebra/tree.ts";
import { chooseStart } from "../../src/grammar/start.ts";
import { readJsonTree } from "../../src/notation/json.ts";
import { printAbstractSyntax, printJson } from "../../src/notation/print-parse-tree.ts";
import { parserFor } from "../../src/parser/parser.ts";
import { programInput } from "../../src/parser/tree/input.ts";
import { Source } from "../../src/text/source.ts";
import { unparseTree } from "../../src/unparser/unparser.ts";
import { load, outcome, parse, run } from "../support/term.ts";

const inMethod = (body) => `class A { void f() { ${body} } }`;

test.for([
  ["left recursion", '{ s.more : s "x" ; .one : "x" ; }', (n) => "x".repeat(n)],
  ["right recursion", '{ s.more : "x" s ; .one : "x" ; }', (n) => "x".repeat(n)],
  ["right recursion to the empty text", '{ s.more : "x" s ; .none : ; }', (n) => "x".repeat(n)],
  ["right recursion before its own first token", '{ t.t : s "x" ; s.more : "x" s ; .none : ; }', (n) => "x".repeat(n)],
  ["right recursion through a chain", '{ s.more : "x" t ; t.s : s ; .y : "y" ; }', (n) => `${"x".repeat(n)}y`],
  ["an else-if chain", '"java.l"', (n) => inMethod(`${"if (a) f(); else ".repeat(n)};`)],
  ["a long sum", '"java.l"', (n) => inMethod(`x = ${"a * b + ".repeat(n)}1;`)],
  ["nested parentheses", '"java.l"', (n) => inMethod(`x = ${"(".repeat(n)}1${")".repeat(n)};`)],
])("the chart grows linearly on %s", ([, term, text]) => {
  const reduced = load(term);
  const [small, large] = [300, 3000].map((n) => {
    const start = chooseStart(reduced.constant);
    expect(run(reduced, text(n)).output).toBe(text(n));
    parse(reduced.constant, text(n), start, { lr: false });
    return parserFor(reduced.constant).chart.items.length;
  });
  expect(large / small).toBeLessThan(11);
});

test("the LR parser takes Java, where words and operators overlap too", () => {
  const text = inMethod("repeat x = --y + (a) - b; until (x < y); List<List<T>> z = (T) -a >> 2; var.record(yield);");
  const { source } = load('"repeat2java.x"').constant;
  expect(parserFor(source).parseQuickly(programInput(new Source("input", text)), chooseStart(source))).toBeDefined();
});

test("the LR parser takes deep comments, and strings full of openers that no scan may follow to the end each time", () => {
  const { constant } = load(
    `{ @caseless ; @nested "(*", "*)" ; s.all : e* ; e.go : "go" ; .text : "'" ~ Text ~ "'" ; Text = [^']+ ; }`,
  );
  const [open, close] = ["(* ", "*) "];
  for (const text of [`Go ${open.repeat(100_000)}${close.repeat(100_000)} GO`, `'${open}' `.repeat(50_000)])
    expect(parserFor(constant).parseQuickly(programInput(new Source("input", text)), "s")).toBeDefined();
});

test("a deep program is transformed, printed and read back", () => {
  const depth = 30_000;
  const reduced = load(
    `idx("lambda.l") + (| { exp.succ : "succ" exp ; } -> "lambda.l" exp.succ = '\\s.$1' @keep s ; |)`,
  );
  const { output } = run(reduced, `${"succ ".repeat(depth)}x`, { warns: false });
  expect(output).toBe(`${"\\s.".repeat(depth)}x`);
  const { target } = reduced.constant;
  const { tree } = parserFor(target).parse(programInput(new Source("output", output)), "exp");
  expect(printAbstractSyntax(tree).join("")).toBe(`${'exp.lam("s", '.repeat(depth)}exp.var("x")${")".repeat(depth)}`);
  const read = checkedTree(readJsonTree(new Source("tree", printJson(tree).join(""))), "exp", target);
  expect(unparseTree(read, "exp", target)).toBe(`${"\\ s . ".repeat(depth)}x\n`);
});

test("a very ambiguous text is reported by its smallest piece", () => {
  const text = Array(5000).fill("n").join(" + ");
  const { diagnostics } = outcome(() => run(load('{ e.add : e "+" e ; .n : "n" ; }'), text));
  expect(text.slice(diagnostics[0].span.start, diagnostics[0].span.end)).toBe("n + n + n");
});

test.for([
  [1_000_000, "elements", "'f( $( g($xs) $) )'", (n) => `f( ${Array(n).fill("g(x)").join(", ")} )`],
  [100_000, "prefixes", "'$( - [$xs] $) x'", (n) => `${"- [x] ".repeat(n)}x`],
  [100_000, "postfixes", "'x $( ! [$xs] $)'", (n) => `x${" ! [x]".repeat(n)}`],
])("a repetition gives %i %s", ([count, , template, expected]) => {
  const reduced = load(`extend ({
    e.minus : "-" "[" e "]" e ;  .post : post ;  post.more : post "!" "[" e "]" ;  .x : "x" ;
    .f : "f" "(" {e ","}* ")" ;  .g : "g" "(" e ")" ;
  }) { e.all : "all" "<" xs:e* ">" => ${template} ; }`);
  const { output } = run(reduced, `all <${" x".repeat(count)}>`, { start: "e", warns: false });
  expect(output === expected(count), output.slice(0, 40)).toBe(true);
});
