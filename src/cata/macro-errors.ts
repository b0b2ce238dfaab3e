// The messages about repetition, several results and made tokens.
import type { Language, Production, Slot } from "../grammar/language.ts";
import { gapFor, partsOf } from "../grammar/parts.ts";
import { formatSymbol } from "../grammar/symbols.ts";
import type { Hole } from "../grammar/syntax/tree.ts";
import { type Diagnostic, error, warning } from "../text/diagnostic.ts";
import { type Span, textAt } from "../text/source.ts";
import { didYouMean, enumerate, quote, shorten, withArticle } from "../text/words.ts";
import type { Rule } from "./transformation.ts";

export function slotType(slot: Slot): string {
  return formatSymbol({ ...slot, spacing: "free" });
}

export function describeGaps(production: Production): string {
  const parts = partsOf(production).filter(({ name, address }) => name !== undefined || address.length === 1);
  return enumerate(
    parts.map((part) => `${gapFor(part)} is ${slotType(part.slot)}`),
    "and",
  );
}

// Reading a template.

export function noSuchPart(
  at: Span,
  name: string,
  production: Production,
  variables: readonly string[] = [],
): Diagnostic {
  const parts = partsOf(production);
  const names = [...parts.flatMap((part) => part.name ?? []), ...variables];
  const byType = parts.find(({ slot }) => slot.name === name);
  const help = byType
    ? byType.name || byType.address.length === 1
      ? `a gap goes by its part's name or number, not by its type: write ${gapFor(byType)}`
      : `give that ${name} a name in the production, as in part:${name}, and write $part`
    : didYouMean(
        `$${name}`,
        names.map((each) => `$${each}`),
      );
  return error(at, `${production.key} has no part ${name}`, {
    help: help ?? `${describeGaps(production) || "it has no parts"}; write $$ for a dollar sign`,
  });
}

export function noSuchGroupPart(at: Span, element: string, parts: number | undefined): Diagnostic {
  const reason = parts === undefined ? "is no group" : `has ${parts === 1 ? "one part" : `${parts} parts`}`;
  return error(at, `there is no ${textAt(at)}: ${element} ${reason}`);
}

export function unclosedRepetition(at: Span): Diagnostic {
  return error(at, "this repetition is never closed", { help: "end it with $)" });
}

export function outsideRepetition(at: Span): Diagnostic {
  const isBar = textAt(at) === "$|";
  return error(
    at,
    isBar ? "this $| belongs to no repetition, or is the second in one" : "this $) closes no repetition",
    {
      help: "a repetition is written $( text $) or $( text $| other $); write $$ for a dollar sign",
    },
  );
}

export function rustRepetition(at: Span): Diagnostic {
  return error(at, "this repetition is never closed", {
    help: "end it with $), without a * or a separator: the list that it stands in supplies that",
  });
}

export function partNotRepeated(at: Span, list: Slot): Diagnostic {
  const written = textAt(at);
  const isOption = list.kind === "list" && list.repeat === "?";
  return error(
    at,
    `${written} is a part of ${slotType(list)}, so there may be ${isOption ? "none" : "any number"} of it`,
    {
      help: isOption
        ? `write $( … ${written} … $) around the text that needs it, or $( ${written} $| default $)`
        : `write $( … ${written} … $) around the text for each one`,
    },
  );
}

export function nothingToRepeat(at: Span, production: Production): Diagnostic {
  const lists = partsOf(production).some(({ slot }) => slot.kind === "list");
  return error(at, "this repetition has no list to go over", {
    help: lists
      ? `its text must name a list, or a part of a group, that no repetition around it goes over; ${describeGaps(production)}`
      : `${production.key} has no list and no option to repeat over`,
  });
}

export function severalToRepeat(at: Span, [first, second]: readonly Span[]): Diagnostic {
  return error(at, `this repetition could go over the list of ${textAt(first)}, or over that of ${textAt(second)}`, {
    notes: [{ span: second, message: "the second one is named here" }],
    help: "if the two go in step, put them into one group of the production; else give each a repetition of its own",
  });
}

