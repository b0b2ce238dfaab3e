// A JavaScript engine whose heap is full ends the process, with no way to catch that. So the loops whose memory grows
// with their input say what they allocate, and fail like any other limit while there is still room to report it.

/** The engine's heap, in bytes. `used` includes garbage until `collect` is called. */
export interface Heap {
  used(): number;
  capacity(): number;
  collect(): void;
  /** Throws the failure for a heap that is full. */
  fail(): never;
}

/** About what one small object takes, with the array or the table entry that holds it. */
export const OBJECT_BYTES: number = 100;

const BYTES_BETWEEN_CHECKS: number = 1 << 20;
/** A fuller heap is collected. If it is then still above the second share, it would soon have to be collected again. */
const COLLECTED_ABOVE: number = 0.8;
const FULL_ABOVE: number = 0.7;

let heap: Heap | undefined;
/** No heap is so small that it must be checked during a short run. */
let bytesUntilCheck: number = 8 * BYTES_BETWEEN_CHECKS;

/** Only the command sets one. The API leaves the heap to the program that owns it. */
export function setHeap(engineHeap: Heap): void {
  heap = engineHeap;
}

/** Fails if the heap has no room for about this many more bytes. It is cheap enough to call for each object. */
export function reserveMemory(bytes: number = OBJECT_BYTES): void {
  bytesUntilCheck -= bytes;
  if (bytesUntilCheck >= 0) return;
  bytesUntilCheck = BYTES_BETWEEN_CHECKS;
  if (!hasRoomFor(bytes)) heap?.fail();
}

export function hasRoomFor(bytes: number): boolean {
  if (!heap || heap.used() + bytes <= COLLECTED_ABOVE * heap.capacity()) return true;
  heap.collect();
  return heap.used() + bytes <= FULL_ABOVE * heap.capacity();
}

/** For a message: `the 2,048 MB of memory that Node allows`. */
export function describeHeap(): string {
  return `the ${heapMegabytes().toLocaleString("en")} MB of memory that Node allows`;
}

export function heapAdvice(): string {
  return `NODE_OPTIONS=--max-old-space-size=${2 * heapMegabytes()} allows twice as much`;
}

function heapMegabytes(): number {
  return Math.round((heap?.capacity() ?? 0) / 2 ** 20);
}
