// The forms in which `banana parse` prints a whole tree. Each comes in pieces, since it is far longer than its program.
import type { Production } from "../grammar/language.ts";
import { type TreeListener, visitTree } from "../parser/tree/events.ts";
import type { ParseTree } from "../parser/tree/parse-tree.ts";
import { TextBuilder } from "../text/builder.ts";
import { Failure } from "../text/diagnostic.ts";
import { limits } from "../text/limits.ts";
import { quote } from "../text/words.ts";
import { outputTooLong } from "../unparser/errors.ts";

/** How a form with brackets and commas spells a node and a token. A list or a group is always `[…]`. */
interface Brackets {
  open(production: Production): string;
  close(production: Production): string;
  token(text: string): string;
}

export function printAbstractSyntax(tree: ParseTree): readonly string[] {
  return printBracketed(tree, {
    open: ({ key, slots }: Production): string => (slots.length > 0 ? `${key}(` : key),
    close: ({ slots }: Production): string => (slots.length > 0 ? ")" : ""),
    token: quote,
  });
}

export function printJson(tree: ParseTree): readonly string[] {
  return printBracketed(tree, {
    // A key has only letters, digits, `_` and its dot, none of which JSON escapes.
    open: ({ key }: Production): string => `{"production": "${key}", "arguments": [`,
    close: (): string => "]}",
    token: JSON.stringify,
  });
}

function printBracketed(tree: ParseTree, brackets: Brackets): readonly string[] {
  const openings = new Map<Production | undefined, string>([[undefined, "["]]);
  let followsSibling = false;
  return printed(tree, (write) => ({
    open(production: Production | undefined): void {
      if (!openings.has(production)) openings.set(production, brackets.open(production as Production));
      if (followsSibling) write(", ");
      write(openings.get(production) as string);
      followsSibling = false;
    },
    close(production: Production | undefined): void {
      write(production ? brackets.close(production) : "]");
      followsSibling = true;
    },
    token(text: string): void {
      if (followsSibling) write(", ");
      write(brackets.token(text));
      followsSibling = true;
    },
  }));
}

const DOT_HEADER: string = `digraph tree {
  ordering=out;
  node [shape=box, style=rounded];
  edge [arrowhead=none];
`;

/** A graph for Graphviz, with its nodes numbered in the order of the text. */
export function printDot(tree: ParseTree): readonly string[] {
  const ancestors: number[] = [];
  let count = 0;
  const lines = printed(tree, (write) => {
    const add = (label: string, isBoxed: boolean): number => {
      const edge = ancestors.length > 0 ? ` n${ancestors.at(-1)} -> n${count};` : "";
      write(`  n${count} [label=${dotString(label)}${isBoxed ? "" : ", shape=plaintext"}];${edge}\n`);
      return count++;
    };
    return {
      open(production: Production | undefined, childCount: number): void {
        ancestors.push(add(production?.key ?? (childCount > 0 ? "list" : "[ ]"), production !== undefined));
      },
      close: (): void => void ancestors.pop(),
      token: (text: string): void => void add(quote(text), false),
    };
  });
  return [DOT_HEADER, ...lines, "}\n"];
}

/** Graphviz refuses a string of 16,384 bytes, so a long one is written as a sum of pieces. */
const DOT_PIECE: RegExp = /.{1,1000}/gsu;

/** In a label, Graphviz gives a meaning to `\N` and its like, and to entities such as `&lt;`. */
function dotString(text: string): string {
  const spell = (piece: string): string => `"${piece.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;
  return Array.from(text.matchAll(DOT_PIECE), ([piece]) => spell(piece)).join(" + ");
}

function printed(tree: ParseTree, listener: (write: (text: string) => void) => TreeListener): readonly string[] {
  return withinOutputLimit(tree, (write) => visitTree(tree, listener(write)));
}

/** Gathers what `print` writes about the tree, and fails as soon as that passes the limit on an output. */
export function withinOutputLimit(tree: ParseTree, print: (write: (text: string) => void) => void): readonly string[] {
  const output = new TextBuilder();
  print((text: string): void => {
    output.append(text);
    if (output.length > limits().output) throw new Failure(outputTooLong(tree.input.locate(0, 0)));
  });
  return output.finish();
}
