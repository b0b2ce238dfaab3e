// Finds the use of a macro at the cursor, and what it becomes in the output.
import type { Rule, Transformation } from "../../cata/transformation.ts";
import { KIND, type ParseTree, type Placed } from "../../parser/tree/parse-tree.ts";
import { spells } from "../../regular/caseless.ts";
import type { Span } from "../../text/source.ts";
import type { Origins } from "../../unparser/source-maps/origins.ts";

export interface MacroUse {
  readonly rule: Rule;
  readonly span: Span;
}

/**
 * The innermost use that has the token at `offset` as one of its own, or in its first line. The rest of a long body is
 * ordinary code, about which the macro has nothing to say.
 */
export function useAt(tree: ParseTree, transformation: Transformation, offset: number): MacroUse | undefined {
  const path = pathTo(tree, offset) ?? pathTo(tree, offset - 1);
  if (!path) return undefined;
  const token = path[path.length - 1].node;
  const { source } = tree.span(token);
  const lineStart = source.lineAt(tree.start(token)).start;
  let isOwn = true;
  for (const placed of path.toReversed()) {
    const { node } = placed;
    const own = tree.rule(node)?.production;
    if (!isOwn && tree.start(node) < lineStart) break;
    const rule = [...tree.chain(placed), ...(own ? [own] : [])]
      .map((production) => transformation.ruleFor(production))
      .findLast(({ isIdentity }) => !isIdentity);
    if (rule && isWritten(tree, node)) return { rule, span: tree.span(node) };
    if (own && !own.isGroup) isOwn = false;
  }
  return undefined;
}

/** The nodes from the root down to the token that holds `offset`, if one does. */
function pathTo(tree: ParseTree, offset: number): Placed[] | undefined {
  const holds = ({ node }: Placed): boolean => tree.start(node) <= offset && offset < tree.end(node);
  const path: Placed[] = [];
  for (let next = [tree.root].find(holds); next; next = tree.children(next.node).find(holds)) path.push(next);
  return path.length > 0 && tree.nodes[path[path.length - 1].node + KIND] < 0 ? path : undefined;
}

/** False if the node's first literal is one that error recovery has made up. */
function isWritten(tree: ParseTree, node: number): boolean {
  for (const child of tree.children(node)) {
    const meaning = tree.meaning(child.slot);
    if (meaning.kind === "literal") return spells(meaning, tree.text(child.node));
  }
  return true;
}

/**
 * The part of the output that comes from a range of the input. Where an enclosing macro writes that range several
 * times, it is the first of them. Its later lines lose the indentation of its first.
 */
export function expansionOf({ start, end }: Span, output: string, origins: Origins): string {
  const { starts, lengths, sources, sourceEnds } = origins;
  const isInside = (i: number): boolean => start <= sources[i] && sources[i] < end && sourceEnds[i] <= end;
  const first = sources.findIndex((_, i) => isInside(i));
  if (first < 0) return "";
  let last = first;
  while (last + 1 < sources.length && isInside(last + 1)) last++;
  const before = output.slice(0, starts[first]);
  const line = before.slice(Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1);
  const indentation = /^[ \t]*/.exec(line)?.[0] ?? "";
  return output
    .slice(starts[first], starts[last] + lengths[last])
    .split(/\r\n?|\n/)
    .map((each, i) => (i > 0 && each.startsWith(indentation) ? each.slice(indentation.length) : each))
    .join("\n");
}
