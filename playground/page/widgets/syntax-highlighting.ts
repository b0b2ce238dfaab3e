import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

interface State {
  inside: "comment" | "template" | undefined;
  /** The depth of braces. Within a language's braces, words are not keywords. */
  braces: number;
  /**
   * What follows a token's `=`, a production's `=>` or `@precedence`, up to the `;`. In a pattern, a bracket begins a
   * character class. In a rule, a quote begins a template. Among levels and brackets, `left` and its like are keywords.
   */
  clause: "pattern" | "rule" | "levels" | undefined;
}

const GAP: RegExp = /^\$(?:\d+|[\p{L}_][\p{L}\p{M}\p{N}_]*)/u;
/** `$(`, `$|`, `$)` and `${…}` */
const TEMPLATE_FORM: RegExp = /^\$[(|)]|^\$\{[^{}']*\}?/;
const HEAD: RegExp = /^[\p{L}\p{M}\p{N}_]*\.[\p{L}\p{M}\p{N}_]+/u;
const WORD: RegExp = /^[\p{L}\p{M}\p{N}_]+/u;
/** `extend` is a variable unless a term follows it. */
const EXTEND: RegExp = /^extend(?=\s*(?:"|\((?!\|))|\s+(?!(?:in|o)\b)[\p{L}\p{N}_])/u;

/** Returns the style of the next token. This only colours the text; the worker finds its errors. */
function token(stream: StringStream, state: State): string | null {
  if (state.inside === "comment") {
    if (stream.match(/^.*?\*\//)) state.inside = undefined;
    else stream.skipToEnd();
    return "comment";
  }
  if (state.inside === "template") {
    if (stream.match(GAP) || stream.match(TEMPLATE_FORM)) return "atom";
    if (!stream.match(/^(?:''|\$\$|[^'$]+|\$)/) && stream.eat("'")) state.inside = undefined;
    return "meta";
  }
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match("/*")) {
    state.inside = "comment";
    return "comment";
  }
  const isTerm = state.braces === 0;
  const mayBeRule = isTerm || state.clause === "rule";
  if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) return "string";
  if (state.clause === "pattern" && stream.match(/^\[(?:[^\]\\]|\\.)*\]|^\\(?:[up]\{.*?\}|.)/)) return "string";
  if (stream.match(/^@\w+|^\(\||^\|\)/)) {
    if (["@precedence", "@brackets"].includes(stream.current())) state.clause = "levels";
    return "keyword";
  }
  if (state.clause === "levels" && stream.match(/^(?:left|right|none|minimal)(?=\s*\()/)) return "keyword";
  if (!isTerm && stream.match("=>")) {
    state.clause = "rule";
    return "keyword";
  }
  if (stream.match(GAP)) return "atom";
  if (stream.match(HEAD)) return "typeName";
  if ((isTerm && stream.match(EXTEND)) || (mayBeRule && stream.match(/^fold[lr](?=\s*\()/))) return "keyword";
  if (stream.match(WORD)) return isTerm && /^(?:letx?|in|o|idx|src|tgt|inv)$/.test(stream.current()) ? "keyword" : null;
  const mark = stream.next();
  if (mark === "{") state.braces++;
  else if (mark === "}" && !isTerm) state.braces--;
  else if (mark === "=" || mark === ";") state.clause = mark === "=" && !isTerm ? "pattern" : undefined;
  else if (mark === "'" && mayBeRule) state.inside = "template";
  return state.inside ? "meta" : null;
}

export const NOTATION_LANGUAGE: StreamLanguage<State> = StreamLanguage.define<State>({
  startState: (): State => ({ inside: undefined, braces: 0, clause: undefined }),
  token,
  languageData: { commentTokens: { line: "//" } },
});

export const NOTATION: Extension = [
  NOTATION_LANGUAGE,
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
