import type { IntBuffer } from "./buffer.ts";
import type { PairTable } from "./pair-table.ts";

export const EMPTY = 0;

/**
 * A list is the offset of its last link. A link has two fields: LAST is the element, and REST is the list of the
 * elements before it. The link at offset 0 is unused, so that 0 can be the empty list.
 */
export const LAST = 0;
export const REST = 1;
const LINK_SIZE = 2;

/** Hash-consed lists of integers. Equal lists are the same number, so a list can serve as the key of a table. */
export class Lists {
  constructor(
    readonly links: IntBuffer,
    private readonly extensions: PairTable,
  ) {
    if (links.length === 0) links.allocate(LINK_SIZE);
  }

  /** The list that has `element` after the elements of `list`. */
  with(list: number, element: number): number {
    const known = this.extensions.get(list, element);
    if (known >= 0) return known;
    const link = this.links.allocate(LINK_SIZE);
    this.links.data[link + LAST] = element;
    this.links.data[link + REST] = list;
    return this.extensions.add(list, element, link);
  }

  withAll(list: number, elements: readonly number[]): number {
    let extended = list;
    for (let i = 0; i < elements.length; i++) extended = this.with(extended, elements[i]);
    return extended;
  }

  last(list: number): number {
    return this.links.data[list + LAST];
  }

  rest(list: number): number {
    return this.links.data[list + REST];
  }

  elements(list: number): number[] {
    const elements: number[] = [];
    for (let rest = list; rest !== EMPTY; rest = this.rest(rest)) elements.push(this.last(rest));
    return elements.reverse();
  }
}
