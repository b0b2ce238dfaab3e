import { asSplice } from "../../grammar/syntax/folds.ts";
import { formatSpacedTree } from "../../grammar/syntax/format.ts";
import { constantIn } from "../../grammar/syntax/made-tokens.ts";
import { sameTree, type Tree } from "../../grammar/syntax/tree.ts";
import { Faults } from "../../text/diagnostic.ts";
import { Source } from "../../text/source.ts";
import { flatten, type Piece } from "../../unparser/pieces.ts";
import type { Rule, Transformation } from "../transformation.ts";
import { parseTemplate } from "./read-template.ts";

/** The rule as a template, without the quotes, if that text reads back as this very rule. */
export function readableTemplate(rule: Rule, owner: Transformation): string | undefined {
  const { production, tree } = rule;
  const type = owner.typeOf(production.nonterminal);
  const pieces = flatten(tree, type);
  if (tree.kind === "list" || !pieces.every(isSpelled)) return undefined;
  const text = templateText(pieces);
  const context = {
    production,
    source: owner.source,
    target: owner.target,
    typeOf: (name: string): string => owner.typeOf(name),
  };
  const read = new Faults().attempt(() => parseTemplate(new Source("", text).span(0, text.length), type, context));
  return read && sameTree(read, tree) && templateText(flatten(read, type)) === text ? text : undefined;
}

/** Orders the spellings of one rule, whatever else the target holds. */
export function spellingOf(rule: Rule): string {
  return rule.isIdentity ? "" : `${templateText(flatten(rule.tree, ""))}' ${formatSpacedTree(rule.tree)}`;
}

/** Of all folds, only a list gap that is spliced as it is has a spelling here. */
function isSpelled(piece: Piece): boolean {
  if (piece.kind !== "fold") return true;
  const body = asSplice(piece.fold)?.body;
  return body !== undefined && flatten(body, "").every(({ kind }) => kind === "hole");
}

function templateText(pieces: readonly Piece[]): string {
  const separators: (string | undefined)[] = [];
  const spell = (piece: Piece): string => {
    if (piece.kind === "open") separators.push(piece.separator?.text);
    if (piece.kind === "close") separators.pop();
    if (piece.kind === "joint") return escaped(piece.before + (separators.at(-1) ?? "") + piece.after);
    if (piece.kind === "made") return madeText(piece.call);
    if (piece.kind === "hole" || piece.kind === "fold")
      return gapText(piece.kind === "hole" ? piece.hole : piece.fold.list);
    return "text" in piece ? escaped(piece.text) : "";
  };
  return pieces.map(spell).join("");
}

function escaped(text: string): string {
  return text.replace(/['$]/g, "$&$&");
}

function gapText(tree: Tree): string {
  return tree.kind === "gap" ? `$${tree.index + 1}` : "";
}

function madeText(token: Tree): string {
  // The escapes are those of the token, unless the result does not read back.
  const inserted = (tree: Tree): string => {
    if (tree.kind !== "call") return gapText(tree);
    return tree.name === "escaped" ? inserted(tree.args[0]) : `${tree.name}(${tree.args.map(inserted).join()})`;
  };
  const pieces = token.kind === "call" && token.name === "text" ? token.args : [token];
  return pieces
    .map((piece) => (constantIn(piece) === undefined ? `\${${inserted(piece)}}` : escaped(constantIn(piece) as string)))
    .join("");
}
