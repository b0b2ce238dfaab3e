// Recursion of any depth: functions are written as generators, and `drive` keeps their call stack on the heap.

/** A computation that yields each call that it makes, and is resumed with that call's result. */
export type Deep<T> = Generator<Deep<unknown>, T, never>;

/** A computation returns this to have `drive` continue with `tailCall` in its place. */
const TAIL_CALL: unique symbol = Symbol("tail call");
let tailCall: Deep<unknown>;

/** Makes a tail call. Its result must be returned at once. */
export function tail(next: Deep<unknown>): typeof TAIL_CALL {
  tailCall = next;
  return TAIL_CALL;
}

/** Runs a deep computation with its stack on the heap. */
export function drive<T>(first: Deep<T>): T {
  const stack: Deep<unknown>[] = [];
  let current: Deep<unknown> | undefined = first;
  let value: unknown;
  while (current) {
    const step: IteratorResult<Deep<unknown>, unknown> = current.next(value as never);
    value = step.value;
    if (step.done) {
      current = value === TAIL_CALL ? tailCall : stack.pop();
    } else {
      stack.push(current);
      current = step.value;
    }
  }
  return value as T;
}
