import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import { isDefault, limits } from "../../text/limits.ts";
import { hasRoomFor } from "../../text/memory.ts";
import { place, type Span } from "../../text/source.ts";
import { drive } from "../../text/trampoline.ts";
import { type Constructor, KEPT, NO_ORIGIN, RESPACED, RewriteTerm, type Value } from "../model/terms.ts";
import { CONS, NIL } from "../model/values.ts";
import { describeValue } from "../print/show.ts";
import type { RenamingContext } from "./binders.ts";
import {
  limitExceeded,
  listTooLong,
  listTooShort,
  noRuleMatches,
  notAToken,
  type Resource,
  type RuleSite,
} from "./errors.ts";
import { Interner } from "./interner.ts";
import { NameSupply } from "./name-supply.ts";
import { Reports } from "./reports.ts";
import { Shortcuts } from "./shortcuts.ts";

/** The number of steps between two checks of the limits. */
const STEPS_PER_CHECKPOINT: number = 50_000;
/** An allocation up to this many bytes is not checked until the next checkpoint. */
const LARGE_ALLOCATION: number = 100_000;
/** The default limits grow by these amounts for each character of the input. */
const STEPS_PER_CHARACTER: number = 200;
const BYTES_PER_CHARACTER: number = 500;
/** After a limit is exceeded, this many more firings are sampled, so that the message can name the looping rules. */
const SAMPLE_SIZE: number = 2000;
/** Sampling ends early if it takes this many steps. */
const STEPS_FOR_SAMPLING: number = 100_000;

/** The state of one run of a rule set, and the services that compiled code calls. */
export class Machine implements RenamingContext {
  /** The steps that are left until the next checkpoint. Compiled code decrements it each time that a rule fires. */
  budget: number = 0;
  /** A rule of the user's that has fired lately. It is blamed if the sample has only internal rules. */
  lastSeen: RuleSite | undefined = undefined;
  readonly interner: Interner = new Interner(this);
  readonly supply: NameSupply;
  readonly reports: Reports;
  readonly shortcuts: Shortcuts;
  private hasBegun: boolean = false;
  private stepsLeft: number;
  private readonly maxMemory: number;
  /** The limit that has been exceeded, if any. */
  private exceeded: Resource | undefined;
  private readonly samples: RuleSite[] = [];

  constructor(
    readonly input: ParseTree | undefined,
    reservedNames: ReadonlySet<string>,
    private readonly tracer?: (line: string) => void,
    isQuiet: boolean = false,
  ) {
    const length = input?.input.text.length ?? 0;
    const { steps, memory } = limits();
    this.supply = new NameSupply(input, reservedNames);
    this.reports = new Reports(input?.span(0).source, isQuiet);
    this.shortcuts = new Shortcuts(input);
    this.stepsLeft = steps + (isDefault("steps") ? STEPS_PER_CHARACTER * length : 0);
    this.maxMemory = memoryInUse() + memory + (isDefault("memory") ? BYTES_PER_CHARACTER * length : 0);
  }

  /** Counts the work of a built-in function. The limits are checked when the next rule fires. */
  charge(steps: number): void {
    this.budget -= steps;
  }

  /**
   * Counts work and checks the limits too. It is for work that may never reach another rule, such as a walk over a term
   * that shares its parts.
   */
  work(steps: number): void {
    this.budget -= steps;
    if (this.budget < 0 && !this.refillBudget() && this.budget < -STEPS_FOR_SAMPLING) this.finish();
  }

  /** Fails at once if a built-in function may not take this many bytes, since one call can double the memory in use. */
  allocate(bytes: number): void {
    const exhausted = bytes > LARGE_ALLOCATION ? this.exhaustedBy(bytes) : undefined;
    if (!exhausted) return;
    this.exceeded ??= exhausted;
    this.finish();
  }

  /** Checks the limits. Compiled code calls it when a rule fires and the budget is used up. */
  checkpoint(site: RuleSite): void {
    if (!site.isInternal && this.hasBegun) this.lastSeen = site;
    this.hasBegun = true;
    if (this.refillBudget()) return;
    if (this.samples.push(site) === SAMPLE_SIZE || this.budget < -STEPS_FOR_SAMPLING) this.finish();
  }

  /** Takes the next budget from the steps that are left. It returns false if a limit is exceeded. */
  private refillBudget(): boolean {
    if (this.exceeded) return false;
    const granted = Math.min(STEPS_PER_CHECKPOINT, this.stepsLeft + this.budget);
    this.exceeded = granted < 0 ? "steps" : this.exhaustedBy(0);
    if (this.exceeded) {
      this.budget = 0;
      return false;
    }
    this.stepsLeft += this.budget - granted;
    this.budget = granted;
    return true;
  }

  private exhaustedBy(bytes: number): Resource | undefined {
    if (memoryInUse() + bytes > this.maxMemory) return "memory";
    return hasRoomFor(bytes) ? undefined : "heap";
  }

