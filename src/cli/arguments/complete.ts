// Answers `banana --complete`, which the scripts of `banana completion` call on each Tab.
import { entriesOf } from "../../system/files.ts";
import { print } from "../../system/io.ts";
import { LIBRARY } from "../../system/shipped-files.ts";
import type { Command } from "./command.ts";

/** Prints what the last of `words` may become. */
export function complete(commands: readonly Command[], words: readonly string[]): void {
  const begun = words.at(-1) ?? "";
  const fitting = candidates(commands, words.slice(0, -1), begun).filter((word) => word.startsWith(begun));
  print(fitting.map((word) => `${word}\n`).join(""));
}

function candidates(commands: readonly Command[], before: readonly string[], begun: string): readonly string[] {
  if (before.length === 0) return [...commands.map(({ name }) => name), "--help", "--version"];
  const command = commands.find(({ name }) => name === before[0]);
  if (!command) return [];
  const flags = Object.entries(command.flags).filter(([, { hidden }]) => !hidden);
  const spelled = (name: string): string => (name.length > 1 ? `--${name}` : `-${name}`);
  const awaited = flags.find(([name]) => spelled(name) === before.at(-1))?.[1];
  if (awaited?.requiresArg) return awaited.choices?.map(String) ?? [];
  if (begun.startsWith("-")) return [...flags.map(([name]) => spelled(name)), "--help"];
  const takesRules = "rules" in command.operands;
  const isShippable = before.length === 1 && (takesRules || "term" in command.operands);
  if (!isShippable || entriesOf(".").some((entry) => entry.name.startsWith(begun))) return [];
  return LIBRARY.flatMap(entriesOf)
    .map(({ name }) => name)
    .filter((name) => (takesRules ? /\.rw$/ : /\.[lx]$/).test(name));
}
