import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { quote } from "../../text/words.ts";
import { Closure, RewriteTerm, type Value } from "../model/terms.ts";
import { elementsOf, LIST } from "../model/values.ts";
import { writePart } from "./output.ts";
import { checkSize, NODES_BEFORE_SIZE_CHECK } from "./size.ts";

const WIDTH_IN_MESSAGES: number = 100;

/** Prints a value in the notation of .rw files. It may stop once it has more than `maxLength` characters. */
export function showValue(root: Value, input: ParseTree | undefined, maxLength: number = Infinity): string {
  let shown = "";
  const stack: (Value | [punctuation: string])[] = [root];
  const open = (start: string, parts: readonly Value[], end: string): void => {
    shown += start;
    stack.push([end]);
    for (let i = Math.min(parts.length, maxLength) - 1; i >= 0; i--) stack.push(parts[i], [i > 0 ? ", " : ""]);
  };
  for (let count = 0; stack.length > 0 && shown.length <= maxLength; count++) {
    const value = stack.pop() as Value | [string];
    if (count === NODES_BEFORE_SIZE_CHECK && root instanceof RewriteTerm) checkSize(root);
    if (Array.isArray(value)) shown += value[0];
    else if (value instanceof Closure) shown += "<function>";
    else if (!(value instanceof RewriteTerm))
      shown += typeof value === "string" ? quote(value.slice(0, maxLength + 1)) : value;
    else if (value.con.sort.signature) shown += `'${writePart(value, input, maxLength).replace(/['$]/g, "$&$&")}'`;
    else if (value.con.sort === LIST) open("[", elementsOf(value), "]");
    else if (value.args.length > 0) open(value.con.name === "Pair" ? "(" : `${value.con.name}(`, value.args, ")");
    else shown += value.con.name;
  }
  return shown;
}

/** Prints a value on one line, short enough for a message. */
export function describeValue(value: Value, input: ParseTree | undefined): string {
  const shown = showValue(value, input, 2 * WIDTH_IN_MESSAGES).replace(/\s*[\n\r]\s*/g, " ");
  return shown.length > WIDTH_IN_MESSAGES ? `${shown.slice(0, WIDTH_IN_MESSAGES)}…` : shown;
}
