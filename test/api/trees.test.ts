// `banana types`, and the library's `rewriting` and `loadRules`, as a program that depends on the package sees them.
import fs from "node:fs";
import path from "node:path";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BananaError, load, loadRules, rewriting } from "../../dist/index.js";
import { folder } from "../support/programs.ts";
import { ROOT } from "../support/term.ts";

const ARITH = `{
  Sum.add : Sum "+" Product ; .product : Product ;
  Product.mul : Product "*" Atom ; .atom : Atom ;
  Atom.number : Num ; .name : Id ; .call : Id "(" {Sum ","}* ")" ; .set : "{" Num+ "}" ; .group : "(" Sum? ")" ;
  Num = [0-9]+ ; Id = [a-z]+ ;
}`;
const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: 200 * Number(process.env.EFFORT ?? 1) };
const DEPTH = 30_000;

function typesOf(term) {
  const { stdout, stderr } = folder({ "t.l": term }).banana(["types", "t.l"]);
  expect(stderr).toBe("");
  return stdout;
}

function imported(term) {
  const module = { exports: {} };
  new Function("module", transformSync(typesOf(term), { loader: "ts", format: "cjs" }).code)(module);
  return module.exports;
}

/** What `tsc` says of these files. */
function complaints(files) {
  const { root, spawn } = folder(files);
  fs.mkdirSync(path.join(root, "node_modules"));
  fs.symlinkSync(ROOT, path.join(root, "node_modules/banana-algebra"), "junction");
  const flags = "--strict --declaration --noUnusedLocals --noUncheckedIndexedAccess --module nodenext".split(" ");
  const tsc = path.join(ROOT, "node_modules/typescript/bin/tsc");
  const { stdout, stderr } = spawn(process.execPath, [tsc, ...flags, ...Object.keys(files)]);
  return stdout + stderr;
}

function arithmetic() {
  const language = load(ARITH);
  return {
    ...rewriting(imported(ARITH).default),
    parse: (text, start = "Sum") => language.parse(text, { start }),
    text: (tree) => language.unparse(tree).replace(/\s/g, ""),
  };
}

const node = (production, ...args) => ({ production, arguments: args });
const nested = (bottom, wrap) => Array.from({ length: DEPTH }).reduce((inner) => wrap(inner), bottom);

