// Compiled rules against naive versions: matching, binders, coverage and maps; and damaged rule files.
import { describe, expect, onTestFinished, test } from "vitest";
import { RuleSet } from "../../src/rewrite/load.ts";
import { rewriter } from "../../src/rewrite/rewriter.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { setLimits } from "../../src/text/limits.ts";
import { Source } from "../../src/text/source.ts";
import { forAll } from "../support/random/dice.ts";
import { LIBRARY, libraryFiles, outcome } from "../support/term.ts";

const FILES = libraryFiles();
const loadRules = (text) => new RuleSet(new Source("rules", text), FILES);

function runner(rules, main = "main") {
  const { rewrite } = rewriter(rules, { layout: "keep", main });
  return (input = "") => rewrite(new Source("input", input)).output.trim();
}

// A value or a pattern is `{ con, args }`. A pattern may also be `{ name }`, and in a list `{ name, isMany }`.
const DATA = "data T = A | B | F(T) | G(T, T) | L(List<T>) ;";
const ARITY = { A: 0, B: 0, F: 1, G: 2 };
const list = (args) => ({ con: "L", args });

function spelled({ con, args, name, isMany }) {
  if (!con) return isMany ? `${name}...` : name;
  const inner = args.map(spelled).join(", ");
  return con === "L" ? `L([${inner}])` : args.length > 0 ? `${con}(${inner})` : con;
}

function randomValue(dice, depth) {
  const con = dice.pick(depth === 0 ? ["A", "B"] : ["A", "B", "F", "G", "L"]);
  return { con, args: dice.some(ARITY[con] ?? 0, ARITY[con] ?? 4, () => randomValue(dice, depth - 1)) };
}

function randomPattern(dice, depth) {
  if (dice.chance(depth === 0 ? 0.8 : 0.2)) return { name: dice.pick(["x", "y", "z", "_"]) };
  const con = dice.pick(depth === 0 ? ["A", "B"] : ["A", "F", "G", "L", "L", "L"]);
  const part = () =>
    con === "L" && dice.chance(0.55)
      ? { name: dice.pick(["xs", "ys", "zs", "_"]), isMany: true }
      : randomPattern(dice, depth - 1);
  return { con, args: dice.some(ARITY[con] ?? 0, ARITY[con] ?? 4, part) };
}

/** A value that the pattern is likely to match. */
function instance(dice, { con, args, isMany }) {
  if (con) return [{ con, args: args.flatMap((arg) => instance(dice, arg)) }];
  return dice.some(isMany ? 0 : 1, isMany ? 2 : 1, () => randomValue(dice, dice.chance(0.2) ? 1 : 0));
}

/** All bindings under which the patterns match the values, with the shortest cuts first. */
function solutions([pattern, ...patterns], values, bound = {}) {
  if (!pattern) return values.length === 0 ? [bound] : [];
  const { con, args, name, isMany } = pattern;
  const lengths = isMany ? [...Array(values.length + 1).keys()] : values.length > 0 ? [1] : [];
  return lengths.flatMap((length) => {
    const value = isMany ? list(values.slice(0, length)) : values[0];
    const rest = (more) => solutions(patterns, values.slice(length), more);
    if (con) return con === value.con ? solutions(args, value.args, bound).flatMap(rest) : [];
    if (name === "_") return rest(bound);
    return bound[name] && spelled(bound[name]) !== spelled(value) ? [] : rest({ ...bound, [name]: value });
  });
}

