// The notation's grammar, `RULES`, has three copies: languages/banana.l, editors/banana.tmLanguage.json and the editor's
// tolerant reader. These tests derive terms from each rule, so they fail until every copy knows a new form.
import { describe, expect, test } from "vitest";
import { guardOf, isGuardMark } from "../../src/algebra/guards.ts";
import { formsOf } from "../../src/editing/terms/keywords.ts";
import { symbolIndexOf } from "../../src/editing/terms/symbol-index.ts";
import { readPartialAst } from "../../src/editing/terms/syntax/read-term.ts";
import { RULES } from "../../src/notation/grammar.ts";
import { LrParser } from "../../src/notation/lr.ts";
import { readTerm } from "../../src/notation/read.ts";
import { decodePath, decodeString } from "../../src/notation/strings.ts";
import { Failure, Faults } from "../../src/text/diagnostic.ts";
import { Source } from "../../src/text/source.ts";
import { forAll } from "../support/random/dice.ts";
import { derive, describeRule, KEYWORDS, LITERALS, lexemesOf, TERM_RULES, write } from "../support/random/notation.ts";
import { load, outcome, parse } from "../support/term.ts";
import { tokenise } from "../support/textmate.ts";

const TERMS_PER_RULE = 5;
const SEPARATORS = ["", "", " ", " ", "\n", "\r\n\t", "\u00a0", "/* ' ; } */", '// " |)\n'];

/**
 * The grammar gives `let a = extend in {} + extend in {}` two readings. banana.l and the editor have one: to them, a
 * variable `in` that is extended without a typing needs parentheses.
 */
const withPlainBases = (lexemes) =>
  lexemes.flatMap((lexeme, i) =>
    lexeme.text === "in" && lexeme.inside === "base" && lexemes[i - 1]?.text === "extend" && lexemes[i + 1].text === "{"
      ? [{ text: "(" }, lexeme, { text: ")" }]
      : lexeme,
  );

/** Random terms that use each rule. The shortest come first, so that a failure shows a small one. */
function derivedTerms({ words, separators = () => SEPARATORS } = {}) {
  const terms = [];
  forAll(TERMS_PER_RULE, (dice) => {
    for (const rule of TERM_RULES) {
      const lexemes = withPlainBases(derive(dice, rule, words));
      const text = write(dice, lexemes, separators);
      terms.push({ lexemes, text, about: `${JSON.stringify(text)}, from the rule ${describeRule(rule)}` });
    }
  });
  return terms.sort((a, b) => a.text.length - b.text.length);
}

test("a term can use every rule, except the optional forms that each list is given", () => {
  const unused = RULES.filter((rule) => !TERM_RULES.includes(rule) && !rule.name.endsWith("?"));
  expect(unused.map(describeRule)).toEqual([]);
});

