// Puts in the `@brackets` production where a tree's text would read back as another tree.
import type { Production } from "../grammar/language.ts";
import { noBrackets } from "../grammar/precedence/errors.ts";
import type { Edge, Operators } from "../grammar/precedence/operators.ts";
import { list, node, type Tree, wrapped } from "../grammar/syntax/tree.ts";
import { Failure } from "../text/diagnostic.ts";

/** `tree`, whose root is a node of `production` that cannot lie on `edge`, in brackets that touch it where they may. */
export function inBrackets(tree: Tree, production: Production, edge: Edge, operators: Operators): Tree {
  const brackets = operators.bracketsAt(edge, production);
  if (!brackets) throw new Failure(noBrackets(undefined, production, edge.owner, "this tree has", operators.language));
  const { symbols, slots } = brackets.production;
  const inside = wrapped(brackets.inside, tree);
  const isWord = (i: number): boolean => symbols[i].kind === "literal" && /^[\p{L}\p{N}]+$/u.test(symbols[i].text);
  const isRoomy = slots[0].kind === "list";
  const spaces = symbols.slice(1).map((_, i) => (isRoomy || isWord(i) || isWord(i + 1) ? " " : ""));
  return wrapped(brackets.outside, node(brackets.production, [isRoomy ? list([inside]) : inside], spaces));
}
