import { expect, test } from "vitest";
import { forAll } from "../support/random/dice.ts";
import { rewrite, ruleSet } from "../support/rules.ts";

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
