// Decision procedures for regular languages: inclusion, intersection and equality. Each is a breadth-first search of an
// automaton, so a negative answer comes with an example text.
import { codePointAt } from "../text/characters.ts";
import { limits } from "../text/limits.ts";
import { CharSet, casedCharacters, LAST_CODE_POINT } from "./charset.ts";
import { difference, NOTHING, type Regex } from "./regex.ts";

/** The answer when an automaton has more states than its limit. */
export const TOO_LARGE: unique symbol = Symbol("too large");

const READABILITY: readonly RegExp[] = [/[a-z]/, /[A-Z\d]/, /[!-~]/, / /, /./s];

/** The ASCII code points, with the most readable first, so that examples prefer them. */
const ASCII: readonly number[] = [
  ...new Set(
    READABILITY.flatMap((kind) => [...Array(128).keys()].filter((code) => kind.test(String.fromCharCode(code)))),
  ),
];

/** A text, undefined if there is provably none, or `TOO_LARGE` if the search was given up. */
export type ExampleText = string | undefined | typeof TOO_LARGE;

/** A shortest text that `inner` accepts and `outer` does not; undefined proves inclusion. */
export function exampleOutside(inner: Regex, outer: Regex): ExampleText {
  const isAscii = setsIn(inner).every((set) => set.isAscii);
  return shortestIn(difference(inner, outer), isAscii);
}

/** A text that both accept, a readable one if there is any; undefined proves that there is none. */
export function exampleInBoth(a: Regex, b: Regex): ExampleText {
  if (a.acceptsEmpty && b.acceptsEmpty) return "";
  // Listing a Unicode class takes long, and most tokens differ in their first character.
  const startsAlike = ASCII.some((codePoint) => a.after(codePoint) !== NOTHING && b.after(codePoint) !== NOTHING);
  if (!startsAlike && [a, b].some((regex) => setsIn(regex, "leading").every((set) => set.isAscii))) return undefined;
  const both = difference(a, difference(a, b));
  return shortestIn(both, true) ?? (mayLeaveAsciiTogether(a, b) ? shortestIn(both, false) : undefined);
}

/** False proves that there is no ASCII text after which both regexes take a character beyond ASCII. */
function mayLeaveAsciiTogether(a: Regex, b: Regex): boolean {
  const [ofA, ofB] = [setsIn(a), setsIn(b)];
  const isAscii = (sets: readonly CharSet[]): boolean => sets.every((set) => set.isAscii);
  if (isAscii(ofA) || isAscii(ofB)) return false;
  const alphabet = representatives([...ofA, ...ofB], true);
  const pairs = new Map([[`${a.id} ${b.id}`, [a, b]]]);
  for (const pair of pairs.values()) {
    if (pairs.size > limits().states || !pair.some((regex) => isAscii(setsIn(regex, "leading")))) return true;
    for (const codePoint of alphabet) {
      const next = pair.map((regex) => regex.after(codePoint));
      if (!next.includes(NOTHING)) pairs.set(`${next[0].id} ${next[1].id}`, next);
    }
  }
  return false;
}

/** A short text that `regex` accepts, in ASCII if possible. */
export function sampleOf(regex: Regex): string | undefined {
  const example = shortestIn(regex, true) ?? shortestIn(regex, false);
  return example === TOO_LARGE ? undefined : example;
}

function shortestIn(start: Regex, asciiSuffices: boolean): ExampleText {
  if (start === NOTHING) return undefined;
  const alphabet = representatives(setsIn(start), asciiSuffices);
  const shortestTo = new Map<Regex, string>([[start, ""]]);
  for (const [state, text] of shortestTo) {
    if (state.acceptsEmpty) return text;
    if (shortestTo.size > limits().states) return TOO_LARGE;
    for (const codePoint of alphabet) {
      const next = state.after(codePoint);
      if (!shortestTo.has(next)) shortestTo.set(next, text + String.fromCodePoint(codePoint));
    }
  }
  return undefined;
}