describe("matching", () => {
  const namesIn = ({ con, args, name }) => (con ? args.flatMap(namesIn) : name === "_" ? [] : [name]);
  const asTerm = (name) => (name.endsWith("s") ? `L(${name})` : name);
  const size = ({ args }) => args.reduce((sum, arg) => sum + size(arg), 1);
  const SIZE = `size : T -> Int ;
    size(F(x)) = 1 + size(x) ;  size(G(x, y)) = 1 + size(x) + size(y) ;
    size(L(xs)) = fold(\\sum, x -> sum + size(x), 1, xs) ;  size(_) = 1 ;`;

  function randomCondition(dice, names) {
    const [a, b] = [dice.pick(names), dice.pick(names)];
    return dice.pick([
      { text: `size(${asTerm(a)}) > 1`, holds: (bound) => size(bound[a]) > 1 },
      { text: `${asTerm(a)} != ${asTerm(b)}`, holds: (bound) => spelled(bound[a]) !== spelled(bound[b]) },
      { text: `A := ${asTerm(a)}`, holds: (bound) => bound[a].con === "A" },
    ]);
  }

  function randomRule(dice) {
    const patterns = [randomPattern(dice, 2), randomPattern(dice, 1)];
    const uses = patterns.flatMap(namesIn);
    const names = [...new Set(uses)];
    const conditions = names.length > 0 && dice.chance(0.5) ? [randomCondition(dice, names)] : [];
    return {
      patterns,
      isLinear: names.length === uses.length,
      left: patterns.map(spelled).join(", "),
      result: `L([${names.map(asTerm).join(", ")}])`,
      conditions: conditions.map(({ text }) => text),
      results: (values) =>
        solutions(patterns, values)
          .filter((bound) => conditions.every(({ holds }) => holds(bound)))
          .map((bound) => spelled(list(names.map((name) => bound[name])))),
    };
  }

  test("the first solution and all solutions are an interpreter's, also deep in a recursion", () => {
    const property = (dice) => {
      const rules = dice.some(1, 5, () => randomRule(dice));
      const cases = dice.some(12, 12, () => dice.pick(rules).patterns.flatMap((each) => instance(dice, each)));
      const firsts = rules.map(
        ({ left, result, conditions }, i) =>
          `chosen(${left}) = Pair(${i}, ${result}) ${conditions.map((each) => `where ${each}`)} ;`,
      );
      const alls = rules.map(
        ({ left, result, conditions }) => `[${result} where ${[`G(${left}) := both`, ...conditions].join(", ")}]`,
      );
      const run = runner(
        loadRules(`${DATA} ${SIZE}
          chosen : T, T -> Pair<Int, T> ;  ${firsts.join("\n")}  chosen(_, _) = Pair(9, A) ;
          all : T -> List<T> ;  all(both) = ${alls.join(" ++ ")} ;
          cases : List<T> ;  cases = [${cases.map((args) => spelled({ con: "G", args })).join(", ")}] ;
          main : Int -> String ;
          main(0) = join("\\n", [show(chosen(a, b)) ++ show(all(both)) where both@G(a, b) in cases]) ;
          main(n) = main(n - 1) ++ "" ;`),
      );
      const found = cases.map((values) => rules.map(({ results }) => results(values)));
      const expected = found.map((each) => {
        const i = each.findIndex((results) => results.length > 0);
        return `${i < 0 ? "(9, A)" : `(${i}, ${each[i][0]})`}[${each.flat().join(", ")}]`;
      });
      for (const depth of ["0", "20000"]) expect(run(depth).split("\n")).toEqual(expected);
      return found.flatMap((each) => [
        each.flat().length === 0 && "none",
        each.some((results) => results.length > 1) && "several",
        each.some((results, i) => results.length > 0 && !rules[i].isLinear) && "non-linear",
        each.some((results, i) => results.length > 0 && rules[i].conditions.length > 0) && "condition",
      ]);
    };
    forAll(60, property, ["none", "several", "non-linear", "condition"]);
  });
});

