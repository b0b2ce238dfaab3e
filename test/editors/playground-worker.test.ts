// The stepper, the way back from an edited output, and the colours. These parts of the playground need no browser.
import { describe, expect, test } from "vitest";
import { allSteps, colours, inputs, reverse, run, step, tree } from "../support/playground-worker.ts";

/** A step's text, with what was just written in «», the next use in ⟦⟧, and the uses after it in ⟨⟩. */
function marked({ text, written, nextUse, waiting }) {
  const marks = [
    ...written.map((range) => [range, "«»"]),
    ...(nextUse ? [[nextUse, "⟦⟧"]] : []),
    ...waiting.map((range) => [range, "⟨⟩"]),
  ].filter(([{ from, to }]) => from < to);
  const at = (offset) =>
    marks.map(([{ to }, [, close]]) => (to === offset ? close : "")).join("") +
    marks.map(([{ from }, [open]]) => (from === offset ? open : "")).join("");
  return [...text.split(""), ""].map((character, offset) => at(offset) + character).join("");
}

const steps = (...given) => allSteps(inputs(...given)).map(marked);

const ITEMS = `{ $ = ([ \\n] | "/*" [^*]* "*/")* ; Id = [a-z] [a-z0-9_]* ; @start e ;
  e.name : Id @refers variable $1 ; .call : Id "(" {e ","}* ")" ; .lam : "[" Id "." e "]" @binds variable $1 in $2 ; }`;
const macros = (declarations, base = ITEMS) => `extend (${base}) { ${declarations} }`;
const LISTS = `{ Id = [a-z] ; list.all : "[" {item ","}* "]" ; item.id : Id ; }`;
const POSTFIX = `let n = { N = [0-9]+ ; } in
  (| { e.add : "(" e "+" e ")" ; .n : N ; } + n -> { p.add : p p "add" ; .n : N ; } + n [e -> p]
     e.add = '$1 $2 add' ; .n = '$1' ; |)`;

