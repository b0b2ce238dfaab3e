import type { Text } from "../grammar/tree.ts";
import { toAbstract } from "../parser/abstract.ts";
import type { ParseTree } from "../parser/parse-tree.ts";
import { Failure } from "../text/diagnostic.ts";
import { noFreshName } from "../unparser/errors.ts";
import { FreshNames } from "../unparser/names.ts";
import type { Naming } from "../unparser/rewriting.ts";
import { apply } from "./apply.ts";
import { capturesIn } from "./capture.ts";
import { nameCaptured } from "./errors.ts";
import { namesOf } from "./hygiene.ts";
import { Surveyor } from "./survey.ts";
import type { Rule, Transformation } from "./transformation.ts";

/** Keeps each program's names and the templates' names apart. */
export function namings(transformation: Transformation): (tree: ParseTree) => Naming {
  const { target, rules } = transformation;
  if (![...rules.values()].some(({ tree }) => tree.hasTokens)) {
    return (): Naming => ({ fresh: new FreshNames(target, () => false), renamed: new Map() });
  }
  const surveyor = new Surveyor(transformation);
  return (tree: ParseTree): Naming => {
    const { names, mayBind, rules: used } = surveyor.survey(tree);
    const templates = Array.from(used, (each) => namesOf(each, target));
    const reserved = new Set(templates.flatMap((each) => [...each.reserved]));
    const fresh = new FreshNames(target, (spelling) => names.has(spelling) || reserved.has(spelling));
    const isAtRisk = templates.some(({ free }) => [...free].some(({ text }) => mayBind.has(text)));
    return { fresh, renamed: isAtRisk ? renameCaptors(transformation, tree, used, fresh) : new Map() };
  };
}

/** New spellings, by node, for the user's binders that would capture a template's free name, and for their uses. */
function renameCaptors(
  transformation: Transformation,
  parsed: ParseTree,
  used: ReadonlySet<Rule>,
  fresh: FreshNames,
): Map<number, string> {
  const { target } = transformation;
  const nodes = new Map<Text, number>();
  const program = toAbstract(parsed, parsed.root, {
    observe: (tree, node) => tree.kind === "text" && nodes.set(tree, node),
  });
  const users = new Map(
    [...used].flatMap((each) => Array.from(namesOf(each, target).free, (token) => [token, each] as const)),
  );
  const built = apply(transformation, program, (each) => namesOf(each, target).tree);
  const captures = capturesIn(built, target, {
    isOuter: (token) => nodes.has(token),
    isFreeInTemplate: (token) => users.has(token),
    isBoundInTemplate: (token) => token.bound !== undefined,
  });
  const renamed = new Map<number, string>();
  for (const { binder, space, type, use, tokens, isConsistent } of captures) {
    const at = parsed.span(nodes.get(binder) as number);
    if (!isConsistent || target.approximate.has(space))
      throw new Failure(nameCaptured(at, binder.text, users.get(use) as Rule));
    const spelling = fresh.take({ text: binder.text, type });
    if (spelling === undefined) throw new Failure(noFreshName(at, binder.text, type));
    for (const token of tokens) renamed.set(nodes.get(token) as number, spelling);
  }
  return renamed;
}
