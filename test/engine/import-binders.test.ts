// Tosca's options in an ANTLR grammar, which become annotations.
import { expect, test } from "vitest";
import { antlr, WS } from "../support/import.ts";
import { load, run } from "../support/term.ts";

const tosca = (rules) => antlr(`${rules} | V<symbol> # use ; V : [a-z] [a-z0-9]* ; ${WS}`);

/** Expands a macro whose template is `template`. The user's `t` makes hygiene rename each `t` that the template binds. */
function expanded(rules, template) {
  const { text, warnings } = tosca(rules);
  expect(warnings.filter((each) => each.includes("warning"))).toEqual([]);
  const term = load(`extend "g.l" { e.macro : "!" V => '${template}' ; }`, { "g.l": text });
  return run(term, "! t").output;
}

test.each([
  ["e : 'let' V<boundvar=x> '=' e 'in' e<bound=x>", "let t = t in t", "let t1 = t in t1"],
  ["e : 'rec' V<boundvar=x> '=' e<bound=x> 'in' e<bound=x>", "rec t = t in t", "rec t1 = t1 in t1"],
  ["e : 'of' V<boundvar=l> e<bound=l> '|' V<boundvar=r> e<bound=r>", "of t t | u t", "of t1 t1 | u t"],
  ["e : 'fun' V<boundvar=x> (',' V<boundvar=x>)* '.' e<bound=x>", "fun u, t . t", "fun u, t1 . t1"],
  ["e : 'fun' V+<boundvar=x> '.' e<bound=x>", "fun u t . t", "fun u t1 . t1"],
  ["e : 'let' (V<boundvar=x> '=' e ';')+ 'in' e<bound=x>", "let u = t; t = t; in t", "let u = t; t1 = t; in t1"],
  ["e : '[' V<boundvar=x> e (':' e<bound=x>)* ']'", "[t t : t : t]", "[t1 t : t1 : t1]"],
  ["e : '[' (V<boundvar=x> ':' e<bound=x> ';')* e ']'", "[t : t; t]", "[t1 : t1; t]"],
  ["e : e '+' e | 'let' V<boundvar=x> '=' e 'in' e<bound=x>", "let t = t in t + t", "let t1 = t in t1 + t1"],
  ["e : e '+' e | e<bound=x> 'where' V<boundvar=x> '=' e", "t + t where t = t", "t1 + t1 where t1 = t"],
  ["e : 'if' V<boundvar=x> e<bound=x> ('else' e)? # if", "if t if u t else t else t", "if t1 if u t1 else t1 else t"],
])("%s", (rules, template, output) => expect(expanded(rules, template)).toBe(output));

test("a token with several lexer rules binds through each", () => {
  const { text } = tosca("Q : '`' [a-z]+ -> type(V) ; e : 'fun' V<boundvar=x> e<bound=x>");
  expect(text.match(/@declares variable \$1/g)).toHaveLength(2);
  expect(text.match(/@refers variable \$1/g)).toHaveLength(2);
  expect(text).toContain("@binds variable $1 in $2");
});

test.each([
  ["e : '!' V<boundvar=x> e", "has <boundvar=x> but no <bound=x>"],
  ["e : '!' V e<bound=x>", "<bound=x> is left out"],
  ["e : '!' e<symbol>", "symbol is left out, since it must follow the name of a token"],
  ["e : '!'<bound=x> e", "bound is left out, since it must follow the name of a rule"],
  ["e : '!' V<boundvar> e", "boundvar is left out, since it needs an id"],
  ["e : '!' V<boundvar=x> ('(' e e<bound=x> ')')? ';'", "<bound=x> cannot reach out of its sub-rule"],
  ["e : '!' (V<boundvar=x> V<boundvar=y> ';')+ e<bound=x> e<bound=y>", "<boundvar=y> cannot reach out"],
  ["e : '!' V<symbol>*? ';'", "left out of a non-greedy loop"],
  ["K : '#' ; e : K<symbol>", "left out of a token with a fixed text"],
])("%s is reported", (rules, warning) =>
  expect(tosca(rules).warnings).toContainEqual(expect.stringContaining(warning)),
);

test("with caseInsensitive, names are the same in any letter case, and keywords and strings are no names", () => {
  const { text } = antlr(`options { caseInsensitive = true; }
    e : 'fun' V<boundvar=x> e<bound=x> | V<symbol> | S ; V : [a-z] [a-z0-9]* ; S : '"' ~'"'* '"' ; ${WS}`);
  expect(text.match(/@names .*/g)).toEqual(["@names V caseless ;"]);
  const term = load(`extend "g.l" { e.macro : "!" body:e => 'fun t $body' ; }`, { "g.l": text });
  expect(run(term, "! FUN u T")).toMatchObject({ output: "fun t1 FUN u T", warnings: [] });
});
