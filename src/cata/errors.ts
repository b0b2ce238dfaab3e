import { meetingAt } from "../grammar/errors.ts";
import { intendedName, placeOfUse, undefinedNameHint } from "../grammar/hints/name-hints.ts";
import type { Language, Production } from "../grammar/language.ts";
import { gapFor, partsOf } from "../grammar/parts.ts";
import { formatProduction } from "../grammar/symbols.ts";
import { exampleInBoth, exampleOutside, TOO_LARGE } from "../regular/decide.ts";
import type { TokenPattern } from "../regular/pattern.ts";
import { type Diagnostic, error, type Note, warning } from "../text/diagnostic.ts";
import { describeLimit } from "../text/limits.ts";
import type { Span } from "../text/source.ts";
import { count, enumerate, quote, shorten, withArticle } from "../text/words.ts";
import { describeGaps } from "./macro-errors.ts";
import type { Rule, Transformation } from "./transformation.ts";

export function noSuchGap(at: Span, written: string, production: Production): Diagnostic {
  return error(at, `there is no ${written}: ${production.key} has ${count(production.slots.length, "gap")}`, {
    notes: [{ span: production.span, message: "gaps count the names and lists here, but not the literals" }],
    help: describeGaps(production) || "write $$ for a dollar sign",
  });
}

export function strayDollar(at: Span, production: Production): Diagnostic {
  const gaps = describeGaps(production);
  return error(at, "a $ in a template must begin a gap", {
    help: gaps ? `${gaps}; write $$ for a dollar sign` : "write $$ for a dollar sign",
  });
}

/** `at` is the place in a rule that needs the source's `name` to be a `type` of the target. */
export function typeNotInTarget(at: Span, name: string, type: string, target: Language, source?: Language): Diagnostic {
  const message =
    name === type
      ? `the target has no ${name} for the source's ${name} to map to`
      : `${name} maps to ${type}, which the target lacks`;
  const token = source?.tokens.get(name);
  if (token) return error(at, message, { help: tokenHint(name, token.pattern, target) });
  const guess = intendedName(type, [target]);
  const [only] = target.declaredNonterminals.length === 1 ? target.declaredNonterminals : ["…"];
  const typing = `a typing after the target: [${name} -> ${guess ?? only}]`;
  if (source && !source.defines(name)) {
    const place = placeOfUse(source, name) ?? at;
    return error(place, `the target has no ${name}, and the source does not define it`, {
      notes: guess ? [] : [{ message: `if a later sum defines ${name}, say what it becomes, with ${typing}` }],
      help: undefinedNameHint(name, [source, target]),
    });
  }
  // A nonterminal that no production uses can only be meant as one of the target's, so its own spelling is at fault.
  const place = (guess && source && !source.used.has(name) && source.placeOf(name)) || at;
  return error(place, message, {
    help: guess ? `did you mean ${guess}? If not, write ${typing}` : `say what it becomes, with ${typing}`,
  });
}

/** Names the tokens of the target's productions that take all the texts of the source's token, or else some of them. */
function tokenHint(name: string, { regex }: TokenPattern, target: Language): string {
  const candidates = [...target.tokens].filter(
    ([each, { pattern }]) => target.used.has(each) && typeof exampleInBoth(regex, pattern.regex) === "string",
  );
  const misfits = candidates.map(([each, { pattern }]) => ({ each, text: exampleOutside(regex, pattern.regex) }));
  const fitting = misfits.filter(({ text }) => text === undefined).map(({ each }) => each);
  if (fitting.length > 0) {
    const subject = `${enumerate(fitting, "and")} ${fitting.length > 1 ? "take" : "takes"} all its texts`;
    return `${subject}; write a typing after the target: [${name} -> ${fitting[0]}]`;
  }
  if (misfits.length === 0) return "no token of the target takes any of its texts, so no template can copy it";
  const some = misfits.map(({ each, text }) => (typeof text === "string" ? `${each} (not ${quote(text)})` : each));
  const [{ each: first }] = misfits;
  return `some of its texts fit ${enumerate(some, "or")}; use ${first} in its place, or narrow ${name} and write a typing after the target: [${name} -> ${first}]`;
}

/** A template has a word of its production where it needs the target's text or a gap. */
export function sourceWordInTemplate(fault: Diagnostic, word: string, production: Production): Diagnostic {
  const part = partsOf(production).find(({ name, slot }) => name === word || slot.name === word);
  const help = part
    ? `${word} is plain text here; write ${gapFor(part)} for the ${word} of ${production.key}`
    : `${quote(word)} is a keyword of the source, but a template is written in the target, which lacks it`;
  return { ...fault, notes: [], help };
}

