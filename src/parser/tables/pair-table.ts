import type { IntBuffer } from "./buffer.ts";

/** What `get` returns for a pair that is not in the table. */
export const UNKNOWN = -1;

/**
 * A slot holds the two integers of a key, and its value plus 1, so that a vacant slot is all zeros. One more integer,
 * after the last slot, counts the occupied slots.
 */
const LEFT = 0;
const RIGHT = 1;
const VALUE = 2;
const SLOT_SIZE = 3;

const FIRST_CAPACITY: number = 256;

/**
 * A hash table from pairs of integers to natural numbers, with linear probing. All its state is in one buffer, so it
 * can be saved and loaded as it is.
 */
export class PairTable {
  private slots: Int32Array;
  /** The number of slots minus 1. The number of slots is a power of two. */
  private mask: number;

  constructor(private readonly buffer: IntBuffer) {
    if (buffer.length === 0) buffer.allocate(FIRST_CAPACITY * SLOT_SIZE + 1);
    this.slots = buffer.data;
    this.mask = Math.trunc(buffer.length / SLOT_SIZE) - 1;
  }

  get(left: number, right: number): number {
    return this.slots[this.slotFor(left, right) + VALUE] - 1;
  }

  /** The pair must be new. Returns `value`. */
  add(left: number, right: number, value: number): number {
    const slot = this.slotFor(left, right);
    const { slots } = this;
    slots[slot + LEFT] = left;
    slots[slot + RIGHT] = right;
    slots[slot + VALUE] = value + 1;
    if (2 * ++slots[this.buffer.length - 1] > this.mask) this.grow();
    return value;
  }

  private slotFor(left: number, right: number): number {
    const { slots, mask } = this;
    const hash = Math.imul(left + Math.imul(right, 0x3779b1), 0x2c1b3c6d);
    for (let index = hash ^ (hash >> 16); ; index++) {
      const slot = (index & mask) * SLOT_SIZE;
      if (slots[slot + VALUE] === 0 || (slots[slot + LEFT] === left && slots[slot + RIGHT] === right)) return slot;
    }
  }

  private grow(): void {
    const { slots: old, buffer } = this;
    const end = buffer.length - 1;
    this.mask = 2 * this.mask + 1;
    buffer.length = 2 * end + 1;
    buffer.data = this.slots = new Int32Array(buffer.length);
    for (let slot = 0; slot < end; slot += SLOT_SIZE) {
      if (old[slot + VALUE] > 0) this.add(old[slot + LEFT], old[slot + RIGHT], old[slot + VALUE] - 1);
    }
  }
}
