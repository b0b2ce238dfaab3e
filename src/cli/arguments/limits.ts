// The `--max-…` options.
import type { Options as Flag } from "yargs";
import { UsageError } from "../../system/usage.ts";
import { DEFAULT_LIMITS, type Limits, LONGEST_TEXT } from "../../text/limits.ts";

const DESCRIPTIONS: Readonly<Record<keyof Limits, string>> = {
  input: "Bytes in a file that is read",
  output: "Bytes in one output",
  constant: "Nodes in a fused constant",
  states: "States of an automaton for tokens",
  work: "The parser's extra steps on one text",
  steps: "Steps of rewriting on one input",
  memory: "Bytes of memory for rewriting one input",
};
const NAMES: readonly (keyof Limits)[] = Object.keys(DESCRIPTIONS) as (keyof Limits)[];

export const LIMIT_FLAGS: Readonly<Record<string, Flag>> = flagsFor(["input", "output", "constant", "states", "work"]);
export const REWRITING_LIMIT_FLAGS: Readonly<Record<string, Flag>> = flagsFor(["steps", "memory"]);

function flagsFor(names: readonly (keyof Limits)[]): Record<string, Flag> {
  return Object.fromEntries(
    names.map((name) => {
      const amount = DEFAULT_LIMITS[name]
        .toString()
        .replace(/000000$/, "M")
        .replace(/000$/, "k");
      const describe = `${DESCRIPTIONS[name]}; ${amount} by default`;
      return [`max-${name}`, { type: "string", requiresArg: true, group: "Limits:", describe }];
    }),
  );
}

export function limitsGiven(flags: object): Partial<Limits> {
  const given = NAMES.flatMap((name) => {
    const written = (flags as Record<string, string | undefined>)[`max-${name}`];
    if (written === undefined) return [];
    const amount = amountOf(`--max-${name}`, written);
    if (amount > LONGEST_TEXT && (name === "input" || name === "output"))
      throw new UsageError(`--max-${name} can be at most ${LONGEST_TEXT / 1e6}M`);
    return [[name, amount]];
  });
  return Object.fromEntries(given);
}

/** `k`, `M` and `G` are powers of 1000, and `Ki`, `Mi` and `Gi` of 1024. */
function amountOf(flag: string, written: string): number {
  const [, digits, prefix, binary] = /^(\d+(?:\.\d+)?(?:e\d+)?) ?(?:([kmg])(i)?)?b?$/i.exec(written) ?? [];
  const amount = Math.floor(
    Number(digits) * (binary ? 1024 : 1000) ** ("kmg".indexOf(prefix?.toLowerCase() ?? "-") + 1),
  );
  if (!(amount > 0)) throw new UsageError(`${flag} takes a number above 0, such as 5000 or 20M, not ${written}`);
  return amount;
}
