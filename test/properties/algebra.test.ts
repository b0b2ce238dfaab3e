import { describe, expect, test } from "vitest";
import { apply } from "../../src/cata/apply.ts";
import { formatTree } from "../../src/grammar/syntax/format.ts";
import { printConstant } from "../../src/notation/print.ts";
import { unparseTree } from "../../src/unparser/unparser.ts";
import { forAll } from "../support/random/dice.ts";
import { grammarText, LEXICAL, randomGrammar } from "../support/random/grammars.ts";
import { randomLanguage, randomProgram, randomRules, transformationText } from "../support/random/transformations.ts";
import { load, parse, run } from "../support/term.ts";

const printed = (term, files) => printConstant(load(term, files).constant);
const part = (dice, grammar) => ({ ...grammar, productions: grammar.productions.filter(() => dice.chance(0.6)) });

/** Files `1.x`, `2.x`, … of which each reads what the one before writes, and the first one's source. */
function tower(dice, height) {
  const languages = [randomLanguage(dice)];
  const files = {};
  for (let i = 1; i <= height; i++) {
    languages.push(randomLanguage(dice, languages[i - 1]));
    const [source, target] = languages.slice(-2);
    files[`${i}.x`] = transformationText(source, target, randomRules(dice, source, target));
  }
  return { files, source: languages[0] };
}

function holds(laws, makeFiles, runs) {
  test.for(laws)("%s", (law) => {
    const [left, right] = law.replace(/\b[LX](\d)/g, '"$1.x"').split(" ≡ ");
    forAll(runs, (dice) => {
      const files = makeFiles(dice);
      expect(printed(left, files), JSON.stringify(files)).toBe(printed(right, files));
    });
  });
}

describe("the laws of languages", () => {
  const laws = [
    "L1 + L1 ≡ L1",
    "L1 + L2 ≡ L2 + L1",
    "L1 + (L2 + L3) ≡ (L1 + L2) + L3",
    "L1 + {} ≡ L1",
    "∅ + L1 ≡ L1",
    "src(idx(L1)) ≡ L1",
    "tgt(idx(L1)) ≡ L1",
    "let v = L1 in v ≡ L1",
    "L1 [Z/A] [A/Z] ≡ L1",
    "idx(L1 + L2) ≡ idx(L1) + idx(L2)",
  ];
  const files = (dice) => {
    const whole = randomGrammar(dice, LEXICAL);
    return Object.fromEntries([1, 2, 3].map((i) => [`${i}.x`, grammarText(part(dice, whole))]));
  };
  holds(laws, files, 40);
});

describe("the laws of adding transformations", () => {
  const laws = [
    "X1 + X1 ≡ X1",
    "X1 + X2 ≡ X2 + X1",
    "X1 + (X2 + X3) ≡ (X1 + X2) + X3",
    "X1 + 0 ≡ X1",
    "0 + X1 ≡ X1",
    "letx w = X1 in w ≡ X1",
    "X1 << X2 ≡ (X1 \\ src(X2)) + X2",
    "X1 [Z/A | Z/B] [A/Z | B/Z] ≡ X1",
  ];
  const files = (dice) => {
    const source = randomLanguage(dice);
    const target = randomLanguage(dice, source);
    const rules = randomRules(dice, source, target);
    // One rule is spelled differently in each file.
    const respelled = (i) => new Map([...rules].map(([key, rule]) => [key, rule.replace("  ", " ".repeat(i))]));
    return Object.fromEntries(
      [1, 2, 3].map((i) => [`${i}.x`, transformationText(part(dice, source), target, respelled(i))]),
    );
  };
  holds(laws, files, 15);
});

describe("the laws of composition", () => {
  const laws = ["X3 o (X2 o X1) ≡ (X3 o X2) o X1", "X1 o idx(src(X1)) ≡ X1", "idx(tgt(X1)) o X1 ≡ X1"];
  holds(laws, (dice) => tower(dice, 3).files, 15);
});

test("Y o X builds the tree that X and then Y build", () => {
  forAll(60, (dice) => {
    const { files, source } = tower(dice, 2);
    const [x, y, fused] = ['"1.x"', '"2.x"', '"2.x" o "1.x"'].map((term) => load(term, files));
    const program = randomProgram(dice, source);
    const treeOf = (reduced, text) => formatTree(parse(y.constant.target, run(reduced, text).output, "S"));
    expect(treeOf(fused, program), JSON.stringify({ files, program })).toBe(treeOf(y, run(x, program).output));
  });
});

test("in each layout, the output is in the target and is the tree that the rules build", () => {
  forAll(150, (dice) => {
    const { files, source } = tower(dice, 1);
    const reduced = load('"1.x"', files);
    const x = reduced.constant;
    for (const program of dice.some(4, 4, () => randomProgram(dice, source))) {
      const built = formatTree(apply(x, parse(x.source, program, "S")));
      for (const layout of ["keep", "canonical"]) {
        const { output } = run(reduced, program, { layout });
        expect(formatTree(parse(x.target, output, "S")), `${files["1.x"]}\n${program}\n${output}`).toBe(built);
      }
    }
  });
});

test("keep loses no comment, and changes nothing that no rule changes", () => {
  forAll(100, (dice) => {
    const { files, source } = tower(dice, 2);
    const program = randomProgram(dice, source);
    const comments = (text) => new Set(text.match(/c\d+c/g));
    for (const term of ['"1.x"', '"2.x" o "1.x"']) {
      const { output } = run(load(term, files), program);
      expect(comments(output), `${files["1.x"]}\n${program}\n${output}`).toEqual(comments(program));
    }
    expect(run(load('idx(src("1.x"))', files), program).output).toBe(program);
  });
});

test("unparse and then parse is the identity", () => {
  forAll(200, (dice) => {
    const grammar = randomLanguage(dice);
    const language = load(grammarText(grammar)).constant;
    const tree = parse(language, randomProgram(dice, grammar), "S");
    expect(formatTree(parse(language, unparseTree(tree, "S", language), "S"))).toBe(formatTree(tree));
  });
});

test("reduce is a fixed point, and its output runs to the same bytes", () => {
  forAll(50, (dice) => {
    const { files, source } = tower(dice, 2);
    const term = dice.pick(['"1.x"', '"2.x" o "1.x"']);
    const text = printed(term, files);
    expect(printed(text)).toBe(text);
    const [original, stored] = [load(term, files), load(text)];
    for (const program of dice.some(3, 3, () => randomProgram(dice, source))) {
      expect(run(stored, program).output, `${text}\n${program}`).toBe(run(original, program).output);
    }
  });
});
