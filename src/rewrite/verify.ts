import { readBack } from "../cata/verify.ts";
import { Failure } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { readsBackOtherwise } from "./errors.ts";
import { termOf } from "./input.ts";
import { NO_ORIGIN, type Term } from "./values.ts";

/** Fails unless the output parses to the term that was built. */
export function verifyTerm(built: Term, output: string, originOf: (offset: number) => Span): void {
  const { signature, name } = built.con.sort;
  if (!signature) return;
  const tree = readBack(output, signature.language, name, originOf);
  for (const pairs: [Term, Term, number][] = [[built, termOf(tree, signature), tree.root.node]]; pairs.length > 0; ) {
    const [a, b, around] = pairs.pop() as [Term, Term, number];
    const node = b.origin === NO_ORIGIN ? around : b.origin;
    if (a.con !== b.con || (a.con.token && a.args[0] !== b.args[0]))
      throw new Failure(readsBackOtherwise(originOf(tree.start(node)), tree.text(node), a.con.name, b.con.name));
    if (!a.con.token) for (const [i, arg] of a.args.entries()) pairs.push([arg as Term, b.args[i] as Term, node]);
  }
}
