import { describe, expect, test } from "vitest";
import { chooseStart } from "../../src/grammar/start.ts";
import { importGrammar } from "../../src/import/import.ts";
import { Source } from "../../src/text/source.ts";
import { exported } from "../support/parser-generators.ts";
import { folder, refused } from "../support/programs.ts";
import { LIBRARY, libraryFiles, load, outcome, parse, treeCount } from "../support/term.ts";

const { raw } = String;
const FORMATS = ["antlr", "bnfc"];

/** The text on one line, with single spaces. */
const flat = (term, format, options) => exported(term, format, options).text.replace(/\s+/g, " ");
const warningsOf = (term, format) => exported(term, format).warnings;

/** Which of the texts the language reads after it was exported and imported again. */
function readAfterRoundTrip(term, format, texts) {
  const source = new Source(format === "antlr" ? "G.g4" : "G.cf", exported(term, format, { stem: "G" }).text);
  const { constant, span } = load(importGrammar(source, libraryFiles()).text);
  const start = chooseStart(constant, undefined, span);
  return texts.filter((text) => treeCount(outcome(() => parse(constant, text, start))) > 0);
}

describe("rules", () => {
  const CALC = `{ e.add : e "+" e ; .sub : e "-" e ; .pow : e "^" e ; .neg : "-" e ; .one : "1" ;
    @precedence right(e.pow) > e.neg > left(e.add, e.sub) ; }`;

  test("precedence is an order in ANTLR, and levels in BNFC", () => {
    expect(flat(CALC, "antlr")).toContain(
      "e : <assoc=right> e '^' e # pow | '-' e # neg | e ('+' | '-') e # addOrSub | '1' # one ;",
    );
    const levels = flat(
      `{ e.add : e "+" e ; .mul : e "*" e ; .one : "1" ; @precedence left(e.mul) > left(e.add) ; }`,
      "bnfc",
    );
    expect(levels).toContain(
      `E_add. E ::= E "+" E1 ; _. E ::= E1 ; E_mul. E1 ::= E1 "*" E2 ; _. E1 ::= E2 ; E_one. E2 ::= "1" ;`,
    );
    for (const format of FORMATS) expect(warningsOf(CALC, format)).toEqual([]);
  });

  test("a level that does not group is a ladder in ANTLR too", () => {
    expect(flat(`{ e.less : e "<" e ; .one : "1" ; @precedence none(e.less) ; }`, "antlr")).toContain(
      "e : e1 '<' e1 # less | e1 # next ;",
    );
  });

  test("a preference is an order in ANTLR, where the rule is not left-recursive, and is otherwise reported", () => {
    const term = (more) => `{ s.a : "x" t ; .b : t "x" ; ${more} t.x : "x" ; @prefer s.b > s.a ; }`;
    expect(flat(term(""), "antlr")).toContain("s : t 'x' # b | 'x' t # a ;");
    expect(warningsOf(term(""), "antlr")).toEqual([]);
    expect(warningsOf(term(""), "bnfc").join()).toContain("BNFC cannot say @prefer");
    expect(warningsOf(`{ s.a : s "x" ; .b : "x" s ; .y : "y" ; @prefer s.b > s.a ; }`, "antlr").join()).toContain(
      "cannot say this @prefer",
    );
  });

  test.for(FORMATS)("a lazy list is reported in %s", (format) => {
    expect(warningsOf("{ s.s : @lazy W* W* ; W = [a-z] ; }", format).join()).toContain("@lazy is left out");
  });

  test("parts keep their names in ANTLR, with one type for each name", () => {
    const term = `{ s.a : x:N ys:{N ","}+ ; .b : "b" x:t s:t ; t.t : "t" ; N = [0-9]+ ; }`;
    expect(flat(term, "antlr")).toContain("s : x=N ys+=N (',' ys+=N)* # a | 'b' x_=t s_=t # b ; t : 't' ;");
  });

  test("BNFC's one list of a category does not stand for two", () => {
    const text = flat(`{ s.a : "a" {N ","}* ; .b : "b" {N ";"}+ ; N = [0-9]+ ; }`, "bnfc");
    expect(text).toContain(
      `separator nonempty N "," ; OptNList_none. OptNList ::= ; OptNList_some. OptNList ::= [N] ;`,
    );
    expect(text).toContain(`NList_more. NList ::= NList ";" N ;`);
  });

  test("indirect left recursion is multiplied out, also within a list or after an option", () => {
    const term = `{ e.call : call ; .x : "x" ; .tuple : {e ","}+ "!" ; .hidden : "h"? e "?" ; call.of : e "(" ")" ; }`;
    const texts = ["x ( ) ( )", "x , x ! ( )", "h x ? ?", "h x", "x , x"];
    expect(readAfterRoundTrip(term, "antlr", texts)).toEqual(texts.slice(0, 3));
    expect(warningsOf(term, "antlr").join()).toContain("that of e and call is multiplied out");
  });

  test("what the tool would refuse is an error", () => {
    expect(outcome(() => exported(`{ s.all : t* ; t.none : ; .x : "x" ; }`, "antlr")).message).toContain(
      "ANTLR refuses s.all",
    );
    expect(outcome(() => exported(`{ s.two : s s "x" ; .none : ; }`, "antlr")).message).toContain(
      "cannot be multiplied out",
    );
    expect(outcome(() => exported(`{ s.more : s "x" ; }`, "bnfc")).message).toContain("s derives no text");
    expect(outcome(() => exported(`{ s.none : ; }`, "bnfc")).message).toContain("without a token");
  });
});

