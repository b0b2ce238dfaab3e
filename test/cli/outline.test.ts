import { expect, test } from "vitest";
import { folder, printed, refused } from "../support/programs.ts";

const CALC = `{
  $ = ([ \\t\\r\\n] | "#" [^\\r\\n]*)* ;
  Word = [^ \\t\\r\\n#()+*,=]+ ;
  exp.add : exp "+" exp ; .mul : exp "*" exp ; .atom : atom ;
  atom.word : Word ; .call : Word "(" {(Word "=" exp) ","}* ")" ;
  @precedence left(exp.mul) > left(exp.add) ;
}`;

const parse = (text, ...args) => folder().banana(["parse", "-e", CALC, ...args], text);
const lines = (...all) => printed(`${all.join("\n")}\n`);
/** The last row of `--at`, with single spaces. */
const innermost = (text, place) =>
  parse(text, "--at", place).stdout.trimEnd().split("\n\n")[0].split("\n").at(-1).trim().replace(/ +/g, " ");

test("an outline has the user's productions and tokens, but no chains, groups or levels of precedence", () => {
  expect(parse("a + f(x = 1,\n      y = 2) * b\n", "--outline")).toMatchObject(
    lines(
      "exp.add        1:1   a + f(x = 1, y = 2) * b",
      "  Word         1:1   a",
      "  exp.mul      1:5   f(x = 1, y = 2) * b",
      "    atom.call  1:5   f(x = 1, y = 2)",
      "      Word     1:5   f",
      "      Word     1:7   x",
      "      Word     1:11  1",
      "      Word     2:7   y",
      "      Word     2:11  2",
      "    Word       2:16  b",
    ),
  );
});

test("an empty production has no place, and an empty chain production no line", () => {
  const grammar = '{ s.all : e "x"? ; e.chain : f ; f.none : ; }';
  const { banana } = folder();
  expect(banana(["parse", "-e", grammar, "--outline"], " x")).toMatchObject(lines("s.all     1:2  x", "  f.none"));
  expect(banana(["parse", "-e", grammar, "--start", "e", "--at", "1:1"], "")).toMatchObject(
    lines("f.none", "", "f.none : ;", "this f is also an e"),
  );
});

test("a long text is cut between characters, and control characters are not passed on", () => {
  for (const length of [30, 300]) {
    expect(parse(`a${"🍌".repeat(length)}\x1b`, "--outline")).toMatchObject(
      lines(`Word  1:1  a${"🍌".repeat(9)} … ${"🍌".repeat(9)}\ufffd`),
    );
  }
});

test("--at prints the way down to a place, the innermost production, and the wider nonterminals", () => {
  const expected = lines(
    "exp.add      1:1   a + f(x = 1, y = 2)",
    "  atom.call  1:5   f(x = 1, y = 2)",
    "    Word     1:18  2",
    "",
    'atom.call : Word "(" {(Word "=" exp) ","}* ")" ;',
    "this Word is also an atom and exp",
    "this atom is also an exp",
  );
  expect(parse("a + f(x = 1, y = 2)", "--at", "1:18")).toMatchObject(expected);
  expect(parse("a + f(x = 1, y = 2)", "--at", "1:18", "--outline")).toMatchObject(expected);
});

test.each([
  ["a literal", "2:3", "exp.add 2:1 a + b * # c d"],
  ["a token's first character", "2:5", "Word 2:5 b"],
  ["the space after a token", "2:6", "exp.mul 2:5 b * # c d"],
  ["a comment", "2:11", "exp.mul 2:5 b * # c d"],
  ["a line's end", "2:12", "exp.mul 2:5 b * # c d"],
  ["the end of the text", "4:1", "exp.add 2:1 a + b * # c d"],
  ["a comment before the first token", "1:1", "exp.add 2:1 a + b * # c d"],
])("--at %s", (_, place, row) => {
  expect(innermost("# first\na + b * # c\nd\n", place)).toBe(row);
});

test.each(["\n", "\r\n", "\r"])("--at counts tabs, astral characters and the line end %j as messages do", (end) => {
  const before = `\ufeff🍌 +${end}\t🍌🍌 *\t`;
  expect(parse(`${before})`).stderr).toMatch(/^<stdin>:2:7: /);
  expect(innermost(`${before}z`, "2:7")).toBe("Word 2:7 z");
  expect(innermost(`${before}z`, "2:3")).toBe("Word 2:2 🍌🍌");
});

test("a place outside the text, a malformed one, and a second form are wrong usage", () => {
  expect(parse("🍌 +\r\nb", "--at", "1:5")).toMatchObject(refused(2, "line 1 of <stdin> ends at 1:4"));
  expect(parse("🍌 +\r\nb", "--at", "3:1")).toMatchObject(refused(2, "outside the text: <stdin> ends at 2:2"));
  expect(parse("a", "--at", "1:99999999999999999999")).toMatchObject(refused(2, "outside the text"));
  for (const place of ["3", "0:1", "1:0", "1:2:3", "1.5:2"])
    expect(parse("a", "--at", place)).toMatchObject(refused(2, "--at takes LINE:COLUMN"));
  expect(parse("a", "--outline", "--json")).toMatchObject(refused(2, "give --json or --outline, not both"));
  expect(parse("a", "--at", "1:1", "--dot")).toMatchObject(refused(2, "give --dot or --at, not both"));
});

test("a deep tree's indentation starts again, and its outline keeps to the limit on an output", () => {
  const { banana } = folder();
  const text = `${"\\x.".repeat(100_000)}y`;
  for (const form of [["--outline"], ["--at", "1:300001"]]) {
    const rows = banana(["parse", "lambda.l", ...form], text).stdout.split("\n");
    expect(rows.findLast((row) => row.endsWith(" y"))).toMatch(/^\[100000\] Id +1:300001 {2}y$/);
    expect(rows.filter((row) => row.length > 110)).toEqual([]);
  }
  const limited = banana(["parse", "lambda.l", "--outline", "--max-output", "1000000"], text);
  expect(limited).toMatchObject(refused(1, "the output would pass"));
});