describe("binders", () => {
  const NAMES = ["x", "y", "x_1", "y_1"];
  const rules = loadRules(`use "lambda.l" ;
    beta : exp -> exp @partial ;     beta('(\\$x.$body $a)') = subst(body, x, a) ;
    same : exp -> Bool @partial ;    same('($a $b)') = a == b ;
    twice : exp -> Bool ;            twice('($a $a)') = true ;  twice(_) = false ;
    free : exp -> String ;           free(e) = join(" ", freeNames(e)) ;`);
  const [beta, same, twice, free] = ["beta", "same", "twice", "free"].map((name) => runner(rules, name));

  function randomTerm(dice, depth) {
    if (depth === 0 || dice.chance(0.15)) return dice.pick(NAMES);
    const part = () => randomTerm(dice, depth - 1);
    return dice.chance(0.55) ? `\\${dice.pick(NAMES)}.${part()}` : `(${part()} ${part()})`;
  }

  /** With de Bruijn's numbers for the bound names. */
  function nameless(text) {
    const tokens = text.match(/\w+|[\\(]/g);
    const read = (binders) => {
      const token = tokens.shift();
      if (token === "\\") return `λ${read([tokens.shift(), ...binders])}`;
      if (token === "(") return `(${read(binders)} ${read(binders)})`;
      return binders.includes(token) ? `#${binders.indexOf(token)}` : token;
    };
    return read([]);
  }

  const FREE_NAME = /[a-z]\w*/g;

  test("substitution is that of nameless terms", () => {
    const property = (dice) => {
      const [name, body, value] = [dice.pick(NAMES), randomTerm(dice, 5), randomTerm(dice, 2)];
      const result = beta(`(\\${name}.${body} ${value})`);
      const expected = nameless(body).replace(FREE_NAME, (each) => (each === name ? nameless(value) : each));
      expect(nameless(result)).toBe(expected);
      expect(new Set(free(result).match(FREE_NAME))).toEqual(new Set(expected.match(FREE_NAME)));
      return result.match(FREE_NAME).some((each) => !NAMES.includes(each)) ? "renamed" : "plain";
    };
    forAll(600, property, ["renamed", "plain"]);
  });

  test("terms are equal, also for a pattern, if their nameless terms are", () => {
    const property = (dice) => {
      const a = randomTerm(dice, 3);
      const old = dice.pick(NAMES);
      const fresh = dice.pick([...NAMES, "z"]);
      const b = a.replace(FREE_NAME, (each) => (each === old && dice.chance(0.9) ? fresh : each));
      const expected = String(nameless(a) === nameless(b));
      expect([same(`(${a} ${b})`), twice(`(${a} ${b})`)]).toEqual([expected, expected]);
      return a === b ? "identical" : expected;
    };
    forAll(600, property, ["true", "false"]);
  });
});

test("the warnings of missing cases and useless rules agree with an enumeration", () => {
  const leaves = ["A", "B"].map((con) => ({ con, args: [] }));
  const pairs = (values) => values.flatMap((a) => values.map((b) => [a, b]));
  const above = (values) => [
    ...leaves,
    ...values.map((value) => ({ con: "F", args: [value] })),
    ...pairs(values).map((args) => ({ con: "G", args })),
  ];
  // A pattern looks at two levels, so the third needs only one value.
  const all = pairs(above(above(leaves.slice(0, 1))));
  const linear = (dice, depth) => {
    if (depth === 0 || dice.chance(0.45)) return { name: "_" };
    const con = dice.pick(Object.keys(ARITY));
    return { con, args: dice.some(ARITY[con], ARITY[con], () => linear(dice, depth - 1)) };
  };
  const property = (dice) => {
    const rows = dice.some(1, 7, () => [linear(dice, 2), linear(dice, 2)]);
    const lines = rows.map((row) => `f(${row.map(spelled).join(", ")}) = 0 ;`);
    const { warnings } = loadRules(["data T = A | B | F(T) | G(T, T) ; f : T, T -> Int ;", ...lines].join("\n"));
    const firing = new Set(all.map((values) => rows.findIndex((row) => solutions(row, values).length > 0)));
    const useless = [...rows.keys()].filter((i) => !firing.has(i));
    const places = warnings.map(({ span }) => span.source.text.slice(0, span.start).split("\n").length - 2);
    expect(places).toEqual([...(firing.has(-1) ? [-1] : []), ...useless]);
    return [firing.has(-1) ? "missing" : "complete", useless.length > 0 && "useless"];
  };
  forAll(150, property, ["missing", "complete", "useless"]);
});

test("maps.rw behaves as a Map", () => {
  const run = runner(
    loadRules(`use "maps.rw" ;
      use { Log.all : Step* ;  Step.put : Num "=" Num ";" ;  .remove : Num ";" ;  Num = [0-9]+ ; } ;
      step : Map<Int, Int>, Step -> Map<Int, Int> ;
      step(map, Step.put(k, v)) = put(map, intOf(k), intOf(v)) ;
      step(map, Step.remove(k)) = remove(map, intOf(k)) ;
      main : Log -> String ;
      main(Log.all(steps)) = let map = fold(step, Empty, steps) in
        show(entries(map)) ++ show([orElse(at(map, k), 0) where k in range(0, 29)]) ;`),
  );
  forAll(200, (dice) => {
    const model = new Map();
    const steps = dice.some(0, 60, (i) => {
      const key = dice.below(30);
      const removes = dice.chance(0.3);
      if (removes) model.delete(key);
      else model.set(key, i + 1);
      return removes ? `${key};` : `${key}=${i + 1};`;
    });
    const entries = [...model].sort(([a], [b]) => a - b).map(([key, value]) => `(${key}, ${value})`);
    const values = Array.from({ length: 30 }, (_, key) => model.get(key) ?? 0);
    expect(run(steps.join(""))).toBe(`[${entries.join(", ")}][${values.join(", ")}]`);
  });
});

test("a damaged rule file gives a result or a message", () => {
  const inputs = { "peano.rw": "6", "sort.rw": "3 1 2", "sieve.rw": "12", "lambda.rw": "(\\x.\\y.(x y) y)" };
  const kindOf = (token) => (/^[A-Z]/.test(token) ? "upper" : /^\w/.test(token) ? "lower" : "other");
  const property = (dice) => {
    const [name, input] = dice.pick(Object.entries(inputs));
    const text = LIBRARY.get(name).text.replace(/^\/\/.*/gm, "");
    const tokens = text.match(/\s*(\w+|\.\.\.|->|\S)/g);
    const at = dice.below(tokens.length);
    const alike = tokens.filter((each) => kindOf(each.trim()) === kindOf(tokens[at].trim()));
    tokens[at] = dice.pick(["", dice.pick(tokens), tokens[at].repeat(2), ...dice.some(5, 5, () => dice.pick(alike))]);
    const result = outcome(() => runner(loadRules(tokens.join("")))(input));
    if (!(result instanceof Failure)) return "result";
    expect(result.diagnostics.filter(({ span }) => !span)).toEqual([]);
    return "message";
  };
  setLimits({ steps: 5000 });
  onTestFinished(() => void setLimits({}));
  forAll(200, property, ["result", "message"]);
});
