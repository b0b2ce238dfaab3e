// Some encodings, such as EUC-JP, GBK and Shift_JIS, have several codes for one character. An encoder writes only one
// of them, so the others are noted when a file is read, and put back wherever its text is copied.
import type { Origins } from "../unparser/source-maps/origins.ts";

/** One occurrence of a character, or of a pair that shares a code, with the bytes that it had. */
export interface CodeVariant {
  readonly offset: number;
  readonly text: string;
  readonly bytes: Buffer;
}

interface Codec {
  toText(bytes: Buffer): string;
  toBytes(text: string): Buffer;
}

const LONGEST_CODE: number = 4;

/**
 * Finds the places where `bytes` differ from what encoding their `text` again would give. Undefined if some bytes stand
 * for no character.
 */
export function variantsIn(bytes: Buffer, text: string, codec: Codec): CodeVariant[] | undefined {
  const usualCodes = new Map<string, Buffer>();
  const variants: CodeVariant[] = [];
  let position = 0;
  for (let offset = 0; offset < text.length; ) {
    let character = String.fromCodePoint(text.codePointAt(offset) as number);
    let code = usualCodes.get(character) ?? codec.toBytes(character);
    usualCodes.set(character, code);
    if (!code.every((byte, i) => byte === bytes[position + i])) {
      const candidates = Array.from({ length: LONGEST_CODE }, (_, i) => bytes.subarray(position, position + i + 1));
      const found = candidates.find((each) => codec.toText(each) !== "" && text.startsWith(codec.toText(each), offset));
      if (!found) return undefined;
      [code, character] = [Buffer.from(found), codec.toText(found)];
      variants.push({ offset, text: character, bytes: code });
    }
    offset += character.length;
    position += code.length;
  }
  return position === bytes.length ? variants : undefined;
}

/** Encodes `output`, and gives each character that comes from `input` the bytes that it had there. */
export function withVariants(
  output: string,
  codec: Codec,
  input: string,
  variants: readonly CodeVariant[],
  origins: Origins | undefined,
): Buffer {
  const byOffset = new Map(variants.map((variant) => [variant.offset, variant]));
  const characters = new Set(variants.map(({ text }) => `\\u{${text.codePointAt(0)?.toString(16)}}`));
  const affected = new RegExp(`[${[...characters].join("")}]`, "gu");
  const uses = Array.from(output.matchAll(affected), ({ 0: character, index }) => ({
    character,
    index,
    source: origins?.copiedFrom(index),
  }));
  // Comments between tokens have no origins, but they keep their order. So each of their characters is paired with
  // the next of its kind in the input that no token has copied.
  const copied = new Set(uses.map(({ source }) => source));
  const uncopied = new Map<string, number[]>(uses.map(({ character }) => [character, []]));
  for (const { 0: character, index } of [...input.matchAll(affected)].reverse())
    if (!copied.has(index)) uncopied.get(character)?.push(index);

  const parts: Buffer[] = [];
  let done = 0;
  for (const { character, index, source } of uses) {
    const variant = byOffset.get(source ?? (origins?.isInToken(index) ? -1 : (uncopied.get(character)?.pop() ?? -1)));
    if (!variant || index < done || !output.startsWith(variant.text, index)) continue;
    parts.push(codec.toBytes(output.slice(done, index)), variant.bytes);
    done = index + variant.text.length;
  }
  return Buffer.concat([...parts, codec.toBytes(output.slice(done))]);
}