/** Adds to a template's syntax error what the template is instead, or the brackets in which it would parse further. */
export function templateOfOtherType(
  fault: Diagnostic,
  found: string | undefined,
  rule: readonly [key: string, type: string],
  brackets: string | undefined,
): Diagnostic {
  const wanted = `${rule[0]} must become one ${rule[1]}`;
  const message = found ? `the whole template is ${withArticle(found)}, but ${wanted}` : wanted;
  return {
    ...fault,
    notes: [{ message }],
    help:
      brackets &&
      (brackets.startsWith("…") ? `end it with ${quote(brackets.slice(1).trim())}` : `write '${brackets}' around it`),
  };
}

/** A template declares a name of the user's in several elements, where its rule can give only one tree of a narrower type. */
export function severalOfOtherType(
  fault: Diagnostic,
  { key, name }: Production,
  holder: string,
  declared: string,
  brackets: string | undefined,
): Diagnostic {
  const hidden = brackets ? `; '${brackets}' around it would hide ${declared} from the code that follows` : "";
  return {
    ...fault,
    notes: [{ message: `the template is a list of ${holder}, which ${key} cannot become` }],
    help: `write the production as ${holder}.${name}, whose rule may give several${hidden}`,
  };
}

export function tokenDoesNotFit(
  at: Span,
  [from, to]: readonly [string, string],
  example: string | typeof TOO_LARGE,
  notes: readonly Note[],
): Diagnostic {
  const reason =
    example === TOO_LARGE
      ? `comparing them passes ${describeLimit("states")}`
      : `it may be ${quote(example)}, which is no ${to} there`;
  return error(at, `the token ${from} does not fit the token ${to} that it becomes: ${reason}`, {
    notes,
    help: `narrow the first pattern, or widen the second`,
  });
}

export function tokenToNonterminal(
  at: Span,
  name: string,
  type: string,
  target: Language,
  pattern: TokenPattern,
): Diagnostic {
  return error(at, `the token ${name} maps to ${type}, which is a nonterminal`, {
    notes: [{ span: target.placeOf(type), message: `${type} is defined here` }],
    help: tokenHint(name, pattern, target),
  });
}

export function textDoesNotFit(at: Span, text: string, name: string, language: Language): Diagnostic {
  return error(at, `${quote(text)} is no ${name}`, {
    notes: [{ span: language.placeOf(name), message: `${name} is defined here` }],
  });
}

export function undefinedInTarget(at: Span, name: string, target: Language): Diagnostic {
  return error(at, `this rule writes a ${name}, which the target uses but does not define`, {
    notes: [{ span: target.placeOf(name), message: `${name} is used here` }],
    help: `add a language that defines ${name} to the target`,
  });
}

export function ruleConflict(first: Rule, second: Rule, operator: Span): Diagnostic {
  const other = first.isIdentity ? "the other one leaves this production as it is" : "the other one is here";
  return error(second.span, `${second.production.key} has two different rules`, {
    notes: [{ span: first.span, message: other }, meetingAt(operator)],
    help: "write << instead of + to let the right side's rule replace the left side's",
  });
}

export function typingConflict(name: string, sides: readonly Transformation[], operator: Span): Diagnostic {
  const [left, right] = sides.map((side) => side.typeOf(name));
  return error(operator, `${name} maps to ${left} on the left, but to ${right} on the right`, {
    notes: sides.map((side) => ({
      span: side.typing.get(name)?.span ?? side.source.placeOf(name),
      message: side.typing.has(name)
        ? `it maps to ${side.typeOf(name)} here`
        : "no typing lists it here, so it maps to itself",
    })),
    help: `give ${name} the same typing on both sides`,
  });
}

export function notCovered(operator: Span, missing: readonly Production[]): Diagnostic {
  const keys = missing.map(({ key }) => key);
  const shown = keys.length > 6 ? [...keys.slice(0, 5), `${keys.length - 5} more`] : keys;
  return error(operator, `the right side's target has ${enumerate(shown, "and")}, which the left side cannot read`, {
    notes: [{ span: missing[0].span, message: `${keys[0]} is defined here` }],
    help: "add rules for them to the left side; + idx(…) passes a language through unchanged",
  });
}

export function coveredOtherwise(operator: Span, written: Production, read: Production): Diagnostic {
  return error(operator, `the two sides disagree on ${written.key}`, {
    notes: [
      { span: written.span, message: `the right side writes ${formatProduction(written)}` },
      { span: read.span, message: `the left side reads ${formatProduction(read)}` },
    ],
    help: "let both use one definition",
  });
}

