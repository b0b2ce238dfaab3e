import { readableTemplate } from "../cata/templates/spelling.ts";
import { isPlainRule, type Rule, Transformation } from "../cata/transformation.ts";
import type { Language } from "../grammar/language.ts";
import { formatEscapes, formatProduction } from "../grammar/symbols.ts";
import { formatSpacedTree } from "../grammar/syntax/format.ts";
import { quote } from "../text/words.ts";

/** The latest. Format 2 adds groups, named parts, escapes, folds, several results and made tokens. */
export const FORMAT_VERSION: number = 2;

/** A constant as a file that stands alone. Everything in it is sorted, so that equal constants print alike. */
export function printConstant(constant: Language | Transformation): string {
  const lines = constant instanceof Transformation ? transformationLines(constant) : languageLines(constant, "names");
  return `// banana-cata ${fitsFormat1(constant) ? 1 : 2}\n${lines.join("\n")}\n`;
}

/** Such a file is marked as format 1, so that earlier releases read it too. */
function fitsFormat1(constant: Language | Transformation): boolean {
  const isPlain = ({ productions, declared, escapes }: Language): boolean =>
    escapes.size === 0 && productions.size === declared.length;
  if (!(constant instanceof Transformation))
    return isPlain(constant) && constant.declared.every(({ partNames }) => partNames.length === 0);
  return isPlain(constant.source) && isPlain(constant.target) && [...constant.rules.values()].every(isPlainRule);
}

/** The rules of a transformation go by number, so only a language by itself keeps the names of its parts. */
function languageLines(language: Language, detail: "names" | "annotations" = "annotations"): string[] {
  const { starts, firsts, labels, tokens, declared, escapes } = language;
  const listed = (directive: string, names: ReadonlySet<string>): string[] =>
    names.size > 0 ? [`${directive} ${[...names].sort().join(", ")} ;`] : [];
  const declarations = [
    ...listed("@start", starts),
    ...listed("@first", firsts),
    ...Array.from(labels, ([name, label]) => `@label ${name} ${quote(label)} ;`),
    ...listed("@approximate", language.approximate),
    ...listed("@tight before", new Set(Array.from(language.tightBefore, quote))),
    ...listed("@tight after", new Set(Array.from(language.tightAfter, quote))),
    ...Array.from(escapes, ([name, each]) => `@escape ${name} ${formatEscapes(each)} ;`),
    ...Array.from(tokens, ([name, { pattern }]) => `${name} = ${pattern.printed} ;`),
    ...declared.map((each) => formatProduction(each, detail)),
  ];
  return declarations.length > 0 ? ["{", ...indented(declarations), "}"] : ["{}"];
}

function transformationLines(transformation: Transformation): string[] {
  const { source, target, typing, rules } = transformation;
  const mappings = [...typing.keys()].sort().map((name) => `${name} -> ${transformation.typeOf(name)}`);
  return [
    "(|",
    ...indented([
      ...languageLines(source),
      "->",
      ...languageLines(target),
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
function rightSide(rule: Rule, owner: Transformation): string {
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
