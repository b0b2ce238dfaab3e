import { Failure } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { chainsFrom, reachableFrom } from "./chains.ts";
import { noStart, unknownStart } from "./errors.ts";
import type { Language } from "./language.ts";

/** The nonterminal that programs begin with. `term` is where a failure is reported. */
export function chooseStart(language: Language, wanted: string | undefined, term: Span): string {
  if (wanted !== undefined) {
    if (!language.declaredNonterminals.includes(wanted)) throw new Failure(unknownStart(term, wanted, language));
    return wanted;
  }
  const candidates = [...language.starts, ...language.firsts].filter((name) => language.nonterminals.has(name)).sort();
  const covering = candidates.filter((name) => {
    const reached = reachableFrom(language, name);
    return candidates.every((other) => reached.has(other));
  });
  const outermost = covering.filter(
    (name) => !covering.some((other) => other !== name && chainsFrom(language, other).has(name)),
  );
  if (outermost.length === 1) return outermost[0];
  throw new Failure(noStart(term, [outermost, covering].find((names) => names.length > 0) ?? candidates, language));
}
