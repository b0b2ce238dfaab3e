import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { lex } from "../../src/notation/lexer.ts";
import { editor } from "../support/editor.ts";
import { folder, need } from "../support/programs.ts";
import { LIBRARY, ROOT } from "../support/term.ts";
import { RULE_GRAMMAR, tokenise } from "../support/textmate.ts";

const textOf = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");

test.each([
  ["let é = {} in é", { let: "keyword.control", in: "keyword.control", é: "variable.other.definition" }],
  [
    "idx(a) o 0 << foo",
    { idx: "support.function", o: "keyword.operator", 0: "constant.language.empty", foo: "variable.other" },
  ],
  [
    "{ let.in : o* ; }",
    { let: "entity.name.type.nonterminal", in: "entity.name.function.production", o: "entity.name.type" },
  ],
  [
    '{ T = ["/*;] \\p{L} ; }',
    { T: "entity.name.type.token", '"/*;': "string.regexp.class", "\\p{L}": "constant.character.escape" },
  ],
  [
    '{ a.b : {c "}"}+ @binds v $1 in $2 ; }',
    { "@binds": "keyword.other.directive", $1: "variable.parameter.gap", in: "keyword.control" },
  ],
  [
    "(| a -> b n.p = '// \"x\n$1''$$' ; |)",
    {
      '// "x': "string.quoted.single.template",
      $1: "variable.parameter.gap",
      "''": "constant.character.escape",
      $$: "constant.character.escape",
    },
  ],
  [
    "(| a -> b o.o = '' ; .q = 'a $ b' ; |) /* '\n */",
    { q: "entity.name.function.production", $: "invalid.illegal.dollar", " '": "comment.block" },
  ],
  [
    `extend "a.l" { @escape S "x" -> "y" ; s.m : ("k" part:T)* @fixed $main => '} $( get\${capital(arg)} $| $other $) ;' ; }`,
    {
      extend: "keyword.control",
      "@escape": "keyword.other.directive",
      part: "variable.other.part",
      $main: "variable.parameter.gap",
      "=>": "keyword.operator",
      "$(": "keyword.control.repetition",
      "$|": "keyword.control.repetition",
      "$)": "keyword.control.repetition",
      capital: "entity.name.function.call",
      arg: "variable.parameter.gap",
      $other: "variable.parameter.gap",
    },
  ],
  ["let v = extend in extend o v", { extend: "variable.other" }],
])("the TextMate grammar colours %j", (text, expected) => {
  const { tokens, open } = tokenise(text);
  expect(Object.fromEntries(tokens.toReversed().map(({ text, scope }) => [text, scope]))).toMatchObject(expected);
  expect(open).toBe(0);
});

test("the TextMate grammar cuts every shipped file as banana does", () => {
  const SCOPES = {
    string: /^string.quoted.double/,
    template: /^string.quoted.single/,
    class: /^string.regexp/,
    gap: /^variable.parameter/,
    directive: /^keyword.other/,
    word: /^(entity|variable.other|keyword|support)/,
  };
  for (const source of [...LIBRARY.values()].filter(({ name }) => !name.endsWith(".rw"))) {
    const { tokens, open } = tokenise(source.text);
    const wrong = lex(source.span(0, source.text.length)).filter(
      ({ type, span }) => SCOPES[type]?.test(tokens.findLast(({ start }) => start <= span.start).scope) === false,
    );
    expect([source.name, open, wrong.map(({ text }) => text)]).toEqual([source.name, 0, []]);
  }
});

