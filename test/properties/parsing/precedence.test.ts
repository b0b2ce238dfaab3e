import { expect, test } from "vitest";
import { unparseSyntax } from "../../../src/algebra/operations.ts";
import { Check } from "../../../src/ambiguity/check.ts";
import { formatTree } from "../../../src/grammar/syntax/format.ts";
import { printConstant } from "../../../src/notation/print.ts";
import { readTree } from "../../../src/notation/read.ts";
import { parserFor } from "../../../src/parser/parser.ts";
import { programInput } from "../../../src/parser/tree/input.ts";
import { Failure } from "../../../src/text/diagnostic.ts";
import { Source } from "../../../src/text/source.ts";
import { forAll } from "../../support/random/dice.ts";
import {
  climb,
  declarationsOf,
  fullyBracketed,
  GROUP,
  grammarOf,
  mapTree,
  randomOperators,
  randomTable,
  randomTree,
  shown,
  tokensOf,
  withoutGroups,
} from "../../support/random/operators.ts";
import { load, outcome, parse, run, treeCount } from "../../support/term.ts";

const KINDS = ["binary", "prefix", "postfix", "ternary", "juxtaposition"];
const LAYOUTS = ["keep", "canonical", "pretty"];

const lexed = (text) => text.match(/\w+|\S/g);
const textOf = (tree) => tokensOf(tree).join(" ");

/** The text reads as `tree` with more brackets, and it would not without any one of those. */
function expectBracketedAsNeeded(table, text, tree, context) {
  const tokens = lexed(text);
  const meaningOf = (some) => shown(withoutGroups(climb(table, some) ?? ""));
  expect(meaningOf(tokens), context).toBe(shown(tree));
  const open = [];
  for (const [close, token] of tokens.entries()) {
    if (token === "(") open.push(close);
    if (token === ")")
      expect(meaningOf(tokens.toSpliced(close, 1).toSpliced(open.pop(), 1)), context).not.toBe(shown(tree));
  }
}

test("both parsers read a text as precedence climbing does, and the LR parser never gives up on it", () => {
  const property = (dice) => {
    const operators = randomOperators(dice);
    const table = randomTable(dice, operators);
    const term = grammarOf(operators, declarationsOf(table, dice.chance(0.5)));
    const language = load(dice.chance(0.5) ? term : printConstant(load(term).constant)).constant;
    const tags = operators.map(({ kind }) => kind);
    for (let i = 0; i < 12; i++) {
      const text = textOf(randomTree(dice, [...operators, ...operators, GROUP], 4));
      const expected = shown(climb(table, lexed(text)));
      for (const lr of [true, false]) {
        const result = outcome(() => formatTree(parse(language, text, "E", { lr })));
        expect(treeCount(result) === 0 ? undefined : result, `${term}\n${text}`).toBe(expected);
      }
      const quick = parserFor(language).parseQuickly(programInput(new Source("input", text)), "E");
      expect(quick === undefined, `${term}\n${text}`).toBe(expected === undefined);
      if (expected === undefined) tags.push("refused");
    }
    return tags;
  };
  forAll(100, property, [...KINDS, "refused"]);
});

test("a complete table is proved unambiguous", () => {
  forAll(25, (dice) => {
    const operators = randomOperators(dice);
    const term = grammarOf(operators, declarationsOf(randomTable(dice, operators)));
    const check = new Check(load(term));
    Array.from(check.steps());
    expect(check.findings.verdict, term).toBe("unambiguous");
  });
});

