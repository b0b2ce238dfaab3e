import type { Production } from "../grammar/language.ts";
import type { Text } from "../grammar/tree.ts";
import { toAbstract } from "../parser/abstract.ts";
import { FIRST_CHILD, KIND, NODE_SIZE, type ParseTree } from "../parser/parse-tree.ts";
import { Failure } from "../text/diagnostic.ts";
import { noFreshName } from "../unparser/errors.ts";
import { FreshNames } from "../unparser/names.ts";
import type { Naming } from "../unparser/rewriting.ts";
import { apply } from "./apply.ts";
import { capturesIn } from "./capture.ts";
import { nameCaptured } from "./errors.ts";
import { namesOf } from "./hygiene.ts";
import type { Rule, Transformation } from "./transformation.ts";

/** What one program has that bears on the names in its output. */
interface Survey {
  readonly names: Set<string>;
  /** Those of its names that may come to be binders. */
  readonly mayBind: Set<string>;
  readonly rules: Set<Rule>;
}

/** Keeps each program's names and the templates' names apart. */
export function namings(transformation: Transformation): (tree: ParseTree) => Naming {
  const { target, rules } = transformation;
  if (![...rules.values()].some(({ tree }) => tree.hasTokens)) {
    return (): Naming => ({ fresh: new FreshNames(target, () => false), renamed: new Map() });
  }
  return (tree: ParseTree): Naming => {
    const { names, mayBind, rules: used } = survey(transformation, tree);
    const templates = Array.from(used, (each) => namesOf(each, target));
    const reserved = new Set(templates.flatMap((each) => [...each.reserved]));
    const fresh = new FreshNames(target, (spelling) => names.has(spelling) || reserved.has(spelling));
    const isAtRisk = templates.some(({ free }) => [...free].some(({ text }) => mayBind.has(text)));
    return { fresh, renamed: isAtRisk ? renameCaptors(transformation, tree, used, fresh) : new Map() };
  };
}

function survey(transformation: Transformation, tree: ParseTree): Survey {
  const found: Survey = { names: new Set(), mayBind: new Set(), rules: new Set() };
  const { nodes, tables } = tree;
  const { rules, symbols } = tables.grammar;
  const note = (production: Production): void => {
    if (!transformation.ruleFor(production).isIdentity) found.rules.add(transformation.ruleFor(production));
  };
  const canBind = (production: Production | undefined): boolean =>
    !production ||
    !transformation.ruleFor(production).isIdentity ||
    Boolean(transformation.target.productions.get(production.key)?.scoping.some((each) => "parts" in each));
  // By a parent's dot and its child's symbol: whether a token there may become a binder.
  const seen = new Map<number, boolean>();
  for (let node = 0; node < nodes.length; node += NODE_SIZE) {
    if (nodes[node + KIND] < 0) continue;
    const { rhs, firstDot, production } = rules[nodes[node + KIND]];
    if (production && rhs.length === 0) note(production);
    for (let i = 0, child = nodes[node + FIRST_CHILD]; i < rhs.length; i++, child += NODE_SIZE) {
      const symbol = tree.symbol(child);
      const key = (firstDot + i) * symbols.length + symbol;
      if (!seen.has(key)) {
        const above = [...(production ? [production] : []), ...tables.chains.productions(rhs[i], symbol)];
        above.forEach(note);
        seen.set(key, canBind(above.at(-1)));
      }
      if (symbols[symbol].meaning.kind !== "token") continue;
      found.names.add(tree.text(child));
      if (seen.get(key)) found.mayBind.add(tree.text(child));
    }
  }
  return found;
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