test.each([
  [
    'use c = (| { a.b : "x" ; T = [;\'] ; } -> {} a.b = \'$1\' ; |) o idx("a.l") ; f = o ;',
    {
      use: "keyword.control.import",
      c: "variable.other.definition",
      ";'": "string.regexp.class",
      idx: "support.function",
      $1: "variable.parameter.gap",
    },
  ],
  [
    `use m = extend "a.l" { s.m : x:T => '; $( \${x} $)' ; } ; data D = E ;`,
    { extend: "keyword.control", x: "variable.other.part", "$(": "keyword.control.repetition", data: "storage.type" },
  ],
  [
    "data T<a> = N(a) ;\nf<a> : lazy a -> Int @partial ; // it's",
    {
      data: "storage.type",
      T: "entity.name.type",
      f: "entity.name.function",
      lazy: "storage.modifier",
      "@partial": "storage.modifier",
      "// it's": "comment.line.double-slash",
    },
  ],
  [
    `g(x@Stm.if(iffy), '$a '' $bs... \${h("}", 12)} $ $$') = if true then data else use ;`,
    {
      g: "entity.name.function",
      "Stm.": "entity.name.type.nonterminal",
      if: "entity.name.function.production",
      iffy: "variable.other",
      $a: "variable.parameter.gap",
      "$bs...": "variable.parameter.gap",
      h: "entity.name.function",
      12: "constant.numeric",
      $: "invalid.illegal.dollar",
      true: "constant.language",
      else: "keyword.control",
      data: "variable.other",
      use: "variable.other",
    },
  ],
])("the TextMate grammar for rules colours %j", (text, expected) => {
  const { tokens, open } = tokenise(text, RULE_GRAMMAR);
  expect(Object.fromEntries(tokens.toReversed().map(({ text, scope }) => [text, scope]))).toMatchObject(expected);
  expect(open).toBe(0);
});

test("the TextMate grammar for rules closes all that it opens in every shipped file", () => {
  for (const name of fs.readdirSync(path.join(ROOT, "rules")).filter((each) => each.endsWith(".rw"))) {
    const { tokens, open } = tokenise(textOf(`rules/${name}`), RULE_GRAMMAR);
    expect([name, open, tokens.filter(({ scope }) => scope.startsWith("invalid"))]).toEqual([name, 0, []]);
  }
});

test("the VS Code extension packs into a .vsix that holds all it names, and a working server", async (context) => {
  need(context, "python3");
  const canPack = fs.existsSync(path.join(ROOT, "editors/vscode/node_modules"));
  context.skip(!canPack && !process.env.CI, "skipped: npm ci --prefix editors/vscode has not been run");
  const { root, spawn, read, list } = folder();
  const options = { bundle: true, packages: "external", platform: "node", format: "esm", write: false };
  const input = buildSync({ ...options, entryPoints: [path.join(ROOT, "scripts/vsix.ts")] }).outputFiles[0].text;
  const packed = spawn(process.execPath, ["--input-type=module", "-", path.join(root, "b.vsix")], { cwd: ROOT, input });
  expect(packed.status, packed.stderr).toBe(0);
  spawn("python3", ["-m", "zipfile", "-e", "b.vsix", "."]);
  const { main, version, contributes } = JSON.parse(read("extension/package.json"));
  const named = [
    main,
    ...contributes.jsonValidation.map((each) => each.url),
    ...contributes.grammars.map((each) => each.path),
    ...contributes.languages.map((each) => each.configuration),
  ];
  expect(list()).toEqual(expect.arrayContaining(named.map((file) => path.posix.join("extension", file))));
  expect(version).toBe(JSON.parse(textOf("package.json")).version);
  expect(read("extension/THIRD-PARTY-NOTICES.txt")).toMatch(/^vscode-languageclient \d.*Copyright/ms);
  expect(read("extension/server/dist/THIRD-PARTY-NOTICES.txt")).toMatch(/^vscode-languageserver \d.*Copyright/ms);
  const command = path.join(root, "extension/server/dist/banana.cjs");
  const { type, shows } = await editor({}, { command, args: [`--clientProcessId=${process.pid}`] });
  type("t.x", '"repeat2java.x" + nope');
  await shows("t.x", ["nope: nope is not defined"]);
  type("t.rw", 'use "lambda.rw" ; one : exp ; one = 1 ;');
  await shows("t.rw", [expect.stringMatching(/^1: this is an Int/)]);
});
