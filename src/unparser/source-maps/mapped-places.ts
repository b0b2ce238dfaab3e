import { place, type Source } from "../../text/source.ts";
import { OriginMap } from "./origin-map.ts";
import type { Origins } from "./origins.ts";
import type { Original, Places } from "./place-map.ts";

/** For a program that applies its source map itself. Its places are the input's already, and only lack their macros. */
export class MappedPlaces implements Places {
  constructor(
    private readonly input: Source,
    private readonly output: Source,
    private readonly origins: Origins,
  ) {}

  originalOf(line: number, column: number | undefined): Original | undefined {
    const { input } = this;
    const start = input.offsetOfLine(line);
    if (start === undefined) return undefined;
    const macro = column === undefined ? undefined : this.macroAt(start + column);
    return { file: input.name, line, column: column ?? 0, text: undefined, macro };
  }

  /** Node applies no map to an error that it finds before the program runs, and then quotes the output's line. */
  quoting(line: number, text: string): Places {
    const isOutput = text === this.output.line(line) && text !== this.input.line(line);
    return isOutput ? new OriginMap(this.input, this.output, this.origins) : this;
  }

  /** A macro is named only if nothing else in the output has the same origin. */
  private macroAt(offset: number): Original["macro"] {
    const { sources, copied, macros } = this.origins;
    const here = macros.filter((_, i) => sources[i] <= offset && offset < sources[i] + Math.max(1, copied[i]));
    const [macro] = here;
    return macro && here.every((each) => each === macro) ? { name: macro.key, place: place(macro.span) } : undefined;
  }
}
