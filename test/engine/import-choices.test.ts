// Where a text has several trees, an imported grammar picks the one that the original's parser does.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Failure } from "../../src/text/diagnostic.ts";
import { antlr, bnfc, runs, shape, WS } from "../support/import.ts";

const TOKENS = `V : [a-z] ; N : [0-9] ; ${WS}`;

describe("ANTLR's choice", () => {
  test.each([
    ["the earlier alternative", "s : t '!' # one | V '!' # two ; t : V ;", "a!", "one(t(a))"],
    ["the earlier alternative, if it is shorter", "s : t* ; t : V # one | V V # two ;", "ab", "s([one(a) one(b)])"],
    ["the earlier alternative, if it is longer", "s : t* ; t : V V # two | V # one ;", "abc", "s([two(a b) one(c)])"],
    ["the earlier of two empty alternatives", "s : V* # v | N* # n ;", "", "v([])"],
    ["a list goes on", "s : V* V* ;", "ab", "s([a b] [])"],
    ["a list with a separator goes on", "s : t (',' V)? ; t : V (',' V)* ;", "a,b", "s(t([a b]) [])"],
    ["an option is taken", "s : V? V? ;", "a", "s([a] [])"],
    ["a lazy list stops", "s : V*? V* ;", "ab", "s([] [a b])"],
    ["a lazy list stops after one", "s : V+? V* ;", "ab", "s([a] [b])"],
    ["a lazy list goes on if it must", "s : V*? V V? N ;", "abc1", "s([a] b [c] 1)"],
    ["a lazy list with a separator", "s : V (',' V)*? (',' V)? ;", "a,b,c", "s([a b] [v(c)])"],
    ["a lazy option is skipped", "s : V?? V? ;", "a", "s([] [a])"],
    ["a lazy list that has no choice stays a list", "s : V*? N V* V* ;", "ab1", "s([a b] 1 [] [])"],
    ["any tokens up to the first closer", "s : t* ; t : '{' .*? '}' ;", "{}{}", "s([t([]) t([])])"],
    ["a lazy else goes to the outer if", "s : 'I' s ('E' s)?? # i | V # v ;", "IIaEb", "i(i(v(a) []) [E(v(b))])"],
    [
      "an else that another construct could take",
      "s : t ('E' N)? ; t : 'I' t ('E' t)? | N ;",
      "I1E2",
      "s(IE(n(1) n(2)) [])",
    ],
    ["a dangling else after a list", "s : 'I' s ('E' s)? | 'D' s+ | V ;", "IDIaEb", "I(D([IE(v(a) v(b))]))"],
    ["an operator goes on", "s : e* ; e : '-' e # neg | e '-' e # sub | N # n ;", "1-2", "s([sub(n(1) n(2))])"],
    ["a longer operand comes first", "e : e '.' V # dot | V ('.' V)? # name ;", "a.b.c", "dot(name(a [dot(b)]) c)"],
    [
      "an earlier cast",
      "e : '(' V ')' e # as | '-' e # neg | e '-' e # sub | '(' e ')' # in | V # v ;",
      "(a)-b",
      "as(a neg(v(b)))",
    ],
    [
      "a later cast",
      "e : '(' e ')' # in | '(' V ')' e # as | '-' e # neg | e '-' e # sub | V # v ;",
      "(a)-b",
      "sub(in(v(a)) v(b))",
    ],
    ["an earlier signed number", "e : '-'? N # n | e '*' e # mul | '-' e # neg ;", "-1*2", "mul(n([minus] 1) n([] 2))"],
    ["a later signed number", "e : e '*' e # mul | '-' e # neg | '-'? N # n ;", "-1*2", "neg(mul(n([] 1) n([] 2)))"],
    [
      "a list of expressions at the end of one",
      "e : e '+' e # add | 'F' e+ # fn | N # n ;",
      "F1+2",
      "fn([add(n(1) n(2))])",
    ],
    ["a binary operator before a postfix one", "e : e '=' N # is | e '=' e # eq | N # n ;", "1=2", "eq(n(1) n(2))"],
    ["an earlier binary operator", "e : e '=' '-' e # a | '-' e # neg | e '=' e # b | N # n ;", "1=-2", "a(n(1) n(2))"],
    [
      "a middle operand goes on",
      "e : e '?' e '&' e # in | e '&' e # and | N # n ;",
      "1?2&3&4",
      "in(n(1) and(n(2) n(3)) n(4))",
    ],
    ["an operand in parentheses", "e : e ('*' e) # mul | e '+' e # add | N # n ;", "1*2+3", "mul(n(1) add(n(2) n(3)))"],
    ["a prefix operand in parentheses", "e : '-' (e) # neg | e '+' e # add | N # n ;", "-1+2", "neg(add(n(1) n(2)))"],
    [
      "an option that an overlap spells out",
      "s : t '!'? ; t : V # v | (V | N) '!'? # w ;",
      "1!",
      "s(w2(n(1) bang) [])",
    ],
    [
      "a last line that ends with the text",
      "s : t* EOF # all ; t : V+ V? (';' | EOF) ;",
      "a;bc",
      "all([t([a] [])] t([b c] []))",
    ],
  ])("%s", (_, rules, text, tree) => {
    const { read, warnings } = antlr(`${rules} ${TOKENS}`);
    expect(warnings.filter((each) => each.includes("warning"))).toEqual([]);
    expect(shape(read(text))).toBe(tree);
  });

  test("only the choices that lookahead leaves open are marked", () => {
    const { text } = antlr(
      `s : 'A' V* N* N? # a | 'B' 'C' # b | 'B' 'D' # c | t # d | 'A' V # e ; t : 'B' 'C' ; ${TOKENS}`,
    );
    expect(text.match(/@greedy \S+|@prefer.*/g)).toEqual(["@greedy N*", "@prefer s.a > .e ;", "@prefer s.b > .d ;"]);
  });

  test("a grammar that is proved unambiguous has no marks", () => {
    expect(antlr(`e : e '+' e | V* '!' | V* '?' ; ${TOKENS}`).text).not.toMatch(/@greedy|@prefer/);
  });

  test("a long preference is wrapped", () => {
    const alternatives = Array.from({ length: 40 }, (_, i) => `V V # choice${i}`);
    const { text, read } = antlr(`s : ${alternatives.join(" | ")} ; ${TOKENS}`);
    expect(Math.max(...text.split("\n").map(({ length }) => length))).toBeLessThanOrEqual(120);
    expect(shape(read("ab"))).toBe("choice0(a b)");
  });

  test("an ambiguity that no preference settles is shown at its line", () => {
    const { rendered, tree } = antlr("s : ('a'?)* 'b' t* ; t : ;");
    expect(rendered).toMatch(/^G.g4:2:5: warning: .*has two readings.*banana check/s);
    expect(tree("b")).toContain("ambiguous");
  });

  test("any grammar without left recursion gives the first tree of a backtracking parser", () => {
    // Each alternative begins with a token, so none is empty, and has a second part, so none is a single token.
    const token = fc.constantFrom("A", "B");
    const part = fc.tuple(
      fc.constantFrom("A", "B", "s", "t"),
      fc.constantFrom("", "", "?", "*", "+", "??", "*?", "+?"),
    );
    const alternative = fc
      .tuple(token, fc.array(part, { maxLength: 2 }), token, fc.array(part, { maxLength: 1 }))
      .map(([first, some, second, more]) => [[first, ""], ...some, [second, ""], ...more]);
    const rule = fc.array(alternative, { minLength: 1, maxLength: 3 });
    const texts = Array.from({ length: 254 }, (_, i) =>
      (i + 2)
        .toString(2)
        .slice(1)
        .replace(/./g, (bit) => "ab"[bit]),
    );
    let compared = 0;
    fc.assert(
      fc.property(fc.record({ s: rule, t: rule }), (rules) => {
        const written = Object.entries(rules).map(
          ([name, all]) =>
            `${name} : ${all.map((parts, i) => `${parts.map((each) => each.join("")).join(" ")} # ${name}${i}`).join(" | ")} ;`,
        );
        const { read, warnings } = antlr(`top : s EOF ; ${written.join(" ")} A : [aA] ; B : [bB] ;`);
        fc.pre(!warnings.some((each) => each.includes("dangling")));
        /** Each way to read `parts` from `at`, in the order of trying, as its end and its tokens and nodes. */
        function* ways(text, [first, ...rest], at) {
          if (!first) return yield [at, ""];
          const [name, repeat] = first;
          if (repeat) {
            const again = repeat[0] === "?" ? [] : [[name, `*${repeat.slice(1)}`]];
            const options = [[[name, ""], ...again, ...rest], ...(repeat[0] === "+" ? [] : [rest])];
            for (const option of repeat.length > 1 ? options.reverse() : options) yield* ways(text, option, at);
          } else if (!rules[name]) {
            if (text[at] === name.toLowerCase())
              for (const [end, tree] of ways(text, rest, at + 1)) yield [end, text[at] + tree];
          } else {
            for (const [i, parts] of rules[name].entries())
              for (const [middle, inner] of ways(text, parts, at))
                for (const [end, tree] of ways(text, rest, middle)) yield [end, `${name}${i}(${inner})${tree}`];
          }
        }
        const labelled = (tree) => {
          if (tree.kind === "text") return tree.text;
          const inner = (tree.parts ?? tree.args).map(labelled).join("");
          return /^[st]\d$/.test(tree.production?.name) ? `${tree.production.name}(${inner})` : inner;
        };
        for (const text of texts) {
          const expected = [...ways(text, [["s", ""]], 0)].find(([end]) => end === text.length)?.[1];
          if (expected === undefined) continue;
          const result = read(text);
          expect(result instanceof Failure ? result.message : labelled(result), `${written} on ${text}`).toBe(expected);
          compared++;
        }
      }),
      runs(25),
    );
    expect(compared).toBeGreaterThan(200);
  });
});

