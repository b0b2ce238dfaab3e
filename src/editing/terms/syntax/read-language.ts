// Reads the partial AST of a language constant, `{ … }`.
import { guardOf, isGuardMark } from "../../../algebra/guards.ts";
import { type Annotations, NO_ANNOTATIONS } from "../../../grammar/annotations.ts";
import {
  type GrammarSymbol,
  group,
  type Literal,
  production,
  type Repetition,
  type Spacing,
  type Spelling,
} from "../../../grammar/language.ts";
import type { Address } from "../../../grammar/parts.ts";
import type { Associativity } from "../../../grammar/precedence/declarations.ts";
import { DIRECTIVE, GAP, STRING, WORD } from "../../../notation/lexer.ts";
import { decodeString } from "../../../notation/strings.ts";
import type { MarkSyntax, Word } from "../../../notation/syntax.ts";
import { Faults } from "../../../text/diagnostic.ts";
import type {
  KeywordRole,
  PartialGap,
  PartialHead,
  PartialKeyword,
  PartialLanguage,
  PartialLevel,
  PartialProduction,
  PartialToken,
  PartPlace,
} from "./partial-ast.ts";
import { readRight } from "./read-rules.ts";
import { either, nonterminalOf, pattern, type TolerantScanner } from "./scanner.ts";

/** Text that can only belong to the surrounding term, and so shows that a `}` is missing. */
const TERM_CONTINUES: RegExp = pattern`\(\||\|\)|->|→|(?<=[\n\r]\s*)in\s+(?:letx?\s+\w+\s*=|extend\s+(?:"|\w+\s*[{[])|idx\(|\(\|)|idx\(|letx?\s+\w+\s*=`;
/** Symbols and annotations up to the end of a production. They may look like a term, as `idx("a")?` does. */
const PRODUCTION_GOES_ON: RegExp = pattern`(?: (?:\w+(?!\w)|"(?:[^"\\\n\r]|\\.)*"|[{}()?*+~:,@$]))* (?:;|=>)`;
/** The directives that can only begin a declaration. */
const DECLARING: RegExp = pattern`@(?:start|first|label|approximate|global|names|escape|precedence|brackets|prefer|extension|nested|doc|was)(?!\w)|@caseless ;|@implied before`;
const NEXT_DECLARATION: RegExp = either(pattern`\w*\.\w|(?:\w+|\$)\s*=(?!>)`, DECLARING);
/** Text that shows that the `;` after a production's rule is missing. */
const MACRO_ENDS: RegExp = either(pattern`\}|\w*\.\w+ :|(?:\w+|\$) =|@tight(?!\w)`, DECLARING);
/** The end of a list of keys, or text that shows that its `;` is missing. */
const KEYS_END: RegExp = pattern`[;}]|$|@\w|\w*\.\w+ :|(?:\w+|\$) =`;
const LEVEL_NAME: RegExp = pattern`\w+(?= \((?!\|))`;
const LEVEL_END: RegExp = pattern`[)>]`;
const ASSOCIATIVITIES: readonly Associativity[] = ["left", "right", "none"];
const CASELESS: RegExp = pattern`@caseless(?!\w)`;
const ESCAPE_SEPARATOR: RegExp = pattern`->|→|,`;
const PART_NAME: RegExp = pattern`\w+(?= :)`;
const DECLARATION_ENDS: RegExp = pattern`[;}]|$`;
const TOKEN_NAME: RegExp = pattern`(?:\w+|\$)(?= =)`;
const LAYOUT_MARK: RegExp = pattern`@(?:tight|line|indent|greedy|lazy|sameline|newline|implied|optional|not)(?!\w)`;
const SPACING: RegExp = pattern`~|_(?!\w)`;
const REPEAT: RegExp = pattern`[?*+]`;
const LIST_END: RegExp = pattern`\}(?= [*+;])|(?<=")\}`;

