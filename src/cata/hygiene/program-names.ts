import type { Text } from "../../grammar/syntax/tree.ts";
import { toAbstract } from "../../parser/tree/abstract.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import { noFreshName } from "../../unparser/errors.ts";
import type { Naming } from "../../unparser/names.ts";
import { FreshNames } from "../../unparser/names.ts";
import { apply } from "../apply.ts";
import { nameCaptured } from "../errors.ts";
import type { Rule, Transformation } from "../transformation.ts";
import { capturesIn } from "./capture.ts";
import { namesOf, unrenamedIn } from "./hygiene.ts";
import { nameClashes } from "./name-clashes.ts";
import { NameUsageFinder } from "./name-usage.ts";

export interface ProgramNames extends Naming {
  /** The names that could not be kept apart. */
  readonly warnings: readonly Diagnostic[];
}

/** Keeps each program's names and the templates' names apart. */
export function namings(transformation: Transformation, warns: boolean): (tree: ParseTree) => ProgramNames {
  const { target, rules } = transformation;
  if (![...rules.values()].some(({ tree }) => tree.hasTokens)) {
    return (): ProgramNames => ({ fresh: new FreshNames(target, () => false), renamed: new Map(), warnings: [] });
  }
  const surveyor = new NameUsageFinder(transformation);
  return (tree: ParseTree): ProgramNames => {
    const survey = surveyor.survey(tree);
    const { names, mayBind, rules: used } = survey;
    const templates = Array.from(used, (each) => namesOf(each, target));
    const reserved = new Set(templates.flatMap((each) => [...each.reserved]));
    const fresh = new FreshNames(target, (spelling) => names.has(spelling) || reserved.has(spelling));
    const unrenamed = unrenamedIn(used, target);
    const isAtRisk = [...unrenamed.keys()].some(({ text }) => mayBind.has(text));
    const renamed = isAtRisk ? renameCaptors(transformation, tree, unrenamed, fresh) : new Map();
    return { fresh, renamed, warnings: warns ? nameClashes(tree, survey, surveyor, target) : [] };
  };
}

/** New spellings, by node, for the user's binders that meet an `unrenamed` name of a template, and for their uses. */
function renameCaptors(
  transformation: Transformation,
  parsed: ParseTree,
  unrenamed: ReadonlyMap<Text, Rule>,
  fresh: FreshNames,
): Map<number, string> {
  const { target } = transformation;
  const nodes = new Map<Text, number>();
  const program = toAbstract(parsed, parsed.root, {
    observe: (tree, node) => tree.kind === "text" && nodes.set(tree, node),
  });
  const built = apply(transformation, program, (each) => namesOf(each, target).tree);
  const captures = capturesIn(built, target, {
    isOuter: (token) => nodes.has(token),
    isUnrenamedInTemplate: (token) => unrenamed.has(token),
    isBoundInTemplate: (token) => token.bound !== undefined,
  });
  const renamed = new Map<number, string>();
  for (const { binder, space, type, other, isHidden, isFixed, tokens, isConsistent } of captures) {
    const at = parsed.span(nodes.get(binder) as number);
    if (isFixed || !isConsistent || target.approximate.has(space))
      throw new Failure(nameCaptured(at, binder.text, unrenamed.get(other) as Rule, isHidden));
    const spelling = fresh.take({ text: binder.text, type });
    if (spelling === undefined) throw new Failure(noFreshName(at, binder.text, type));
    for (const token of tokens) renamed.set(nodes.get(token) as number, spelling);
  }
  return renamed;
}
