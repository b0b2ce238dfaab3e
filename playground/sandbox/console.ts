// The `console` that a program finds in the sandbox.
import { builtins } from "./builtins.ts";
import { format, inspect } from "./inspect.ts";
import type { Level } from "./messages.ts";

/** Prints an entry. If there is an `error`, the entry shows its stack. */
export type Print = (level: Level, text: string, error?: unknown) => void;

export function consoleMethods(print: Print): Partial<Console> {
  const counts = new Map<string, number>();
  const startTimes = new Map<string, number>();
  let indent = "";

  const write = (level: Level, values: readonly unknown[], located?: Error): void => {
    const text = indent + format(values).replaceAll("\n", `\n${indent}`);
    print(level, text, located ?? values.find((value) => value instanceof builtins.Error));
  };
  const log = (...values: unknown[]): void => write("log", values);
  const group = (...values: unknown[]): void => {
    if (values.length > 0) log(...values);
    indent += "  ";
  };
  const timeLog = (label: string = "default", ...values: unknown[]): void => {
    const start = startTimes.get(label);
    if (start === undefined) write("warning", ["There is no timer %o.", label]);
    else log("%s: %s ms", label, (builtins.performance.now() - start).toFixed(1), ...values);
  };

  return {
    log,
    info: log,
    debug: log,
    dirxml: log,
    dir: (value: unknown): void => log(inspect(value)),
    table: (rows: unknown): void => log(rows),
    warn: (...values: unknown[]): void => write("warning", values),
    error: (...values: unknown[]): void => write("error", values),
    trace: (...values: unknown[]): void => write("log", [labelled("Trace", values)], new builtins.Error()),
    assert: (holds?: boolean, ...values: unknown[]): void => {
      if (!holds) write("error", [labelled("Assertion failed", values)], new builtins.Error());
    },
    group,
    groupCollapsed: group,
    groupEnd: (): void => {
      indent = indent.slice(2);
    },
    count: (label: string = "default"): void => {
      counts.set(label, (counts.get(label) ?? 0) + 1);
      log("%s: %d", label, counts.get(label));
    },
    countReset: (label: string = "default"): void => void counts.delete(label),
    time: (label: string = "default"): void => void startTimes.set(label, builtins.performance.now()),
    timeLog,
    timeEnd: (label: string = "default"): void => {
      timeLog(label);
      startTimes.delete(label);
    },
  };
}

function labelled(label: string, values: readonly unknown[]): string {
  return values.length > 0 ? `${label}: ${format(values)}` : label;
}
