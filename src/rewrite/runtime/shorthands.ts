// The long forms of `@shorthand` productions, as terms.
import type { List, Node, Tree } from "../../grammar/syntax/tree.ts";
import { longFormOf } from "../../unparser/shorthands.ts";
import { RewriteTerm, type Signature, spacingOf, type Value } from "../model/terms.ts";
import { listOf } from "../model/values.ts";

/** The long form of a shorthand. `name` is the token that stays as it is, and `finish` is given each new node. */
export function longForm(
  { con, args, origin }: RewriteTerm,
  name: RewriteTerm,
  finish: (term: RewriteTerm) => RewriteTerm = (term: RewriteTerm): RewriteTerm => term,
): RewriteTerm {
  const signature = con.sort.signature as Signature;
  const parts = [...args, name];
  const build = (tree: Tree): Value => {
    if (tree.kind === "gap") return parts[tree.index];
    if (tree.kind !== "node") return listOf((tree as List).parts.map(build));
    const { production, args: below } = tree as Node;
    return finish(new RewriteTerm(signature.constructorOf(production.key), below.map(build), origin, spacingOf(tree)));
  };
  return build(longFormOf(con.name, signature.language)) as RewriteTerm;
}
