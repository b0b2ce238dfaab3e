// How the playground's console writes values, without a browser.
import { expect, test } from "vitest";
import { consoleMethods } from "../../playground/sandbox/console.ts";
import { format, inspect } from "../../playground/sandbox/inspect.ts";
import { OutputQuota } from "../../playground/sandbox/messages.ts";

test.each([
  ['["a", -0, 1n, null, undefined, Symbol("s")]', '[ "a", -0, 1n, null, undefined, Symbol(s) ]'],
  ['({ a: [], "b c": {}, [Symbol("s")]: [1, , 3] })', '{ a: [], "b c": {}, [Symbol(s)]: [ 1, <empty>, 3 ] }'],
  ['new Map([["k", new Set([1])]])', 'Map(1) { "k" => Set(1) { 1 } }'],
  ["new (class Point { x = 1 })()", "Point { x: 1 }"],
  ["new (class Map { size = 0 })()", "Map { size: 0 }"],
  ["Object.create(null)", "[Object: null prototype] {}"],
  ["[class A {}, function f() {}, async () => {}]", "[ [class A], [Function f], [AsyncFunction (anonymous)] ]"],
  ["[/a/g, new Date(0), new Date(NaN)]", "[ /a/g, 1970-01-01T00:00:00.000Z, Invalid Date ]"],
  // Node's async hooks, which another test may have enabled, put symbols on a real promise.
  [
    "[new Uint8Array(2), Object.create(Promise.prototype), Object(1)]",
    "[ Uint8Array(2) [ 0, 0 ], [Promise], [Number: 1] ]",
  ],
  ["({ get a() { throw 1 }, set b(x) {} })", "{ a: [Getter], b: [Setter] }"],
  ['new (class Fault extends Error {})("no", { cause: 1 })', "Fault: no { cause: 1 }"],
  ["(class A extends Map {}).prototype", "{}"],
  ["const a = [], b = { a, again: a }; a.push(b); b", "{ a: [ [Circular] ], again: [ [Circular] ] }"],
  ["[[[[[[[1]]]]]]]", "[ [ [ [ [ [ [Array] ] ] ] ] ] ]"],
  ['({ a: "x".repeat(70), b: { c: 1 } })', `{\n  a: "${"x".repeat(70)}",\n  b: { c: 1 }\n}`],
])("the value of %s", (code, text) => {
  expect(inspect(new Function("code", "return eval(code)")(code))).toBe(text);
});

test("a large value is shown in part", () => {
  const lines = inspect(new Array(1e9).fill(7, 0, 100)).split("\n");
  expect([lines.length, lines.at(-2)]).toEqual([7, "  7, 7, 7, 7, … 999999900 more"]);
  let shared = [0];
  for (let i = 0; i < 6; i++) shared = new Array(100).fill(shared);
  expect(inspect(shared).length).toBeLessThan(2_000_000);
});

test("a first string takes the values after it", () => {
  expect(format(["%s: %d%% %o%c", "a", 7.5, "b", "color: red", [1]])).toBe('a: 7% "b" [ 1 ]');
  expect([format(["100%% %s"]), format(["%s %s", 1]), format([1, "%s", 2])]).toEqual(["100%% %s", "1 %s", "1 %s 2"]);
});

test("groups indent, counters count, and only a false assertion prints", () => {
  const printed = [];
  const own = consoleMethods((level, text) => printed.push(`${level} ${text}`));
  own.group("g");
  own.warn("a\nb");
  own.groupEnd();
  for (const _ of [1, 2]) own.count();
  for (const holds of [true, false]) own.assert(holds, "%d left", 3);
  own.timeEnd("t");
  expect(printed).toEqual([
    "log g",
    "warning   a\n  b",
    "log default: 1",
    "log default: 2",
    "error Assertion failed: 3 left",
    'warning There is no timer "t".',
  ]);
});

test("the quota lets its last character through, and no more", () => {
  const quota = new OutputQuota();
  expect([quota.take("x".repeat(199_999)).length, quota.take("a"), quota.isExceeded]).toEqual([199_999, "a", false]);
  expect([quota.take("b"), quota.take("c"), quota.isExceeded]).toEqual([undefined, undefined, true]);
});