describe("tokens", () => {
  test("a word that is only subtracted stays reserved, and a token that another names is a fragment", () => {
    const text = flat(`{ s.if : "if" Id ; L = [a-z] ; Id = L+ - ("if" | "goto") ; }`, "antlr");
    expect(text).toContain("NotId : 'goto' ; Id : L+ ;");
    expect(text).toContain("fragment L : [a-z] ;");
  });

  test.each(FORMATS)("differences, intersections and counts match the same texts in %s", (format) => {
    const term = `{ s.all : t* ; t.a : "!" A ; .b : "?" B ; .c : "%" C ; .d : "&" D ;
      A = [a-c]+ - ([a-c]+ - "ab") ; B = [a-c]+ - A - [^]* "c" ; C = "<" ([x>]* - [^]* ">" [^]*) ">" ; D = [d-f]+ - [d-f]{3,} ; }`;
    const good = ["! ab ? aba", "% <xx> & de"];
    expect(readAfterRoundTrip(term, format, [...good, "! aba", "? ab", "? abc", "% <x>>", "& def"])).toEqual(good);
    expect(warningsOf(term, format)).toEqual([]);
  });

  test("two differences that subtract from each other are written out", () => {
    const term = `{ s.a : "1" A ; .b : "2" B ; A = [ab]+ - [^]* "b" - "aa" ; B = [ab]+ - [^]* "a" ; }`;
    expect(readAfterRoundTrip(term, "antlr", ["1 ba", "2 ab", "1 ab", "1 aa"])).toEqual(["1 ba", "2 ab"]);
    expect(warningsOf(term, "antlr")).toEqual([]);
  });

  test("a piece of whitespace that can be empty does not begin every token", () => {
    const term = `{ $ = (" "* "#"?)* ; s.a : "!" "?" ; }`;
    expect(readAfterRoundTrip(term, "antlr", ["!?", "! # ?", "!\n?"])).toEqual(["!?", "! # ?"]);
    expect(warningsOf(term, "antlr")).toEqual([]);
  });

  test("BNFC's comments are found in any pattern", () => {
    const term = raw`{ $ = ([ \t\n] | "#" [^\n]* | "{-" ([^\-] | "-"+ [^\-}])* "-"+ "}")* ; s.x : "x" ; }`;
    expect(flat(term, "bnfc")).toContain(`comment "#" ; comment "{-" "-}" ;`);
    expect(warningsOf(term, "bnfc")).toEqual([]);
  });
});

