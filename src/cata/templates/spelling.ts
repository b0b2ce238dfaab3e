import { formatSpacedTree } from "../../grammar/syntax/format.ts";
import { sameTree } from "../../grammar/syntax/tree.ts";
import { Failure } from "../../text/diagnostic.ts";
import { Source } from "../../text/source.ts";
import { flatten, type Piece } from "../../unparser/pieces.ts";
import type { Rule, Transformation } from "../transformation.ts";
import { parseTemplate } from "./template.ts";

function piecesOf({ tree, production }: Rule, owner: Transformation): Piece[] {
  return flatten(tree, owner.typeOf(production.nonterminal));
}

/** The rule as a template, without the quotes, if that text reads back as this very rule. */
export function readableTemplate(rule: Rule, owner: Transformation): string | undefined {
  const pieces = piecesOf(rule, owner);
  const spellsElements = (piece: Piece): boolean =>
    piece.kind === "splice" && templateText(piece.body) !== `$${piece.index + 1}`;
  if (pieces.some(spellsElements)) return undefined;
  const text = templateText(pieces);
  try {
    const context = {
      production: rule.production,
      target: owner.target,
      typeOf: (name: string): string => owner.typeOf(name),
    };
    const tree = parseTemplate(new Source("", text).span(0, text.length), context);
    return sameTree(tree, rule.tree) && templateText(piecesOf({ ...rule, tree }, owner)) === text ? text : undefined;
  } catch (thrown) {
    if (thrown instanceof Failure) return undefined;
    throw thrown;
  }
}

/** Orders the spellings of one rule, whatever else the target holds. */
export function spellingOf(rule: Rule): string {
  return rule.isIdentity ? "" : `${templateText(flatten(rule.tree, ""))}' ${formatSpacedTree(rule.tree)}`;
}

function templateText(pieces: readonly Piece[]): string {
  const spell = (piece: Piece): string =>
    "text" in piece ? piece.text.replace(/['$]/g, "$&$&") : "index" in piece ? `$${piece.index + 1}` : "";
  return pieces.map(spell).join("");
}