/** Reads the declarations and the `}`. The `{` has already been taken. `role` is that of its directives. */
export function readLanguage(scanner: TolerantScanner, role: KeywordRole = "declaration"): PartialLanguage {
  const productions: PartialProduction[] = [];
  const tokens: PartialToken[] = [];
  const bareNames: PartialHead[] = [];
  const directiveNames: Word[] = [];
  const rankings: PartialLevel[][] = [];
  const brackets: PartialHead[][] = [];
  const preferences: PartialHead[][] = [];
  const editions: PartialLanguage[] = [];
  const keywords: PartialKeyword[] = [];

  function readAfter(directive: Word): void {
    keywords.push({ ...directive, roles: [role] });
    if (directive.text === "@precedence") rankings.push(readLevels(scanner, keywords));
    else if (directive.text === "@prefer") preferences.push(readLevels(scanner, []).flatMap(({ heads }) => heads));
    else if (directive.text === "@brackets") brackets.push(readLevels(scanner, []).flatMap(({ heads }) => heads));
    // The name of a block may be misspelt or half typed, and its `}` must not close the constant.
    else if (scanner.take("{")) editions.push(readLanguage(scanner, "correction"));
    else if (directive.text === "@escape") {
      const name = continues(scanner) && scanner.take(WORD);
      if (name) directiveNames.push(name);
      skipEscapePairs(scanner);
    } else {
      const words = wordsToEnd(scanner, keywords);
      if (["@start", "@first", "@label"].includes(directive.text)) directiveNames.push(...words);
      if (directive.text === "@doc") directiveNames.push(...words.slice(1));
      // The second word after `@names` is a keyword, between the names of two tokens.
      if (directive.text === "@names") directiveNames.push(...words.toSpliced(1, 1));
    }
  }

  let current: string | undefined;
  while (!scanner.isAtEnd && !scanner.take("}") && !termContinues(scanner)) {
    const directive = scanner.take(DIRECTIVE);
    const token = directive ? undefined : scanner.take(TOKEN_NAME);
    const head = directive || token ? undefined : scanner.head(current);
    if (directive) readAfter(directive);
    else if (token) {
      tokens.push({ name: token, uses: wordsToEnd(scanner, keywords), extent: scanner.spanFrom(token.span.start) });
    } else if (head) {
      if (head.name) current = nonterminalOf(head.key);
      if (head.name && scanner.take(":"))
        productions.push(new ProductionReader(scanner, keywords).production(head, head.name.text));
      else bareNames.push(head);
    } else {
      const dollar = scanner.take("$");
      if (dollar) bareNames.push({ key: dollar.text, span: dollar.span });
      else scanner.skip();
    }
  }
  return {
    kind: "language",
    productions,
    tokens,
    bareNames,
    directiveNames,
    rankings,
    brackets,
    preferences,
    editions,
    keywords,
  };
}

/** Reads a list of keys up to its `;`. Each key outside parentheses is a level of its own. */
function readLevels(scanner: TolerantScanner, keywords: PartialKeyword[]): PartialLevel[] {
  const levels: PartialLevel[] = [];
  let open: PartialHead[] | undefined;
  let current: string | undefined;
  while (!scanner.lookingAt(KEYS_END) && !termContinues(scanner)) {
    const word = scanner.take(LEVEL_NAME);
    if (word) keywords.push({ ...word, roles: ["level"] });
    if (scanner.take("(")) {
      open = [];
      const associativity = ASSOCIATIVITIES.find((each) => each === word?.text);
      levels.push({ associativity, isParenthesised: true, heads: open });
    } else if (scanner.take(LEVEL_END)) open = undefined;
    else {
      const head = scanner.head(current);
      if (head?.name) current = nonterminalOf(head.key);
      if (!head) scanner.skip();
      else if (open) open.push(head);
      else levels.push({ isParenthesised: false, heads: [head] });
    }
  }
  scanner.take(";");
  return levels;
}

function continues(scanner: TolerantScanner): boolean {
  return !scanner.lookingAt(DECLARATION_ENDS) && !scanner.lookingAt(NEXT_DECLARATION) && !termContinues(scanner);
}

function termContinues(scanner: TolerantScanner): boolean {
  return scanner.lookingAt(TERM_CONTINUES) && !scanner.lookingAt(PRODUCTION_GOES_ON);
}

function wordsToEnd(scanner: TolerantScanner, keywords: PartialKeyword[]): Word[] {
  const words: Word[] = [];
  while (continues(scanner)) {
    const directive = scanner.take(DIRECTIVE);
    const word = directive ? undefined : scanner.take(WORD);
    if (directive) keywords.push({ ...directive, roles: ["string"] });
    else if (word) words.push(word);
    else scanner.skip("pattern");
  }
  scanner.take(";");
  return words;
}

function skipEscapePairs(scanner: TolerantScanner): void {
  while (scanner.take(STRING)) scanner.take(ESCAPE_SEPARATOR);
}

/** Marks that the reduction refuses are left out. */
function guarded(symbol: GrammarSymbol, marks: readonly MarkSyntax[]): GrammarSymbol {
  return { ...symbol, ...new Faults().attempt(() => guardOf(symbol, marks.filter(isGuardMark))) };
}

/** Reads what follows the colon of one production. */
class ProductionReader {
  private readonly uses: Word[] = [];
  private readonly exclusions: PartialHead[][] = [];
  private readonly places: PartPlace[] = [];
  private readonly gaps: PartialGap[] = [];

  constructor(
    private readonly scanner: TolerantScanner,
    private readonly keywords: PartialKeyword[],
  ) {}

  production(head: PartialHead, name: string): PartialProduction {
    const { scanner, uses, exclusions, places, gaps } = this;
    const [symbols, annotations] = this.sequence([]);
    const symbolsEnd = scanner.end;
    const rule = scanner.take("=>") && readRight(scanner, head, MACRO_ENDS);
    if (!rule) scanner.take(";");
    const bare = production(nonterminalOf(head.key), name, symbols, head.span, annotations);
    return {
      ...bare,
      head,
      uses,
      exclusions,
      places,
      gaps,
      symbolsEnd,
      rule,
      extent: scanner.spanFrom(head.span.start),
    };
  }