describe("banana.l", () => {
  const notation = load('"banana.l"').constant;
  const faultIn = (text) => {
    const result = outcome(() => parse(notation, text, "Term"));
    return result instanceof Failure ? result.message : undefined;
  };

  test("parses what each rule derives, with keywords as names too", () => {
    for (const { text, about } of derivedTerms({ words: KEYWORDS })) expect(faultIn(text), about).toBeUndefined();
  });

  test("has the grammar's keywords, directives and punctuation, and no others", () => {
    const symbols = [...notation.productions.values()].flatMap((production) => production.symbols);
    const literals = symbols.flatMap(({ text, separator }) => text ?? separator ?? []);
    // The lexer reads an arrow as `->`, and gives `0` a type of its own.
    expect(new Set(literals)).toEqual(new Set([...LITERALS, "→", "0"]));
  });

  // Without their actions the rules do not check escapes, which banana.l leaves to the reduction.
  const recogniser = new LrParser(
    RULES.map((rule) => ({ ...rule, postprocess: () => true })),
    "term",
  );

  /**
   * A directive that touches a name is the other known difference: banana.l reads `@keepx` as `@keep x`. It could only
   * refuse that with another token, and then it would no longer agree with the reduced copies that users have stored.
   */
  const DIRECTIVES = LITERALS.filter((literal) => /^@\w/.test(literal));
  const TOUCHING = new RegExp(`(${DIRECTIVES.join("|")})(?=[\\p{L}\\p{M}\\p{N}_])`, "gu");

  function expectSameVerdict(damaged) {
    const text = damaged.replace(TOUCHING, "$1 ");
    const lexemes = lexemesOf(text).values();
    const isTerm = "result" in recogniser.parse(() => lexemes.next().value);
    const fault = faultIn(text);
    expect(fault === undefined, `${JSON.stringify(text)}: ${fault ?? "only banana.l accepts it"}`).toBe(isTerm);
    return isTerm ? "accepted" : "refused";
  }

  test("accepts two lexemes without a space between them exactly if the grammar does", () => {
    const seen = new Set();
    for (const { lexemes } of derivedTerms()) {
      const [texts, kinds] = [lexemes.map(({ text }) => text), lexemes.map(({ type, text }) => type ?? text)];
      for (let i = 1; i < lexemes.length; i++) {
        const pair = `${lexemes[i].inside} ${kinds[i - 1]} ${kinds[i]}`;
        if (!seen.has(pair)) expectSameVerdict(texts.slice(0, i).join(" ") + texts.slice(i).join(" "));
        seen.add(pair);
      }
    }
  });

  test("accepts a damaged term exactly if the grammar does", () => {
    const pieces = [...LITERALS, ..."0a\"'\n", "$1", "$a", '"s"', "'t'", "a.b", "/*", "*/", "//", "{1}"];
    const property = (dice) => {
      const parts = withPlainBases(derive(dice, dice.pick(TERM_RULES), KEYWORDS)).flatMap(({ text }) => [text, " "]);
      const at = dice.below(parts.length);
      dice.pick([
        () => parts.splice(at, 1 + dice.below(4)),
        () => parts.splice(at, dice.below(2), dice.pick(pieces)),
        () => parts.splice(at, dice.below(2), dice.pick(parts)),
        () => parts.splice(at, 1, [...parts[at]].toSpliced(dice.below(parts[at].length), 1).join("")),
        () => parts.splice(0, Infinity, ...parts.filter((part) => part !== " " || dice.chance(0.5))),
      ])();
      return expectSameVerdict(parts.join(""));
    };
    forAll(1000, property, ["accepted", "refused"]);
  });
});

describe("the TextMate grammar", () => {
  const BY_TYPE = {
    word: /^(entity\.name|variable\.other)/,
    zero: /^(entity\.name|variable\.other|constant\.language)/,
    string: /^string\.quoted\.double/,
    template: /^string\.quoted\.single/,
    gap: /^variable\.parameter/,
    class: /^string\.regexp/,
    escape: /^constant\.character\.escape/,
    counts: /^keyword\.operator/,
  };

  /** Only brackets, commas and dots may be left without a colour. */
  function scopeFor({ text, type, inside }) {
    if (type) return BY_TYPE[type];
    if (/^@\w/.test(text)) return /^keyword\.other\.directive/;
    if (KEYWORDS.includes(text)) return inside === "function" ? /^support\.function/ : /^keyword/;
    if (inside === "tokenName") return BY_TYPE.word;
    return /^[()[\]{},.]$/.test(text) ? /^(source|meta|punctuation)/ : /^(keyword|punctuation|constant\.language)/;
  }

  // It sees one line at a time and cannot parse, so no keyword is a name here, and lines end only after a semicolon.
  test("gives each lexeme that a rule derives its scope", () => {
    const separators = ({ text }) => (text === ";" ? SEPARATORS : ["", " "]);
    for (const { lexemes, text, about } of derivedTerms({ separators })) {
      const { tokens, open } = tokenise(text);
      const wrong = lexemesOf(text).flatMap(({ span }, i) => {
        const parts = tokens.filter((token) => token.start < span.end && token.start + token.text.length > span.start);
        // Escapes and gaps have scopes of their own within a quoted lexeme's.
        const scopeOf = ({ scope, scopes }) => scopes.find((each) => each.startsWith("string")) ?? scope;
        const misfit = parts.map(scopeOf).find((scope) => !scopeFor(lexemes[i])?.test(scope));
        return misfit ? [`${lexemes[i].text} has the scope ${misfit}`] : [];
      });
      expect({ wrong, open }, about).toEqual({ wrong: [], open: 0 });
    }
  });

  test("colours no directive that the grammar lacks", () => {
    for (const text of ["{ @starts a ; }", "{ a.b : @lines ; }", "(| a -> b c.d = '' @keeps e ; |)"])
      expect(tokenise(text).tokens.find((token) => token.text.startsWith("@")).scope).toBe("meta.unknown-directive");
  });
});

