import nearley from "nearley";
import { expect, test } from "vitest";
import { Check } from "../../../src/ambiguity/check.ts";
import { formatTree } from "../../../src/grammar/syntax/format.ts";
import { Parser } from "../../../src/parser/parser.ts";
import { TableCache } from "../../../src/parser/tables/table-cache.ts";
import { programInput } from "../../../src/parser/tree/input.ts";
import { Failure } from "../../../src/text/diagnostic.ts";
import { render } from "../../../src/text/render.ts";
import { Source } from "../../../src/text/source.ts";
import { bruteForce } from "../../support/oracle.ts";
import { forAll } from "../../support/random/dice.ts";
import { grammarText, LEXICAL, PLAIN, randomGrammar, randomText, WITH_LISTS } from "../../support/random/grammars.ts";
import { load, outcome, parse, run, treeCount } from "../../support/term.ts";

const COUNTS = ["0 trees", "1 trees", "2 trees"];

/** nearley lists every tree, so it never ends on a grammar in which a nonterminal derives itself. */
function hasCycle({ productions }) {
  const nullable = new Set();
  const isEmpty = ({ name }) => nullable.has(name);
  const steps = new Set();
  for (const _ of productions) {
    for (const { left, symbols } of productions) {
      if (symbols.every(isEmpty)) nullable.add(left);
      for (const [i, { name }] of symbols.entries())
        if (name && symbols.toSpliced(i, 1).every(isEmpty)) steps.add(left + name);
    }
  }
  for (const [a, b] of steps) for (const [c, d] of [...steps]) if (b === c) steps.add(a + d);
  return [...steps].some(([a, b]) => a === b);
}

function nearleyTrees({ productions }, text) {
  const rules = productions.map(({ left, name, symbols }) => ({
    name: left,
    symbols: symbols.map((symbol) => symbol.name ?? { literal: symbol.literal }),
    postprocess: (parts) => {
      const args = parts.filter((_, i) => symbols[i].name);
      return `${left}.${name}${args.length > 0 ? `(${args.join(", ")})` : ""}`;
    },
  }));
  const parser = new nearley.Parser(nearley.Grammar.fromCompiled({ ParserRules: rules, ParserStart: "S" }));
  parser.reportError = () => "no parse";
  try {
    return [...new Set(parser.feed(text.replaceAll(" ", "")).results)];
  } catch (thrown) {
    if (thrown.message === "no parse") return [];
    throw thrown;
  }
}

test("our parser and nearley agree on no tree, one tree, or more", () => {
  const property = (dice) => {
    const grammar = randomGrammar(dice, PLAIN);
    if (hasCycle(grammar)) return [];
    const { constant } = load(grammarText(grammar));
    return dice.some(4, 4, () => {
      const text = randomText(dice, grammar, 6);
      const expected = nearleyTrees(grammar, text);
      const result = outcome(() => parse(constant, text, "S"));
      expect(treeCount(result), `${grammarText(grammar)} on ${text}`).toBe(Math.min(2, expected.length));
      if (expected.length === 1) expect(formatTree(result)).toBe(expected[0]);
      return `${treeCount(result)} trees`;
    });
  };
  forAll(600, property, COUNTS);
});

test("the tokens and the number of trees are those of brute force, with overlapping tokens and spacing", () => {
  const property = (dice) => {
    const grammar = randomGrammar(dice, LEXICAL);
    const reduced = load(grammarText(grammar));
    return dice.some(3, 3, () => {
      const text = randomText(dice, grammar, 4).slice(0, 8);
      const { trees, words, cuts } = bruteForce(grammar, text);
      const result = outcome(() => parse(reduced.constant, text, "S"));
      const where = `${grammarText(grammar)} on "${text}"`;
      expect(treeCount(result), where).toBe(trees);
      if (trees === 1) {
        expect(wordsOf(result), where).toEqual(words);
        expect(run(reduced, text, { start: "S" }).output, where).toBe(text);
      }
      return cuts > 1 ? "several cuts" : `${trees} trees`;
    });
  };
  forAll(600, property, [...COUNTS, "several cuts"]);
});

function wordsOf(tree, separator) {
  if (tree.kind === "text") return [tree.text];
  if (tree.kind === "list")
    return tree.parts.flatMap((part, i) => [...(i > 0 && separator ? [separator] : []), ...wordsOf(part)]);
  const args = [...tree.args];
  return tree.production.symbols.flatMap((each) => each.text ?? wordsOf(args.shift(), each.separator));
}

