// Each limit holds under a cap on memory, and its message names it.
import { expect, test } from "vitest";
import { BANANA, folder, printed, refused } from "../support/programs.ts";

function capped(args, files = {}, megabytes = 400) {
  return folder(files).spawn(process.execPath, [`--max-old-space-size=${megabytes}`, BANANA, ...args]);
}

const NESTED = '{ e.d : "d" e ; .x : "x" ; }';
const repeating = (times) => `(| ${NESTED} -> ${NESTED} e.d = '${"d ".repeat(times)}$1' ; .x = 'x' ; |)`;
const DOUBLING = `(| ${NESTED} -> { e.pair : "(" e e ")" ; .x : "x" ; } e.d = '($1 $1)' ; .x = 'x' ; |)`;
const COUNTING_BACK = '{ T = [ab]* "a" [ab]{30} ; s.t : T ; }';
const AS_AND_BS = Array.from({ length: 9000 }, (_, i) => i.toString(2).replaceAll("0", "a").replaceAll("1", "b")).join(
  "",
);
const BRACKETS = '{ e.x : "x" ; .list : "[" e* "]" ; }';
const CUBING = `extend (${BRACKETS}) {
  e.all : "<" as:e* ">" "<" bs:e* ">" "<" cs:e* ">" => '[ $( $as $( $bs $( $cs $) $) $) ]' ;
}`;

test.for([
  ["an output that doubles", ["run", "-e", DOUBLING], `${"d".repeat(60)}x`, "200,000,000 bytes (--max-output)"],
  [
    "a repetition within two others",
    ["run", "-e", CUBING],
    `${`<${" x".repeat(20_000)}>`.repeat(3)}`,
    "200,000,000 bytes (--max-output)",
  ],
  [
    "a fold that doubles",
    ["run", "-e", `extend (${BRACKETS}) { e.all : "<" e* ">" => foldl($1, x, r -> '[$r $r]', 'x') ; }`],
    `<${" x".repeat(100)}>`,
    "200,000,000 bytes (--max-output)",
  ],
  [
    "a rule that squares",
    ["run", "-e", `letx x = ${repeating(5000)} in x o x`],
    "x",
    "2,000,000 nodes (--max-constant)",
  ],
  ["a token that counts back", ["run", "-e", COUNTING_BACK], AS_AND_BS, "20,000 automaton states (--max-states)"],
  [
    "a very ambiguous text",
    ["run", "-e", '{ e.a : "a" ; .two : e e ; }'],
    "a".repeat(5000),
    "20,000,000 steps (--max-work)",
  ],
])("%s is refused by default", ([, args, input, words]) => {
  expect(capped([...args, "in"], { in: input })).toMatchObject(refused(1, `the limit of ${words}`));
});

test.for([
  [["run", "-e", NESTED, "in"], "--max-input", 5],
  [["run", "-e", NESTED, "in"], "--max-output", 5],
  [["run", "-e", DOUBLING, "in"], "--max-output", 61],
  [["parse", "-e", NESTED, "in"], "--max-output", 24],
  [["import", "g.cf"], "--max-input", 14],
])("%j passes with just enough %s", ([args, flag, enough]) => {
  const files = { in: "ddddx", "g.cf": 'A. B ::= "c" ;' };
  expect(capped([...args, flag, String(enough)], files).status).toBe(0);
  expect(capped([...args, flag, String(enough - 1)], files)).toMatchObject(refused(1, `${enough - 1} bytes (${flag})`));
});

test("a limit takes a prefix, also for standard input", () => {
  const { banana } = folder();
  const input = `${"d".repeat(1010)}x`;
  expect(banana(["run", "-e", NESTED, "--max-input", "1Ki"], input)).toMatchObject(printed(input));
  expect(banana(["run", "-e", NESTED, "--max-input", "1k"], input)).toMatchObject(refused(1, "1,000 bytes"));
  for (const wrong of ["0", "lots", "1G"])
    expect(banana(["run", "-e", NESTED, "--max-input", wrong])).toMatchObject(refused(2, "--max-input"));
});

test("a million levels of nesting are transformed", () => {
  const { status, stdout } = capped(["run", "-e", repeating(2), "in"], { in: `${"d".repeat(1e6)}x` });
  expect([status, stdout === `${"d ".repeat(2e6)}x`]).toEqual([0, true]);
});

test("a long tree that is cut short gets its place", () => {
  expect(capped(["unparse", "-e", NESTED, "in"], { in: `${"e.d(".repeat(1e6)}e.x))` })).toMatchObject(
    refused(1, 'in:1:4000006: error: expected ")" or ",", but the text ends'),
  );
});

test("a term with too many words, or too deep, is refused", () => {
  expect(capped(["reduce", "a.l"], { "a.l": "(".repeat(2_000_001) }, 800)).toMatchObject(refused(1, "2,000,000 words"));
  expect(capped(["reduce", "a.l"], { "a.l": `{}${"+{}".repeat(30_000)}` })).toMatchObject(refused(1, "too deeply"));
});

test("among a thousand keywords, check finds the two that share a text", () => {
  const caseless = (i) => Array.from(i.toString(26), (digit) => String.fromCharCode(97 + Number.parseInt(digit, 26)));
  const keywords = Array.from(
    { length: 1000 },
    (_, i) =>
      `K${i} = ${caseless(i + 700)
        .map((c) => `[${c}${c.toUpperCase()}]`)
        .join(" ")} ; s.k${i} : K${i} ;`,
  );
  const language = `{ ${keywords.join("\n")} Other = "BcD" ; s.other : Other ; }`;
  const { ambiguities, undecided } = JSON.parse(
    capped(["check", "a.l", "--json", "--timeout", "200"], { "a.l": language }).stdout,
  );
  expect(ambiguities).toMatchObject([{ productions: ["s.k31", "s.other"] }]);
  expect(undecided).toEqual([]);
});

test("the words within a language count toward the limit on words", () => {
  const { banana } = folder({ "long.l": `{ s.s : ${"s ".repeat(2_000_000)}; }` });
  expect(banana(["reduce", "long.l"])).toMatchObject(refused(1, "2,000,000 words"));
});
