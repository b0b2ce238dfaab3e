// `peer NAME FOLDER` parses the files below a folder with another parser, for comparison. It does nothing with the
// trees.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type moo from "moo";
import type nearley from "nearley";

type Parse = (text: string) => unknown;

const load: NodeJS.Require = createRequire(path.join(__dirname, "../../bench/"));

const PEERS: Readonly<Record<string, () => Parse>> = {
  "lezer-java": (): Parse => lezer("@lezer/java"),
  "lezer-json": (): Parse => lezer("@lezer/json"),
  "tree-sitter-java": (): Parse => {
    const parser = new (load("tree-sitter"))();
    parser.setLanguage(load("tree-sitter-java"));
    return (text: string): unknown => parser.parse(text, undefined, { bufferSize: 2 * text.length + 2 });
  },
  acorn:
    (): Parse =>
    (text: string): unknown =>
      load("acorn").parse(text, { ecmaVersion: "latest" }),
  "nearley-json": nearleyJson,
};

function lezer(name: string): Parse {
  const { parser } = load(name);
  return (text: string): unknown => parser.parse(text);
}

/** The grammar of json.l, with its lists spelled out to the left. */
function nearleyJson(): Parse {
  const { Parser, Grammar } = load("nearley") as typeof nearley;
  const lexer = (load("moo") as typeof moo).compile({
    space: { match: /\s+/, lineBreaks: true },
    atom: /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/,
    string: /"(?:[^"\\\n]|\\.)*"/,
    mark: [..."{}[]:,"],
  });
  const next = lexer.next.bind(lexer);
  lexer.next = (): moo.Token | undefined => {
    const token = next();
    return token?.type === "space" ? next() : token;
  };
  const rules = [
    "V %atom",
    "V %string",
    "V [ ]",
    "V [ L ]",
    "V { }",
    "V { M }",
    "L V",
    "L L , V",
    "M P",
    "M M , P",
    "P %string : V",
  ];
  const symbol = (word: string): unknown =>
    /^[A-Z]/.test(word) ? word : word[0] === "%" ? { type: word.slice(1) } : { literal: word };
  const ParserRules = rules.map((rule) => ({ name: rule[0], symbols: rule.split(" ").slice(1).map(symbol) }));
  const grammar = Grammar.fromCompiled({ ParserRules, ParserStart: "V", Lexer: lexer as nearley.Lexer });
  return (text: string): unknown => new Parser(grammar).feed(text).results;
}

const [name, folder]: string[] = process.argv.slice(2);
const parse: Parse = PEERS[name]();
for (const file of fs.readdirSync(folder, { recursive: true, encoding: "utf8" })) {
  if (/\.(java|json|js)$/.test(file)) parse(fs.readFileSync(path.join(folder, file), "utf8"));
}
