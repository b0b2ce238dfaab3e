import type { Annotations } from "../grammar/annotations.ts";
import { tokenAndNonterminal } from "../grammar/errors.ts";
import { type Escapes, type GrammarSymbol, group, Language, type Production, production } from "../grammar/language.ts";
import { decodeString } from "../notation/strings.ts";
import type { Declaration, Head, MarkSyntax, SymbolSyntax, Word } from "../notation/syntax.ts";
import { Failure, Faults } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { marksOf, withScoping } from "./annotations.ts";
import {
  badPartName,
  definedTwice,
  emptyLiteral,
  escapeOfSeveral,
  noNonterminalYet,
  ruleOutsideExtend,
} from "./errors.ts";
import { buildTokens, type TokenSyntax } from "./tokens.ts";

/** A language, and the productions and tokens that were given by their names alone, for the right side of `\`. */
export interface DeclaredLanguage {
  readonly language: Language;
  readonly alone: ReadonlyMap<string, Span>;
}

/** `{ declarations }`. Only in an extension may a production have its rule beside it. */
export function declareLanguage(declarations: readonly Declaration[], isExtension: boolean = false): DeclaredLanguage {
  const faults = new Faults();
  const productions = new Map<string, Production>();
  const patterns = new Map<string, TokenSyntax>();
  const alone = new Map<string, Span>();
  const labels = new Map<string, string>();
  const escapes = new Map<string, Escapes>();
  const [start, first, approximate, tightBefore, tightAfter] = Array.from({ length: 5 }, () => new Set<string>());
  const lists = { start, first, approximate, tightBefore, tightAfter };
  const once = onlyOnce();
  const nonterminalOf = continuing();

  function declare(declaration: Declaration): void {
    if (declaration.kind === "production") {
      const { head, symbols, scoping = [] } = declaration;
      if (declaration.rule && !isExtension) throw new Failure(ruleOutsideExtend(declaration.rule.right.span));
      const [own, annotations] = sequenceOf(symbols ?? [], onlyOnce());
      const declared = withScoping(production(nonterminalOf(head), head.name, own, head.span, annotations), scoping);
      once(declared.key, head.span);
      if (symbols) productions.set(declared.key, declared);
      else alone.set(declared.key, head.span);
    } else if (declaration.kind === "token") {
      const { name, pattern } = declaration;
      once(`the token ${name.text}`, name.span);
      if (pattern) patterns.set(name.text, { name, pattern });
      else alone.set(name.text, name.span);
    } else if (declaration.kind === "escape") {
      once(`the escapes of ${declaration.name.text}`, declaration.name.span);
      escapes.set(declaration.name.text, { table: escapeTable(declaration.pairs), span: declaration.name.span });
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
    escapes,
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

/** The symbols of a production or a group. `once` is told the names of their parts. */
function sequenceOf(
  written: readonly (SymbolSyntax | MarkSyntax)[],
  once: (what: string, at: Span) => void,
): [GrammarSymbol[], Annotations] {
  const own = written.filter((each) => each.kind !== "mark");
  for (const { kind, partName } of own) {
    if (!partName) continue;
    if (kind === "literal" || /^\d/.test(partName.text)) throw new Failure(badPartName(partName, kind === "literal"));
    once(`the part ${partName.text}`, partName.span);
  }
  const symbols = own.map((syntax): GrammarSymbol => {
    const { kind, spacing } = syntax;
    if (kind === "literal") return { kind, text: literalText(syntax.string), spacing };
    if (kind === "name") return { kind, name: syntax.name, spacing };
    const { element, repeat, separator } = syntax;
    const list = { kind, repeat, separator: separator && literalText(separator), spacing };
    if (typeof element === "string") return { ...list, name: element };
    const [parts, annotations] = sequenceOf(element.symbols, once);
    return { ...list, name: "", group: withScoping(group(parts, element.span, annotations), element.scoping) };
  });
  const partNames = own.flatMap(({ kind, partName }) => (kind === "literal" ? [] : [partName?.text]));
  return [symbols, { scoping: [], marks: marksOf(written), partNames: partNames.some(Boolean) ? partNames : [] }];
}

function escapeTable(pairs: readonly (readonly [Word, Word])[]): Map<string, string> {
  const once = onlyOnce();
  return new Map(
    pairs.map(([from, to]) => {
      const character = decodeString(from);
      if ([...character].length !== 1) throw new Failure(escapeOfSeveral(from.span));
      once(`the escape of ${from.text}`, from.span);
      return [character, decodeString(to)];
    }),
  );
}

function literalText(string: Word): string {
  const text = decodeString(string);
  if (text === "") throw new Failure(emptyLiteral(string.span));
  return text;
}
