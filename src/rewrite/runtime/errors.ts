// The messages for faults that arise while rules run.
import { declaredKey, type Production, type Repetition } from "../../grammar/language.ts";
import { formatSymbol } from "../../grammar/symbols.ts";
import { type Diagnostic, error, type Note, warning } from "../../text/diagnostic.ts";
import { describeLimit } from "../../text/limits.ts";
import { describeHeap, heapAdvice } from "../../text/memory.ts";
import type { Span } from "../../text/source.ts";
import { quote, shorten, withArticle } from "../../text/words.ts";
import type { Constructor, Sort } from "../model/terms.ts";
import { formatType, named } from "../model/types.ts";
import { LIST } from "../model/values.ts";

/** Identifies a rule in traces and messages. There is one such object for each rule. */
export interface RuleSite {
  readonly procedureName: string;
  readonly span: Span;
  /**
   * Whether the rule comes from a system file such as the prelude, or is anonymous like that of a lambda. Such a rule
   * is never traced, and a message names it only if no other rule is to blame.
   */
  readonly isInternal: boolean;
}

/** What a run can use up. The heap is Node's own limit on memory, which may be lower than `--max-memory`. */
export type Resource = "steps" | "memory" | "heap";

export function formatCall(name: string | undefined, args: readonly string[]): string {
  return name === undefined ? args.join(", ") : args.length === 0 ? name : `${name}(${args.join(", ")})`;
}

export function needsTree(at: Span, role: string, found: string, what: string = "a tree of a language"): Diagnostic {
  return error(at, `${role} must be ${what}, but is ${found}`);
}

export function raised(at: Span, message: string): Diagnostic {
  return error(at, message);
}

/** Places the fault in the input if the offending value comes from there, and otherwise at the rule. */
function inRule(rule: Span | undefined, origin: Span | undefined, message: string, note: string): Diagnostic {
  return error(origin ?? rule, message, { notes: origin && rule ? [{ span: rule, message: note }] : [] });
}

export function noRuleMatches(
  at: Span,
  origin: Span | undefined,
  name: string | undefined,
  args: readonly string[],
  addition: Production | undefined,
): Diagnostic {
  const isNamed = name !== undefined && !name.includes(" ");
  const fault = inRule(
    at,
    origin,
    `no rule matches ${formatCall(isNamed ? name : undefined, args)}`,
    isNamed ? `${name} is declared here` : "the rules are here",
  );
  return addition ? { ...fault, help: `${cameLater(addition)}, so older rules have no case for it; add one` } : fault;
}

/** The transformation `name`, which is called at `at`, has met a later addition that it does not read. */
export function untranslated(at: Span, origin: Span | undefined, name: string, addition: Production): Diagnostic {
  return inRule(
    at,
    origin,
    `${cameLater(addition)}, and the transformation ${name} does not know it`,
    `${name} is called here`,
  );
}

function cameLater({ key, since = "" }: Production): string {
  return `${key} came with ${quote(since)}`;
}

export function notAToken(
  at: Span | undefined,
  origin: Span | undefined,
  text: string,
  { name }: Constructor,
): Diagnostic {
  return inRule(at, origin, `${shorten(quote(text))} is not ${withArticle(name)}`, "it is built here");
}

export function listTooShort(
  at: Span | undefined,
  origin: Span | undefined,
  { name }: Constructor,
  slot: Repetition,
): Diagnostic {
  return inRule(at, origin, `the ${formatSymbol(slot)} of ${declaredKey(name)} cannot be empty`, "it is built here");
}

export function listTooLong(
  at: Span | undefined,
  origin: Span | undefined,
  { name }: Constructor,
  slot: Repetition,
): Diagnostic {
  return inRule(
    at,
    origin,
    `the ${formatSymbol(slot)} of ${declaredKey(name)} cannot have several elements`,
    "it is built here",
  );
}

export function dividesByZero(at: Span): Diagnostic {
  return error(at, "this divides by zero");
}

export function cannotSubstitute(at: Span | undefined, use: string, value: string): Diagnostic {
  return error(at, `${value} cannot be substituted into ${use}: the grammar has no place for it there`);
}

export function fixedWouldCapture(at: Span | undefined, name: string): Diagnostic {
  return error(at, `this ${name} would capture a substituted name, and its language does not let it be renamed`);
}

export function noSuchPosition(at: Span, position: readonly number[], term: string): Diagnostic {
  return error(at, `there is no position [${position.join(", ")}] in ${term}`);
}

export function replacedByOtherType(at: Span, old: string, value: string): Diagnostic {
  return error(at, `${value} cannot replace ${old}`, {
    help: `the two must have one type, and one without parameters, unlike ${LIST.name}`,
  });
}

const MAX_RULES_SHOWN: number = 5;

/** Reports an exceeded limit. `sites` has one entry for each of the last firings of a rule. */
export function limitExceeded(limit: Resource, sites: readonly RuleSite[]): Diagnostic {
  const own = sites.filter(({ isInternal }) => !isInternal);
  const counts = new Map<RuleSite, number>();
  for (const site of own.length > 0 ? own : sites) counts.set(site, (counts.get(site) ?? 0) + 1);
  const busiest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MAX_RULES_SHOWN);
  // Which of a loop's rules fired once more than another is chance, so they come in their written order.
  busiest.sort(([a], [b]) => a.span.start - b.span.start);
  const notes = busiest.map(
    ([{ procedureName, span }]): Note => ({ span, message: `this rule of ${procedureName} was firing` }),
  );
  if (limit === "heap") notes.push({ message: `it has not reached ${describeLimit("memory")}; ${heapAdvice()}` });
  const what = limit === "heap" ? `uses up ${describeHeap()}` : `passes ${describeLimit(limit)}`;
  return error(undefined, `the rewriting ${what}, so perhaps it never ends`, {
    notes,
    help: `--trace shows each step, and a small --max-steps keeps that short`,
  });
}

export function leftAsItIs(at: Span | undefined, replacement: Span, place: Sort, needsList: boolean): Diagnostic {
  const type = formatType(named(place));
  const notes = at && replacement.start < replacement.end ? [{ span: replacement, message: "the replacement" }] : [];
  const reason = needsList
    ? `it is not an element of a list, so exactly one ${type} must stand here`
    : `with its parts, the replacement is not ${withArticle(type)}`;
  const message = `this match is left as it is: ${reason}`;
  return warning(at ?? replacement, message, { notes });
}
