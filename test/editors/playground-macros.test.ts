// What the playground makes of `extend`, groups and repetition. These parts of it need no browser.
import { describe, expect, test } from "vitest";
import { NOTATION_LANGUAGE } from "../../playground/page/widgets/syntax-highlighting.ts";
import { printConstant } from "../../src/notation/print.ts";
import { constant, layers, reduction, run, tree } from "../support/playground-worker.ts";
import { load } from "../support/term.ts";

/** Gives the pieces of `text` that have a style. */
function coloured(text) {
  const styled = [];
  NOTATION_LANGUAGE.parser.parse(text).iterate({
    enter: ({ name, from, to }) => void styled.push([name, text.slice(from, to)]),
  });
  return (style) => styled.flatMap(([name, each]) => (name === style ? each : []));
}

test("the words of a level are keywords only after @precedence", () => {
  const textsOf = coloured('{ @precedence left(e.a) > none.b ; e.a : right("x")* ; @was { T = @caseless "t" ; } } o x');
  expect(textsOf("keyword")).toEqual(["@precedence", "left", "@was", "@caseless", "o"]);
});

test("colours", () => {
  const textsOf = coloured(`extend "a.l" { s.m : ("'" x:T)* @fixed $x => '} $( [\${upper(x)} $| $$ $)' ;
    .f : => foldl($1, a, b -> '$a', b) ; T = ['] ; } + extend`);
  expect(textsOf("keyword")).toEqual(["extend", "@fixed", "=>", "=>", "foldl"]);
  expect(textsOf("atom")).toEqual(["$x", "$(", `\${upper(x)}`, "$|", "$)", "$1", "$a"]);
  expect(textsOf("string")).toEqual(['"a.l"', `"'"`, "[']"]);
  expect(textsOf("meta").join("")).toBe("'}  [  $$ '''");
});

describe("layers", () => {
  const MACRO = `{ exp.all : "<" (x:Id ",")* ">" e:exp => '$( \\$x. $) $e' ; }`;
  const names = ({ name, parts }) => (parts.length > 0 ? [name, parts.map(names)] : name);

  test("an extend over a language is one", () => {
    const { whole, source } = layers({ term: `extend "lambda.l" ${MACRO}` });
    expect([whole.parts, whole.summary, source.summary]).toEqual([[], "rewrites exp.all", "4 productions, 2 tokens"]);
  });

  test("an extend over a transformation is two, with the macros on top", () => {
    const term = `letx id = extend "lambda.l" { exp.id : "%" => '\\x.x' ; } in extend id ${MACRO}`;
    const { whole } = layers({ term });
    expect([whole.operator, whole.isUnfolded, names(whole)]).toEqual([
      "o",
      true,
      ["the whole term", ["{ macros }", "id"]],
    ]);
    expect(whole.parts.map(({ summary }) => summary)).toEqual(["rewrites exp.all", "rewrites exp.id"]);
    const alone = load(term.replace("extend id", "extend (src(id))")).constant;
    expect(constant({ term, id: whole.parts[0].id })).toBe(printConstant(alone));
  });

  test("a group is no start", () => {
    expect(reduction({ term: `extend "lambda.l" ${MACRO}` }).nonterminals).toEqual(["exp"]);
  });
});

describe("trees", () => {
  const MACROS = `extend ({ Id = [a-zA-Z]+ ; p.p : "{" s* "}" ; s.say : "!" e ";" ; e.var : Id ; .app : "(" e "," e ")" ; }) {
    @start p ;
    s.each : "#" {(x:Id ("*" y:Id)?) ","}* ";" => '$( !$x; $( !\${upper(y)}; $) $)' ;
    e.apply : "[" f:e (":" arg:e)* "]" => foldl($2, x, r -> '($r, $x.1)', $f) ;
  }`;

  const drawn = ({ label, isMarked, children }) =>
    `${isMarked ? "*" : ""}${label}${children.length > 0 ? `(${children.map(drawn).join(" ")})` : ""}`;
  const picture = (side, program, term = MACROS) =>
    drawn(tree({ side, path: [], chains: false, term, program, start: "", layout: "keep" }));

  test("a group's element is a node without a name, and only its production is marked", () => {
    expect(picture("source", "{#a*c,b;}")).toBe('p.p(list(*s.each(list(group("a" list(group("c"))) group("b" [ ])))))');
  });

  test("several results, or none, are elements of the list", () => {
    expect(picture("target", "{#a*c,b;#;}")).toBe(
      'p.p(list(*s.say(e.var("a")) *s.say(*e.var(*"C")) *s.say(e.var("b"))))',
    );
  });

  test("a fold is unrolled", () => {
    expect(picture("target", "{![f:a:b];}")).toBe('p.p(list(s.say(*e.app(*e.app(e.var("f") e.var("a")) e.var("b")))))');
  });

  test("an output that cannot be read back is built from the rules, with its made tokens", () => {
    const term = `(| { Id = [a-z]+ ; p.p : s* ; s.each : "#" (x:Id ",")* ; .here : "@" ; }
      -> { Id = [a-zA-Z0-9]+ ; p.p : s* ; s.one : "!" Id ; .same : "!" Id ; }
      p.p = p.p([$1]) ;
      s.each = foldr($1, x, r -> [s.one(upper(x.1)), r], []) ;
       .here = s.one(text("a", line())) ; |)`;
    expect(picture("target", "#a,b,#@", term)).toBe('p.p(list(s.one("A") s.one("B") s.one(text("a", line()))))');
  });

  test("two readings are drawn with their groups", () => {
    const inputs = { term: '{ s.s : ("a" "b"?)* "b"? ; }', program: "a b", start: "", layout: "keep" };
    expect(
      run(inputs)
        .ambiguity.pictures.map((each) => drawn(each).replaceAll("*", ""))
        .sort(),
    ).toEqual(["s.s(list(group(a [ ])) list(group(b)))", "s.s(list(group(a list(group(b)))) [ ])"]);
  });
});
