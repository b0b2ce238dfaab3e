// The intermediate forms of an import. Both readers produce rules of `Element`s, which may have nested sub-rules.
// `lower` turns those into rules of `Item`s, which the notation can express.
import type { Span } from "../../text/source.ts";

export type Repeat = "?" | "*" | "+";

export interface ImportedLiteral {
  readonly kind: "literal";
  readonly text: string;
  /** Whether nothing is skipped before it, which is written `~`. */
  readonly isGlued?: boolean;
}

/** What Tosca's options say of a symbol. A binder is visible in the scopes that have its id. */
export interface Naming {
  readonly binder?: string;
  readonly scope?: string;
  readonly isUse?: boolean;
}

export interface ImportedName {
  readonly kind: "name";
  readonly name: string;
  readonly isGlued?: boolean;
  readonly naming?: Naming;
}

/** A part of an alternative, which may be a sub-rule. A `label` is the author's name for that sub-rule. */
export type Element =
  | ImportedLiteral
  | ImportedName
  | { readonly kind: "end" }
  | { readonly kind: "choice"; readonly options: readonly (readonly Element[])[]; readonly label?: string }
  | {
      readonly kind: "repeat";
      readonly body: readonly Element[];
      readonly repeat: Repeat;
      readonly separator?: string;
      readonly isLazy?: boolean;
    };

/** A symbol of the notation. */
export type Item =
  | ImportedLiteral
  | ImportedName
  | {
      readonly kind: "list";
      readonly name: string;
      readonly repeat: Repeat;
      readonly separator?: string;
      readonly naming?: Naming;
      /** Whether the original prefers to stop. */
      readonly isLazy?: boolean;
      /** The mark that it is printed with. */
      readonly greed?: "greedy" | "lazy";
      readonly isGlued?: boolean;
    };

export interface Alternative<Part> {
  readonly parts: readonly Part[];
  readonly span: Span;
  readonly label?: string;
  readonly isRightAssociative?: boolean;
  /** Whether its last part is its own rule within parentheses, which ANTLR reads as a whole expression. */
  readonly endsInWholeExpression?: boolean;
  readonly comments?: readonly string[];
  /** The id of a binder among its parts whose scope is outside it. */
  readonly declares?: string;
  /** Its place in the original's order of choice. The productions that one alternative is split into share it. */
  readonly rank?: number;
  /** Set if a production of the same rank stops where this one goes on. It is the index of the part that goes on. */
  readonly tailAt?: number;
  /** Whether it has a left operand. */
  readonly isOperator?: boolean;
  /** Whether it is an operator of a ladder that has only a right operand. */
  readonly isPrefix?: boolean;
  /** Whether it only leads to the next level of a ladder. */
  readonly isRung?: boolean;
  /** Whether it is listed in a `@precedence right(…)`. */
  readonly groupsRight?: boolean;
  /** The parts as they are printed, if they say what the original prefers. The name is still made from `parts`. */
  readonly marked?: readonly Item[];
}

export interface ImportedRule<Part> {
  readonly name: string;
  readonly alternatives: readonly Alternative<Part>[];
  readonly comments?: readonly string[];
  /** Set on a rule that the import generated. It is printed after this rule, if anything uses it. */
  readonly owner?: string;
  /** Whether it is a level of its owner's precedence ladder. */
  readonly isLevel?: boolean;
  /** Whether it is a copy of its owner with some texts left out. */
  readonly isCopy?: boolean;
  /** For each `@prefer`, the indices of its alternatives, the best first. */
  readonly preferences?: readonly (readonly number[])[];
}

export type ImportedProduction = Alternative<Item>;

/** By name, in the order of printing. */
export type ImportedRules = Map<string, ImportedRule<Item>>;

export interface TokenDeclaration {
  readonly name: string;
  readonly pattern: string;
  readonly comments?: readonly string[];
}

export interface Grammar {
  readonly tool: "ANTLR" | "BNFC";
  readonly comments: readonly string[];
  readonly start: string | undefined;
  readonly rules: ImportedRules;
  readonly tokens: readonly TokenDeclaration[];
  /** For the tokens that several lexer modes have under one type, that type. Such tokens may match the same text. */
  readonly tokenTypes?: ReadonlyMap<string, string>;
  /** The tokens for names whose letter case does not matter. */
  readonly caselessNames: readonly string[];
  readonly nested: readonly (readonly [open: string, close: string])[];
}

/** One `name` in the place of `item`, which keeps its marks. */
export function inPlaceOf(item: Item, name: string): ImportedName {
  return { kind: "name", name, isGlued: item.isGlued, naming: item.kind === "literal" ? undefined : item.naming };
}

export function isNamed(part: Element | Item | undefined, name: string): boolean {
  return part?.kind === "name" && part.name === name;
}

export function rankOf({ rank = 0 }: ImportedProduction): number {
  return rank;
}

/** The elements, and all those nested in them. */
export function within(elements: readonly Element[]): Element[] {
  return elements.flatMap((element) => {
    if (element.kind === "choice") return [element, ...element.options.flatMap(within)];
    return element.kind === "repeat" ? [element, ...within(element.body)] : [element];
  });
}

export function namesIn({ alternatives }: ImportedRule<Element>): string[] {
  return alternatives.flatMap(({ parts }) => within(parts).flatMap((each) => (each.kind === "name" ? each.name : [])));
}

/** `starts`, and all that `next` leads to from them. */
export function reachable<T>(starts: Iterable<T>, next: (from: T) => Iterable<T>): Set<T> {
  const reached = new Set(starts);
  for (const from of reached) for (const to of next(from)) reached.add(to);
  return reached;
}

/** A least fixed point: the names of the rules that have an alternative which `holds`, given the names found so far. */
export function leastSet<Part>(
  rules: Iterable<ImportedRule<Part>>,
  holds: (alternative: Alternative<Part>, known: ReadonlySet<string>) => boolean,
): Set<string> {
  // Most rules refer to later ones, so going backwards takes fewer passes.
  const backwards = [...rules].reverse();
  const known = new Set<string>();
  for (let before = -1; known.size > before; ) {
    before = known.size;
    for (const { name, alternatives } of backwards)
      if (!known.has(name) && alternatives.some((each) => holds(each, known))) known.add(name);
  }
  return known;
}

export function mayBeEmpty(elements: readonly Element[], nullable: ReadonlySet<string>): boolean {
  return elements.every((element) => {
    if (element.kind === "choice") return element.options.some((option) => mayBeEmpty(option, nullable));
    if (element.kind === "repeat") return element.repeat !== "+" || mayBeEmpty(element.body, nullable);
    return element.kind === "end" || (element.kind === "name" && nullable.has(element.name));
  });
}

export function nullableNames(rules: Iterable<ImportedRule<Element>>): Set<string> {
  return leastSet(rules, ({ parts }, known) => mayBeEmpty(parts, known));
}

export function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
