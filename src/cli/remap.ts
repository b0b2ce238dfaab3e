import path from "node:path";
import { fileURLToPath } from "node:url";
import { error, Failure } from "../text/diagnostic.ts";
import { PlaceMap, Remapper } from "../unparser/remap.ts";
import { filesBelow, isFile, isFolder } from "./files.ts";
import { print, read, readSome, report } from "./io.ts";

const NEWLINE: number = 10;

/** A filter. It passes each line on as soon as it can, and a line without a place byte for byte. */
export function remap(names: readonly string[]): void {
  const maps = new MapFiles(names);
  const remapper = new Remapper((file, folder) => maps.find(file, folder));
  const waiting: Buffer[] = [];
  const pass = (lines: readonly string[]): void => {
    const originals = waiting.splice(0, lines.length);
    print(Buffer.concat(lines.map((line, i) => (line === originals[i].toString() ? originals[i] : Buffer.from(line)))));
  };
  const take = (line: Buffer): void => {
    waiting.push(line);
    pass(remapper.push(line.toString()));
  };
  let unfinished: Buffer[] = [];
  const room = Buffer.allocUnsafe(1 << 16);
  for (let size = readSome(0, "<stdin>", room); size > 0; size = readSome(0, "<stdin>", room)) {
    let chunk = Buffer.from(room.subarray(0, size));
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE)) {
      take(Buffer.concat([...unfinished, chunk.subarray(0, end + 1)]));
      [unfinished, chunk] = [[], chunk.subarray(end + 1)];
    }
    unfinished.push(chunk);
  }
  take(Buffer.concat(unfinished));
  pass(remapper.flush());
}

/** The maps that were named, and those beside the files that the text names. */
class MapFiles {
  /** By the absolute path of the generated file. */
  private readonly maps: Map<string, PlaceMap | undefined> = new Map();
  private readonly known: string[] = [];

  constructor(names: readonly string[]) {
    for (const name of names) {
      if (isFolder(name)) {
        const below = filesBelow(name, () => true);
        this.known.push(
          ...below.filter((file) => file.endsWith(".map")).map((file) => path.resolve(name, file.slice(0, -4))),
        );
        continue;
      }
      const generated = path.resolve(name.replace(/\.map$/, ""));
      const map = readMap(name);
      if (!map)
        throw new Failure(
          error(undefined, `${name} is not a source map`, { help: "banana run --source-map writes one" }),
        );
      this.maps.set(generated, unlessStale(map, generated));
      this.known.push(generated);
    }
  }

  find(named: string, folder: string | undefined): PlaceMap | undefined {
    const file = named.startsWith("file://") && URL.canParse(named) ? pathOfUrl(named) : named;
    // A Java frame has the file's name alone, but its package tells the folders.
    const relative = folder && path.basename(file) === file ? [path.join(folder, file), file] : [file];
    for (const each of relative) {
      const ending = this.known.filter((generated) => generated.endsWith(path.sep + path.normalize(each)));
      const isAlone = ending.length === 1 && (each !== file || !folder || !isNamesake(ending[0], folder));
      const map = this.beside(path.resolve(each)) ?? (isAlone ? this.beside(ending[0]) : undefined);
      if (map) return map;
    }
    return undefined;
  }

  private beside(generated: string): PlaceMap | undefined {
    if (!this.maps.has(generated) && isFile(`${generated}.map`)) {
      this.maps.set(generated, unlessStale(readMap(`${generated}.map`), generated));
      if (!this.known.includes(generated)) this.known.push(generated);
    }
    return this.maps.get(generated);
  }
}

/** A file that does not declare the package of a frame, such as a List.java beside java.util's, only has the same name. */
function isNamesake(generated: string, folder: string): boolean {
  return isFile(generated) && !read(generated).source.text.includes(`package ${folder.replaceAll("/", ".")}`);
}

function unlessStale(map: PlaceMap | undefined, generated: string): PlaceMap | undefined {
  if (!map || !isFile(generated) || map.suits(read(generated).source.text)) return map;
  const message = `${path.relative(".", generated)} has changed since its map was written, so its places stay as they are`;
  report([{ severity: "warning", message, help: "run again with --source-map" }]);
  return undefined;
}

function readMap(file: string): PlaceMap | undefined {
  const locate = (source: string): string => {
    if (source.startsWith("<")) return source;
    const absolute = path.resolve(path.dirname(file), source);
    return absolute.startsWith(process.cwd() + path.sep) ? path.relative(".", absolute) : absolute;
  };
  return PlaceMap.read(read(file).source.text, locate);
}

function pathOfUrl(url: string): string {
  try {
    return fileURLToPath(url);
  } catch {
    return url;
  }
}
