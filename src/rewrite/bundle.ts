// The files of a rule set as plain data, so that a built program can carry them.
import { Source } from "../text/source.ts";
import type { RuleFiles } from "./load.ts";

export interface Bundle {
  /** The first file is the root of the rule set. */
  readonly files: { readonly name: string; readonly text: string }[];
  /** Each link says which file `name` resolved to, from a file or in the library. Files are given by index. */
  readonly links: [from: number | "shipped", name: string, to: number][];
}

/** Calls `load` and records each file that it opens. The folders are dropped from the files' names. */
export function bundled(root: Source, files: RuleFiles, load: (files: RuleFiles) => void): Bundle {
  const sources = [root];
  const links: Bundle["links"] = [];
  const note = <S extends Source | undefined>(from: number | "shipped", name: string, source: S): S => {
    if (source && !sources.includes(source)) sources.push(source);
    if (source) links.push([from, name, sources.indexOf(source)]);
    return source;
  };
  load({
    open: (name: string, from: Source): Source | undefined => note(sources.indexOf(from), name, files.open(name, from)),
    shipped: (name: string): Source => note("shipped", name, files.shipped(name)),
    namesNear: (name: string, from: Source): string[] => files.namesNear(name, from),
  });
  return { files: sources.map(({ name, text }) => ({ name: name.replace(/.*[/\\]/, ""), text })), links };
}

export function unbundled({ files, links }: Bundle): { source: Source; files: RuleFiles } {
  const sources = files.map(({ name, text }) => new Source(name, text));
  const find = (from: number | "shipped", name: string): Source =>
    sources[links.find((link) => link[0] === from && link[1] === name)?.[2] ?? -1];
  return {
    source: sources[0],
    files: {
      open: (name: string, from: Source): Source => find(sources.indexOf(from), name),
      shipped: (name: string): Source => find("shipped", name),
      namesNear: (): string[] => [],
    },
  };
}