test("apart from none, no order takes a text away: not a partial one, nor one for a dangling part", () => {
  const property = (dice) => {
    const own = randomOperators(dice);
    const longer = own
      .filter(({ symbols }) => symbols.at(-1) === "E" && dice.chance(0.4))
      .map(({ name, symbols }) => ({
        name: `${name}else`,
        symbols: [...symbols, `${name}else`, ...dice.pick([["E"], ["E"], []])],
      }));
    const operators = [...own, ...longer];
    const declarations = declarationsOf(randomTable(dice, operators, ["left", "right"]), true);
    const term = grammarOf(
      operators,
      declarations.filter(() => dice.chance(0.8)),
    );
    const { constant } = load(term);
    const counts = dice.some(12, 12, () => {
      const text = textOf(randomTree(dice, operators, 3));
      const count = treeCount(outcome(() => parse(constant, text, "E")));
      expect(count, `${term}\n${text}`).toBeGreaterThan(0);
      return count;
    });
    return [counts.includes(2) ? "ambiguous" : "settled", longer.length > 0 ? "dangling" : "plain"];
  };
  forAll(100, property, ["ambiguous", "settled", "dangling"]);
});

test("where each dangling part goes to the nearest operator, every tree has one text that reads back as it", () => {
  forAll(60, (dice) => {
    const own = randomOperators(dice);
    const short = dice.pick([...own.filter(({ kind }) => kind === "prefix"), { name: "if", symbols: ["if", "E"] }]);
    const long = { name: "else", symbols: [...short.symbols, "else", "E"] };
    const operators = [...new Set([...own, short, long])];
    const table = randomTable(dice, [...new Set([...own, short])], ["left", "right"]);
    const shortLevel = table.findIndex(({ members }) => members.includes(short));
    table.splice(dice.below(shortLevel + 1), 0, { associativity: "right", members: [long] });
    const term = grammarOf(operators, declarationsOf(table));
    const language = load(term);
    for (let i = 0; i < 10; i++) {
      const tree = randomTree(dice, [...operators, short, long], 4);
      expect(treeCount(outcome(() => parse(language.constant, textOf(tree), "E"))), `${term}\n${textOf(tree)}`).toBe(1);
      const text = unparseSyntax(language, readTree(new Source("tree", shown(tree))));
      const read = formatTree(parse(language.constant, text, "E"));
      expect(read.replace(/E\.group|[()]/g, ""), `${term}\n${text}`).toBe(shown(tree).replace(/[()]/g, ""));
    }
  });
});

test("every tree is written so that it reads back, with brackets only where they are needed", () => {
  forAll(100, (dice) => {
    const operators = randomOperators(dice);
    const table = randomTable(dice, operators);
    const term = grammarOf(operators, declarationsOf(table));
    const language = load(term);
    for (let i = 0; i < 8; i++) {
      const tree = randomTree(dice, operators, 4);
      const text = unparseSyntax(language, readTree(new Source("tree", shown(tree))));
      expectBracketedAsNeeded(table, text, tree, `${term}\n${shown(tree)}\n${text}`);
    }
  });
});

/** A transformation that keeps some operators, gives others a random template, and takes the user's brackets away. */
function randomTransformation(dice, hasBrackets) {
  const operators = randomOperators(dice);
  const from = randomTable(dice, operators);
  const to = dice.chance(0.6) ? from : randomTable(dice, operators);
  const templates = new Map();
  const rules = operators.map((operator) => {
    const gaps = operator.symbols.filter((each) => each === "E").map((_, i) => `$${i + 1}`);
    const template = dice.chance(0.3) ? randomTree(dice, operators, 2, [...gaps, "a"]) : { operator, args: gaps };
    templates.set(operator, template);
    return `E.${operator.name} = ${shown(template)} ;`;
  });
  const keepsGroups = !hasBrackets && dice.chance(0.7);
  const [source, target] = [
    grammarOf(operators, declarationsOf(from)),
    grammarOf(operators, declarationsOf(to), hasBrackets),
  ];
  const term = `(| ${source} -> ${target} E.name = '$1' ; E.group = '${keepsGroups ? "($1)" : "$1"}' ; ${rules.join(" ")} |)`;
  const expanded = (node) => {
    if (typeof node === "string" || node.operator === GROUP) return node;
    return mapTree(templates.get(node.operator), (each) => (each[0] === "$" ? node.args[each[1] - 1] : each));
  };
  const randomUse = () => {
    const written = randomTree(dice, [...operators, GROUP], 3);
    const tree = climb(from, tokensOf(written)) ?? fullyBracketed(written);
    return { text: textOf(tree), image: withoutGroups(mapTree(tree, expanded)) };
  };
  return { term, table: to, randomUse };
}

