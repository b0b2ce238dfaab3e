// Advice on a literal that holds several tokens, such as "unless(".
import { quote } from "../../text/words.ts";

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
