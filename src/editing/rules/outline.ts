import { spanning, textAt } from "../../text/source.ts";
import { shorten } from "../../text/words.ts";
import type { OutlineEntry } from "../file-kind.ts";
import { outline as outlineOfTerm } from "../terms/outline.ts";
import { declaredBy } from "./names.ts";
import type { PartialRuleFile } from "./partial-ast.ts";

/** The entry of a function covers its signature and the rules that follow it. Any other rule gets its own entry. */
export function outline({ definitions }: PartialRuleFile): OutlineEntry[] {
  const entries: OutlineEntry[] = [];
  for (const definition of definitions) {
    const { kind, name, extent, term, variants } = definition;
    const [own, ...others] = declaredBy(definition);
    const last = entries.at(-1);
    if (term) {
      entries.push(...outlineOfTerm(term));
    } else if (own) {
      const children = others.map(
        ({ label, category, span }, i): OutlineEntry => ({ name: label, category, span, extent: variants[i].extent }),
      );
      const detail = kind === "signature" ? own.detail.replace(/^[^:]*: ?/, "") : undefined;
      entries.push({ name: own.label, detail, category: own.category, span: own.span, extent, children });
    } else if (last?.category === "function" && last.name === name?.text) {
      entries[entries.length - 1] = { ...last, extent: spanning(last.extent, extent) };
    } else if (kind === "rule" && name) {
      const left = shorten(textAt(extent).replace(/\s+/g, " ").replace(/ ?=.*/, ""));
      entries.push({ name: left, category: "rule", span: name.span, extent });
    }
  }
  return entries;
}