describe("tsc", () => {
  test("takes what is right and refuses what is wrong", () => {
    const program = `
      import { load, loadRules, type Mapping, rewriting } from "banana-algebra";
      import arith, { Atom, Product, Sum } from "./arith.mjs";
      import lambda from "./lambda.mjs";
      type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
      const has = <Wanted,>() => <Given,>(_: Given, ..._same: Same<Given, Wanted> extends true ? [] : [never]) => {};

      const one = Atom.number("1");
      const sum = Sum.product(Product.atom(one));
      load("").unparse(load("").parse("") as Sum);
      has<Sum | undefined>()(loadRules("").apply("S", loadRules("").call("f", sum, [one]) as Sum));
      Atom.group([]); Atom.group([sum]); Atom.set(["1", "2"]); Atom.call("f", []);
      // @ts-expect-error
      Sum.product(one);
      // @ts-expect-error
      Atom.number(1);
      // @ts-expect-error
      Atom.set([]);
      // @ts-expect-error
      Atom.group([sum, sum]);
      export function whole(s: Sum): Product {
        switch (s.production) { case "Sum.add": return s.arguments[1]; case "Sum.product": return s.arguments[0]; }
      }
      // @ts-expect-error
      export function partial(s: Sum): Product {
        switch (s.production) { case "Sum.add": return s.arguments[1]; }
      }

      export const r = rewriting(arith);
      const { is, $, _, many, make, matches, rule } = r;
      export const call = is.Atom.call($("f"), [many("xs"), is.Sum.add($("a"), $("b", is.Atom(_))), many(), $("z")]);
      for (const bound of matches(call, one)) {
        has<string>()(bound.f); has<readonly Sum[]>()(bound.xs); has<Sum>()(bound.a); has<Atom>()(bound.b); has<Sum>()(bound.z);
        // @ts-expect-error
        bound.other;
      }
      export const s = rule(is.Sum.add($("a"), $("a")), ({ a }) => (has<Sum>()(a), one));
      rule(is.Id($("x")), ({ x }, here) => (here().length > 1 ? x.toUpperCase() : undefined));
      rule(is.Num([many("a"), "0", many("b")]), ({ a, b }) => [...a, ...b]);
      rule(is.Atom.call(_, $("all")), ({ all }) => { has<readonly Sum[]>()(all); });
      has<Sum>()(make.Sum.add(one, one));
      has<Atom>()(r.rewrite(r.topDown(r.try(s)), { production: "Atom.name", arguments: ["x"] } as const));
      has<Product[]>()(r.subterms(sum, "Product"));
      has<string | undefined>()(r.get(sum, [1], "Num"));
      // @ts-expect-error
      rule(is.Product(_), () => sum);
      // @ts-expect-error
      rule(is.Atom(_), () => "x");
      // @ts-expect-error
      rule(is.Id(_), () => one);
      // @ts-expect-error
      rule(is.Sum([_]), () => sum);
      // @ts-expect-error
      rule($("x"), () => sum);
      // @ts-expect-error
      is.Product.mul(is.Sum(_), _);
      // @ts-expect-error
      is.Sum.add(_);
      // @ts-expect-error
      is.Sum.add(many(), _);
      // @ts-expect-error
      is.Sum.add("1", _);
      // @ts-expect-error
      is.Atom.set([is.Id(_)]);
      // @ts-expect-error
      make.Product.mul(sum, one);
      // @ts-expect-error
      matches(call, sum);
      // @ts-expect-error
      r.topDown(call);
      // @ts-expect-error
      r.subterms(sum, "Nope");

      class Var { constructor(readonly name: string) {} }
      class Lam { constructor(readonly name: string, readonly body: Own) {} }
      class App { constructor(readonly f: Own, readonly a: Own) {} }
      type Own = Var | Lam | App;
      type Mine = Mapping<typeof lambda, { exp: Own }>;
      const mapping: Mine = {
        "exp.var": { view: (o) => o instanceof Var && [o.name], make: (name) => new Var(name) },
        "exp.lam": { view: (o) => o instanceof Lam && [o.name, o.body], make: (name, body) => new Lam(name, body) },
        "exp.app": { view: (o) => o instanceof App && [o.f, o.a], make: (f, a) => new App(f, a) },
      };
      const own = rewriting(lambda, mapping);
      has<Own>()(own.rewrite(own.rule(own.is.exp.app(own.$("f"), own._), ({ f }) => (has<Own>()(f), f)), new Var("x")));
      loadRules("", { mapping, functions: { f: (o: Own) => o } }).call("f", [new Var("x")]);
      // @ts-expect-error
      loadRules("").call("f", new Var("x"));
      // @ts-expect-error
      own.rule(own.is.exp(own._), () => one);
      // @ts-expect-error
      export const lacking: Mine = { "exp.var": mapping["exp.var"], "exp.lam": mapping["exp.lam"] };
      // @ts-expect-error
      export const swapped: Mine["exp.lam"]["view"] = (o) => o instanceof Lam && [o.body, o.name];
    `;
    const files = { "arith.mts": typesOf(ARITH), "lambda.mts": typesOf('"lambda.l"'), "program.mts": program };
    expect(complaints(files)).toBe("");
  });

  test("follows Java's ladder of chain productions", () => {
    const program = `
      import { rewriting } from "banana-algebra";
      import java from "./java.mjs";
      const { is, $, _, rule } = rewriting(java);
      rule(is.Exp(is.Primary($("p"))), ({ p }) => p);
      // @ts-expect-error
      is.Exp(is.Stm(_));`;
    expect(complaints({ "java.mts": typesOf('"java.l"'), "program.mts": program })).toBe("");
  });
});

