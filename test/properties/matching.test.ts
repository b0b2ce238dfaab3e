// Compiled rules and their warnings, against an interpreter that tries one rule after the other.
import { expect, test } from "vitest";
import { forAll } from "../support/random/dice.ts";
import { rewrite, ruleSet } from "../support/rules.ts";
import { outcome } from "../support/term.ts";

// A value or a pattern is [head, ...parts], with "[" for a list, or else a literal, { name } or { name, many }.
const DATA = "data T = A | B | N(Int) | F(T) | G(T, T) | L(List<T>) ;";
const FIELDS = { A: [], B: [], N: ["Int"], F: ["T"], G: ["T", "T"], L: ["List"] };
const NAMES = { T: ["x", "y", "_"], Int: ["n", "_"], List: ["p", "q", "r", "_"] };

function random(dice, type, depth, variables = 0) {
  if (dice.chance(variables)) return { name: dice.pick(NAMES[type]) };
  const below = (inner) => random(dice, inner, depth - 1, variables && 0.6);
  if (type === "Int") return dice.below(2);
  const element = () => (dice.chance(variables && 0.5) ? { name: dice.pick(NAMES.List), many: true } : below("T"));
  if (type === "List") return ["[", ...dice.some(0, 4, element)];
  const head = dice.pick(depth > 0 ? Object.keys(FIELDS) : ["A", "B"]);
  return [head, ...FIELDS[head].map(below)];
}

function text(value) {
  if (!Array.isArray(value)) return value.name ? value.name + (value.many ? "..." : "") : `${value}`;
  const parts = value.slice(1).map(text).join(", ");
  return value[0] === "[" ? `[${parts}]` : parts ? `${value[0]}(${parts})` : value[0];
}

function* matches(pattern, value, bound) {
  if (Array.isArray(pattern)) {
    if (pattern[0] === value[0]) yield* matchesAll(pattern.slice(1), value.slice(1), bound);
  } else if (pattern.name && !(pattern.name in bound)) {
    yield pattern.name === "_" ? bound : { ...bound, [pattern.name]: value };
  } else if (text(bound[pattern.name] ?? pattern) === text(value)) yield bound;
}

function* matchesAll([first, ...rest], values, bound) {
  if (first === undefined && values.length === 0) yield bound;
  if (first === undefined) return;
  for (let cut = first.many ? 0 : 1; cut <= Math.min(values.length, first.many ? Infinity : 1); cut++) {
    const front = first.many ? ["[", ...values.slice(0, cut)] : values[0];
    for (const more of matches(first, front, bound)) yield* matchesAll(rest, values.slice(cut), more);
  }
}

/** Each with the number of ways in which it holds. */
const CONDITIONS = [
  ["x", "x != A", ({ x }) => x[0] !== "A"],
  ["y", "F(_) := y", ({ y }) => y[0] === "F"],
  ["n", "n > 0", ({ n }) => n > 0],
  ["p", "length(p) > 0", ({ p }) => p.length > 1],
  ["q", "B in q", ({ q }) => q.slice(1).filter(([head]) => head === "B").length],
];

function randomRule(dice, index) {
  const patterns = ["T", "List"].map((type) => random(dice, type, 2, 0.3));
  const names = [
    ...new Set(
      patterns
        .map(text)
        .join()
        .match(/\b[a-z]\b/g),
    ),
  ];
  const conditions = CONDITIONS.filter(([name]) => names.includes(name) && dice.chance(0.3));
  return {
    left: patterns.map(text),
    where: conditions.length > 0 ? ` where ${conditions.map(([, written]) => written).join(", ")}` : "",
    right: `["${index}"${names.map((name) => `, show(${name})`).join("")}]`,
    results: (values) =>
      [...matchesAll(patterns, values, {})]
        .flatMap((bound) => Array(conditions.reduce((ways, [, , count]) => ways * count(bound), 1)).fill(bound))
        .map((bound) => [index, ...names.map((name) => text(bound[name]))].join(" ")),
  };
}

test("the first rule fires with its first solution, as a function and as a match, on the stack and on the heap", () => {
  const property = (dice) => {
    const rules = dice.some(1, 8, (index) => randomRule(dice, index));
    const inputs = dice.some(20, 20, () => ["T", "List"].map((type) => random(dice, type, 2)));
    const loaded = ruleSet(`${DATA}
      f : T, List<T> -> List<String> ;
      ${rules.map(({ left, right, where }) => `f(${left}) = ${right}${where} ;`).join("\n")}
      f(_, _) = [] ;
      g : T, List<T> -> List<String> ;
      g(a, b) = match Pair(a, b) { ${rules.map(({ left, right, where }) => `Pair(${left}) -> ${right}${where} ;`).join("\n")} _ -> [] ; } ;
      results : String ;
      results = join("\\n", [join(" ", each(a, b))
        where each in [f, g], Pair(a, b) in [${inputs.map((values) => `Pair(${values.map(text)})`)}]]) ;
      main : Int -> String ;
      main(depth) = if depth == 0 then results ++ "." else main(depth - 1) ++ "" ;`);
    const expected = inputs.map((values) => rules.flatMap(({ results }) => results(values))[0] ?? "");
    for (const depth of ["0", "10000"])
      expect(rewrite(loaded, depth)).toBe(`${[...expected, ...expected].join("\n")}.\n`);
    return expected.map((result) => (result === "" ? "none" : result[0] === "0" ? "the first" : "a later one"));
  };
  forAll(100, property, ["none", "the first", "a later one"]);
});

