import { unparseSyntax } from "../../algebra/operations.ts";
import { readTree } from "../../notation/read.ts";
import { placedAt } from "../../text/diagnostic.ts";
import { deliver } from "../shared/deliver.ts";
import type { CommandOptions } from "../shared/options.ts";
import { readInput } from "../shared/read-input.ts";
import { load } from "../shared/term.ts";

export async function unparse(options: CommandOptions): Promise<void> {
  const loaded = load(options);
  const input = readInput(options);
  const { source } = input;
  const syntax = /^\s*\{/.test(source.text)
    ? (await import("../../notation/json.ts")).readJsonTree(source)
    : readTree(source);
  const text = placedAt(source.span(0), () => unparseSyntax(loaded, syntax, options.start));
  deliver(text, options, loaded, input);
}
