// Random grammars with guards. The parsers are held to a direct reading of the guards, and the writer to the parser.
import { expect, test } from "vitest";
import { formatTree } from "../../../src/grammar/syntax/format.ts";
import { Failure } from "../../../src/text/diagnostic.ts";
import { forAll } from "../../support/random/dice.ts";
import { load, outcome, parse, run, treeCount } from "../../support/term.ts";

const NAMES = ["S", "A", "B"];
const LITERALS = ["+", "*", ";", "}"];
const BOUNDARIES = { "": ["", " ", "\n"], "@sameline": ["", " "], "@newline": ["\n"], "~": [""], _: [" ", "\n"] };

function randomGrammar(dice) {
  const keys = NAMES.flatMap((left) => dice.some(2, 3, (i) => `${left}.p${i}`));
  const symbol = () => {
    const literal = dice.chance(0.6) ? dice.pick(LITERALS) : undefined;
    const omission = literal && dice.chance(0.25) ? dice.pick(["@implied", "@implied", "@optional"]) : "";
    const isPlain = omission !== "" || dice.chance(0.6);
    const spacing = isPlain ? "" : dice.pick(Object.keys(BOUNDARIES));
    const not =
      !isPlain && !literal && dice.chance(0.7) ? dice.pick([`"${dice.pick(LITERALS)}"`, dice.pick(keys)]) : "";
    return { literal, name: literal ? undefined : dice.pick(NAMES), omission, spacing, not };
  };
  // No production is empty, begins with a literal that may be left out, or is a chain.
  return keys.map((key) => {
    const symbols = dice.some(1, 3, symbol);
    if (symbols.length === 1 || symbols[0].omission)
      symbols[0] = { ...symbol(), literal: dice.pick(LITERALS), name: undefined, omission: "", not: "" };
    return { key, left: key[0], symbols };
  });
}

function grammarText(productions) {
  const spell = ({ literal, name, omission, spacing, not }) =>
    `${not && `@not(${not})`} ${omission} ${spacing} ${name ?? `"${literal}"`}`;
  const lines = productions.map(({ key, symbols }) => `${key} : ${symbols.map(spell).join(" ")} ;`);
  return `{ @start S ; @implied before "}" ; ${lines.join("\n")} }`;
}

/** Whether the text is an S, by a search over all derivations. A place is twice the number of tokens read, plus 1 after an omission. */
function derives(productions, tokens) {
  const known = new Map();
  let hasGrown = true;
  const endsOf = ({ literal, name, omission, spacing, not }, place, outer) => {
    const next = tokens[place >> 1];
    const guards = [...new Set([...outer, spacing, not])].filter(Boolean).sort();
    if (name) {
      const key = JSON.stringify([name, place, guards]);
      hasGrown ||= !known.has(key);
      if (!known.has(key)) known.set(key, new Set());
      return [...known.get(key)];
    }
    const fits =
      next?.text === literal &&
      guards.every((each) => BOUNDARIES[each]?.includes(next.before) ?? each !== `"${literal}"`);
    const ends = omission === "@optional" || !next || next.before === "\n" || next.text === "}";
    return [...(fits ? [(place | 1) + 1] : []), ...(omission && ends && place % 2 === 0 ? [place + 1] : [])];
  };
  const whole = () => endsOf({ name: "S" }, 0, []);
  for (whole(); hasGrown; ) {
    hasGrown = false;
    for (const [key, found] of known) {
      const [name, from, guards] = JSON.parse(key);
      for (const { key: own, left, symbols } of productions) {
        if (left !== name || guards.includes(own)) continue;
        const step = (places, symbol, i) => [
          ...new Set(places.flatMap((at) => endsOf(symbol, at, i === 0 ? guards : []))),
        ];
        for (const end of symbols.reduce(step, [from])) {
          hasGrown ||= !found.has(end);
          found.add(end);
        }
      }
    }
  }
  return whole().some((end) => end >> 1 === tokens.length);
}

/** The tokens of a derivation that ignores the guards, so that it is often close to a text of the language. */
function randomTokens(dice, productions, name, depth) {
  const { symbols } = dice.pick(productions.filter(({ left }) => left === name));
  return symbols.flatMap(({ literal, name, omission, spacing }) => {
    if (name) return depth > 0 ? randomTokens(dice, productions, name, depth - 1) : [];
    return omission && dice.chance(0.6)
      ? []
      : { text: literal, before: dice.pick(BOUNDARIES[dice.chance(0.8) ? spacing : ""]) };
  });
}

test("every parser takes just the texts that meet the guards, and every layout keeps the tree", () => {
  forAll(
    250,
    (dice) => {
      const productions = randomGrammar(dice);
      const grammar = grammarText(productions);
      const reduced = load(grammar);
      const read = (text, options) => outcome(() => formatTree(parse(reduced.constant, text, "S", options)));
      return dice.some(12, 12, () => {
        const tokens = randomTokens(dice, productions, "S", 3).slice(0, 9);
        const text = tokens.map(({ before, text }) => before + text).join("");
        const context = `${grammar}\n${JSON.stringify(text)}`;
        const plain = read(text, { lr: false, lookahead: false });
        expect(treeCount(plain) > 0, context).toBe(derives(productions, tokens));
        // The second LR parse finds its tables filled, and so takes the fast path.
        for (const other of [read(text, { lr: false }), read(text), read(text)])
          expect(other instanceof Failure ? treeCount(other) : other, context).toEqual(
            plain instanceof Failure ? treeCount(plain) : plain,
          );
        if (plain instanceof Failure) return "refused";
        expect(run(reduced, text).output, context).toBe(text);
        for (const layout of ["canonical", "pretty"]) {
          const { output } = run(reduced, text, { layout });
          const again = read(output);
          // With all its literals written, a text of an ambiguous grammar may have a second tree.
          if (treeCount(again) < 2) expect(again, `${context} ${layout}: ${JSON.stringify(output)}`).toBe(plain);
          if (output.replace(/\s/g, "").length > tokens.length) return "left out";
        }
        return "accepted";
      });
    },
    ["refused", "accepted", "left out"],
  );
});