export function tokenNotCovered(operator: Span, name: string, place: Span): Diagnostic {
  return error(operator, `the right side's target has the token ${name}, which the left side cannot read`, {
    notes: [{ span: place, message: `${name} is defined here` }],
    help: `define the token ${name} in the left side's source`,
  });
}

export function constantTooLarge(operator: Span, { production, span }: Rule): Diagnostic {
  return error(
    operator,
    `with the rule for ${production.key}, the fused constant passes ${describeLimit("constant")}`,
    {
      notes: [{ span, message: "it grows from this rule" }],
      help: "a gap that a template uses twice doubles the size with each layer; bind it to a name in the target instead",
    },
  );
}

export function nameCaptured(at: Span, name: string, { production, span }: Rule, isHidden: boolean): Diagnostic {
  const other = `the ${name} that the template of ${production.key}`;
  return error(at, `this ${name} would ${isHidden ? `be hidden by ${other} declares` : `hide ${other} uses`}`, {
    notes: [{ span, message: "the template is here" }],
    help: `give yours another name; if the template means yours, its rule should say @keep ${name}`,
  });
}

export function nameClash(at: Span, name: string, { production, span }: Rule, holder: Production): Diagnostic {
  const listed = /^[\p{L}\p{M}\p{N}_]+$/u.test(name) && name !== "_" ? name : quote(name);
  return warning(at, `the template of ${production.key} also writes ${name}, and nothing keeps the two names apart`, {
    notes: [
      { span, message: "the template is here" },
      { span: holder.span, message: `its ${name} stands in ${holder.key}, where no annotation says what that name is` },
    ],
    help:
      "annotate the target's names with @binds, @declares, @refers or @fixed; " +
      `or write @fresh ${listed} after the template to rename its ${name}, or @keep ${listed} if it means yours`,
  });
}

export function readsBackOtherwise(
  at: Span,
  text: string,
  [built, read]: readonly string[],
  hasPreferences: boolean,
): Diagnostic {
  return error(at, `the output for this does not read back as the tree that was built: ${shorten(quote(text))}`, {
    notes: [{ message: `built:     ${built}` }, { message: `read back: ${read}` }],
    help: hasPreferences
      ? "the target's @prefer or @greedy chooses the other tree; put the part in braces or parentheses, here or in the template"
      : "if a name is spelled like a keyword of the target, rename it; else run banana check on the term",
  });
}

export function outputDoesNotParse(at: Span, fault: Diagnostic): Diagnostic {
  return error(at, `the output for this does not read back: ${fault.message}`, {
    notes: [{ span: fault.span, message: "it is here in the output" }, ...(fault.notes ?? [])],
    help: "run banana check on the term",
  });
}

export function invertedLiterally(operator: Span, { production, span }: Rule, name: string): Diagnostic {
  return warning(operator, `the inverse of the rule for ${production.key} reads its ${name} like a keyword`, {
    notes: [
      { span, message: `the template binds ${name} where the program's own names stand` },
      {
        message: `so the inverse misses the template where ${name} was renamed, and may take a program's ${name} for it`,
      },
    ],
    help: `remove the rule with \\ { ${production.key} ; }, or write @keep ${name} if that name is meant literally`,
  });
}

export function notInvertible(operator: Span, { production, span }: Rule, fault: string, reason: string): Diagnostic {
  return error(operator, `the rule for ${production.key} cannot be inverted: ${fault}`, {
    notes: [{ span, message: "the rule is here" }],
    help: `${reason}; change the rule, or remove it with \\ { ${production.key} ; }`,
  });
}

export function inverseOfPreferences(operator: Span): Diagnostic {
  return error(operator, "the transformation cannot be inverted: its target has @prefer, @greedy or @lazy", {
    help: "those choose among the target's productions, and an inverse reads the templates instead; write the way back as a transformation of its own",
  });
}

export function writesLaterAddition({ production, span }: Rule, lost: Production, operator: Span): Diagnostic {
  return error(span, `the rule for ${production.key} writes ${lost.key}, which came with ${quote(lost.since ?? "")}`, {
    notes: [{ span: operator, message: `the other side of this operator does not know that ${lost.key}` }],
    help: `give the other side a rule for it, or write this template without it`,
  });
}

export function inverseOfGuards(at: Span, { key, span }: Production): Diagnostic {
  return error(at, "a transformation whose target has @not, @implied or @optional cannot be inverted", {
    notes: [{ span, message: `${key} has one` }],
  });
}
