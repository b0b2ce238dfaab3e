import { type Language, type Production, perLanguage } from "../grammar/language.ts";
import { type Diagnostic, Failure, Faults } from "../text/diagnostic.ts";
import { Source } from "../text/source.ts";
import { chainedOperator, mixedOperator } from "./diagnostics/chained.ts";
import { ambiguous, keywordInDisguise, tooMuchWork } from "./diagnostics/errors.ts";
import { literalWithSpaces } from "./diagnostics/grammar-hints.ts";
import { keywordWarnings, syntaxErrorWithKeywords } from "./diagnostics/keywords.ts";
import { misplacedItem, nearestItemStart } from "./diagnostics/misplaced.ts";
import { insertionPasses } from "./diagnostics/repairs.ts";
import { disguisedKeywordIn } from "./disguised-keywords.ts";
import { type Ambiguity, firstTiedItem, smallestAmbiguity } from "./earley/ambiguity.ts";
import { Chart, DOT, EDGE_SIZE, ITEM_SIZE, SKIPPED } from "./earley/chart.ts";
import { Earley } from "./earley/earley.ts";
import { TreeBuilder } from "./earley/tree-builder.ts";
import { Lr } from "./lr/lr.ts";
import { Lexer } from "./recovery/lexer.ts";
import { Recovery } from "./recovery/recovery.ts";
import { Scanner } from "./scan/scanner.ts";
import { IntBuffer } from "./tables/buffer.ts";
import { COMPLETE } from "./tables/numbered-grammar.ts";
import { TableCache } from "./tables/table-cache.ts";
import { Tables } from "./tables/tables.ts";
import type { Watched } from "./tables/watched-keywords.ts";
import { type Input, programInput } from "./tree/input.ts";
import type { ParseTree } from "./tree/parse-tree.ts";

export interface ParserOptions {
  /** The productions whose keywords get a warning when they are read as names. */
  readonly watched?: Watched;
  /** A buffer to build the tree in, which saves allocating one. The tree is valid until the buffer is used again. */
  readonly room?: IntBuffer;
  /**
   * Whether to try the LR parser first. `Tuning` explains the next two options. None of the three changes the result.
   */
  readonly lr?: boolean;
  readonly lookahead?: boolean;
  readonly leoAfter?: number;
}

/** The memory for a longer program is not kept for the next. */
const LONGEST_IN_ROOM: number = 2_000_000;

