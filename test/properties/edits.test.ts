// Edits of a well laid out Java file must leave one that is laid out as well, with either indentation and line end.
import { expect, test } from "vitest";
import { forAll } from "../support/random/dice.ts";
import { rewrite, ruleSet } from "../support/rules.ts";
import { load, run } from "../support/term.ts";

const EDITS = {
  lift: "Block'{ $p... if (true) { $b... } $q... }' -> '{ $p... $b... $q... }'",
  drop: "Block'{ $p... debug(); $q... }' -> '{ $p... $q... }'",
  push: "Block'{ $p... debug(); $a $b $q... }' -> '{ $p... while (more) { $a $b $q... } }'",
  bare: "Member.method([p..., '@Override', q...], g, r, n, a, d, t, b) -> Member.method(p ++ q, g, r, n, a, d, t, b)",
  mark: "Member.method(m, g, r, n, a, d, t, b) -> Member.method(['@Deprecated'] ++ m, g, r, n, a, d, t, b)",
  remove: "ClassBody.body([p..., Member.method(_, _, _, _, _, _, _, _), q...]) -> ClassBody.body(p ++ q)",
  reorder: "ClassBody.body(m) -> ClassBody.body(reverse(m))",
  insert: "ClassBody'{ ${m : Member...} }' -> '{ int n; $m... }'",
  flatten: "ClassBody'{ ${p : Member...} class $_ { ${m : Member...} } ${q : Member...} }' -> '{ $p... $m... $q... }'",
  imported: "CompilationUnit.types(p, i, t) -> CompilationUnit.types(p, ['import a.B;'] ++ i, t)",
};

function program(dice, step) {
  let count = 0;
  const inside = (lines) => lines.map((line) => line && step + line);
  const apart = (items) => items.flatMap((lines, i) => (i > 0 && dice.chance(0.4) ? ["", ...lines] : lines));
  const commented = (lines) => [
    ...(dice.chance(0.3) ? dice.pick([[`// c${++count}`], ["/*", ` * c${++count}`, " */"]]) : []),
    ...lines.slice(0, -1),
    lines.at(-1) + (dice.chance(0.2) ? ` // c${++count}` : ""),
  ];
  const block = (head, items) => [`${head} {`, ...inside(apart(items)), "}"];
  const statements = (depth) => dice.some(0, 4, () => commented(statement(depth)));
  const statement = (depth) =>
    depth > 0 && dice.chance(0.4)
      ? block(dice.pick(["if (true)", "if (x)"]), statements(depth - 1))
      : [dice.pick(["debug();", "f();"])];
  const documented = (name, lines) => [
    ...dice.pick([[], [`/** of ${name} */`], ["/**", ` * of ${name}`, " */"], ["/// First,", `/// of ${name}`]]),
    ...lines,
  ];
  const member = (depth) => {
    const name = `d${++count}`;
    const method = () => [...dice.pick([[], ["@Override"]]), ...block(`void ${name}()`, statements(2))];
    const isClass = depth === 2 || (depth > 0 && dice.chance(0.3));
    const members = () => dice.some(0, 3, () => commented(member(depth - 1)));
    return documented(name, isClass ? block(`class ${name}`, members()) : method());
  };
  const head = dice.pick([[], ["// c0", ""], ["package p;", ""], ["import z.Z;", ""]]);
  return [...head, ...member(2), ""];
}

function expectTidy(output, step, lineEnd, context) {
  const lines = output.split(lineEnd);
  let depth = 0;
  for (const line of lines) {
    const text = line.trim();
    if (text.startsWith("}")) depth--;
    expect(line, context).toBe(text && step.repeat(depth) + (text.startsWith("*") ? " " : "") + text);
    if (/\{( \/\/.*)?$/.test(text)) depth++;
  }
  expect(lines.join("\n"), context).not.toMatch(/\n\n\n|\r|^\n/);
  for (const [, name, next] of output.matchAll(/of (d\d+)(?:\s|\*\/|@\w+)*(?:void|class)? ?(\S*?)\b[ (;]/g))
    expect(next, context).toBe(name);
}

const comments = (text) => (text.match(/\bc\d+/g) ?? []).sort();

test("an edit keeps the layout and the comments, and each doc comment that is left stands before its declaration", () => {
  const strategies = Object.entries(EDITS).map(
    ([name, rule]) =>
      `strategy S${name} { ${rule} ; }  by_${name} : Strategy ;  by_${name} = bottomUp(try(S${name})) ;`,
  );
  const rules = ruleSet(`use "java.l" ;  use "strategies.rw" ;  ${strategies.join("\n")}`);
  forAll(1500, (dice) => {
    const [step, lineEnd, edit] = [dice.pick(["  ", "\t"]), dice.pick(["\n", "\r\n"]), dice.pick(Object.keys(EDITS))];
    const input = program(dice, step).join(lineEnd);
    if (!input.includes(`\n${step}`)) return;
    const output = rewrite(rules, input, { main: `by_${edit}`, verifies: true });
    const context = `${edit}\n${input}\n${output}`;
    expectTidy(output, step, lineEnd, context);
    expect(comments(output), context).toEqual(comments(input));
    for (const [doc, name] of input.matchAll(/of (d\d+)/g))
      expect(new RegExp(`${doc}\\b`).test(output), context).toBe(new RegExp(`(void|class) ${name}\\b`).test(output));
  });
}, 120_000);

test("a macro indents its gaps, and each word of them maps to its place in the input", () => {
  const source = '{ Stm.if : "if" "(" Exp ")" Stm ; }';
  const macros = Object.fromEntries(
    ["  ", "\t"].map((step) => [
      step,
      load(`idx("java.l") << (| ${source} -> "java.l" Stm.if = 'while (more) {\n${step}if ($1) $2\n}' ; |)`),
    ]),
  );
  forAll(200, (dice) => {
    const [step, lineEnd] = [dice.pick(["  ", "\t"]), dice.pick(["\n", "\r\n"])];
    const input = program(dice, step).join(lineEnd);
    const { output, origins } = run(macros[step], input, { tracksOrigins: true });
    expectTidy(output, step, lineEnd, `${input}\n${output}`);
    expect(comments(output)).toEqual(comments(input));
    const words = (text) => Array.from(text.matchAll(/\b(?:debug|f|x|true)\b/g), ({ index }) => index);
    expect(words(output).map((index) => origins.copiedFrom(index))).toEqual(words(input));
  });
}, 120_000);
