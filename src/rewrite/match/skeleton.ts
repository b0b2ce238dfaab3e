// The rows of a pattern matrix, on which coverage checks and decision trees work.
import { Constructor, type Value } from "../model/terms.ts";
import { CONS, EMPTY } from "../model/values.ts";
import type { RewriteRule, RulePattern } from "../runtime/ir.ts";

export type PatternHead = Constructor | Value;

/** The constructors and literals that a pattern has at fixed positions. Undefined matches anything. */
export type Skeleton = { readonly head: PatternHead; readonly args: Row } | undefined;
export type Row = readonly Skeleton[];

export function skeletonOf(pattern: RulePattern): Skeleton {
  if (pattern.kind === "bind") return skeletonOf(pattern.inner);
  if (pattern.kind === "literal") return { head: pattern.value, args: [] };
  return pattern.kind === "constructor" ? { head: pattern.con, args: pattern.args.map(skeletonOf) } : undefined;
}

export function rowOf({ patterns }: RewriteRule): Row {
  return patterns.map(skeletonOf);
}

/** Whether a rule fires wherever its skeleton matches. */
export function isUnconditional({ patterns, conditions }: RewriteRule): boolean {
  const isExact = (pattern: RulePattern): boolean =>
    pattern.kind === "bind"
      ? isExact(pattern.inner)
      : pattern.kind === "constructor"
        ? pattern.args.every(isExact)
        : pattern.kind === "any" || pattern.kind === "literal";
  return conditions.length === 0 && patterns.every(isExact);
}

export function arityOf(head: PatternHead): number {
  return head instanceof Constructor ? head.fields.length : 0;
}

/**
 * Specialises `row` to the values that have this head in this column: the head's arguments replace the column. The
 * result is undefined if the row matches no such value.
 */
export function specialised(row: Row, column: number, head: PatternHead): Row | undefined {
  const cell = row[column];
  if (cell && cell.head !== head) return undefined;
  return row.toSpliced(column, 1, ...(cell?.args ?? Array<Skeleton>(arityOf(head)).fill(undefined)));
}

/** Returns all the heads of the type of `head`, or undefined if they cannot be listed. */
export function siblingsOf(head: PatternHead): readonly PatternHead[] | undefined {
  if (typeof head === "boolean") return [true, false];
  return head instanceof Constructor && !head.sort.isOpen ? head.sort.constructors : undefined;
}

/** Returns the row that matches just what both rows match, or undefined if they are disjoint. */
export function intersection(a: Row, b: Row): Row | undefined {
  const both: Skeleton[] = [];
  for (const [i, left] of a.entries()) {
    const right = b[i];
    const args = left && right && left.head === right.head ? intersection(left.args, right.args) : undefined;
    if (left && right && !args) return undefined;
    both.push(left && args ? { head: left.head, args } : (left ?? right));
  }
  return both;
}

/** Whether `general` matches all that `special` does. */
export function includes(general: Row, special: Row): boolean {
  return general.every((cell, i) => !cell || (cell.head === special[i]?.head && includes(cell.args, special[i].args)));
}

/** Prints a skeleton as a pattern. Chain productions are left out, as they may be in a rule. */
export function formatSkeleton(skeleton: Skeleton): string {
  if (!skeleton) return "_";
  const { head, args } = skeleton;
  if (!(head instanceof Constructor)) return typeof head === "string" ? JSON.stringify(head) : String(head);
  if (head === CONS || head === EMPTY) {
    const parts: string[] = [];
    let rest: Skeleton = skeleton;
    for (; rest?.head === CONS; rest = rest.args[1]) parts.push(formatSkeleton(rest.args[0]));
    return `[${[...parts, ...(rest ? [] : ["_..."])].join(", ")}]`;
  }
  if (head.production?.isGroup) return `[${args.map(formatSkeleton).join(", ")}]`;
  const isChain = head.production?.symbols.length === 1 && head.production.symbols[0].kind === "name";
  if (isChain && args[0]?.head instanceof Constructor && args[0].head.production) return formatSkeleton(args[0]);
  return args.length === 0
    ? head.name
    : `${head.name === "Pair" ? "" : head.name}(${args.map(formatSkeleton).join(", ")})`;
}
