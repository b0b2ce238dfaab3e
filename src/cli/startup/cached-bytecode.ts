// The bytecode in the package fits only the Node that built it, and covers only `run`. The rest is kept in the user's cache.
import fs from "node:fs";
import path from "node:path";
import { isMainThread } from "node:worker_threads";
import { cacheFolder } from "../../system/cache-folder.ts";
import { fingerprint } from "../../text/fingerprint.ts";

/** Where this Node keeps the bytecode of this command. Undefined if the command line is not one that uses the cache. */
export function cachedBytecodeFile(bundle: string, packageFits: boolean): string | undefined {
  const [command, ...args] = process.argv.slice(2);
  const isOff = args.some((each) => /^--(no-cache|cache=|max-states)/.test(each));
  const isWanted = command === "rewrite" || command === "search" || (command === "run" && !packageFits);
  if (!isMainThread || isOff || !isWanted) return undefined;
  const key = JSON.stringify([bundle, command, process.execPath, process.execArgv, process.env.NODE_OPTIONS]);
  try {
    return path.join(cacheFolder(), `${fingerprint(key)}.bytecode`);
  } catch {
    return undefined;
  }
}

/** The file holds code, so one that another user could have written is not read. */
export function readCachedBytecode(file: string): Buffer | undefined {
  try {
    const stats = fs.lstatSync(file);
    const isOwn = !process.getuid || (stats.uid === process.getuid() && (stats.mode & 0o022) === 0);
    return stats.isFile() && isOwn ? fs.readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}

/** It is never an error if the file cannot be written. The content is made only once the folder has proved writable. */
export function writeCachedBytecode(file: string, content: () => Buffer): void {
  const temporary = path.join(path.dirname(file), `.banana-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    const descriptor = fs.openSync(temporary, "wx", 0o600);
    try {
      try {
        fs.writeFileSync(descriptor, content());
      } finally {
        fs.closeSync(descriptor);
      }
      fs.renameSync(temporary, file);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  } catch {}
}
