// The language server on `extend`, named parts, groups and folds.
import { expect, test } from "vitest";
import { editor } from "../support/editor.ts";

const HOST = `{ Id = [a-zA-Z]+ ;
  e.var : Id ;
   .app : "(" e e ")" ;
   .lam : "fn" name:Id "." body:e ; }`;
const FILES = { "e.l": HOST, "sugar.x": `extend "e.l" {\n e.id : "%" => 'fn x.x' ; }` };
const extend = (text) => `extend "e.l" {\n${text}\n}`;
const LET = `e.let : "<" {(x:Id ("=" value:e)?) ","}+ ">"\n rest:e`;
const APPLY = `e.apply : "[" f:e args:e* "]"\n =>`;
const code = (...lines) => ["```banana", ...lines, "```"].join("\n");

test("diagnostics lie in the template, and follow its edits", async () => {
  const { type, shows } = await editor(FILES);
  type("t.x", extend(`e.twice : "2" f:e => '($f $g)' ;`));
  await shows("t.x", [expect.stringMatching(/^\$g: /)]);
  type("t.x", extend(`e.twice : "2" f:e => '($f $f)' ;`));
  await shows("t.x", []);
});

test("definitions", async () => {
  const { ask, show } = await editor(FILES);
  const cases = [
    ["the base", 'extend "e‸.l" {}', ["e.l:1 "]],
    ["a variable as the base", 'let v = "e.l" in\nextend ‸v {}', ["t.x:1 v"]],
    ["a token of the host in a group", extend(LET.replace("Id", "I‸d")), ["e.l:1 Id"]],
    ["a nonterminal of a transformation's source", 'extend "sugar.x" { n.n : ‸e', ["e.l:2 e.var", "sugar.x:2 e.id"]],
    ["a type in the typing", 'extend "e.l" [n -> ‸e] { n.n : ; }', ["e.l:2 e.var"]],
    ["a node", extend(`${APPLY} e.‸app($f, $f) ;`), ["e.l:3 .app"]],
    ["a macro as a node", 'extend "sugar.x" { e.i : "i" => e.‸id ; }', ["sugar.x:2 e.id"]],
    ["a named gap", extend(`${LET} => '$re‸st' ;`), ["t.x:3 rest"]],
    ["the same part by number", extend(`${LET} => '$‸2' ;`), ["t.x:3 rest"]],
    ["a group", extend(`e.g : "g" ("," e)* => '$‸1' ;`), ['t.x:2 ("," e)']],
    ["a part of a nested group", extend(`${LET} => '$( $( $val‸ue $) $)' ;`), ["t.x:2 value"]],
    ["a part in a made token", extend(`${LET} => 'get\${capital(‸x)}' ;`), ["t.x:2 x"]],
    ["a part in an annotation", extend(`${LET} @binds v $x in $‸rest => '' ;`), ["t.x:3 rest"]],
    ["a number in a group's annotation", extend(`e.g : e ("," Id @fixed $‸1)* => '' ;`), ["t.x:2 Id"]],
    ["a part that another file names", `(| "e.l" -> "e.l" e.lam = '$bo‸dy' ; |)`, ["e.l:4 body"]],
    ["it in a sum", `(| "e.l" + { e.lam : "fn" Id "." e ; } -> "e.l" e.lam = '$bo‸dy' ; |)`, ["e.l:4 body"]],
    ["a fold's variable, which hides a part", extend(`${APPLY} foldl($args, f, r -> '($r $‸f)', $f) ;`), ["t.x:3 f"]],
    ["the part in that fold's seed", extend(`${APPLY} foldl($args, f, r -> '($r $f)', $‸f) ;`), ["t.x:2 f"]],
    ["a variable in abstract syntax", extend(`${APPLY} foldl($args, x, r ->\n e.app(‸r, x), $f) ;`), ["t.x:3 r"]],
    ["a gap below an open template", extend(`e.a : "a" => 'x ;\n .b : "b" p:e => '$‸p' ;`), ["t.x:3 p"]],
    ["a gap below a missing semicolon", extend(`e.a : "a" => e.var("x")\n .b : "b" p:e => '$‸p' ;`), ["t.x:3 p"]],
    ["nothing for an escaped dollar", extend(`${LET} => '$$re‸st' ;`), []],
  ];
  for (const [what, text, expected] of cases)
    expect.soft((await ask("definition", "t.x", text)).map(show).sort(), what).toEqual(expected);
});

