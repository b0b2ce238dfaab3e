// An ambiguity that a grammar has brought about by growing: one reading has a later addition, and the other has none.
import { enumerate, quote } from "../../text/words.ts";
import type { Language, Production } from "../language.ts";
import { laterOf } from "../operators/later.ts";
import type { Readings } from "../syntax/readings.ts";
import { subtrees } from "../syntax/tree.ts";

/** The later additions that only one reading has, if the other reading has none of its own. */
export function additionsOfOneReading(language: Language, readings: Readings): Production[] {
  const keys = readings.map(
    (root) => new Set([...subtrees(root)].flatMap((tree) => (tree.kind === "node" ? tree.production.key : []))),
  );
  const [first, second] = keys.map((own, i) => laterOf(language, ({ key }) => own.has(key) && !keys[1 - i].has(key)));
  return first.length > 0 && second.length > 0 ? [] : [...first, ...second];
}

/** How to be left with the older reading. */
export function additionHint(language: Language, readings: Readings): string | undefined {
  const additions = additionsOfOneReading(language, readings);
  if (additions.length === 0) return undefined;
  const keys = additions.map(({ key }) => key);
  const marks = [...new Set(additions.map(({ since = "" }) => `@since ${quote(since)}`))];
  const removal = `\\ { ${keys.map((key) => `${key} ;`).join(" ")} }`;
  return `${enumerate(keys, "and")} came later (${marks.join(", ")}), and ${removal} leaves the older reading`;
}
