/** The cells that the threads share: whether the gate is open, and how many of them are inside. */
const IS_OPEN = 0;
const INSIDE = 1;

/** A thread may be stuck inside, such as on a pipe that nobody reads. */
const PATIENCE_MS: number = 2000;

/** Lets one thread say when others may do something, and wait until they are done with it. */
export class Gate {
  constructor(readonly cells: Int32Array = new Int32Array(new SharedArrayBuffer(8))) {}

  get isOpen(): boolean {
    return Atomics.load(this.cells, IS_OPEN) === 1;
  }

  open(): void {
    Atomics.store(this.cells, IS_OPEN, 1);
  }

  close(): void {
    const { cells } = this;
    Atomics.store(cells, IS_OPEN, 0);
    for (let inside = Atomics.load(cells, INSIDE); inside > 0; inside = Atomics.load(cells, INSIDE)) {
      if (Atomics.wait(cells, INSIDE, inside, PATIENCE_MS) === "timed-out") return;
    }
  }

  /** The result of `action`, or undefined if the gate is closed. */
  pass<T>(action: () => T): T | undefined {
    Atomics.add(this.cells, INSIDE, 1);
    try {
      return this.isOpen ? action() : undefined;
    } finally {
      Atomics.sub(this.cells, INSIDE, 1);
      Atomics.notify(this.cells, INSIDE);
    }
  }
}
