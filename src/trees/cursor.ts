import { noSuchPosition } from "./errors.ts";
import type { Position } from "./types.ts";
import type { Typed, View, ViewLevel } from "./view.ts";

/** A part of a tree, with the way up to the root. */
export interface Place extends Typed {
  readonly up?: { readonly parent: Place; readonly level: ViewLevel; readonly index: number };
}

export function childOf(parent: Place, level: ViewLevel, index: number): Place {
  const { value, type } = level.children[index];
  return { value, type, up: { parent, level, index } };
}

export function positionOf(place: Place): Position {
  const position: number[] = [];
  for (let { up } = place; up; up = up.parent.up) position.push(up.index + 1);
  return position.reverse();
}

/** From the top down and from the left. */
export function* placesIn(view: View, tree: unknown): Iterable<Place> {
  for (const stack: Place[] = [view.root(tree)]; stack.length > 0; ) {
    const place = stack.pop() as Place;
    yield place;
    const level = view.level(place);
    for (let i = level.children.length - 1; i >= 0; i--) stack.push(childOf(place, level, i));
  }
}

export function placeAt(view: View, tree: unknown, position: Position): Place | undefined {
  let place: Place = view.root(tree);
  for (const number of position) {
    const level = view.level(place);
    if (!level.children[number - 1]) return undefined;
    place = childOf(place, level, number - 1);
  }
  return place;
}

/** The whole tree, with `part` at a place. */
export function wholeWith(view: View, place: Place, part: unknown): unknown {
  let value = part;
  for (let { up } = place; up; up = up.parent.up) {
    const parts = up.level.children.map((child) => child.value).with(up.index, value);
    value = view.rebuild(up.parent.value, up.level, parts);
  }
  return value;
}

export function replaceAt(view: View, tree: unknown, position: Position, part: unknown): unknown {
  const place = placeAt(view, tree, position);
  if (!place) throw noSuchPosition(position);
  return wholeWith(view, place, view.fit(part, place.type));
}