describe("steps", () => {
  test("uses are expanded from the outside in, and each step names its rule as it was written", () => {
    const given = inputs('"lambda-num.x"', "(succ zero pred x)");
    expect(allSteps(given).map(marked)).toEqual([
      "(⟦succ zero⟧ ⟨pred x⟩)",
      "(«\\s.»⟦zero⟧ ⟨pred x⟩)",
      "(\\s.«\\z.z» ⟦pred x⟧)",
      "(\\s.\\z.z «(»x «\\z.z)»)",
    ]);
    const { done, next } = step({ ...given, position: 1 });
    expect(done.rule).toMatchObject({ name: "exp.succ", rightSide: "\\s.$1", place: { file: "lambda-num.x" } });
    expect(next.rule.name).toBe("exp.zero");
  });

  test("a step may mix two languages, and a rule that only passes its part on is no step", () => {
    expect(steps(POSTFIX, "((1 + 2) + (3 + 4))")).toEqual([
      "⟦((1 + 2) + (3 + 4))⟧",
      "⟦(1 + 2)⟧ ⟨(3 + 4)⟩ «add»",
      "1 2 «add» ⟦(3 + 4)⟧ add",
      "1 2 add 3 4 «add» add",
    ]);
  });

  test("the rule of an inverse is not shown as the rule that it undoes", () => {
    const { next } = step({ ...inputs(`inv(${POSTFIX})`, "1 2 add"), position: 0 });
    expect(next.rule.rightSide).toBe("'( $1 + $2 )'");
  });

  test("a use in a part is expanded as often as that part is written", () => {
    const term = macros(`e.twice : "2" a:e "!" e => 'f($a, $a)' ; .one : "1" => 'g()' ;`);
    expect(steps(term, "2 1 ! 1")).toEqual(["⟦2 1 ! 1⟧", "«f(»⟦1⟧«,» ⟨1⟩«)»", "f(«g()», ⟦1⟧)", "f(g(), «g()»)"]);
  });

  test("several results, and none, get their separators", () => {
    const term = macros(`item.two : "2" x:Id => '$x, $x' ; .none : "0" => '' ;`, LISTS);
    const all = allSteps(inputs(term, "[a, 0, 2 b, 0]"));
    expect(all.map(({ text }) => text)).toEqual(["[a, 0, 2 b, 0]", "[a, 2 b, 0]", "[a, b, b, 0]", "[a, b, b]"]);
    expect(all.map(({ text, nextUse }) => nextUse && text.slice(nextUse.from, nextUse.to))).toEqual([
      "0",
      "2 b",
      "0",
      undefined,
    ]);
    expect(marked(all[2])).toBe("[a, b«,» b, ⟦0⟧]");
    expect(all[1].done.words).toBe("It gives no text.");
  });

  test("a shorthand of the program's has its long form, also within a use that waits", () => {
    const term = macros(`Primary.log : "#log" e:Primary "#" => 'log($e)' ;`, '"ecmascript.l"');
    expect(allSteps(inputs(term, "let log; #log { log, a: ({ log = 1 } = o) }#;")).map(({ text }) => text)).toEqual([
      "let log; #log { log, a: ({ log = 1 } = o) }#;",
      "let log_1; #log { log: log_1, a: ({ log: log_1 = 1 } = o) }#;",
      "let log_1; log({ log: log_1, a: ({ log: log_1 = 1 } = o) });",
    ]);
  });

  test("a template's name is kept apart from the program's, also within a use that waits", () => {
    const term = macros(`e.const : "k" ":" a:e => '[x.$a]' ;`);
    expect(steps(term, "k: k: x")).toEqual(["⟦k: k: x⟧", "«[x_1.»⟦k: x⟧«]»", "[x_1.«[x_2.»x«]»]"]);
  });

  test("a name of the program that would capture a template's is renamed in a step of its own", () => {
    const all = allSteps(inputs(macros(`e.pair : "&" a:e => 'f(nil, $a)' ;`), "[nil.& nil]"));
    expect(all.map(({ text }) => text)).toEqual(["[nil.& nil]", "[nil_1.& nil_1]", "[nil_1.f(nil, nil_1)]"]);
    expect(all[0].next.words).toMatch(/^Hygiene renames nil to nil_1,/);
    expect(all[1].next.rule.name).toBe("e.pair");
  });

  test("each comment is there once in every step", () => {
    const term = macros(`e.not : "!" a:e "?" => 'n($a)' ;`);
    for (const { text } of allSteps(inputs(term, "f(! /*1*/ ! /*2*/ a /*3*/ ? ? /*4*/, ! b ?)")))
      expect(text.match(/\d/g)).toEqual(["1", "2", "3", "4"]);
  });

  test("layers run in turn, under the names that the Layers view gives them", () => {
    const all = allSteps(inputs(macros(`exp.two : "two" => 'succ succ zero' ;`, '"lambda-num.x"'), "(two zero)"));
    expect(all[0].layers).toEqual([
      { name: "{ macros }", from: 0, to: 1, useCount: 1 },
      { name: "lambda-num.x", from: 1, to: 5, useCount: 4 },
    ]);
    expect(all[1]).toMatchObject({ text: "(succ succ zero zero)", nextUse: { from: 1, to: 15 } });
  });

  test("a last step says where the fused term differs from its layers", () => {
    const base = `{ S = "'" [^']* "'" ; e.x : "x" ; .text : S ; }`;
    const lower = macros(`e.say : "say" a:e => '''\${quoted(a)}''' ;`, base);
    const all = allSteps(inputs(macros(`e.y : "y" => 'x' ;`, lower), "say y"));
    expect(all.map(({ text }) => text)).toEqual(["say y", "say x", "'x'", "'y'"]);
    expect(marked(all[3])).toBe("'«y»'");
    expect(all[3].done.words).toBe(
      "A run fuses the layers into one. Its output differs from theirs in more than spacing.",
    );
  });

  test("a use in a list that a rule repeats over waits for its own step", () => {
    const term = macros(
      `item.two : "2" x:Id => '$x, $x' ; list.marked : "<" xs:item* ">" => '[$( m, $xs $)]' ;`,
      LISTS,
    );
    const all = allSteps(inputs(term, "<2 a>"));
    expect(all.map(({ text }) => text)).toEqual(["<2 a>", "[m, 2 a]", "[m, a, a]"]);
  });

  test("a fused rule that repeats over another's results expands that one with it", () => {
    const lower = macros(`list.marked : "<" {item ","}* ">" => '[$( m, $1 $)]' ;`, LISTS);
    const all = allSteps(inputs(`(${macros(`item.two : "2" x:Id => '$x, $x' ;`, lower)}) + 0`, "<2 a>"));
    expect(all.map(({ text }) => text)).toEqual(["<2 a>", "[m, a, m, a]"]);
    expect(all[1].done.words).toBe("It repeats over the results of item.two, so this step expands those too.");
  });

  test("layers whose middle text does not read back are shown fused", () => {
    const middle = `{ e.sub : e "-" e ; .x : "x" ; }`;
    const term = `(| ${middle} -> { e.p : "<" e e ">" ; .x : "x" ; } e.sub = '<$1 $2>' ; .x = 'x' ; |)
      o (| { e.s : "s" e ; .x : "x" ; } -> ${middle} e.s = 'x - $1' ; .x = 'x' ; |)`;
    const all = allSteps(inputs(term, "s s x"));
    expect(all.map(({ text }) => text)).toEqual(["s s x", "<x s x>", "<x <x x>>"]);
    expect(all[0].remark).toMatch(/^The layers are shown fused, since/);
  });

  test("a layout is the last step", () => {
    const given = inputs('"lambda-num.x"', "(f zero)", { layout: "canonical" });
    expect(allSteps(given).map(({ text }) => text)).toEqual(["(f zero)", "(f \\z.z)", run(given).output.shown]);
  });

  test("a program that no rule changes is its own output", () => {
    expect(step({ ...inputs('"lambda.l"', "(f x)"), position: 3 })).toMatchObject({
      position: 0,
      last: 0,
      text: "(f x)",
    });
  });

  test("of a long text, the part around the step is shown", () => {
    const given = inputs(
      macros(`item.two : "2" x:Id => '$x, $x' ;`, LISTS),
      `[${Array(60_000).fill("2 a").join(",\n")}]`,
    );
    const { text, nextUse, last, remark } = step({ ...given, position: 50_000 });
    expect([last, text.slice(nextUse.from - 6, nextUse.to)]).toEqual([60_000, "a, a,\n2 a"]);
    expect(text.length).toBeLessThanOrEqual(200_000);
    expect(remark).toBe("Only the part of the text around this step is shown.");
  });
});

