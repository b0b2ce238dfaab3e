import { type Language, perLanguage } from "../grammar/language.ts";
import { type Diagnostic, Failure } from "../text/diagnostic.ts";
import { ambiguous, tooMuchWork } from "./diagnostics/errors.ts";
import { literalWithSpaces } from "./diagnostics/grammar-hints.ts";
import { lostKeywords, syntaxErrorWithKeywords, type Watched } from "./diagnostics/keywords.ts";
import { type Ambiguity, firstTiedItem, smallestAmbiguity } from "./earley/ambiguity.ts";
import { Chart } from "./earley/chart.ts";
import { Earley } from "./earley/earley.ts";
import { TreeBuilder } from "./earley/tree-builder.ts";
import { Lr } from "./lr/lr.ts";
import { Scanner } from "./scan/scanner.ts";
import { IntBuffer } from "./tables/buffer.ts";
import { TableCache } from "./tables/table-cache.ts";
import { Tables } from "./tables/tables.ts";
import type { Input } from "./tree/input.ts";
import type { ParseTree } from "./tree/parse-tree.ts";

export interface ParserOptions {
  readonly watched?: Watched;
  /** Where the tree may be built, to spare fresh memory. It then lasts until the next parse in the same room. */
  readonly room?: IntBuffer;
  /** Whether to try the LR parser first. For the others, see `Tuning`. No setting changes the result. */
  readonly lr?: boolean;
  readonly lookahead?: boolean;
  readonly leoAfter?: number;
}

export interface Parsed {
  readonly tree: ParseTree;
  readonly warnings: readonly Diagnostic[];
}

/** A text is not in the language. `offset` is where the parser could not go on. */
export class SyntaxFailure extends Failure {
  constructor(
    diagnostic: Diagnostic,
    readonly offset: number,
  ) {
    super(diagnostic);
  }
}

/** The two that share a `TableCache`. */
interface Machines {
  readonly scanner: Scanner;
  readonly lr: Lr;
}

function machinesOn(tables: Tables, cache: TableCache): Machines {
  const scanner = new Scanner(tables, cache);
  return { scanner, lr: new Lr(tables, scanner, cache) };
}

/** Parses any number of texts of one language, and gets faster as its tables fill. */
export class Parser {
  readonly tables: Tables;
  private readonly chart: Chart = new Chart();
  /** Absent until a program is parsed, since templates need neither. */
  private machines: Machines | undefined;

  constructor(language: Language) {
    this.tables = new Tables(language);
  }

  /** Goes on from `cache`, and adds to it. */
  useCache(cache: TableCache): void {
    this.machines = machinesOn(this.tables, cache);
  }

  /** The one tree of `input` as a `start`, which is any name of the language. */
  parse(input: Input, start: string, { watched, room, lr = true, ...tuning }: ParserOptions = {}): Parsed {
    const tree = lr ? this.parseQuickly(input, start, watched, room) : undefined;
    if (tree) return { tree, warnings: [] };
    const earley = this.begin(input, start, tuning);
    const outcome = earley.run();
    if (outcome === "stuck") throw this.syntaxFailure(earley, start, watched);
    const result = this.readChart(earley);
    if (!result) throw new Failure(tooMuchWork(earley));
    if ("readings" in result) throw new Failure(ambiguous(earley, result, outcome !== "accepted"));
    return { tree: result, warnings: watched ? lostKeywords(earley, result, watched) : [] };
  }

  /** Undefined if there is anything to report, or if the text is no work for an LR parser. */
  parseQuickly(
    input: Input,
    start: string,
    watched?: Watched,
    room: IntBuffer = new IntBuffer(),
  ): ParseTree | undefined {
    if (input.gaps || this.tables.chains.isAmbiguous) return undefined;
    return this.programMachines().lr.parse(input, this.tables.grammar.acceptRule(start), room, watched);
  }

  /** The smallest piece with two readings, if `input` is a `start` and has one. With `keywordsTie`, a literal does not win over a name. */
  ambiguityIn(input: Input, start: string, keywordsTie: boolean = false): Ambiguity | undefined {
    const earley = this.begin(input, start, {}, keywordsTie);
    const result = earley.run() === "accepted" ? this.readChart(earley) : undefined;
    return result && "readings" in result ? result : undefined;
  }

  /** The offset at which `input` stops being a `start`, or Infinity if it is one. It is -1 if that is too much work. */
  reach(input: Input, start: string): number {
    const earley = this.begin(input, start, {});
    const outcome = earley.run();
    return outcome === "accepted" ? Infinity : outcome === "stuck" ? earley.position.start : -1;
  }

  private syntaxFailure(earley: Earley, start: string, watched: Watched | undefined): SyntaxFailure {
    const { input } = earley;
    const offset = earley.position.start;
    const fault = syntaxErrorWithKeywords(earley, watched);
    // These trials reuse the chart, so they come last.
    const reach = (edited: Input): number => this.reach(edited, start);
    const cause = input.gaps ? undefined : literalWithSpaces(this.tables.grammar.language, input, offset, reach);
    return new SyntaxFailure({ ...fault, ...cause }, offset);
  }

  private programMachines(): Machines {
    this.machines ??= machinesOn(this.tables, new TableCache());
    return this.machines;
  }

  /** Of a parse that was given up, only an ambiguity can be read. */
  private readChart({ accepted, input }: Earley): ParseTree | Ambiguity | undefined {
    const { tables, chart } = this;
    const item = accepted >= 0 ? accepted : firstTiedItem(tables.grammar, chart);
    if (item === undefined) return undefined;
    const builder = new TreeBuilder(tables, chart);
    const tree = builder.build(input, item);
    return builder.doubts.length > 0 ? smallestAmbiguity(chart, item, tree, builder.doubts) : tree;
  }

  private begin(
    input: Input,
    start: string,
    { lookahead = !input.gaps, leoAfter = 8 }: ParserOptions,
    keywordsTie: boolean = false,
  ): Earley {
    const { tables, chart } = this;
    const tuning = { scanner: lookahead ? this.programMachines().scanner : undefined, leoAfter };
    return new Earley(tables, chart, input, tables.grammar.acceptRule(start), tuning, keywordsTie);
  }
}

export const parserFor: (language: Language) => Parser = perLanguage((language) => new Parser(language));
