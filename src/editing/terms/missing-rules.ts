// The quick fix that adds the rules that a transformation lacks.
import { copyOf } from "../../cata/transformation.ts";
import { groupOf, type Production } from "../../grammar/language.ts";
import { formatProduction } from "../../grammar/symbols.ts";
import { formatTree } from "../../grammar/syntax/format.ts";
import { gap } from "../../grammar/syntax/tree.ts";
import type { Source, Span } from "../../text/source.ts";
import type { Fix, Project } from "../file-kind.ts";
import { type ConstantInfo, symbolIndexOf } from "./symbol-index.ts";
import type { PartialProduction, PartialRule } from "./syntax/partial-ast.ts";

const INDENT: string = "   ";

/**
 * The productions of the source language that have no rule. The rule `unfinished`, which is being typed, does not
 * count.
 */
export function productionsWithoutRule({ syntax, source }: ConstantInfo, unfinished?: PartialRule): Production[] {
  const written = new Set(syntax.rules.filter((rule) => rule !== unfinished).map(({ head }) => head.key));
  return [...source.productions.values()].filter(({ key }) => !written.has(key));
}

/** One fix for each transformation that `range` touches and that lacks rules, and for each such production after `extend`. */
export function missingRuleFixes(range: Span, project: Project): Fix[] {
  const { constants, extensions } = symbolIndexOf(range.source, project);
  const productions = extensions.flatMap(({ language }) => language.productions);
  return [
    ...constants.filter(({ syntax }) => touches(range, syntax.extent)).flatMap(constantFix),
    ...productions.filter((each) => !each.rule && needsRule(each) && touches(range, each.extent)).map(productionFix),
  ];
}

/** A later addition without a rule drops out, which is no fault. */
function needsRule({ since }: Production): boolean {
  return since === undefined;
}

function touches(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}

function productionFix({ key, span, symbolsEnd }: PartialProduction): Fix {
  return { title: `Add a rule for ${key}`, fault: span, span: span.source.span(symbolsEnd), text: " => ''" };
}

function constantFix(constant: ConstantInfo): Fix[] {
  const { extent } = constant.syntax;
  const missing = productionsWithoutRule(constant).filter(needsRule);
  if (missing.length === 0) return [];
  const title = missing.length > 1 ? `Add the ${missing.length} missing rules` : `Add a rule for ${missing[0].key}`;
  const lines = missing.map((production) => newRule(production, constant));
  return [
    { title, fault: extent.source.span(extent.start, extent.start + "(|".length), ...insertion(constant, lines) },
  ];
}

/**
 * The rule copies the production if the target has a matching one. Otherwise its template is empty, which is usually an
 * error and so shows what is left to do. A guessed template could be valid and yet wrong.
 */
function newRule(production: Production, { target, typeOf }: ConstantInfo): string {
  const { key, nonterminal, name, slots } = production;
  const counterpart = target.productions.get(`${typeOf(nonterminal)}.${name}`);
  if (!counterpart || !haveSameGaps(production, counterpart, typeOf))
    return `${key} = '' ;  // ${formatProduction(production, "names")}`;
  // A group is rebuilt part by part, with a fold.
  if (slots.some(groupOf)) return `${key} = ${formatTree(copyOf(counterpart, gap))} ;`;
  return `${key} = ${counterpart.key}${slots.length > 0 ? `(${slots.map((_, i) => `$${i + 1}`).join(", ")})` : ""} ;`;
}

function haveSameGaps(source: Production, target: Production, typeOf: ConstantInfo["typeOf"]): boolean {
  return (
    source.slots.length === target.slots.length &&
    source.slots.every((from, i) => {
      const to = target.slots[i];
      const [fromGroup, toGroup] = [groupOf(from), groupOf(to)];
      if (("repeat" in from && from.repeat) !== ("repeat" in to && to.repeat)) return false;
      return fromGroup && toGroup
        ? haveSameGaps(fromGroup, toGroup, typeOf)
        : !fromGroup && to.name === typeOf(from.name);
    })
  );
}

/** The edit that appends `lines` to the rules, each on a line of its own and indented like the first rule. */
function insertion({ syntax }: ConstantInfo, lines: readonly string[]): Pick<Fix, "span" | "text"> {
  const { extent, rules, contentEnd, closeAt } = syntax;
  const { source } = extent;
  const lineEnd = /\r\n?|\n/.exec(source.text)?.[0] ?? "\n";
  const outer = /^[ \t]*/.exec(lineBefore(source, extent.start))?.[0] ?? "";
  const beforeFirst = rules.length > 0 ? lineBefore(source, rules[0].extent.start) : undefined;
  const indent = beforeFirst?.trim() === "" ? beforeFirst : outer + INDENT;
  const text = lines.map((line) => lineEnd + indent + line).join("");
  if (closeAt === undefined) return { span: source.span(contentEnd), text: text + lineEnd };
  // Comments before the `|)` stay where they are.
  const last = contentEnd + source.text.slice(contentEnd, closeAt).trimEnd().length;
  const closesOnOwnLine = /[\n\r]/.test(source.text.slice(last, closeAt));
  return closesOnOwnLine
    ? { span: source.span(last), text }
    : { span: source.span(last, closeAt), text: text + lineEnd + outer };
}

function lineBefore(source: Source, offset: number): string {
  return source.text.slice(source.lineAt(offset).start, offset);
}
