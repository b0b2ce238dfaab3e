import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import { isDefault, limits } from "../../text/limits.ts";
import { hasRoomFor } from "../../text/memory.ts";
import { place, type Span } from "../../text/source.ts";
import { type Constructor, KEPT, NO_ORIGIN, RESPACED, RewriteTerm, type Value } from "../model/terms.ts";
import { drive } from "../model/trampoline.ts";
import { CONS, NIL } from "../model/values.ts";
import { describeValue } from "../print/show.ts";
import type { RenamingContext } from "./binders.ts";
import { listTooLong, listTooShort, noRuleMatches, notAToken, type Resource, type RuleSite, runsOn } from "./errors.ts";
import { Interner } from "./interner.ts";
import { NameSupply } from "./name-supply.ts";

/** Between two looks at the limits. */
const STEPS_PER_TANK: number = 50_000;
/** A smaller allocation waits for the next look. */
const LARGE_ALLOCATION: number = 100_000;
/** The limits grow with the input. */
const STEPS_PER_CHARACTER: number = 200;
const BYTES_PER_CHARACTER: number = 500;
/** Once a limit is passed, this many more rules fire, to see which ones do. */
const WITNESSES: number = 2000;
const STEPS_FOR_WITNESSES: number = 100_000;

/** The state of one run of a rule set, and what compiled code calls on. */
export class Machine implements RenamingContext {
  /** The steps that are left until `spend` must be called. */
  fuel: number = 0;
  /** A rule of the user's that has fired lately, in case only the library's fire once a limit is passed. */
  lastSeen: RuleSite | undefined = undefined;
  readonly shapes: Interner = new Interner(this);
  readonly supply: NameSupply;
  private hasBegun: boolean = false;
  private stepsLeft: number;
  private readonly mostMemory: number;
  private passed: Resource | undefined;
  private readonly witnesses: RuleSite[] = [];

  constructor(
    readonly input: ParseTree | undefined,
    spelled: ReadonlySet<string>,
    private readonly tracer?: (line: string) => void,
  ) {
    const length = input?.input.text.length ?? 0;
    const { steps, memory } = limits();
    this.supply = new NameSupply(input, spelled);
    this.stepsLeft = steps + (isDefault("steps") ? STEPS_PER_CHARACTER * length : 0);
    this.mostMemory = memoryInUse() + memory + (isDefault("memory") ? BYTES_PER_CHARACTER * length : 0);
  }

  /** For the work of a built-in function. The next rule that fires looks at the limits. */
  charge(steps: number): void {
    this.fuel -= steps;
  }

  /** For work that may never come to a next rule, such as a walk over a term that shares its parts. */
  work(steps: number): void {
    this.fuel -= steps;
    if (this.fuel < 0 && !this.refuel() && this.fuel < -STEPS_FOR_WITNESSES) this.finish();
  }

  /** Fails at once if a built-in function may not take this many bytes, since one call can double the memory in use. */
  allocate(bytes: number): void {
    const exhausted = bytes > LARGE_ALLOCATION ? this.exhaustedBy(bytes) : undefined;
    if (!exhausted) return;
    this.passed ??= exhausted;
    this.finish();
  }

  /** A rule has fired, and the fuel is used up. */
  spend(site: RuleSite): void {
    if (!site.isInternal && this.hasBegun) this.lastSeen = site;
    this.hasBegun = true;
    if (this.refuel()) return;
    if (this.witnesses.push(site) === WITNESSES || this.fuel < -STEPS_FOR_WITNESSES) this.finish();
  }

  private refuel(): boolean {
    if (this.passed) return false;
    const tank = Math.min(STEPS_PER_TANK, this.stepsLeft + this.fuel);
    this.passed = tank < 0 ? "steps" : this.exhaustedBy(0);
    if (this.passed) {
      this.fuel = 0;
      return false;
    }
    this.stepsLeft += this.fuel - tank;
    this.fuel = tank;
    return true;
  }

  private exhaustedBy(bytes: number): Resource | undefined {
    if (memoryInUse() + bytes > this.mostMemory) return "memory";
    return hasRoomFor(bytes) ? undefined : "heap";
  }

  /** Fails if a limit was passed, even if the run has come to its end since. */
  finish(): void {
    if (this.passed) throw new Failure(runsOn(this.passed, this.witnesses.concat(this.lastSeen ?? [])));
  }

  trace({ procedureName, span }: RuleSite, args: readonly Value[], result?: Value): void {
    const shown = args.map((arg) => this.describe(arg));
    const what =
      result === undefined
        ? `${procedureName}${args.length > 0 ? `(${shown.join(", ")})` : ""}`
        : `${procedureName}: ${shown.at(-1)} → ${this.describe(result)}`;
    if (!this.passed) this.tracer?.(`${place(span)}: ${what}`);
  }

  describe(value: Value): string {
    return describeValue(value, this.input);
  }

  /** Where in the input a value, or else its first part that has an origin, comes from. */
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

  refuse(culprit: Value, fault: (at: Span | undefined) => Diagnostic): never {
    throw new Failure(fault(this.placeOf(culprit)));
  }

  noMatch(name: string | undefined, at: Span, args: readonly Value[]): never {
    const origin = args.map((arg) => this.placeOf(arg)).find(Boolean);
    throw new Failure(
      noRuleMatches(
        at,
        origin,
        name,
        args.map((arg) => this.describe(arg)),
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

  /** What the hook of its constructor makes of a term that has just been built. */
  normal(term: RewriteTerm): RewriteTerm {
    const { hook } = term.con;
    return (hook && (drive(hook.deep(term)) as RewriteTerm | undefined)) ?? term;
  }

  /** `term` below productions that have one part each, the outermost first, and no whitespace. */
  wrapped(term: RewriteTerm, chain: readonly Constructor[]): RewriteTerm {
    return chain.reduceRight((inner, con) => {
      const tight = Array<string>((con.production?.symbols.length ?? 1) - 1).fill("");
      return this.normal(new RewriteTerm(con, [inner], term.origin, tight));
    }, term);
  }

  /** `term` with other parts, and with its own origin and spacing. */
  rebuilt(term: RewriteTerm, args: readonly Value[]): RewriteTerm {
    if (args.every((arg, i) => arg === term.args[i])) return term;
    const built = new RewriteTerm(term.con, args, term.origin, term.look === KEPT ? RESPACED : term.look);
    return term.con === CONS ? built : this.normal(this.checked(built, undefined));
  }
}

/** In a browser there is no way to tell. */
function memoryInUse(): number {
  return (globalThis as { process?: { memoryUsage?(): { heapUsed: number } } }).process?.memoryUsage?.().heapUsed ?? 0;
}
