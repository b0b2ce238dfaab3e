import { DEAD, START as FIRST_STATE, UNBUILT } from "../../regular/automaton.ts";
import { ENDS_PIECE } from "../../regular/whitespace.ts";
import { ADJACENT, AFTER_SPACE, LISTS_PER_STATE, MAY_SPLIT } from "../scan/token-automaton.ts";
import { EMPTY, LAST, REST } from "../tables/lists.ts";
import { UNKNOWN } from "../tables/pair-table.ts";
import type { TableCache } from "../tables/table-cache.ts";
import type { Tables } from "../tables/tables.ts";
import { END, FIRST_CHILD, KIND, NODE_SIZE, START } from "../tree/parse-tree.ts";
import { CELL_COUNT, CHILD_COUNT, CHILDREN, IS_PLAIN, LEFT_SIDE, ON_STACK, RULE } from "./items.ts";
import { CELL_SIZE, STATE, type Stack } from "./stack.ts";

/**
 * The inner loop of the LR parser. It scans and parses from the offset `from` by the steps that are in the memory, and
 * returns the end of the last token that it shifted. Anything new or rare stops it, a full buffer too. With no side paths,
 * V8 compiles it early, quickly and once.
 */
export function runFastPath(
  text: string,
  from: number,
  { grammar, whitespace }: Tables,
  cache: TableCache,
  stack: Stack,
): number {
  const { hasSpacing } = grammar;
  const { gotos, actions } = cache;
  const steps = cache.asciiTransitions.data;
  const spaceSteps = whitespace.steps;
  const acceptedTerminals = cache.acceptedTerminals.data;
  const links = cache.lists.links.data;
  const items = cache.items.data;
  const cells = stack.cells.data;
  const nodes = stack.nodes.data;
  const { length } = text;
  let top = stack.cells.length - CELL_SIZE;
  let node = stack.nodes.length;
  let reached = from;

  tokens: while (top + 2 * CELL_SIZE <= cells.length) {
    const start = skipSpace(text, reached, spaceSteps);
    if (start === UNBUILT) break;
    const place = start > reached ? AFTER_SPACE : ADJACENT;
    if (hasSpacing && place === AFTER_SPACE && steps[FIRST_STATE * 128 + text.charCodeAt(reached)] !== DEAD) break;
    let end = start;
    let scanned = FIRST_STATE;
    for (; end < length; end++) {
      const code = text.charCodeAt(end);
      if (code >= 128) break tokens;
      const step = steps[scanned * 128 + code];
      if (step === DEAD) break;
      if (step & MAY_SPLIT) break tokens;
      scanned = step >> 2;
    }
    const lookahead = acceptedTerminals[scanned * LISTS_PER_STATE + place];

    for (;;) {
      const list = actions.get(cells[top + STATE], lookahead);
      if (list === UNKNOWN || list === EMPTY || links[list + REST] !== EMPTY) break tokens;
      const move = links[list + LAST];
      if (move >= 0) {
        const state = gotos.get(cells[top + STATE], move);
        top += CELL_SIZE;
        cells[top + KIND] = ~move;
        cells[top + START] = start;
        cells[top + END] = end;
        cells[top + FIRST_CHILD] = 0;
        cells[top + STATE] = state;
        break;
      }

      const item = ~move;
      const childCount = items[item + CHILD_COUNT];
      const first = top - (items[item + CELL_COUNT] - 1) * CELL_SIZE;
      const state = gotos.get(cells[first - CELL_SIZE + STATE], items[item + LEFT_SIDE]);
      if (state === UNKNOWN || items[item + IS_PLAIN] === 0 || node + childCount * NODE_SIZE > nodes.length)
        break tokens;
      for (let i = childCount - 1, cell = top; i >= 0; i--, node += NODE_SIZE) {
        const child = items[item + CHILDREN + i];
        if (child === ON_STACK) {
          nodes[node + KIND] = cells[cell + KIND];
          nodes[node + START] = cells[cell + START];
          nodes[node + END] = cells[cell + END];
          nodes[node + FIRST_CHILD] = cells[cell + FIRST_CHILD];
          cell -= CELL_SIZE;
        } else {
          nodes[node + KIND] = child;
          nodes[node + START] = nodes[node + END] = nodes[node + FIRST_CHILD] = 0;
        }
      }
      cells[first + KIND] = items[item + RULE];
      cells[first + END] = cells[top + END];
      cells[first + FIRST_CHILD] = node - NODE_SIZE;
      cells[first + STATE] = state;
      top = first;
    }
    reached = end;
  }
  stack.cells.length = top + CELL_SIZE;
  stack.nodes.length = node;
  return reached;
}

/** `Whitespace.skip` by the steps that are built, or else `UNBUILT`. */
function skipSpace(text: string, from: number, steps: Int32Array): number {
  const { length } = text;
  let end = from;
  let begun = from;
  for (let at = from, row = FIRST_STATE * 128; at < length; ) {
    let code = text.charCodeAt(at++);
    const step = code < 128 ? steps[row + code] : UNBUILT;
    if (step === UNBUILT) break;
    if (step === DEAD) {
      if (end === begun || row === FIRST_STATE * 128) return end;
      at = begun = end;
      row = FIRST_STATE * 128;
      continue;
    }
    // Within a comment or an indentation, no step has to wait for the one before it.
    for (row = (step >> 1) * 128; at < length; at++) {
      code = text.charCodeAt(at);
      if (code >= 128 || steps[row + code] !== step) break;
    }
    if (step & ENDS_PIECE) end = at;
  }
  return UNBUILT;
}
