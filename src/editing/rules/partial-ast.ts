// What can be made out of a .rw file that may be half typed: its definitions, and where each name stands.
import { TEMPLATE } from "../../notation/lexer.ts";
import type { Word } from "../../notation/syntax.ts";
import type { Source, Span } from "../../text/source.ts";
import type { FileSketch, Sketch } from "../terms/syntax/partial-ast.ts";
import { readPart } from "../terms/syntax/read-term.ts";
import { pattern, TolerantScanner } from "../terms/syntax/scanner.ts";

export interface DefinitionSketch {
  readonly kind: "use" | "data" | "strategy" | "signature" | "rule";
  /** For a `use` its qualifier, and for a rule the word that it begins with. */
  readonly name?: Word;
  readonly extent: Span;
  readonly variants: readonly { readonly name: Word; readonly extent: Span }[];
  readonly term?: Sketch;
  /** Those of a `use`'s term are not among them. */
  readonly words: readonly WordSketch[];
}

export interface WordSketch extends Word {
  readonly isCalled: boolean;
  /** The case of a `match` or a strategy that it stands in, or else the definition. */
  readonly within: { readonly start: number; readonly end: number };
}

export interface RulesSketch {
  readonly definitions: readonly DefinitionSketch[];
  readonly files: readonly FileSketch[];
}

const NAME: RegExp = pattern`[\p{L}_]\w*(?:\.\w+)*`;
const USE: RegExp = pattern`use(?!\w)(?! (?::|<|=|\((?!\|)[^;"]*=))`;
const QUALIFIER: RegExp = pattern`\w+(?= =)`;
const KEYWORD: RegExp = pattern`(?:data|strategy)(?=\s+\w)`;
const SIGNATURE: RegExp = pattern`\w+ (?:<[^<>;]*> )?:(?!=)`;
/** Where a `;` is missing, a line that begins like a definition is taken for the next one. */
const NEXT: RegExp = /(?<=[\n\r])(?:(?:use|data|strategy)\s|[\p{L}\p{N}_.]+(?:<.*>|\(.*\))?[ \t]*(?::(?!=)|=(?!=)))/uy;
const ONE_LINE_TEMPLATE: RegExp = /'(?:[^'\n\r]|'')*'?/y;
const OPEN_STRING: RegExp = /"(?:[^"\\\n\r]|\\.)*"?/y;
const GAP: RegExp = /\$\$|\$\{(?:[^}"]|"(?:[^"\\]|\\.)*")*|\$[\p{L}\p{M}\p{N}_]+/gu;
const IN_GAP: RegExp = new RegExp(`${OPEN_STRING.source}|${NAME.source}`, "gu");

const known: WeakMap<Source, RulesSketch> = new WeakMap();

export function sketchOf(source: Source): RulesSketch {
  if (!known.has(source)) known.set(source, readSketch(source));
  return known.get(source) as RulesSketch;
}

/** Reads any text at all. `typedAt` lies within the word that is being typed. */
export function readSketch(source: Source, typedAt?: number): RulesSketch {
  const reader = new Reader(new TolerantScanner(source, typedAt), TEMPLATE);
  // One quote too few would turn all the rest inside out.
  return reader.lacksQuote ? new Reader(new TolerantScanner(source, typedAt), ONE_LINE_TEMPLATE) : reader;
}

export function isRuleFile(term: Sketch | undefined): term is FileSketch {
  return term?.kind === "file" && term.name.endsWith(".rw");
}

/** What a file uses, as far as that is terms of the algebra. */
export function termsIn({ definitions }: RulesSketch): Sketch[] {
  return definitions.flatMap(({ term }) => (term && !isRuleFile(term) ? term : []));
}

export function touches({ start, end }: Pick<Span, "start" | "end">, offset: number): boolean {
  return start <= offset && offset <= end;
}

class Reader implements RulesSketch {
  readonly definitions: DefinitionSketch[] = [];
  readonly files: FileSketch[] = [];
  lacksQuote: boolean = false;

  constructor(
    private readonly scanner: TolerantScanner,
    private readonly template: RegExp,
  ) {
    while (!scanner.isAtEnd) this.definitions.push(scanner.sees(USE) ? this.use() : this.definition());
  }

  private use(): DefinitionSketch {
    const { scanner } = this;
    const { start } = scanner;
    scanner.take(NAME);
    const name = scanner.sees(NEXT) ? undefined : scanner.take(QUALIFIER);
    if (name) scanner.take("=");
    const part = scanner.sees(NEXT) ? undefined : readPart(scanner);
    this.files.push(...(part?.files ?? []));
    scanner.take(";");
    return { kind: "use", name, term: part?.term, extent: scanner.since(start), variants: [], words: [] };
  }

  private definition(): DefinitionSketch {
    const { scanner } = this;
    const { start } = scanner;
    const keyword = scanner.take(KEYWORD)?.text as "data" | "strategy" | undefined;
    const kind = keyword ?? (scanner.sees(SIGNATURE) ? "signature" : "rule");
    const hasName = scanner.sees(NAME);
    const words: WordSketch[] = [];
    const variants: { name: Word; extent: Span }[] = [];
    const cases = [{ start, end: Infinity }];
    let previous = "";
    do {
      const within = cases[cases.length - 1];
      const token = this.token((word, isCalled) => words.push({ ...word, isCalled, within }));
      const variant = variants.at(-1);
      if (kind === "data" && /^[=|]$/.test(previous) && words.at(-1)?.span === token.span)
        variants.push({ name: token, extent: token.span });
      else if (variant && !/^[|;]$/.test(token.text)) variant.extent = scanner.since(variant.extent.start);
      previous = token.text;
      if (previous === ";" && cases.length === 1) break;
      if (/^[;}]$/.test(previous) && cases.length > 1) (cases.pop() as { end: number }).end = token.span.start;
      if (/^[;{]$/.test(previous)) cases.push({ start: scanner.end, end: Infinity });
      if (previous === "}" && kind === "strategy" && cases.length === 1) break;
    } while (!scanner.isAtEnd && !scanner.sees(NEXT));
    return { kind, name: hasName ? words[0] : undefined, extent: scanner.since(start), variants, words };
  }

  /** `found` is told of a name, and of those in a template's gaps. */
  private token(found: (word: Word, isCalled: boolean) => void): Word {
    const { scanner } = this;
    const name = scanner.take(NAME);
    if (name) found(name, scanner.sees("("));
    const template = name ? undefined : scanner.take(this.template);
    if (!template) {
      this.lacksQuote ||= !name && scanner.sees("'");
      return name ?? scanner.take(OPEN_STRING) ?? (scanner.take(/\d+|[\s\S]/uy) as Word);
    }
    const { source, start } = template.span;
    for (const gap of template.text.matchAll(GAP)) {
      for (const { 0: text, index } of gap[0].matchAll(IN_GAP)) {
        const span = source.span(start + gap.index + index, start + gap.index + index + text.length);
        if (!text.startsWith('"')) found({ text, span }, gap[0][index + text.length] === "(");
      }
    }
    return template;
  }
}
