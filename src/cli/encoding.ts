import { isAscii, isUtf8 } from "node:buffer";
import { LAST_CODE_POINT } from "../regular/charset.ts";
import { codePointAt, describeCharacter } from "../text/characters.ts";
import { error, Failure } from "../text/diagnostic.ts";
import { Source } from "../text/source.ts";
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

/** The first mark begins with that of UTF-16. */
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

/** Where Windows-1252 differs from Latin-1. Its five unassigned bytes stand for themselves, so that any file is kept. */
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

/** What `--encoding` says, if it is given. */
export async function encodingNamed(name: string | undefined): Promise<Encoding | undefined> {
  if (name === undefined) return undefined;
  if (/^(windows|cp)-?1252$/i.test(name)) return WINDOWS_1252;
  const { default: iconv } = await import("iconv-lite");
  if (!iconv.encodingExists(name) || /^(base64|hex)$/i.test(name)) {
    throw new UsageError(`there is no encoding ${name}; examples are utf-8, utf-16le, latin2 and shift_jis`);
  }
  const known = /^utf-?(16|32)$/i.test(name) ? `${name}le` : name;
  return {
    name,
    mark: NO_MARK,
    toText: (bytes: Buffer): string => iconv.decode(bytes, known, { stripBOM: false }),
    toBytes: (text: string): Buffer => iconv.encode(text, known, { addBOM: false }),
  };
}

/** A byte-order mark decides; else `given` does; else the bytes are UTF-8 if they can be, and Windows-1252 if not. */
export function decode(name: string, bytes: Buffer, given?: Encoding): Decoded {
  const declared = MARKED.find(({ mark }) => mark.every((byte, i) => byte === bytes[i]));
  const known = declared ?? given;
  const encoding = known ?? (isUtf8(bytes) ? UTF_8 : WINDOWS_1252);
  const body = bytes.subarray(encoding.mark.length);
  const source = new Source(name, encoding.toText(body), known || encoding === UTF_8 ? undefined : whyNotUtf8(bytes));
  const unmarked = !known && /^(?:([^\0]\0[^\0]\0)|\0[^\0]\0[^\0])/.exec(source.text);
  if (unmarked) {
    const help = `save it as UTF-8 or, if it is an input, give --encoding utf-16${unmarked[1] ? "le" : "be"}`;
    throw new Failure(error(source.span(0), "this looks like UTF-16 without a byte-order mark", { help }));
  }
  // Some old encodings have two codes for one character, so there only a replacement shows a fault.
  const mayBeFaulty = /^(utf|ucs)/i.test(encoding.name) || source.text.includes("\ufffd");
  if (known && mayBeFaulty && !encoding.toBytes(source.text).equals(body)) {
    const at = source.text.includes("\ufffd") ? source.text.indexOf("\ufffd") : source.text.length;
    const reason = known === given ? "as --encoding says" : "as the file's byte-order mark says";
    throw new Failure(error(source.span(at), `the bytes here are not ${encoding.name}, ${reason}`));
  }
  return { source, encoding };
}

function whyNotUtf8(bytes: Buffer): string {
  const lossy = Buffer.from(bytes.toString("utf8"));
  let line = 1;
  for (let at = 0; at < bytes.length && bytes[at] === lossy[at]; at++) if (bytes[at] === 0x0a) line++;
  return `the file was read as Windows-1252, since its line ${line} is not UTF-8`;
}

/** What to write to the file `name`: its bytes with their mark or, for plain UTF-8, just the text. */
export function encode(name: string, text: string, encoding: Encoding): Buffer | string {
  if (encoding === UTF_8 && text.isWellFormed()) return text;
  const bytes = encoding.toBytes(text);
  const back = encoding.toText(bytes);
  if (back === text) return encoding.mark.length > 0 ? Buffer.concat([encoding.mark, bytes]) : bytes;
  let at = 0;
  while (text[at] === back[at]) at++;
  const character = describeCharacter(codePointAt(text, at));
  throw new Failure(
    error(new Source(name, text).span(at), `the output has ${character}, which ${encoding.name} cannot hold`, {
      notes: [{ message: "a file gets the encoding of its input, so this one was not written" }],
      help: "save the input as UTF-8, or redirect standard output, which is always UTF-8",
    }),
  );
}
