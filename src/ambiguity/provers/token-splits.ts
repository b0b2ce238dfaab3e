import type { Language, Production } from "../../grammar/language.ts";
import { parserFor } from "../../parser/parser.ts";
import type { RuleSymbol } from "../../parser/tables/bnf.ts";
import { regexOfSpelling } from "../../regular/caseless.ts";
import { CharSet, type CodePointRange, LAST_CODE_POINT } from "../../regular/charset.ts";
import { exampleInBoth } from "../../regular/decide.ts";
import { EVERYTHING, exactly, NOTHING, oneOf, type Regex, sequence, union } from "../../regular/regex.ts";

/**
 * The productions with a token that, together with the text written after it, could be read as the start of a longer
 * token. The provers compare only readings that split a text into the same tokens, so for an inverse these productions
 * stay undecided.
 */
export function productionsWithOtherSplits(language: Language): Production[] {
  const { grammar, lookaheads, whitespace } = parserFor(language).tables;
  const terminals = grammar.scanned;
  const bases = terminals.filter(({ id, base }) => id === base);
  const any = union(bases.map(regexOf));
  const runsInto = (lefts: readonly RuleSymbol[], next: Regex): RuleSymbol[] => {
    const continues = (left: Regex): boolean =>
      exampleInBoth(any, sequence(left, sequence(next, EVERYTHING))) !== undefined;
    return continues(union(lefts.map(regexOf))) ? lefts.filter((left) => continues(regexOf(left))) : [];
  };
  const hasSpaces = whitespace.admits(" ");
  const extensible = new Set(hasSpaces ? runsInto(bases, exactly(" ")) : []);
  for (const right of terminals.filter(({ spacing }) => spacing === "glued" || !hasSpaces)) {
    const next = lookaheads.of([right.id]);
    const lefts = bases.filter(({ id }) => lookaheads.mayFollow(next, id));
    for (const left of runsInto(lefts, firstCharacters(regexOf(right)))) extensible.add(left);
  }
  const holds = (symbol: number): boolean => {
    const { base } = grammar.symbols[symbol];
    return (
      extensible.has(grammar.symbols[base]) ||
      grammar.symbols[base].rules.some(
        ({ production, rhs }) => !production && rhs.some((part) => part !== base && holds(part)),
      )
    );
  };
  return [
    ...new Set(grammar.rules.flatMap(({ production, rhs }) => (production && rhs.some(holds) ? production : []))),
  ];
}

function regexOf({ meaning }: RuleSymbol): Regex {
  if (meaning.kind === "token") return meaning.pattern.regex;
  return meaning.kind === "literal" ? regexOfSpelling(meaning) : NOTHING;
}

/** A superset of the characters that a match of `regex` can begin with. */
function firstCharacters(regex: Regex): Regex {
  if (regex.shape.kind === "text") return exactly([...regex.shape.text][0]);
  const ascii = [...Array(128).keys()].filter((code) => regex.after(code) !== NOTHING);
  return oneOf(new CharSet([...ascii.map((code): CodePointRange => [code, code]), [128, LAST_CODE_POINT]]));
}