test("look-ahead, Leo's links and the LR parser change no tree and no error", () => {
  const property = (dice) => {
    const grammar = randomGrammar(dice, { ...dice.pick([PLAIN, WITH_LISTS, LEXICAL]), size: 5 });
    const { constant } = load(grammarText(grammar));
    return dice.some(3, 3, () => {
      const text = randomText(dice, grammar, 20);
      const [plain, ...fast] = [
        { lookahead: false, leoAfter: Infinity },
        { lookahead: true, leoAfter: Infinity },
        { lookahead: false, leoAfter: 0 },
        { lookahead: true, leoAfter: 0 },
        { lr: true },
      ].map((tuning) => outcome(() => parse(constant, text, "S", { lr: false, ...tuning })));
      // Which of several ambiguities is shown may differ.
      const shown = (result) =>
        result instanceof Failure ? treeCount(result) || render(result.diagnostics[0]) : formatTree(result);
      for (const result of fast) expect(shown(result), `${grammarText(grammar)} on "${text}"`).toBe(shown(plain));
      return `${treeCount(plain)} trees`;
    });
  };
  forAll(600, property, COUNTS);
});

/** Tokens that begin like one another and like comments. */
const OVERLAPPING = { literals: ["a", "ab", "+", "++", "+b", "+++", "é"], tokens: 2, lists: 0.2, spacing: 0.12 };
const COMMENTS = [
  { whitespace: '(" " | "+#" [^#]* "#")*', samples: ["+##", "+# a é#", "+#aaa"] },
  { whitespace: '(" "+ | "#" [ab]* | "#+#")*', samples: ["#", "#ab ", "#+#", "#+", "   "] },
  { whitespace: '(" " | "++a")*', samples: ["++a", " ++a "] },
];

test("the LR parser's answer is Earley's, span for span, with tables that are new or saved; and no warning is lost", () => {
  const watched = () => (production) => production.name !== "r";
  const spelledOut = (tree, { node } = tree.root) => [
    tree.nodes[node],
    tree.start(node),
    tree.end(node),
    tree.children(node).map((child) => spelledOut(tree, child)),
  ];
  const property = (dice) => {
    const kind = dice.pick([PLAIN, WITH_LISTS, LEXICAL, OVERLAPPING, OVERLAPPING]);
    const { whitespace, samples = [" "] } = dice.chance(0.5) ? dice.pick(COMMENTS) : {};
    const grammar = { ...randomGrammar(dice, { ...kind, size: 5 }), whitespace };
    const reduced = load(grammarText(grammar));
    const language = reduced.constant;
    const earley = new Parser(language);
    let saved = [];
    const warns = dice.chance(0.5);
    // The second time, every step is known.
    const quicklyTwice = (input) => {
      const [parser, memory] = [new Parser(language), new TableCache(saved)];
      parser.useCache(memory);
      const trees = [1, 2].map(() => parser.parseQuickly(input, "S", warns ? watched() : undefined));
      saved = memory.contents.map((each) => each.slice());
      return trees.map((tree) => tree && spelledOut(tree));
    };
    return dice.some(4, 4, () => {
      const text = randomText(dice, grammar, 20).replace(/ /g, () => (dice.chance(0.3) ? dice.pick(samples) : " "));
      const input = programInput(new Source("input", text));
      const where = `${grammarText(grammar)} on "${text}"`;
      const [first, second] = quicklyTwice(input);
      const options = { lr: false, lookahead: false, watched: warns ? watched() : undefined };
      const plain = outcome(() => earley.parse(input, "S", options));
      if (!first && !second && plain instanceof Failure) return "refused by both";
      const isWild = () => hasCycle(grammar) || new Check(reduced).quickSearch(20_000).length > 0;
      if (!first && !second) return warns || isWild() ? "left to Earley" : "left without need";
      expect(plain.warnings, where).toEqual([]);
      for (const quick of [first, second]) expect(quick, where).toEqual(spelledOut(plain.tree));
      return "answered";
    });
  };
  const counts = forAll(1500, property, ["answered", "refused by both"]);
  expect(counts.get("left to Earley")).toBeGreaterThan(10);
  // To give up is never wrong, and would hide a fault. A tame grammar rarely has too many readings.
  expect(counts.get("left without need") ?? 0).toBeLessThan(counts.get("answered") / 300);
});

test.for([
  ["a shorter token may be followed by the rest of a longer one", 'S.a : "+" "+" "a" ; .b : "++" "a" "a" ;', "++a"],
  ["a comment may begin within a longer token", '$ = "+#" ; S.a : "+" "a" ; .b : "++" "#" "a" "a" ;', "++#a"],
  ["a name may be glued to a keyword", 'Id = [a-z]+ ; S.a : "if" ~ Id "!" ; .b : Id "?" ;', "ifx!"],
  ["a glued token may begin with whitespace", 'S.a : "a" ~ " b" ; .b : "a" "b" ;', "a b", "a\nb"],
  ["a blank is not nothing", 'S.a : "a" _ "b" "c" ; .b : "a" ~ "b" "c" ;', "a bc", "abc"],
])("the LR parser knows that %s", ([, declarations, text, earlier = text]) => {
  const parser = new Parser(load(`{ ${declarations} }`).constant);
  const parsed = (each) => parser.parseQuickly(programInput(new Source("input", each)), "S");
  parsed(earlier);
  for (const tree of [parsed(text), parsed(text)]) expect(tree.rule(tree.root.node).production.key).toBe("S.a");
});
