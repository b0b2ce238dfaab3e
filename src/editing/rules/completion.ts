import { Source } from "../../text/source.ts";
import type { Completion, EditorCursor } from "../file-kind.ts";
import { firstOfEach } from "../terms/navigation.ts";
import { isType, visibleNames } from "./names.ts";
import { type DefinitionSketch, readSketch, type WordSketch } from "./partial-ast.ts";

/** Stands for what is about to be typed, so that the cursor is in a word. */
const PROBE: string = "x";
const BUILT_IN_TYPES: readonly string[] = ["Int", "String", "Bool", "List", "Option"];
const BUILT_IN_VARIANTS: readonly string[] = ["None", "Some"];
const KEYWORDS: readonly string[] = ["if", "then", "else", "let", "in", "match", "where", "true", "false"];
const ATTRIBUTES: readonly string[] = ["specific", "partial", "host"];

type Offer = Omit<Completion, "span">;

export function completions({ source, offset, project }: EditorCursor): Completion[] {
  const sketch = readSketch(new Source(source.name, source.text.slice(0, offset) + PROBE + source.text.slice(offset)));
  const isTyped = ({ span }: WordSketch): boolean => span.start <= offset && offset < span.end;
  const definition = sketch.definitions.find(({ words }) => words.some(isTyped));
  const typed = definition?.words.find(isTyped);
  if (!definition || !typed) return [];
  const names = visibleNames(source, project, sketch).filter(({ span }) => span !== typed.span);
  const types = [...names.filter(isType), ...plain(BUILT_IN_TYPES, "type")];
  const values = [...names.filter((name) => !isType(name)), ...plain(BUILT_IN_VARIANTS, "variant")];
  const offers = (): Offer[] => {
    const { kind, name, variants } = definition;
    const ahead = source.text[typed.span.start - 1];
    if (typed === name && kind === "rule") {
      const own = names.filter(({ category, span }) => category === "function" && span.source === typed.span.source);
      return [...own, ...plain(["use", "data", "strategy"], "keyword")];
    }
    if (typed === name || variants.some((each) => each.name.span === typed.span)) return [];
    if (kind === "data") return types;
    if (kind === "signature")
      return ahead === "@" ? plain(ATTRIBUTES, "keyword") : [...types, ...plain(["lazy"], "keyword")];
    const variables = plain(variablesAt(typed, definition), "variable");
    return ahead === "$" ? variables : [...variables, ...values, ...types, ...plain(KEYWORDS, "keyword")];
  };
  const span = source.span(typed.span.start, typed.span.end - PROBE.length);
  return firstOfEach(offers(), ({ label }) => label).map(({ label, category, detail }) => ({
    label,
    category,
    detail,
    span,
  }));
}

function plain(labels: readonly string[], category: Offer["category"]): Offer[] {
  return labels.map((label) => ({ label, category }));
}

/** The words around that look like variables. A rule that is being typed cannot be checked to tell more. */
function variablesAt(typed: WordSketch, { kind, name, words }: DefinitionSketch): string[] {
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
