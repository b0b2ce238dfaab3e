import { noSuchGap } from "../cata/errors.ts";
import type { RuleAnnotations } from "../cata/transformation.ts";
import { type Mark, type Scoping, sortedScoping } from "../grammar/annotations.ts";
import type { Production } from "../grammar/language.ts";
import { subtrees, type Tree } from "../grammar/syntax/tree.ts";
import type { MarkSyntax, RuleSyntax, ScopingSyntax, SymbolSyntax, Word } from "../notation/syntax.ts";
import { Failure } from "../text/diagnostic.ts";
import { definedTwice, notInTemplate, twoMarks } from "./errors.ts";

export function marksOf(written: readonly (SymbolSyntax | MarkSyntax)[]): (Mark | undefined)[] {
  const marks: (Mark | undefined)[] = [undefined];
  for (const each of written) {
    if (each.kind !== "mark") marks.push(undefined);
    else if (marks.at(-1)) throw new Failure(twoMarks(each.word.span));
    else marks[marks.length - 1] = each.word.text.slice(1) as Mark;
  }
  return marks.some(Boolean) ? marks : [];
}

export function declareScoping(written: readonly ScopingSyntax[], production: Production): Scoping[] {
  const indexOf = ({ text, span }: Word): number => {
    const index = Number(text.slice(1)) - 1;
    if (!production.slots[index]) throw new Failure(noSuchGap(span, text, production));
    return index;
  };
  const all = written.map(({ directive, space, slot, parts = [] }): Scoping => {
    const kind = directive.text.slice(1) as Scoping["kind"];
    if (kind === "scope" || !slot) return { kind: "scope" };
    if (kind === "fixed" || !space) return { kind: "fixed", slot: indexOf(slot) };
    if (kind === "refers") return { kind, space: space.text, slot: indexOf(slot) };
    return {
      kind,
      space: space.text,
      slot: indexOf(slot),
      parts: [...new Set(parts.map(indexOf))].sort((a, b) => a - b),
    };
  });
  return sortedScoping(all);
}

export function declareRuleAnnotations(written: RuleSyntax["annotations"], tree: Tree): RuleAnnotations {
  const spellings = new Set([...subtrees(tree)].flatMap((each) => (each.kind === "text" ? each.text : [])));
  const [kept, fresh] = [new Set<string>(), new Set<string>()];
  for (const [i, [directive, name]] of written.entries()) {
    const earlier = written.slice(0, i).find(([, { text }]) => text === name.text);
    if (earlier) throw new Failure(definedTwice(name.span, name.text, earlier[1].span));
    if (!spellings.has(name.text)) throw new Failure(notInTemplate(name, spellings));
    (directive.text === "@keep" ? kept : fresh).add(name.text);
  }
  return { kept, fresh };
}