describe("an edited output", () => {
  const edit = (given, change) => reverse({ ...given, output: change(run(given).output.shown) });
  const REPEAT = inputs('"repeat2java.x"', "{ a(); repeat  b(); until(c); d(); }", { start: "Stm" });

  test("is read by the inverse", () => {
    expect(edit(inputs(POSTFIX, "(1 + 2)"), (text) => `${text} 3 add`)).toEqual({
      program: "( ( 1 + 2 ) + 3 )",
      problems: [],
    });
  });

  test.each([
    ["in a part", (text) => text.replace("(c)", "(c > 0)"), "{ a(); repeat  b(); until(c > 0); d(); }"],
    ["before a use", (text) => text.replace("do", "e(); do"), "{ a(); e(); repeat  b(); until(c); d(); }"],
    ["after a use", (text) => text.replace(" d()", " e(); d()"), "{ a(); repeat  b(); until(c); e(); d(); }"],
    [
      "on both sides of a use",
      (text) => text.replace("a()", "if (e) { a()").replace("d();", "d(); }"),
      "{ if (e) { a(); repeat  b(); until(c); d(); } }",
    ],
  ])("keeps the program's macros and spacing after an edit %s", (_, change, program) => {
    expect(edit(REPEAT, change)).toEqual({ program, problems: [] });
  });

  test("keeps the program's spacing and comments under a layout that drops them", () => {
    const given = inputs('"english2french.x"', "if (a) /* why */ f(1);", { start: "Stm", layout: "canonical" });
    expect(edit(given, (text) => text.replace("1", "1+2")).program).toBe("if (a) /* why */ f(1+2);");
  });

  test("loses a macro whose own text is edited", () => {
    expect(edit(REPEAT, (text) => text.replace("!", "")).program).toBe("{ a(); do b(); while ((c)); d(); }");
  });

  test("that is half typed has an error at its place, and no program", () => {
    const { program, problems } = edit(inputs(POSTFIX, "(1 + 2)"), (text) => `${text} add`);
    expect(program).toBeUndefined();
    expect(problems).toMatchObject([{ severity: "error", place: { file: "output", from: 8, to: 11 } }]);
  });

  test("that two programs give is refused", () => {
    const term = `(| { e.a : "a" ; .b : "b" ; .c : "c" ; } -> { e.x : "x" ; .y : "y" ; } e.a = 'x' ; .b = 'x' ; .c = 'y' ; |)`;
    expect(edit(inputs(term, "c"), () => "x")).toMatchObject({
      problems: [{ message: "two programs give this text, so the inverse cannot choose", place: { from: 0, to: 1 } }],
    });
  });

  test("that the term would write in another way gets a warning there", () => {
    const term = `let n = { Id = [a-z] [a-z0-9_]* ; } in
      (| { e.k : "K" e ; .v : Id @refers variable $1 ; } + n
      -> { e.lam : "[" Id "." e "]" @binds variable $1 in $2 ; .v : Id @refers variable $1 ; } + n
      e.k = '[x.$1]' ; .v = '$1' ; |)`;
    expect(edit(inputs(term, "K y"), () => "[x.[x.y]]")).toMatchObject({
      program: "K K y",
      problems: [{ severity: "warning", place: { file: "output" } }],
    });
  });

  test("cannot be where there is no inverse, and the reason leads to the rule", () => {
    expect(run(inputs(macros(`e.twice : "2" a:e => 'f($a, $a)' ;`), "2 x")).output.readOnly).toMatchObject({
      message: "Read-only, since the rule for e.twice cannot be inverted: it uses $1 twice.",
      place: { file: "term" },
    });
  });
});