export function emptyRepetition(at: Span): Diagnostic {
  return error(at, "this repetition has no text");
}

export function notRepeatable(at: Span, text: string, list: Slot, reason: string | undefined): Diagnostic {
  const isOption = list.kind === "list" && list.repeat === "?";
  const message = isOption
    ? `the template does not fit its place when ${slotType(list)} is absent`
    : `${quote(shorten(text))} cannot be repeated here: it is not an element of a list, a prefix or a postfix`;
  return error(at, message, {
    notes: reason ? [{ message: reason }] : [],
    help: isOption
      ? "say what stands there then: $( text $| other $)"
      : "repeat an operator with its operand, as in 0 $( + ($x) $); for text on both sides, let the rule be a fold, as in foldl($xs, x, r -> '($r $x)', $first)",
  });
}

export function repetitionInsideToken(at: Span): Diagnostic {
  return error(at, "a repetition cannot begin or end inside a token or a comment", {
    help: 'repeat whole tokens, as in "" $( + "${name}" $)',
  });
}

export function gapInsideComment(at: Span): Diagnostic {
  return error(at, `${textAt(at)} stands in a comment, which is written as it is`, {
    help: "leave the gap out of the comment; write $$ for a dollar sign",
  });
}

export function usedOutsideRound(rule: Rule, name: string): Diagnostic {
  return error(
    rule.span,
    `the rule for ${rule.production.key} binds ${name} within a repetition, and uses it outside`,
    {
      notes: [{ message: `each round gets its own spelling of ${name}, which only the repeated text can use` }],
      help: `declare ${name} before the repetition; or write @keep ${name} after the template if one spelling is meant`,
    },
  );
}

export function droppedPart(at: Span, name: string, slot: Slot, production: Production): Diagnostic {
  const isSwitch = slot.kind === "list" && slot.group?.slots.length === 0;
  return warning(at, `the rule for ${production.key} drops its part ${name}`, {
    help: isSwitch
      ? `for text that is written only if it is there, let the rule be foldr($${name}, x, r -> '$r text', 'the rest'); if it is meant to be dropped, remove ${name}: from the production`
      : `write $${name} where it belongs or, if it is meant to be dropped, remove ${name}: from the production`,
  });
}

// Counts.

/** `holes` are the lists that the place depends on. */
export function listMayBeEmpty(rule: Rule, holes: readonly Hole[], slot: Slot, isTooMany: boolean): Diagnostic {
  const at = holes[0]?.span ?? rule.span;
  const names = holes.map((hole) =>
    hole.span ? textAt(hole.span) : hole.kind === "gap" ? `$${hole.index + 1}` : "a list",
  );
  if (isTooMany || slot.kind === "name") {
    return error(
      at,
      `this may give ${isTooMany ? "several trees" : "no tree"}, but ${slotType(slot)} takes ${slot.kind === "list" ? "at most" : "exactly"} one`,
    );
  }
  return listMayBeEmptyAt(at, names, slot);
}

export function listMayBeEmptyAt(at: Span, names: readonly string[], slot: Slot): Diagnostic {
  const subject = names.length > 0 ? `${enumerate(names, "and")} may be` : "the list is";
  return error(at, `${subject} empty, but ${slotType(slot)} needs at least one element`, {
    help: "add an element that is always there, or use a + list in the source",
  });
}

/** `cause` gives several trees, or none, and `user` has a `hole` for that `nonterminal` in a `slot` that cannot take them. */
export function severalInOnePlace(cause: Rule, user: Rule, hole: Hole, nonterminal: string, slot: Slot): Diagnostic {
  const { key } = cause.production;
  const amount = slot.kind === "name" ? "exactly one" : slot.repeat === "?" ? "at most one" : "at least one";
  const remedy = user.isIdentity
    ? "add the production to a nonterminal that stands only in lists"
    : slot.kind === "list" && slot.repeat === "+"
      ? "add an element that is always there"
      : "put that gap in a list";
  const place = `${user.isIdentity ? "" : "the rule for "}${user.production.key}`;
  return error(
    cause.span,
    `the rule for ${key} may give several trees or none, but ${place} has a place for ${amount} ${nonterminal}`,
    {
      notes: [
        { span: (!user.isIdentity && hole.span) || user.span, message: `${withArticle(nonterminal)} stands here` },
      ],
      help: `let the rule give one tree, or ${remedy}`,
    },
  );
}

