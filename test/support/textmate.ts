import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { ROOT } from "./term.ts";

await oniguruma.loadWASM(fs.readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) =>
    JSON.parse(fs.readFileSync(path.join(ROOT, `editors/${scope.replace("source.", "")}.tmLanguage.json`), "utf8")),
});
const TERM_GRAMMAR = await registry.loadGrammar("source.banana");
export const RULE_GRAMMAR = await registry.loadGrammar("source.banana-rules");

/** The tokens, each with its scopes and the innermost of them, and how many scopes are open at the end. */
export function tokenise(text, grammar = TERM_GRAMMAR) {
  const tokens = [];
  let stack = textmate.INITIAL;
  let offset = 0;
  for (const line of text.split("\n")) {
    const result = grammar.tokenizeLine(line, stack);
    for (const { startIndex, endIndex, scopes: named } of result.tokens) {
      const scopes = named.map((scope) => scope.replace(/\.banana$/, ""));
      tokens.push({ start: offset + startIndex, text: line.slice(startIndex, endIndex), scopes, scope: scopes.at(-1) });
    }
    stack = result.ruleStack;
    offset += line.length + 1;
  }
  return { tokens, open: stack.depth - 1 };
}
