// The exported grammars in the real ANTLR 4 and BNFC.
import { expect, test } from "vitest";
import { chooseStart } from "../../src/grammar/start.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { builtByBnfc, checkByBnfc, exported, readByAntlr, shapeOf } from "../support/parser-generators.ts";
import { Dice } from "../support/random/dice.ts";
import { grammarText, LEXICAL, randomGrammar, randomText, WITH_LISTS } from "../support/random/grammars.ts";
import {
  declarationsOf,
  grammarOf,
  randomOperators,
  randomTable,
  randomTree,
  tokensOf,
} from "../support/random/operators.ts";
import { LIBRARY, load, outcome, parse, treeCount } from "../support/term.ts";

const { raw } = String;
const SEED = Number(process.env.SEED ?? 1);
const EFFORT = Number(process.env.EFFORT ?? 1);

function readHere(term, texts) {
  const { constant, span } = load(term);
  return texts.map((text) => outcome(() => parse(constant, text, chooseStart(constant, undefined, span))));
}

/** Each has texts of both kinds, so that neither accepting all nor refusing all would pass. */
const OPERATORS = {
  term: `{ Exp.add : l:Exp "+" r:Exp ; .sub : Exp "-" Exp ; .mul : Exp "*" Exp ; .pow : Exp "^" Exp ; .neg : "-" Exp ;
    .let : "let" Id "=" Exp "in" Exp ; .fact : Exp "!" ; .group : "(" Exp ")" ; .name : Id ; Id = [a-z]+ - ("let" | "in" | "goto") ;
    @precedence right(Exp.pow) > Exp.neg > left(Exp.mul) > Exp.fact > left(Exp.add, Exp.sub) > Exp.let ; }`,
  good: ["a - b + c * d", "a ^ b ^ -c * d", "a * let x = b in x + c", "a * b ! * c", "gotos - inn"],
  bad: ["a + goto", "a b", "let in = a in a", ""],
};
const COMPARISONS = {
  term: `{ Exp.less : Exp "<" Exp ; .add : Exp "+" Exp ; .not : "not" Exp ; .one : "1" ;
    @precedence left(Exp.add) > none(Exp.less) > Exp.not ; }`,
  good: ["1 + 1 < 1 + 1 + 1", "1 < not 1 < 1", "1 + not 1 + 1"],
  bad: ["1 < 1 < 1", "1 < 1 + 1 < 1"],
};
const DANGLING = {
  term: `{ s.else : "if" s "else" s ; .if : "if" s ; .x : "x" ; @precedence s.else > s.if ; }`,
  good: ["if if x else x", "if if if x else x else x", "if x else if x"],
  bad: ["if x else x else x"],
};
const LISTS = {
  term: `{ @caseless ; $ = ([ \\n] | "--" [^\\n]* | "{" [^}]* "}")* ; N = [0-9]{2,3} ; Comma = ";" ;
    s.all : "begin" {item ";"}* "end" N* ; item.list : "[" {N ","}+ "]" ; .pairs : "<" {(k:N "=" v:N) "and"}* ">" ;
    .call : "(" N+ Comma? ("else" N)? ")" ; }`,
  good: ["BEGIN End", "begin [10, 200] ; <10 = 11 AND 12 = 13> ; <> ; (10 11; Else 12) end 10 -- no\n {c} 11"],
  bad: ["begin [10,] end", "begin [] end", "begin [10]; end", "begin [1] end", "begin () end"],
};
const NAMES = {
  term: raw`{ @start Grammar ; Grammar.class : import:Import* start:rule EOF? String1 größe ; Import.tree : "import" integer:integer ;
    rule.rule : "'" ; .Rule : "\\" ; .input : "\"" ; .list : Rule ; Rule.x : "*/" ; String1.if : y:"if"? x:tree ; tree.in : "in" Token ;
    größe.null : ; EOF = "$" ; integer = [0-9]+ ; Token = [\]\-^\\']+ "." ; }`,
  good: ["import 1 import 2 ' $ if in ]-^\\'.", "\\ in -.", '" in -.', "*/ in ^."],
  bad: ["import ' in -.", "' in a."],
};
const DIFFERENCES = {
  term: raw`{ s.all : t* ; t.quoted : Quoted ; .word : Word ; .yes : Yes ;
    Quoted = "<<" ([a-c>]* - [^]* ">>" [^]*  - [^]* ">") ">>" ; Word = [a-z]+ - Yes - [^]* "q" ; Yes = "y"+ ; }`,
  good: ["<<a>b>> <<>>", "yy yes qa"],
  bad: ["<<a>>>", "<<a>>b>>", "aq", "yq"],
};
const CASES = [OPERATORS, COMPARISONS, DANGLING, LISTS, NAMES, DIFFERENCES];

const ONLY_FOR_ANTLR = [
  {
    term: raw`{ @nested "(*", "*)" ; s.all : t* ; t.word : Word ; .star : "*" ; .group : "(" t* ")" ; .spaced : "a b!" ;
      .fruit : "🍌" ; Word = \p{Lu} [\p{Ll}\u{1F34D}]* ; }`,
    good: ["A (* b (* c *) * ( *) Ärger🍍 ( * ) 🍌 a b!", "(*)*) (**)"],
    bad: ["(* a (* b *)", "(* A )", "a  b!", "ärger"],
  },
  {
    term: `{ s.if : "if" s @greedy ("else" s)? ; .late : "x" two ; .early : two "x" ; .two : two ; two.x : "x" "x" ;
      @prefer s.early > s.late ; }`,
    good: ["if if x x else x x", "x x x"],
    bad: ["if x x else"],
  },
];

