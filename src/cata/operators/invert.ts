import { type Scoping, sortedScoping } from "../../grammar/annotations.ts";
import { ADJACENT, allows, guardedSymbols } from "../../grammar/guards.ts";
import {
  byKey,
  declaredKey,
  type GrammarSymbol,
  groupOf,
  Language,
  type Production,
  production,
  type Repetition,
  type Spacing,
  type Spelling,
  WHITESPACE,
} from "../../grammar/language.ts";
import { isTightLiteral } from "../../grammar/lexical.ts";
import { only } from "../../grammar/operators/correct.ts";
import { hasPreferences } from "../../grammar/preferences.ts";
import { asSplice } from "../../grammar/syntax/folds.ts";
import { type Gap, gap, type Tree, usualSpaceBefore } from "../../grammar/syntax/tree.ts";
import { type Diagnostic, Failure, mapAll } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { BETWEEN_GAPS } from "../../unparser/names.ts";
import { flatten, type Piece } from "../../unparser/pieces.ts";
import { inverseOfGuards, inverseOfPreferences, invertedLiterally, notInvertible } from "../errors.ts";
import { namesOf } from "../hygiene/hygiene.ts";
import {
  copyOf,
  hasOnlySplices,
  identityRule,
  isPlainRule,
  type Rule,
  rule,
  Transformation,
  type TypingEntry,
} from "../transformation.ts";
import { inversePrecedence } from "./inverse-precedence.ts";

/** `inv(transformation)`: each template becomes a production, whose rule rebuilds the production that it replaced. */
export function invert(transformation: Transformation, operator: Span, warnings: Diagnostic[]): Transformation {
  const { source, target } = transformation;
  if (hasPreferences(target)) throw new Failure(inverseOfPreferences(operator));
  const [guarded] = guardedSymbols(target).find(([, each]) => each.excluded || "omission" in each) ?? [];
  if (guarded) throw new Failure(inverseOfGuards(operator, guarded));
  const inverter = new Inverter(transformation, operator, warnings);
  const rules = mapAll([...transformation.rules.values()], (each) => inverter.rulesFor(each)).flat();
  const productions = byKey(rules.map((each) => each.production));
  const used = new Language({ productions }).used;
  const tokens = [
    ...[...source.tokens].filter(([name]) => used.has(name)),
    ...[...target.tokens].filter(([name]) => name === WHITESPACE),
  ];
  const { tightBefore, tightAfter, nested } = target;
  const isKept = (name: string): boolean =>
    name !== WHITESPACE && transformation.rules.get(declaredKey(name))?.isIdentity !== false;
  const editions = new Set([
    ...Array.from(source.editions, (each) => only(each, isKept)),
    ...Array.from(target.editions, (each) => only(each, (name) => name === WHITESPACE)),
  ]);
  const precedence = inversePrecedence(transformation, operator);
  const read = { productions, tokens: new Map(tokens), tightBefore, tightAfter, nested, editions, precedence };
  return new Transformation({
    source: new Language({
      ...source,
      ...read,
      extensions: target.extensions,
      brackets: undefined,
      preferences: undefined,
      dropped: undefined,
    }),
    target: source,
    typing: inverter.typing,
    rules: new Map(rules.map((each) => [each.production.key, each])),
  });
}

class Inverter {
  /** Only the nonterminals that it makes up do not map to themselves. */
  readonly typing: Map<string, TypingEntry> = new Map();

  constructor(
    private readonly transformation: Transformation,
    private readonly operator: Span,
    private readonly warnings: Diagnostic[],
  ) {}

  rulesFor(original: Rule): Rule[] {
    const { transformation } = this;
    const { production: replaced, span } = original;
    if (original.isIdentity) return [identityRule(replaced, span)];
    if (!isPlainRule(original) || replaced.slots.some(groupOf)) {
      const what =
        original.tree.kind === "list"
          ? "gives several trees"
          : hasOnlySplices(original) && !replaced.slots.some(groupOf)
            ? "makes a token from parts"
            : "repeats text";
      throw this.refusal(
        original,
        `it ${what}`,
        "only a rule that is one fixed text around its gaps can become a production",
      );
    }
    // A fresh name could be spelled in any way, and the inverse reads only the template's own spelling.
    const bound = namesOf(original, transformation.target).bound.find(({ lasts }) => lasts > BETWEEN_GAPS);
    if (bound) this.warnings.push(invertedLiterally(this.operator, original, bound.text));
    const pieces = flatten(original.tree, transformation.typeOf(replaced.nonterminal));
    // The gaps in the order of the template, which is that of the new production's slots.
    const order = this.gapsIn(pieces, [...replaced.slots.keys()], original);
    const helpers: Rule[] = [];
    const symbols = this.symbolsOf(pieces, original, helpers);
    const scoping =
      helpers.length > 0 ? [] : replaced.scoping.map((each) => renumbered(each, (slot) => order.indexOf(slot)));
    const written = production(replaced.nonterminal, replaced.name, symbols, span, {
      scoping: sortedScoping(scoping),
      marks: [],
      partNames: [],
      since: replaced.since,
    });
    const rebuilt = copyOf(replaced, (slot) => gap(order.indexOf(slot)), spacesFor(replaced, transformation.source));
    return [rule(written, rebuilt, span), ...helpers];
  }

