// Advice on a literal that holds several tokens, such as "unless(".
import { type Diagnostic, warning } from "../../text/diagnostic.ts";
import { quote } from "../../text/words.ts";
import { type Language, literalsOf } from "../language.ts";

/** The words and the single other characters of a literal, without its spaces. */
export function piecesOf(literal: string): string[] {
  return literal.match(/[\p{L}\p{M}\p{N}_]+|\S/gu) ?? [];
}

/** The literal as one for each token. Undefined if it looks like one token, as a word, `>>=` and `non-sealed` do. */
export function splitLiteral(literal: string): string | undefined {
  const tokens = literal.match(/[()[\]{},;]|[^\s()[\]{},;]+/gu) ?? [];
  const parts = tokens.flatMap((token) => /^([\p{L}\p{N}_]+)([^\p{L}\p{M}\p{N}_]+)$/u.exec(token)?.slice(1) ?? token);
  return parts.join("") !== literal || parts.length > 1 ? parts.map(quote).join(" ") || undefined : undefined;
}

/** A warning for each literal such as `"@Getter"`, a token of the host and a word. Only a word is matched as a whole. */
export function prefixedWords(added: Language, host: Language): Diagnostic[] {
  const known = literalsOf(host);
  return [...literalsOf(added)].flatMap(([literal, { span }]) => {
    const [, prefix, word] = /^([^\p{L}\p{M}\p{N}_]+)(\p{L}[\p{L}\p{M}\p{N}_]*)$/u.exec(literal) ?? [];
    if (known.has(literal) || !known.has(prefix)) return [];
    return warning(span, `${quote(literal)} is no word, so it also matches the start of ${literal}s`, {
      help: `write ${quote(prefix)} ${quote(word)}`,
    });
  });
}
