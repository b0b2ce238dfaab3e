import { ADJACENT, AFTER_SPACE, boundaryOf } from "../../grammar/guards.ts";
import { DEAD, START as FIRST_STATE, UNBUILT } from "../../regular/automaton.ts";
import { ENDS_PIECE } from "../../regular/whitespace.ts";
import type { ScanPosition } from "../scan/position.ts";
import { LISTS_PER_STATE, MAY_SPLIT, WITH_OMITTED } from "../scan/token-automaton.ts";
import { EMPTY, LAST, REST } from "../tables/lists.ts";
import { UNKNOWN } from "../tables/pair-table.ts";
import type { TableCache } from "../tables/table-cache.ts";
import type { Tables } from "../tables/tables.ts";
import { END, FIRST_CHILD, KIND, NODE_SIZE, START } from "../tree/parse-tree.ts";
import { CHILD_COUNT, CHILDREN, ENTRY_COUNT, IS_PLAIN, LEFT_SIDE, ON_STACK, RULE } from "./items.ts";
import { ENTRY_SIZE, STATE, type Stack } from "./stack.ts";

/**
 * The inner loop of the LR parser: the scanner, `Stack.shift` and `Stack.reduce`, inlined over flat tables. It parses
 * the text of `position` from the offset `from`, and returns the arrival of the last token that it shifted.
 *
 * It only reads the cached tables, and stops at anything else: a missing entry, a conflict, a syntax error, a character
 * outside ASCII, tokens of several lengths, a full buffer, or the end of the text. The stack is valid whenever it
 * stops, though some reductions before the next token may have been made. Since the loop has no rare branches, V8
 * optimises it early, quickly and only once.
 */
export function runFastPath(
  position: ScanPosition,
  from: number,
  { grammar, whitespace, isOmitted }: Tables,
  cache: TableCache,
  stack: Stack,
): number {
  const { text } = position.input;
  const { hasSpacing, seesLines } = grammar;
  const hasNested = grammar.language.nested.size > 0;
  const { gotos, actions } = cache;
  const transitions = cache.asciiTransitions.data;
  const spaceTransitions = whitespace.transitions;
  const acceptedTerminals = cache.acceptedTerminals.data;
  const links = cache.lists.links.data;
  const items = cache.items.data;
  const entries = stack.entries.data;
  const nodes = stack.nodes.data;
  const { length } = text;
  let top = stack.entries.length - ENTRY_SIZE;
  let node = stack.nodes.length;
  let lastEnd = from;
  let isAfterOmitted = false;

  tokens: while (top + 3 * ENTRY_SIZE <= entries.length) {
    // Scan: skip the whitespace, and run the token automaton as far as it goes.
    let start = skipSpace(text, lastEnd, spaceTransitions);
    if (start === UNBUILT && hasNested) start = skipNested(position, lastEnd);
    if (start === UNBUILT) break;
    const boundary = seesLines ? boundaryOf(text, lastEnd, start) : start > lastEnd ? AFTER_SPACE : ADJACENT;
    // A glued token might begin within the whitespace, which only the full scanner handles.
    if (hasSpacing && boundary !== ADJACENT && transitions[FIRST_STATE * 128 + text.charCodeAt(lastEnd)] !== DEAD)
      break;
    let end = start;
    let scannerState = FIRST_STATE;
    for (; end < length; end++) {
      const code = text.charCodeAt(end);
      if (code >= 128) break tokens;
      const transition = transitions[scannerState * 128 + code];
      if (transition === DEAD) break;
      if (transition & MAY_SPLIT) break tokens;
      scannerState = transition >> 2;
    }
    const lists = scannerState * LISTS_PER_STATE + boundary;
    let lookahead = acceptedTerminals[lists + WITH_OMITTED];

    // Parse: reduce until the token can be shifted. Stop unless there is exactly one action.
    for (;;) {
      const list = actions.get(entries[top + STATE], lookahead);
      if (list === UNKNOWN || list === EMPTY || links[list + REST] !== EMPTY) break tokens;
      const action = links[list + LAST];
      // Shift the terminal `action`.
      if (action >= 0) {
        const isEmpty = isOmitted[action] === 1;
        if (isEmpty && boundary === ADJACENT) break tokens;
        const state = gotos.get(entries[top + STATE], action);
        top += ENTRY_SIZE;
        entries[top + KIND] = ~action;
        entries[top + START] = isEmpty ? lastEnd : start;
        entries[top + END] = isEmpty ? lastEnd : end;
        entries[top + FIRST_CHILD] = 0;
        entries[top + STATE] = state;
        isAfterOmitted = isEmpty;
        if (!isEmpty) break;
        // The token that was scanned is still to come.
        lookahead = acceptedTerminals[lists];
        continue;
      }

      // Reduce: move the children from the stack to the tree, and reuse the first child's entry for the parent.
      const item = ~action;
      const childCount = items[item + CHILD_COUNT];
      const first = top - (items[item + ENTRY_COUNT] - 1) * ENTRY_SIZE;
      const state = gotos.get(entries[first - ENTRY_SIZE + STATE], items[item + LEFT_SIDE]);
      if (state === UNKNOWN || items[item + IS_PLAIN] === 0 || node + childCount * NODE_SIZE > nodes.length)
        break tokens;
      for (let i = childCount - 1, entry = top; i >= 0; i--, node += NODE_SIZE) {
        const child = items[item + CHILDREN + i];
        if (child === ON_STACK) {
          nodes[node + KIND] = entries[entry + KIND];
          nodes[node + START] = entries[entry + START];
          nodes[node + END] = entries[entry + END];
          nodes[node + FIRST_CHILD] = entries[entry + FIRST_CHILD];
          entry -= ENTRY_SIZE;
        } else {
          nodes[node + KIND] = child;
          nodes[node + START] = nodes[node + END] = nodes[node + FIRST_CHILD] = 0;
        }
      }
      entries[first + KIND] = items[item + RULE];
      entries[first + END] = entries[top + END];
      entries[first + FIRST_CHILD] = node - NODE_SIZE;
      entries[first + STATE] = state;
      top = first;
    }
    lastEnd = end;
  }
  stack.entries.length = top + ENTRY_SIZE;
  stack.nodes.length = node;
  return lastEnd * 2 + Number(isAfterOmitted);
}

/** The table of whitespace has no way through a nested comment. Returns `UNBUILT` if no token can follow. */
function skipNested(position: ScanPosition, from: number): number {
  position.moveTo(from * 2);
  return position.unclosed || position.start === position.input.text.length ? UNBUILT : position.start;
}

/** `Whitespace.skip` with only the cached transitions. Returns `UNBUILT` if one is missing, or if the text ends. */
function skipSpace(text: string, from: number, transitions: Int32Array): number {
  const { length } = text;
  let end = from;
  let pieceStart = from;
  for (let at = from, row = FIRST_STATE * 128; at < length; ) {
    let code = text.charCodeAt(at++);
    const transition = code < 128 ? transitions[row + code] : UNBUILT;
    if (transition === UNBUILT) break;
    if (transition === DEAD) {
      if (end === pieceStart || row === FIRST_STATE * 128) return end;
      at = pieceStart = end;
      row = FIRST_STATE * 128;
      continue;
    }
    // In a comment or an indentation the same transition repeats. Keeping `row` fixed there lets the processor overlap
    // the look-ups, since none depends on the one before it.
    for (row = (transition >> 1) * 128; at < length; at++) {
      code = text.charCodeAt(at);
      if (code >= 128 || transitions[row + code] !== transition) break;
    }
    if (transition & ENDS_PIECE) end = at;
  }
  return UNBUILT;
}
