import { type Diagnostic, error } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { withArticle } from "../../text/words.ts";
import type { Language, Production } from "../language.ts";
import { formatProduction, formatSymbol } from "../symbols.ts";
import { type Associativity, type Mention, nonterminalOf } from "./declarations.ts";

export function twoNonterminals(first: Mention, other: Mention): Diagnostic {
  return error(
    other.span,
    `${first.key} and ${other.key} belong to different nonterminals, so they cannot be ordered`,
    {
      help: `a declaration orders the productions of one nonterminal; write one for ${nonterminalOf(first.key)} and one for ${nonterminalOf(other.key)}`,
    },
  );
}

/** The steps lead from an operator back to itself, and the first of them goes down a level. */
export function circularOrder(steps: readonly { from: Mention; to: Mention; isStrict: boolean }[]): Diagnostic {
  const [{ from }] = steps;
  const chain = steps.map(({ to, isStrict }) => `${isStrict ? ">" : "="} ${to.key}`).join(" ");
  return error(from.span, `the precedence goes in a circle: ${from.key} ${chain}`, {
    notes: steps.slice(1).map(({ from, to, isStrict }) => ({
      span: from.span,
      message: `here ${from.key} binds ${isStrict ? "tighter than" : "as tightly as"} ${to.key}`,
    })),
    help: "the tightest operator comes first; change one of these declarations",
  });
}

type Stated = readonly [Mention, Associativity];

export function twoAssociativities([first, earlier]: Stated, [second, later]: Stated): Diagnostic {
  const subject = first.key === second.key ? first.key : `the level of ${first.key} and ${second.key}`;
  return error(second.span, `${subject} is declared both ${earlier}(…) and ${later}(…)`, {
    notes: [{ span: first.span, message: `${earlier}(…) is here` }],
    help: "a level groups in one way; to say only where an operator stands, write its name alone",
  });
}

/** `fixed` has an operand of the lower `rung` on this side, which the declaration at `at` wants to hold a `rival`. */
export function againstLadder(
  at: Span | undefined,
  fixed: Production,
  rival: Production,
  side: "left" | "right",
  rung: string,
): Diagnostic {
  const grouping = side === "right" ? "left" : "right";
  const fact =
    fixed === rival ? `${fixed.key} groups to the ${grouping}` : `${rival.key} cannot bind tighter than ${fixed.key}`;
  return error(at, `this order contradicts the grammar's own levels, in which ${fact}`, {
    notes: [
      {
        span: fixed.span,
        message: `its ${side} operand is ${withArticle(rung)}, which cannot be ${withArticle(rival.key)}`,
      },
    ],
    help:
      fixed === rival
        ? `write ${grouping}(${fixed.key})`
        : `write ${fixed.key} > ${rival.key}; for a tighter operator, make it a production of ${rung}`,
  });
}

export function notBrackets(at: Span, production: Production): Diagnostic {
  return error(at, `${production.key} cannot serve as brackets`, {
    notes: [{ span: production.span, message: `it is ${formatProduction(production)}` }],
    help: `brackets are literals around one part, as in "(" ${production.nonterminal} ")"`,
  });
}

/** A node of `inner` must be written as an operand of `outer`. */
export function noBrackets(
  at: Span | undefined,
  inner: Production,
  outer: Production,
  subject: string,
  language?: Language,
): Diagnostic {
  const { nonterminal } = inner;
  // Other enclosing productions, such as |e| or [e], usually mean something, and so must not be put in.
  const known = language
    ?.productionsOf(nonterminal)
    .find(({ symbols }) => symbols.map(formatSymbol).join(" ") === `"(" ${nonterminal} ")"`);
  const key = known?.key ?? `${nonterminal}.group`;
  const declarations = `${known ? "" : `${key} : "(" ${nonterminal} ")" ; `}@brackets ${key} ;`;
  return error(at, `${subject} ${inner.key} in an operand of ${outer.key}, where it needs brackets`, {
    notes: [{ message: `without them the text would read as another tree, and ${nonterminal} has no @brackets` }],
    help: `declare them in the language that is written: ${declarations}`,
  });
}

export function tooManyClasses({ nonterminal, span }: Production): Diagnostic {
  return error(span, `the operators of ${nonterminal} combine in too many ways`, {
    help: "order its prefix and postfix operators among themselves with @precedence",
  });
}