/** A shortest text that only one of the two accepts; undefined proves equality. */
export function exampleBetween(a: Regex, b: Regex): ExampleText {
  const examples = [exampleOutside(a, b), exampleOutside(b, a)];
  const texts = examples.filter((example) => typeof example === "string");
  return texts.sort((x, y) => x.length - y.length)[0] ?? examples.find((example) => example === TOO_LARGE);
}

/** One code point for each class of characters that the regexes treat alike. */
export function alphabetOf(regexes: readonly Regex[], maps: readonly ((character: string) => string)[] = []): number[] {
  const sets = [...new Map(regexes.flatMap((regex) => setsIn(regex)).map((set) => [set.printed, set])).values()];
  const plain = representatives(sets, false);
  if (maps.length === 0) return plain;
  // Characters that a change of case makes into others must also agree in what they become.
  const signatureOf = signaturesIn(sets);
  const signature = (text: string): string => Array.from(text, (each) => signatureOf(codePointAt(each, 0))).join();
  const groups = new Map<string, number>();
  for (const character of casedCharacters())
    groups.set([character, ...maps.map((map) => map(character))].map(signature).join(" "), codePointAt(character, 0));
  return [...plain, ...groups.values()];
}

export function asciiAlphabet(): readonly number[] {
  return ASCII;
}

/** The classes and characters in `regex`, or only those that a text can begin with. */
function setsIn(regex: Regex, which: "all" | "leading" = "all"): CharSet[] {
  const sets: CharSet[] = [];
  const characters = new Set<number>();
  const reached = new Set([regex]);
  for (const { shape } of reached) {
    if (shape.kind === "set") {
      sets.push(shape.set);
    } else if (shape.kind === "text") {
      for (const character of which === "all" ? shape.text : shape.text[0]) characters.add(codePointAt(character, 0));
    } else if (shape.kind === "union") {
      for (const option of shape.options) reached.add(option);
    } else if (shape.kind === "repeat") {
      reached.add(shape.body);
    } else if ("left" in shape) {
      reached.add(shape.left);
      if (which === "all" || (shape.kind === "sequence" && shape.left.acceptsEmpty)) reached.add(shape.right);
    }
  }
  return [...sets, ...Array.from(characters, (character) => new CharSet([[character, character]]))];
}

/** One code point for each class of characters that the sets treat alike, with the most readable first. */
function representatives(sets: readonly CharSet[], asciiSuffices: boolean): number[] {
  return oneOfEachClass(sets, asciiSuffices ? ASCII : [...ASCII, ...beyondAscii(sets.filter((set) => !set.isAscii))]);
}

/** The same few Unicode classes, with thousands of edges each, recur in every pair of tokens that is compared. */
const knownBeyondAscii: Map<string, readonly number[]> = new Map();
const MAX_REMEMBERED: number = 200;

function beyondAscii(sets: readonly CharSet[]): readonly number[] {
  const key = sets.map(({ printed }) => printed).join("");
  const known = knownBeyondAscii.get(key);
  if (known) return known;
  const edges = new Set([0xa1, 0x80, 0xe000, ...sets.flatMap((set) => set.edges)]);
  const found = oneOfEachClass(
    sets,
    [...edges].filter((edge) => edge >= 0x80),
  );
  if (knownBeyondAscii.size >= MAX_REMEMBERED) knownBeyondAscii.clear();
  knownBeyondAscii.set(key, found);
  return found;
}

function oneOfEachClass(sets: readonly CharSet[], candidates: readonly number[]): number[] {
  const groups = new Map<string, number>();
  const signatureOf = signaturesIn(sets);
  for (const codePoint of candidates) {
    if (codePoint > LAST_CODE_POINT || (codePoint >= 0xd800 && codePoint < 0xe000)) continue;
    const signature = signatureOf(codePoint);
    if (!groups.has(signature)) groups.set(signature, codePoint);
  }
  return [...groups.values()];
}

/** A code point's signature lists the sets that hold it. Beyond ASCII, few of them need asking. */
function signaturesIn(sets: readonly CharSet[]): (codePoint: number) => string {
  const all = sets.map((_, i) => i);
  const wide = all.filter((i) => !sets[i].isAscii);
  return (codePoint: number): string => (codePoint < 128 ? all : wide).filter((i) => sets[i].has(codePoint)).join(".");
}
