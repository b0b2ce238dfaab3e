// The outputs of a run as files that can be started, and the way back from their lines to the user's.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { attempt } from "../../system/io.ts";
import { beforeExit } from "../../system/signals.ts";
import { declaredPackage, pathOfUrl } from "../../system/source-map-files.ts";
import { Source } from "../../text/source.ts";
import { MappedPlaces } from "../../unparser/source-maps/mapped-places.ts";
import { OriginMap } from "../../unparser/source-maps/origin-map.ts";
import type { Origins } from "../../unparser/source-maps/origins.ts";
import type { Places } from "../../unparser/source-maps/place-map.ts";
import { type MapFinder, Remapper } from "../../unparser/source-maps/remap.ts";

/** One transformed text. */
export interface Unit {
  readonly input: Source;
  readonly output: string;
  readonly origins: Origins | undefined;
  /** The relative path that its file should have, with any extension. */
  readonly name: string;
  /** Where a project has written it already. */
  readonly written?: string;
}

export interface PlacedUnit extends Unit {
  /** Its absolute path. */
  readonly file: string;
  /** Whether `file` is the input, and the program has a source map, by which it gives the input's places itself. */
  readonly isMapped?: boolean;
}

/** A temporary folder. It is removed even if a signal ends the process. */
export class Scratch {
  readonly folder: string = attempt("make a temporary folder", () =>
    fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "banana-"))),
  );
  private readonly forget: () => void = beforeExit(() => this.remove());

  write(name: string, text: string): string {
    const file = path.join(this.folder, name);
    attempt(`write ${file}`, () => {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, text);
    });
    return file;
  }

  remove(): void {
    this.forget();
    for (const isRetry of [false, true]) {
      try {
        if (isRetry) unlock(this.folder);
        fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
        return;
      } catch {
        // What a program has made impossible to remove is left, since that must not hide the result of the run.
      }
    }
  }
}

/** A program may have taken away the permissions of the folders that it has made. */
function unlock(folder: string): void {
  fs.chmodSync(folder, 0o700);
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) unlock(path.join(folder, entry.name));
  }
}

/** Rewrites the places that a compiler or a stack trace gives in these files. */
export function remapperFor(units: readonly PlacedUnit[]): Remapper {
  const maps = new Map<PlacedUnit, Places>();
  const byName = new Map<string, PlacedUnit[]>();
  for (const unit of units)
    byName.set(path.basename(unit.file), [...(byName.get(path.basename(unit.file)) ?? []), unit]);
  const find: MapFinder = (named, framePackage) => {
    const file = named.startsWith("file://") ? pathOfUrl(named) : named;
    const fits = ({ file: own, output }: PlacedUnit): boolean =>
      framePackage === undefined ? path.resolve(file) === own : (declaredPackage(output) ?? "") === framePackage;
    const unit = byName.get(path.basename(file))?.find(fits);
    if (!unit?.origins) return undefined;
    if (!maps.has(unit)) {
      const Kind = unit.isMapped ? MappedPlaces : OriginMap;
      maps.set(unit, new Kind(unit.input, new Source(unit.file, unit.output), unit.origins));
    }
    return maps.get(unit);
  };
  return new Remapper(find);
}
