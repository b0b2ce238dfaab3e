import fs from "node:fs";
import path from "node:path";
import { threadId } from "node:worker_threads";
import { type Diagnostic, error, Failure } from "../text/diagnostic.ts";
import { render } from "../text/render.ts";
import { Source } from "../text/source.ts";

const MARK: string = "\ufeff";

const REASONS: ReadonlyMap<string | undefined, string> = new Map([
  ["ENOENT", "there is no such file"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EISDIR", "it is a folder"],
  ["ENOTDIR", "a part of its path is not a folder"],
  ["EEXIST", "a part of its path is not a folder"],
  ["ENOSPC", "the disk is full"],
  ["EROFS", "the disk is read-only"],
]);

export interface Decoded {
  readonly source: Source;
  /** The byte-order mark, if the file has one. */
  readonly mark: string;
}

/** Reads a file, or standard input if there is no name or the name is `-`. */
export function read(file: string | undefined): Decoded {
  const isStandard = file === undefined || file === "-";
  const name = isStandard ? "<stdin>" : file;
  const bytes = attempt(`read ${name}`, () =>
    isStandard ? Buffer.concat([...standardInputChunks()]) : fs.readFileSync(file),
  );
  const text = attempt(`read ${name}`, () => bytes.toString("utf8"));
  const mark = text.startsWith(MARK) ? MARK : "";
  const source = new Source(name, text.slice(mark.length));
  if (text.includes("\ufffd") && !Buffer.from(text).equals(bytes)) {
    throw new Failure(
      error(source.span(source.text.indexOf("\ufffd")), "this is not UTF-8", { help: "save the file as UTF-8" }),
    );
  }
  return { source, mark };
}

/** Writes a file whole or not at all: its text goes to a neighbour, which then takes its name. */
export function writeWhole(file: string, text: string): void {
  attempt(`write ${file}`, () => {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced by a file.
    if (existing && !existing.isFile()) return fs.writeFileSync(file, text);
    const target = existing ? fs.realpathSync(file) : file;
    const temporary = path.join(path.dirname(target), `.banana-${process.pid}-${threadId}.tmp`);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    try {
      fs.writeFileSync(temporary, text, { mode: existing?.mode });
      fs.renameSync(temporary, target);
    } catch (thrown) {
      fs.rmSync(temporary, { force: true });
      throw thrown;
    }
  });
}

export function print(text: string | Buffer): void {
  try {
    writeAll(1, text);
  } catch (thrown) {
    // The reader has seen enough.
    if (codeOf(thrown) !== "EPIPE") throw failure("write the output", thrown);
  }
}

export function report(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) process.stderr.write(diagnostics.map(render).join(""));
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
  return new Failure(error(undefined, `cannot ${action}: ${REASONS.get(codeOf(thrown)) ?? (thrown as Error).message}`));
}

function codeOf(thrown: unknown): string | undefined {
  return (thrown as NodeJS.ErrnoException).code;
}

export function* standardInputChunks(): Generator<Buffer> {
  for (;;) {
    const chunk = Buffer.allocUnsafe(1 << 16);
    const size = attempt("read <stdin>", () => whenReady(() => fs.readSync(0, chunk)));
    if (size === 0) return;
    yield chunk.subarray(0, size);
  }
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