  /** Fails if a limit was passed, even if the run has come to its end since, or if an error was reported. */
  finish(): void {
    if (this.exceeded) throw new Failure(limitExceeded(this.exceeded, this.samples.concat(this.lastSeen ?? [])));
    if (this.reports.hasErrors) throw new Failure(this.reports.inOrder());
  }

  trace({ procedureName, span }: RuleSite, args: readonly Value[], result?: Value): void {
    const shown = args.map((arg) => this.describe(arg));
    const what =
      result === undefined
        ? `${procedureName}${args.length > 0 ? `(${shown.join(", ")})` : ""}`
        : `${procedureName}: ${shown.at(-1)} → ${this.describe(result)}`;
    // The last argument of a strategy or a hook is the term that it rewrites.
    const origin = nearestOrigin(result === undefined ? args : args.slice(-1));
    const where = this.input && origin !== undefined ? ` at ${place(this.input.span(origin))}` : "";
    if (!this.exceeded) this.tracer?.(`${place(span)}: ${what}${where}`);
  }

  describe(value: Value): string {
    return describeValue(value, this.input);
  }

  /** Returns the place in the input that a value comes from, or else that of its first part with an origin. */
  placeOf(value: Value): Span | undefined {
    const seen = new Set<Value>();
    for (const stack = [value]; stack.length > 0; ) {
      const each = stack.pop() as Value;
      if (!(each instanceof RewriteTerm) || seen.has(each)) continue;
      if (each.origin !== NO_ORIGIN) return this.input?.span(each.origin);
      seen.add(each);
      stack.push(...each.args.toReversed());
    }
    return undefined;
  }

  /** Throws a fault that is placed where `culprit` comes from. */
  failAt(culprit: Value, fault: (at: Span | undefined) => Diagnostic): never {
    throw new Failure(fault(this.placeOf(culprit)));
  }

  /** `additionIn` finds the node of a production with `@since` that the rules may be too old for. */
  noMatch(
    name: string | undefined,
    at: Span,
    additionIn: (args: readonly Value[]) => RewriteTerm | undefined,
    args: readonly Value[],
  ): never {
    const addition = additionIn(args);
    const origin = [addition ?? [], args]
      .flat()
      .map((arg) => this.placeOf(arg))
      .find(Boolean);
    throw new Failure(
      noRuleMatches(
        at,
        origin,
        name,
        args.map((arg) => this.describe(arg)),
        addition?.con.production,
      ),
    );
  }

  /** Fails unless a term that has just been built is a tree of its language. Types alone cannot show that. */
  checked(term: RewriteTerm, at: Span | undefined): RewriteTerm {
    const { con, args } = term;
    if (con.token?.regex.accepts(args[0] as string) === false)
      throw new Failure(notAToken(at, this.placeOf(term), args[0] as string, con));
    for (const [i, slot] of con.production?.slots.entries() ?? []) {
      if (slot.kind !== "list") continue;
      const list = args[i] as RewriteTerm;
      if (slot.repeat === "+" && list === NIL) throw new Failure(listTooShort(at, this.placeOf(term), con, slot));
      if (slot.repeat === "?" && list !== NIL && list.args[1] !== NIL)
        throw new Failure(listTooLong(at, this.placeOf(term), con, slot));
    }
    return term;
  }

  /** Applies the hook of its constructor, if there is one, to a term that has just been built. */
  normalised(term: RewriteTerm): RewriteTerm {
    const { hook } = term.con;
    return (hook && (drive(hook.deep(term)) as RewriteTerm | undefined)) ?? term;
  }

  /** Wraps `term` in productions that have one part each, given outermost first. It adds no whitespace. */
  wrapped(term: RewriteTerm, chain: readonly Constructor[]): RewriteTerm {
    return chain.reduceRight((inner, con) => {
      const tight = Array<string>((con.production?.symbols.length ?? 1) - 1).fill("");
      return this.normalised(new RewriteTerm(con, [inner], term.origin, tight));
    }, term);
  }

  /** Returns `term` with new arguments. It keeps its origin and its spacing. */
  rebuilt(term: RewriteTerm, args: readonly Value[]): RewriteTerm {
    if (args.every((arg, i) => arg === term.args[i])) return term;
    const built = new RewriteTerm(term.con, args, term.origin, term.spacing === KEPT ? RESPACED : term.spacing);
    return term.con === CONS ? built : this.normalised(this.checked(built, undefined));
  }
}

/**
 * Returns the origin of the first value that has one, or else that of a direct part, such as the head of a list. It
 * looks no deeper, since it is called for every step of a trace.
 */
function nearestOrigin(values: readonly Value[]): number | undefined {
  const terms = values.filter((each) => each instanceof RewriteTerm);
  const hasOrigin = (each: Value): each is RewriteTerm => each instanceof RewriteTerm && each.origin !== NO_ORIGIN;
  return (terms.find(hasOrigin) ?? terms.flatMap(({ args }) => args).find(hasOrigin))?.origin;
}

/** Returns the bytes of heap in use, or 0 in a browser, which does not tell. */
function memoryInUse(): number {
  return (globalThis as { process?: { memoryUsage?(): { heapUsed: number } } }).process?.memoryUsage?.().heapUsed ?? 0;
}
