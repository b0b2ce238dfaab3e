// Answers `banana --complete`, which the scripts of `banana completion` call on each Tab.
import { entriesOf } from "../../system/files.ts";
import { print } from "../../system/io.ts";
import { SHIPPED_FOLDERS } from "../../system/shipped-files.ts";
import type { Command } from "./command.ts";

/** Prints the completions of the last of `words`, one on each line. */
export function complete(commands: readonly Command[], words: readonly string[]): void {
  const prefix = words.at(-1) ?? "";
  const fitting = candidates(commands, words.slice(0, -1), prefix).filter((word) => word.startsWith(prefix));
  print(fitting.map((word) => `${word}\n`).join(""));
}

function candidates(commands: readonly Command[], before: readonly string[], prefix: string): readonly string[] {
  if (before.length === 0) return [...commands.map(({ name }) => name), "--help", "--version"];
  const command = commands.find(({ name }) => name === before[0]);
  if (!command) return [];
  const flags = Object.entries(command.flags).filter(([, { hidden }]) => !hidden);
  const spelled = (name: string): string => (name.length > 1 ? `--${name}` : `-${name}`);
  const awaited = flags.find(([name]) => spelled(name) === before.at(-1))?.[1];
  if (awaited?.requiresArg) return awaited.choices?.map(String) ?? [];
  if (prefix.startsWith("-")) return [...flags.map(([name]) => spelled(name)), "--help"];
  const takesRules = "rules" in command.operands;
  const isShippable = before.length === 1 && (takesRules || "term" in command.operands);
  if (!isShippable || entriesOf(".").some((entry) => entry.name.startsWith(prefix))) return [];
  return SHIPPED_FOLDERS.flatMap(entriesOf)
    .map(({ name }) => name)
    .filter((name) => (takesRules ? /\.rw$/ : /\.[lx]$/).test(name));
}
