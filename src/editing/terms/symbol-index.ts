import type { Files } from "../../algebra/evaluate.ts";
import type { TermSort, Word } from "../../notation/syntax.ts";
import { Faults } from "../../text/diagnostic.ts";
import type { Source, Span } from "../../text/source.ts";
import type {
  FileSketch,
  HeadSketch,
  LanguageSketch,
  LetSketch,
  ProductionSketch,
  RenamingSketch,
  RuleSketch,
  Sketch,
  TransformationSketch,
} from "./syntax/partial-ast.ts";
import { sketchOf } from "./syntax/read-term.ts";
import {
  EMPTY,
  FUNCTIONS,
  isFragment,
  type Mention,
  mentioning,
  renamed,
  renamedKey,
  sum,
  type TermVocabulary,
  type Vocabulary,
  without,
} from "./vocabulary.ts";

/** What each name in a file stands for. */
export interface SymbolIndex {
  readonly shape: TermVocabulary;
  readonly spots: readonly Spot[];
  /** Every language on the way to the shape. Two mentions mean the same if one of these has them under one key. */
  readonly vocabularies: ReadonlySet<Vocabulary>;
  readonly constants: readonly ConstantInfo[];
}

/** A `(| … |)` with its languages. */
export interface ConstantInfo {
  readonly sketch: TransformationSketch;
  readonly source: Vocabulary;
  readonly target: Vocabulary;
  typeOf(name: string): string;
}

export interface Binding {
  readonly sketch: LetSketch;
  readonly shape: TermVocabulary;
}

export type Spot =
  | NameSpot
  | { readonly kind: "variable"; readonly span: Span; readonly binding?: Binding; readonly scope?: readonly Binding[] }
  | { readonly kind: "file"; readonly span: Span; readonly sketch: FileSketch; readonly source?: Source }
  | GapSpot;

export interface NameSpot extends Mention {
  readonly kind: "name";
  readonly context: NameContext;
  readonly head?: HeadSketch;
}

export interface GapSpot {
  readonly kind: "gap";
  readonly span: Span;
  readonly index: number;
  readonly production: ProductionSketch;
  /** Absent in a production's annotation. */
  readonly constant?: ConstantInfo;
}

/** Where a name stands, which tells what else could stand there. */
export type NameContext =
  | { readonly role: "symbol" | "declaration" | "new" }
  | { readonly role: "pattern"; readonly language: LanguageSketch }
  | { readonly role: "typing" | "renaming" | "tree"; readonly within: Vocabulary }
  | { readonly role: "rule"; readonly rule: RuleSketch; readonly constant: ConstantInfo };

const known: WeakMap<Source, SymbolIndex> = new WeakMap();
const NOTHING: SymbolIndex = { shape: { source: EMPTY }, spots: [], vocabularies: new Set(), constants: [] };

export function surveyOf(source: Source, files: Files): SymbolIndex {
  if (!known.has(source)) {
    // This is what a file finds that includes itself.
    known.set(source, NOTHING);
    known.set(source, surveySketch(sketchOf(source).term, source, files));
  }
  return known.get(source) as SymbolIndex;
}

/** Includes are looked for from `home`. */
export function surveySketch(term: Sketch, home: Source, files: Files): SymbolIndex {
  const surveyor = new Surveyor(home, files);
  try {
    const { spots, vocabularies, constants } = surveyor;
    return { shape: surveyor.shapeOf(term, []), spots, vocabularies, constants };
  } catch (thrown) {
    if (thrown instanceof RangeError) return NOTHING;
    throw thrown;
  }
}

/** Of two spots that touch at `offset`, the second. */
export function spotAt({ spots }: SymbolIndex, offset: number): Spot | undefined {
  const touching = spots.filter(({ span }) => span.start <= offset && offset <= span.end);
  return touching.find(({ span }) => offset < span.end) ?? touching[0];
}

type Keyed = readonly [key: string, Mention];

class Surveyor {
  readonly spots: Spot[] = [];
  readonly vocabularies: Set<Vocabulary> = new Set();
  readonly constants: ConstantInfo[] = [];

  constructor(
    private readonly home: Source,
    private readonly files: Files,
  ) {}

  /** `sort` is what the context wants, if it can tell. */
  shapeOf(term: Sketch, scope: readonly Binding[], sort?: TermSort): TermVocabulary {
    const shape = this.evaluate(term, scope, sort);
    this.vocabularies.add(shape.source).add(shape.target ?? EMPTY);
    return shape;
  }

  private evaluate(term: Sketch, scope: readonly Binding[], sort?: TermSort): TermVocabulary {
    switch (term.kind) {
      case "hole":
        return { source: EMPTY };
      case "zero":
        return { source: EMPTY, target: EMPTY };
      case "language":
        return { source: this.language(term) };
      case "transformation":
        return this.transformation(term, scope);
      case "variable": {
        const named = scope.filter(({ sketch }) => sketch.name.text === term.name.text);
        const binding = named.findLast(({ sketch }) => sketch.sort === sort) ?? named.at(-1);
        this.spots.push({ kind: "variable", span: term.name.span, binding, scope });
        return binding?.shape ?? { source: EMPTY };
      }
      case "file": {
        const source = new Faults().attempt(() => this.files.open(term.name, this.home));
        this.spots.push({ kind: "file", span: term.span, sketch: term, source });
        return source ? surveyOf(source, this.files).shape : { source: EMPTY };
      }
      case "call":
        return FUNCTIONS[term.name].gives(this.shapeOf(term.argument, scope, FUNCTIONS[term.name].takes));
      case "let": {
        const binding = { sketch: term, shape: this.shapeOf(term.value, scope, term.sort) };
        this.spots.push({ kind: "variable", span: term.name.span, binding });
        return this.shapeOf(term.body, [...scope, binding], sort);
      }
      case "rename": {
        const [left, right] = term.sides;
        const { source, target } = this.shapeOf(term.term, scope, right ? "transformation" : "language");
        return { source: this.rename(source, left), target: target && this.rename(target, right ?? []) };
      }
      case "binary":
        return this.binary(term, scope, sort);
    }
  }

