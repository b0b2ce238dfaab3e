// Synchronous reading and writing of files and standard streams. Errors of the system become diagnostics.
import fs from "node:fs";
import path from "node:path";
import tty from "node:tty";
import { isMainThread } from "node:worker_threads";
import { type Diagnostic, error, Failure } from "../text/diagnostic.ts";
import { describeLimit, limits } from "../text/limits.ts";
import { printable, render } from "../text/render.ts";
import { type Decoded, decode, type Encoding } from "./encoding.ts";

/** What is written: bytes, or a text that becomes UTF-8. A long text may come in pieces, which spares joining them. */
export type Content = Uint8Array | string | readonly string[];

/** Most reads and writes go through this buffer, since allocating memory costs more than copying. */
const sharedBuffer: Buffer = Buffer.allocUnsafeSlow(1 << 20);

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
  return decode(nameOfInput(file), readBytes(file), encoding);
}

export function nameOfInput(file: string | undefined): string {
  return file === undefined || file === "-" ? "<stdin>" : file;
}

/** Like `read`, without decoding. The result is valid only until the next read or write. */
export function readBytes(file: string = "-"): Buffer {
  // Opening /dev/stdin anew would start at its beginning again, and fails for a socket.
  if (file === "-" || file === "/dev/stdin") return readWhole(0, nameOfInput(file));
  const descriptor = attempt(`read ${file}`, () => fs.openSync(file, "r"));
  try {
    return readWhole(descriptor, file);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The result may lie in the shared buffer, so it is valid only until the next read or write. */
function readWhole(descriptor: number, name: string): Buffer {
  let bytes = sharedBuffer;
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

/** Reads into the start of `bytes`, and returns the number of bytes read, which is 0 at the end of the input. */
export function readSome(descriptor: number, name: string, bytes: Buffer): number {
  return attempt(`read ${name}`, () => whenReady(() => fs.readSync(descriptor, bytes)));
}

/** The descriptor of this process that a path such as `/dev/stdout` or `/dev/fd/3` stands for, through any links. */
export function descriptorNamed(file: string, linksLeft: number = 40): number | undefined {
  const folder = realPath(path.dirname(file));
  const name = path.basename(file);
  const isOwn = folder === "/dev/fd" || new RegExp(`^/proc/${process.pid}(/task/\\d+)?/fd$`).test(folder);
  if (isOwn && /^\d+$/.test(name)) return Number(name);
  if (linksLeft === 0 || !fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return undefined;
  return descriptorNamed(path.resolve(folder, fs.readlinkSync(file)), linksLeft - 1);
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

/**
 * Writes to standard output. Bytes are written as they are, but a text's control characters are made printable for a
 * terminal. Returns false if the reader has closed the pipe.
 */
export function print(content: Content): boolean {
  return attempt("write the output", () => {
    const terminal = content instanceof Uint8Array ? undefined : terminalAt(1);
    if (!terminal) return writeStream(1, content);
    for (const text of [content as string | string[]].flat())
      terminal.write(text.split(/\r?\n/).map(printable).join("\n"));
    return true;
  });
}

const terminals: (tty.WriteStream | undefined)[] = [];

/**
 * The stream for `descriptor`, if that is a terminal. Unlike a plain write, Node's stream makes the Windows console
 * show characters beyond ASCII.
 */
export function terminalAt(descriptor: 1 | 2): tty.WriteStream | undefined {
  if (!tty.isatty(descriptor)) return undefined;
  if (isMainThread) return descriptor === 1 ? process.stdout : process.stderr;
  // What a worker writes to its own `process.stdout` waits for its event loop.
  terminals[descriptor] ??= new tty.WriteStream(descriptor);
  return terminals[descriptor];
}

export function report(diagnostics: readonly Diagnostic[]): void {
  printToStderr(diagnostics.map(render).join(""));
}

/** Writes to standard error. If that fails, there is nowhere left to say so. */
export function printToStderr(text: string): void {
  try {
    const terminal = terminalAt(2);
    if (terminal) terminal.write(text);
    else writeAll(2, text);
  } catch {}
}

/** Runs `perform`, and turns an error of the file system into the diagnostic "cannot `action`: …". */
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

export function codeOf(thrown: unknown): string | undefined {
  return (thrown as NodeJS.ErrnoException).code;
}

/** Returns false if the reader has closed the pipe, which is not an error. */
export function writeStream(descriptor: number, content: Content): boolean {
  try {
    writeAll(descriptor, content);
    return true;
  } catch (thrown) {
    if (codeOf(thrown) !== "EPIPE") throw thrown;
    return false;
  }
}

export function writeAll(descriptor: number, content: Content): void {
  for (const piece of typeof content === "string" || content instanceof Uint8Array ? [content] : content) {
    const bytes = typeof piece === "string" ? bytesOf(piece) : piece;
    for (let written = 0; written < bytes.length; )
      written += whenReady(() => fs.writeSync(descriptor, bytes, written));
  }
}

/** The result may lie in the shared buffer, so it is valid only until the next read or write. */
function bytesOf(text: string): Uint8Array {
  // A UTF-16 unit takes three bytes at most.
  return 3 * text.length <= sharedBuffer.length
    ? sharedBuffer.subarray(0, sharedBuffer.write(text))
    : Buffer.from(text);
}

/**
 * Retries `transfer` until the descriptor is ready. Another process may have made a shared pipe or terminal
 * non-blocking.
 */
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
