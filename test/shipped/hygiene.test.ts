// Macros with a temporary and with a free name over the shipped languages, whose outputs are run.
import path from "node:path";
import vm from "node:vm";
import { describe, expect, test } from "vitest";
import { folder, need } from "../support/programs.ts";
import { rewrite, ruleSet } from "../support/rules.ts";
import { load, run } from "../support/term.ts";

const macros = (language, productions, rules) =>
  `(idx(${language}) + (| { ${productions} } -> ${language} ${rules} |))`;

function expanded(term, program) {
  const { output, warnings } = run(load(term), program, { verifies: true });
  expect(warnings).toEqual([]);
  return output;
}

function printedByC(context, program) {
  need(context, "gcc");
  const work = folder({ "p.c": program });
  expect(work.spawn("gcc", ["-w", "-include", "stdio.h", "p.c", "-o", "p"])).toMatchObject({ status: 0, stderr: "" });
  return work.spawn(path.join(work.root, "p"), []).stdout;
}

describe("C", () => {
  const C = macros(
    '"c.l"',
    'Closed.swap : "swap" Id "," Id ";" ; .show : "show" Exp ";" ; Item.copy : "copy" Id "," Id ";" ;',
    `Closed.swap = '{ int tmp = $1; $1 = $2; $2 = tmp; }' ;
     Closed.show = 'printf("%d ", twice($1));' ;
     Item.copy = 'int $1 = $2;' ;`,
  );
  const PROGRAM = `int twice(int twice) { return twice + twice; }
    int f(int twice) { show twice; return 0; }
    int main() {
      int a = 1; int tmp = 2;
      swap a, tmp; show a; show tmp;
      { int twice = 5; twice = twice + 1; show twice; }
      { copy twice, a; show twice; }
      return f(twice(4));
    }`;

  test("under gcc", (context) => {
    expect(printedByC(context, expanded(C, PROGRAM))).toBe("4 2 12 4 16 ");
  });

  test("functions and untouched variables keep their names", () => {
    expect(expanded(C, PROGRAM)).toMatch(
      /^int twice\(int twice\) \{ return twice \+ twice; \}\n\s*int f\(int twice_\d\)/,
    );
  });

  test("called from rules, a template may use the program's function, and a variable that hides it is renamed", () => {
    const rules = ruleSet(`use from = src(${C}) ; use to = "c.l" ; use expand = ${C} ;
      main : from.Program -> to.Program ; main(p) = expand(p) ;`);
    expect(rewrite(rules, "int twice(int x) { show x; }")).toContain('printf("%d ", twice(x));');
    expect(rewrite(rules, "int f(int twice) { show twice; }")).toMatch(/f\(int twice_1\).*twice\(twice_1\)/);
  });

  const TYPED = macros(
    '"typed-c.l"',
    'Stm.swap : "swap" Id Id ";" ; .show : "show" Exp ";" ;',
    `Stm.swap = '{ int tmp; tmp[int] = $1[int]; $1[int] = $2[int]; $2[int] = tmp[int]; }' ;
     Stm.show = 'printf[int]("%d ", same[int -> int]($1));' ;`,
  );
  const TYPED_PROGRAM = `int same(int x) { return[int] x[int]; }
    int main() { int same; int tmp; same[int] = 1; tmp[int] = 2; swap same tmp; show same[int]; show tmp[int]; }`;

  test("typed C, fused with its way to C", (context) => {
    expect(printedByC(context, expanded(`"typed-c2c.x" o ${TYPED}`, TYPED_PROGRAM))).toBe("2 1 ");
  });

  test("JVM code, decompiled", (context) => {
    const jvm = macros(
      '"jvm.l"',
      'Step.swap : "swap" Id Id ;',
      "Step.swap = '.begin alloc i tmp i.load $1 i.store tmp i.load $2 i.store $1 i.load tmp i.store $2 .end' ;",
    );
    const code = `.method main()i .begin alloc i a alloc i tmp ldc 1 i.store a ldc 2 i.store tmp
      swap a tmp i.load a i.print "%d " i.load tmp i.print "%d " .end`;
    expect(printedByC(context, expanded('"jvm2c.x"', expanded(jvm, code)))).toBe("2 1 ");
  });
});

