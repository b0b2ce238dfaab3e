import * as z from "zod/mini";
import { commaSeparated, spell } from "../grammar/format.ts";
import { childrenOf, fold, type Tree } from "../grammar/tree.ts";
import { Failure } from "../text/diagnostic.ts";
import type { Source, Span } from "../text/source.ts";
import { badJson } from "./errors.ts";
import type { TreeSyntax } from "./syntax.ts";

/** One level of a tree. A recursive schema would overflow the stack on a deep one. */
const Level = z.union([
  z.string(),
  z.array(z.unknown()),
  z.object({ production: z.string(), arguments: z.array(z.unknown()) }),
]);

export function formatJsonTree(root: Tree): string {
  return spell(root, (tree) => {
    if (tree.kind === "text") return [JSON.stringify(tree.text)];
    const children = ["[", ...commaSeparated(childrenOf(tree)), "]"];
    return tree.kind === "node"
      ? [`{"production": ${JSON.stringify(tree.production.key)}, "arguments": `, ...children, "}"]
      : children;
  });
}

export type JsonTree = { production: string; arguments: JsonTree[] } | string | JsonTree[];

export function asJson(root: Tree): JsonTree {
  return fold(root, childrenOf, (tree, below: JsonTree[]) =>
    tree.kind === "text"
      ? tree.text
      : tree.kind === "node"
        ? { production: tree.production.key, arguments: below }
        : below,
  );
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
  const stack: [value: unknown, siblings: TreeSyntax[]][] = [[root, roots]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [value, siblings] = next;
    const { data } = Level.safeParse(value);
    if (data === undefined) {
      const isObject = typeof value === "object" && value !== null;
      throw new Failure(badJson(locate(isObject ? "{" : String(value)), "this is neither a node, a token nor a list"));
    }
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
    for (const child of (isList ? data : data.arguments).toReversed()) stack.push([child, children]);
  }
  return roots[0];
}

function parseJson(source: Source): unknown {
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
