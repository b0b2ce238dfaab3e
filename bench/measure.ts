import { spawnSync } from "node:child_process";

export type Action = () => void;

/** Runs a program to its end, and fails unless it exits with `expected`. `check` receives its standard output. */
export function execute(
  program: string,
  args: readonly string[],
  cwd?: string,
  check?: (printed: string) => void,
  expected: number = 0,
): void {
  const stdout = check ? "pipe" : "ignore";
  const { status, output, error } = spawnSync(program, args, {
    cwd,
    stdio: ["ignore", stdout, "pipe"],
    maxBuffer: Infinity,
  });
  if (status !== expected) throw new Error(`${program} ${args.join(" ")} failed: ${error ?? output[2]}`);
  check?.(String(output[1]));
}

/**
 * The median seconds of each action, after one round that fills the caches. They take turns, so that a change in the
 * machine's load hits all alike.
 */
export function medians(actions: readonly Action[], rounds: number = 5): number[] {
  const times: number[][] = actions.map(() => []);
  for (const action of actions) action();
  for (let round = 0; round < rounds; round++) {
    for (const [i, action] of actions.entries()) {
      const start = performance.now();
      action();
      times[i].push((performance.now() - start) / 1000);
    }
  }
  return times.map((all) => all.sort((a, b) => a - b)[rounds >> 1]);
}
