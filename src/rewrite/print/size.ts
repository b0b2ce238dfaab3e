import { Failure } from "../../text/diagnostic.ts";
import { limits } from "../../text/limits.ts";
import { outputTooLong } from "../../unparser/errors.ts";
import { KEPT, RewriteTerm, type Value } from "../model/terms.ts";
import { bottomUp } from "../model/values.ts";

/** Printing calls `checkSize` after this many nodes, since sharing can make a term's text exponentially long. */
export const NODES_BEFORE_SIZE_CHECK: number = 100_000;

/** Even an empty term counts a little, since an exponential number of them would take too long to print. */
const MIN_SIZE: number = 0.1;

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
    (term) => term.spacing === KEPT || sizes.has(term),
    (term) =>
      sizes.set(
        term,
        term.args.reduce((sum: number, arg) => sum + sizeOf(arg), ownSize(term) || MIN_SIZE),
      ),
  );
  if (sizeOf(root) > limits().output) throw new Failure(outputTooLong(undefined));
}
