import { expect, test } from "vitest";
import { Failure } from "../../src/text/diagnostic.ts";
import { render } from "../../src/text/render.ts";
import { forAll } from "../support/random/dice.ts";
import { rewrite, ruleSet } from "../support/rules.ts";
import { LIBRARY, load, outcome, parse } from "../support/term.ts";

const LAMBDA = load('"lambda.l"').constant;
const NAMES = ["x", "y", "y_1", "z"];

function randomTerm(dice, depth, names = NAMES) {
  const below = () => randomTerm(dice, depth - 1, names);
  const kind = depth === 0 ? 0 : dice.below(5);
  return kind === 0 ? dice.pick(names) : kind < 3 ? `\\${dice.pick(names)}.${below()}` : `(${below()} ${below()})`;
}

/** With de Bruijn indices for bound names, and each free name in <…>, where plain replacement cannot capture. */
function nameless(text) {
  const convert = ({ production, args }, scope) => {
    if (production.name === "lam") return `\\${convert(args[1], [args[0].text, ...scope])}`;
    if (production.name === "app") return `(${args.map((arg) => convert(arg, scope)).join(" ")})`;
    return scope.includes(args[0].text) ? `${scope.indexOf(args[0].text)}` : `<${args[0].text}>`;
  };
  return convert(parse(LAMBDA, text, "exp"), []);
}

const BINDERS = ruleSet(`use "lambda.l" ;
  substituted : exp -> exp @partial ;  substituted('($body $value)') = subst(body, "x", value) ;
  same : exp -> Bool @partial ;        same('($a $b)') = a == b ;
  free : exp -> List<String> ;         free(e) = freeNames(e) ;`);

test("substitution and free names are those of de Bruijn terms", () => {
  const property = (dice) => {
    const [body, value] = [randomTerm(dice, 6), randomTerm(dice, 2)];
    const result = rewrite(BINDERS, `(${body} ${value})`, { main: "substituted" });
    expect(nameless(result)).toBe(nameless(body).replaceAll("<x>", nameless(value)));
    const free = new Set(nameless(body).match(/(?<=<)\w+/g));
    expect(JSON.parse(rewrite(BINDERS, body, { main: "free" }))).toEqual([...free].sort());
    return result === body.replaceAll(/(?<!\\)x/g, value) ? "plain" : /_2|[xz]_1/.test(result) ? "renamed" : [];
  };
  forAll(500, property, ["plain", "renamed"]);
});

test("two terms are equal if and only if their de Bruijn terms are", () => {
  const property = (dice) => {
    const a = `\\x.\\y.${randomTerm(dice, 4)}`;
    const [from, to] = [dice.pick(NAMES), dice.pick([...NAMES, "w"])];
    const share = dice.pick([1, 1, 0.7]);
    const b = a.replace(/\w+/g, (name) => (name === from && dice.chance(share) ? to : name));
    const isSame = nameless(a) === nameless(b);
    expect(rewrite(BINDERS, `(${a} ${b})`, { main: "same" })).toBe(`${isSame}\n`);
    return a === b ? [] : `${isSame}`;
  };
  forAll(500, property, ["true", "false"]);
});

test("maps.rw is a Map, and stays balanced", () => {
  const rules =
    ruleSet(`use "maps.rw" ;  use { Steps.all : Step* ; Step.put : Num "=" Num ; .remove : "-" Num ; Num = [0-9]+ ; } ;
    step : Map<Int, Int>, Step -> Map<Int, Int> ;
    step(map, Step.put(k, v)) = put(map, intOf(k), intOf(v)) ;
    step(map, Step.remove(k)) = remove(map, intOf(k)) ;
    height : Map<Int, Int> -> Int ;
    height(Empty) = 0 ;
    height(Entry(_, left, _, _, right)) = 1 + max(height(left), height(right)) ;
    main : Steps -> List<List<Int>> ;
    main(Steps.all(steps)) = let built = fold(step, Empty, steps) in
      [[height(built)], [orElse(at(built, k), -1) where k in range(0, 62)], [[k, v] where (k, v) in entries(built)]...] ;`);
  forAll(100, (dice) => {
    const map = new Map();
    const isRising = dice.chance(0.3);
    const steps = dice.some(0, 150, (i) => {
      const key = isRising ? i % 63 : dice.below(63);
      if (dice.chance(0.7)) return map.set(key, i) && `${key} = ${i}`;
      map.delete(key);
      return `- ${key}`;
    });
    const [[height], found, ...entries] = JSON.parse(rewrite(rules, steps.join("\n")));
    expect(entries).toEqual([...map].sort(([a], [b]) => a - b));
    expect(found).toEqual(Array.from({ length: 63 }, (_, key) => map.get(key) ?? -1));
    expect(height).toBeLessThanOrEqual(12);
  });
});

