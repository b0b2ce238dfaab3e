// Derives random terms from the notation's grammar. It knows no rule by name, so a new form needs no change here.
import { RULES } from "../../../src/notation/grammar.ts";
import { lex } from "../../../src/notation/lexer.ts";
import { Source } from "../../../src/text/source.ts";

/** Spellings of each type of lexeme. Several begin like a keyword, or hold what would end another lexeme. */
const SAMPLES = {
  word: ["a", "Exp", "x_1", "_a", "é", "नाम", "2d", "00", "inner", "ok", "letter", "idx2", "afterwards"],
  zero: ["0"],
  string: ['""', '"a.l"', '"}"', '";"', '"\'"', '"// /*"', '"|)"', String.raw`"\"\\\n\u{1F34C}"`],
  template: ["''", "'a $1'", "'''; $$2 |) $12'", "'\"\n// {'", "'$( $a ${f(b)} $| } $)'"],
  gap: ["$1", "$23", "$a", "$main", "$_é2"],
  class: ["[a-z]", "[^]", '[";}/*]', String.raw`[\]\p{L}]`],
  escape: [String.raw`\n`, String.raw`\;`, String.raw`\"`, String.raw`\p{Lu}`, String.raw`\u{41}`],
  counts: ["{2}", "{1,}", "{ 1 , 3 }"],
};

const isNonterminal = (symbol) => typeof symbol === "string";
const rulesOf = (name) => RULES.filter((rule) => rule.name === name);

export const LITERALS = [...new Set(RULES.flatMap(({ symbols }) => symbols.flatMap(({ literal }) => literal ?? [])))];
export const KEYWORDS = LITERALS.filter((literal) => /^\p{L}+$/u.test(literal));

export function describeRule({ name, symbols }) {
  const words = symbols.map((each) => (isNonterminal(each) ? each : each.type ? `%${each.type}` : `'${each.literal}'`));
  return [name, "→", ...words].join(" ");
}

/** For each nonterminal, a rule that leads to a text in the fewest steps. */
const EXITS = new Map();
for (let size = -1; size < EXITS.size; ) {
  size = EXITS.size;
  const ready = RULES.filter(({ symbols }) => symbols.filter(isNonterminal).every((name) => EXITS.has(name)));
  for (const rule of ready) if (!EXITS.has(rule.name)) EXITS.set(rule.name, rule);
}

/** For each nonterminal that a term can hold, a shortest sequence of rules that leads from `term` down to it. */
const PATHS = new Map([["term", []]]);
for (const [name, path] of PATHS)
  for (const rule of rulesOf(name))
    for (const symbol of rule.symbols.filter(isNonterminal)) if (!PATHS.has(symbol)) PATHS.set(symbol, [...path, rule]);

export const TERM_RULES = RULES.filter(({ name }) => PATHS.has(name));

/**
 * The lexemes of a term whose derivation uses `rule`. Each has its `text`, its `type` unless the grammar spells it out,
 * and the name of the rule that it is `inside`. `words` are further spellings of a name.
 */
export function derive(dice, rule, words = []) {
  let choicesLeft = dice.below(dice.pick([5, 30, 120]));
  const spell = (symbol, inside) => {
    if (symbol.literal) return { text: symbol.literal === "->" && dice.chance(0.3) ? "→" : symbol.literal, inside };
    if (!SAMPLES[symbol.type]) throw new Error(`SAMPLES has no lexeme of the type ${symbol.type}`);
    const isOther = symbol.type === "word" && words.length > 0 && dice.chance(0.3);
    return { text: dice.pick(isOther ? words : SAMPLES[symbol.type]), type: symbol.type, inside };
  };
  const expand = ([{ name, symbols }, ...path]) => {
    const next = symbols.indexOf(path[0]?.name);
    // The required rule is expanded first, while there are choices left to vary its parts.
    const required = next < 0 ? [] : expand(path);
    return symbols.flatMap((symbol, i) => {
      if (!isNonterminal(symbol)) return spell(symbol, name);
      if (i === next) return required;
      return expand([choicesLeft-- > 0 && dice.chance(0.7) ? dice.pick(rulesOf(symbol)) : EXITS.get(symbol)]);
    });
  };
  return expand([...PATHS.get(rule.name), rule]);
}

export const lexemesOf = (text) => lex(new Source("term", text).span(0, text.length));

/** A text of these lexemes. `separators` gives those that may follow a lexeme. A space is added where two would join. */
export function write(dice, lexemes, separators) {
  const between = lexemes.map((lexeme) => dice.pick(separators(lexeme)));
  for (;;) {
    const text = lexemes.map((lexeme, i) => lexeme.text + between[i]).join("");
    const found = lexemesOf(text);
    let start = 0;
    const joined = lexemes.findIndex((lexeme, i) => {
      const end = start + lexeme.text.length;
      const isFound = found[i]?.span.start === start && found[i].span.end === end;
      start = end + between[i].length;
      // The lexer ends a directive at a letter beyond ASCII, which is not a spelling that the other readers must know.
      return !isFound || (/^@\w/.test(lexeme.text) && /[\p{L}\p{M}\p{N}]/u.test(text[end] ?? ""));
    });
    if (joined < 0) return text;
    if (between[joined].startsWith(" ")) throw new Error(`the lexer does not find ${lexemes[joined].text} in ${text}`);
    between[joined] = ` ${between[joined]}`;
  }
}