describe("groups", () => {
  const GROUPS = `{
    Stm.record : "record" Id "(" {(Id ("=" Exp)?) ","}* ","? ")" ; .many : "many" (Id ":" Exp+ ";")+ ;
    Exp.atom : Atom ; Atom.number : Num ; Num = [0-9]+ ; Id = [a-z]+ ;
  }`;
  const number = (text) => ({ production: "Exp.atom", arguments: [{ production: "Atom.number", arguments: [text] }] });
  const record = (fields) => ({ production: "Stm.record", arguments: ["p", fields, [[]]] });
  const TREE = record([
    ["a", [[number("1")]]],
    ["b", []],
  ]);

  test("have tuple types, in trees and in patterns", () => {
    const use = `
      import { rewriting } from "banana-algebra";
      import language, { Atom, Exp, Stm } from "./groups.mjs";
      const { is, $, _, many, make, rule } = rewriting(language);
      const one = Atom.number("1");
      export const tree: Stm = Stm.record("p", [["a", [[Exp.atom(one)]]], ["b", []]], [[]]);
      // @ts-expect-error
      Stm.record("p", [["a"]], []);
      // @ts-expect-error
      Stm.many([]);
      // @ts-expect-error
      make.Stm.many([[one, "a"]]);
      // @ts-expect-error
      is.Stm.many([[_, _, _]]);
      rule(is.Stm.record(_, [many("others"), [$("name"), [[$("value")]]]], _), ({ others, name, value }) => {
        const parts: [readonly (readonly [string, readonly (readonly [Exp])[]])[], string, Exp] = [others, name, value];
        // @ts-expect-error
        const wrong: string = value;
        return make.Stm.many([[parts[1] + wrong, [value, one]]]);
      });`;
    expect(complaints({ "groups.mts": typesOf(GROUPS), "use.mts": use })).toBe("");
  });

  test("are arrays for parse, unparse and rewriting", () => {
    const language = load(GROUPS);
    const { is, $, _, many, make, matches, rule, rewrite, topDown, ...rest } = rewriting(imported(GROUPS).default);
    expect(language.parse("record p(a = 1, b,)")).toEqual(TREE);
    expect(language.unparse(TREE)).toBe("record p ( a = 1 , b , )\n");
    const field = is.Stm.record(_, [many(), [$("name"), [[is.Atom.number($("n"))]]], many()], _);
    expect([...matches(field, TREE)]).toEqual([{ name: "a", n: "1" }]);
    const raised = rewrite(topDown(rest.try(rule(is.Num("1"), () => "2"))), TREE);
    expect(raised).toEqual(language.parse("record p(a = 2, b,)"));
    expect(raised.arguments[1][1]).toBe(TREE.arguments[1][1]);
    expect(make.Stm.many([["a", [make.Atom.number("1")]]])).toEqual(language.parse("many a: 1;"));
    expect(rest.get(TREE, [2, 2, 1], "Id")).toBe("b");
    expect(() => make.Stm.many([["a"]])).toThrow("element of the group at argument 1 of Stm.many has 2 arguments");
    expect(() => make.Stm.many([])).toThrow("the list of the group at argument 1 of Stm.many cannot be empty");
  });

  test("are arrays in the readings of check, whose warnings never name them", () => {
    const { ambiguities, diagnostics } = load('{ S.a : "s" ("k" "a"? "a"?)? ; .r : R ; R.r : ("x" R)+ ; }').check();
    expect(ambiguities).toMatchObject([{ nonterminal: "S", productions: ["S.a"], witness: "s k a" }]);
    expect(ambiguities[0].trees.map((tree) => JSON.stringify(tree.arguments)).sort()).toEqual([
      "[[[[[]],[]]]]",
      "[[[[],[[]]]]]",
    ]);
    expect(diagnostics[0].message).toBe("no text can be derived from R, so those productions are not checked");
  });

  test("are arrays for rule sets", () => {
    const rules = loadRules(`use ${GROUPS} ;
      reversed : Stm -> Stm @partial ; reversed(Stm.record(n, fields, comma)) = Stm.record(n, reverse(fields), comma) ;`);
    expect(rules.call("reversed", TREE)).toEqual(record(TREE.arguments[1].toReversed()));
    expect(() => rules.call("reversed", record([["a"]]))).toThrow('is not group (Id ("=" Exp)?) of Stm.record');
  });
});

