import type { Span } from "../text/source.ts";
import { escaped, quote } from "../text/words.ts";
import {
  type Grammar,
  type ImportedProduction,
  type ImportedRule,
  type ImportedRules,
  type Item,
  reachable,
} from "./model/model.ts";
import { joined, NameAllocator, wordsFor } from "./model/names.ts";
import { annotationsOf } from "./passes/binders.ts";

const WIDTH: number = 118;

export interface Printed {
  readonly text: string;
  /** For each production `N.p`, its place in the original grammar. */
  readonly origins: ReadonlyMap<string, Span>;
}

export function printGrammar(grammar: Grammar, file: string): Printed {
  const { tool, comments, start, rules, tokens, nested, caselessNames } = grammar;
  const origins = new Map<string, Span>();
  const paragraphs = inOrder(rules).map((rule) => {
    const labels = labelsOf(rule, rules);
    const width = labels.reduce((most, label) => Math.max(most, label.length), 0);
    const lines = rule.alternatives.flatMap((production, i) => {
      const { parts, marked = parts, span, comments = [] } = production;
      origins.set(`${rule.name}.${labels[i]}`, span);
      const head = `${i === 0 ? rule.name : " ".repeat(rule.name.length)}.${labels[i].padEnd(width)} :`;
      return wrapped(head, [
        ...marked.map(printItem),
        ...annotationsOf(production),
        ";",
        ...commented(comments.length > 0 ? [comments.join(" ")] : []),
      ]);
    });
    return [...commented(rule.comments), ...lines, ...choicesOf(rule, labels)];
  });
  const tokenLines = tokens.flatMap(({ name, pattern, comments = [] }) => [
    ...(comments.length > 0 ? ["", ...commented(comments)] : []),
    ...wrapped(`${name} =`, [...(pattern.match(/(?:"(?:[^"\\]|\\.)*"|\[(?:[^\]\\]|\\.)*\]|\S)+/g) ?? []), ";"]),
  ]);
  const nestedLines = nested.map((delimiters) => `@nested ${delimiters.map(quote).join(", ")} ;`);
  const nameLines = caselessNames.map((name) => `@names ${name} caseless ;`);
  const body = [start === undefined ? [] : [`@start ${start} ;`], ...paragraphs, nestedLines, nameLines, tokenLines]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => line && `  ${line}`).join("\n"));
  const header = [`Imported from the ${tool} grammar ${file}. \`banana check\` tells whether it is ambiguous.`];
  const top = commented(comments.length > 0 ? [...header, "", ...comments] : header);
  return { text: `${top.join("\n")}\n{\n${body.join("\n\n")}\n}\n`, origins };
}

/** The declarations that choose among a rule's productions. */
function choicesOf({ name, alternatives, preferences = [] }: ImportedRule<Item>, labels: readonly string[]): string[] {
  const declaration = (head: string, indices: readonly number[], between: string, end: string): string[] =>
    wrapped(
      head,
      indices.map((index, i) => `${i === 0 ? name : ""}.${labels[index]}${i + 1 < indices.length ? between : end}`),
    );
  const operators = [...alternatives.keys()].filter((i) => alternatives[i].groupsRight);
  return [
    ...(operators.length > 0 ? declaration("@precedence right(", operators, ",", ") ;") : []).map((line) =>
      line.replace("( ", "("),
    ),
    ...preferences.flatMap((indices) => declaration("@prefer", indices, " >", " ;")),
  ];
}

/** The author's rules, each followed by the generated rules that it owns and that are used. */
function inOrder(rules: ImportedRules): ImportedRule<Item>[] {
  const all = [...rules.values()];
  const own = all.filter(({ owner }) => owner === undefined);
  const used = reachable(own, ({ alternatives }) =>
    alternatives.flatMap(({ parts, marked = parts }) =>
      marked.flatMap((item) => (item.kind !== "literal" && rules.get(item.name)) || []),
    ),
  );
  const owned = new Map<string | undefined, ImportedRule<Item>[]>(all.map(({ owner }) => [owner, []]));
  for (const rule of all.toSorted((a, b) => Number(!a.isLevel) - Number(!b.isLevel))) owned.get(rule.owner)?.push(rule);
  const family = (rule: ImportedRule<Item>): ImportedRule<Item>[] => [
    rule,
    ...(owned.get(rule.name) ?? []).flatMap(family),
  ];
  return own.flatMap(family).filter((rule) => used.has(rule) && rule.alternatives.length > 0);
}

/** The name of each production: the author's label, or else as few words as distinguish it from its siblings. */
function labelsOf(rule: ImportedRule<Item>, rules: ImportedRules): string[] {
  const { name, alternatives } = rule;
  const names = new NameAllocator();
  const given = alternatives.map(({ label }) => label && names.fresh(label));
  // In these names, a copy of a rule or a precedence level of it counts as the rule itself.
  const original = (each: string): string => {
    const { owner, isLevel, isCopy } = rules.get(each) ?? {};
    return owner !== undefined && (isLevel || isCopy) ? original(owner) : each;
  };
  const plain = ({ parts }: ImportedProduction): Item[] =>
    parts.map((item) => (item.kind === "literal" ? item : { ...item, name: original(item.name) }));
  const model = rules.get(original(name));
  if (alternatives.length === 1 && model?.owner === undefined && model?.alternatives.length === 1)
    return [given[0] ?? model.name];
  const root = original(model?.owner ?? name);
  const words = alternatives.map((production) => wordsFor(plain(production), root));
  return words.map((own, i) => {
    const candidates = [1, 2, 3].map((length) => joined(own.slice(0, length)));
    return given[i] ?? names.fresh(candidates.find((candidate) => !names.has(candidate)) ?? candidates[0]);
  });
}

function printItem(item: Item): string {
  const glue = item.isGlued ? "~ " : "";
  if (item.kind === "literal") return glue + quote(item.text);
  if (item.kind === "name") return glue + item.name;
  const element = item.separator ? `{${item.name} ${quote(item.separator)}}` : item.name;
  return `${item.greed ? `@${item.greed} ` : ""}${glue}${element}${item.repeat}`;
}

function commented(lines: readonly string[] = []): string[] {
  return lines.map((line) => `// ${line.replaceAll("\t", " ").replace(/[\p{C}\u2028\u2029]/gu, escaped)}`.trimEnd());
}

function wrapped(head: string, words: readonly string[]): string[] {
  const lines = [head];
  for (const word of words) {
    const line = lines[lines.length - 1];
    const fits = line.length + word.length < WIDTH - 2 || line === head || word === ";" || word.startsWith("//");
    if (fits) lines[lines.length - 1] += ` ${word}`;
    else lines.push(`${" ".repeat(Math.min(head.length, 60))} ${word}`);
  }
  return lines;
}
