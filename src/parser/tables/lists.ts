import type { IntBuffer } from "./buffer.ts";
import type { PairTable } from "./pair-table.ts";

export const EMPTY = 0;

/** A list is the offset of its last link: an element, and the list before it. */
export const LAST = 0;
export const REST = 1;
const LINK_SIZE = 2;

/** Lists of integers. Equal lists are one number, and share their beginnings with other lists. */
export class Lists {
  constructor(
    readonly links: IntBuffer,
    private readonly longer: PairTable,
  ) {
    if (links.length === 0) links.allocate(LINK_SIZE);
  }

  with(list: number, element: number): number {
    const known = this.longer.get(list, element);
    if (known >= 0) return known;
    const link = this.links.allocate(LINK_SIZE);
    this.links.data[link + LAST] = element;
    this.links.data[link + REST] = list;
    return this.longer.add(list, element, link);
  }

  withAll(list: number, elements: readonly number[]): number {
    let longest = list;
    for (let i = 0; i < elements.length; i++) longest = this.with(longest, elements[i]);
    return longest;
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
