import type { Source } from "../text/source.ts";
import { STRING, WORD } from "./lexer.ts";
import { decodeString } from "./strings.ts";
import type { TreeSyntax } from "./syntax.ts";

/** A word that is more than the mark `_`. */
const NAME: string = `(?!_(?!${WORD.source}))${WORD.source}`;
/** A production with or without its `(`, a string, or a `[`. */
const BEGINNING: RegExp = new RegExp(String.raw`(\s*)(?:(${NAME}\.${NAME})(\()?|(${STRING.source})|\[)`, "uy");
const SPACE: RegExp = /\s*/y;
const MARK: RegExp = /\s*([,)\]]|$)/y;

export interface Stuck {
  readonly stuckAt: number;
  readonly expected: string;
}

/**
 * Reads abstract syntax in the form that `parse` prints, and is stuck at all else. Such a tree can be as large as any
 * program, and nearley takes a kilobyte for each of its tokens.
 */
export function readPrintedTree(source: Source): TreeSyntax | Stuck {
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const found = pattern.exec(source.text);
    at += found?.[0].length ?? 0;
    return found;
  };
  const stuck = (expected: string, mark: string = ""): Stuck => {
    if (!mark) take(SPACE);
    return { stuckAt: at - mark.length, expected };
  };
  // The trees that are still open, and for each, how many of `finished` lie ahead of its children.
  const open: { start: number; key: string | undefined; ahead: number }[] = [];
  const finished: TreeSyntax[] = [];
  for (;;) {
    const found = take(BEGINNING);
    if (found) {
      const [, space, key, parenthesis, string] = found;
      const start = found.index + space.length;
      const span = source.span(start, at);
      if (string) finished.push({ kind: "text", text: decodeString({ text: string, span }), span });
      else if (key && !parenthesis) finished.push({ kind: "node", key, children: [], span });
      else {
        open.push({ start, key, ahead: finished.length });
        continue;
      }
    } else if (open.at(-1)?.ahead !== finished.length || !/^\s*[)\]]/.test(source.text.slice(at, at + 80))) {
      return stuck("a tree");
    }
    for (let mark = take(MARK)?.[1]; mark !== "," || open.length === 0; mark = take(MARK)?.[1]) {
      const last = open.pop();
      if (!last) return mark === "" ? finished[0] : stuck("the end", mark);
      const { start, key, ahead } = last;
      if (mark !== (key ? ")" : "]")) return stuck(key ? '"," or ")"' : '"," or "]"', mark);
      const children = finished.splice(ahead);
      const span = source.span(start, key ? start + key.length : at);
      finished.push(key ? { kind: "node", key, children, span } : { kind: "list", children, span });
    }
  }
}
