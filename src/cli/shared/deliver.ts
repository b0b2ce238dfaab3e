import { type Decoded, encode, UTF_8 } from "../../system/encoding.ts";
import { print } from "../../system/io.ts";
import { writeWhole } from "../../system/write.ts";
import { joined } from "../../text/builder.ts";
import { Failure } from "../../text/diagnostic.ts";
import { limits } from "../../text/limits.ts";
import { outputTooLong } from "../../unparser/errors.ts";
import { checkOutputs } from "./jobs.ts";
import type { CommandOptions } from "./options.ts";
import type { LoadedTerm } from "./term.ts";

/**
 * Prints a command's result, or writes it to the file that `-o` names. If the result was made `from` an input, the file
 * gets that input's encoding.
 */
export function deliver(
  text: string | readonly string[],
  { inputs: [input], output }: CommandOptions,
  { files }: Pick<LoadedTerm, "files">,
  from?: Decoded,
  mode?: number,
): void {
  checkOutputs([{ input, output }], files);
  const pieces = [text].flat();
  if (pieces.reduce((sum, piece) => sum + Buffer.byteLength(piece), 0) > limits().output)
    throw new Failure(outputTooLong(undefined));
  if (output === undefined) return void print(pieces);
  // A text in pieces is a tree, whose strings escape whatever UTF-8 cannot hold. It may be too large to join.
  const isReady = !from || (from.encoding === UTF_8 && typeof text !== "string");
  writeWhole(output, isReady ? pieces : encode(output, joined(pieces), from), mode);
}
