// Reports what a language says beside its grammar, and what neither ANTLR nor BNFC has a way to say.
import { guardedSymbols } from "../../grammar/guards.ts";
import { type Language, withGroups } from "../../grammar/language.ts";
import { annotationsLeftOut, guardsIgnored, scopingLeftOut, spacingIgnored } from "../errors.ts";
import { type Job, originsOf, type Rules } from "./model.ts";

export function reportLeftOut({ language, tool, span, warnings }: Job, rules: Rules): void {
  const productions = originsOf(rules);
  for (const production of productions) {
    const spacings = new Set(withGroups(production).flatMap(({ symbols }) => symbols.map(({ spacing }) => spacing)));
    for (const spacing of ["glued", "spaced"] as const)
      if (spacings.has(spacing)) warnings.push(spacingIgnored(production, spacing, tool));
  }
  const guarded = [...new Set(guardedSymbols(language).map(([each]) => language.ownerOf(each)))];
  const exported = guarded.filter((each) => productions.includes(each));
  if (exported.length > 0) warnings.push(guardsIgnored(exported, tool));
  const scoped = productions.filter((each) => withGroups(each).some(({ scoping }) => scoping.length > 0));
  if (scoped.length > 0) warnings.push(scopingLeftOut(scoped, tool));
  const hasMarks = productions.flatMap(withGroups).some(({ marks }) => marks.length > 0);
  const others = declarationsIn(language, hasMarks);
  if (others.length > 0) warnings.push(annotationsLeftOut(span, others));
}

/** Those that bear on messages and outputs, but not on how a text is read. */
function declarationsIn(language: Language, hasMarks: boolean): string[] {
  const sizes = {
    "@label": language.labels.size,
    "@brackets": language.brackets.size,
    "@names": language.nameRules.size,
    "@escape": language.escapes.size,
    "@extension": language.extensions.size,
    "@approximate": language.approximate.size,
    "@global": language.global.size,
    "@doc": language.docs.size,
    "@was": language.editions.size,
    "the layout marks": language.tightBefore.size + language.tightAfter.size + Number(hasMarks),
  };
  return Object.entries(sizes).flatMap(([name, size]) => (size > 0 ? name : []));
}
