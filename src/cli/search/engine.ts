import { transformationOf } from "../../algebra/operations.ts";
import { replacer, searcher } from "../../rewrite/search.ts";
import { DiskAndShippedFiles } from "../../system/shipped-files.ts";
import { positionOf, Source, textAt } from "../../text/source.ts";
import type { Engine } from "../shared/engine.ts";
import { type CommandOptions, needsOrigins } from "../shared/options.ts";
import { withCachedNotation } from "../shared/rules.ts";
import { load } from "../shared/term.ts";
import type { PrintableMatch } from "./match-printer.ts";

/** The engine of `banana search`. A transformation stands for its source language. */
export function searchEngine(options: CommandOptions, onLookup?: (file: string) => void): Engine {
  const { pattern = "", replace, as, start, verify } = options;
  const loaded = load(options, onLookup);
  const language = transformationOf(loaded).source;
  const query = { language, term: loaded.span, pattern: new Source("<pattern>", pattern), as };
  const library = new DiskAndShippedFiles([], ".");
  const common = {
    files: loaded.files,
    readsInput: true,
    inputExtensions: [...language.extensions],
    languages: [language],
  };
  if (replace !== undefined) {
    const settings = { start, layout: "keep", verifies: verify, tracksOrigins: needsOrigins(options) } as const;
    const replacement = new Source("<replacement>", replace);
    return {
      ...common,
      transpile: withCachedNotation(library, options, () => replacer(query, replacement, library, settings)),
    };
  }
  const search = withCachedNotation(library, options, () => searcher(query, library, start));
  const transpile: Engine["transpile"] = (program) => {
    const matches = search(program).map(({ span, gaps }): PrintableMatch => {
      const [first, last] = [span.start, span.end].map((offset) => positionOf(program, offset));
      return { file: program.name, range: { start: first, end: last }, text: textAt(span), gaps };
    });
    return { output: "", warnings: [], matches };
  };
  return { ...common, transpile };
}
