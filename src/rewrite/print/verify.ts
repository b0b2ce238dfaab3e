import { checkReadsBack, type TreeLevel } from "../../cata/run/read-back.ts";
import { isChain } from "../../grammar/chains.ts";
import type { Production } from "../../grammar/language.ts";
import type { Span } from "../../text/source.ts";
import type { RewriteTerm } from "../model/terms.ts";
import { elementsOf } from "../model/values.ts";

/** Fails unless the output parses to the term that was built. */
export function verifyTerm(root: RewriteTerm, text: string, originOf: (offset: number) => Span): void {
  const { signature, name } = root.con.sort;
  if (signature) checkReadsBack({ root, unfold }, { text, language: signature.language, start: name, originOf });
}

function unfold(top: RewriteTerm): TreeLevel<RewriteTerm> {
  let term = top;
  const chain: Production[] = [];
  for (; term.con.production && isChain(term.con.production); term = term.args[0] as RewriteTerm)
    chain.push(term.con.production);
  const { production, name } = term.con;
  if (!production) return { type: name, text: term.args[0] as string, chain };
  const args = (term.args as RewriteTerm[]).map((arg, i) =>
    production.slots[i].kind === "list" ? (elementsOf(arg) as RewriteTerm[]) : arg,
  );
  return { production, args, chain };
}
