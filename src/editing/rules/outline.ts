import { spanning, textAt } from "../../text/source.ts";
import { shorten } from "../../text/words.ts";
import type { Heading } from "../file-kind.ts";
import { outline as outlineOfTerm } from "../terms/outline.ts";
import { declaredBy } from "./names.ts";
import type { RulesSketch } from "./partial-ast.ts";

/** A function reaches over the rules that follow its type. Any other rule stands by itself. */
export function outline({ definitions }: RulesSketch): Heading[] {
  const headings: Heading[] = [];
  for (const definition of definitions) {
    const { kind, name, extent, term, variants } = definition;
    const [own, ...others] = declaredBy(definition);
    const last = headings.at(-1);
    if (term) {
      headings.push(...outlineOfTerm(term));
    } else if (own) {
      const children = others.map(
        ({ label, category, span }, i): Heading => ({ name: label, category, span, extent: variants[i].extent }),
      );
      const detail = kind === "signature" ? own.detail.replace(/^[^:]*: ?/, "") : undefined;
      headings.push({ name: own.label, detail, category: own.category, span: own.span, extent, children });
    } else if (last?.category === "function" && last.name === name?.text) {
      headings[headings.length - 1] = { ...last, extent: spanning(last.extent, extent) };
    } else if (kind === "rule" && name) {
      const left = shorten(textAt(extent).replace(/\s+/g, " ").replace(/ ?=.*/, ""));
      headings.push({ name: left, category: "rule", span: name.span, extent });
    }
  }
  return headings;
}
