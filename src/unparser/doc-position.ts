// Chooses which of the declarations that a template gives inherits the doc comment of the one that it replaces.
import { bottomUp, childrenOf, type Tree } from "../grammar/syntax/tree.ts";
import type { Piece } from "./pieces.ts";
import type { Template } from "./rule-table.ts";

const POSITIONS: WeakMap<Template, number> = new WeakMap();

/**
 * The number of a template's tokens and holes that come before the doc comment. It goes to a gap that is a declaration
 * by itself, or else to the first of the declarations that use the most gaps. The others are taken to be helpers.
 */
export function docPositionIn(template: Template): number {
  if (!POSITIONS.has(template)) POSITIONS.set(template, findPosition(template));
  return POSITIONS.get(template) as number;
}

function findPosition(template: Template): number {
  let best = { position: 0, score: 0 };
  let gaps = new Set<number>();
  let [position, start, depth] = [0, 0, 0];
  for (const piece of template.piecesOf(template.tree, template.type, true)) {
    if (piece.kind === "element" && depth++ === 0) [gaps, start] = [new Set(), position];
    if (piece.kind === "endElement" && --depth === 0 && gaps.size > best.score)
      best = { position: start, score: gaps.size };
    if (piece.kind === "hole" && depth === 0) return position;
    if (piece.kind === "hole" || piece.kind === "fold") addGaps(piece.kind === "hole" ? piece.hole : piece.fold, gaps);
    if (writes(piece)) position++;
  }
  return best.position;
}

function addGaps(root: Tree, gaps: Set<number>): void {
  bottomUp(root, childrenOf, (tree) => tree.kind === "gap" && gaps.add(tree.index));
}

function writes({ kind }: Piece): boolean {
  return kind === "token" || kind === "made" || kind === "hole" || kind === "fold";
}

/** `doc` is indented like the template's own whitespace. If it has lines of its own, it begins one. */
export function withDocAt(pieces: readonly Piece[], position: number, doc: string): Piece[] {
  let passed = 0;
  const target = pieces.findIndex((piece) => writes(piece) && passed++ === position);
  const at = pieces.findLastIndex((piece, i) => i < target && (writes(piece) || /space|joint/.test(piece.kind)));
  const piece = pieces[at];
  const after = (space: string): string => (doc.includes("\n") && !space.includes("\n") ? "\n" : space) + doc;
  if (piece.kind === "joint") return pieces.with(at, { ...piece, after: after(piece.after) });
  if (piece.kind === "space") return pieces.with(at, { kind: "space", text: after(piece.text) });
  return pieces.toSpliced(at + 1, 0, { kind: "space", text: after("") });
}
