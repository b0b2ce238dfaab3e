// The global names that a rule set can use. They come from partial ASTs, so they are known even if the file has errors.
import { WHITESPACE } from "../../grammar/language.ts";
import { formatProduction } from "../../grammar/symbols.ts";
import { Faults } from "../../text/diagnostic.ts";
import { type Source, type Span, textAt } from "../../text/source.ts";
import { shorten } from "../../text/words.ts";
import type { Project, SymbolCategory } from "../file-kind.ts";
import { indexTerm } from "../terms/symbol-index.ts";
import type { Vocabulary } from "../terms/vocabulary.ts";
import { isRuleFile, type PartialDefinition, type PartialRuleFile, partialAstOf } from "./partial-ast.ts";

const LONGEST_DETAIL: number = 600;

/** A global name, with the place of its definition. */
export interface ResolvedName {
  readonly label: string;
  readonly category: SymbolCategory;
  readonly span: Span;
  /** Its definition, on one line. */
  readonly detail: string;
}

export function isType({ category }: Pick<ResolvedName, "category">): boolean {
  return category === "type" || category === "nonterminal" || category === "token";
}

/**
 * The global names that are visible in `source`, the nearest first. Completion passes `own` to replace the file's own
 * partial AST.
 */
export function visibleNames(
  source: Source,
  project: Project,
  own: PartialRuleFile = partialAstOf(source),
): ResolvedName[] {
  const asts = new Map([[source, own]]);
  for (const [from, { definitions }] of asts) {
    for (const { term } of definitions) {
      const used = isRuleFile(term) && new Faults().attempt(() => project.open(term.name, from));
      if (used && !asts.has(used)) asts.set(used, partialAstOf(used));
    }
  }
  const prelude = project.shipped("prelude.rw");
  if (!asts.has(prelude)) asts.set(prelude, partialAstOf(prelude));
  return [...asts].flatMap(([from, { definitions }]) => [
    ...definitions.flatMap(declaredBy).filter(({ label }) => from === source || !label.startsWith("_")),
    ...definitions.flatMap((each) => usedBy(each, from, project)),
  ]);
}

export function declaredBy({ kind, name, extent, variants }: PartialDefinition): ResolvedName[] {
  if (!name || kind === "rule" || kind === "use") return [];
  const category = ({ data: "type", strategy: "strategy", signature: "function" } as const)[kind];
  const detail = kind === "strategy" ? oneLine(extent).replace(/ ?\{.*/, "") : oneLine(extent);
  return [
    { label: name.text, category, span: name.span, detail },
    ...variants.map(
      (each): ResolvedName => ({
        label: each.name.text,
        category: "variant",
        span: each.name.span,
        detail: oneLine(each.extent),
      }),
    ),
  ];
}

function usedBy({ name, term, extent }: PartialDefinition, from: Source, project: Project): ResolvedName[] {
  if (!term || isRuleFile(term)) return [];
  const { source, target } = indexTerm(term, from, project).vocabulary;
  const names = namesOf(target ?? source);
  if (!name) return target ? [] : names;
  const qualified = names.map((each) => ({ ...each, label: `${name.text}.${each.label}` }));
  if (!target) return [...names, ...qualified];
  return [{ label: name.text, category: "transformation", span: name.span, detail: oneLine(extent) }, ...qualified];
}

function namesOf({ productions, tokens }: Vocabulary): ResolvedName[] {
  const own = new Map<string, ResolvedName[]>();
  for (const each of productions.values()) {
    const name: ResolvedName = {
      label: each.key,
      category: "production",
      span: each.span,
      detail: formatProduction(each),
    };
    own.set(each.nonterminal, [...(own.get(each.nonterminal) ?? []), name]);
  }
  return [
    ...[...own].flatMap(([label, names]): ResolvedName[] => {
      const detail = shorten(`${label} = ${names.map((each) => each.label).join(" | ")}`, LONGEST_DETAIL);
      return [{ label, category: "nonterminal", span: names[0].span, detail }, ...names];
    }),
    ...[...tokens].flatMap(([label, { name, extent }]): ResolvedName[] =>
      label === WHITESPACE ? [] : [{ label, category: "token", span: name.span, detail: oneLine(extent) }],
    ),
  ];
}

function oneLine(span: Span): string {
  const text = textAt(span).replace(
    /("(?:[^"\\]|\\.)*"|\[(?:[^\]\\]|\\.)*\])|(?:\s|\/\/.*)+/g,
    (_, kept) => kept ?? " ",
  );
  return shorten(text.replace(/ ?;$/, ""), LONGEST_DETAIL);
}
