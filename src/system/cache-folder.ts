import os from "node:os";
import path from "node:path";

export function cacheFolder(): string {
  const { XDG_CACHE_HOME = "", LOCALAPPDATA } = process.env;
  if (path.isAbsolute(XDG_CACHE_HOME)) return path.join(XDG_CACHE_HOME, "banana");
  if (process.platform === "win32" && LOCALAPPDATA) return path.join(LOCALAPPDATA, "banana", "Cache");
  const home = os.homedir();
  if (!path.isAbsolute(home)) throw new Error("there is no home folder");
  return path.join(home, process.platform === "darwin" ? "Library/Caches" : ".cache", "banana");
}