describe("what the other notation says differently is reported at its place", () => {
  test.each([
    [`s.a : "a" ~ "!" ;`, FORMATS, /1:3: \w+ has no ~, so in s.a/],
    [`s.a : "a" (_ "!")? ;`, FORMATS, /1:3: \w+ has no _/],
    [`Id = [a-z]+ ; s.a : "go" Id ;`, FORMATS, /1:3: \w+ reserves every literal, so "go" can no longer be an Id/],
    [`A = [a-c]+ ; B = [c-e]+ ; s.a : A "," B ;`, FORMATS, /1:16: .* never reads "c" as a B, since A matches it too/],
    [
      `s.a : ">" ">" ; .b : "(" ">>" ;`,
      FORMATS,
      /1:19: .* always takes ">>" as one token, also where the parser needs ">"/,
    ],
    [`T = "," [ a]+ ; s.a : "," "!" ; .b : "(" T ;`, FORMATS, /1:3: .* always takes ", " as one T/],
    [`T = [ a]+ ; s.a : T ;`, FORMATS, /1:3: T can begin like whitespace/],
    [`T = [ab]+ ; s.a : "a" "b" ; u.t : T ;`, FORMATS, /1:3: T is left out, so .* reads "a" at the start of "ab" too/],
    [`N = [0-9] ; s.a : N @refers variable $1 ;`, FORMATS, /1:15: \w+ cannot say where names are bound/],
    [`s.a : s s ; .b : "!" ;`, FORMATS, /1:3: "! ?! ?!" is ambiguous/],
    [`s.a : "a" ; .b : missing ;`, FORMATS, /missing is not defined/],
    [`s.a : "a" ; u.b : "b" ;`, FORMATS, /1:15: u is left out, since the start s/],
    [`N = [0-9]{1,500} ; s.a : N ;`, FORMATS, /1:3: \w+ has no counts/],
    [`T = "<" ([ab]* - [ab]* "a" [ab]{10}) ">" ; s.a : T ;`, FORMATS, /1:3: .* too large to write otherwise/],
    [`@nested "#|", "|#" ; $ = (" " | "#" [a-z|]*)* ; s.a : "a" ;`, ["antlr"], /other whitespace begins alike/],
    [`@nested "(*", "*)" ; s.a : "a" ;`, ["bnfc"], /BNFC's comments do not nest/],
    [`$ = "" ; s.a : "a" ;`, ["bnfc"], /1:3: .* so it also skips " "/],
    [`$ = [ \\t\\n,]* ; s.a : "a" ;`, ["bnfc"], /1:3: .* so it does not skip ","/],
    [raw`T = \p{L}+ ; s.a : T ;`, ["bnfc"], /1:3: .* keeps only its printable ASCII/],
    [`T = "<" [ a] ; s.a : T ;`, ["bnfc"], /1:3: .* mistranslate a token with a space/],
    [`s.a : "a" "b" ;`, ["bnfc"], /Haskell back end always takes "ab" as one word/],
    [
      `s.a : x "," "1" ; .b : y "," "2" ; x.x : "!" ; y.y : "!" ;`,
      ["bnfc"],
      /before "," it cannot tell whether x.x or y.y ends/,
    ],
  ])("%s", (declarations, formats, expected) => {
    for (const format of formats) expect(warningsOf(`{ ${declarations} }`, format).join("\n")).toMatch(expected);
  });
});

describe("each shipped language can be imported again", () => {
  /** The other languages are only tokens, or have to be added to one. */
  const names = [...LIBRARY.keys()].filter((name) => name.endsWith(".l") && !["c-tokens.l", "loops.l"].includes(name));
  const PROGRAMS = {
    "c.l": ["int main() { if (a < 2) if (a) a = 3; else a = f(1, 2.5); /* done */ }", "int main() { int if; }"],
    "fun.l": ["let f(x) = car x y (z) in f(1)(2) + 3", "let letrec = 1 in 1"],
    "java.l": ["class A { int f() { return new B().c[0].d(e)[1]++; } } // done\n", "class A { int goto; }"],
    "javascript.l": ["const [a, b] = f(1, x => x);", "f(1,);"],
    "lambda.l": [raw`\x.(x y)`, "(x y z)"],
    "miniml.l": ["let a = 1 + if b then 2 else 3 ;; (* c *) a ;;", "let is = 1 ;; 1 ;;"],
  };
  test.each(names.flatMap((name) => FORMATS.map((format) => [name, format])))("%s from %s", (name, format) => {
    const texts = PROGRAMS[name] ?? [];
    expect(readAfterRoundTrip(`"${name}"`, format, [...texts, ") ( @"])).toEqual(texts.slice(0, 1));
  });
});

test("the command names the grammar after its file, and exports a transformation's source", () => {
  const work = folder({ "my-x.x": `extend ({ s.a : "a" ~ t ; t.b : "!" ; }) { t.c : "?" => '!' ; }` });
  const { status, stdout, stderr } = work.banana(["export", "my-x.x", "--to", "antlr"]);
  expect({ status, stdout, stderr }).toEqual({
    status: 0,
    stdout: expect.stringMatching(/grammar MyX;.*'\?' +# c/s),
    stderr: expect.stringContaining("my-x.x:1:11: warning: ANTLR has no ~"),
  });
  expect(work.banana(["export", "my-x.x", "--to", "antlr", "--start", "t", "-q", "-o", "Part.g4"]).stderr).toBe("");
  expect(work.read("Part.g4")).toContain("grammar Part;\n\ninput : t EOF ;");
  expect(work.banana(["export", "my-x.x", "--to", "antlr", "-o", "my-x.g4"]).stderr).toContain("call the file MyX.g4");
  expect(work.banana(["export", "my-x.x"])).toMatchObject(refused(2, "--to antlr or --to bnfc"));
});
