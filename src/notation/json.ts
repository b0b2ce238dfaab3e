import * as z from "zod/mini";
import type { Production } from "../grammar/language.ts";
import { bottomUp, childrenOf, type Tree } from "../grammar/syntax/tree.ts";
import { visitTree } from "../parser/tree/events.ts";
import type { ParseTree } from "../parser/tree/parse-tree.ts";
import { Failure } from "../text/diagnostic.ts";
import { OBJECT_BYTES, reserveMemory } from "../text/memory.ts";
import type { Source, Span } from "../text/source.ts";
import { shorten } from "../text/words.ts";
import { badJson } from "./errors.ts";
import type { TreeSyntax } from "./syntax.ts";

/** One level of a tree. A recursive schema would overflow the stack on a deep one. */
const Level = z.union([
  z.string(),
  z.array(z.unknown()),
  z.object({ production: z.string(), arguments: z.array(z.unknown()) }),
]);

export type JsonTree = { production: string; arguments: JsonTree[] } | string | JsonTree[];

export function asJson(root: Tree): JsonTree {
  return bottomUp(root, childrenOf, (tree, below: JsonTree[]) =>
    tree.kind === "text"
      ? tree.text
      : tree.kind === "node" && !tree.production.isGroup
        ? { production: tree.production.key, arguments: below }
        : below,
  );
}

export function parseTreeAsJson(tree: ParseTree): JsonTree {
  // The children so far of each tree that is open, below a list for the root.
  const open: JsonTree[][] = [[]];
  const add = (child: JsonTree): void => void open[open.length - 1].push(child);
  visitTree(tree, {
    open: (): void => void open.push([]),
    close(production: Production | undefined): void {
      const children = open.pop() as JsonTree[];
      add(production ? { production: production.key, arguments: children } : children);
    },
    token: add,
  });
  return open[0][0];
}

export function readJsonTree(source: Source): TreeSyntax {
  return syntaxOfJson(parseJson(source), source);
}

/** `source` is the text that `root` was read from, or else empty. */
export function syntaxOfJson(root: unknown, source: Source): TreeSyntax {
  // JSON.parse gives no places, so each value is looked up in the text, in the order of the text.
  let cursor = 0;
  const locate = (written: string): Span => {
    const start = source.text.indexOf(written, cursor);
    if (start < 0) return source.span(cursor);
    cursor = start + written.length;
    return source.span(start, cursor);
  };
  const roots: TreeSyntax[] = [];
  // A caller's object may hold itself. As in Brent's method, each is compared with one ancestor, at a depth of 2^n.
  const stack: [value: unknown, siblings: TreeSyntax[], depth: number, ancestor?: unknown][] = [[root, roots, 1]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [value, siblings, depth, ancestor] = next;
    const { data } = Level.safeParse(value);
    if (data === undefined) {
      const isObject = typeof value === "object" && value !== null;
      const what = isObject ? `an object with the keys ${shorten(JSON.stringify(Object.keys(value)))}` : String(value);
      throw new Failure(badJson(locate(isObject ? "{" : what), `${what} is neither a node, a token nor a list`));
    }
    if (value === ancestor) throw new Failure(badJson(source.span(cursor), "it holds itself"));
    const children: TreeSyntax[] = [];
    if (typeof data === "string") {
      siblings.push({ kind: "text", text: data, span: locate(JSON.stringify(data)) });
      continue;
    }
    const isList = Array.isArray(data);
    siblings.push(
      isList
        ? { kind: "list", children, span: source.span(cursor) }
        : { kind: "node", key: data.production, children, span: locate(JSON.stringify(data.production)) },
    );
    const watched = (depth & (depth - 1)) === 0 ? value : ancestor;
    for (const child of (isList ? data : data.arguments).toReversed())
      stack.push([child, children, depth + 1, watched]);
  }
  return roots[0];
}

function parseJson(source: Source): unknown {
  // JSON.parse makes all its values in one go, and each begins at one of these characters.
  let values = 0;
  for (const starts = /[[{,]/g; starts.test(source.text); ) values++;
  reserveMemory(values * OBJECT_BYTES + source.text.length);
  try {
    return JSON.parse(source.text);
  } catch (thrown) {
    const { message } = thrown as SyntaxError;
    const position = Number(
      /at position (\d+)/.exec(message)?.[1] ?? (/end of JSON/.test(message) ? source.text.length : 0),
    );
    throw new Failure(
      badJson(source.span(position), message.replace(/( in JSON)? at position.*/s, "").replaceAll("\n", " ")),
    );
  }
}
