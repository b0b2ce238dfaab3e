// Syntax errors in templates that are caused by a gap.
import { chainsFrom } from "../../grammar/chains.ts";
import { wrapToFit } from "../../grammar/hints/wrapper.ts";
import { type Language, literalOf } from "../../grammar/language.ts";
import { shownName } from "../../grammar/symbols.ts";
import { NOTHING } from "../../regular/regex.ts";
import { codePointAt, endsInWordCharacter } from "../../text/characters.ts";
import { type Diagnostic, error } from "../../text/diagnostic.ts";
import { withArticle } from "../../text/words.ts";
import type { Earley } from "../earley/earley.ts";
import { gapText, type InputGap, OPEN } from "../tree/input.ts";
import { acceptableSymbols } from "./expected.ts";
import type { Culprit } from "./repairs.ts";

/** The error for a parser that is stuck at a gap which continues a word, or at a token that runs into a gap. */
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
  const name = gapText(input, gap).slice(1);
  const isToken = gap.slot.kind === "name" && earley.tables.grammar.language.tokens.has(gap.slot.name);
  const forms = isToken ? `\${${name}} or \${capital(${name})}` : `\${quoted(${name})}`;
  return error(input.locate(gap.start, gap.end), `${gapText(input, gap)} stands inside a token`, {
    help: `a gap stands for whole tokens${input.isRule ? `; for its text within one, write ${forms}` : ", so it cannot be a part of a name or a string"}`,
  });
}

/** The error for a gap that fits where it stands, but not with what follows it. */
export function gapOfOtherType(earley: Earley, { gap, types }: Extract<Culprit, { gap: InputGap }>): Diagnostic {
  const { language } = earley.tables.grammar;
  const [type, needed] = [gap.slot.name, mostGeneral(language, types)].map((name) =>
    withArticle(shownName(language, name)),
  );
  const message = `${gapText(earley.input, gap)} is ${type}, but what follows needs ${needed} here`;
  return error(earley.input.locate(gap.start, gap.end), message, { help: gapHint(earley, gap, types) });
}

/**
 * Finds a gap before an operator whose left operand must have a type of higher precedence. No single repair reveals
 * this if the gap after the operator has the same fault.
 */
export function gapAsOperand(
  { input, position, tables }: Earley,
  foundEnd: number,
): Extract<Culprit, { gap: InputGap }> | undefined {
  const gap = input.gaps?.find(({ end, slot }) => end === position.from && slot.kind === "name" && slot.name !== OPEN);
  if (!gap) return undefined;
  const { language } = tables.grammar;
  const operator = input.text.slice(position.start, foundEnd);
  const types = [...chainsFrom(language, gap.slot.name).keys()]
    .flatMap((name) => language.productionsOf(name))
    .flatMap(({ symbols: [first, second] }) =>
      second && first.kind === "name" && literalOf(second) === operator ? first.name : [],
    )
    .filter((type) => type !== gap.slot.name);
  return types.length > 0 ? { start: gap.start, end: gap.end, gap, types } : undefined;
}

/** Advice for a gap that does not fit. `types` are the types with which the parser could continue. */
export function gapHint({ tables, input }: Earley, gap: InputGap, types: readonly string[]): string | undefined {
  const { slot } = gap;
  if (slot.name === OPEN) return undefined;
  const { language } = tables.grammar;
  const own = shownName(language, slot.name);
  if (slot.kind === "list") return `a list gap stands only where the target has a list that takes ${own}`;
  // If the gap's own type would do, then a guard is in the way, which no other type gets past.
  if (types.length === 0 || types.includes(slot.name)) return undefined;
  const wrapped = wrapToFit(language, types, slot.name, gapText(input, gap));
  if (wrapped) return `${wrapped} would fit here`;
  if (!input.isRule || !gapText(input, gap).startsWith("$")) return undefined;
  const named = types.filter((name) => !language.isGroup(name));
  if (named.length === 0) return undefined;
  return `it would fit if the production had ${mostGeneral(language, named)} in place of ${own}`;
}

/** The type from which chain productions lead to the most names. */
function mostGeneral(language: Language, types: readonly string[]): string {
  return types.toSorted((a, b) => chainsFrom(language, b).size - chainsFrom(language, a).size)[0];
}
