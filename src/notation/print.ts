import { readableTemplate } from "../cata/templates/spelling.ts";
import { isPlainRule, type Rule, Transformation } from "../cata/transformation.ts";
import { ALL_NAMES, type Scoping } from "../grammar/annotations.ts";
import { formatDocs } from "../grammar/docs.ts";
import { guardedSymbols } from "../grammar/guards.ts";
import type { Language, Production } from "../grammar/language.ts";
import { hasPreferences } from "../grammar/preferences.ts";
import { formatAnnotatedProduction, formatEscapes, formatNested, formatProduction } from "../grammar/symbols.ts";
import { formatSpacedTree } from "../grammar/syntax/format.ts";
import { quote } from "../text/words.ts";

/** The latest. `fitsFormat1` says what format 2 adds. */
export const FORMAT_VERSION: number = 2;

/** A constant as a file that stands alone. Everything in it is sorted, so that equal constants print alike. */
export function printConstant(constant: Language | Transformation): string {
  const lines = constant instanceof Transformation ? transformationLines(constant) : languageLines(constant, "names");
  return `// banana-cata ${fitsFormat1(constant) ? 1 : 2}\n${lines.join("\n")}\n`;
}

/** Such a file is marked as format 1, so that earlier releases read it too. */
function fitsFormat1(constant: Language | Transformation): boolean {
  if (!(constant instanceof Transformation))
    return isPlainLanguage(constant) && constant.declared.every(({ partNames }) => partNames.length === 0);
  const { source, target, rules } = constant;
  return source.dropped.size === 0 && [source, target].every(isPlainLanguage) && [...rules.values()].every(isPlainRule);
}

function isPlainScoping(scoping: Scoping): boolean {
  if (scoping.kind === "scope") return scoping.kinds.length === 0;
  return ["refers", "binds", "declares", "fixed"].includes(scoping.kind);
}

function isPlainLanguage(language: Language): boolean {
  const { escapes, nested, docs, precedence, brackets, productions, tokens } = language;
  const isPlain = ({ isGroup, since, symbols, scoping }: Production): boolean =>
    !isGroup &&
    scoping.every(isPlainScoping) &&
    since === undefined &&
    symbols.every((symbol) => symbol.kind === "name" || !symbol.isCaseless);
  return (
    [escapes, nested, docs, precedence, brackets, language.global, language.extensions, language.nameRules].every(
      ({ size }) => size === 0,
    ) &&
    !hasPreferences(language) &&
    language.closers.size + guardedSymbols(language).length === 0 &&
    editionLines(language).length === 0 &&
    [...productions.values()].every(isPlain) &&
    [...tokens.values()].every(({ pattern }) => !pattern.hasCaseless)
  );
}

/** The rules of a transformation go by number, so only a language by itself keeps the names of its parts. */
function languageLines(
  language: Language,
  detail: "names" | "annotations",
  dropped: Iterable<Production> = [],
): string[] {
  const { starts, firsts, labels } = language;
  const listed = (directive: string, names: ReadonlySet<string>): string[] =>
    names.size > 0 ? [`${directive} ${[...names].sort().join(", ")} ;`] : [];
  const declarations = [
    ...listed("@start", starts),
    ...listed("@first", firsts),
    ...Array.from(labels, ([name, label]) => `@label ${name} ${quote(label)} ;`),
    ...listed("@approximate", language.approximate),
    ...listed("@global", language.global.has(ALL_NAMES) ? new Set([ALL_NAMES]) : language.global),
    ...Array.from([...language.extensions].sort(), (each) => `@extension ${quote(each)} ;`),
    ...Array.from(language.nameRules.keys(), (rule) => `@names ${rule} ;`),
    ...listed("@tight before", new Set(Array.from(language.tightBefore, quote))),
    ...listed("@tight after", new Set(Array.from(language.tightAfter, quote))),
    ...listed("@implied before", new Set(Array.from(language.closers, quote))),
    ...Array.from(language.precedence.keys(), (ranking) => `@precedence ${ranking} ;`),
    ...Array.from(language.preferences.keys(), (ranking) => `@prefer ${ranking} ;`),
    ...listed(
      "@brackets",
      new Set(Array.from(language.brackets, ([key, { isMinimal }]) => (isMinimal ? `minimal(${key})` : key))),
    ),
    ...Array.from(language.nested.values(), (each) => `@nested ${formatNested(each)} ;`),
    ...formatDocs(language.docs),
    ...definitionsOf(language, detail).values(),
    // Without a rule, these drop out again when the file is read.
    ...Array.from(dropped, formatAnnotatedProduction),
    ...editionLines(language),
  ];
  return declarations.length > 0 ? ["{", ...indented(declarations), "}"] : ["{}"];
}

/** The lines of all that can be corrected, each under a key that tells what it defines. */
function definitionsOf({ escapes, tokens, declared }: Language, detail: "names" | "annotations"): Map<string, string> {
  return new Map([
    ...Array.from(escapes, ([name, each]) => [`@${name}`, `@escape ${name} ${formatEscapes(each)} ;`] as const),
    ...Array.from(tokens, ([name, { pattern }]) => [name, `${name} = ${pattern.printed} ;`] as const),
    ...declared.map((each) => [each.key, formatProduction(each, detail)] as const),
  ]);
}

/** A printed pattern names no other token, so it does not matter which earlier definitions share a block. */
function editionLines(language: Language): string[] {
  if (language.editions.size === 0) return [];
  const editions = Array.from(language.editions, (each) => definitionsOf(each, "annotations"));
  const blocks: string[][] = [];
  for (const [key, today] of definitionsOf(language, "annotations")) {
    const earlier = new Set(editions.flatMap((each) => each.get(key) ?? []).filter((line) => line !== today));
    for (const [i, line] of [...earlier].sort().entries()) blocks[i] = [...(blocks[i] ?? []), line];
  }
  return blocks.flatMap((lines) => ["@was {", ...indented(lines), "}"]);
}

function transformationLines(transformation: Transformation): string[] {
  const { source, target, typing, rules } = transformation;
  const mappings = [...typing.keys()].sort().map((name) => `${name} -> ${transformation.typeOf(name)}`);
  return [
    "(|",
    ...indented([
      ...languageLines(source, "annotations", source.dropped.values()),
      "->",
      ...languageLines(target, "annotations"),
      ...(mappings.length > 0 ? [`[${mappings.join(", ")}]`] : []),
      ...Array.from(
        rules.values(),
        (rule) => `${rule.production.key} = ${rightSide(rule, transformation)}${annotationsOf(rule)} ;`,
      ),
    ]),
    "|)",
  ];
}

/** A template where that reads back as the rule; abstract syntax always does. */
export function rightSide(rule: Rule, owner: Transformation): string {
  const template = rule.isIdentity ? undefined : readableTemplate(rule, owner);
  return template === undefined ? formatSpacedTree(rule.tree) : `'${template}'`;
}

function annotationsOf({ kept, fresh }: Rule): string {
  const spell = (name: string): string => (/^\p{L}[\p{L}\p{N}_]*$/u.test(name) ? name : quote(name));
  const listed = (directive: string, names: ReadonlySet<string>): string =>
    names.size > 0 ? ` ${directive} ${[...names].sort().map(spell).join(", ")}` : "";
  return listed("@keep", kept) + listed("@fresh", fresh);
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
