// Reads the partial AST of the rules of a transformation constant, `(| … |)`.
import { DIRECTIVE, GAP, TEMPLATE } from "../../../notation/lexer.ts";
import type { Word } from "../../../notation/syntax.ts";
import type { PartialHead, PartialRule } from "./partial-ast.ts";
import { nonterminalOf, pattern, type TolerantScanner } from "./scanner.ts";

export const NEXT_RULE: RegExp = pattern`\w*\.\w+\s*=`;
/** The rules end at `|)`. They also end at `(|` or at the end of the text, which show that the `|)` is missing. */
const RULES_END: RegExp = pattern`\|\)|\(\||$`;
const ENDED_TEMPLATE: RegExp = new RegExp(TEMPLATE.source + pattern`(?= [;@])`.source, "uy");
const OPEN_TEMPLATE: RegExp = pattern`'(?:(?!\|\))[^\n\r])*`;
const NAMES: RegExp = pattern`@(?:keep|fresh)(?!\w)`;

export function readRules(scanner: TolerantScanner): PartialRule[] {
  const rules: PartialRule[] = [];
  let current: string | undefined;
  while (!scanner.lookingAt(RULES_END)) {
    const head = scanner.head(current);
    if (head?.name) current = nonterminalOf(head.key);
    if (head) rules.push(readRule(scanner, head));
    else if (!takeTemplate(scanner)) scanner.skip();
  }
  return rules;
}

function readRule(scanner: TolerantScanner, head: PartialHead): PartialRule {
  const hasEquals = Boolean(scanner.take("="));
  const template = takeTemplate(scanner);
  const gaps = template ? gapsIn(template) : [];
  const nodes: PartialHead[] = [];
  const continues = (): boolean => ![";", RULES_END, NEXT_RULE].some((each) => scanner.lookingAt(each));
  while (hasEquals && !template && continues() && !scanner.lookingAt(NAMES)) {
    const gap = scanner.take(GAP);
    const node = gap ? undefined : scanner.head();
    if (gap) gaps.push(gap);
    else if (node) nodes.push(node);
    else scanner.skip();
  }
  if (scanner.lookingAt(DIRECTIVE)) while (continues()) scanner.skip();
  scanner.take(";");
  return { head, hasEquals, gaps, nodes, extent: scanner.spanFrom(head.span.start) };
}

/**
 * Takes a template. If its closing quote looks like the opening quote of a later rule, the template was never closed,
 * and it is taken to end with its line.
 */
function takeTemplate(scanner: TolerantScanner): Word | undefined {
  const isOpen = !scanner.lookingAt(ENDED_TEMPLATE) && /[\n\r].*=\s*'$/.test(scanner.peek(TEMPLATE) ?? "");
  return (isOpen ? undefined : scanner.take(TEMPLATE)) ?? scanner.take(OPEN_TEMPLATE);
}

function gapsIn({ text, span }: Word): Word[] {
  return Array.from(text.matchAll(/\$\$|\$\d+/g))
    .filter(([written]) => written !== "$$")
    .map(({ 0: written, index }) => ({
      text: written,
      span: span.source.span(span.start + index, span.start + index + written.length),
    }));
}
