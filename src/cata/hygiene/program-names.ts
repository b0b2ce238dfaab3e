import { NameSet } from "../../grammar/name-equality.ts";
import { knownText } from "../../grammar/syntax/made-tokens.ts";
import { bottomUp, childrenOf, subtrees, type Text, type Tree, text, withChildren } from "../../grammar/syntax/tree.ts";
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
  /** Once the output is written: whether a name that was made from parts is also one of a template. */
  meetsMadeName(): boolean;
}

/** Keeps each program's names and the templates' names apart. `made` are further names that count as the program's. */
export function namings(
  transformation: Transformation,
  warns: boolean,
): (tree: ParseTree, made?: ReadonlySet<string>) => ProgramNames {
  const { target, rules } = transformation;
  if (![...rules.values()].some(({ tree }) => tree.hasTokens)) {
    const fresh = new FreshNames(target, () => false);
    return (): ProgramNames => ({
      fresh,
      renamed: new Map(),
      made: new Set(),
      warnings: [],
      meetsMadeName: (): boolean => false,
    });
  }
  const finder = new NameUsageFinder(transformation);
  return (tree: ParseTree, madeBefore: ReadonlySet<string> = new Set()): ProgramNames => {
    const usage = finder.usageIn(tree);
    const { names, mayBind, rules: used } = usage;
    const known = new NameSet(target, madeBefore);
    const templates = Array.from(used, (each) => namesOf(each, target));
    const reserved = new NameSet(
      target,
      templates.flatMap((each) => [...each.reserved]),
    );
    const fresh = new FreshNames(
      target,
      (spelling) => names.has(spelling) || reserved.has(spelling) || known.has(spelling),
    );
    const unrenamed = unrenamedIn(used, target);
    const spellings = Array.from(unrenamed.keys(), (token) => token.text);
    const isAtRisk = spellings.some((each) => mayBind.has(each) || known.has(each));
    const made = new Set<string>();
    return {
      fresh,
      made,
      renamed: isAtRisk
        ? renameCaptors(
            transformation,
            tree,
            unrenamed,
            fresh,
            finder.unrelatedTo(tree, new NameSet(target, spellings)),
          )
        : new Map(),
      warnings: warns ? nameClashes(tree, usage, finder, target) : [],
      meetsMadeName: (): boolean => {
        const madeNames = new NameSet(target, made);
        return made.size > 0 && [...fresh.taken, ...spellings].some((each) => madeNames.has(each));
      },
    };
  };
}

/** New spellings, by node, for the user's binders that meet an `unrenamed` name of a template, and for their uses. */
function renameCaptors(
  transformation: Transformation,
  parsed: ParseTree,
  unrenamed: ReadonlyMap<Text, Rule>,
  fresh: FreshNames,
  isUnrelated: (node: number) => boolean,
): Map<number, string> {
  const { target } = transformation;
  const nodes = new Map<Text, number>();
  const program = toAbstract(parsed, parsed.root, {
    isLeftOut: isUnrelated,
    observe: (tree, node) => tree.kind === "text" && nodes.set(tree, node),
  });
  const applied = apply(transformation, program, { instance: (each) => namesOf(each, target).tree, keepsTokens: true });
  // A made name counts as the user's, and has the place of its first part. It cannot be renamed.
  const made = new Map<Text, number>();
  const built = bottomUp(
    applied,
    (tree) => (tree.kind === "call" ? [] : childrenOf(tree)),
    (tree, below: Tree[]) => {
      if (tree.kind !== "call") return withChildren(tree, below);
      const token = text(knownText(tree));
      const [node = parsed.root.node] = [...subtrees(tree)].flatMap((each) => nodes.get(each as Text) ?? []);
      made.set(token, node);
      return token;
    },
  );
  const captures = capturesIn(built, target, {
    isOuter: (token) => nodes.has(token) || made.has(token),
    isUnrenamedInTemplate: (token) => unrenamed.has(token),
    isBoundInTemplate: (token) => token.bound !== undefined,
  });
  const renamed = new Map<number, string>();
  for (const { binder, space, type, other, isHidden, isFixed, tokens, isConsistent } of captures) {
    const at = parsed.span((nodes.get(binder) ?? made.get(binder)) as number);
    if (isFixed || [...tokens].some((token) => made.has(token)) || !isConsistent || target.approximate.has(space))
      throw new Failure(nameCaptured(at, binder.text, unrenamed.get(other) as Rule, isHidden));
    const spelling = fresh.take({ text: binder.text, type });
    if (spelling === undefined) throw new Failure(noFreshName(at, binder.text, type));
    for (const token of tokens) renamed.set(nodes.get(token) as number, spelling);
  }
  return renamed;
}
