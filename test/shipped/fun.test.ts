// Runs what the FUN towers write, and holds it to a direct evaluator of FUN.
import vm from "node:vm";
import { expect, test } from "vitest";
import { printConstant } from "../../src/notation/print.ts";
import { folder } from "../support/programs.ts";
import { forAll } from "../support/random/dice.ts";
import { load, run } from "../support/term.ts";

const [UNTYPED, TO_JS, LAMBDA_TO_JS, CPS] = ["fun.x", "fun2js.x", "lambda2js.x", "cps.x"].map((name) =>
  load(`"${name}"`),
);
const NAMES = ["a", "s", "z", "no", "f", "class", "app", "a_1"];

function printed(term, program) {
  let line;
  vm.runInNewContext(run(term, program).output, { console: { log: (text) => (line = text) } });
  return line;
}

const normalForm = (term) => printed(LAMBDA_TO_JS, term);

class TooLarge extends Error {}

const typed = (type, operation) => (values) =>
  values.every((each) => typeof each === type) ? operation(...values) : null;
const floor = (number, isSigned) => (isSigned ? number : Math.max(0, number));

/** Each operator's text, the types of its result and its operands, and its meaning. */
const operators = (isSigned) => [
  ["(% + %)", "int int int", typed("number", (a, b) => a + b)],
  ["(% - %)", "int int int", typed("number", (a, b) => floor(a - b, isSigned))],
  ["(% * %)", "int int int", typed("number", (a, b) => a * b)],
  ["(-%)", "int int", typed("number", (a) => floor(-a, isSigned))],
  ["++(%)", "int int", typed("number", (a) => a + 1)],
  ["--(%)", "int int", typed("number", (a) => floor(a - 1, isSigned))],
  ["zero?(%)", "bool int", typed("number", (a) => a === 0)],
  ["(!%)", "bool bool", typed("boolean", (a) => !a)],
  ["(% & %)", "bool bool bool", typed("boolean", (a, b) => a && b)],
  ["(% | %)", "bool bool bool", typed("boolean", (a, b) => a || b)],
  ["(% ^ %)", "bool bool bool", typed("boolean", (a, b) => a !== b)],
  ["(% ? % : %)", "int bool int int", ([a, b, c]) => (typeof a !== "boolean" ? null : a ? b : c)],
  ["cons(%, %)", "pair int bool", (parts) => parts],
  ["car(%)", "int pair", ([pair]) => (Array.isArray(pair) ? pair[0] : null)],
  ["cdr(%)", "bool pair", ([pair]) => (Array.isArray(pair) ? pair[1] : null)],
  ...(isSigned ? COMPARISONS : []),
];
const COMPARISONS = [
  ["(% < %)", "bool int int", typed("number", (a, b) => a < b)],
  ["(% > %)", "bool int int", typed("number", (a, b) => a > b)],
  ["(% <= %)", "bool int int", typed("number", (a, b) => a <= b)],
  ["(% >= %)", "bool int int", typed("number", (a, b) => a >= b)],
  ["(% == %)", "bool int int", typed("number", (a, b) => a === b)],
  ["(% != %)", "bool int int", typed("number", (a, b) => a !== b)],
  ["null?(%)", "bool int", ([value]) => value === null],
];

/** A program's text and its meaning. With `isSigned`, some operands have the wrong type. */
function randomProgram(dice, isSigned, wanted, depth, scope = {}) {
  const type = isSigned && dice.chance(0.06) ? dice.pick(["int", "bool", "pair"]) : wanted;
  const below = (each, more = {}) => randomProgram(dice, isSigned, each, depth - 1, { ...scope, ...more });
  const [name, parameter] = [dice.pick(NAMES), dice.pick(NAMES)];
  const variables = (each) => Object.keys(scope).filter((key) => scope[key] === each);
  if (depth <= 0 && variables(type).length > 0 && dice.chance(0.7)) {
    const variable = dice.pick(variables(type));
    return { text: variable, value: (env) => env[variable] };
  }
  if (depth <= 0 && type !== "pair") {
    const value = type === "int" ? dice.pick([0, 1, 2, 3, 7, 12]) : dice.chance(0.5);
    return { text: type === "int" ? `${value}` : value ? "#t" : "#f", value: () => value };
  }
  if (depth > 0 && dice.chance(0.2)) {
    const [bound, body] = [below("int"), below(type, { [name]: "int" })];
    return {
      text: `(let ${name} = ${bound.text} in ${body.text})`,
      value: (env) => body.value({ ...env, [name]: bound.value(env) }),
    };
  }
  if (depth > 0 && dice.chance(0.2)) {
    const [result, argument] = [below(type, { [parameter]: "int" }), below("int", { [name]: "function" })];
    const value = (env) => result.value({ ...env, [parameter]: argument.value(env) });
    return { text: `(let ${name}(${parameter}) = ${result.text} in ${name}(${argument.text}))`, value };
  }
  const [pattern, types, meaning] = dice.pick(operators(isSigned).filter(([, all]) => all.startsWith(type)));
  const operands = types
    .split(" ")
    .slice(1)
    .map((each) => below(each));
  const texts = operands.map(({ text }) => text);
  const value = (env) => {
    const result = meaning(operands.map((operand) => operand.value(env)));
    if (Math.abs(result) > 500) throw new TooLarge();
    return result;
  };
  return { text: pattern.replace(/%/g, () => texts.shift()), value };
}

