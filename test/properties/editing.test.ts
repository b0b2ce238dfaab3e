import { expect, test } from "vitest";
import { reduce } from "../../src/algebra/evaluate.ts";
import { symbolIndexOf } from "../../src/editing/terms/symbol-index.ts";
import { TERMS } from "../../src/editing/terms/terms.ts";
import { formatProduction } from "../../src/grammar/symbols.ts";
import { printConstant } from "../../src/notation/print.ts";
import { Source } from "../../src/text/source.ts";
import { forAll } from "../support/random/dice.ts";
import { LIBRARY, libraryFiles } from "../support/term.ts";

const project = { ...libraryFiles(), sourcesOf: () => [], entriesIn: () => ["a.l"], isShipped: () => false };

// An editor still knows the later additions that a transformation drops, since rules for them may be written.
const declared = (language) =>
  language &&
  [
    ...[...language.productions.values(), ...(language.dropped?.values() ?? [])].flatMap((each) =>
      each.isGroup ? [] : formatProduction(each),
    ),
    ...language.precedence.keys(),
    ...language.tokens.keys(),
  ].sort();

function expectAgreement(source) {
  const { constant } = reduce(source, project);
  const { vocabulary } = symbolIndexOf(source, project);
  expect([vocabulary.source, vocabulary.target].map(declared)).toEqual(
    [constant.source ?? constant, constant.target].map(declared),
  );
  return constant;
}

const TERM_FILES = [...LIBRARY.keys()].filter((name) => !name.endsWith(".rw") && name !== "jvm2c.x");

test.each(TERM_FILES)("an editor finds in %s the languages that reduce does", (name) => {
  expectAgreement(LIBRARY.get(name));
});

test("of an inverse's source, whose symbols come from templates, an editor finds the productions' names", () => {
  const source = LIBRARY.get("jvm2c.x");
  const names = ({ productions }) =>
    [...productions.values()].flatMap(({ key, isGroup }) => (isGroup ? [] : key)).sort();
  const [{ vocabulary }, { constant }] = [symbolIndexOf(source, project), reduce(source, project)];
  expect(names(vocabulary.source)).toEqual(names(constant.source));
  expect(declared(vocabulary.target)).toEqual(declared(constant.target));
});

test.each([
  'let in = { let.in : o idx _ src ; o . o : "}" {in "}"}* ; } in let o = in in let let = o in let + in + o',
  "letx o = 0 in o o o o (o)",
  `let l = { o.o : "o" ; .p : "'" ; } in (| l -> l o.o = '''' ; .p = '\n''' ; |)`,
  '{ a.b : c ; $ = [;}] | \\; ; c = "x"{1,2} /* ; } */ ; } \\ { $ ; }',
  'idx("lambda.l")[e/exp, l/e.lam | Name/Id] \\ { e.app ; }',
  '(| "lambda.l"[e/exp] \\ { e.app ; .lam ; } → "lambda.l"[t/exp] [e → t] e.var = t.var($1) ; |) ∘ 0',
  `extend (extend "lambda.l" { exp.all : "all" {(x:Id ","?) ";"}+ "." e:exp => '$( \\$x. $) $e' ; }) { exp.id : "id" => 'all x.x' ; }`,
  '{ s.a : "a" "+" {("b" s) "c"}* ; @caseless ; } + { s.d : @caseless "d" @caseless "-" "e" ; }',
  '({ e.a : e "+" e ; .m : e "*" e ; .x : "x" ; @precedence left(e.m) > .a ; @precedence left(e.a) ; } \\ { @precedence left(e.a) ; })[t/e, times/t.m]',
  "{ T = [a-z]+ ; s.a : T @scope ; @was { T = U+ ; U = [a-c] ; s.a : T ; } }",
  `(| { s.a : "a" ; .b : "b" @since "2" ; } -> { s.x : "x" ; } s.a = 'x' ; |)`,
])("an editor agrees with reduce on %s, and on its constant", (text) => {
  expectAgreement(new Source("t.cata", printConstant(expectAgreement(new Source("t.x", text)))));
});

const MACROS = new Source(
  "macros.x",
  `extend "lambda.l" [exp -> exp] {
    @escape Id "a" -> "b" ;
    exp.all : "all" {(x:Id ("=" v:exp @scope)? @fixed $1) ","}+ "." e:exp @binds variable $x in $e => '$( \\\${x}s. $) $e' ;
       .apply : "[" f:exp args:exp* "]" => foldl($args, x, r -> exp.app(r, '$x'), $f) @keep y ;
       .or : exp @caseless "or" exp @since "2" => '$1' ;
    @precedence left(exp.or, .app) > exp.all ; @brackets exp.apply ; @was { T = U ; U = @caseless "u" ; }
  }`,
);
const SMALL = [...LIBRARY.values()].filter(({ text }) => text.length < 3000);
const SLIPS = [
  ..."\"'{}()[];.$@|/\\=:\n🍌",
  "(|",
  "|)",
  "/*",
  "->",
  "=>",
  "$(",
  "${",
  " extend ",
  " let ",
  " in ",
  "\r\n",
];

test("every answer about a damaged text lies within it", () => {
  forAll(
    600,
    (dice) => {
      let { text } = dice.chance(0.3) ? MACROS : dice.pick(SMALL);
      let offset = 0;
      dice.some(1, 4, () => {
        offset = dice.below(text.length + 1);
        const rest = dice.chance(0.2) ? "" : text.slice(offset + dice.pick([0, 0, 1, 5, 30]));
        text = text.slice(0, offset) + (dice.chance(0.5) ? dice.pick(SLIPS) : "") + rest;
      });
      const source = new Source("damaged.x", text);
      const at = { source, offset, project };
      const expectWithin = ({ start, end }, outer) =>
        expect([outer.start, start, end, outer.end]).toEqual(
          [outer.start, start, end, outer.end].sort((a, b) => a - b),
        );
      const expectNested = (headings, outer) => {
        for (const { name, span, extent, children = [] } of headings) {
          expect(name.trim()).not.toBe("");
          expectWithin(extent, outer);
          expectWithin(span, extent);
          expectNested(children, extent);
        }
      };
      expectNested(TERMS.outline(source), source.span(0, text.length));
      const completions = TERMS.completions(at);
      for (const { span } of completions.slice(0, 1)) {
        expectWithin(source.span(offset), span);
        expectWithin(span, source.lineAt(offset));
      }
      const fixes = TERMS.fixes(source.span(offset), project);
      const places = [
        ...TERMS.definitions(at),
        ...TERMS.references(at, true),
        ...fixes.map(({ span }) => span),
        ...(TERMS.rename(at, "fresh").spans ?? []),
      ];
      for (const span of places) expectWithin(span, span.source.span(0, span.source.text.length));
      return [completions.length > 0 && "completion", fixes.length > 0 && "fix", TERMS.hover(at) && "hover"];
    },
    ["completion", "fix", "hover"],
  );
});
