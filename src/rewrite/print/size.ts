import { Failure } from "../../text/diagnostic.ts";
import { limits } from "../../text/limits.ts";
import { outputTooLong } from "../../unparser/errors.ts";
import { KEPT, RewriteTerm, type Value } from "../model/terms.ts";
import { bottomUp } from "../model/values.ts";

/** Writing stops to call `checkSize` after this many nodes, since sharing can make a term astronomically long. */
export const SURELY_SHORT: number = 100_000;

/** Each term counts a little, since empty ones can be doubled beyond all patience too. */
const LEAST_SIZE: number = 0.1;

/** Fails if a lower bound of the length of a term's text passes the limit. */
export function checkSize(root: RewriteTerm): void {
  const sizes = new Map<RewriteTerm, number>();
  const sizeOf = (value: Value): number =>
    value instanceof RewriteTerm ? (sizes.get(value) ?? 1) : String(value).length;
  const ownSize = ({ con }: RewriteTerm): number =>
    con.production?.symbols.reduce((sum, symbol) => sum + (symbol.kind === "literal" ? symbol.text.length : 0), 0) ??
    (con.sort.signature || con.sort.parameters.length > 0 ? 0 : con.name.length);
  bottomUp(
    root,
    (term) => term.look === KEPT || sizes.has(term),
    (term) =>
      sizes.set(
        term,
        term.args.reduce((sum: number, arg) => sum + sizeOf(arg), ownSize(term) || LEAST_SIZE),
      ),
  );
  if (sizeOf(root) > limits().output) throw new Failure(outputTooLong(undefined));
}
