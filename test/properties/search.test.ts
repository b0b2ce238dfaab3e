// The shortcuts of traversals and of `search`, which match on the flat tree, against traversals that visit every term.
import { expect, test } from "vitest";
import { rewriter } from "../../src/rewrite/rewriter.ts";
import { searcher } from "../../src/rewrite/search.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { setLimits } from "../../src/text/limits.ts";
import { Source } from "../../src/text/source.ts";
import { forAll } from "../support/random/dice.ts";
import { ruleSet } from "../support/rules.ts";
import { libraryFiles } from "../support/term.ts";

const GRAMMAR = `{
  Sum.add : Sum "+" Product ; .product : Product ;  Product.mul : Product "*" Atom ; .atom : Atom ;
  Atom.number : Num ; .name : Id ; .group : "(" Sum ")" ; .call : Id "(" {Sum ","}* ")" ;
      .tagged : "<" Tag Num? ">" ; .record : "{" {(Id "=" Sum) ";"}+ "}" ;
  Tag.some : "!" ; .blank : Blank ;  Blank.blank : ;
  Num = [0-9]+ ;  Id = [a-z]+ ;
}`;

function program(dice, depth) {
  const part = () => program(dice, depth - 1);
  if (depth === 0) return dice.pick(["0", "1", "a", "b", "<>", "<!1>", "<1>", "f()"]);
  return dice.pick([
    () => `${part()} + ${part()}`,
    () => `${part()} * ${part()}`,
    () => `(${part()})`,
    () => `${dice.pick(["f", "g"])}(${dice.some(0, 3, part).join(", ")})`,
    () => `{ ${dice.some(1, 2, () => `${dice.pick(["a", "b"])} = ${part()}`).join("; ")} }`,
    part,
  ])();
}

const PATTERNS = [
  ["$x + 0", "$x"],
  ["$x * 1", "$x"],
  ["$x + $x", "2 * $x"],
  ["f($x)", "$x + 7"],
  ["f()", "3"],
  ["$h($_..., 1, $r...)", "$h($r...)"],
  ["g($x, $y)", "$y * $x"],
  ["{ $_...; a = $x }", "$x"],
  ["<1>", "<!2>"],
  ["a", "c"],
  ["(($x))", "($x)"],
];
const RULES = [
  ...PATTERNS.map(([left, right]) => `'${left}' -> '${right}' ;`),
  `Sum'$x * 1' -> x ;`,
  `(x : Product) -> '9' where text(x) == "b" ;`,
  `Atom.number(_) -> 'n' where length(here) > 6 ;`,
  `Blank.blank -> Blank.blank ;`,
  `Tag.blank(_) -> Tag.some ;`,
  `Id("b") -> Id("d") ;`,
];

/** `Again` stands mostly below `All` or `One`, so that most strategies end. */
function strategy(dice, depth, names, mu) {
  const part = (inner = names) => strategy(dice, depth - 1, inner, mu);
  const again = () => `Again("${dice.pick(names)}")`;
  if (depth === 0) {
    const loops = names.length > 0 ? [`All(${again()})`, `One(${again()})`, `All(${again()})`] : [];
    return dice.pick(["S", "T", "try(S)", "Identity", "Fail", ...loops]);
  }
  const name = `m${depth}`;
  const loop = `Again("${name}")`;
  return dice.pick([
    () => `Sequence(${part()}, ${part()})`,
    () => `Choice(${part()}, ${part()})`,
    () => `${dice.pick(["All", "One", "try"])}(${part()})`,
    () => mu(name, part([...names, name])),
    () => mu(name, `Sequence(All(${loop}), try(${part()}))`),
    () => mu(name, `Sequence(try(${part()}), All(${loop}))`),
    () => mu(name, `Choice(${part()}, One(${loop}))`),
    () => mu(name, `try(Sequence(${part()}, ${loop}))`),
  ])();
}

/** Whether `One` succeeds depends on the term, so nothing can be foreseen of a traversal that begins with it. */
const visitingAll = (text) => text.replaceAll("loop(", "visitAll(");
const LOOPS = `loop : String, Strategy -> Strategy ; loop(name, s) = Mu(name, s) ;
  visitAll : String, Strategy -> Strategy ; visitAll(name, s) = Mu(name, Sequence(try(One(Identity)), s)) ;`;

function run(rules, main, text, steps) {
  const before = setLimits({ steps });
  try {
    const { output, warnings } = rewriter(rules, { layout: "keep", main }).rewrite(new Source("input", text));
    return { output, places: warnings.map(({ span }) => [span.start, span.end]) };
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    return { output: /passes the limit/.test(thrown.diagnostics.at(-1).message) ? undefined : "fails" };
  } finally {
    setLimits(before);
  }
}

test("a traversal that passes over subtrees gives what one gives that visits them", () => {
  let changed = 0;
  forAll(40, (dice) => {
    const [s, t] = [0, 1].map(() => dice.some(1, 2, () => dice.pick(RULES)).join(" "));
    const mains = dice.some(6, 6, () => strategy(dice, 3, [], (name, body) => `loop("${name}", ${body})`));
    const definitions = mains.map(
      (main, i) =>
        `fast${i} : Strategy ; fast${i} = ${main} ; plain${i} : Strategy ; plain${i} = ${visitingAll(main)} ;`,
    );
    const rules = ruleSet(
      `use ${GRAMMAR} ; use "strategies.rw" ; strategy S { ${s} } strategy T { ${t} } ${LOOPS} ${definitions.join(" ")}`,
    );
    for (const [i, main] of mains.entries()) {
      for (const text of dice.some(3, 3, () => program(dice, 3))) {
        const plain = run(rules, `plain${i}`, text, 60_000);
        if (plain.output === undefined) continue;
        expect(run(rules, `fast${i}`, text, 120_000), `${s} | ${t} | ${main} | ${text}`).toEqual(plain);
        if (plain.output !== text && plain.output !== "fails") changed++;
      }
    }
  });
  expect(changed).toBeGreaterThan(40);
});

test("a traversal takes no step in a subtree without a candidate", () => {
  const rules = ruleSet(`use ${GRAMMAR} ; use "strategies.rw" ; strategy S { '$x + 0' -> x ; }
    main : Strategy ; main = innermost(S) ;`);
  const large = `f(${"a + 1, ".repeat(5000)}b)`;
  expect(run(rules, "main", `g(${large}, c + 0)`, 2000).output).toBe(`g(${large}, c)`);
});

test.each(PATTERNS)("search finds %s where a traversal of every term does", (pattern) => {
  const rules = ruleSet(`use ${GRAMMAR} ; use "strategies.rw" ; ${LOOPS}
    strategy S { it@'${pattern}' -> warn(it, "here", it) ; }
    main : Strategy ; main = visitAll("m", Sequence(All(Again("m")), try(S))) ;`);
  const [{ language }] = rules.scope.signatures;
  const query = { language, term: rules.scope.source.span(0), pattern: new Source("pattern", pattern) };
  const search = searcher(query, libraryFiles());
  let found = 0;
  forAll(150, (dice) => {
    const text = program(dice, 4);
    const places = search(new Source("input", text)).map(({ span }) => [span.start, span.end]);
    expect(places.toSorted(), text).toEqual(run(rules, "main", text, 1e6).places.toSorted());
    expect(places).toEqual(places.toSorted((a, b) => a[0] - b[0] || b[1] - a[1]));
    found += places.length;
  });
  expect(found).toBeGreaterThan(0);
});
