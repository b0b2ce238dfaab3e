import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

interface State {
  inside: "comment" | "template" | undefined;
  /**
   * The depth of braces. Within a language's braces, words are not keywords, and after `=` a bracket begins a character
   * class.
   */
  braces: number;
  isPattern: boolean;
}

/** Returns the style of the next token. This only colours the text; the worker finds its errors. */
function token(stream: StringStream, state: State): string | null {
  if (state.inside === "comment") {
    if (stream.match(/^.*?\*\//)) state.inside = undefined;
    else stream.skipToEnd();
    return "comment";
  }
  if (state.inside === "template") {
    if (stream.match(/^\$\d+/)) return "atom";
    if (!stream.match(/^(?:''|\$\$|[^'$]+|\$)/) && stream.eat("'")) state.inside = undefined;
    return "meta";
  }
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match("/*")) {
    state.inside = "comment";
    return "comment";
  }
  if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) return "string";
  if (state.isPattern && stream.match(/^\[(?:[^\]\\]|\\.)*\]|^\\(?:[up]\{.*?\}|.)/)) return "string";
  if (stream.match(/^@\w+|^\(\||^\|\)/)) return "keyword";
  if (stream.match(/^\$\d+/)) return "atom";
  if (stream.match(/^[\p{L}\p{N}_]*\.[\p{L}\p{N}_]+/u)) return "typeName";
  if (stream.match(/^[\p{L}\p{N}_]+/u))
    return state.braces === 0 && /^(?:letx?|in|o|idx|src|tgt|inv)$/.test(stream.current()) ? "keyword" : null;
  const mark = stream.next();
  if (mark === "{") state.braces++;
  else if (mark === "}" && state.braces > 0) state.braces--;
  else if (mark === "=" || mark === ";") state.isPattern = mark === "=" && state.braces > 0;
  else if (mark === "'" && state.braces === 0) state.inside = "template";
  return state.inside ? "meta" : null;
}

export const NOTATION: Extension = [
  StreamLanguage.define<State>({
    startState: (): State => ({ inside: undefined, braces: 0, isPattern: false }),
    token,
    languageData: { commentTokens: { line: "//" } },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, color: "var(--muted)" },
      { tag: tags.keyword, color: "var(--keyword)" },
      { tag: tags.string, color: "var(--string)" },
      { tag: tags.meta, color: "var(--template)" },
      { tag: tags.atom, color: "var(--keyword)", fontWeight: "bold" },
      { tag: tags.typeName, color: "var(--accent)" },
    ]),
  ),
];
