import { chainsFrom } from "../../grammar/chains.ts";
import { wrapToFit } from "../../grammar/hints/wrapper.ts";
import type { Language } from "../../grammar/language.ts";
import { NOTHING } from "../../regular/regex.ts";
import { codePointAt, endsInWordCharacter } from "../../text/characters.ts";
import { type Diagnostic, error } from "../../text/diagnostic.ts";
import { withArticle } from "../../text/words.ts";
import type { Earley } from "../earley/earley.ts";
import { gapText, type InputGap, OPEN } from "../tree/input.ts";
import { acceptableSymbols } from "./expected.ts";
import type { Culprit } from "./repairs.ts";

/** For a parser that is stuck at a gap which continues a word, or at a token that runs into a gap. */
export function gapInsideToken(earley: Earley): Diagnostic | undefined {
  const { input, position } = earley;
  const gap = input.gaps?.find(({ start }) => start >= position.start);
  if (!gap) return undefined;
  const begun = [...input.text.slice(position.start, gap.start)].map((character) => codePointAt(character, 0));
  const isUnfinished = acceptableSymbols(earley).some(
    ({ meaning }) =>
      meaning.kind === "token" && begun.reduce((rest, next) => rest.after(next), meaning.pattern.regex) !== NOTHING,
  );
  if (begun.length > 0 ? !isUnfinished : !endsInWordCharacter(input.text.slice(0, gap.start))) return undefined;
  return error(input.locate(gap.start, gap.end), `${gapText(input, gap)} stands inside a token`, {
    help: "a gap stands for whole tokens, so it cannot be a part of a name or a string",
  });
}

/** A gap that fits where it stands, but not with what follows it. */
export function gapOfOtherType(earley: Earley, { gap, types }: Extract<Culprit, { gap: InputGap }>): Diagnostic {
  const { language } = earley.tables.grammar;
  const [type, needed] = [gap.slot.name, loosest(language, types)].map(withArticle);
  const message = `${gapText(earley.input, gap)} is ${type}, but what follows needs ${needed} here`;
  return error(earley.input.locate(gap.start, gap.end), message, { help: gapHint(earley, gap, types) });
}

/** `types` are those with which the parser would go on. */
export function gapHint({ tables, input }: Earley, gap: InputGap, types: readonly string[]): string | undefined {
  const { slot } = gap;
  if (slot.name === OPEN) return undefined;
  if (slot.kind === "list") return `a list gap stands only where the target has a list that takes ${slot.name}`;
  if (types.length === 0) return undefined;
  const { language } = tables.grammar;
  const wrapped = wrapToFit(language, types, slot.name, gapText(input, gap));
  if (wrapped) return `${wrapped} would fit here`;
  if (!/\d/.test(input.text[gap.start + 1])) return undefined;
  return `it would fit if the production had ${loosest(language, types)} in place of ${slot.name}`;
}

function loosest(language: Language, types: readonly string[]): string {
  return types.toSorted((a, b) => chainsFrom(language, b).size - chainsFrom(language, a).size)[0];
}