  /** Within a list gap's body, a variable stands for that gap, which is then the only `wanted` one. */
  private gapsIn(pieces: readonly Piece[], wanted: readonly number[], original: Rule): number[] {
    const order = pieces.flatMap((piece) => {
      const hole = piece.kind === "fold" ? piece.fold.list : piece.kind === "hole" ? piece.hole : undefined;
      return !hole ? [] : hole.kind === "gap" ? hole.index : wanted[0];
    });
    for (const index of wanted) {
      const uses = order.filter((each) => each === index).length;
      if (uses === 0)
        throw this.refusal(original, `it drops $${index + 1}`, "what stood there cannot be told from the output");
      if (uses > 1)
        throw this.refusal(
          original,
          `it uses $${index + 1} ${uses === 2 ? "twice" : `${uses} times`}`,
          "no grammar can say that two parts are equal",
        );
    }
    return order;
  }

  /** Within the body of the list gap `element`, a variable stands for one element. */
  private symbolsOf(pieces: readonly Piece[], original: Rule, helpers: Rule[], element?: number): GrammarSymbol[] {
    const { slots } = original.production;
    const symbols: GrammarSymbol[] = [];
    const demands: Spacing[] = [];
    const separators: (Spelling | undefined)[] = [];
    for (const [i, piece] of pieces.entries()) {
      const spacing = demands[0] ?? "free";
      const before = symbols.length;
      const separator = separators.at(-1);
      if (piece.kind === "demand") demands.push(piece.spacing);
      else if (piece.kind === "release") demands.pop();
      else if (piece.kind === "open") separators.push(piece.separator);
      else if (piece.kind === "close") separators.pop();
      else if (piece.kind === "token")
        symbols.push({ kind: "literal", text: piece.text, isCaseless: piece.isCaseless, spacing });
      else if (piece.kind === "joint" && separator !== undefined)
        symbols.push({ kind: "literal", text: separator.text, isCaseless: separator.isCaseless, spacing });
      else if (piece.kind === "hole")
        symbols.push({
          kind: "name",
          name: slots[piece.hole.kind === "gap" ? piece.hole.index : (element as number)].name,
          spacing,
        });
      else if (piece.kind === "fold") {
        const list = this.listFor(piece, separator, original, helpers);
        if (list.repeat !== "+" && [pieces[i - 1], pieces[i + 1]].some((each) => each?.kind === "joint")) {
          throw this.refusal(
            original,
            `$${(piece.fold.list as Gap).index + 1} may be empty, and shares a list that has separators`,
            "whether a separator stands there would depend on its length",
          );
        }
        symbols.push({ ...list, spacing });
      }
      if (symbols.length > before) demands.length = 0;
    }
    return symbols;
  }

  /** If the template puts more around each element, as a fused one may, that gets a nonterminal of its own. */
  private listFor(
    { fold, type }: Piece & { kind: "fold" },
    separator: Spelling | undefined,
    original: Rule,
    helpers: Rule[],
  ): Omit<Repetition, "spacing"> {
    const { production: replaced, span } = original;
    const { index, body: tree } = asSplice(fold) as { index: number; body: Tree };
    const body = flatten(tree, type);
    const { name: element, repeat } = replaced.slots[index] as Repetition;
    this.gapsIn(body, [index], original);
    const symbols = this.symbolsOf(body, original, helpers, index);
    const repetition = {
      kind: "list",
      name: element,
      repeat,
      ...(separator === undefined || repeat === "?"
        ? {}
        : { separator: separator.text, isCaseless: separator.isCaseless }),
    } as const;
    if (symbols.length === 1 && symbols[0].spacing === "free") return repetition;
    let name = `${replaced.nonterminal}_${replaced.name}_${index + 1}`;
    while (this.transformation.source.names.has(name) || this.typing.has(name)) name += "_";
    this.typing.set(name, { type: element, span });
    helpers.push(rule(production(name, "element", symbols, span), gap(0), span));
    return { ...repetition, name };
  }

  private refusal(original: Rule, fault: string, reason: string): Failure {
    return new Failure(notInvertible(this.operator, original, fault, reason));
  }
}

function renumbered(scoping: Scoping, moved: (slot: number) => number): Scoping {
  if (scoping.kind === "scope") return scoping;
  const slot = moved(scoping.slot);
  // The long form is one of the old symbols, so under the new ones the name can only stay as it is.
  if (scoping.kind === "shorthand") return { kind: "fixed", slot };
  return scoping.kind === "binds" || scoping.kind === "declares"
    ? { ...scoping, slot, parts: scoping.parts.map(moved).sort((a, b) => a - b) }
    : { ...scoping, slot };
}

/** There is no template to take the spacing from, so it follows the language's layout marks. */
function spacesFor({ symbols, marks }: Production, language: Language): string[] {
  return symbols.slice(1).map((symbol, i) => {
    const before = symbols[i];
    const isTight =
      marks[i + 1] === "tight" ||
      (symbol.kind === "literal" && isTightLiteral(language, "tightBefore", symbol.text)) ||
      (before.kind === "literal" && isTightLiteral(language, "tightAfter", before.text));
    return isTight && allows(symbol.spacing, ADJACENT) ? "" : usualSpaceBefore(symbol);
  });
}
