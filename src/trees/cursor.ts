import { noSuchPosition } from "./errors.ts";
import type { Position } from "./types.ts";
import type { TypedValue, View, ViewLevel } from "./view.ts";

/** A subtree with its path to the root, as in a zipper. */
export interface TreeCursor extends TypedValue {
  readonly up?: { readonly parent: TreeCursor; readonly level: ViewLevel; readonly index: number };
}

export function childOf(parent: TreeCursor, level: ViewLevel, index: number): TreeCursor {
  const { value, type } = level.children[index];
  return { value, type, up: { parent, level, index } };
}

export function positionOf(cursor: TreeCursor): Position {
  const position: number[] = [];
  for (let { up } = cursor; up; up = up.parent.up) position.push(up.index + 1);
  return position.reverse();
}

/** Yields a cursor for each subtree, in preorder. */
export function* cursorsIn(view: View, tree: unknown): Iterable<TreeCursor> {
  for (const stack: TreeCursor[] = [view.root(tree)]; stack.length > 0; ) {
    const cursor = stack.pop() as TreeCursor;
    yield cursor;
    const level = view.level(cursor);
    for (let i = level.children.length - 1; i >= 0; i--) stack.push(childOf(cursor, level, i));
  }
}

export function cursorAt(view: View, tree: unknown, position: Position): TreeCursor | undefined {
  let cursor: TreeCursor = view.root(tree);
  for (const number of position) {
    const level = view.level(cursor);
    if (!level.children[number - 1]) return undefined;
    cursor = childOf(cursor, level, number - 1);
  }
  return cursor;
}

/** Returns the whole tree with `part` in place of the subtree at the cursor. */
export function rootWith(view: View, cursor: TreeCursor, part: unknown): unknown {
  let value = part;
  for (let { up } = cursor; up; up = up.parent.up) {
    const parts = up.level.children.map((child) => child.value).with(up.index, value);
    value = view.rebuild(up.parent.value, up.level, parts);
  }
  return value;
}

export function replaceAt(view: View, tree: unknown, position: Position, part: unknown): unknown {
  const cursor = cursorAt(view, tree, position);
  if (!cursor) throw noSuchPosition(position);
  return rootWith(view, cursor, view.coerce(part, cursor.type));
}
