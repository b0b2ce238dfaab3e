/** Nothing is shown for work that is over before a person would wonder. */
const PATIENCE_MS: number = 1000;
const REFRESH_MS: number = 200;

/** One line on a terminal that is rewritten as work goes on. It writes nothing into a pipe or a file. */
export class Progress {
  private due: number = process.stderr.isTTY ? PATIENCE_MS : Infinity;
  private isShown: boolean = false;

  update(describe: () => string): void {
    if (performance.now() < this.due) return;
    process.stderr.write(`\r\x1b[K${describe().slice(0, (process.stderr.columns || 80) - 1)}`);
    this.isShown = true;
    this.due = performance.now() + REFRESH_MS;
  }

  /** Must come before anything else is printed. */
  clear(): void {
    if (this.isShown) process.stderr.write("\r\x1b[K");
    this.isShown = false;
  }
}