function hasStrayRule(text) {
  const holds = (node) =>
    typeof node === "object" &&
    node !== null &&
    ((node.kind === "language" && node.declarations.some(({ rule }) => rule)) ||
      Object.entries(node).some(([key, value]) => key !== "span" && key !== "at" && holds(value)));
  return holds(readTerm(new Source("term", text)));
}

test("the editor explains each directive, in every place where a rule derives it", () => {
  const files = { open: () => undefined };
  for (const { text, about } of derivedTerms()) {
    const { occurrences } = symbolIndexOf(new Source("term", text), files);
    const explained = occurrences.filter(({ keyword }) => keyword && formsOf(keyword).length > 0);
    const starts = new Set(explained.map(({ span }) => span.start));
    const unexplained = lexemesOf(text).filter(({ type, span }) => type === "directive" && !starts.has(span.start));
    // The grammar allows any declaration after `@was`, but the reduction refuses most, so the editor offers few there.
    // Likewise it allows a production's rule without `extend`.
    if (!text.includes("@was") && !hasStrayRule(text))
      expect(
        unexplained.map(({ text }) => text),
        about,
      ).toEqual([]);
  }
});

describe("the editor's tolerant reader", () => {
  const textsOf = (words) => words.map(({ text }) => text);
  const renaming = ({ to, from, nonterminal }) => [to, nonterminal, from];
  const symbol = (
    { kind, name, text, repeat, separator, isCaseless, spacing, excluded, omission, partName },
    group,
  ) => {
    return { kind, name, text, repeat, separator, isCaseless, spacing, excluded, omission, partName, group };
  };

  function strictSymbols({ symbols }) {
    const marks = [];
    return symbols
      .flatMap((each) => {
        if (each.kind !== "mark") return { ...each, ...new Faults().attempt(() => guardOf(each, marks.splice(0))) };
        if (isGuardMark(each)) marks.push(each);
        return [];
      })
      .map(({ string, separator, element, name, partName, ...rest }) => {
        const decoded = {
          text: string && decodeString(string),
          separator: separator && decodeString(separator),
          isCaseless: (string ?? separator)?.isCaseless,
        };
        const names = {
          name: name ?? (element?.symbols ? undefined : element),
          partName: string ? undefined : partName?.text,
        };
        return symbol({ ...rest, ...decoded, ...names }, element?.symbols && strictSymbols(element));
      });
  }

  function tolerantSymbols({ symbols, slots, partNames }) {
    return symbols.map((each) => {
      const names = { name: each.group ? undefined : each.name, partName: partNames[slots.indexOf(each)] };
      return symbol({ ...each, ...names }, each.group && tolerantSymbols(each.group));
    });
  }

  const annotatedGaps = ({ symbols, scoping }) => [
    ...symbols.flatMap(({ element }) => (element?.symbols ? annotatedGaps(element) : [])),
    ...textsOf(scoping.flatMap(({ slot, parts }) => [slot ?? [], parts ?? []].flat())),
  ];

  /** The keys `N.p` of these heads, where `.p` continues the nonterminal before it. */
  function keysOfHeads(heads) {
    let current = "";
    return heads.map((head) => {
      current = head.nonterminal ?? current;
      return `${current}.${head.name}`;
    });
  }

  const keysOf = (items) => keysOfHeads(items.map(({ head }) => head));

  const referencesIn = (pattern) =>
    pattern.kind === "reference"
      ? [pattern.word.text]
      : (pattern.parts ?? [pattern.body ?? []].flat()).flatMap(referencesIn);

  /** The productions that a tree names. In the step of a fold with a variable `x`, `x.2` is none. */
  function nodesIn({ key, children = [], element, result }, variables = []) {
    const isNode = key && !variables.includes(/^(.*)\.\d+$/.exec(key)?.[1]);
    const boundIn = (i) => (element && i === 1 ? [...variables, element.text, result.text] : variables);
    return [...(isNode ? [key] : []), ...children.flatMap((child, i) => nodesIn(child, boundIn(i)))];
  }

  // A word alone may be a production that is being typed.
  const namedNodes = ({ nodes }) => nodes.flatMap(({ name, key }) => (name ? key : []));

  function strictLanguage({ declarations }) {
    const ofKind = (...kinds) => declarations.filter(({ kind }) => kinds.includes(kind));
    const keys = keysOf(ofKind("production"));
    const named = ofKind("production", "token").map((each) => ({ ...each, key: each.name?.text ?? keys.shift() }));
    return {
      productions: named
        .filter(({ symbols }) => symbols)
        .map((each) => [
          each.key,
          strictSymbols(each),
          annotatedGaps(each),
          each.since && decodeString(each.since[0]),
          each.rule && nodesIn(each.rule.right),
        ]),
      tokens: named.filter(({ pattern }) => pattern).map(({ key, pattern }) => [key, referencesIn(pattern)]),
      bareNames: named.filter(({ symbols, pattern }) => !symbols && !pattern).map(({ key }) => key),
      directiveNames: textsOf(
        ofKind("start", "first", "label", "escape", "names", "doc").flatMap(
          ({ names, name, piece }) => names ?? [name, piece ?? []].flat(),
        ),
      ),
      rankings: ofKind("precedence").map(({ levels }) => {
        const keys = keysOfHeads(levels.flatMap(({ heads }) => heads));
        return levels.map(({ associativity, heads }) => [associativity, keys.splice(0, heads.length)]);
      }),
      brackets: ofKind("brackets").map(({ heads }) => keysOfHeads(heads)),
      editions: ofKind("was").map(strictLanguage),
    };
  }

  /** What both readers must find, in the syntax that `readTerm` gives. */
  const STRICT = {
    language: strictLanguage,
    extend: (term) => [strict(term.base), term.typing.map(textsOf), strictLanguage(term)],
    transformation: ({ source, target, typing, rules }) => ({
      sides: [source, target].map(strict),
      typing: typing.map(textsOf),
      rules: keysOf(rules).map((key, i) => [key, nodesIn(rules[i].right)]),
    }),
    zero: () => [],
    variable: ({ name }) => name,
    file: ({ name }) => decodePath(name),
    binary: ({ operator, left, right }) => [operator, strict(left), strict(right)],
    call: ({ name, argument }) => [name, strict(argument)],
    rename: ({ term, source, target }) => [
      strict(term),
      (target ? [source, target] : [source]).map((side) => side.map(renaming)),
    ],
    let: ({ sort, name, value, body }) => [sort, name, strict(value), strict(body)],
  };

  /** The same, in the tolerant reader's. */
  const TOLERANT = {
    language: ({ productions, tokens, bareNames, directiveNames, rankings, brackets, editions }) => ({
      productions: productions.map((each) => [
        each.head.key,
        tolerantSymbols(each),
        textsOf(each.gaps),
        each.since,
        each.rule && namedNodes(each.rule),
      ]),
      tokens: tokens.map(({ name, uses }) => [name.text, textsOf(uses)]),
      bareNames: bareNames.map(({ key }) => key),
      directiveNames: textsOf(directiveNames),
      rankings: rankings.map((levels) =>
        levels.map(({ associativity, heads }) => [associativity, heads.map(({ key }) => key)]),
      ),
      brackets: brackets.map((heads) => heads.map(({ key }) => key)),
      editions: editions.map(TOLERANT.language),
    }),
    transformation: ({ source, target, typing, rules }) => ({
      sides: [source, target].map(tolerant),
      typing: typing.map((pair) => pair.map((word) => word?.text)),
      rules: rules.map((rule) => [rule.head.key, namedNodes(rule)]),
    }),
    extend: ({ base, typing, language }) => [tolerant(base), typing.map(textsOf), TOLERANT.language(language)],
    zero: () => [],
    hole: () => [],
    variable: ({ name }) => name.text,
    file: ({ name }) => name,
    binary: ({ operator, left, right }) => [operator, tolerant(left), tolerant(right)],
    call: ({ name, argument }) => [name, tolerant(argument)],
    rename: ({ term, sides }) => [
      tolerant(term),
      sides.map((side) => side.map((each) => renaming(each.renaming ?? each))),
    ],
    let: ({ sort, name, value, body }) => [sort, name.text, tolerant(value), tolerant(body)],
  };

  const strict = (term) => ({ [term.kind]: STRICT[term.kind](term) });
  const tolerant = (term) => ({ [term.kind]: TOLERANT[term.kind](term) });

  test("finds the same terms, productions, symbols, tokens and rules in what each rule derives", () => {
    for (const { text, about } of derivedTerms({ words: KEYWORDS })) {
      // An `in` that nothing binds is taken for the keyword of a half-typed `let`.
      const source = new Source("term", `let in = 0 in ${text}`);
      expect(tolerant(readPartialAst(source).term), about).toEqual(strict(readTerm(source)));
    }
  });
});
