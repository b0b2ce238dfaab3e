/**
 * Partition refinement, as in the minimisation of an automaton. Finds the coarsest partition of `0 … count - 1` in
 * which the members of each class have the same signature. Returns the class of each index, and the first member of
 * each class.
 */
export function refine(
  count: number,
  signature: (index: number, classes: readonly number[]) => string,
): { classes: number[]; members: number[] } {
  let classes = new Array<number>(count).fill(0);
  for (let before = 0; ; ) {
    const ids = new Map<string, number>();
    const members: number[] = [];
    const known = classes;
    classes = known.map((_, i) => {
      const key = signature(i, known);
      if (!ids.has(key)) ids.set(key, members.push(i) - 1);
      return ids.get(key) as number;
    });
    if (members.length === before) return { classes, members };
    before = members.length;
  }
}