test("so is every output, in each layout, also from a reduced file and where the target orders otherwise", () => {
  forAll(80, (dice) => {
    const { term, table, randomUse } = randomTransformation(dice, true);
    const reduced = load(dice.chance(0.5) ? term : printConstant(load(term).constant));
    for (let i = 0; i < 6; i++) {
      const { text, image } = randomUse();
      const { output } = run(reduced, text, { layout: dice.pick(LAYOUTS), verifies: true });
      if (output.length < 1000) expectBracketedAsNeeded(table, output, image, `${term}\n${text}\n${output}`);
    }
  });
});

test("minimal brackets leave only the needed ones of a template", () => {
  forAll(40, (dice) => {
    const operators = randomOperators(dice);
    const table = randomTable(dice, operators);
    const template = fullyBracketed(randomTree(dice, operators, 2, ["$1", "a"]));
    const target = grammarOf(operators, [...declarationsOf(table), "@brackets minimal(E.group) ;"]);
    const term = `extend ${target} { E.m : "[" E "]" => '${textOf(template)}' ; }`;
    const reduced = load(term);
    for (let i = 0; i < 6; i++) {
      const argument = climb(table, tokensOf(randomTree(dice, operators, 2))) ?? "b";
      const filled = (tree) => mapTree(withoutGroups(template), (each) => (each === "$1" ? tree : each));
      const { output } = run(reduced, `[[${textOf(argument)}]]`, { layout: dice.pick(LAYOUTS), verifies: true });
      expectBracketedAsNeeded(table, output, filled(filled(argument)), `${term}\n${output}`);
    }
  });
});

test("without brackets, a transformation is refused unless all its outputs read back", () => {
  const property = (dice) => {
    const { term, table, randomUse } = randomTransformation(dice, false);
    const reduced = outcome(() => load(term));
    if (reduced instanceof Failure) {
      expect(reduced.message).toMatch(/needs brackets/);
      return "refused";
    }
    for (let i = 0; i < 12; i++) {
      const { text, image } = randomUse();
      const { output } = run(reduced, text);
      expect(shown(withoutGroups(climb(table, lexed(output)) ?? "")), `${term}\n${text}`).toBe(shown(image));
    }
    return "accepted";
  };
  forAll(100, property, ["refused", "accepted"]);
});

test("declarations, marks and corrections add up in any order, and a reduced file reduces to itself", () => {
  forAll(40, (dice) => {
    const operators = randomOperators(dice);
    const parts = [
      grammarOf(operators, []),
      ...declarationsOf(randomTable(dice, operators), true).map((each) => `{ ${each} }`),
      ...["{ Id = [a-e] ; @was { Id = [a-c] ; } @was { Id = [a-d] ; } }", "{ Id = [a-d] ; @was { Id = [a-c] ; } }"],
      ...['{ E.later : "!" @since "2" ; }', '{ E.later : "!" @since "3" ; }', '{ E.later : "?" ; }'].filter(() =>
        dice.chance(0.6),
      ),
    ];
    const sum = (some) => {
      const cut = dice.below(some.length - 1) + 1;
      return some.length === 1 ? some[0] : `(${sum(some.slice(0, cut))} + ${sum(some.slice(cut))})`;
    };
    const shuffled = () =>
      parts
        .map((part) => [dice.below(1000), part])
        .sort(([a], [b]) => a - b)
        .map(([, part]) => part);
    const [first, second] = [sum(shuffled()), sum(shuffled())].map((term) => printConstant(load(term).constant));
    expect(second).toBe(first);
    expect(printConstant(load(first).constant)).toBe(first);
  });
});
