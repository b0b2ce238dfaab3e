import type { Production } from "../../grammar/language.ts";
import { formatProduction } from "../../grammar/symbols.ts";
import type { Source, Span } from "../../text/source.ts";
import type { Fix, Project } from "../file-kind.ts";
import { type ConstantInfo, surveyOf } from "./symbol-index.ts";
import type { RuleSketch } from "./syntax/partial-ast.ts";

const INDENT: string = "   ";

/** The productions of the source that have no rule, but perhaps for `unfinished`. */
export function unruled({ sketch, source }: ConstantInfo, unfinished?: RuleSketch): Production[] {
  const written = new Set(sketch.rules.filter((rule) => rule !== unfinished).map(({ head }) => head.key));
  return [...source.productions.values()].filter(({ key }) => !written.has(key));
}

/** For each transformation that `range` touches. */
export function missingRuleFixes(range: Span, project: Project): Fix[] {
  const { source } = range;
  return surveyOf(source, project).constants.flatMap((constant) => {
    const { extent } = constant.sketch;
    const missing = unruled(constant);
    if (missing.length === 0 || range.end < extent.start || extent.end < range.start) return [];
    const title = missing.length > 1 ? `Add the ${missing.length} missing rules` : `Add a rule for ${missing[0].key}`;
    const lines = missing.map((production) => newRule(production, constant));
    return [{ title, fault: source.span(extent.start, extent.start + "(|".length), ...insertion(constant, lines) }];
  });
}

/** An empty template is as a rule an error, which shows what is left to do. A guess could be valid and wrong. */
function newRule(production: Production, { target, typeOf }: ConstantInfo): string {
  const { key, nonterminal, name, slots } = production;
  const twin = target.productions.get(`${typeOf(nonterminal)}.${name}`);
  const fits =
    twin?.slots.length === slots.length &&
    twin.slots.every((slot, i) => {
      const own = slots[i];
      return slot.name === typeOf(own.name) && ("repeat" in slot && slot.repeat) === ("repeat" in own && own.repeat);
    });
  if (!fits) return `${key} = '' ;  // ${formatProduction(production)}`;
  return `${key} = ${twin.key}${slots.length > 0 ? `(${slots.map((_, i) => `$${i + 1}`).join(", ")})` : ""} ;`;
}

/** Puts the lines last, each on a line of its own, indented like the first rule. */
function insertion({ sketch }: ConstantInfo, lines: readonly string[]): Pick<Fix, "span" | "text"> {
  const { extent, rules, contentEnd, closeAt } = sketch;
  const { source } = extent;
  const lineEnd = /\r\n?|\n/.exec(source.text)?.[0] ?? "\n";
  const outer = /^[ \t]*/.exec(aheadOf(source, extent.start))?.[0] ?? "";
  const aheadOfFirst = rules.length > 0 ? aheadOf(source, rules[0].extent.start) : undefined;
  const indent = aheadOfFirst?.trim() === "" ? aheadOfFirst : outer + INDENT;
  const text = lines.map((line) => lineEnd + indent + line).join("");
  if (closeAt === undefined) return { span: source.span(contentEnd), text: text + lineEnd };
  // Comments before the `|)` stay where they are.
  const last = contentEnd + source.text.slice(contentEnd, closeAt).trimEnd().length;
  const closesOnOwnLine = /[\n\r]/.test(source.text.slice(last, closeAt));
  return closesOnOwnLine
    ? { span: source.span(last), text }
    : { span: source.span(last, closeAt), text: text + lineEnd + outer };
}

function aheadOf(source: Source, offset: number): string {
  return source.text.slice(source.lineAt(offset).start, offset);
}
