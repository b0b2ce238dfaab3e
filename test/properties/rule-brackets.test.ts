// What rules print over random tables of operators reads back as the term that they built, with no brackets to spare.
import { expect, test } from "vitest";
import { load } from "../../dist/index.js";
import { forAll } from "../support/random/dice.ts";
import { rewrite, ruleSet } from "../support/rules.ts";

const FORMS = {
  binary: (sign) => ["E", sign, "E"],
  prefix: (sign) => [sign, "E"],
  postfix: (sign) => ["E", sign],
  ternary: (sign) => ["E", sign, "E", ":", "E"],
  juxtaposition: () => ["E", "E"],
};

function randomTable(dice) {
  const kinds = dice.some(2, 6, () => dice.pick(["binary", "binary", "prefix", "postfix", "ternary"]));
  if (dice.chance(0.3)) kinds.splice(dice.below(kinds.length), 0, "juxtaposition");
  const operators = kinds.map((kind, i) => ({ key: `E.o${i}`, symbols: FORMS[kind]("+-*/%^&"[i]) }));
  const levels = [];
  for (const { key } of operators) {
    if (levels.length === 0 || dice.chance(0.7)) levels.push([]);
    levels.at(-1).push(key);
  }
  const order = levels.map((keys) => `${dice.pick(["left", "left", "right", "right", "none"])}(${keys})`);
  const productions = operators.map(
    ({ key, symbols }) => `${key} : ${symbols.map((each) => (each === "E" ? each : `"${each}"`)).join(" ")} ;`,
  );
  // Only the printer writes E.group, and only the input has E.hide.
  const grammar = `{ ${productions.join(" ")} E.name : Id ; .hide : "[" E "]" ; .group : "(" E ")" ; Id = [a-z] ;
    @precedence ${order.join(" > ")} ; @brackets E.group ; }`;
  return { operators, grammar };
}

const arityOf = ({ symbols }) => symbols.filter((each) => each === "E").length;

function randomTree(dice, operators, depth) {
  if (depth === 0 || dice.chance(0.15)) return { production: "E.name", arguments: [dice.pick([..."abc"])] };
  const operator = dice.pick(operators);
  const parts = Array.from({ length: arityOf(operator) }, () => randomTree(dice, operators, depth - 1));
  return { production: operator.key, arguments: parts };
}

function mapped(tree, change) {
  if (typeof tree === "string") return tree;
  return change({ production: tree.production, arguments: tree.arguments.map((each) => mapped(each, change)) });
}

const without = (key, tree) => mapped(tree, (node) => (node.production === key ? node.arguments[0] : node));

/** Each text that lacks one pair of this one's parentheses. */
function* withOnePairLess(text) {
  const opens = [];
  for (const [i, character] of [...text].entries()) {
    if (character === "(") opens.push(i);
    if (character !== ")") continue;
    const open = opens.pop();
    yield `${text.slice(0, open)} ${text.slice(open + 1, i)} ${text.slice(i + 1)}`;
  }
}

/** Three ways to take out E.hide: keeping the input's other nodes, by constructors, and by templates. */
function rulesFor({ operators, grammar }) {
  const cases = operators.flatMap((operator) => {
    const names = [..."xyz"].slice(0, arityOf(operator));
    const template = (gap) => {
      const left = [...names];
      return `'${operator.symbols.map((each) => (each === "E" ? gap(left.shift()) : each)).join(" ")}'`;
    };
    return [
      `built(${operator.key}(${names})) = ${operator.key}(${names.map((name) => `built(${name})`)}) ;`,
      `spelled(${template((name) => `$${name}`)}) = ${template((name) => `\${spelled(${name})}`)} ;`,
    ];
  });
  const ends = ["built", "spelled"].map((f) => `${f} : E -> E ; ${f}('[$e]') = ${f}(e) ; ${f}(e) = e ;`);
  return ruleSet(`use ${grammar} ; use "strategies.rw" ;
    strategy Open { E'[$e]' -> e ; }  kept : Strategy ;  kept = bottomUp(try(Open)) ;
    ${cases.join("\n")} ${ends.join("\n")}`);
}

test("a printed term reads back, and each pair of brackets is needed", { timeout: 300_000 }, () => {
  forAll(
    40,
    (dice) => {
      const table = randomTable(dice);
      const [language, rules] = [load(table.grammar), rulesFor(table)];
      const meaningOf = (text) => without("E.group", language.parse(text));
      const means = (text, tree) => {
        try {
          return JSON.stringify(meaningOf(text)) === JSON.stringify(tree);
        } catch {
          return false;
        }
      };
      return dice.some(6, 6, () => {
        const tree = randomTree(dice, table.operators, 4);
        const hide = (node) => ({ production: "E.hide", arguments: [node] });
        const hidden = mapped(tree, (node) => (dice.chance(0.25) ? hide(node) : node));
        const input = language.unparse(hidden).replaceAll("(", "[").replaceAll(")", "]");
        const expected = language.unparse(tree).replace(/\s/g, "");
        for (const main of ["kept", "built", "spelled"]) {
          const layout = dice.pick(["keep", "keep", "canonical", "pretty"]);
          const output = rewrite(rules, input, { main, layout, verifies: true });
          const context = `${table.grammar}\n${main}, ${layout}: ${input}`;
          expect(meaningOf(output), context).toEqual(tree);
          expect(output.replace(/\s/g, ""), context).toBe(expected);
        }
        const output = rewrite(rules, input, { main: "kept" });
        expect(
          [...withOnePairLess(output)].filter((text) => means(text, tree)),
          `${table.grammar}\n${output}`,
        ).toEqual([]);
        return output.includes("(") ? "brackets" : "none";
      });
    },
    ["brackets", "none"],
  );
});
