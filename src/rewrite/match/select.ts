// Decision trees, after Maranget, "Compiling pattern matching to good decision trees" (2008).

import { Constructor, type Value } from "../model/terms.ts";
import { arityOf, type PatternHead, type Row, siblingsOf, specialised } from "./skeleton.ts";

export interface RuleCandidate {
  readonly rule: number;
  readonly row: Row;
}

export const NO_RULE: number = -1;

/** A decision tree can grow exponentially. Above this many tests, each half of the rules gets a tree of its own. */
const MAX_TESTS: number = 3000;

/**
 * Returns the source of a JavaScript function of `arity` values, which gives the first candidate whose skeleton
 * matches. One tree tests no subterm twice. `constant` gives the code for a value.
 */
export function selector(
  candidates: readonly RuleCandidate[],
  arity: number,
  constant: (value: Value) => string,
): string {
  const parameters = Array.from({ length: arity }, (_, i) => `a${i}`);
  let tests = 0;

  const tree = (rows: readonly RuleCandidate[], paths: readonly string[], depth: number): string => {
    const column = rows.length === 0 ? -1 : rows[0].row.findIndex(Boolean);
    if (column < 0 || (++tests > MAX_TESTS && candidates.length > 1)) return `return ${rows[0]?.rule ?? NO_RULE};`;
    const subject = `t${depth}`;
    const heads = [...new Set(rows.flatMap(({ row }): PatternHead[] => (row[column] ? [row[column].head] : [])))];
    const cases = heads.map((head) => {
      const parts = Array.from({ length: arityOf(head) }, (_, i) => `${subject}.args[${i}]`);
      const below = rows.flatMap(({ rule, row }) =>
        [specialised(row, column, head)].flatMap((each) => (each ? [{ rule, row: each }] : [])),
      );
      return `case ${head instanceof Constructor ? head.id : constant(head)}: { ${tree(below, paths.toSpliced(column, 1, ...parts), depth + 1)} }`;
    });
    const others = rows.flatMap(({ rule, row }) => (row[column] ? [] : [{ rule, row: row.toSpliced(column, 1) }]));
    // A strategy meets values of any type at the root of an argument.
    const isComplete =
      !parameters.includes(paths[column]) &&
      heads.every((head) => siblingsOf(head) === siblingsOf(heads[0])) &&
      siblingsOf(heads[0])?.length === heads.length;
    const otherwise = isComplete ? "" : tree(others, paths.toSpliced(column, 1), depth + 1);
    const key = heads[0] instanceof Constructor ? `${subject}.con?.id` : subject;
    return `const ${subject} = ${paths[column]}; switch (${key}) { ${cases.join(" ")} } { ${otherwise} }`;
  };

  const whole = tree(candidates, parameters, 0);
  if (tests <= MAX_TESTS || candidates.length === 1) return `(${parameters}) => { ${whole} }`;
  const [first, second] = [candidates.slice(0, candidates.length >> 1), candidates.slice(candidates.length >> 1)].map(
    (half) => selector(half, arity, constant),
  );
  return `((first, second) => (${parameters}) => { const rule = first(${parameters}); return rule === ${NO_RULE} ? second(${parameters}) : rule; })(${first}, ${second})`;
}