describe("colours", () => {
  const words = (text, { from, to, kinds }) =>
    kinds.flatMap((kind, i) => (kind === "operator" ? [] : `${kind} ${text.slice(from[i], to[i])}`));

  test("a program has those of the source and its output those of the target, even when half typed", () => {
    const [program, output] = ['if (a) f("s", 1 // c', "si (a) retourner"];
    const found = colours({ ...inputs('"english2french.x"', program, { start: "Stm" }), output });
    expect(words(program, found.program)).toEqual(["macro if", 'string "s"', "number 1", "comment // c"]);
    expect(words(output, found.output)).toEqual(["keyword si", "keyword retourner"]);
  });

  test("a step has those of both", () => {
    const { text, colours } = step({
      ...inputs('"english2french.x"', "if (a) return 1;", { start: "Stm" }),
      position: 1,
    });
    expect(words(text, colours)).toEqual(["keyword si", "macro return", "number 1"]);
  });
});

describe("code without semicolons", () => {
  const term = `extend "ecmascript.l" { Stm.show : "show" @sameline "me" e:Assignment @implied ";" => '[$e].map(log);' ; }`;
  const given = inputs(term, "a = /x/g\nshow me a // c\nb\n");

  test("a step ends the line before its expansion", () => {
    expect(steps(term, given.program)).toEqual([
      "a = /x/g\n⟦show me a⟧ // c\nb\n",
      "a = /x/g;\n«[»a«].map(log);» // c\nb\n",
    ]);
  });

  test("a statement of the tree ends with its last token", () => {
    const [list] = tree({ ...given, side: "source", path: [], chains: false }).children;
    const texts = list.children.map(({ origin }) => given.program.slice(origin.from, origin.to));
    expect(texts).toEqual(["a = /x/g", "show me a", "b"]);
  });

  test("a semicolon that is left out has no colour, and a regular expression is a string", () => {
    const { from, to, kinds } = colours({ ...given, output: "" }).program;
    const coloured = kinds.map((kind, i) => `${kind} ${given.program.slice(from[i], to[i])}`);
    expect(coloured).toEqual(["operator =", "string /x/g", "macro show", "macro me", "comment // c"]);
  });

  test("an error is at the statement that shares a line", () => {
    expect(run({ ...given, program: "a\nshow me a b\nc" }).problems.map(({ place }) => place.label)).toEqual([
      "program:2:11",
    ]);
  });
});
