/** A priority queue by length: the shortest entry comes out first, and entries of equal length in order of arrival. */
export class ShortestFirst<T> {
  private readonly buckets: Map<number, { entries: T[]; next: number }> = new Map();
  /** The lengths that have a bucket, in descending order. There are only a few at a time. */
  private readonly lengths: number[] = [];

  push(length: number, entry: T): void {
    const bucket = this.buckets.get(length);
    if (bucket) {
      bucket.entries.push(entry);
      return;
    }
    this.buckets.set(length, { entries: [entry], next: 0 });
    this.lengths.splice(this.lengths.findLastIndex((other) => other > length) + 1, 0, length);
  }

  pop(): T | undefined {
    if (this.lengths.length === 0) return undefined;
    const length = this.lengths[this.lengths.length - 1];
    const bucket = this.buckets.get(length);
    if (bucket && bucket.next === bucket.entries.length - 1) this.buckets.delete(this.lengths.pop() as number);
    return bucket?.entries[bucket.next++];
  }
}
