// The on-disk cache of the parser's tables.
import fs from "node:fs";
import path from "node:path";
import { version } from "../../package.json";
import { fingerprint } from "../text/fingerprint.ts";
import { cacheFolder } from "./cache-folder.ts";
import { stampOf } from "./files.ts";
import { writeWhole } from "./write.ts";

const MAX_FILES: number = 32;
const LARGEST_FILE: number = 4 << 20;
/** Only files with these names are ever removed from the cache folder. */
const OUR_NAMES: RegExp = /^\d+-[\da-f]+\.(tables|bytecode)$|^\.banana-[\w-]+\.tmp$/;

/**
 * A cache file is a sequence of 32-bit words. The word at CHECKSUM is a checksum of all later words, and the word at
 * COUNT is the number of arrays. From LENGTHS on follow the length of each array, then the arrays' elements, and last
 * the entry's label, padded to a whole word.
 */
const CHECKSUM = 0;
const COUNT = 1;
const LENGTHS = 2;

/** Arrays of numbers that are kept between runs. It is never an error if they cannot be read or written. */
export class CacheEntry {
  private readonly name: string;
  private readonly label: Buffer;

  /**
   * The arrays must depend only on `key`, on this build of banana and on Node's version of Unicode. The label records
   * all three, and a file with another label is ignored.
   */
  constructor(key: string) {
    this.name = `${fingerprint(key)}.tables`;
    const label = Buffer.from(`${version} ${stampOf(__filename)} ${process.versions.unicode} ${key}`);
    this.label = Buffer.concat([label], (label.length + 3) & ~3);
  }

  read(): Int32Array[] | undefined {
    try {
      const file = path.join(cacheFolder(), this.name);
      const stats = fs.statSync(file, { throwIfNoEntry: false });
      if (!stats?.isFile() || stats.size > LARGEST_FILE) return undefined;
      const arrays = this.unpack(fs.readFileSync(file));
      touch(file);
      return arrays;
    } catch {
      return undefined;
    }
  }

  write(arrays: readonly Int32Array[]): void {
    try {
      const folder = cacheFolder();
      const bytes = this.pack(arrays);
      if (bytes.length > LARGEST_FILE) return;
      fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
      // `writeWhole` would follow a link, and wait at a pipe.
      const file = path.join(folder, this.name);
      if (fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() === false) return;
      writeWhole(file, bytes);
      removeOldest(folder);
    } catch {}
  }

  private pack(arrays: readonly Int32Array[]): Buffer {
    const head = Int32Array.of(0, arrays.length, ...arrays.map(({ length }) => length));
    const parts = [head, ...arrays].map((each) => Buffer.from(each.buffer, each.byteOffset, each.byteLength));
    const bytes = Buffer.concat([...parts, this.label]);
    wordsOf(bytes)[CHECKSUM] = checksumOf(wordsOf(bytes));
    return bytes;
  }

  private unpack(bytes: Buffer): Int32Array[] | undefined {
    if (!bytes.subarray(-this.label.length).equals(this.label)) return undefined;
    const words = wordsOf(bytes);
    if (words[CHECKSUM] !== checksumOf(words)) return undefined;
    let end = LENGTHS + words[COUNT];
    return Array.from(words.subarray(LENGTHS, end), (length) => {
      end += length;
      return words.subarray(end - length, end);
    });
  }
}

function wordsOf({ buffer, byteOffset, length }: Buffer): Int32Array {
  return new Int32Array(buffer, byteOffset, length >> 2);
}

/** Each step of the loop is invertible, so a change to any single word changes the checksum. */
function checksumOf(words: Int32Array): number {
  let sum = words.length;
  for (let i = CHECKSUM + 1; i < words.length; i++) {
    sum = Math.imul(sum ^ words[i], 0x2c1b3c6d);
    sum ^= sum >>> 15;
  }
  return sum;
}

/** Marks a file as recently used. A failure is ignored, since a read-only file is still useful. */
function touch(file: string): void {
  try {
    fs.utimesSync(file, new Date(), new Date());
  } catch {}
}

function removeOldest(folder: string): void {
  const names = fs.readdirSync(folder).filter((name) => OUR_NAMES.test(name));
  if (names.length <= MAX_FILES) return;
  const files = names
    .map((name) => path.join(folder, name))
    .map((file) => ({ file, used: fs.lstatSync(file).mtimeMs }));
  for (const { file } of files.sort((a, b) => b.used - a.used).slice(MAX_FILES)) fs.rmSync(file, { force: true });
}