test("references", async () => {
  const { ask, show } = await editor({ ...FILES, "long.x": `(| "e.l" -> "e.l" e.lam = '$body' ; |)` });
  const find = async (name, text, includeDeclaration) =>
    (await ask("references", name, text, { context: { includeDeclaration } })).map(show).sort();
  const macro = extend(`e.m : "m" ‸n:Id\n @fixed $n\n => '($1 \${n}s)' ;\n .other : "o" n:e => '$n' ;`);
  expect(await find("t.x", macro, false)).toEqual(["t.x:3 $n", "t.x:4 $1", "t.x:4 n"]);
  expect(await find("e.l", HOST.replace("body", "‸body"), true)).toEqual(["e.l:4 body", "long.x:1 $body"]);
  expect(await find("e.l", HOST.replace("Id", "‸Id"), false)).toEqual(["e.l:2 Id", "e.l:4 Id", "t.x:2 Id"]);
  const fold = extend(`${APPLY} foldl($args, ‸x, r ->\n e.app(x, '$x'), $f) ;`);
  expect(await find("t.x", fold, true)).toEqual(["t.x:3 x", "t.x:4 $x", "t.x:4 x"]);
});

test("hover", async () => {
  const { ask } = await editor(FILES);
  const hover = async (text) => (await ask("hover", "t.x", text)).contents.value.split("\n\n");
  expect(await hover(extend(`${LET} => '$‸value' ;`))).toEqual([
    code('$value : e  // in ("=" e)?'),
    code('e.let : "<" {(x:Id ("=" value:e)?) ","}+ ">" rest:e ;', '// "<" $1 ">" $2'),
  ]);
  expect((await hover(`extend "e.l" [n -> e] { n.n : "n" m:n => '$‸m' ; }`))[0]).toBe(
    code("$m : e  // the source's n"),
  );
  expect((await hover(extend(`${LET} => '$‸nope' ;`)))[0]).toMatch(/has no part nope/);
  expect((await hover(extend(`${APPLY} foldl($args, x, r -> ‸x, $f) ;`)))[0]).toMatch(/^x is each element/);
  expect(await hover(`letx m = extend "sugar.x" { e.g : "g" ("," e)* => '%' ; } in ‸m`)).toMatchObject({
    1: expect.stringMatching(/^Source: 1 nonterminal, 5 productions/),
    3: expect.stringMatching(/^Target: 1 nonterminal, 3 productions/),
  });
});