export function pluralStart(at: Span, start: string, cause: Rule): Diagnostic {
  return error(at, `${start} cannot be the start, since ${withArticle(start)} may become several trees, or none`, {
    notes: [{ span: cause.span, message: `the rule for ${cause.production.key} does that` }],
    help: `start with a nonterminal that holds a list of ${start}`,
  });
}

export function cannotFuseSeveral(operator: Span, first: Rule, second: Rule, type: string): Diagnostic {
  return error(
    operator,
    `these layers cannot be fused: both may give several trees for one ${type}, and text is repeated for each`,
    {
      notes: [
        { span: first.span, message: `the repetition would have to be part of the rule for ${first.production.key}` },
        {
          span: second.span,
          message: `but this rule makes several trees of one ${type}, which then cannot be told apart`,
        },
      ],
      help: "add the two with + if neither uses the other's macros; else pipe one run into the other",
    },
  );
}

// Made tokens.

export function unclosedInsertion(at: Span): Diagnostic {
  return error(at, "this ${ is never closed", { help: "write ${name}, or $$ for a dollar sign" });
}

/** The functions that a template may call in `${…}`. */
export const FUNCTIONS: readonly string[] = ["capital", "upper", "lower", "quoted", "file", "line"];

export function badInsertion(at: Span, unknownFunction?: string): Diagnostic {
  const forms =
    "there are ${name}, ${capital(name)}, ${upper(name)}, ${lower(name)}, ${quoted(part)}, ${file()} and ${line()}";
  return unknownFunction === undefined
    ? error(at, `${textAt(at)} is no form of \${…}`, { help: forms })
    : error(at, `there is no function ${unknownFunction}`, { help: didYouMean(unknownFunction, FUNCTIONS) ?? forms });
}

export function noToken(at: Span, name: string, slot: Slot | undefined): Diagnostic {
  if (!slot) return error(at, `${name} is built by the rule, so it has no text of the user's`);
  const help =
    slot.kind === "list"
      ? `write \${quoted(${name})} for the user's text of the whole list, or repeat the token with $( … $)`
      : `write \${quoted(${name})} for the user's text of it, or $${name} outside a token for its tree`;
  return error(
    at,
    `${name} is ${slot.kind === "list" ? `the list ${slotType(slot)}` : withArticle(slot.name)}, and not a token`,
    { help },
  );
}

export function insertionOutsideToken(at: Span, isInLiteral: boolean): Diagnostic {
  const place = isInLiteral ? "a keyword or an operator" : "a comment, in whitespace or across several tokens";
  return error(
    at,
    `${textAt(at)} must stand within one named token, such as a name or a string, but it stands in ${place}`,
  );
}

export function neverAToken(at: Span, type: string, example: string | undefined, target: Language): Diagnostic {
  return error(
    at,
    `this is never ${withArticle(type)}${example === undefined ? "" : `: it may be ${quote(example)}`}`,
    {
      notes: [{ span: target.placeOf(type), message: `${type} is defined here` }],
    },
  );
}

export function notAlwaysAToken(
  at: Span,
  type: string,
  example: string | undefined,
  needsEscapes: boolean,
): Diagnostic {
  const reason =
    example === undefined
      ? `it is not known whether this is always ${withArticle(type)}`
      : `this may be ${quote(example)}, which is no ${type}`;
  return warning(at, reason, {
    notes: [{ message: `run refuses a program for which the result is no ${type}` }],
    help: needsEscapes
      ? `let the target escape each character that cannot stand there: @escape ${type} "character" -> "its escape" ;`
      : "put text before or after it that rules this out, or narrow the token of the part",
  });
}

export function untypedVariable(at: Span): Diagnostic {
  return error(at, `the type of ${textAt(at)} is not known here, so it cannot stand in a template`, {
    help: "write this part of the rule in abstract syntax",
  });
}
