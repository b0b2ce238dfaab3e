/** A queue that gives out its shortest entry first, and entries of one length in the order in which they came. */
export class ShortestFirst<T> {
  private readonly buckets: Map<number, { entries: T[]; next: number }> = new Map();
  /** The lengths that have a bucket, the shortest last. There are few. */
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
    const length = this.lengths[this.lengths.length - 1];
    const bucket = this.buckets.get(length);
    if (bucket && bucket.next === bucket.entries.length - 1) this.buckets.delete(this.lengths.pop() as number);
    return bucket?.entries[bucket.next++];
  }
}
