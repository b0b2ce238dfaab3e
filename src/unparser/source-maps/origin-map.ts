import { lastAtMost, place, type Source } from "../../text/source.ts";
import type { Origins } from "./origins.ts";
import type { Original, Places } from "./place-map.ts";

/** Like a source map, but straight from a run. So it also knows which macro has written a text. */
export class OriginMap implements Places {
  constructor(
    private readonly input: Source,
    private readonly output: Source,
    private readonly origins: Origins,
  ) {}

  originalOf(line: number, column: number | undefined): Original | undefined {
    const { input, output, origins } = this;
    const start = output.offsetOfLine(line);
    if (start === undefined) return undefined;
    const { end } = output.lineAt(start);
    const indentation = output.text.slice(start, end).search(/\S|$/);
    const offset = Math.min(start + Math.max(column ?? 0, indentation), end);
    const origin = origins.sourceOf(offset);
    const found = input.lineAt(origin);
    // Without a column, a macro is named only if it has written the whole line.
    const [first, last] = [offset, column === undefined ? end - 1 : offset].map((each) =>
      lastAtMost(origins.starts, each),
    );
    const [macro, ...others] = new Set(origins.macros.slice(Math.max(0, first), last + 1));
    return {
      file: input.name,
      line: found.number,
      column: origin - found.start,
      text: input.text.slice(found.start, found.end),
      macro: macro && others.length === 0 ? { name: macro.key, place: place(macro.span) } : undefined,
    };
  }
}
