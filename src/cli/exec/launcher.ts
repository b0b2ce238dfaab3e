import path from "node:path";
import { extensionOf } from "../../grammar/language.ts";
import { withExtension } from "../../system/files.ts";
import type { PlacedUnit, Scratch, Unit } from "./program.ts";

/** One process to start. */
export interface Step {
  readonly words: readonly string[];
  /** Whether it is the user's program, and not a compiler. */
  readonly isProgram: boolean;
}

export interface Launch {
  readonly files: readonly PlacedUnit[];
  /** Each is asked for only after the one before it has succeeded. */
  readonly steps: Iterable<Step>;
}

/** A way to run programs. */
export interface Launcher {
  /** Its files have one of these, if it asks for any. */
  readonly extensions: readonly string[];
  /** Whether it finds the main program by itself, if the user has named none. */
  readonly findsMain?: boolean;
  /** Fails if something that it needs is not installed. */
  check?(): void;
  /** Writes the files. The first unit is the main program, unless the options say that this is a guess. */
  launch(units: readonly Unit[], scratch: Scratch, args: readonly string[], options?: LaunchOptions): Launch;
}

export interface LaunchOptions {
  readonly isMainGuessed?: boolean;
  /** Whether what the program prints is compared with a text, and so must be UTF-8 on every machine. */
  readonly isCaptured?: boolean;
}

export function placed(unit: Unit, name: string, scratch: Scratch): PlacedUnit {
  return { ...unit, file: scratch.write(name, unit.output) };
}

/** `command` gives the words that start the main file. Other files lie beside it, for it to load. */
export function launcherOf(
  extensions: readonly string[],
  command: (file: string, folder: string) => string[],
): Launcher {
  const nameOf = ({ name }: Unit): string =>
    withExtension(name, extensionOf({ extensions: new Set(extensions) }, name));
  return {
    extensions,
    launch(units, scratch, args): Launch {
      const files = units.map((unit) =>
        unit.written ? { ...unit, file: unit.written } : placed(unit, nameOf(unit), scratch),
      );
      const { file, written } = files[0];
      const step: Step = {
        words: [...command(file, written ? path.dirname(file) : scratch.folder), ...args],
        isProgram: true,
      };
      return { files, steps: [step] };
    },
  };
}
