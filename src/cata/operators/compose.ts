import { byKey, Language } from "../../grammar/language.ts";
import { withAnnotationsOf } from "../../grammar/operators/add.ts";
import { onceFitted } from "../../grammar/operators/correct.ts";
import { sameProduction } from "../../grammar/symbols.ts";
import { belowChain } from "../../grammar/syntax/folds.ts";
import { type Fold, isHole, type Tree } from "../../grammar/syntax/tree.ts";
import { exampleOutside } from "../../regular/decide.ts";
import { Failure, Faults } from "../../text/diagnostic.ts";
import { limits } from "../../text/limits.ts";
import type { Span } from "../../text/source.ts";
import type { ApplyOptions } from "../apply.ts";
import { type Counter, countsOf } from "../counts.ts";
import { constantTooLarge, coveredOtherwise, notCovered, tokenDoesNotFit, tokenNotCovered } from "../errors.ts";
import { cannotFuseSeveral } from "../macro-errors.ts";
import { type Shaped, shapeOf } from "../rule-shape.ts";
import { checkTokens } from "../templates/tokens.ts";
import { type Rule, Transformation, type TypingEntry } from "../transformation.ts";
import { fuseRule } from "./fuse.ts";
import { correctedBy, writingFor } from "./growth.ts";

/** `outer o inner`, as one transformation. */
export function compose(outer: Transformation, inner: Transformation, operator: Span): Transformation {
  checkIncluded(writingFor(inner, outer.source, operator).target, outer.source, operator);
  // Always fused from the left: where two layers cancel, the other order would keep other spacing.
  const fuseNext = (fused: Transformation, layer: Transformation): Transformation =>
    fuse(correctedBy(fused, layer.target), writingFor(layer, fused.source, operator), operator);
  return checkTokens(inner.layers.reduce(fuseNext, outer));
}

function fuse(outer: Transformation, inner: Transformation, operator: Span): Transformation {
  const typing = new Map<string, TypingEntry>();
  for (const name of inner.source.names) {
    const middle = inner.typeOf(name);
    const type = outer.typeOf(middle);
    const span = (outer.typing.get(middle) ?? inner.typing.get(name))?.span ?? operator;
    if (outer.target.names.has(type)) typing.set(name, { type, span });
  }
  const middle = annotatedByBoth(inner.target, outer.source);
  let total = 0;
  const rules = new Map<string, Rule>();
  for (const [key, first] of inner.rules) {
    const fused = fuseRule(
      outer,
      first,
      middle,
      (span, size) => {
        if (total + size > limits().constant) throw new Failure(constantTooLarge(operator, { ...first, span }));
      },
      (rule) => layerOptions(outer, inner, first, rule, operator),
    );
    total += fused.tree.size;
    rules.set(key, fused);
  }
  const layers = [...outer.layers, ...inner.layers];
  return new Transformation({ source: inner.source, target: outer.target, typing, rules, layers });
}

/** What `apply` must know of a rule of the inner layer. `shaped` is that rule, perhaps with other spellings. */
function layerOptions(
  outer: Transformation,
  inner: Transformation,
  first: Rule,
  shaped: Shaped,
  operator: Span,
): ApplyOptions {
  let counter: Counter | undefined;
  const typeOf = (head: Tree): string[] => {
    const [chain, core] = belowChain(head);
    if (core.kind === "node") return [core.production.nonterminal];
    const slot = isHole(core) ? shapeOf(shaped).slotOf(core) : undefined;
    return slot ? [inner.typeOf(slot.name)] : chain.slice(-1).map(({ slots }) => slots[0].name);
  };
  return {
    isSingle(tree: Tree): boolean {
      counter ??= countsOf(inner).counterFor(shaped);
      return counter.isSingle(tree);
    },
    builtTypesIn: ({ list }: Fold): string[] =>
      shapeOf(shaped).sourceList(list) ? [] : shapeOf(shaped).headsOf(list).flatMap(typeOf),
    cannotFuse(type: string): never {
      throw new Failure(cannotFuseSeveral(operator, first, countsOf(outer).causeOf(type) as Rule, type));
    },
  };
}

function annotatedByBoth(written: Language, read: Language): Language {
  const productions = written.declared.map((each) => withAnnotationsOf(each, read.productions.get(each.key) ?? each));
  return new Language({ ...written, productions: byKey(productions) });
}

/** Fails unless every tree of `written` is a tree of `read`. */
export function checkIncluded(written: Language, read: Language, operator: Span): void {
  const faults = new Faults();
  const missing = written.declared.filter(({ key }) => !read.productions.has(key));
  if (missing.length > 0) faults.add(notCovered(operator, missing));
  for (const production of written.declared) {
    const other = read.productions.get(production.key);
    if (other && !sameProduction(production, other)) faults.add(coveredOtherwise(operator, production, other));
  }
  for (const [name, token] of written.tokens) {
    const other = read.tokens.get(name);
    if (!written.used.has(name) && !read.used.has(name)) continue;
    if (!other) {
      if (missing.length === 0) faults.add(tokenNotCovered(operator, name, token.span));
      continue;
    }
    const example = exampleOutside(token.pattern.regex, other.pattern.regex);
    if (example === undefined || onceFitted([written, name], [read, name])) continue;
    const notes = [
      { span: token.span, message: `the right side writes this ${name}` },
      { span: other.span, message: `the left side reads this ${name}` },
    ];
    faults.add(tokenDoesNotFit(operator, [name, name], example, notes));
  }
  faults.throwIfAny();
}