test("completion", async () => {
  const { ask, applied } = await editor(FILES);
  const functions = ["capital", "file", "line", "lower", "quoted", "upper"];
  const cases = [
    ["the keyword", "ext‸", expect.arrayContaining(["extend"])],
    ["a file as the base", 'extend "‸', expect.arrayContaining(["e.l", "sugar.x"])],
    ["a variable as the base", 'let v = "e.l" in extend ‸ {}', expect.arrayContaining(["v"])],
    ["a nonterminal to extend", extend(`${LET} => '' ;\n‸`), ["Id", "e"]],
    ["the host's names after a part's name", extend('e.m : "m" p:‸'), ["Id", "e"]],
    ["them in an open group", 'extend "sugar.x" { e.m : ("," e)* {("m" ‸', ["Id", "e"]],
    ["nothing for a part's name", extend('e.m : "m" p‸:e'), []],
    ["a token after @escape", extend('@escape ‸ "a" -> "b" ;'), ["Id", "e"]],
    ["nodes", extend(`${APPLY} e.‸`), ["e.app", "e.lam", "e.var"]],
    ["gaps", extend(`${LET} => '$( $‸ $)' ;`), ["$1", "$rest", "$value", "$x"]],
    ["them in an open template", extend(`${APPLY} '($a‸`), ["$args", "$f"]],
    ["them in an annotation", extend(`${LET} @binds v $‸ => '' ;`), ["$1", "$rest", "$value", "$x"]],
    ["a group's own in its annotation", extend('e.g : a:e ("," b:Id @fixed $‸)*'), ["$b"]],
    ["a fold's variables", extend(`${APPLY} foldl($args, x, r -> '($‸)', $f) ;`), ["$args", "$f", "$r", "$x"]],
    ["parts and functions in a made token", extend(`${APPLY} 'a\${‸}' ;`), ["args", "f", ...functions].sort()],
    ["them in its function", extend(`${APPLY} 'a\${upper(‸)}' ;`), ["args", "f", ...functions].sort()],
    ["nothing in a template's text", extend(`${APPLY} 'f ‸' ;`), []],
  ];
  for (const [what, text, expected] of cases)
    expect.soft((await ask("completion", "t.x", text)).map(({ label }) => label).sort(), what).toEqual(expected);

  for (const [typed, label, expected] of [
    ["$ar‸", "$args", "$args"],
    ["$‸rgs", "$args", "$args"],
    [`\${quoted(ar‸)}`, "args", `\${quoted(args)}`],
    [`\${li‸}`, "line", `\${line()}`],
  ]) {
    const item = (await ask("completion", "t.x", extend(`${APPLY} '${typed}' ;`))).find((each) => each.label === label);
    expect.soft(applied("t.x", [item.textEdit]), typed).toBe(extend(`${APPLY} '${expected}' ;`));
  }
});

test("the outline nests what each extend declares", async () => {
  const { ask } = await editor(FILES);
  const names = (symbols) => symbols.map(({ name, children }) => (children?.length ? [name, names(children)] : name));
  const text = `letx m = ${extend(`T = "t" ; ${LET} => '}' ; .b : "b" => 'x ;\n n.c : `)} in extend m { e.d : "d" =>`;
  expect(names(await ask("documentSymbol", "t.x", text))).toEqual([
    ["m", [['extend "e.l"', ["T", ["e", ["e.let", "e.b"]], ["n", ["n.c"]]]]]],
    ["extend m", [["e", ["e.d"]]]],
  ]);
});

async function fixed({ type, request, applied, shows, uriOf }, text, message) {
  type("t.x", text);
  const diagnostics = await shows("t.x", [expect.stringMatching(message)]);
  const [fix] = await request("codeAction", "t.x", { range: diagnostics[0].range, context: { diagnostics } });
  expect(fix.diagnostics).toEqual(diagnostics);
  return applied("t.x", fix.edit.changes[uriOf("t.x")]);
}

test("the quick fix rebuilds groups, and writes no rule for one", async () => {
  const client = await editor({ "n.l": '{ n.list : "<" {(n "!"? ("=" v:n)*) ","}* ">" ; }' });
  const text = await fixed(client, '(| "n.l" -> "n.l"[m/n] [n -> m] |)', /there is no rule/);
  expect(text.match(/\S+ = /g)).toEqual(["n.list = "]);
  client.type("t.x", text);
  await client.shows("t.x", []);
  expect(await fixed(client, '(| "n.l" -> { n.list : "<" {(n n) ","}* ">" ; } |)', /there is no rule/)).toContain(
    `n.list = '' ;  // n.list : "<" {(n "!"? ("=" v:n)*) ","}* ">" ;`,
  );
});

test("the quick fix gives a production after extend its rule", async () => {
  expect(await fixed(await editor(FILES), extend('e.m : "m" x:Id @fixed $x ; // mine'), /needs its rule/)).toBe(
    extend(`e.m : "m" x:Id @fixed $x => '' ; // mine`),
  );
});

test("an extend in a .rw file is read like any other term", async () => {
  const { ask, show } = await editor(FILES);
  const text = `use m = ${extend(`${LET} => '$re‸st' ;`)} ;\nmain : Int ;\nmain = 1 ;`;
  expect((await ask("definition", "t.rw", text)).map(show)).toEqual(["t.rw:3 rest"]);
});