test("any names work, and literals stay text", async () => {
  const names =
    `class constructor String string Object object Array Symbol Promise Record undefined exports require default type
    of async get from using as is out accessor satisfies namespace global NaN readonly __proto__ prototype name length toString
    call language trees 0 1 1e3 007 2d a A __ é e\u0301 \u0301 x² ² नाम 名 𝔸 \u1c89`.split(/\s+/);
  const literal = String.raw`"*/ throw 1; /* @deprecated \u{2028} \n ${"`"} \""`;
  const term = `{ ${names.map((name, i) => `${name}.${name} : "<${i}" ${name}? enum Missing* ; .z : ${literal} ;`).join("\n")}
    enum = [a-z] ; }`;
  const program = `
    import { rewriting } from "banana-algebra";
    import language, { $class, $2d, String, x$b2$, नाम } from "./names.mjs";
    const { is, _, rule } = rewriting(language);
    export const all: [$class, $2d, String, x$b2$, नाम] = [$class.class([], "a", []), $2d.z(), String.z(), x$b2$.z(), नाम.z()];
    rule(is.name.name(_, _, _), () => undefined); is.length.length([], "a", []); is.__proto__.__proto__(_, _, _); is[0][0](_, _, _);`;
  const printed = typesOf(term);
  expect(complaints({ "names.mts": printed, "common.cts": printed, "program.mts": program })).toBe("");

  const { default: description, ...constructors } = imported(term);
  const built = Object.values(constructors).flatMap((each) => Object.values(each).map((make) => make().production));
  expect(built.sort()).toEqual(names.flatMap((name) => [`${name}.${name}`, `${name}.z`]).sort());
  const { is, $, _, make, matches } = rewriting(description);
  const language = load(term);
  for (const [i, name] of names.entries()) {
    const tree = make[name][name]([], "q", []);
    expect(tree).toEqual(language.parse(`<${i} q`, { start: name }));
    const [bound] = matches(is[name][name](_, $(name), _), tree);
    expect(Object.entries(bound)).toEqual([[name, "q"]]);
  }
});

test("types takes a transformation's source, and the empty language", () => {
  expect(typesOf('"lambda-num.x"')).toBe(typesOf('src("lambda-num.x")'));
  expect(complaints({ "empty.mts": typesOf("{}") })).toBe("");
});

describe("rewriting", () => {
  test("gives every solution of a list pattern in order, like a naive search", () => {
    const { is, $, _, many, matches } = arithmetic();
    const naive = ([part, ...rest], list, bound) => {
      if (part === undefined) return list.length === 0 ? [bound] : [];
      const isMany = /[XY*]/.test(part);
      const cuts = isMany ? [...list.keys(), list.length] : list.length > 0 ? [1] : [];
      return cuts.flatMap((cut) => {
        const value = isMany ? list.slice(0, cut) : list[0];
        if (String(/\d/.test(part) ? part : (bound[part] ?? value)) !== String(value)) return [];
        return naive(rest, list.slice(cut), /[a-z]/i.test(part) ? { ...bound, [part]: value } : bound);
      });
    };
    const PARTS = { 0: "0", 1: "1", _, "*": many(), a: $("a"), b: $("b"), X: many("X"), Y: many("Y") };
    const some = (...items) => fc.array(fc.constantFrom(...items), { maxLength: 5 });
    const property = fc.property(some(...Object.keys(PARTS), "X", "*"), some("0", "1"), (parts, list) => {
      expect([...matches(is.Num(parts.map((part) => PARTS[part])), list)]).toEqual(naive(parts, list, {}));
    });
    fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 10 });
  });

  test("compares a repeated variable below chain productions", () => {
    const { is, $, matches, parse } = arithmetic();
    const count = (text) => [...matches(is.Sum.add($("a"), $("a")), parse(text))].length;
    expect(["x + x", "f(1) * 2 + f(1) * 2", "x + y", "f(1) + f(1, 1)", "x + (x)", "x + f()"].map(count)).toEqual([
      1, 1, 0, 0, 0, 0,
    ]);
  });

  test("sorts by a rule that declines solutions, and collects with positions", () => {
    const r = arithmetic();
    const { is, $, many, rule, parse, text } = r;
    const swap = rule(is.Num([many("a"), $("x"), many("b"), $("y"), many("c")]), ({ a, x, b, y, c }) =>
      x > y ? [...a, y, ...b, x, ...c] : undefined,
    );
    const tree = parse("f(x) + {3 1 4 2}");
    const sorted = r.rewrite(r.innermost(swap), tree);
    expect(text(sorted)).toBe(text(parse("f(x) + {1 2 3 4}")));
    expect(sorted.arguments[0]).toBe(tree.arguments[0]);
    const found = [];
    const collect = rule(is.Id($("x")), ({ x }, here) => void found.push([x, r.get(tree, here(), "Id"), here()]));
    expect(r.rewrite(r.topDown(r.try(collect)), tree)).toBe(tree);
    expect(found).toEqual([
      ["f", "f", [1, 1, 1, 1]],
      ["x", "x", [1, 1, 1, 2, 1, 1, 1, 1]],
    ]);
    expect(r.subterms(tree, "Num")).toEqual(["3", "1", "4", "2"]);
    expect([r.get(tree, [1], "Atom"), r.get(tree, [3], "Sum")]).toEqual([undefined, undefined]);
    expect(text(r.replace(tree, [2], parse("y", "Atom")))).toBe("f(x)+y");
  });

  test("agrees with strategies.rw on random strategies", () => {
    const r = arithmetic();
    const { is, $, _, rule, make, parse } = r;
    const rules = loadRules(`use ${ARITH} ; use "strategies.rw" ;
      strategy Drop { Sum.add(a, _) -> a ; }
      strategy Zero { Atom.name(_) -> Atom.number("0") ; }
      strategy Two { Num("1") -> Num("2") ; }
      all : Sum -> List<List<Int>> ; all(s) = positions(s) ;`);
    const OWN = {
      Drop: rule(is.Sum.add($("a"), _), ({ a }) => a),
      Zero: rule(is.Atom.name(_), () => make.Atom.number("0")),
      Two: rule(is.Num("1"), () => "2"),
    };
    const shrinking = fc.constantFrom("Drop", "Zero", "Two", "Fail").map((name) => [name]);
    const { strategy, sum } = fc.letrec((tie) => ({
      strategy: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(shrinking, fc.constant(["Identity"])),
        fc.tuple(fc.constantFrom("repeat", "innermost", "outermost"), shrinking),
        fc.tuple(fc.constantFrom("Sequence", "Choice"), tie("strategy"), tie("strategy")),
        fc.tuple(
          fc.constantFrom("All", "One", "try", "topDown", "bottomUp", "onceTopDown", "onceBottomUp"),
          tie("strategy"),
        ),
      ),
      sum: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom("x", "1", "{1 3}", "()"),
        fc.tuple(tie("sum"), fc.constantFrom("+", "*"), tie("sum")).map((parts) => parts.join("")),
        fc.array(tie("sum"), { maxLength: 3 }).map((parts) => `f(${parts})`),
      ),
    }));
    const ours = ([name, ...parts]) => (parts.length > 0 ? r[name](...parts.map(ours)) : (OWN[name] ?? r[name]));
    const theirs = ([name, ...parts]) =>
      /^[a-z]/.test(name) ? rules.call(name, ...parts.map(theirs)) : node(name, ...parts.map(theirs));
    const property = fc.property(
      strategy,
      sum.map((text) => parse(text)),
      (s, tree) => {
        expect(r.apply(ours(s), tree)).toEqual(rules.apply(theirs(s), tree));
        expect(r.successors(ours(s), tree)).toEqual(rules.call("successors", theirs(s), tree));
        expect(r.positions(tree)).toEqual(rules.call("all", tree));
      },
    );
    fc.assert(property, RUNS);
  });

  test("takes deep trees and long lists", () => {
    const r = arithmetic();
    const { is, $, many, make, rule, matches } = r;
    const x = make.Atom.name("x");
    const deep = () => nested(x, (inner) => make.Atom.group([inner]));
    const tree = deep();
    expect([...matches(is.Sum.add($("a"), $("a")), make.Sum.add(tree, deep()))].length).toBe(1);
    let position;
    const rename = rule(is.Id("x"), (_, here) => {
      position = here();
      return "y";
    });
    expect(r.subterms(r.rewrite(r.bottomUp(r.try(rename)), tree), "Id")).toEqual(["y"]);
    expect(r.get(r.replace(tree, position, "z"), position, "Id")).toBe("z");
    expect(r.rewrite(r.repeat(rule(is.Atom.group([is.Atom($("a"))]), ({ a }) => a)), tree)).toBe(x);
    expect([...matches(is.Num([many(), $("n"), many()]), Array(DEPTH).fill("1"))].length).toBe(DEPTH);
  });

  test("says what a caller without types has got wrong", () => {
    const r = arithmetic();
    const { is, _, make, rule, parse } = r;
    const anywhere = (pattern, result, text) => r.apply(r.onceTopDown(rule(pattern, () => result)), parse(text));
    const faults = [
      [() => rewriting({}), "the default export of a module"],
      [() => is.Sum.add(_), "Sum.add has 2 arguments, but here it has 1"],
      [() => is.Product.mul(is.Sum(_), _), "this is no pattern for a Product"],
      [() => rule(_, () => {}), "a pattern that begins with is."],
      [() => make.Atom.number(1), "a Num is needed, but this is 1"],
      [() => make.Atom.set([]), "the Num+ of Atom.set cannot be empty"],
      [() => anywhere(is.Atom(_), parse("1 + 1"), "x"), "an Atom is needed, but this is Sum.add"],
      [() => anywhere(is.Sum([_]), [parse("1"), parse("2")], "(x)"), "the Sum? of Atom.group cannot have 2 elements"],
      [() => r.positions(node("Sum.add")), "Sum.add has 2 arguments, but here it has an array of 0"],
      [() => r.apply(r.Identity, null), "a tree of the language is needed, but this is null"],
      [() => r.topDown("Simplify"), 'a strategy is needed, but this is "Simplify"'],
      [() => r.apply(r.Mu("a", r.Again("b")), parse("x")), 'no Mu is called "b"'],
      [() => r.rewrite(r.Fail, parse("x")), "the strategy fails"],
      [() => r.replace(parse("x"), [1, 2], "y"), "the tree has no position [1, 2]"],
    ];
    for (const [action, message] of faults) expect(action).toThrow(message);
  });
});

describe("a grammar with precedence", () => {
  const FLAT = `{ E.add : E "+" E ; .mul : E "*" E ; .neg : "-" E ; .group : "(" E ")" ; .name : Id ; Id = [a-z] ;
    @precedence E.neg > left(E.mul) > left(E.add) ; @brackets E.group ; }`;
  const [a, b, c] = [..."abc"].map((name) => node("E.name", name));

  test("has the types and the trees of its own productions", () => {
    expect(typesOf(FLAT)).toBe(typesOf(FLAT.replace(/@.*;/, "")));
    expect(load(FLAT).parse("a + -b * c")).toEqual(node("E.add", a, node("E.mul", node("E.neg", b), c)));
  });

  test("gets brackets where a rule has made them necessary", () => {
    const language = load(FLAT);
    const { is, make, rule, rewrite, bottomUp, try: attempt } = rewriting(imported(FLAT).default);
    const expand = bottomUp(attempt(rule(is.E.name("x"), () => make.E.add(a, b))));
    expect(language.unparse(rewrite(expand, language.parse("x + x * -x")))).toBe("a + b + ( a + b ) * - ( a + b )\n");
  });

  test("without brackets refuses a tree that needs them", () => {
    const language = load(FLAT.replace("@brackets E.group ;", ""));
    expect(() => language.unparse(node("E.neg", node("E.add", a, b)))).toThrow(/E\.add in an operand of E\.neg/);
  });
});

describe("a grammar that has grown", () => {
  const OLD = `{ E.neg : "-" E ; .name : Id ; Id = [a-z] ; }`;
  const NEW = `${OLD} + { E.box : "[" Box "]" @since "2" ; Box.of : "!" E @since "2" ; @start E ; }`;

  test("works with an older module of types, up to a tree with an addition", () => {
    const language = load(NEW);
    const { subterms } = rewriting(imported(OLD).default);
    expect(subterms(language.parse("--a"), "Id")).toEqual(["a"]);
    expect(() => subterms(language.parse("-[!a]"), "Id")).toThrow(
      new TypeError("the module of types has no production E.box; if the language has grown, run banana types again"),
    );
  });

  test("works with an older mapping", () => {
    const mapping = {
      "E.neg": { view: (e) => Array.isArray(e) && e, make: (e) => [e] },
      "E.name": { view: (e) => typeof e === "string" && [e], make: (name) => name },
    };
    const { subterms, make } = rewriting(imported(NEW).default, mapping);
    expect(subterms([["a"]], "Id")).toEqual(["a"]);
    expect(() => make.Box.of("a")).toThrow(new TypeError("the mapping needs the functions view and make for Box.of"));
    const program = `
      import { type Mapping, rewriting } from "banana-algebra";
      import grown from "./grown.mjs";
      type Code = string | readonly [Code];
      const mapping: Mapping<typeof grown, { E: Code }> = {
        "E.neg": { view: (e) => typeof e !== "string" && e, make: (e) => [e] },
        "E.name": { view: (e) => typeof e === "string" && [e], make: (name) => name },
      };
      export const built: Code = rewriting(grown, mapping).make.E.neg("a");
      // @ts-expect-error
      export const partial: typeof mapping = { "E.neg": mapping["E.neg"] };`;
    expect(complaints({ "main.mts": program, "grown.mts": typesOf(NEW) })).toBe("");
  }, 120_000);

  test("names the mark when a tree has an addition that a transformation lacks", () => {
    const older = load(`(| ${NEW} -> ${OLD} E.neg = '-$1' ; .name = '$1' ; |)`);
    expect(() => older.unparse(load(NEW).parse("[!a]"))).toThrow('E.box came with "2"');
  });
});

describe("a mapping", () => {
  const TERM =
    '{ Sum.add : Sum "+" Atom ; .atom : Atom ; Atom.number : Num ; .call : "f" "(" Sum* ")" ; Num = [0-9]+ ; }';
  /** The host has one kind of object for both nonterminals. */
  const mapping = {
    "Sum.add": { view: (o) => o.left && [o.left, o.right], make: (left, right) => ({ left, right }) },
    "Sum.atom": { view: (o) => !o.left && [o], make: (o) => o },
    "Atom.number": { view: (o) => "value" in o && [String(o.value)], make: (text) => ({ value: Number(text) }) },
    "Atom.call": { view: (o) => o.args && [o.args], make: (args) => ({ args }) },
  };
  const RULES = `use ${TERM} ; use "strategies.rw" ; strategy Drop { Sum'$a + 0' -> a ; } main : Strategy ; main = innermost(Drop) ;`;
  const ways = {
    rewriting: (tree) => {
      const { is, $, rule, innermost, apply } = rewriting(imported(TERM).default, mapping);
      return apply(innermost(rule(is.Sum.add($("a"), is.Num("0")), ({ a }) => a)), tree);
    },
    loadRules: (tree) => loadRules(RULES, { mapping }).apply("main", tree),
  };

  test.each(Object.keys(ways))("lets %s rewrite the host's objects, and keep those that stay", (way) => {
    const [one, kept] = [{ value: 1, line: 7 }, { args: [{ value: 2 }] }];
    const result = ways[way]({ args: [{ left: one, right: { value: 0 } }, kept] });
    expect(result).toEqual({ args: [one, kept] });
    expect(result.args[0]).toBe(one);
    expect(result.args[1]).toBe(kept);
    const deep = nested(one, (left) => ({ left, right: one }));
    expect(ways[way]({ left: deep, right: { value: 0 } }) === deep).toBe(true);
    expect(() => ways[way]({ args: [{ other: 1 }] })).toThrow(TypeError);
  });

  test("is not asked about what a pattern does not look at", () => {
    const { is, $, matches } = rewriting(imported(TERM).default, mapping);
    expect([...matches(is.Sum.add($("a"), is.Num($("n"))), { left: "unread", right: { value: 4 } })]).toEqual([
      { a: "unread", n: "4" },
    ]);
  });

  test("may be for a data type, beside the usual form, and reaches host functions", () => {
    const rules = loadRules(
      `data Nat = Zero | Suc(Nat) ;
       twice : Nat -> Nat @host ;
       f : Nat -> Option<Nat> ; f(n) = Some(Suc(twice(n))) ;`,
      {
        mapping: {
          Zero: { view: (o) => o.n === 0 && [], make: () => ({ n: 0 }) },
          Suc: { view: (o) => o.n > 0 && [{ n: o.n - 1 }], make: ({ n }) => ({ n: n + 1 }) },
        },
        functions: { twice: ({ n }) => ({ n: 2 * n }) },
      },
    );
    expect(rules.call("f", { n: 3 })).toEqual(node("Some", { n: 7 }));
  });

  test("is checked", () => {
    const language = imported(TERM).default;
    const stray = { ...mapping, "Sum.sub": mapping["Sum.add"] };
    const half = { ...mapping, "Sum.add": { view: () => false } };
    expect(() => rewriting(language, stray)).toThrow("the mapping has Sum.sub, which is no production");
    expect(() => loadRules(RULES, { mapping: stray })).toThrow("the mapping has Sum.sub, which is no constructor");
    expect(() => rewriting(language, half)).toThrow("the mapping needs the functions view and make for Sum.add");
    expect(() => loadRules(RULES, { mapping: half })).toThrow("mapping.Sum.add must have the functions view and make");
  });
});

describe("loadRules", () => {
  const RULES = `use "lambda.l" ;
    data Nat = Zero | Suc(Nat) ;
    ask : Int, lazy Int, (Int -> Int) -> Int @host ;
    f : Int -> Int ; f(n) = ask(n, 1 / n, \\m -> m + n) ;
    size : Nat -> Int ; size(Zero) = 0 ; size(Suc(n)) = 1 + size(n) ;
    nat : Int -> Nat ; nat(0) = Zero ; nat(n) = Suc(nat(n - 1)) ;
    square : Int -> Int ; square(n) = n * n ;
    swap : exp -> exp @partial ; swap('($f $a)') = '($a $f)' ;`;

  test("calls host functions with lazy arguments and functions", () => {
    const withAsk = (ask) => loadRules(RULES, { functions: { ask } });
    const rules = withAsk((n, inverse, add) => (n === 0 ? add(5) : inverse() + add(10)));
    expect([rules.call("f", 0), rules.call("f", 1)]).toEqual([5, 12]);
    expect(() => withAsk(() => "1").call("f", 1)).toThrow(new TypeError('the result of ask is not Int: "1"'));
    expect(() => loadRules(RULES).call("f", 1)).toThrow(BananaError);
    const own = new SyntaxError("the host's own");
    const throwing = withAsk(() => {
      throw own;
    });
    expect(() => throwing.call("f", 1)).toThrow(own);
  });

  test.each([
    ["mian : Int ; mian = 1 ;", {}, "there is no function or strategy main to run"],
    ["main : Int, Int -> Int ; main(a, _) = a ;", {}, "main cannot be run: its type is Int, Int -> Int"],
    ["main<a> : a -> a ; main(x) = x ;", {}, "main takes any tree, but the file uses no language"],
    [`use ${ARITH} ; main : Atom -> Atom ; main(a) = a ;`, { start: "Sum" }, "the function to run takes an Atom"],
  ])("says why it cannot run %s", (rules, options, message) => {
    expect(() => loadRules(rules).run("1", options)).toThrow(message);
  });

  test("does not count the reading of tuples against a small limit on steps", () => {
    const limits = { steps: 10 };
    const rules = loadRules("main : (Int, Int) ; main = (1, 2) ;", { limits });
    expect(rules.run("", { limits }).output).toBe("(1, 2)\n");
  });

  test("refuses wrong values, and goes on working", () => {
    const rules = loadRules(RULES);
    const cycle = node("Suc");
    cycle.arguments.push(cycle);
    const faults = [
      [["nope"], "there is no function nope with rules"],
      [["square"], "square takes 1 arguments, not 0"],
      [["square", 1.5], "argument 1 of square is not Int: 1.5"],
      [["size", null], "argument 1 of size is not Nat: null"],
      [["size", node("Suc", node("exp.var", "x"))], "argument 1 of size has a part that is not Nat: exp.var"],
      [["size", cycle], "argument 1 of size has a part that contains itself: Suc"],
      [["swap", node("exp.var", "1 2")], 'argument 1 of swap has a part that is not Id: "1 2"'],
    ];
    for (const [args, message] of faults) expect(() => rules.call(...args)).toThrow(new TypeError(message));
    expect(() => rules.call("swap", node("exp.var", "x"))).toThrow(BananaError);
    expect([rules.call("square", 2 ** 40), rules.call("square", 3n)]).toEqual([2n ** 80n, 9]);
  });

  test("traces each step, and gives back the objects that went in", () => {
    const steps = [];
    const rules = loadRules(RULES, { name: "r.rw", trace: (step) => steps.push(step) });
    const { exp } = imported('"lambda.l"');
    const [f, a] = [exp.var("f"), exp.lam("x", exp.var("x"))];
    const { arguments: swapped } = rules.call("swap", exp.app(f, a));
    expect(swapped[0]).toBe(a);
    expect(swapped[1]).toBe(f);
    steps.length = 0;
    rules.call("size", node("Suc", node("Zero")));
    expect(steps).toEqual(["r.rw:5:42: size(Suc(Zero))", "r.rw:5:25: size(Zero)"]);
  });

  test("takes and gives deep values", () => {
    const rules = loadRules(RULES);
    expect(rules.call("size", rules.call("nat", DEPTH))).toBe(DEPTH);
    expect(rules.call("map", (n) => n + 1, Array(DEPTH).fill(1))).toEqual(Array(DEPTH).fill(2));
  });
});