function withValue(program, check) {
  try {
    return check(program.value({}));
  } catch (thrown) {
    if (thrown instanceof TooLarge) return [];
    throw thrown;
  }
}

function shown(value) {
  if (Array.isArray(value)) return `cons(${value.map(shown).join(", ")})`;
  return typeof value === "boolean" ? (value ? "#t" : "#f") : `${value}`;
}

test("fun2js.x prints the value of a random program", () => {
  const property = (dice) => {
    const program = randomProgram(dice, true, dice.pick(["int", "int", "bool", "pair"]), 3);
    return withValue(program, (value) => {
      expect(printed(TO_JS, program.text), program.text).toBe(shown(value));
      return value === null ? "null" : value < 0 ? "negative" : typeof value;
    });
  };
  forAll(150, property, ["null", "negative", "number", "boolean", "object"]);
});

test("fun.x gives the Church numeral or boolean of a random program", () => {
  const property = (dice) => {
    const program = randomProgram(dice, false, dice.pick(["int", "bool"]), 3);
    return withValue(program, (value) => {
      const body = typeof value === "number" ? `${"(x1 ".repeat(value)}x2${")".repeat(value)}` : value ? "x1" : "x2";
      expect(normalForm(run(UNTYPED, program.text).output), program.text).toBe(`\\x1.\\x2.${body}`);
      return typeof value;
    });
  };
  forAll(100, property, ["number", "boolean"]);
});

test.for([
  ["letrec fac(n) = n == 0 ? 1 : n * fac(n - 1) in fac(7)", "5040"],
  ["letrec fib(n) = n < 2 ? n : fib(n - 1) + fib(n - 2) in fib(15)", "610"],
  ["letrec ones(n) = cons(1, ones(n)) in car(cdr(ones(0)))", "1"],
  ["10000 - 10001", "-1"],
  ["let f(x) = x in cons(f, 3(4))", "cons(<function>, null)"],
  ["let null = 5 in null + 1 // not a keyword", "6"],
  ["null?(null)", "#t"],
  ["letrec down(n) = n == 0 ? #t : down(n - 1) in down(400)", "#t"],
  ["letrec down(n) = zero? n ? #t : down(--n) in down(400)", "#t"],
  ["let x /* a */ = 2 in x /* b */ * x // c\u2028 d", "4"],
  ["cons(#f & 1, #t | 1)", "cons(null, null)"],
  ["let f(x) = x in cons(++f(1), ++(f(1)))", "cons(null, 2)"],
])("%s prints %s", ([program, value]) => {
  expect(printed(TO_JS, program)).toBe(value);
});

test("a program may nest more deeply than JavaScript can", () => {
  expect(printed(TO_JS, `0${" + 1".repeat(600)}`)).toBe("600");
  expect(printed(TO_JS, `let x = 0 in ${"let x = ++x in ".repeat(600)}x`)).toBe("600");
  expect(normalForm(`${"(\\x.x ".repeat(20_000)}\\y.y${")".repeat(20_000)}`)).toBe("\\x1.x1");
});

test("an unbound name ends the program with one line", () => {
  const { output } = run(TO_JS, "let fac(n) = n * fac(n - 1) in fac(3)");
  const { status, stdout, stderr } = folder().spawn(process.execPath, [], { input: output });
  expect({ status, stdout, stderr }).toEqual({ status: 1, stdout: "", stderr: "fac is not defined\n" });
});

test("the whole tower is a small constant, which runs alike", () => {
  const tower = load('"fun-typesafe.x"');
  const constant = printConstant(tower.constant);
  expect(constant.length).toBeLessThan(100_000);
  expect(run(load(constant), "let a = 2 in a * a < 5").output).toBe(run(tower, "let a = 2 in a * a < 5").output);
});

test("a term in continuation-passing style hands its value to the continuation", () => {
  const transformed = (term) => run(CPS, term).output;
  const result = (term) => normalForm(`(${transformed(term)} \\v.v)`);
  expect(result(String.raw`((\k.\f.k \a.a) \a.\k.k)`)).toBe(result(String.raw`\y.y`));
  expect(result(String.raw`\y.y`)).toBe(String.raw`\x1.\x2.(x2 x1)`);
});

test("let, several parameters and arguments, and lists work together", () => {
  const sugar = load('"lambda-let.x" + "lambda-curry.x" + "lambda-list.x"');
  const lists = String.raw`let append = \xs ys c n.(xs c (ys c n)) in let map = \f xs c.(xs \x.(c (f x))) in`;
  const { output } = run(sugar, String.raw`${lists} \c n f.(map f (append [c, n] (append [] [f])))`);
  expect(normalForm(output)).toBe(normalForm(String.raw`\a.\b.\f.\c.\n.((c (f a)) ((c (f b)) ((c (f f)) n)))`));
});
