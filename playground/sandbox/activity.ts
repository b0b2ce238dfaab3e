// Finds out when a program has nothing more to do, which a browser does not say.

/** A program counts as idle once it has been quiet for this long, so that a rejection is reported first. */
const QUIET_MS: number = 50;

const { setTimeout, setInterval, clearTimeout } = globalThis;

/** Counts the program's timers, and reports when it becomes idle and when it wakes up. */
export class Activity {
  private readonly pending: Set<unknown> = new Set();
  private quiet: number | undefined;
  private isIdle: boolean = false;

  constructor(private readonly report: (state: "busy" | "idle") => void) {}

  /** Replacements for the global timer functions. */
  timerFunctions(): object {
    const clear = (id?: number): void => {
      clearTimeout(id);
      this.end(id);
    };
    return {
      setTimeout: (handler: TimerHandler, delay?: number, ...values: unknown[]): number => {
        const id = this.begin(setTimeout(handler, delay, ...values));
        // Timers of one delay fire in order, so this one comes after the program's, whatever that throws.
        setTimeout(() => this.end(id), delay);
        return id;
      },
      setInterval: (...values: Parameters<typeof setInterval>): number => this.begin(setInterval(...values)),
      clearTimeout: clear,
      clearInterval: clear,
    };
  }

  /** The program is busy at least until `end` is called with this task. */
  begin<T>(task: T): T {
    this.pending.add(task);
    this.wake();
    return task;
  }

  end(task: unknown): void {
    if (this.pending.delete(task)) this.wake();
  }

  wake(): void {
    if (this.isIdle) this.report("busy");
    this.isIdle = false;
    clearTimeout(this.quiet);
    if (this.pending.size > 0) return;
    this.quiet = setTimeout(() => {
      this.isIdle = true;
      this.report("idle");
    }, QUIET_MS);
  }
}