describe("JavaScript", () => {
  const JS = macros(
    '"javascript.l"',
    `Stm.swap : "swap" Word "," Word ";" ; .say : "say" Exp ";" ; .twice : "twice" Exp ";" ;
        .later : "later" Exp ";" ; .boxed : "boxed" Exp ";" ; .helped : "helped" Exp ";" ;`,
    `Stm.swap   = 'if (1) { const [tmp] = [$1]; $1 = $2; $2 = tmp; }' ;
        .say    = 'console.log($1);' ;
        .twice  = 'if (1) { const f = length => [length.length, $1]; console.log(f("abc")); }' ;
        .later  = 'if (1) { function run() { return [value, $1]; } const value = 0; console.log(run()); }' ;
        .boxed  = 'if (1) { const box = 0; console.log({ box, other: $1 }); }' ;
        .helped = 'if (1) { function helper() { return 0; } console.log([helper(), $1]); }' ;`,
  );
  const logged = (program) => {
    const lines = [];
    vm.runInNewContext(expanded(JS, program), { console: { log: (value) => lines.push(JSON.stringify(value)) } });
    return lines.join(" ");
  };

  test.each([
    ["a temporary", "let a = 1; let tmp = 2; swap a, tmp; say [a, tmp];", "[2,1]"],
    ["a free name", "const console = 1; say console;", "1"],
    ["a free name under parameters", "function f(console) { say console; } f(2);", "2"],
    ["a declaration after its use", "function f() { say console; } const [console] = [3]; f();", "3"],
    ["a field is no variable", "const length = 4; twice length;", "[3,4]"],
    ["a temporary that is declared after the gap", "const value = 5; later value;", "[0,5]"],
    ["a temporary that names a field", "const box = 6; boxed box;", '{"box":0,"other":6}'],
    ["a template's function", "const helper = 7; helped helper;", "[0,7]"],
    ["a template's function that the program means", "helped helper();", "[0,0]"],
  ])("%s", (_, program, printed) => {
    expect(logged(program)).toBe(printed);
  });

  test("a variable of the user's that names a field is not renamed", () => {
    expect(() => logged("const console = 1; say { console };")).toThrow("this console would hide the console");
    expect(() => logged("const box = 1; boxed { box };")).toThrow("this box would be hidden by the box");
  });

  test("a λ-term's names are not those of JavaScript", () => {
    const program = expanded('"lambda2js.x"', "\\console.\\rest.\\fun.\\load.((rest fun) console)");
    const lines = [];
    vm.runInNewContext(program, { console: { log: (line) => lines.push(line) } });
    expect(lines).toEqual(["\\x1.\\x2.\\x3.\\x4.((x2 x3) x1)"]);
    const rules = ruleSet(`use from = src("lambda2js.x") ; use to = "javascript.l" ; use compile = "lambda2js.x" ;
      main : from.program -> to.Program ; main(p) = compile(p) ;`);
    expect(rewrite(rules, "\\console.console")).toContain("`λ`, `console`, `console`");
  });

  test("rules do not rename it either", () => {
    const rules = (body) => ruleSet(`use "javascript.l" ; main : Exp -> Bool ; main(e) = ${body} ;`);
    expect(rewrite(rules("e == 'y => { x: y }'"), "z => { x: z }")).toBe("true\n");
    expect(rewrite(rules("e == 'y => { y }'"), "z => { z }")).toBe("false\n");
    expect(() => rewrite(rules(`subst(e, "x", Word("y")) == e`), "{ x }")).toThrow("cannot be substituted");
    expect(() => rewrite(rules(`subst(e, "x", Word("y")) == e`), "y => { y, z: x }")).toThrow("would capture");
  });
});

