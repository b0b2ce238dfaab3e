// A guess at how tightly an operator binds, from its shape and from the way that mathematics uses its sign.
import type { Language, Production } from "../language.ts";
import { isOpen, rungOf, SIDES } from "../precedence/operators.ts";

export interface Guess {
  /** The lower, the tighter. */
  readonly rank: number;
  readonly associativity: "left" | "right";
  /** Whether the sign says something, so that operators of this rank usually share a level. */
  readonly isKnown: boolean;
}

/** The usual levels, the tightest first. A name in capitals stands for a shape, and any other word for an infix sign. */
const LEVELS: readonly (readonly ["left" | "right", string])[] = [
  ["left", "POSTFIX"],
  ["left", "."],
  ["left", "JUXTAPOSITION"],
  ["right", "^ ** ↑"],
  ["right", "PREFIX"],
  ["left", "* / % // × ÷ · div mod rem times"],
  ["left", "+ - − plus minus"],
  ["left", "<< >> >>>"],
  ["left", "OTHER"],
  ["left", "< <= > >= ≤ ≥ in ∈"],
  ["left", "= == === != !== /= <> ≠"],
  ["right", "NEGATION"],
  ["left", "& ∩"],
  ["left", "xor ⊕"],
  ["left", "| ∪"],
  ["left", "&& /\\ ∧ and"],
  ["left", "|| \\/ ∨ or"],
  ["right", "-> --> => ==> → ⇒ implies"],
  ["left", "<-> <=> ↔ ⇔ iff"],
  ["right", "TERNARY"],
  ["right", ":= <- ← += -= *="],
  ["left", ","],
  ["right", "KEYWORD"],
  ["left", ";"],
  ["right", "BINDER"],
];

const RANKS: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap(([, signs], rank) => signs.split(" ").map((sign) => [sign, rank] as const)),
);

export function guessFor(language: Language, production: Production): Guess {
  const rank = RANKS.get(kindOf(language, production));
  const used = rank ?? (RANKS.get("OTHER") as number);
  return { rank: used, associativity: LEVELS[used][0], isKnown: rank !== undefined };
}

/** The operator's word in `LEVELS`, if it has one. */
function kindOf(language: Language, production: Production): string {
  const { symbols, slots, nonterminal } = production;
  const sign = signOf(production);
  const [hasLeft, hasRight] = SIDES.map((side) => isOpen(production, side) || rungOf(language, production, side));
  const hasSign = (other: string): boolean =>
    language.productionsOf(nonterminal).some((each) => signOf(each) === other);
  if (!hasRight) return "POSTFIX";
  if (!hasLeft) {
    if (symbols.length === 2 && (sign === "not" || sign === "¬")) return "NEGATION";
    // A form that binds a name, as a lambda does, reaches as far as one with a keyword. A cast in brackets does not.
    const isShort = symbols.length === 2 ? !/\p{L}/u.test(sign) : /^[([]/.test(sign) && slots.length === 2;
    if (isShort) return "PREFIX";
    // As in Pascal and ML, a sequence ends an `if` or a loop. As in ML, it does not end the scope of a name.
    const isScope = /^(let|letrec|fun|fn|lambda|λ|\\)$/.test(sign);
    return isScope && hasSign(";") ? "BINDER" : "KEYWORD";
  }
  if (sign === "") return slots.length === 2 ? "JUXTAPOSITION" : "";
  if (symbols.length > 4 && slots.length > 2) return "TERNARY";
  // Beside `==`, a single `=` is an assignment.
  return sign === "=" && hasSign("==") ? ":=" : sign;
}

function signOf({ symbols }: Production): string {
  return symbols.find((symbol) => symbol.kind === "literal")?.text.toLowerCase() ?? "";
}
