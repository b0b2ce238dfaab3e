// Writes output files, each whole or not at all.
import fs from "node:fs";
import path from "node:path";
import { error, Failure } from "../text/diagnostic.ts";
import { attempt, type Content, codeOf, descriptorNamed, realPath, writeAll, writeStream } from "./io.ts";
import { uninterrupted } from "./signals.ts";

export type OutputFile = readonly [name: string, content: Content];

/** A file that is to be made or replaced. `target` is where its name leads. */
interface Replacement {
  readonly name: string;
  readonly target: string;
  readonly content: Content;
  readonly old: fs.Stats | undefined;
}

const WRITE_BITS: number = 0o222;
const SET_ID_BITS: number = 0o6000;
const OWNER_ONLY: number = 0o600;

/** `mode` applies only if the file is new, and is reduced by the umask. */
export function writeWhole(name: string, content: Content, mode?: number): void {
  writeTogether([[name, content]], mode);
}

/** Writes each content to a temporary file beside its target, and renames the temporary files once all are written. */
export function writeTogether(files: readonly OutputFile[], mode?: number): void {
  const replacements = files.flatMap(([name, content]) => attempt(`write ${name}`, () => prepare(name, content) ?? []));
  if (replacements.length === 0) return;
  uninterrupted(() => {
    const temporaries: string[] = [];
    try {
      for (const each of replacements) attempt(`write ${each.name}`, () => writeTemporary(each, mode, temporaries));
      for (const [i, { name, target }] of replacements.entries())
        attempt(`write ${name}`, () => fs.renameSync(temporaries[i], target));
    } catch (thrown) {
      for (const temporary of temporaries) fs.rmSync(temporary, { force: true });
      throw thrown;
    }
  });
}

/** Whether `name` is a descriptor, a device or a pipe, which is written as it is and never replaced. */
export function isStream(name: string): boolean {
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  return stats !== undefined && !stats.isDirectory() && (!stats.isFile() || descriptorNamed(name) !== undefined);
}

/**
 * A stream is written at once, since that may block until there is a reader. For a file, this only checks that it may
 * be replaced.
 */
function prepare(name: string, content: Content): Replacement | undefined {
  const entry = fs.lstatSync(name, { throwIfNoEntry: false });
  if (!entry) return { name, target: name, content, old: undefined };
  const descriptor = entry.isFile() && process.platform === "linux" ? undefined : descriptorNamed(name);
  if (descriptor !== undefined) return void writeStream(descriptor, content);
  const old = entry.isSymbolicLink() ? fs.statSync(name, { throwIfNoEntry: false }) : entry;
  if (old && !old.isFile()) return void withOpen(fs.openSync(name, "w"), (opened) => writeStream(opened, content));
  if (old && !isWritable(name, old)) {
    throw new Failure(
      error(undefined, `cannot write ${name}: it is read-only`, { help: "make it writable, or delete it" }),
    );
  }
  return { name, target: entry.isSymbolicLink() ? realPath(name) : name, content, old };
}

/**
 * This needs its own check, since a rename needs only the folder's permission, and the system lets root write any file.
 */
function isWritable(name: string, { mode }: fs.Stats): boolean {
  try {
    fs.accessSync(name, fs.constants.W_OK);
    return (mode & WRITE_BITS) !== 0;
  } catch (thrown) {
    // A program that is running may be replaced, though not written.
    return codeOf(thrown) === "ETXTBSY";
  }
}

/** Adds the file to `made` as soon as it exists. */
function writeTemporary({ target, content, old }: Replacement, mode: number | undefined, made: string[]): void {
  const temporary = path.join(path.dirname(target), `.banana-${Math.random().toString(36).slice(2)}.tmp`);
  withOpen(create(temporary, old ? OWNER_ONLY : mode), (descriptor) => {
    made.push(temporary);
    writeAll(descriptor, content);
    if (old) inheritOwnerAndMode(descriptor, old);
  });
}

/** With "wx" this fails if the name is taken, so it never writes through a link that someone has put there. */
function create(file: string, mode: number | undefined): number {
  try {
    return fs.openSync(file, "wx", mode);
  } catch (thrown) {
    if (codeOf(thrown) !== "ENOENT") throw thrown;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    return fs.openSync(file, "wx", mode);
  }
}

/**
 * Copies the owner and the mode as far as the system allows: only root may give a file away, and some file systems have
 * neither owners nor modes.
 */
function inheritOwnerAndMode(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  const isSameOwner = succeeds(() => fs.fchownSync(descriptor, uid, gid));
  if (!isSameOwner) succeeds(() => fs.fchownSync(descriptor, -1, gid));
  succeeds(() => fs.fchmodSync(descriptor, isSameOwner ? mode : mode & ~SET_ID_BITS));
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

function withOpen(descriptor: number, use: (descriptor: number) => void): void {
  try {
    use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
