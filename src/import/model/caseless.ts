// Finds the words that a pattern spells out letter by letter in both cases, so that they print as `@caseless` strings.
import { casesOf, foldCase, hasCase } from "../../regular/caseless.ts";
import { charSetOf, type LexerPattern } from "./patterns.ts";

/**
 * The same pattern, with `[Ii] [Ff]` as `@caseless "if"`. `fragment` gives the pattern of a name that may be inlined,
 * since many grammars have a fragment for each letter. The result is only for printing.
 */
export function withCaselessStrings(
  pattern: LexerPattern,
  fragment: (name: string) => LexerPattern | undefined,
): LexerPattern {
  const convert = (part: LexerPattern): LexerPattern => withCaselessStrings(part, fragment);
  if (pattern.kind === "repeat") return { ...pattern, body: convert(pattern.body) };
  if (!("parts" in pattern)) return pattern;
  if (pattern.kind !== "sequence") return { ...pattern, parts: pattern.parts.map(convert) };
  // Each run is either one part that has no caseless spelling, or as many as possible that have one.
  const runs: { parts: LexerPattern[]; text: string | undefined }[] = [];
  for (const part of pattern.parts) {
    const text = part.kind === "text" && !hasCase(part.text) ? part.text : letterOf(part, fragment);
    const last = runs.at(-1);
    if (text === undefined || last?.text === undefined) runs.push({ parts: [part], text });
    else runs[runs.length - 1] = { parts: [...last.parts, part], text: last.text + text };
  }
  const parts = runs.flatMap(({ parts, text }): LexerPattern | LexerPattern[] =>
    parts.length > 1 && text && hasCase(text) ? { kind: "text", text, isCaseless: true } : parts.map(convert),
  );
  return parts.length === 1 ? parts[0] : { kind: "sequence", parts };
}

/** The letter whose cases, and nothing else, the pattern matches. */
function letterOf(pattern: LexerPattern, fragment: (name: string) => LexerPattern | undefined): string | undefined {
  const set = pattern.kind === "reference" ? fragment(pattern.name) : pattern;
  if (set?.kind !== "set" || set.ranges.length < 2) return undefined;
  const letter = String.fromCodePoint(set.ranges[0][0]);
  return hasCase(letter) && charSetOf(set).printed === casesOf(letter).printed ? foldCase(letter) : undefined;
}
