import fs from "node:fs";
import path from "node:path";
import tty from "node:tty";
import { threadId } from "node:worker_threads";
import { type Diagnostic, error, Failure } from "../text/diagnostic.ts";
import { describeLimit, limits } from "../text/limits.ts";
import { printable, render } from "../text/render.ts";
import { type Decoded, decode, type Encoding } from "./encoding.ts";
import { holdSignals } from "./signals.ts";

/** Most files are read and written through this, since fresh memory costs more than the copying. */
const reused: Buffer = Buffer.allocUnsafeSlow(1 << 20);

const REASONS: ReadonlyMap<string | undefined, string> = new Map([
  ["ENOENT", "there is no such file"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EISDIR", "it is a folder"],
  ["ENOTDIR", "a part of its path is not a folder"],
  ["EEXIST", "a part of its path is not a folder"],
  ["ENOSPC", "the disk is full"],
  ["EDQUOT", "the disk quota is used up"],
  ["EFBIG", "the system allows no file so large"],
  ["ELOOP", "its symbolic links form a loop"],
  ["ENAMETOOLONG", "its name is too long"],
  ["EROFS", "the disk is read-only"],
]);

/** Reads a file, or standard input if there is no name or the name is `-`. */
export function read(file: string | undefined, encoding?: Encoding): Decoded {
  if (file === undefined || file === "-") return decode("<stdin>", readWhole(0, "<stdin>"), encoding);
  const descriptor = attempt(`read ${file}`, () => fs.openSync(file, "r"));
  try {
    return decode(file, readWhole(descriptor, file), encoding);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The bytes last until the next call. */
function readWhole(descriptor: number, name: string): Buffer {
  let bytes = reused;
  for (let size = 0; ; ) {
    const more = readSome(descriptor, name, bytes.subarray(size));
    if (more === 0) return bytes.subarray(0, size);
    size += more;
    const isFull = size === bytes.length;
    const known = isFull ? attempt(`read ${name}`, () => fs.fstatSync(descriptor).size) : 0;
    if (Math.max(size, known) > limits().input)
      throw new Failure(error(undefined, `${name} passes ${describeLimit("input")}`));
    if (!isFull) continue;
    const larger = Buffer.allocUnsafe(known >= size ? known + 1 : 2 * size);
    larger.set(bytes);
    bytes = larger;
  }
}

/** Fills the start of `bytes`, and returns how far. At the end of the input that is 0. */
export function readSome(descriptor: number, name: string, bytes: Buffer): number {
  return attempt(`read ${name}`, () => whenReady(() => fs.readSync(descriptor, bytes)));
}

/** `mode` is for a file that is new, and the umask bears on it. */
export function writeWhole(file: string, content: string | Uint8Array, mode?: number): void {
  writeTogether([[file, content]], mode);
}

/** Writes the files whole or not at all: each text goes to a neighbour, and these take their names at the end. */
export function writeTogether(files: readonly (readonly [string, string | Uint8Array])[], mode?: number): void {
  const moves: { file: string; temporary: string; target: string }[] = [];
  try {
    for (const [file, content] of files) {
      attempt(`write ${file}`, () => {
        const entry = fs.lstatSync(file, { throwIfNoEntry: false });
        const existing = entry?.isSymbolicLink() ? fs.statSync(file, { throwIfNoEntry: false }) : entry;
        // A device or a pipe must not be replaced by a file.
        if (existing && !existing.isFile()) return fs.writeFileSync(file, content);
        const target = entry?.isSymbolicLink() ? realPath(file) : file;
        const temporary = path.join(path.dirname(target), `.banana-${process.pid}-${threadId}-${moves.length}.tmp`);
        holdSignals();
        moves.push({ file, temporary, target });
        create(temporary, bytesOf(content), existing?.mode ?? mode);
        // The umask may have taken from the old file's mode. Some disks have no modes.
        if (existing && fs.statSync(temporary).mode !== existing.mode) fs.chmodSync(temporary, existing.mode);
      });
    }
    for (const { file, temporary, target } of moves) attempt(`write ${file}`, () => fs.renameSync(temporary, target));
  } catch (thrown) {
    for (const { temporary } of moves) if (fs.existsSync(temporary)) fs.rmSync(temporary);
    throw thrown;
  }
}

function create(file: string, bytes: Uint8Array, mode: number | undefined): void {
  try {
    fs.writeFileSync(file, bytes, { mode });
  } catch (thrown) {
    if (codeOf(thrown) !== "ENOENT") throw thrown;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, bytes, { mode });
  }
}

/** They last until the next read or write. */
function bytesOf(content: string | Uint8Array): Uint8Array {
  if (typeof content !== "string") return content;
  // A UTF-16 unit takes three bytes at most.
  return 3 * content.length <= reused.length ? reused.subarray(0, reused.write(content)) : Buffer.from(content);
}

/** Where a file is or would be, with every symbolic link followed. */
export function realPath(file: string, linksLeft: number = 40): string {
  const absolute = path.resolve(file);
  if (fs.existsSync(absolute)) return fs.realpathSync.native(absolute);
  const folder = path.dirname(absolute);
  if (folder === absolute) return absolute;
  const realFolder = realPath(folder, linksLeft);
  const isLink =
    fs.statSync(realFolder, { throwIfNoEntry: false })?.isDirectory() &&
    fs.lstatSync(absolute, { throwIfNoEntry: false });
  return isLink && linksLeft > 0
    ? realPath(path.resolve(realFolder, fs.readlinkSync(absolute)), linksLeft - 1)
    : path.join(realFolder, path.basename(absolute));
}

/** Bytes pass as they are; of a text, a terminal gets no control characters. False if the reader has gone. */
export function print(text: string | Buffer): boolean {
  try {
    // Node's stream, unlike a plain write, makes Windows' console show more than ASCII.
    if (typeof text === "string" && tty.isatty(1)) process.stdout.write(text.split(/\r?\n/).map(printable).join("\n"));
    else writeAll(1, text);
    return true;
  } catch (thrown) {
    // The reader has seen enough.
    if (codeOf(thrown) !== "EPIPE") throw failure("write the output", thrown);
    return false;
  }
}

export function report(diagnostics: readonly Diagnostic[]): void {
  complain(diagnostics.map(render).join(""));
}

/** Writes to standard error. If that fails, there is nowhere left to say so. */
export function complain(text: string): void {
  try {
    if (tty.isatty(2)) process.stderr.write(text);
    else writeAll(2, text);
  } catch {}
}

/** Turns a failure of the file system into a diagnostic: "cannot `action`: …". */
export function attempt<T>(action: string, perform: () => T): T {
  try {
    return perform();
  } catch (thrown) {
    throw codeOf(thrown) === undefined ? thrown : failure(action, thrown);
  }
}

function failure(action: string, thrown: unknown): Failure {
  // Node has replaced the bytes of the name that it could not decode.
  const isMisnamed = codeOf(thrown) === "ENOENT" && action.includes("\ufffd");
  const reason = isMisnamed ? "its name is not UTF-8" : (REASONS.get(codeOf(thrown)) ?? (thrown as Error).message);
  return new Failure(error(undefined, `cannot ${action}: ${reason}`));
}

function codeOf(thrown: unknown): string | undefined {
  return (thrown as NodeJS.ErrnoException).code;
}

function writeAll(descriptor: number, text: string | Buffer): void {
  const bytes = typeof text === "string" ? Buffer.from(text) : text;
  for (let written = 0; written < bytes.length; ) written += whenReady(() => fs.writeSync(descriptor, bytes, written));
}

/** Another process may have made a shared pipe or terminal non-blocking. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (thrown) {
      if (codeOf(thrown) === "EOF") return 0;
      if (codeOf(thrown) !== "EAGAIN") throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
