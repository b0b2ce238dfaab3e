import { Source } from "../../text/source.ts";
import type { Completion, EditorCursor } from "../file-kind.ts";
import { firstOfEach } from "../terms/navigation.ts";
import { isType, visibleNames } from "./names.ts";
import { type PartialDefinition, readPartialAst, type ScopedWord } from "./partial-ast.ts";

/** Inserted at the cursor before the text is read, so that the cursor is always within a word. */
const PLACEHOLDER: string = "x";
const BUILT_IN_TYPES: readonly string[] = ["Int", "String", "Bool", "List", "Option"];
const BUILT_IN_VARIANTS: readonly string[] = ["None", "Some"];
const KEYWORDS: readonly string[] = ["if", "then", "else", "let", "in", "match", "where", "true", "false"];
const ATTRIBUTES: readonly string[] = ["specific", "partial", "host"];

type Candidate = Omit<Completion, "span">;

export function completions({ source, offset, project }: EditorCursor): Completion[] {
  const syntax = readPartialAst(
    new Source(source.name, source.text.slice(0, offset) + PLACEHOLDER + source.text.slice(offset)),
  );
  const isTyped = ({ span }: ScopedWord): boolean => span.start <= offset && offset < span.end;
  const definition = syntax.definitions.find(({ words }) => words.some(isTyped));
  const typed = definition?.words.find(isTyped);
  if (!definition || !typed) return [];
  const names = visibleNames(source, project, syntax).filter(({ span }) => span !== typed.span);
  const types = [...names.filter(isType), ...candidatesFor(BUILT_IN_TYPES, "type")];
  const values = [...names.filter((name) => !isType(name)), ...candidatesFor(BUILT_IN_VARIANTS, "variant")];
  const candidates = (): Candidate[] => {
    const { kind, name, variants } = definition;
    const previous = source.text[typed.span.start - 1];
    if (typed === name && kind === "rule") {
      const own = names.filter(({ category, span }) => category === "function" && span.source === typed.span.source);
      return [...own, ...candidatesFor(["use", "data", "strategy"], "keyword")];
    }
    if (typed === name || variants.some((each) => each.name.span === typed.span)) return [];
    if (kind === "data") return types;
    if (kind === "signature")
      return previous === "@"
        ? candidatesFor(ATTRIBUTES, "keyword")
        : [...types, ...candidatesFor(["lazy"], "keyword")];
    const variables = candidatesFor(variablesAt(typed, definition), "variable");
    return previous === "$" ? variables : [...variables, ...values, ...types, ...candidatesFor(KEYWORDS, "keyword")];
  };
  const span = source.span(typed.span.start, typed.span.end - PLACEHOLDER.length);
  return firstOfEach(candidates(), ({ label }) => label).map(({ label, category, detail }) => ({
    label,
    category,
    detail,
    span,
  }));
}

function candidatesFor(labels: readonly string[], category: Candidate["category"]): Candidate[] {
  return labels.map((label) => ({ label, category }));
}

/** The words in scope that look like variables. This is a guess, since a half-typed rule cannot be checked. */
function variablesAt(typed: ScopedWord, { kind, name, words }: PartialDefinition): string[] {
  const { start } = typed.span;
  const around = words.filter(
    (word) =>
      word !== typed && word !== name && !word.isCalled && word.within.start <= start && start <= word.within.end,
  );
  const texts = around
    .map(({ text }) => text)
    .filter((text) => !/^\p{Lu}|\.|^_$/u.test(text) && !KEYWORDS.includes(text));
  return kind === "strategy" ? [...texts, "here"] : texts;
}
