// Applies a transformation to a program one use of a rule at a time.
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import type { Template } from "../../unparser/rule-table.ts";
import { Origins } from "../../unparser/source-maps/origins.ts";
import { type Unparser, unparserFor } from "../../unparser/unparser.ts";
import type { UseFilter } from "../../unparser/walk.ts";
import { namings, type ProgramNames } from "../hygiene/program-names.ts";
import type { Rule, Transformation } from "../transformation.ts";
import { ruleTableOf } from "./rule-table.ts";

export interface TextRange {
  readonly from: number;
  readonly to: number;
}

export interface RuleUse {
  readonly rule: Rule;
  /** Where the use is in the program, and where it or its expansion is in the step's text. */
  readonly inProgram: TextRange;
  readonly inText: TextRange;
}

export interface PartialExpansion {
  readonly text: string;
  readonly origins: Origins;
  /** The use that was expanded last, with the rules that had to be expanded along with it. */
  readonly last?: RuleUse & { readonly forced: readonly Rule[] };
  /** The outermost uses that are left, of which the first comes next. */
  readonly pending: readonly RuleUse[];
}

/**
 * The uses are expanded from the outside in and from left to right, which is the order in which the output is written.
 * So a use in a part that a template drops is never expanded, and one in a part that it writes twice is expanded twice.
 *
 * No step's text is parsed. Each is written from the program's tree by the walk that writes the output, which leaves the
 * later uses as they are. So a step may mix two languages, and its names are kept apart as those of the output are.
 */
export class Stepper {
  readonly useCount: number;
  /** The text after the last use, which is the output in the layout `keep`. */
  readonly output: string;
  /** The program's names that hygiene changes before any use is expanded, with their new spellings. */
  readonly renamed: readonly (readonly [string, string])[];
  private readonly unparser: Unparser;
  private readonly naming: () => ProgramNames;

  /** `tree` is that of a program which `transformation` runs on without a fault. */
  constructor(
    readonly transformation: Transformation,
    private readonly tree: ParseTree,
  ) {
    this.unparser = unparserFor(tree.tables, ruleTableOf(transformation, "keep"), "keep");
    const namingFor = namings(transformation, false);
    const first = namingFor(tree);
    const counter = new Tracker(transformation, tree, Infinity, new Origins());
    const output = this.write(first, undefined, counter);
    // As in a run, a name that is made from parts counts as the user's, but is known only once it has been written.
    const made = first.meetsMadeName() ? first.made : undefined;
    this.naming = (): ProgramNames => namingFor(tree, made);
    this.useCount = counter.count;
    const naming = made ? this.naming() : first;
    this.output = made ? this.write(naming) : output;
    const names = new Map(Array.from(naming.renamed, ([token, spelling]) => [spelling, tree.text(token)]));
    this.renamed = Array.from(names, ([spelling, old]) => [old, spelling]);
  }

  /** The program with its first `count` uses expanded. */
  after(count: number): PartialExpansion {
    const origins = new Origins();
    const tracker = new Tracker(this.transformation, this.tree, count, origins);
    const text = this.write(this.naming(), origins, tracker);
    return { text, origins, last: tracker.last, pending: tracker.pending };
  }

  private write(naming: ProgramNames, origins?: Origins, filter?: UseFilter): string {
    const { unparser, tree } = this;
    return unparser.keeps(tree) ? tree.input.text : unparser.write(tree, naming, origins, filter);
  }
}

/** A use whose output is being written. */
interface OpenUse {
  readonly template: Template;
  readonly node: number;
  /** Its place in the order, counted from 1. A rule that is no step of its own has that of the use around it, or 0. */
  readonly number: number;
  readonly isStep: boolean;
  /** How many pieces of the output came before it. */
  readonly firstPiece: number;
}

/** Lets the first `limit` uses be expanded, and notes where the last of them and the remaining ones are written. */
class Tracker implements UseFilter {
  count: number = 0;
  last: PartialExpansion["last"];
  readonly pending: RuleUse[] = [];
  private readonly forced: Set<Rule> = new Set();
  private readonly open: OpenUse[] = [];

  constructor(
    private readonly transformation: Transformation,
    private readonly tree: ParseTree,
    private readonly limit: number,
    private readonly origins: Origins,
  ) {}

  enter(template: Template, node: number, followsSeparator: boolean): boolean {
    const isStep = !onlyPassesOn(this.ruleOf(template), template);
    const number = isStep ? ++this.count : (this.open.at(-1)?.number ?? 0);
    const firstPiece = this.origins.starts.length + Number(followsSeparator);
    this.open.push({ template, node, number, isStep, firstPiece });
    return number <= this.limit;
  }

  leave(): void {
    const { template, node, number, isStep, firstPiece } = this.open.pop() as OpenUse;
    if (!isStep || number < this.limit) return;
    const { starts, lengths } = this.origins;
    const final = starts.length - 1;
    const to = final < 0 ? 0 : starts[final] + lengths[final];
    const inProgram = { from: this.tree.start(node), to: this.tree.end(node) };
    const rule = this.ruleOf(template);
    const use = { rule, inProgram, inText: { from: starts[firstPiece] ?? to, to } };
    if (number > this.limit) this.pending.push(use);
    else this.last = { ...use, forced: [...this.forced] };
  }

  force(template: Template): void {
    if (this.open.at(-1)?.number === this.limit) this.forced.add(this.ruleOf(template));
  }

  private ruleOf({ key }: Template): Rule {
    return this.transformation.rules.get(key) as Rule;
  }
}

/** Whether both the production and its template are just one part, as in `'$1'`. Such a use changes no text. */
function onlyPassesOn({ production }: Rule, { pieces }: Template): boolean {
  const writing = pieces.filter(({ kind }) => ["token", "made", "hole", "fold"].includes(kind));
  const [symbol, ...others] = production.symbols;
  return symbol?.kind === "name" && others.length === 0 && writing.length === 1 && writing[0].kind === "hole";
}
