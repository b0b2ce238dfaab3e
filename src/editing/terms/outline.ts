import { formatSymbol } from "../../grammar/symbols.ts";
import { type Span, spanning, textAt } from "../../text/source.ts";
import { shorten } from "../../text/words.ts";
import type { OutlineEntry } from "../file-kind.ts";
import type {
  PartialExtension,
  PartialLanguage,
  PartialProduction,
  PartialTerm,
  PartialTransformation,
} from "./syntax/partial-ast.ts";

export function outline(term: PartialTerm): OutlineEntry[] {
  switch (term.kind) {
    case "language":
      return ofLanguage(term);
    case "transformation":
      return [ofTransformation(term)];
    case "extend":
      return [ofExtension(term)];
    case "let": {
      const { name, sort, extent, value, body } = term;
      const children = outline(value);
      return [
        { name: name.text, detail: sort, category: "variable", span: name.span, extent, children },
        ...outline(body),
      ];
    }
    case "binary":
      return [...outline(term.left), ...outline(term.right)];
    case "call":
      return outline(term.argument);
    case "rename":
      return outline(term.term);
    default:
      return [];
  }
}

function ofLanguage({ productions, tokens }: PartialLanguage): OutlineEntry[] {
  const runs: PartialProduction[][] = [];
  for (const production of productions) {
    const run = runs.at(-1);
    if (run?.[0].nonterminal === production.nonterminal) run.push(production);
    else runs.push([production]);
  }
  return [
    ...runs.map(ofNonterminal),
    ...tokens.map(
      ({ name, extent }): OutlineEntry => ({ name: name.text, category: "token", span: name.span, extent }),
    ),
  ].sort((a, b) => a.span.start - b.span.start);
}

function ofNonterminal(run: readonly PartialProduction[]): OutlineEntry {
  const [{ nonterminal, key, head, extent }] = run;
  return {
    name: nonterminal || key,
    category: "nonterminal",
    span: (head.nonterminal ?? head).span,
    extent: spanning(extent, run[run.length - 1].extent),
    children: run.map(({ key, symbols, span, extent }) => {
      return { name: key, detail: symbols.map(formatSymbol).join(" "), category: "production", span, extent };
    }),
  };
}

function ofTransformation({ source, target, signature, rules, extent }: PartialTransformation): OutlineEntry {
  const named = rules.filter(({ head }) => head.name);
  return {
    name: `(| ${onOneLine(signature)} |)`,
    category: "transformation",
    span: extent.source.span(extent.start, extent.start + "(|".length),
    extent,
    children: [
      ...outline(source),
      ...outline(target),
      ...named.map(({ head, extent }): OutlineEntry => ({ name: head.key, category: "rule", span: head.span, extent })),
    ],
  };
}

function ofExtension({ base, signature, language, extent }: PartialExtension): OutlineEntry {
  return {
    name: onOneLine(signature),
    category: "transformation",
    span: extent.source.span(extent.start, extent.start + "extend".length),
    extent,
    children: [...outline(base), ...ofLanguage(language)],
  };
}

function onOneLine(span: Span): string {
  return shorten(textAt(span).replace(/\s+/g, " "));
}
