// The functions that make a token's text from parts.
//
//   "abc"                     the characters themselves (`string`)
//   text(a, b, …)             the texts one after the other
//   capital, upper, lower     the text with its first character, or all, in that case
//   escaped(a, "x", "y", …)   the text with y for each character x
//   quoted($1), file(), line()   what the user wrote there, and where
//   join(list, ", ")          the texts of a list, with that between them
//   token("tmp", "Id")        the spelling that a name of the rule gets
//
// Two more give trees, and only fusion writes them:
//
//   written(tree, text)       the tree, of which `quoted` gives that text
//   group(a, b, …)            a group of the middle language, in a list that a fold goes over
import { type Call, call, childrenOf, type FunctionName, type Tree } from "./tree.ts";

/** How many trees each function takes before its strings, and how many strings. */
export const SIGNATURES: Readonly<Record<FunctionName, readonly [trees: number | "any", strings: number | "pairs"]>> = {
  string: [0, 1],
  text: ["any", 0],
  capital: [1, 0],
  upper: [1, 0],
  lower: [1, 0],
  escaped: [1, "pairs"],
  quoted: [1, 0],
  file: [0, 0],
  line: [0, 0],
  join: [1, 1],
  token: [1, 1],
  written: [2, 0],
  group: ["any", 0],
};

/** Whether the call stands for a text, as all do but two. */
export function givesText({ name }: Call): boolean {
  return name !== "written" && name !== "group";
}

export function constant(text: string): Call {
  return call("string", [], [text]);
}

/** `text(…)`, without nested ones and with neighbouring constants joined. */
export function concatenation(pieces: readonly Tree[]): Call {
  const args: Tree[] = [];
  for (const piece of pieces.flatMap((each) => (each.kind === "call" && each.name === "text" ? each.args : each))) {
    const [last, own] = [constantIn(args.at(-1)), constantIn(piece)];
    if (last !== undefined && own !== undefined) args[args.length - 1] = constant(last + own);
    else if (own !== "") args.push(piece);
  }
  return call("text", args);
}

export function constantIn(tree: Tree | undefined): string | undefined {
  return tree?.kind === "call" && tree.name === "string" ? tree.strings[0] : undefined;
}

type CharacterFunction = Pick<Call, "name" | "strings">;

/**
 * For a function that changes a text character by character, what becomes of one code point. `capital` changes only
 * the first. No neighbour and no locale plays a part.
 */
export function characterMapOf({ name, strings }: CharacterFunction): ((character: string) => string) | undefined {
  if (name === "capital" || name === "upper") return (character: string): string => character.toUpperCase();
  if (name === "lower") return (character: string): string => character.toLowerCase();
  if (name !== "escaped") return undefined;
  return (character: string): string => {
    for (let i = 0; i < strings.length; i += 2) if (strings[i] === character) return strings[i + 1];
    return character;
  };
}

/** The result of a function that has a character map. */
export function mapCharacters(each: CharacterFunction, text: string): string {
  const map = characterMapOf(each) as (character: string) => string;
  if (each.name !== "capital") return Array.from(text, map).join("");
  const [first = ""] = text;
  return map(first) + text.slice(first.length);
}

export type Case = "capital" | "upper" | "lower";

export function inCase(name: Case, text: string): string {
  return mapCharacters({ name, strings: [] }, text);
}

/** The text of a call without holes, in which a file and a line count as nothing. */
export function knownText(tree: Tree): string {
  if (tree.kind === "text") return tree.text;
  if (tree.kind !== "call") return childrenOf(tree).map(knownText).join("");
  if (tree.name === "join") return childrenOf(tree.args[0]).map(knownText).join(tree.strings[0]);
  const text = constantIn(tree) ?? tree.args.map(knownText).join("");
  return characterMapOf(tree) ? mapCharacters(tree, text) : text;
}
