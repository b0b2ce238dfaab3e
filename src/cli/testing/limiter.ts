/** Runs tasks in the order in which they are given, and only so many at once. After one has thrown, none starts. */
export class Limiter {
  private readonly waiting: (() => void)[] = [];
  private fault: { readonly thrown: unknown } | undefined;

  constructor(private free: number) {}

  async run<T>(task: () => Promise<T>): Promise<T> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      if (this.fault) throw this.fault.thrown;
      return await task();
    } catch (thrown) {
      this.fault ??= { thrown };
      throw thrown;
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.free++;
    }
  }
}

/** Like `Promise.all`, but it throws only when all have ended, so that no task is left behind. */
export async function allEnded<T>(tasks: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(tasks);
  return Promise.all(tasks);
}
