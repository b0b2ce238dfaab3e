// Reads the partial AST of the rules of a transformation constant, `(| … |)`.
import { DIRECTIVE, GAP, TEMPLATE, WORD } from "../../../notation/lexer.ts";
import type { Word } from "../../../notation/syntax.ts";
import type { FoldVariable, PartialGap, PartialHead, PartialKeyword, PartialRule } from "./partial-ast.ts";
import { nonterminalOf, pattern, type TolerantScanner } from "./scanner.ts";

export const NEXT_RULE: RegExp = pattern`\w*\.\w+\s*=`;
/** The rules end at `|)`. They also end at `(|` or at the end of the text, which show that the `|)` is missing. */
const RULES_END: RegExp = pattern`\|\)|\(\||$`;
const ENDED_TEMPLATE: RegExp = new RegExp(TEMPLATE.source + pattern`(?= [;@])`.source, "uy");
const OPEN_TEMPLATE: RegExp = pattern`'(?:(?!\|\))[^\n\r])*`;
const NAMES: RegExp = pattern`@(?:keep|fresh)(?!\w)`;
const BINDERS: RegExp = pattern`\w+ , \w+ (?:->|→)`;
/** The name of a function or a fold is taken with its bracket. */
const OPENING: RegExp = pattern`(?:\w+ )?\((?!\|)|\[`;
const CLOSING: RegExp = pattern`[)\]]`;

/** An escaped dollar sign, a gap, or a `${…}` up to the end of its argument. */
const IN_TEMPLATE: RegExp = new RegExp(
  pattern`\$\$|(\$(?:\d+|\w+))|\$\{\s*(?:\w+\s*\(\s*)*(\$?\w+(?!\w|\s*\())?`.source,
  "gu",
);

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
  // Without an `=`, abstract syntax cannot be told from the next rule's head.
  if (hasEquals || scanner.lookingAt("'")) return { ...readRight(scanner, head, NEXT_RULE), hasEquals };
  scanner.take(";");
  const extent = scanner.spanFrom(head.span.start);
  return { head, hasEquals, gaps: [], variables: [], nodes: [], keywords: [], extent };
}

/** Reads a rule from after its `=` or `=>` up to its `;`. If that is missing, the rule ends before `next`. */
export function readRight(scanner: TolerantScanner, head: PartialHead, next: RegExp): PartialRule {
  const gaps: PartialGap[] = [];
  const nodes: PartialHead[] = [];
  const declared: FoldVariable[] = [];
  // For each open bracket, the variables that it binds just now. They reach to the comma that ends a fold's step.
  const open: FoldVariable[][] = [];
  const continues = (): boolean => ![";", RULES_END, next].some((each) => scanner.lookingAt(each));
  while (continues() && !scanner.lookingAt(NAMES) && !scanner.lookingAtTyped(DIRECTIVE)) {
    const variables = open.flat();
    const template = takeTemplate(scanner);
    const gap = template ? undefined : scanner.take(GAP);
    if (template || gap) {
      for (const each of template ? gapsIn(template) : [gap as Word]) gaps.push({ ...each, variables });
      if (template && open.length === 0) break;
    } else if (open.length > 0 && scanner.lookingAt(BINDERS)) {
      open[open.length - 1] = readBinders(scanner);
      declared.push(...open[open.length - 1]);
    } else if (scanner.take(OPENING)) open.push([]);
    else if (scanner.take(CLOSING)) open.pop();
    else if (open.length > 0 && scanner.take(",")) open[open.length - 1] = [];
    else {
      const node = scanner.head();
      // `x` and `x.2` are written like productions.
      const word = node && /^\d*$/.test(node.name?.text ?? "") ? node.nonterminal : undefined;
      if (word && variables.some(({ text }) => text === word.text)) gaps.push({ ...word, variables });
      else if (node) nodes.push(node);
      else scanner.skip();
    }
  }
  const keywords: PartialKeyword[] = [];
  const isAnnotated = scanner.lookingAt("@");
  while (isAnnotated && continues()) {
    const directive = scanner.take(DIRECTIVE);
    if (directive) keywords.push({ ...directive, roles: ["rule"] });
    else scanner.skip();
  }
  scanner.take(";");
  const extent = scanner.spanFrom(head.span.start);
  return { head, hasEquals: true, gaps, variables: declared, nodes, keywords, extent };
}

function readBinders(scanner: TolerantScanner): FoldVariable[] {
  const element = scanner.take(WORD) as Word;
  scanner.take(",");
  const result = scanner.take(WORD) as Word;
  return [
    { ...element, role: "element" },
    { ...result, role: "result" },
  ];
}

/**
 * Takes a template. If its closing quote looks like the opening quote of a later rule, the template was never closed,
 * and it is taken to end with its line.
 */
function takeTemplate(scanner: TolerantScanner): Word | undefined {
  const isOpen = !scanner.lookingAt(ENDED_TEMPLATE) && /[\n\r].*=>?\s*'$/.test(scanner.peek(TEMPLATE) ?? "");
  return (isOpen ? undefined : scanner.take(TEMPLATE)) ?? scanner.take(OPEN_TEMPLATE);
}

function gapsIn({ text, span }: Word): Word[] {
  return Array.from(text.matchAll(IN_TEMPLATE)).flatMap(({ 0: whole, 1: gap, 2: argument, index }) => {
    const written = gap ?? argument;
    const end = span.start + index + whole.length;
    return written ? { text: written, span: span.source.span(end - written.length, end) } : [];
  });
}
