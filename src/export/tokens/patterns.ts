// Constructors of patterns. They simplify as they go, so that a pattern made from an automaton stays readable.
import { CharSet, type CodePointRange } from "../../regular/charset.ts";
import { TokenPattern } from "../../regular/pattern.ts";
import { codePointAt } from "../../text/characters.ts";

export const EMPTY_TEXT: TokenPattern = text("");
export const ANY_CHARACTER: TokenPattern = new TokenPattern({ kind: "set", set: new CharSet([], [], true) });
export const ANY_TEXT: TokenPattern = repeated(ANY_CHARACTER, 0);

export function text(spelled: string): TokenPattern {
  return new TokenPattern({ kind: "text", text: spelled });
}

export function oneOf(ranges: readonly CodePointRange[]): TokenPattern {
  const set = new CharSet(ranges);
  const [first, ...others] = set.ranges;
  const isSingle = first && others.length === 0 && first[0] === first[1];
  return isSingle ? text(String.fromCodePoint(first[0])) : new TokenPattern({ kind: "set", set });
}

export function repeated(body: TokenPattern, min: 0 | 1): TokenPattern {
  const { shape } = body;
  if (shape.kind === "repeat" && shape.min <= 1 && shape.max > 0)
    return repeated(shape.body, min === 1 && shape.min === 1 ? 1 : 0);
  return body.regex === EMPTY_TEXT.regex ? body : new TokenPattern({ kind: "repeat", body, min, max: Infinity });
}

export function optional(body: TokenPattern): TokenPattern {
  const { shape } = body;
  if (body.regex.acceptsEmpty) return body;
  if (shape.kind === "repeat" && shape.min === 1 && shape.max === Infinity) return repeated(shape.body, 0);
  return new TokenPattern({ kind: "repeat", body, min: 0, max: 1 });
}

export function minus(whole: TokenPattern, ...parts: readonly TokenPattern[]): TokenPattern {
  return new TokenPattern({ kind: "difference", parts: [whole, ...parts] });
}

export function sequence(...all: readonly TokenPattern[]): TokenPattern {
  const parts: TokenPattern[] = [];
  for (const part of all.flatMap((each) => partsOf(each, "sequence"))) {
    const [last, { shape }] = [parts.at(-1), part];
    if (part.regex === EMPTY_TEXT.regex) continue;
    if (last && isStarOf(part, last)) parts[parts.length - 1] = repeated(last, 1);
    else if (last && isStarOf(last, part)) parts[parts.length - 1] = repeated(part, 1);
    else if (last?.shape.kind === "text" && shape.kind === "text" && !last.hasCaseless && !shape.isCaseless)
      parts[parts.length - 1] = text(last.shape.text + shape.text);
    else parts.push(part);
  }
  return parts.length > 1 ? new TokenPattern({ kind: "sequence", parts }) : (parts[0] ?? EMPTY_TEXT);
}

/** Of at least one pattern. */
export function union(...all: readonly TokenPattern[]): TokenPattern {
  const distinct = [
    ...new Map(all.flatMap((each) => partsOf(each, "union")).map((each) => [each.regex, each])).values(),
  ];
  const characters = distinct.filter((each) => charactersOf(each));
  const longer = distinct.filter((each) => !charactersOf(each) && each.regex !== EMPTY_TEXT.regex);
  const parts =
    characters.length > 0 ? [oneOf(characters.flatMap((each) => charactersOf(each) ?? [])), ...longer] : longer;
  const whole = parts.length > 1 ? new TokenPattern({ kind: "union", parts }) : (parts[0] ?? EMPTY_TEXT);
  return characters.length + longer.length < distinct.length ? optional(whole) : whole;
}

/** The operands of a pattern of this kind, at any depth. Any other pattern is its own. */
export function partsOf(pattern: TokenPattern, kind: "sequence" | "union"): TokenPattern[] {
  const { shape } = pattern;
  return "parts" in shape && shape.kind === kind ? shape.parts.flatMap((part) => partsOf(part, kind)) : [pattern];
}

function isStarOf({ shape }: TokenPattern, body: TokenPattern): boolean {
  return shape.kind === "repeat" && shape.min === 0 && shape.max === Infinity && shape.body.regex === body.regex;
}

/** If the pattern is one character, or a class that lists its characters. */
function charactersOf({ shape }: TokenPattern): readonly CodePointRange[] | undefined {
  if (shape.kind === "set")
    return shape.set.negated || shape.set.propertyNames.length > 0 ? undefined : shape.set.ranges;
  if (shape.kind !== "text" || shape.isCaseless || [...shape.text].length !== 1) return undefined;
  return [[codePointAt(shape.text, 0), codePointAt(shape.text, 0)]];
}