test("FUN", () => {
  const fun = macros(
    '"fun.l"',
    'FacParen.sum : "sum" "(" LetExp "," LetExp ")" ; .next : "next" "(" LetExp ")" ;',
    "FacParen.sum = '(let tmp = $1 in tmp + ($2))' ; .next = '(step($1))' ;",
  );
  expect(expanded(fun, "let tmp = 1 in let step = 2 in sum(next(step), tmp)")).toBe(
    "let tmp = 1 in let step_1 = 2 in (let tmp_1 = (step(step_1)) in tmp_1 + (tmp))",
  );
});

test("MiniML", () => {
  const ml = macros(
    '"miniml.l"',
    'Atom.sum : "[" Exp "," Exp "]" ;',
    "Atom.sum = '((fun f (tmp : int) : int is step tmp + ($2)) ($1))' ;",
  );
  expect(expanded(ml, "let tmp = 1 ;; let step = 2 ;; [step, tmp] ;;")).toBe(
    "let tmp = 1 ;; let step_1 = 2 ;; ((fun f (tmp_1 : int) : int is step tmp_1 + (tmp)) (step_1)) ;;",
  );
});

describe("λv", () => {
  const sum = (language) =>
    macros(
      language,
      'Atom.sum : "[" Exp "," Exp "]" ; .next : "#" Atom ;',
      "Atom.sum = '(let tmp = $1 in tmp + ($2))' ; .next = '(step $1)' ;",
    );
  const value = (funcons) =>
    rewrite(ruleSet('use "funcons.rw" ; go : Term -> String ; go(t) = value(t) ;'), funcons, { main: "go" });

  test("a temporary, also through its funcons", () => {
    expect(value(expanded(`"hgmp-core.x" o ${sum('"lambda-v.l"')}`, "let tmp = 1 in [20, tmp]"))).toBe("21\n");
  });

  test("a free name", () => {
    expect(expanded(sum('"lambda-v.l"'), "\\step. #step")).toBe("\\step_1. (step step_1)");
  });

  test("with quotes, the program's own names stay", () => {
    const term = sum('src("hgmp2funcons.x")');
    expect(expanded(term, "[1, eval ↑{tmp}]")).toBe("(let tmp_1 = 1 in tmp_1 + (eval ↑{tmp}))");
    expect(() => expanded(term, "\\step. #step")).toThrow("this step would hide");
  });

  test("funcons have no scopes, so an identifier gets a warning, or @fresh", () => {
    const term = (annotation) =>
      macros(
        '"funcons.l"',
        'Term.sum : "[" Term "," Term "]" ;',
        `Term.sum = 'scope(bind("tmp", $1), integer-add(bound("tmp"), $2))' ${annotation} ;`,
      );
    const program = 'scope(bind("tmp", 1), [20, bound("tmp")])';
    expect(run(load(term("")), program).warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining("also writes tmp"),
    ]);
    expect(value(expanded(term("@fresh tmp"), program))).toBe("21\n");
  });
});

test("--quiet silences the warning of a clash, and a reduced file gives it", () => {
  const work = folder({
    "m.x": `let l = { Id = [a-z]+ ; s.say : "say" Id ; .two : "(" s s ")" ; } in
      idx(l) + (| { s.log : "log" s ; } -> l  s.log = '(say tmp $1)' ; |)`,
  });
  expect(work.banana(["reduce", "m.x", "-o", "m.cata"]).status).toBe(0);
  expect(work.banana(["run", "m.cata"], "log say tmp")).toMatchObject({
    status: 0,
    stdout: "(say tmp say tmp)",
    stderr: expect.stringContaining(":1:9: warning: the template of s.log also writes tmp"),
  });
  expect(work.banana(["run", "m.x", "--quiet"], "log say tmp")).toMatchObject({ status: 0, stderr: "" });
});
