// The partial AST of a .rw file that may be half typed: its definitions, and the place of each name.
import { TEMPLATE } from "../../notation/lexer.ts";
import type { Word } from "../../notation/syntax.ts";
import type { Source, Span } from "../../text/source.ts";
import type { PartialInclude, PartialTerm } from "../terms/syntax/partial-ast.ts";
import { readTermAt } from "../terms/syntax/read-term.ts";
import { pattern, TolerantScanner } from "../terms/syntax/scanner.ts";

export interface PartialDefinition {
  readonly kind: "use" | "data" | "strategy" | "signature" | "rule";
  /** The defined name. For a `use` this is its qualifier, and for a rule it is the first word. */
  readonly name?: Word;
  readonly extent: Span;
  readonly variants: readonly { readonly name: Word; readonly extent: Span }[];
  readonly term?: PartialTerm;
  /** All names in the definition, except those in the term of a `use`. */
  readonly words: readonly ScopedWord[];
}

export interface ScopedWord extends Word {
  readonly isCalled: boolean;
  /** The scope of the word: the innermost case of a `match` or a strategy, or else the whole definition. */
  readonly within: { readonly start: number; readonly end: number };
}

export interface PartialRuleFile {
  readonly definitions: readonly PartialDefinition[];
  readonly files: readonly PartialInclude[];
}

const NAME: RegExp = pattern`[\p{L}_]\w*(?:\.\w+)*`;
const USE: RegExp = pattern`use(?!\w)(?! (?::|<|=|\((?!\|)[^;"]*=))`;
const QUALIFIER: RegExp = pattern`\w+(?= =)`;
const KEYWORD: RegExp = pattern`(?:data|strategy)(?=\s+\w)`;
const SIGNATURE: RegExp = pattern`\w+ (?:<[^<>;]*> )?:(?!=)`;
/** Where a `;` is missing, a line that begins like a definition is taken for the next one. */
const NEXT_DEFINITION: RegExp =
  /(?<=[\n\r])(?:(?:use|data|strategy)\s|[\p{L}\p{N}_.]+(?:<.*>|\(.*\))?[ \t]*(?::(?!=)|=(?!=)))/uy;
const ONE_LINE_TEMPLATE: RegExp = /'(?:[^'\n\r]|'')*'?/y;
const OPEN_STRING: RegExp = /"(?:[^"\\\n\r]|\\.)*"?/y;
const GAP: RegExp = /\$\$|\$\{(?:[^}"]|"(?:[^"\\]|\\.)*")*|\$[\p{L}\p{M}\p{N}_]+/gu;
const IN_GAP: RegExp = new RegExp(`${OPEN_STRING.source}|${NAME.source}`, "gu");

const cache: WeakMap<Source, PartialRuleFile> = new WeakMap();

export function partialAstOf(source: Source): PartialRuleFile {
  if (!cache.has(source)) cache.set(source, readPartialAst(source));
  return cache.get(source) as PartialRuleFile;
}

/** Never fails, whatever the text. `typedAt` is an offset within the word that is being typed. */
export function readPartialAst(source: Source, typedAt?: number): PartialRuleFile {
  const reader = new Reader(new TolerantScanner(source, typedAt), TEMPLATE);
  // After a missing quote, code would be read as templates and templates as code. So the text is then read again, with
  // each template ending at the end of its line.
  return reader.lacksQuote ? new Reader(new TolerantScanner(source, typedAt), ONE_LINE_TEMPLATE) : reader;
}

export function isRuleFile(term: PartialTerm | undefined): term is PartialInclude {
  return term?.kind === "file" && term.name.endsWith(".rw");
}

/** The terms of the algebra that follow `use` in a file. Rule files are left out. */
export function termsIn({ definitions }: PartialRuleFile): PartialTerm[] {
  return definitions.flatMap(({ term }) => (term && !isRuleFile(term) ? term : []));
}

export function touches({ start, end }: Pick<Span, "start" | "end">, offset: number): boolean {
  return start <= offset && offset <= end;
}

class Reader implements PartialRuleFile {
  readonly definitions: PartialDefinition[] = [];
  readonly files: PartialInclude[] = [];
  lacksQuote: boolean = false;

  constructor(
    private readonly scanner: TolerantScanner,
    private readonly template: RegExp,
  ) {
    while (!scanner.isAtEnd) this.definitions.push(scanner.lookingAt(USE) ? this.use() : this.definition());
  }

  private use(): PartialDefinition {
    const { scanner } = this;
    const { start } = scanner;
    scanner.take(NAME);
    const name = scanner.lookingAt(NEXT_DEFINITION) ? undefined : scanner.take(QUALIFIER);
    if (name) scanner.take("=");
    const part = scanner.lookingAt(NEXT_DEFINITION) ? undefined : readTermAt(scanner);
    this.files.push(...(part?.files ?? []));
    scanner.take(";");
    return { kind: "use", name, term: part?.term, extent: scanner.spanFrom(start), variants: [], words: [] };
  }

  private definition(): PartialDefinition {
    const { scanner } = this;
    const { start } = scanner;
    const keyword = scanner.take(KEYWORD)?.text as "data" | "strategy" | undefined;
    const kind = keyword ?? (scanner.lookingAt(SIGNATURE) ? "signature" : "rule");
    const hasName = scanner.lookingAt(NAME);
    const words: ScopedWord[] = [];
    const variants: { name: Word; extent: Span }[] = [];
    const cases = [{ start, end: Infinity }];
    let previous = "";
    do {
      const within = cases[cases.length - 1];
      const token = this.token((word, isCalled) => words.push({ ...word, isCalled, within }));
      const variant = variants.at(-1);
      if (kind === "data" && /^[=|]$/.test(previous) && words.at(-1)?.span === token.span)
        variants.push({ name: token, extent: token.span });
      else if (variant && !/^[|;]$/.test(token.text)) variant.extent = scanner.spanFrom(variant.extent.start);
      previous = token.text;
      if (previous === ";" && cases.length === 1) break;
      if (/^[;}]$/.test(previous) && cases.length > 1) (cases.pop() as { end: number }).end = token.span.start;
      if (/^[;{]$/.test(previous)) cases.push({ start: scanner.end, end: Infinity });
      if (previous === "}" && kind === "strategy" && cases.length === 1) break;
    } while (!scanner.isAtEnd && !scanner.lookingAt(NEXT_DEFINITION));
    return { kind, name: hasName ? words[0] : undefined, extent: scanner.spanFrom(start), variants, words };
  }

  /** Takes one token. `onName` is called with it if it is a name, and with each name in its gaps if it is a template. */
  private token(onName: (word: Word, isCalled: boolean) => void): Word {
    const { scanner } = this;
    const name = scanner.take(NAME);
    if (name) onName(name, scanner.lookingAt("("));
    const template = name ? undefined : scanner.take(this.template);
    if (!template) {
      this.lacksQuote ||= !name && scanner.lookingAt("'");
      return name ?? scanner.take(OPEN_STRING) ?? (scanner.take(/\d+|[\s\S]/uy) as Word);
    }
    const { source, start } = template.span;
    for (const gap of template.text.matchAll(GAP)) {
      for (const { 0: text, index } of gap[0].matchAll(IN_GAP)) {
        const span = source.span(start + gap.index + index, start + gap.index + index + text.length);
        if (!text.startsWith('"')) onName({ text, span }, gap[0][index + text.length] === "(");
      }
    }
    return template;
  }
}
