import fc from "fast-check";

/** `SEED=7 EFFORT=20 npm test` looks further than the quick, fixed run. */
const SEED = Number(process.env.SEED ?? 1);
const EFFORT = Number(process.env.EFFORT ?? 1);

export class Dice {
  constructor(private state: number) {}

  below(limit) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 15), 0x2c1b3c6d);
    return Math.floor((((mixed ^ (mixed >>> 13)) >>> 0) / 2 ** 32) * limit);
  }

  chance(probability) {
    return this.below(1000) < probability * 1000;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  /** From `least` to `most` results of `make`. */
  some(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, i) => make(i));
  }
}

/**
 * Holds `property` on `runs` seeded throws. It may return tags for what it met; each of `wanted` must come up in a
 * fiftieth of the runs, so that a generator cannot make the property empty without notice.
 */
export function forAll(runs, property, wanted = []) {
  const counts = new Map(wanted.map((tag) => [tag, 0]));
  const throws = fc.noShrink(fc.noBias(fc.integer()));
  const counted = (seed) => {
    for (const tag of new Set([property(new Dice(seed))].flat())) counts.set(tag, (counts.get(tag) ?? 0) + 1);
  };
  fc.assert(fc.property(throws, counted), { seed: SEED, numRuns: runs * EFFORT });
  const rare = wanted.filter((tag) => counts.get(tag) < (runs * EFFORT) / 50);
  if (rare.length > 0) throw new Error(`too few cases of ${rare.join(", ")}: ${JSON.stringify([...counts])}`);
  return counts;
}