/** The `room` for one of many programs that are parsed in turn. */
export function roomFor({ text }: Pick<Input, "text">, buffer: IntBuffer): IntBuffer | undefined {
  return text.length <= LONGEST_IN_ROOM ? buffer : undefined;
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

/** A text has several trees. */
export class AmbiguityFailure extends Failure {
  constructor(
    diagnostic: Diagnostic,
    readonly readings: Ambiguity["readings"],
  ) {
    super(diagnostic);
  }
}

/** The scanner and the LR parser, which share a `TableCache`. */
interface CachedAutomata {
  readonly scanner: Scanner;
  readonly lr: Lr;
}

function automataOn(tables: Tables, cache: TableCache): CachedAutomata {
  const scanner = new Scanner(tables, cache);
  return { scanner, lr: new Lr(tables, scanner, cache) };
}

/** Parses any number of texts of one language, and gets faster as its tables fill. */
export class Parser {
  readonly tables: Tables;
  private readonly chart: Chart = new Chart();
  /** Absent until a program is parsed, since templates need neither the scanner nor the LR parser. */
  private automata: CachedAutomata | undefined;

  constructor(language: Language) {
    this.tables = new Tables(language);
  }

  /** Continues from the tables in `cache`, and adds new entries to it. */
  useCache(cache: TableCache): void {
    this.automata = automataOn(this.tables, cache);
  }

  /**
   * The only tree of `input` as a `start`, which may be any name of the language. Throws a `Failure` if the text has no
   * tree or several. The LR parser goes first, and Earley's algorithm takes over if that gives up.
   */
  parse(input: Input, start: string, options: ParserOptions = {}): Parsed {
    const parsed = this.parseAsSpelled(input, start, options);
    const reparse = (text: string): ParseTree | undefined =>
      new Faults().attempt(() => this.parseAsSpelled(programInput(new Source("", text)), start, {}).tree);
    const disguised = input.gaps ? undefined : disguisedKeywordIn(parsed.tree, reparse);
    if (disguised) throw new Failure(keywordInDisguise(parsed.tree.span(disguised.node), disguised.keyword));
    return parsed;
  }

  private parseAsSpelled(input: Input, start: string, { watched, room, lr = true, ...tuning }: ParserOptions): Parsed {
    const tree = lr ? this.parseQuickly(input, start, watched, room) : undefined;
    if (tree) return { tree, warnings: [] };
    const earley = this.createEarley(input, start, tuning);
    const outcome = earley.run();
    if (outcome === "stuck") throw this.syntaxFailure(earley, start, watched);
    const result = this.readChart(earley);
    if (!result) throw new Failure(tooMuchWork(earley));
    if ("readings" in result)
      throw new AmbiguityFailure(ambiguous(earley, result, outcome !== "accepted"), result.readings);
    return { tree: result, warnings: watched ? keywordWarnings(earley, result, watched) : [] };
  }

  /**
   * Runs only the LR parser. Returns undefined if there is anything to report, or if that parser cannot handle the
   * text.
   */
  parseQuickly(
    input: Input,
    start: string,
    watched?: Watched,
    room: IntBuffer = new IntBuffer(),
  ): ParseTree | undefined {
    if (input.gaps) return undefined;
    return this.programAutomata().lr.parse(input, this.tables.grammar.acceptRule(start), room, watched);
  }

  /** One of the trees of `input` as a `start`, if it has any. */
  anyTree(input: Input, start: string): ParseTree | undefined {
    const earley = this.createEarley(input, start, {});
    if (earley.run() !== "accepted") return undefined;
    return new TreeBuilder(this.tables, this.chart).build(input, earley.accepted);
  }

  /**
   * The smallest ambiguous part of `input`, if it is a `start` and has one. With `keywordsTie`, a literal does not win
   * over a name.
   */
  ambiguityIn(input: Input, start: string, keywordsTie: boolean = false): Ambiguity | undefined {
    const earley = this.createEarley(input, start, {}, keywordsTie);
    const result = earley.run() === "accepted" ? this.readChart(earley) : undefined;
    return result && "readings" in result ? result : undefined;
  }

  /**
   * The offset of the syntax error in `input` as a `start`, Infinity if there is none, or -1 if parsing is too much
   * work.
   */
  reach(input: Input, start: string): number {
    const earley = this.createEarley(input, start, {});
    const outcome = earley.run();
    return outcome === "accepted" ? Infinity : outcome === "stuck" ? earley.position.start : -1;
  }

  /** Whether `input` has a syntax error before `offset`, at which one more token would let it be read past `offset`. */
  isRepairedPast(input: Input, start: string, offset: number): boolean {
    const earley = this.createEarley(input, start, {});
    return earley.run() === "stuck" && earley.position.start < offset && insertionPasses(earley, offset);
  }

  /** The production of each phrase that is complete before the parser stops, in text order. Chains are left out. */
  completedIn(input: Input, start: string): Production[] {
    this.createEarley(input, start, { lookahead: false, leoAfter: Infinity }).run();
    const { items } = this.chart;
    const { awaited, rules, ruleAt } = this.tables.grammar;
    const completed: Production[] = [];
    for (let item = 0; item < items.length; item += ITEM_SIZE) {
      const dot = items.data[item + DOT];
      const production = dot !== SKIPPED && awaited[dot] === COMPLETE && rules[ruleAt[dot]].production;
      if (production) completed.push(production);
    }
    return completed;
  }

  /** A parse of a program that goes on after its syntax errors. It is valid until this parser is used again. */
  recovery(input: Input, start: string, isPrefix: boolean = false): Recovery {
    return new Recovery(this.createEarley(input, start, {}), this.lexer(input), isPrefix);
  }

  lexer(input: Input): Lexer {
    return new Lexer(this.tables, this.programAutomata().scanner, input);
  }

  private syntaxFailure(earley: Earley, start: string, watched: Watched | undefined): SyntaxFailure {
    const { input } = earley;
    const offset = earley.position.start;
    const [arrived, lastEdge] = [[...earley.arrived], earley.chart.edges.length - EDGE_SIZE];
    const fault = syntaxErrorWithKeywords(earley, watched);
    const place = input.gaps || fault.notes?.length ? undefined : nearestItemStart(earley, arrived, lastEdge, start);
    // These trials reuse the chart, so they come last.
    const reach = (edited: Input): number => this.reach(edited, start);
    const reachIn = (other: Language): number => parserFor(other).reach(input, start);
    const { language } = this.tables.grammar;
    const cause =
      chainedOperator(language, input, offset, reachIn) ??
      mixedOperator(language, input, offset, reachIn) ??
      (input.gaps ? undefined : literalWithSpaces(language, input, offset, reach)) ??
      (place && misplacedItem(language, input, place, offset, (text, name) => this.reach({ ...input, text }, name)));
    return new SyntaxFailure({ ...fault, ...cause }, offset);
  }

  private programAutomata(): CachedAutomata {
    this.automata ??= automataOn(this.tables, new TableCache());
    return this.automata;
  }

  /** The tree in the chart, or its smallest ambiguity. A parse that was given up can only yield an ambiguity. */
  private readChart({ accepted, input }: Earley): ParseTree | Ambiguity | undefined {
    const { tables, chart } = this;
    const item = accepted >= 0 ? accepted : firstTiedItem(tables.grammar, chart);
    if (item === undefined) return undefined;
    const builder = new TreeBuilder(tables, chart);
    const tree = builder.build(input, item);
    return builder.choicePoints.length > 0 ? smallestAmbiguity(chart, item, tree, builder.choicePoints) : tree;
  }

  private createEarley(
    input: Input,
    start: string,
    { lookahead = !input.gaps, leoAfter = 8 }: ParserOptions,
    keywordsTie: boolean = false,
  ): Earley {
    const { tables, chart } = this;
    const tuning = { scanner: lookahead ? this.programAutomata().scanner : undefined, leoAfter };
    return new Earley(tables, chart, input, tables.grammar.acceptRule(start), tuning, keywordsTie);
  }
}

export const parserFor: (language: Language) => Parser = perLanguage((language) => new Parser(language));
