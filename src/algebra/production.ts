// From the syntax of a production to the production, and what the declarations of productions and rules share.
import type { Annotations } from "../grammar/annotations.ts";
import {
  type GrammarSymbol,
  type Guard,
  group,
  type Production,
  production,
  type Spelling,
} from "../grammar/language.ts";
import { decodeString } from "../notation/strings.ts";
import type { Declaration, Head, MarkSyntax, StringSyntax, SymbolSyntax } from "../notation/syntax.ts";
import { Failure } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { greedIn, marksOf, withScoping } from "./annotations.ts";
import { badPartName, definedTwice, emptyLiteral, noNonterminalYet } from "./errors.ts";
import { guardsIn } from "./guards.ts";
import { spellingOf } from "./tokens.ts";

/** `isCaseless` marks all its strings. */
export function declareProduction(
  nonterminal: string,
  { head, symbols = [], scoping = [], since: [mark, second] = [] }: Declaration & { kind: "production" },
  isCaseless: boolean,
): Production {
  if (second) throw new Failure(definedTwice(second.span, "@since", mark.span));
  const [own, annotations] = sequenceOf(symbols, onlyOnce(), isCaseless);
  const since = mark && decodeString(mark);
  return withScoping(production(nonterminal, head.name, own, head.span, { ...annotations, since }), scoping);
}

/** Gives the nonterminal of each head in turn, so that `.q` goes on with the one before. */
export function continuing(): (head: Head) => string {
  let current: string | undefined;
  return (head: Head): string => {
    current = head.nonterminal ?? current;
    if (current === undefined) throw new Failure(noNonterminalYet(head));
    return current;
  };
}

/** Fails when it is given the same thing for the second time. */
export function onlyOnce(): (what: string, at: Span) => void {
  const seen = new Map<string, Span>();
  return (what: string, at: Span): void => {
    const earlier = seen.get(what);
    if (earlier) throw new Failure(definedTwice(at, what, earlier));
    seen.set(what, at);
  };
}

/** The symbols of a production or a group. `once` is told the names of their parts. */
function sequenceOf(
  written: readonly (SymbolSyntax | MarkSyntax)[],
  once: (what: string, at: Span) => void,
  isCaseless: boolean,
): [GrammarSymbol[], Annotations] {
  const own = written.filter((each) => each.kind !== "mark");
  for (const { kind, partName } of own) {
    if (!partName) continue;
    if (kind === "literal" || /^\d/.test(partName.text)) throw new Failure(badPartName(partName, kind === "literal"));
    once(`the part ${partName.text}`, partName.span);
  }
  const marked = greedIn(written);
  const guards = guardsIn(written);
  const symbols = own.map((syntax): GrammarSymbol => {
    const { kind } = syntax;
    const guard = guards.get(syntax) as Guard;
    if (kind === "literal") return { kind, ...literalOf(syntax.string, isCaseless), ...guard };
    if (kind === "name") return { kind, name: syntax.name, ...guard };
    const { element, repeat, separator } = syntax;
    const between = separator && literalOf(separator, isCaseless);
    const greed = marked.get(syntax);
    const list = { kind, repeat, separator: between?.text, isCaseless: between?.isCaseless, ...guard, greed };
    if (typeof element === "string") return { ...list, name: element };
    const [parts, annotations] = sequenceOf(element.symbols, once, isCaseless);
    return { ...list, name: "", group: withScoping(group(parts, element.span, annotations), element.scoping) };
  });
  const partNames = own.flatMap(({ kind, partName }) => (kind === "literal" ? [] : [partName?.text]));
  return [symbols, { scoping: [], marks: marksOf(written), partNames: partNames.some(Boolean) ? partNames : [] }];
}

export function literalOf(string: StringSyntax, isCaseless: boolean): Spelling {
  const spelling = spellingOf(string, isCaseless);
  if (spelling.text === "") throw new Failure(emptyLiteral(string.span));
  return spelling;
}
