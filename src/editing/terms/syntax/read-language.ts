// Reads the partial AST of a language constant, `{ … }`.
import { type GrammarSymbol, production, type Repetition, type Spacing } from "../../../grammar/language.ts";
import { DIRECTIVE, GAP, STRING, WORD } from "../../../notation/lexer.ts";
import { decodeString } from "../../../notation/strings.ts";
import type { Word } from "../../../notation/syntax.ts";
import { Faults } from "../../../text/diagnostic.ts";
import type { PartialHead, PartialLanguage, PartialProduction, PartialToken } from "./partial-ast.ts";
import { nonterminalOf, pattern, type TolerantScanner } from "./scanner.ts";

/** Text that can only belong to the surrounding term, and so shows that a `}` is missing. */
const TERM_CONTINUES: RegExp = pattern`\(\||\|\)|->|→|(?<=[\n\r]\s*)in\s+(?:letx?\s+\w+\s*=|idx\(|\(\|)|idx\(|letx?\s+\w+\s*=`;
const NEXT_DECLARATION: RegExp = pattern`\w*\.\w|(?:\w+|\$)\s*=|@(?:start|first|label|approximate)(?!\w)`;
const DECLARATION_ENDS: RegExp = pattern`[;}]|$`;
const TOKEN_NAME: RegExp = pattern`(?:\w+|\$)(?= =)`;
const LAYOUT_MARK: RegExp = pattern`@(?:tight|line|indent)(?!\w)`;
const SPACING: RegExp = pattern`~|_(?!\w)`;
const REPEAT: RegExp = pattern`[?*+]`;
const LIST_END: RegExp = pattern`\}(?= [*+;])|(?<=")\}`;

/** Reads the declarations and the `}`. The `{` has already been taken. */
export function readLanguage(scanner: TolerantScanner): PartialLanguage {
  const productions: PartialProduction[] = [];
  const tokens: PartialToken[] = [];
  const bareNames: PartialHead[] = [];
  const directiveNames: Word[] = [];
  let current: string | undefined;
  while (!scanner.isAtEnd && !scanner.take("}") && !scanner.lookingAt(TERM_CONTINUES)) {
    const directive = scanner.take(DIRECTIVE);
    const token = directive ? undefined : scanner.take(TOKEN_NAME);
    const head = directive || token ? undefined : scanner.head(current);
    if (directive) {
      const words = wordsToEnd(scanner);
      if (["@start", "@first", "@label"].includes(directive.text)) directiveNames.push(...words);
    } else if (token) {
      tokens.push({ name: token, uses: wordsToEnd(scanner), extent: scanner.spanFrom(token.span.start) });
    } else if (head) {
      if (head.name) current = nonterminalOf(head.key);
      if (head.name && scanner.take(":")) productions.push(readProduction(scanner, head, head.name.text));
      else bareNames.push(head);
    } else {
      const dollar = scanner.take("$");
      if (dollar) bareNames.push({ key: dollar.text, span: dollar.span });
      else scanner.skip();
    }
  }
  return { kind: "language", productions, tokens, bareNames, directiveNames };
}

function continues(scanner: TolerantScanner): boolean {
  return ![DECLARATION_ENDS, NEXT_DECLARATION, TERM_CONTINUES].some((each) => scanner.lookingAt(each));
}

function wordsToEnd(scanner: TolerantScanner): Word[] {
  const words: Word[] = [];
  while (continues(scanner)) {
    const word = scanner.take(WORD);
    if (word) words.push(word);
    else scanner.skip("pattern");
  }
  scanner.take(";");
  return words;
}

function readProduction(scanner: TolerantScanner, head: PartialHead, name: string): PartialProduction {
  const symbols: GrammarSymbol[] = [];
  const uses: Word[] = [];
  while (continues(scanner)) {
    if (scanner.take(LAYOUT_MARK)) continue;
    if (scanner.lookingAt(DIRECTIVE)) break;
    const mark = scanner.take(SPACING)?.text;
    const spacing: Spacing = mark === "~" ? "glued" : mark === "_" ? "spaced" : "free";
    const brace = scanner.take("{");
    const word = continues(scanner) ? scanner.take(WORD) : undefined;
    const string = brace || !word ? scanner.take(STRING) : undefined;
    if (brace) scanner.take(LIST_END);
    const text = string && (new Faults().attempt(() => decodeString(string)) ?? string.text.slice(1, -1));
    if (word) {
      const repeat = (scanner.take(REPEAT)?.text ?? (brace && "*")) as Repetition["repeat"] | undefined;
      uses.push(word);
      symbols.push(
        repeat
          ? { kind: "list", name: word.text, repeat, separator: text, spacing }
          : { kind: "name", name: word.text, spacing },
      );
    } else if (text !== undefined) symbols.push({ kind: "literal", text, spacing });
    else if (!mark && !brace) scanner.skip();
  }
  const gaps: Word[] = [];
  while (continues(scanner)) {
    const gap = scanner.take(GAP);
    if (gap) gaps.push(gap);
    else scanner.skip();
  }
  scanner.take(";");
  const bare = production(nonterminalOf(head.key), name, symbols, head.span);
  return { ...bare, head, uses, gaps, extent: scanner.spanFrom(head.span.start) };
}
