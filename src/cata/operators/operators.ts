import { type Language, type Production, withGroups } from "../../grammar/language.ts";
import { addLanguages, unite } from "../../grammar/operators/add.ts";
import { corrected } from "../../grammar/operators/correct.ts";
import { displacedBy } from "../../grammar/operators/later.ts";
import {
  gainedName,
  type Renaming,
  renamedName,
  renamedProduction,
  renameLanguage,
} from "../../grammar/operators/rename.ts";
import { type Removal, restrictLanguage } from "../../grammar/operators/restrict.ts";
import { claimedBy } from "../../grammar/operators/vacate.ts";
import { sameProduction } from "../../grammar/symbols.ts";
import { bottomUp, call, childrenOf, node, type Tree, withChildren } from "../../grammar/syntax/tree.ts";
import { both, Faults } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { checkCounts, countsOf } from "../counts.ts";
import { ruleConflict, typingConflict } from "../errors.ts";
import { sameRule } from "../hygiene/hygiene.ts";
import { spellingOf } from "../templates/spelling.ts";
import { checkTokens } from "../templates/tokens.ts";
import { type Rule, rule, Transformation, type TypingEntry } from "../transformation.ts";
import { correctedBy, withoutAdditions, withoutMisfits, withoutNames } from "./growth.ts";

/** `left + right` */
export function addTransformations(one: Transformation, other: Transformation, operator: Span): Transformation {
  if (one === other) return one;
  const [left, right] = [givingWay(one, other, operator), givingWay(other, one, operator)];
  const [source, target] = both(
    () => addLanguages(left.source, right.source, operator),
    () => addLanguages(left.target, right.target, operator),
  );
  const faults = new Faults();
  for (const name of left.source.names) {
    const agrees = !right.source.names.has(name) || left.typeOf(name) === right.typeOf(name);
    if (!agrees) faults.add(typingConflict(name, [left, right], operator));
  }
  for (const [key, second] of right.rules) {
    const first = left.rules.get(key);
    if (first && !sameRule(first, second, target)) {
      faults.add(second.isIdentity ? ruleConflict(second, first, operator) : ruleConflict(first, second, operator));
    }
  }
  faults.throwIfAny();
  const typing = new Map([...left.typing, ...right.typing]);
  const rules = unite(left.rules, right.rules, spellingOf);
  const sum = withoutMisfits(new Transformation({ source, target, typing, rules }), operator);
  if (countsOf(sum).hasPlural) checkCounts(sum);
  return checkTokens(sum);
}

/** Without the later additions whose keys or names `other` has for something of its own. */
function givingWay(transformation: Transformation, other: Transformation, operator: Span): Transformation {
  const read = claimed(transformation.source, other.source);
  // A target keeps a production that the other only ranks in its own way, since its rules can still write that.
  const written = claimed(transformation.target, other.target).filter((name) => {
    const [later, own] = [transformation, other].map(({ target }) => target.productions.get(name));
    return !later || !own || !sameProduction(later, own);
  });
  const rest = withoutNames(transformation, { read, written }, operator);
  return withoutAdditions(rest, { read: displacedBy(rest.source, other.source), written: [] }, operator);
}

function claimed(language: Language, other: Language): string[] {
  return claimedBy(corrected(language, other), other);
}

/** `transformation \ removal`: the source shrinks, and the target stays. */
export function restrictTransformation(
  transformation: Transformation,
  removal: Removal,
  operator: Span,
): Transformation {
  const { source, target, typing, rules } = transformation;
  return new Transformation({ source: restrictLanguage(source, removal, operator), target, typing, rules });
}

/** `left << right` */
export function overwrite(left: Transformation, right: Transformation, operator: Span): Transformation {
  // A production that is replaced leaves its level to its replacement, so only names are vacated.
  const read = claimed(left.source, right.source).filter((name) => left.source.names.has(name));
  const rest = restrictTransformation(
    withoutNames(left, { read }, operator),
    { language: right.source, names: new Set() },
    operator,
  );
  return addTransformations(rest, correctedBy(right, left.source), operator);
}

/** `transformation[renaming |]` */
export function renameSource(whole: Transformation, renaming: Renaming): Transformation {
  const transformation = withoutNames(whole, { read: gainedName(whole.source, renaming) }, renaming.span);
  const source = renameLanguage(transformation.source, renaming);
  return rebuild(
    transformation,
    { source, target: transformation.target },
    (name, mapping) => [renamedName(name, renaming), mapping],
    (old) =>
      rule(
        source.productions.get(renamedProduction(old.production, renaming).key) as Production,
        old.tree,
        old.span,
        old,
      ),
    renaming.span,
  );
}

/** `transformation[| renaming]` */
export function renameTarget(whole: Transformation, renaming: Renaming): Transformation {
  const transformation = withoutNames(whole, { written: gainedName(whole.target, renaming) }, renaming.span);
  const target = renameLanguage(transformation.target, renaming);
  // A group is named after its place, so it is found through the production that holds it.
  const productions = new Map(
    transformation.target.declared.flatMap((old) => {
      const now = withGroups(target.productions.get(renamedProduction(old, renaming).key) as Production);
      return withGroups(old).map(({ key }, i) => [key, now[i]] as const);
    }),
  );
  const renamed = (tree: Tree, below: Tree[]): Tree => {
    if (tree.kind === "call" && tree.name === "token")
      return call("token", below, [renamedName(tree.strings[0], renaming)]);
    return tree.kind === "node"
      ? node(productions.get(tree.production.key) as Production, below, tree.spaces, tree.spellings)
      : withChildren(tree, below);
  };
  const { names } = transformation.target;
  return rebuild(
    transformation,
    { source: transformation.source, target },
    (name, { type, span }) => [name, { type: names.has(type) ? renamedName(type, renaming) : type, span }],
    (old) => rule(old.production, bottomUp(old.tree, childrenOf, renamed), old.span, old),
    renaming.span,
  );
}

function rebuild(
  old: Transformation,
  { source, target }: Pick<Transformation, "source" | "target">,
  mapTyping: (name: string, mapping: TypingEntry) => [string, TypingEntry],
  mapRule: (old: Rule) => Rule,
  span: Span,
): Transformation {
  const mappings = Array.from(old.source.names, (name) =>
    mapTyping(name, old.typing.get(name) ?? { type: name, span }),
  );
  const rules = Array.from(old.rules.values(), mapRule);
  return new Transformation({
    source,
    target,
    // A name that the target lacks, such as a token that only builds other tokens, goes on mapping to itself.
    typing: new Map(mappings.filter(([, { type }]) => target.names.has(type))),
    rules: new Map(rules.map((each) => [each.production.key, each])),
  });
}
