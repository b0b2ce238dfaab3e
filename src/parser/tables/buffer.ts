/** A growable array of integers that holds records. A record is referred to by its offset. */
export class IntBuffer {
  /** Replaced when the buffer grows, so do not hold it across a call of `allocate`. */
  data: Int32Array;
  length: number = 0;

  constructor(capacity: number = 256) {
    this.data = new Int32Array(capacity);
  }

  /** Appends `size` integers and returns the offset of the first. After `clear`, they may hold old values. */
  allocate(size: number): number {
    const offset = this.length;
    this.length += size;
    if (this.length > this.data.length) this.grow();
    return offset;
  }

  push(value: number): void {
    const offset = this.allocate(1);
    this.data[offset] = value;
  }

  /** Empties the buffer, and makes sure that it can hold `capacity` integers without growing. */
  clear(capacity: number = 0): void {
    this.length = 0;
    if (capacity > this.data.length) this.data = new Int32Array(capacity);
  }

  /** Takes over `contents` without copying it. */
  adopt(contents: Int32Array): void {
    this.data = contents;
    this.length = contents.length;
  }

  private grow(): void {
    const grown = new Int32Array(Math.max(this.length, this.data.length * 2));
    grown.set(this.data);
    this.data = grown;
  }
}
