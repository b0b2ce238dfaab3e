// Gives the unparser a transformation's rules, each laid flat when it is first needed.
import { isChain } from "../../grammar/chains.ts";
import type { Production } from "../../grammar/language.ts";
import { operatorsOf, type Surroundings } from "../../grammar/precedence/operators.ts";
import { givesText } from "../../grammar/syntax/made-tokens.ts";
import { childrenOf, isHole, type Tree } from "../../grammar/syntax/tree.ts";
import { flatten, type Piece } from "../../unparser/pieces.ts";
import type { RuleTable, Template } from "../../unparser/rule-table.ts";
import { shorthandsOf } from "../../unparser/shorthands.ts";
import type { Layout } from "../../unparser/writer/writer.ts";
import { countsOf } from "../counts.ts";
import { namesOf } from "../hygiene/hygiene.ts";
import { shapeOf } from "../rule-shape.ts";
import { readableTemplate } from "../templates/spelling.ts";
import { hasOnlySplices, type Rule, type Transformation } from "../transformation.ts";

export function ruleTableOf(transformation: Transformation, layout: Layout): RuleTable {
  const { target } = transformation;
  const counts = countsOf(transformation);
  const templates = new Map<Production, Template>();
  // A chain production has no node to hang its marks on, so it is written through its rule.
  const isMarkedChain = (production: Production): boolean =>
    layout === "pretty" && isChain(production) && Boolean(target.productions.get(production.key)?.marks.length);
  return {
    target,
    typeOf: (name: string): string => transformation.typeOf(name),
    isPlural: (name: string): boolean => counts.isPlural(name),
    changes: (production: Production): boolean =>
      !production.isGroup && (!transformation.ruleFor(production).isIdentity || isMarkedChain(production)),
    templateFor(production: Production): Template {
      let template = templates.get(production);
      if (!template) {
        template = templateOf(transformation.ruleFor(production), transformation, layout);
        templates.set(production, template);
      }
      return template;
    },
  };
}

function templateOf(rule: Rule, owner: Transformation, layout: Layout): Template {
  const { production, span } = rule;
  const { tree, bound } = namesOf(rule, owner.target);
  const named = { production, tree };
  const counter = countsOf(owner).counterFor(named);
  const isSingle = (part: Tree): boolean => counter.isSingle(part);
  const marked = layout === "pretty" ? owner.target : undefined;
  const canonical = layout === "canonical" ? owner.target : undefined;
  const operators = operatorsOf(owner.target);
  const shorthands = shorthandsOf(owner.target);
  // The pieces of a part depend on its place: whether that is in a list, and its surroundings.
  const [single, listed] = [0, 1].map(() => new Map<Surroundings | undefined, Map<Tree, Piece[]>>());
  const piecesOf = (part: Tree, name: string, isListed: boolean, around?: Surroundings): Piece[] => {
    const byPlace = isListed ? listed : single;
    const known = byPlace.get(around) ?? new Map<Tree, Piece[]>();
    let pieces = known.get(part);
    if (!pieces) {
      pieces = flatten(part, name, { marked, canonical, isSingle, isListed, operators, around, shorthands });
      byPlace.set(around, known.set(part, pieces));
    }
    return pieces;
  };
  const type = owner.typeOf(production.nonterminal);
  const givesSeveral = !isSingle(tree);
  const repeats = !hasOnlySplices(rule);
  let isReadable: boolean | undefined;
  return {
    key: production.key,
    tree,
    type,
    span,
    bound,
    givesSeveral,
    repeats,
    written: writtenParts(named, repeats),
    // A list without separators is not taken apart for an element that gives several, so those get a list of their own.
    pieces: givesSeveral
      ? [{ kind: "open" }, ...piecesOf(tree, type, true), { kind: "close" }]
      : piecesOf(tree, type, false),
    piecesOf,
    isSingle,
    isReadable(): boolean {
      isReadable ??= readableTemplate(rule, owner) !== undefined;
      return isReadable;
    },
  };
}

/** A list that is only spliced counts as a whole. One that is repeated over counts if its elements are written. */
function writtenParts(rule: Pick<Rule, "production" | "tree">, repeats: boolean): Set<string> {
  const shape = shapeOf(rule);
  const reached = new Set([rule.tree]);
  for (const tree of reached) {
    const isCounted = (_: Tree, i: number): boolean =>
      !(repeats && tree.kind === "fold" && i === 0 && shape.sourceList(tree.list));
    if (tree.kind !== "call" || !givesText(tree))
      for (const child of childrenOf(tree).filter(isCounted)) reached.add(child);
  }
  return new Set([...reached].flatMap((tree) => (isHole(tree) && shape.addressOf(tree)?.join()) || []));
}
