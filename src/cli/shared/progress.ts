import type tty from "node:tty";
import { terminalAt } from "../../system/io.ts";

/** No progress is shown for work that ends within this time. */
const INITIAL_DELAY_MS: number = 1000;
const REFRESH_MS: number = 200;

/** One line on a terminal that is rewritten as work goes on. It writes nothing into a pipe or a file. */
export class Progress {
  private readonly terminal: tty.WriteStream | undefined = terminalAt(2);
  private due: number = INITIAL_DELAY_MS;
  private isShown: boolean = false;

  update(describe: () => string): void {
    const { terminal } = this;
    if (!terminal || performance.now() < this.due) return;
    terminal.write(`\r\x1b[K${describe().slice(0, (terminal.columns || 80) - 1)}`);
    this.isShown = true;
    this.due = performance.now() + REFRESH_MS;
  }

  /** Shows the line until `work` has ended, for a thread that only waits for it. */
  async during<T>(work: Promise<T>, describe: () => string): Promise<T> {
    const timer = setInterval(() => this.update(describe), REFRESH_MS);
    try {
      return await work;
    } finally {
      clearInterval(timer);
      this.clear();
    }
  }

  /** Must be called before anything else is printed. */
  clear(): void {
    if (this.isShown) this.terminal?.write("\r\x1b[K");
    this.isShown = false;
  }
}