  private binary(
    { operator, left, right }: Sketch & { kind: "binary" },
    scope: readonly Binding[],
    sort?: TermSort,
  ): TermVocabulary {
    const x = this.shapeOf(left, scope, operator === "o" || operator === "<<" ? "transformation" : sort);
    const y = this.shapeOf(right, scope, operator === "\\" || !x.target ? "language" : "transformation");
    if (operator === "o") {
      this.vocabularies.add(sum(x.source, y.target ?? EMPTY));
      return { source: y.source, target: x.target ?? EMPTY };
    }
    if (operator === "\\") {
      this.vocabularies.add(sum(y.source, x.source));
      const { productions, tokens, alone } = y.source;
      return { ...x, source: without(x.source, new Set([...productions.keys(), ...tokens.keys(), ...alone])) };
    }
    return {
      source: sum(x.source, y.source),
      target: (x.target ?? y.target) && sum(x.target ?? EMPTY, y.target ?? EMPTY),
    };
  }

  private language(language: LanguageSketch): Vocabulary {
    const { productions, tokens, alone, listed } = language;
    for (const production of productions) this.gaps(production.gaps, production);
    const symbols = [...productions.flatMap(({ uses }) => uses), ...listed];
    const mentions = [
      ...productions.flatMap(({ head }) => this.head(head, { role: "declaration" }, true)),
      ...alone.flatMap((head) => this.head(head, { role: "declaration" })),
      ...tokens.map(({ name }) => this.mention(name, { role: "new" }, true)),
      ...tokens.flatMap(({ uses }) => uses.map((word) => this.mention(word, { role: "pattern", language }))),
      ...symbols.map((word) => this.mention(word, { role: "symbol" })),
    ];
    const declared = {
      ...EMPTY,
      productions: new Map(productions.map((each) => [each.key, each])),
      tokens: new Map(tokens.map((each) => [each.name.text, each])),
      alone: alone.map(({ key }) => key),
    };
    return mentioning(declared, mentions);
  }

  private transformation(sketch: TransformationSketch, scope: readonly Binding[]): TermVocabulary {
    const [from, to] = [sketch.source, sketch.target].map((side) => this.shapeOf(side, scope, "language").source);
    const typing = new Map(sketch.typing.map(([name, type = name]) => [name.text, type.text]));
    const constant = { sketch, source: from, target: to, typeOf: (name: string): string => typing.get(name) ?? name };
    this.constants.push(constant);
    for (const { head, gaps } of sketch.rules) this.gaps(gaps, from.productions.get(head.key), constant);
    const source = mentioning(from, [
      ...sketch.typing.map(([name]) => this.mention(name, { role: "typing", within: from })),
      ...sketch.rules.flatMap((rule) => this.head(rule.head, { role: "rule", rule, constant })),
    ]);
    const target = mentioning(to, [
      ...sketch.typing.flatMap(([, type]) => (type ? [this.mention(type, { role: "typing", within: to })] : [])),
      ...sketch.rules.flatMap(({ nodes }) => nodes.flatMap((node) => this.head(node, { role: "tree", within: to }))),
    ]);
    // A fragment is meant to be added to its target, so a name that maps to itself is the target's.
    if (isFragment(from)) {
      const apart = [...typing].flatMap(([name, type]) => (name === type ? [] : name));
      this.vocabularies.add(sum(without(to, new Set([...apart, ...from.productions.keys()])), source));
    }
    return { source, target };
  }

  private rename(start: Vocabulary, renamings: readonly RenamingSketch[]): Vocabulary {
    return renamings.reduce((within, { to, from, renaming }) => {
      const [, mention] = this.mention(to, { role: "new" });
      if (!from || !renaming) return within;
      const before = mentioning(within, this.head(from, { role: "renaming", within }));
      return mentioning(renamed(before, renaming), [[renamedKey(from.key, renaming), mention]]);
    }, start);
  }

  private head(head: HeadSketch, context: NameContext, isDefinition: boolean = false): Keyed[] {
    const { nonterminal, name, key } = head;
    // The dot of `.p` counts as a part of the name.
    const named = name && { text: key, span: nonterminal ? name.span : head.span };
    return [nonterminal, named].flatMap((word) => (word ? [this.mention(word, context, isDefinition, head)] : []));
  }

  private mention({ text, span }: Word, context: NameContext, isDefinition: boolean = false, head?: HeadSketch): Keyed {
    const spot: NameSpot = { kind: "name", span, isDefinition, context, head };
    this.spots.push(spot);
    return [text, spot];
  }

  private gaps(gaps: readonly Word[], production: ProductionSketch | undefined, constant?: ConstantInfo): void {
    if (!production) return;
    for (const { text, span } of gaps)
      this.spots.push({ kind: "gap", span, index: Number(text.slice(1)) - 1, production, constant });
  }
}
