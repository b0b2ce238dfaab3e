// Finds and reads the source maps that `banana remap` needs.
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { error, Failure } from "../text/diagnostic.ts";
import { fingerprint } from "../text/fingerprint.ts";
import { PlaceMap } from "../unparser/source-maps/place-map.ts";
import { decode } from "./encoding.ts";
import { entriesOf, filesBelow, isFile, isFolder } from "./files.ts";
import { read, report } from "./io.ts";

/** A search below the current folder stops after so many entries, since that may be a whole disk. */
const MAX_ENTRIES: number = 200_000;
/** No search is made for the frames of Java's own classes. */
const PLATFORM_PACKAGE: RegExp = /^(java|javax|jdk|sun|com\.sun)\./;
const NAME_THE_MAPS: string = "name the folder that run --source-map wrote to, as in: banana remap out";

/** Absolute paths, indexed by their base names. */
class FileIndex {
  private readonly paths: Map<string, Set<string>> = new Map();

  add(file: string): void {
    const name = path.basename(file);
    this.paths.set(name, (this.paths.get(name) ?? new Set<string>()).add(file));
  }

  named(name: string): string[] {
    return [...(this.paths.get(name) ?? [])];
  }
}

/**
 * Finds the map for a file that a compiler's message or a stack frame names. A map is identified by the absolute path
 * of its generated file.
 */
export class SourceMapFinder {
  private readonly maps: Map<string, PlaceMap | undefined> = new Map();
  /**
   * The generated files whose maps were named on the command line, or were found beside a file that the input named.
   */
  private readonly known: FileIndex = new FileIndex();
  /**
   * The files below the current folder. The search is made when a frame first needs it, and only if the command line
   * named no maps.
   */
  private below: FileIndex | undefined;
  private readonly packages: Map<string, string | undefined> = new Map();
  private readonly warnings: Set<string> = new Set();
  /** The file of the first frame for which a search found no map. */
  private missing: string | undefined;
  private hasFrameWithMap: boolean = false;

  constructor(private readonly names: readonly string[]) {
    for (const name of names) {
      if (isFolder(name)) {
        const maps = filesBelow(name, () => true).filter((file) => file.endsWith(".map"));
        if (maps.length === 0) this.warn(`there is no source map in ${name}`, "banana run --source-map writes them");
        for (const file of maps) this.known.add(path.resolve(name, generatedOf(file)));
        continue;
      }
      const generated = path.resolve(generatedOf(name));
      this.maps.set(generated, this.unlessStale(readMap(name), generated));
      this.known.add(generated);
    }
  }

  find(named: string, framePackage: string | undefined): PlaceMap | undefined {
    if (framePackage !== undefined) return this.forFrame(named, framePackage);
    const file = named.startsWith("file://") ? pathOfUrl(named) : named;
    const ending = this.known.named(path.basename(file)).filter((each) => endsIn(each, file));
    return this.mapOf(path.resolve(file)) ?? (ending.length === 1 ? this.mapOf(ending[0]) : undefined);
  }

  /** Warns only if no frame at all has a map, since it is normal that the frames of a library have none. */
  warnIfTraceUnmapped(): void {
    if (this.missing === undefined || this.hasFrameWithMap) return;
    const message = `no source map for ${this.missing} was found below the current folder, so the stack trace has the lines of the compiled files`;
    this.warn(message, NAME_THE_MAPS);
  }

  /** A frame has only the name of its file, so the file must also declare the frame's package. */
  private forFrame(name: string, framePackage: string): PlaceMap | undefined {
    const inPackage = path.join(...framePackage.split("."), name);
    const fits = (file: string): boolean => {
      const declared = this.packageOf(file);
      return declared === undefined ? endsIn(file, inPackage) : declared === framePackage;
    };
    const here = [path.resolve(inPackage), path.resolve(name)].find((file) => hasMap(file) && fits(file));
    let files = here ? [here] : this.known.named(name).filter(fits);
    // Of several, one in the folders of its package is the likeliest to have been compiled.
    const placed = files.filter((file) => endsIn(file, inPackage));
    if (placed.length > 0) files = placed;
    if (files.length === 0 && this.names.length === 0 && !PLATFORM_PACKAGE.test(framePackage)) {
      this.below ??= searchBelow(process.cwd());
      files = this.compilable(this.below.named(name).filter(fits));
      if (files.length === 0) this.missing ??= name;
    }
    this.hasFrameWithMap ||= files.length > 0;
    if (files.length <= 1) return files.length === 1 ? this.mapOf(files[0]) : undefined;
    const [first, second] = files.map((file) => path.relative(".", file));
    this.warn(`a frame's ${name} may be ${first} or ${second}, so its places stay as they are`, NAME_THE_MAPS);
    return undefined;
  }

  /**
   * The files that may have been compiled: all but the sources of the others' maps. Empty if none of them has a map.
   */
  private compilable(files: readonly string[]): string[] {
    const mapped = files.filter(hasMap);
    const sources = mapped.flatMap((file) => this.load(file)?.files ?? []).map((source) => path.resolve(source));
    return mapped.length === 0 ? [] : files.filter((file) => !sources.includes(file));
  }