  /** The symbols and annotations of the group at `address`, or of the production itself if that is empty. */
  private sequence(address: Address): [GrammarSymbol[], Annotations] {
    const { scanner } = this;
    const goesOn = (): boolean =>
      continues(scanner) && !scanner.lookingAt("=>") && !(address.length > 0 && scanner.lookingAt(")"));
    const symbols: GrammarSymbol[] = [];
    const partNames: (string | undefined)[] = [];
    const annotating: KeywordRole[] = address.length > 0 ? ["scoping"] : ["scoping", "since"];
    const marks: MarkSyntax[] = [];
    // Until the first annotation, more symbols may come.
    let roles: KeywordRole[] = ["string", "layout", ...annotating];
    while (goesOn()) {
      const word = this.keyword(LAYOUT_MARK, roles);
      if (word) {
        marks.push({ kind: "mark", word, exclusions: word.text === "@not" ? this.excluded() : undefined });
        continue;
      }
      if (scanner.lookingAt(DIRECTIVE) && !scanner.lookingAt(CASELESS)) break;
      const { start } = scanner;
      const mark = scanner.take(SPACING)?.text;
      const spacing: Spacing = mark === "~" ? "glued" : mark === "_" ? "spaced" : "free";
      const name = scanner.take(PART_NAME);
      if (name) scanner.take(":");
      const symbol = this.symbol(spacing, name, [...address, partNames.length]);
      if (symbol) symbols.push(guarded(symbol, marks.splice(0)));
      if (symbol && symbol.kind !== "literal") partNames.push(name?.text);
      if (scanner.start === start) scanner.skip();
    }
    let since: string | undefined;
    while (goesOn()) {
      const directive = this.keyword(DIRECTIVE, roles);
      const gap = directive ? undefined : scanner.take(GAP);
      roles = annotating;
      if (directive?.text === "@since") since ??= this.string() ?? "";
      else if (gap) this.gaps.push({ ...gap, group: address });
      else if (!directive) scanner.skip();
    }
    return [symbols, { ...NO_ANNOTATIONS, partNames, since }];
  }

  /** What a `@not` lists. A production's key has a dot, and so would pass for the next declaration. */
  private excluded(): Word[] {
    const { scanner } = this;
    const listed: Word[] = [];
    if (!scanner.take("(")) return listed;
    const heads: PartialHead[] = [];
    this.exclusions.push(heads);
    do {
      const head = scanner.head();
      if (head) heads.push(head);
      const word = head ? { text: head.key, span: head.span } : scanner.take(STRING);
      if (word) listed.push(word);
    } while (scanner.take(","));
    scanner.take(")");
    return listed;
  }

  private keyword(wanted: RegExp, roles: readonly KeywordRole[]): Word | undefined {
    const word = this.scanner.take(wanted);
    if (word) this.keywords.push({ ...word, roles });
    return word;
  }

  private symbol(spacing: Spacing, name: Word | undefined, address: Address): GrammarSymbol | undefined {
    const { scanner, places } = this;
    const brace = scanner.take("{");
    const { start } = scanner;
    // A group comes before its own parts, but its end is known only after them.
    const position = places.length;
    const element = continues(scanner) ? this.element(address) : undefined;
    const span = scanner.spanFrom(start);
    const separator = brace && this.literal();
    if (brace) scanner.take(LIST_END);
    if (!element) return undefined;
    const repeat = (scanner.take(REPEAT)?.text ?? (brace && "*")) as Repetition["repeat"] | undefined;
    if ("kind" in element && !repeat) return { ...element, spacing };
    places.splice(position, 0, { name, symbol: span });
    if ("name" in element && !element.group && !repeat) return { kind: "name", name: element.name, spacing };
    const inside = "kind" in element ? { name: "", group: group([element], span) } : element;
    return {
      kind: "list",
      ...inside,
      repeat: repeat ?? "*",
      separator: separator?.text,
      isCaseless: separator?.isCaseless,
      spacing,
    };
  }

  private element(address: Address): Literal | Pick<Repetition, "name" | "group"> | undefined {
    const { scanner } = this;
    const { start } = scanner;
    if (scanner.take("(")) {
      const [symbols, annotations] = this.sequence(address);
      scanner.take(")");
      return { name: "", group: group(symbols, scanner.spanFrom(start), annotations) };
    }
    const word = scanner.take(WORD);
    if (word) this.uses.push(word);
    if (word) return { name: word.text };
    const spelling = this.literal();
    return spelling && { kind: "literal", ...spelling, spacing: "free" };
  }

  private literal(): Spelling | undefined {
    const mark = this.keyword(this.scanner.lookingAtTyped(DIRECTIVE) ? DIRECTIVE : CASELESS, ["string"]);
    const text = this.string();
    return text === undefined ? undefined : { text, isCaseless: mark && true };
  }

  private string(): string | undefined {
    const string = this.scanner.take(STRING);
    return string && (new Faults().attempt(() => decodeString(string)) ?? string.text.slice(1, -1));
  }
}
