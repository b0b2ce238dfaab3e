// Random grammars as plain data, so that an oracle can read them without the code under test.

/** Each token in the notation, and as the JavaScript patterns of its leftmost operand and of what is subtracted. */
const TOKENS = [
  { notation: "[ab]+", extent: /^[ab]+$/, samples: ["a", "b", "ab", "ba", "aa"] },
  { notation: '"a"+', extent: /^a+$/, samples: ["a", "aa"] },
  { notation: '[ab]+ - "ab"', extent: /^[ab]+$/, minus: /^ab$/, samples: ["a", "b", "ba", "aba"] },
  { notation: '"b" "+"?', extent: /^b\+?$/, samples: ["b", "b+"] },
  { notation: "[b+]", extent: /^[b+]$/, samples: ["b", "+"] },
  { notation: '"+" [ab ]* "+"', extent: /^\+[ab ]*\+$/, samples: ["++", "+ +", "+a+"] },
];

export const PLAIN = { literals: ["a", "b", "c"], tokens: 0, lists: 0, spacing: 0 };
export const WITH_LISTS = { ...PLAIN, lists: 0.2 };
export const LEXICAL = { literals: ["a", "b", "ab", "+", "++"], tokens: 2, lists: 0.15, spacing: 0.12 };

export function randomGrammar(dice, { literals, tokens: mostTokens, lists, spacing, size = 3 }) {
  const nonterminals = ["S", ...dice.some(0, size - 1, (i) => "ABCDEFG"[i])];
  const tokens = Object.fromEntries(dice.some(0, mostTokens, (i) => ["TU"[i], dice.pick(TOKENS)]));
  const names = [...nonterminals, ...Object.keys(tokens)];
  const isSpaced = dice.chance(0.5);
  const symbol = () => {
    const mark = isSpaced && dice.chance(spacing * 2) ? dice.pick(["~", "_"]) : "";
    if (dice.chance(0.55)) return { mark, literal: dice.pick(literals) };
    if (!dice.chance(lists * 2)) return { mark, name: dice.pick(names) };
    const repeat = dice.pick(["?", "*", "+"]);
    const separator = repeat !== "?" && dice.chance(0.5) ? dice.pick(literals) : undefined;
    return { mark, name: dice.pick(names), repeat, separator };
  };
  const productions = nonterminals.flatMap((left) =>
    dice.some(1, 3, (i) => ({ left, name: "pqr"[i], symbols: dice.some(dice.chance(0.25) ? 0 : 1, 3, symbol) })),
  );
  return { tokens, productions };
}

export function symbolText({ mark = "", literal, name, repeat = "", separator, greed }) {
  if (literal !== undefined) return `${mark} ${JSON.stringify(literal)}`;
  return `${greed ? `@${greed} ` : ""}${mark} ${separator === undefined ? name : `{${name} "${separator}"}`}${repeat}`;
}

export function grammarText({ tokens, productions, whitespace, orders = [] }) {
  const declarations = [
    ...(whitespace ? [`$ = ${whitespace} ;`] : []),
    ...Object.entries(tokens).map(([name, { notation }]) => `${name} = ${notation} ;`),
    ...productions.map(({ left, name, symbols }) => `${left}.${name} : ${symbols.map(symbolText).join(" ")} ;`),
    ...orders.map((keys) => `@prefer ${keys.join(" > ")} ;`),
  ];
  return `{ ${declarations.join("\n  ")} }`;
}

/** The tokens of a random derivation, each with the mark before it, or undefined if it grows too long. */
export function randomSentence(dice, { tokens, productions }, longest, start = "S") {
  const words = [];
  let mark = "";
  for (let stack = [{ name: start }], steps = 0; stack.length > 0; steps++) {
    if (words.length > longest || steps > longest * 10) return undefined;
    const { literal, name, repeat, separator, mark: own } = stack.pop();
    mark = own || mark;
    if (repeat) {
      const elements = dice.some(Number(repeat === "+"), repeat === "?" ? 1 : 3, () => ({ name }));
      stack.push(...elements.flatMap((each, i) => (i > 0 && separator ? [{ literal: separator }, each] : [each])));
    } else if (literal !== undefined || tokens[name]) {
      words.push({ mark, text: literal ?? dice.pick(tokens[name].samples) });
      mark = "";
    } else {
      const production = dice.pick(productions.filter(({ left }) => left === name));
      if (!production) return undefined;
      stack.push(...production.symbols.toReversed());
    }
  }
  return words;
}

/** Mostly a sentence of the grammar, with blanks at random; sometimes with a fault. */
export function randomText(dice, grammar, longest) {
  const words = randomSentence(dice, grammar, longest) ?? randomSentence(dice, grammar, longest) ?? [];
  if (dice.chance(0.2)) words.splice(dice.below(words.length), dice.below(2), { text: dice.pick([..."ab+c"]) });
  const tight = dice.pick([0, 0.5, 1]);
  return words.map(({ mark, text }) => (mark === "~" || (!mark && dice.chance(tight)) ? text : ` ${text}`)).join("");
}

/** The same grammar with a `share` of its lists marked, and as many productions of each nonterminal in a random order. */
export function withPreferences(dice, grammar, share = 0.9) {
  const productions = grammar.productions.map((each) => ({
    ...each,
    symbols: each.symbols.map((symbol) => ({
      ...symbol,
      greed: symbol.repeat && dice.chance(share) && dice.pick(["greedy", "greedy", "lazy"]),
    })),
  }));
  const orders = [...new Set(productions.map(({ left }) => left))].map((nonterminal) =>
    productions
      .filter(({ left }) => left === nonterminal && dice.chance(share))
      .map(({ name }) => [dice.below(100), `${nonterminal}.${name}`])
      .sort(([a], [b]) => a - b)
      .map(([, key]) => key),
  );
  return { ...grammar, productions, orders: orders.filter(({ length }) => length > 1) };
}
