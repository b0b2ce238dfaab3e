import { WHITESPACE } from "../../grammar/language.ts";
import { formatProduction } from "../../grammar/symbols.ts";
import { Faults } from "../../text/diagnostic.ts";
import { type Source, type Span, textAt } from "../../text/source.ts";
import { shorten } from "../../text/words.ts";
import type { Project, SymbolCategory } from "../file-kind.ts";
import { surveySketch } from "../terms/symbol-index.ts";
import type { Vocabulary } from "../terms/vocabulary.ts";
import { type DefinitionSketch, isRuleFile, type RulesSketch, sketchOf } from "./partial-ast.ts";

const LONGEST_DETAIL: number = 600;

/** A name that is not a variable, as far as sketches tell. */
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

/** What a file sees, the nearest first. `own` may be the sketch of a text that is being typed in it. */
export function visibleNames(source: Source, project: Project, own: RulesSketch = sketchOf(source)): ResolvedName[] {
  const sketches = new Map([[source, own]]);
  for (const [from, { definitions }] of sketches) {
    for (const { term } of definitions) {
      const used = isRuleFile(term) && new Faults().attempt(() => project.open(term.name, from));
      if (used && !sketches.has(used)) sketches.set(used, sketchOf(used));
    }
  }
  const prelude = project.shipped("prelude.rw");
  if (!sketches.has(prelude)) sketches.set(prelude, sketchOf(prelude));
  return [...sketches].flatMap(([from, { definitions }]) => [
    ...definitions.flatMap(declaredBy).filter(({ label }) => from === source || !label.startsWith("_")),
    ...definitions.flatMap((each) => usedBy(each, from, project)),
  ]);
}

export function declaredBy({ kind, name, extent, variants }: DefinitionSketch): ResolvedName[] {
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

function usedBy({ name, term, extent }: DefinitionSketch, from: Source, project: Project): ResolvedName[] {
  if (!term || isRuleFile(term)) return [];
  const { source, target } = surveySketch(term, from, project).shape;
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
