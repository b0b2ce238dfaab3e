// Detects the encoding of an input file, and writes the output in the same encoding.
import { isAscii, isUtf8 } from "node:buffer";
import type Iconv from "iconv-lite";
import { LAST_CODE_POINT } from "../regular/charset.ts";
import { codePointAt, describeCharacter } from "../text/characters.ts";
import { type Diagnostic, error, Failure, warning } from "../text/diagnostic.ts";
import { reserveMemory } from "../text/memory.ts";
import { Source } from "../text/source.ts";
import type { Origins } from "../unparser/source-maps/origins.ts";
import { type CodeVariant, variantsIn, withVariants } from "./code-variants.ts";
import { UsageError } from "./usage.ts";

/** Both directions may lose characters, so `decode` and `encode` below check them. */
export interface Encoding {
  readonly name: string;
  /** The byte-order mark that a file begins with; most have none. */
  readonly mark: Buffer;
  toText(bytes: Buffer): string;
  toBytes(text: string): Buffer;
}

export interface Decoded {
  readonly source: Source;
  readonly encoding: Encoding;
  /** The characters that the file spells with other bytes than its encoding would. */
  readonly variants?: readonly CodeVariant[];
  readonly warnings?: readonly Diagnostic[];
}

const NO_MARK: Buffer = Buffer.alloc(0);

export const UTF_8: Encoding = {
  name: "UTF-8",
  mark: NO_MARK,
  toText: (bytes: Buffer): string => bytes.toString(isAscii(bytes) ? "latin1" : "utf8"),
  toBytes: (text: string): Buffer => Buffer.from(text, "utf8"),
};

function markedUtf32(order: "LE" | "BE"): Encoding {
  const toBytes = (text: string): Buffer => {
    const bytes = Buffer.alloc(4 * text.length);
    let end = 0;
    for (const character of text) end = bytes[`writeUInt32${order}`](codePointAt(character, 0), end);
    return bytes.subarray(0, end);
  };
  const toText = (bytes: Buffer): string => {
    const units = Buffer.alloc(bytes.length);
    let end = 0;
    for (let at = 0; at + 4 <= bytes.length; at += 4) {
      const code = bytes[`readUInt32${order}`](at);
      end += units.write(code > LAST_CODE_POINT ? "\ufffd" : String.fromCodePoint(code).toWellFormed(), end, "utf16le");
    }
    return units.toString("utf16le", 0, end);
  };
  return { name: "UTF-32", mark: toBytes("\ufeff"), toText, toBytes };
}

/** The encodings that have a byte-order mark. UTF-32 comes first, since its little-endian mark begins with UTF-16's. */
const MARKED: readonly Encoding[] = [
  markedUtf32("LE"),
  markedUtf32("BE"),
  { ...UTF_8, mark: Buffer.from([0xef, 0xbb, 0xbf]) },
  {
    name: "UTF-16",
    mark: Buffer.from([0xff, 0xfe]),
    toText: (bytes: Buffer): string => bytes.toString("utf16le").toWellFormed(),
    toBytes: (text: string): Buffer => Buffer.from(text, "utf16le"),
  },
  {
    name: "UTF-16",
    mark: Buffer.from([0xfe, 0xff]),
    toText: (bytes: Buffer): string =>
      Buffer.from(bytes.subarray(0, bytes.length & ~1))
        .swap16()
        .toString("utf16le")
        .toWellFormed(),
    toBytes: (text: string): Buffer => Buffer.from(text, "utf16le").swap16(),
  },
];

/**
 * The characters of the bytes 0x80 to 0x9F, where Windows-1252 differs from Latin-1. Its five unassigned bytes stand
 * for themselves, so that every file survives a round trip.
 */
const FROM_0X80: string = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const WINDOWS_1252: Encoding = {
  name: "Windows-1252",
  mark: NO_MARK,
  toText: (bytes: Buffer): string =>
    bytes.toString("latin1").replace(/[\x80-\x9f]/g, (byte) => FROM_0X80[byte.charCodeAt(0) - 0x80]),
  toBytes: (text: string): Buffer =>
    Buffer.from(
      text.replace(/[\u0100-\uffff]/g, (character) =>
        FROM_0X80.includes(character) ? String.fromCharCode(0x80 + FROM_0X80.indexOf(character)) : "?",
      ),
      "latin1",
    ),
};

/** The encoding that `--encoding` names, if the option is given. */
export function encodingGiven(name: string | undefined): Encoding | undefined {
  const encoding = name === undefined ? undefined : encodingNamed(name);
  if (encoding || name === undefined) return encoding;
  throw new UsageError(`there is no encoding ${name}; examples are utf-8, utf-16le, latin2 and shift_jis`);
}

function encodingNamed(name: string): Encoding | undefined {
  if (/^utf-?8$/i.test(name)) return UTF_8;
  if (/^(windows|cp)-?1252$/i.test(name)) return WINDOWS_1252;
  // The tables of iconv-lite take long to load, and few runs need them.
  const iconv: typeof Iconv = require("iconv-lite");
  if (!iconv.encodingExists(name) || /^(base64|hex)$/i.test(name)) return undefined;
  const known = /^utf-?(16|32)$/i.test(name) ? `${name}le` : name;
  return {
    name,
    mark: NO_MARK,
    toText: (bytes: Buffer): string => iconv.decode(bytes, known, { stripBOM: false }),
    toBytes: (text: string): Buffer => iconv.encode(text, known, { addBOM: false }),
  };
}