  /**
   * The Java package that a generated file declares. If the file has been removed, the source text in its map is used.
   */
  private packageOf(file: string): string | undefined {
    if (!this.packages.has(file)) {
      const bytes = bytesOf(file);
      const text = bytes ? (textOf(bytes) ?? bytes.toString("latin1")) : this.load(file)?.sourceText;
      this.packages.set(file, declaredPackage(text ?? "") ?? (bytes && ""));
    }
    return this.packages.get(file);
  }

  private mapOf(generated: string): PlaceMap | undefined {
    const map = this.load(generated);
    if (map) this.known.add(generated);
    return map;
  }

  /** An unusable map gives only a warning. An error would end the filter and lose the rest of its input. */
  private load(generated: string): PlaceMap | undefined {
    if (this.maps.has(generated) || !hasMap(generated)) return this.maps.get(generated);
    this.maps.set(generated, undefined);
    try {
      this.maps.set(generated, this.unlessStale(readMap(path.relative(".", `${generated}.map`)), generated));
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      report(thrown.diagnostics.map((each) => ({ ...each, severity: "warning" })));
    }
    return this.maps.get(generated);
  }

  private unlessStale(map: PlaceMap, generated: string): PlaceMap | undefined {
    const { text, bytes } = map.fingerprints;
    const content = text === undefined ? undefined : bytesOf(generated);
    if (!content) return map;
    if (bytes ? bytes === fingerprint(content.toString("latin1")) : text === fingerprint(textOf(content) ?? ""))
      return map;
    // The first format of our maps has no fingerprint of the bytes, and does not say how to decode them.
    const doubt = bytes || isUtf8(content) ? "" : "is in another encoding or ";
    const message = `${path.relative(".", generated)} ${doubt}has changed since its map was written, so its places stay as they are`;
    this.warn(message, "run again with --source-map");
    return undefined;
  }

  private warn(message: string, help: string): void {
    if (!this.warnings.has(message)) report([{ severity: "warning", message, help }]);
    this.warnings.add(message);
  }
}

function generatedOf(mapFile: string): string {
  return mapFile.replace(/\.map$/, "");
}

function hasMap(generated: string): boolean {
  return isFile(`${generated}.map`);
}

function endsIn(file: string, relative: string): boolean {
  return file.endsWith(path.sep + path.normalize(relative));
}

/**
 * Searches breadth first, so the nearest files come first. A map counts as its generated file, which may have been
 * removed.
 */
function searchBelow(root: string): FileIndex {
  const index = new FileIndex();
  const folders = [root];
  let count = 0;
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (++count > MAX_ENTRIES) return index;
      const file = path.join(folder, entry.name);
      if (!entry.isDirectory()) index.add(generatedOf(file));
      else if (!entry.name.startsWith(".") && entry.name !== "node_modules") folders.push(file);
    }
  }
  return index;
}

/** Only comments and annotations can come before the declaration. */
export function declaredPackage(text: string): string | undefined {
  const code = text.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, " ");
  const declaration = /^\s*(?:@[\w$.:]+\s*(?:\([^)]*\)\s*)?)*package\s+([^\s.;]+(?:\s*\.\s*[^\s.;]+)*)/.exec(code);
  return declaration?.[1].replace(/\s/g, "");
}

function bytesOf(file: string): Buffer | undefined {
  try {
    return isFile(file) ? fs.readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined if the bytes can only be read with `--encoding`. */
function textOf(bytes: Buffer): string | undefined {
  try {
    return decode("", bytes).source.text;
  } catch (thrown) {
    if (thrown instanceof Failure) return undefined;
    throw thrown;
  }
}

function readMap(file: string): PlaceMap {
  const map = PlaceMap.read(read(file).source.text, (source, isUrl) => locate(source, isUrl, file));
  if (map) return map;
  throw new Failure(error(undefined, `${file} is not a source map`, { help: "banana run --source-map writes one" }));
}

/**
 * The path to show for a map's source. A file below the current folder gets a relative path. A name that is not a file,
 * such as `<stdin>`, stays as it is.
 */
function locate(source: string, isUrl: boolean, mapFile: string): string {
  if (source.startsWith("<") || (isUrl && /^(?!file:)[a-z][a-z\d+.-]+:\/\//i.test(source))) return source;
  const absolute = (isUrl && resolveUrl(source, mapFile)) || path.resolve(path.dirname(mapFile), source);
  return absolute.startsWith(process.cwd() + path.sep) ? path.relative(".", absolute) : absolute;
}

/** Undefined for a path that a tool has left unescaped, and that does not survive being read as a URL. */
function resolveUrl(url: string, mapFile: string): string | undefined {
  try {
    return /[#?]/.test(url) ? undefined : fileURLToPath(new URL(url, pathToFileURL(mapFile)));
  } catch {
    return undefined;
  }
}

export function pathOfUrl(url: string): string {
  try {
    return fileURLToPath(url);
  } catch {
    return url;
  }
}
