// Finds missing cases and useless rules, after Maranget, "Warnings for pattern matching" (2007), and orders rules by
// specificity.
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { Constructor, RewriteTerm, type Value } from "../model/terms.ts";
import { CONS, EMPTY } from "../model/values.ts";
import type { RewriteRule, RulePattern } from "../runtime/ir.ts";
import { missingCase, neverFires, overlapping } from "./errors.ts";
import {
  arityOf,
  formatSkeleton,
  includes,
  intersection,
  isUnconditional,
  type PatternHead,
  type Row,
  rowOf,
  type Skeleton,
  siblingsOf,
  specialised,
} from "./skeleton.ts";

/** The constraint that a production puts on the length of the list in a column. */
type Length = "some" | "at most one" | "none" | undefined;

/** The question is NP-complete. Beyond this many steps, no warning is given. */
const MAX_STEPS: number = 200_000;

/** A rule with conditions counts as covering its case, since the tool cannot tell whether they leave a gap. */
export function coverageWarnings(
  rules: readonly RewriteRule[],
  owner: { name?: string; span: Span },
  mayBePartial: boolean,
): Diagnostic[] {
  const search = new CoverageSearch();
  const rows = rules.map(rowOf);
  const unused = rules.filter((_, i) => {
    const earlier = rows.slice(0, i).filter((row, j) => isUnconditional(rules[j]) && intersection(row, rows[i]));
    return earlier.length > 0 && !search.unmatched(earlier, rows[i], []) && !search.hasGivenUp;
  });
  const missing =
    mayBePartial || rows.length === 0
      ? undefined
      : new CoverageSearch("without later additions").unmatched(
          rows,
          rows[0].map(() => undefined),
          [],
        );
  return [
    ...(missing ? [missingCase(owner.span, owner.name, missing.map(formatSkeleton))] : []),
    ...unused.map(({ span }) => neverFires(span)),
  ];
}

class CoverageSearch {
  private steps: number = 0;

  /** Rules may be older than a production with `@since`, so they need no case for it. */
  constructor(private readonly values?: "without later additions") {}

  get hasGivenUp(): boolean {
    return this.steps > MAX_STEPS;
  }

  /** Returns an example of values that `wanted` matches and none of `rows` does, if there are any. */
  unmatched(rows: readonly Row[], wanted: Row, lengths: readonly Length[]): Row | undefined {
    if (rows.length === 0) return wanted;
    if (rows.some((row) => row.every((cell) => !cell)) || ++this.steps > MAX_STEPS) return undefined;
    const [first] = wanted;
    const present = new Set(rows.flatMap(([cell]) => (cell ? [cell.head] : [])));
    const [sample] = present;
    const all =
      sample === undefined
        ? undefined
        : siblingsOf(sample)?.filter((head) => isPossible(head, lengths[0]) && !(this.values && isLater(head)));
    const absent = all?.find((head) => !present.has(head));
    if (!first && (!all || absent !== undefined)) {
      const rest = this.unmatched(
        rows.flatMap((row) => (row[0] ? [] : [row.slice(1)])),
        wanted.slice(1),
        lengths.slice(1),
      );
      const example: Skeleton =
        absent === undefined ? undefined : { head: absent, args: Array(arityOf(absent)).fill(undefined) };
      return rest && [example, ...rest];
    }
    for (const head of first ? [first.head] : (all ?? [])) {
      const below = rows.flatMap((row) => [specialised(row, 0, head)].filter((each) => each !== undefined));
      const found = this.unmatched(below, specialised(wanted, 0, head) as Row, [
        ...lengthsIn(head, lengths[0]),
        ...lengths.slice(1),
      ]);
      if (found) return [{ head, args: found.slice(0, arityOf(head)) }, ...found.slice(arityOf(head))];
    }
    return undefined;
  }
}

function isLater(head: PatternHead): boolean {
  return head instanceof Constructor && head.production?.since !== undefined;
}

/** Finds a node of a later addition that stands in `values` where one of the rules asks for another production. */
export function unexpectedAddition(rules: readonly RewriteRule[], values: readonly Value[]): RewriteTerm | undefined {
  const rows = rules.map(rowOf);
  const search = (column: readonly Skeleton[], value: Value): RewriteTerm | undefined => {
    if (!(value instanceof RewriteTerm) || !column.some(Boolean)) return undefined;
    const below = column.flatMap((cell) => (cell?.head === value.con ? [cell.args] : []));
    return below.length === 0 && isLater(value.con) ? value : inRows(below, value.args);
  };
  const inRows = (each: readonly Row[], args: readonly Value[]): RewriteTerm | undefined =>
    args
      .map((arg, i) =>
        search(
          each.map((row) => row[i]),
          arg,
        ),
      )
      .find(Boolean);
  return inRows(rows, values);
}

function isPossible(head: PatternHead, length: Length): boolean {
  return !(head === EMPTY && length === "some") && !(head === CONS && length === "none");
}

function lengthsIn(head: PatternHead, own: Length): Length[] {
  if (head === CONS) return [undefined, own === "at most one" ? "none" : undefined];
  const slots = head instanceof Constructor ? head.production?.slots : undefined;
  const lengths = { "+": "some", "?": "at most one", "*": undefined } as const;
  return (
    slots?.map((slot) => (slot.kind === "list" ? lengths[slot.repeat] : undefined)) ??
    Array(arityOf(head)).fill(undefined)
  );
}

/**
 * Sorts the rules so that each comes before the more general ones, and fails if two overlap without an order. Of two
 * rules with the same skeleton, one with further tests goes first. If both have such tests, they keep their order.
 */
export function bySpecificity(rules: readonly RewriteRule[], name: string): RewriteRule[] {
  const rows = rules.map(rowOf);
  const isSame = (a: Row, b: Row): boolean => includes(a, b) && includes(b, a);
  const faults = rules.flatMap((second, j) =>
    rules.slice(0, j).flatMap((first, i) => {
      const both = intersection(rows[i], rows[j]);
      if (!both) return [];
      const ordered = isSame(rows[i], rows[j])
        ? !(isUnconditional(first) && isUnconditional(second))
        : isSubsumedBy(first, second) || isSubsumedBy(second, first);
      const isSettled =
        !isSame(both, rows[i]) &&
        !isSame(both, rows[j]) &&
        rules.some((third, k) => isUnconditional(third) && isSame(rows[k], both));
      return ordered || isSettled ? [] : [overlapping(second.span, first.span, name, both.map(formatSkeleton))];
    }),
  );
  if (faults.length > 0) throw new Failure(faults);
  const size = (row: Row): number => row.reduce((sum, cell) => sum + (cell ? 1 + size(cell.args) : 0), 0);
  return rules.toSorted(
    (a, b) => size(rowOf(b)) - size(rowOf(a)) || Number(isUnconditional(a)) - Number(isUnconditional(b)),
  );
}

/** Whether all that `special` matches is matched by `general`, conditions aside. */
function isSubsumedBy(special: RewriteRule, general: RewriteRule): boolean {
  const isLinear = (pattern: RulePattern): boolean =>
    pattern.kind === "bind"
      ? isLinear(pattern.inner)
      : pattern.kind === "constructor"
        ? pattern.args.every(isLinear)
        : pattern.kind !== "same";
  return includes(rowOf(general), rowOf(special)) && (general.patterns.every(isLinear) || !isUnconditional(special));
}