/** Matches each multi-byte UTF-8 sequence in bytes that are read as Latin-1 (table 3-7 of the Unicode Standard). */
const UTF_8_SEQUENCES: RegExp =
  /(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|(?:[\xe1-\xec\xee\xef]|\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]/g;

/**
 * A byte-order mark decides the encoding, or else `given` does. Without either, the bytes are read as UTF-8 if they are
 * valid UTF-8, and as Windows-1252 if not.
 */
export function decode(name: string, bytes: Buffer, given?: Encoding): Decoded {
  const declared = MARKED.find(({ mark }) => mark.every((byte, i) => byte === bytes[i]));
  const known = declared ?? given;
  const encoding = known ?? (isUtf8(bytes) ? UTF_8 : WINDOWS_1252);
  const body = bytes.subarray(encoding.mark.length);
  const isGuessed = !known && encoding !== UTF_8;
  const stray = isGuessed
    ? bytes
        .toString("latin1")
        .replace(UTF_8_SEQUENCES, asSpaces)
        .search(/[^\0-\x7f]/)
    : -1;
  // A character takes two bytes of the heap at most.
  reserveMemory(2 * body.length);
  const text = encoding.toText(body);
  const source = new Source(name, text, isGuessed ? whyNotUtf8(text, stray) : undefined);
  const unmarked = !known && /^(?:([^\0]\0[^\0]\0)|\0[^\0]\0[^\0])/.exec(source.text);
  if (unmarked) {
    const help = `save it as UTF-8 or, if it is an input, give --encoding utf-16${unmarked[1] ? "le" : "be"}`;
    throw new Failure(error(source.span(0), "this looks like UTF-16 without a byte-order mark", { help }));
  }
  if (isGuessed && bytes.toString("latin1").search(UTF_8_SEQUENCES) >= 0)
    return { source, encoding, warnings: [strayByte(source, stray, bytes[stray])] };
  if (!known || encoding.toBytes(text).equals(body)) return { source, encoding };
  const variants = text.includes("\ufffd") ? undefined : variantsIn(body, text, encoding);
  if (variants) return { source, encoding, variants };
  const at = text.includes("\ufffd") ? text.indexOf("\ufffd") : text.length;
  const reason = known === given ? "as --encoding says" : "as the file's byte-order mark says";
  throw new Failure(error(source.span(at), `the bytes here are not ${encoding.name}, ${reason}`));
}

function asSpaces(sequence: string): string {
  return " ".repeat(sequence.length);
}

function whyNotUtf8(text: string, stray: number): string {
  return `the file was read as Windows-1252, since its line ${new Source("", text).lineAt(stray).number} is not UTF-8`;
}

/**
 * The warning for a file that mixes UTF-8 with other bytes. In Windows-1252 each byte is one character, so `at` is an
 * offset in both.
 */
function strayByte(source: Source, at: number, byte: number): Diagnostic {
  const message = `the byte 0x${byte.toString(16).toUpperCase()} here is not UTF-8, so the whole file is read as Windows-1252`;
  return warning(new Source(source.name, source.text).span(at, at + 1), message, {
    notes: [{ message: "other characters in it look like UTF-8, and each of them is now read as several" }],
    help: "type this character again and save the file as UTF-8; an input in another encoding needs --encoding",
  });
}

/**
 * Encodes `text` for the file `name`, in the encoding of the `input` that it was made from. Returns the bytes or, for
 * plain UTF-8, the text itself. `origins` tell which parts of the text are copied from the input.
 */
export function encode(name: string, text: string, input: Decoded, origins?: Origins): Buffer | string {
  const declared = newlyDeclared(text, input);
  const encoding = declared ?? input.encoding;
  if (encoding === UTF_8 && text.isWellFormed()) return text;
  const variants = declared ? undefined : input.variants;
  const bytes = variants ? withVariants(text, encoding, input.source.text, variants, origins) : encoding.toBytes(text);
  const back = encoding.toText(bytes);
  if (back === text) return encoding.mark.length > 0 ? Buffer.concat([encoding.mark, bytes]) : bytes;
  let at = 0;
  while (text[at] === back[at]) at++;
  const character = describeCharacter(codePointAt(text, at));
  const reason = declared ? "that it declares" : "of its input";
  throw new Failure(
    error(new Source(name, text).span(at), `the output has ${character}, which ${encoding.name} cannot hold`, {
      notes: [{ message: `a file gets the encoding ${reason}, so this one was not written` }],
      help: declared ? "declare UTF-8" : "save the input as UTF-8, or redirect standard output, which is always UTF-8",
    }),
  );
}

/** Like a byte-order mark, an XML declaration tells a reader the file's encoding, which is UTF-8 if it names none. */
const DECLARATION: RegExp = /^<\?xml\s[^>]*?(?:encoding\s*=\s*["']([\w.-]+)["'][^>]*)?\?>/;

/** The encoding that an output declares, unless it has only kept its input's declaration. */
function newlyDeclared(output: string, { source, encoding }: Decoded): Encoding | undefined {
  const [name, inputName] = [output, source.text].map((text) => {
    const declaration = DECLARATION.exec(text);
    return declaration && (declaration[1] ?? "UTF-8");
  });
  if (name === null || name === inputName || name.toUpperCase() === encoding.name) return undefined;
  return MARKED.find((each) => each.name === name.toUpperCase() && each.name !== UTF_8.name) ?? encodingNamed(name);
}
