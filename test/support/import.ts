// Imports a small grammar, and reads texts with the result.
import { chooseStart } from "../../src/grammar/start.ts";
import { formatTree } from "../../src/grammar/syntax/format.ts";
import { importGrammar } from "../../src/import/import.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { render } from "../../src/text/render.ts";
import { place, Source } from "../../src/text/source.ts";
import { libraryFiles, load, outcome, parse } from "./term.ts";

export const runs = (count) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: count * Number(process.env.EFFORT ?? 1),
});
const line = ({ span, severity, message }) => `${place(span)}: ${severity}: ${message}`;

export function imported(name, grammar, files) {
  const { text, warnings } = importGrammar(new Source(name, grammar), libraryFiles(files));
  const { constant, span } = load(text);
  const read = (input) => outcome(() => parse(constant, input, chooseStart(constant, undefined, span)));
  const tree = (input) => {
    const result = read(input);
    return result instanceof Failure ? result.message : formatTree(result);
  };
  const accepted = (...inputs) => inputs.filter((input) => !(read(input) instanceof Failure));
  return {
    text,
    language: constant,
    warnings: warnings.map(line),
    rendered: warnings.map(render).join(""),
    read,
    tree,
    accepted,
  };
}

export const antlr = (rules, files) => imported("G.g4", `grammar G;\n${rules}`, files);
export const bnfc = (rules) => imported("G.cf", rules);
export const faults = (action) => outcome(action).diagnostics.map(line);
export const WS = String.raw`WS : [ \t\r\n]+ -> skip ;`;

/** The names of a tree's productions, without the rungs of ladders. */
export function shape(tree) {
  if (tree.kind === "text") return tree.text;
  if (tree.kind === "list") return `[${tree.parts.map(shape).join(" ")}]`;
  const { name } = tree.production;
  if (name === "next") return shape(tree.args[0]);
  return tree.args.length === 0 ? name : `${name}(${tree.args.map(shape).join(" ")})`;
}