test("ANTLR's parser builds the same trees, and refuses the same texts", (context) => {
  const cases = [...CASES, ...ONLY_FOR_ANTLR].map((each) => ({ ...each, texts: [...each.good, ...each.bad] }));
  const answers = readByAntlr(context, cases, ["-visitor", "-Werror"]);
  for (const [i, { term, good, bad, texts }] of cases.entries()) {
    const here = readHere(term, texts);
    expect(here.map(treeCount), term).toEqual([...good.map(() => 1), ...bad.map(() => 0)]);
    const shapes = here.map((each) => (each instanceof Failure ? "refused" : shapeOf(each).toLowerCase()));
    expect(
      answers[i].map((each) => each.toLowerCase()),
      term,
    ).toEqual(shapes);
  }
});

test("BNFC's parser accepts and refuses the same texts", (context) => {
  for (const { term, good, bad } of CASES) {
    const { hasConflicts, accepted } = builtByBnfc(context, term);
    expect({ hasConflicts, accepted: accepted([...good, ...bad]) }, term).toEqual({
      hasConflicts: false,
      accepted: good,
    });
  }
});

const SHIPPED = [...LIBRARY.keys()].filter((name) => name.endsWith(".l") && !["c-tokens.l", "loops.l"].includes(name));
const PROGRAMS = {
  "c.l": [`int main() { if (a < 2) if (a) a = 3; else printf("a %d", f(1.5)); /* done */ }`, "int main() { int if; }"],
  "fun.l": ["let f(x) = car x y (z) in f(1)(2) + 3", "let f(x) = in 1"],
  "java.l": ["class A { int f() { return new B().c[0].d(e)[1]++ + \\u0061; } } // done", "class A { int goto; }"],
};

test("both tools take every shipped language", (context) => {
  const cases = SHIPPED.map((name) => ({ name, term: `"${name}"`, texts: PROGRAMS[name] ?? [] }));
  const answers = readByAntlr(context, cases);
  for (const [i, { name }] of cases.entries())
    if (PROGRAMS[name])
      expect(
        answers[i].map((each) => each === "refused"),
        name,
      ).toEqual([false, true]);
  const terms = cases.map(({ term }) => term);
  for (const report of checkByBnfc(context, terms, "--java")) expect(report).toMatch(/^\d+ rules accepted\n/);
});

test("ANTLR groups random operators as the language does", (context) => {
  const dice = new Dice(SEED);
  const cases = dice.some(12 * EFFORT, 12 * EFFORT, () => {
    const operators = randomOperators(dice);
    const texts = dice.some(20, 20, () => tokensOf(randomTree(dice, operators, 3)).join(" "));
    return { term: grammarOf(operators, declarationsOf(randomTable(dice, operators))), texts };
  });
  const answers = readByAntlr(context, cases);
  for (const [i, { term, texts }] of cases.entries()) {
    const isReshaped = exported(term, "antlr").warnings.some((each) => each.includes("multiplied out"));
    for (const [at, tree] of readHere(term, texts).entries()) {
      const where = `${texts[at]} in ${term}`;
      if (treeCount(tree) < 2) expect(answers[i][at] === "refused", where).toBe(treeCount(tree) === 0);
      if (treeCount(tree) === 1 && !isReshaped) expect(answers[i][at], where).toBe(shapeOf(tree));
    }
  }
});

/** Random grammars that can be exported, and have only `harmless` warnings. */
function randomExports(
  dice,
  format,
  count,
  harmless = /multiplied out|, so all that needs it|does not lead to|is ambiguous/,
) {
  const found = [];
  while (found.length < count) {
    const grammar = randomGrammar(dice, dice.pick([WITH_LISTS, { ...LEXICAL, spacing: 0 }]));
    const term = grammarText(grammar);
    const result = outcome(() => exported(term, format));
    if (result instanceof Failure || result.text.match(/::=|#/g).length < 3) continue;
    if (result.warnings.every((each) => harmless.test(each)))
      found.push({ term, warnings: result.warnings, texts: dice.some(20, 20, () => randomText(dice, grammar, 8)) });
  }
  return found;
}

test("ANTLR reads the texts of a random grammar, unless a warning says otherwise", (context) => {
  const cases = randomExports(new Dice(SEED), "antlr", 20 * EFFORT);
  expect(cases.some(({ warnings }) => warnings.some((each) => each.includes("multiplied out")))).toBe(true);
  const answers = readByAntlr(context, cases);
  for (const [i, { term, texts }] of cases.entries()) {
    const here = readHere(term, texts);
    expect(
      texts.filter((_, at) => answers[i][at] === "refused"),
      term,
    ).toEqual(texts.filter((_, at) => treeCount(here[at]) === 0));
  }
});

test("a conflict that Bison finds in a random grammar has been reported", (context) => {
  const outcomes = randomExports(new Dice(SEED), "bnfc", 20 * EFFORT, /./).map(({ term, warnings }) => {
    const { hasConflicts } = builtByBnfc(context, term);
    const isReported = warnings.some((each) => each.includes("one token ahead"));
    // Another back end keeps a list right-recursive, and may have a conflict where this one has none.
    if (hasConflicts || !/\w\*/.test(term)) expect(isReported, term).toBe(hasConflicts);
    return hasConflicts;
  });
  expect(new Set(outcomes).size).toBe(2);
});