test("an edit of a list loses no comment and doubles none, and its output is the tree that was built", () => {
  const edits = {
    reversed: "Item.list(reverse(items))",
    filtered: "Item.list(filter(\\item -> item != 'a', items))",
    extended: "'(b, $items..., c)'",
    emptied: "Item.list([])",
    nested: "'(($items...), b)'",
    flattened: "Item.list(concat(map(\\item -> match item { Item.list(inner) -> inner ; _ -> [item] ; }, items)))",
    unwrapped: "match items { [_..., last] -> last ; [] -> 'a' ; }",
    unseparated: "'{ $items... }'",
  };
  const rules = ruleSet(`use "strategies.rw" ;
    use { Item.list : "(" {Item ","}* ")" ; .block : "{" Item* "}" ; .name : Id ; Id = [a-z]+ ;
          $ = ([ \\n] | "#" [^\\n]* | "/*" [^*]* "*/")* ; } ;
    ${Object.entries(edits)
      .map(
        ([name, result]) => `strategy S${name} { Item.list(items) -> ${result} ; }
      ${name} : Strategy ;  ${name} = bottomUp(try(S${name})) ;`,
      )
      .join("\n")}`);
  forAll(400, (dice) => {
    let count = 0;
    const space = () => dice.some(0, 2, () => dice.pick([" ", "\n  ", `/*${++count}*/`, ` #${++count}\n`])).join("");
    const item = (depth) =>
      space() +
      (depth > 0 && dice.chance(0.7) ? `(${dice.some(0, 4, () => item(depth - 1))}${space()})` : dice.pick("abc")) +
      space();
    const input = item(3);
    const main = dice.pick(Object.keys(edits));
    const comments = (text) => (text.match(/\d+/g) ?? []).sort();
    for (const layout of ["keep", "pretty"])
      expect(comments(rewrite(rules, input, { main, layout, verifies: true })), `${main} ${input}`).toEqual(
        comments(input),
      );
  });
});

test("a damaged file of rules gives a result or a message", () => {
  const samples = [
    ["lambda.rw", "(\\x.\\y.(x y) y)"],
    ["peano.rw", "5"],
    ["sort.rw", "3 1 2"],
    ["sieve.rw", "12"],
    ["miniml.rw", "let x = 1 ;; (fun f (y : int) : int is if y < 1 then x else f (y - 1)) 2 ;;"],
    ["sugar.rw", "f = (a || b, c) ;"],
  ];
  const property = (dice) => {
    const [name, input] = dice.pick(samples);
    const words = LIBRARY.get(name)
      .text.replace(/\/\/.*/g, "")
      .match(/\w+\s*|\S\s*/g);
    for (let edits = 1 + dice.below(2); edits > 0; edits--) {
      const at = dice.below(words.length);
      const alike = words.filter(
        (word) => /^[A-Z]/.test(word) === /^[A-Z]/.test(words[at]) && /^\w/.test(word) === /^\w/.test(words[at]),
      );
      words[at] = dice.chance(0.8) ? `${dice.pick(alike)}` : dice.pick(["", words[at] + dice.pick(words)]);
    }
    const result = outcome(() => rewrite(ruleSet(words.join("")), input, { limits: { steps: 50_000 } }));
    if (result instanceof Failure)
      for (const fault of result.diagnostics) expect(render(fault)).toMatch(/^\S+:\d+:\d+: /);
    return result instanceof Failure ? "refused" : "ran";
  };
  forAll(200, property, ["refused", "ran"]);
});
