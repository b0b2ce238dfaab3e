import { tokenAndNonterminal } from "../grammar/errors.ts";
import { type GrammarSymbol, Language, type Production, production } from "../grammar/language.ts";
import { decodeString } from "../notation/strings.ts";
import type { Declaration, Head, SymbolSyntax, Word } from "../notation/syntax.ts";
import { Failure, Faults } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { declareScoping, marksOf } from "./annotations.ts";
import { definedTwice, emptyLiteral, noNonterminalYet } from "./errors.ts";
import { buildTokens, type TokenSyntax } from "./tokens.ts";

/** A language, and the productions and tokens that were given by their names alone, for the right side of `\`. */
export interface DeclaredLanguage {
  readonly language: Language;
  readonly alone: ReadonlyMap<string, Span>;
}

/** `{ declarations }` */
export function declareLanguage(declarations: readonly Declaration[]): DeclaredLanguage {
  const faults = new Faults();
  const productions = new Map<string, Production>();
  const patterns = new Map<string, TokenSyntax>();
  const alone = new Map<string, Span>();
  const labels = new Map<string, string>();
  const [start, first, approximate, tightBefore, tightAfter] = Array.from({ length: 5 }, () => new Set<string>());
  const lists = { start, first, approximate, tightBefore, tightAfter };
  const once = onlyOnce();
  const nonterminalOf = continuing();

  function declare(declaration: Declaration): void {
    if (declaration.kind === "production") {
      const { head, symbols, scoping = [] } = declaration;
      const own = symbols?.filter((symbol) => symbol.kind !== "mark").map(symbolOf) ?? [];
      const bare = production(nonterminalOf(head), head.name, own, head.span);
      const declared = { ...bare, marks: marksOf(symbols ?? []), scoping: declareScoping(scoping, bare) };
      once(declared.key, head.span);
      if (symbols) productions.set(declared.key, declared);
      else alone.set(declared.key, head.span);
    } else if (declaration.kind === "token") {
      const { name, pattern } = declaration;
      once(`the token ${name.text}`, name.span);
      if (pattern) patterns.set(name.text, { name, pattern });
      else alone.set(name.text, name.span);
    } else if (declaration.kind === "label") {
      once(`the label of ${declaration.name.text}`, declaration.name.span);
      labels.set(declaration.name.text, decodeString(declaration.label));
    } else if ("literals" in declaration) {
      for (const literal of declaration.literals) lists[declaration.kind].add(literalText(literal));
    } else {
      for (const { text } of declaration.names) lists[declaration.kind].add(text);
    }
  }

  for (const declaration of declarations) faults.attempt(() => declare(declaration));
  const tokens = faults.attempt(() => buildTokens(patterns));
  const [leading] = productions.values();
  const firsts = first.size === 0 && leading ? new Set([leading.nonterminal]) : first;
  const language = new Language({
    productions,
    tokens,
    labels,
    starts: start,
    firsts,
    approximate,
    tightBefore,
    tightAfter,
  });
  for (const [name, { name: word }] of patterns) {
    const [namesake] = language.productionsOf(name);
    if (namesake) faults.add(tokenAndNonterminal(name, word.span, namesake.span));
  }
  faults.throwIfAny();
  return { language, alone };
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

function symbolOf(syntax: SymbolSyntax): GrammarSymbol {
  if (syntax.kind === "literal") return { kind: "literal", text: literalText(syntax.string), spacing: syntax.spacing };
  return syntax.kind === "name" ? syntax : { ...syntax, separator: syntax.separator && literalText(syntax.separator) };
}

function literalText(string: Word): string {
  const text = decodeString(string);
  if (text === "") throw new Failure(emptyLiteral(string.span));
  return text;
}
