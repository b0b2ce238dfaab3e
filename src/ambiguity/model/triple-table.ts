/** The value of a key that has none. */
export const ABSENT: number = 0;

/** A slot holds the three numbers of its key, and then the value. */
const SLOT_SIZE = 4;
const VALUE = 3;
const FIRST_SLOTS: number = 256;

/**
 * A hash table from three 32-bit integers to one, with open addressing. A `Map` would need the three as one number,
 * which is too large to be a small integer and so would be allocated at every look-up.
 */
export class TripleTable {
  private slots: Int32Array = new Int32Array(FIRST_SLOTS * SLOT_SIZE);
  private count: number = 0;

  get(a: number, b: number, c: number): number {
    return this.slots[this.find(a, b, c) + VALUE];
  }

  /** `value` must not be `ABSENT`. */
  set(a: number, b: number, c: number, value: number): void {
    const { slots } = this;
    const at = this.find(a, b, c);
    const isNew = slots[at + VALUE] === ABSENT;
    slots[at] = a;
    slots[at + 1] = b;
    slots[at + 2] = c;
    slots[at + VALUE] = value;
    if (isNew && ++this.count * 2 * SLOT_SIZE > slots.length) this.grow();
  }

  /** The slot with this key, or the free one in which it belongs. */
  private find(a: number, b: number, c: number): number {
    const { slots } = this;
    const mask = slots.length - SLOT_SIZE;
    const hash = Math.imul(Math.imul(a, 0x2c1b3c6d) ^ Math.imul(b, 0x297a2d39) ^ c, 0x1b873593);
    let at = (hash ^ (hash >>> 15)) & mask;
    while (slots[at + VALUE] !== ABSENT && (slots[at] !== a || slots[at + 1] !== b || slots[at + 2] !== c))
      at = (at + SLOT_SIZE) & mask;
    return at;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 4);
    this.count = 0;
    for (let at = 0; at < old.length; at += SLOT_SIZE)
      if (old[at + VALUE] !== ABSENT) this.set(old[at], old[at + 1], old[at + 2], old[at + VALUE]);
  }
}