test("a list of solutions has them all, the shortest cuts first", () => {
  const property = (dice) => {
    const { left, right, where, results } = randomRule(dice, 0);
    const inputs = dice.some(30, 30, () => ["T", "List"].map((type) => random(dice, type, 1)));
    const loaded = ruleSet(`${DATA}
      inputs : List<Pair<T, List<T>>> ;
      inputs = [${inputs.map((values) => `Pair(${values.map(text)})`)}] ;
      main : String ;
      main = join(";", [join(" ", ${right}) where Pair(${left}) in inputs${where.replace(" where", ",")}]) ++ "." ;`);
    expect(rewrite(loaded)).toBe(`${inputs.flatMap(results).join(";")}.\n`);
    return inputs.some((values) => results(values).length > 1) ? "several" : [];
  };
  forAll(100, property, ["several"]);
});

/** Patterns two levels deep tell no more values apart than these. */
function upTo(depth) {
  const below = depth === 0 ? [] : upTo(depth - 1);
  const leaves = depth === 0 ? [["A"], ["F", ["A"]], ["G", ["A"], ["A"]]] : [["A"]];
  return [...leaves, ...below.map((a) => ["F", a]), ...below.flatMap((a) => below.map((b) => ["G", a, b]))];
}

function linear(dice, depth) {
  if (depth < 0 || dice.chance(depth === 1 ? 0.3 : 0.55)) return { name: "_" };
  const head = dice.pick(["A", "F", "G"]);
  return [head, ...FIELDS[head].map(() => linear(dice, depth - 1))];
}

test("the warnings and the order by specificity are those that trying every value gives", () => {
  const pairs = upTo(1).flatMap((a) => upTo(1).map((b) => [a, b]));
  const covered = (row) => pairs.filter((values) => !matchesAll(row, values, {}).next().done);
  const property = (dice) => {
    const rows = dice.some(1, 7, () => [linear(dice, 1), linear(dice, 1)]);
    const source = (attributes, main = "") => `data T = A | F(T) | G(T, T) ; f : T, T -> Int ${attributes} ;
      ${rows.map((row, i) => `f(${row.map(text)}) = ${i} ;`).join("\n")} ${main}`;
    const { warnings } = ruleSet(source(""));
    const sets = rows.map(covered);
    const firsts = pairs.map((values) => sets.findIndex((set) => set.includes(values)));
    const unused = rows.map((_, i) => i).filter((i) => !firsts.includes(i));
    const example = warnings.map(({ message }) => /^no rule matches f\((.*)\)/.exec(message)?.[1]).find(Boolean);
    const lineOf = ({ span }) => span.source.lineAt(span.start).number - 2;
    expect(warnings.filter(({ message }) => message.includes("never")).map(lineOf)).toEqual(unused);
    expect(example !== undefined).toBe(firsts.includes(-1));
    if (example) {
      const json = example
        .replace(/([FG])\(/g, '["$1",')
        .replaceAll(")", "]")
        .replaceAll("A", '["A"]');
      const meant = covered(JSON.parse(`[${json.replaceAll("_", '{"name":"_"}')}]`));
      expect(meant.filter((values) => firsts[pairs.indexOf(values)] >= 0)).toEqual([]);
    }
    const matched = pairs.filter((_, i) => firsts[i] >= 0 && dice.chance(0.05));
    const main = `main : List<Int> ; main = [${matched.map((values) => `f(${values.map(text)})`)}] ;`;
    const specific = outcome(() => JSON.parse(rewrite(ruleSet(source("@specific @partial", main)))));
    if (specific instanceof Error) expect(specific.message).toContain("neither is more specific");
    else
      for (const [i, values] of matched.entries())
        for (const rival of sets.filter((set) => set.includes(values)))
          expect(sets[specific[i]].every((each) => rival.includes(each))).toBe(true);
    return [
      example ? "missing" : "complete",
      unused.length > 0 ? "unused" : [],
      specific instanceof Error ? "overlap" : "ordered",
    ].flat();
  };
  forAll(100, property, ["missing", "complete", "unused", "overlap", "ordered"]);
});