describe("BNFC's choice", () => {
  const ATOM = "N. E ::= Integer ;";
  test.each([
    [
      "operators group to the right",
      `Mul. E ::= E "*" E ; Add. E ::= E "+" E ; ${ATOM}`,
      "1*2+3",
      "Mul(N(1) Add(N(2) N(3)))",
    ],
    ["a prefix operator takes all", `Add. E ::= E "+" E ; Neg. E ::= "-" E ; ${ATOM}`, "-1+2", "Neg(Add(N(1) N(2)))"],
    [
      "so does one on a lower level",
      `Add. E ::= E "+" E1 ; _. E ::= E1 ; Fn. E1 ::= "fn" E ; N. E1 ::= Integer ;`,
      "fn 1+2",
      "Fn(Add(N(1) N(2)))",
    ],
    [
      "an operator is shifted",
      `S. S ::= [E] ; terminator E "" ; Sub. E ::= E "-" E1 ; _. E ::= E1 ; Neg. E1 ::= "-" E1 ; N. E1 ::= Integer ;`,
      "1-2",
      "S([Sub(N(1) N(2))])",
    ],
    [
      "the longer rule",
      `S. S ::= [E] ; terminator E "" ; ${ATOM} Two. E ::= Integer Integer ;`,
      "1 2",
      "S([Two(1 2)])",
    ],
    ["a shift, before a reduction", `R. S ::= E "!" ; T. S ::= Integer "!" ; ${ATOM}`, "1!", "T(1)"],
    ["the earlier of two reductions", `A. S ::= E ; B. S ::= F ; M. F ::= Integer ; ${ATOM}`, "1", "B(M(1))"],
    ["a list goes on", `S. S ::= [E] [E] ; terminator E "" ; ${ATOM}`, "1 2", "S([N(1) N(2)] [])"],
  ])("%s", (_, rules, text, tree) => {
    const { read, warnings } = bnfc(rules);
    expect(warnings).toEqual([]);
    expect(shape(read(text))).toBe(tree);
  });
});

describe("an order that no preference can say is reported once for a rule", () => {
  const reported = (rules) => antlr(rules).warnings.filter((each) => each.includes("may get another tree"));

  test("an operator that an operand may take too, and that may follow the expression", () =>
    expect(reported("e : e '.' N | e '.' '.' | e '+' sum | N ('.' N)* ; sum : e ; N : [a-z] ;")).toEqual([
      expect.stringMatching(/^G.g4:2:\d+: warning: .* some texts of e /),
    ]));

  test("an operator that should yield for one token and win for another", () =>
    expect(reported("l : item | l item ; item : N '!'* | N? ',' | '!' ; N : [a-z] ;")).toHaveLength(1));

  test("but not an operator that always yields", () =>
    expect(reported("e : e '.' N | N ('.' N)* ; N : [a-z] ;")).toEqual([]));
});
