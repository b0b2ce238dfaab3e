import type { Transpiled } from "../../cata/run/transpiler.ts";
import type { Language } from "../../grammar/language.ts";
import type { Source } from "../../text/source.ts";
import type { PrintableMatch } from "../search/match-printer.ts";

/** A term, a rule set or a search, ready to run. */
export interface Engine {
  readonly files: readonly string[];
  readonly readsInput: boolean;
  /** The language of the outputs, where that may differ from the inputs'. */
  readonly target?: Language;
  /** Those of the source's files. */
  readonly inputExtensions: readonly string[];
  /** The languages that it parses: the input's and, under `--verify`, the output's. */
  readonly languages: readonly Language[];
  /** A search gives `matches` in place of an output. */
  transpile(program: Source): Transpiled & { readonly matches?: readonly PrintableMatch[] };
}
