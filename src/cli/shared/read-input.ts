import { type Decoded, encodingGiven } from "../../system/encoding.ts";
import { read, report } from "../../system/io.ts";
import type { CommandOptions } from "./options.ts";

/** Reads the input of a command that takes only one, and reports any doubt about its encoding. */
export function readInput({ inputs, encoding, quiet }: CommandOptions): Decoded {
  const input = read(inputs[0], encodingGiven(encoding));
  if (!quiet) report(input.warnings ?? []);
  return input;
}
