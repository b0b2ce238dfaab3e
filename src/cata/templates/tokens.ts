import type { Language } from "../../grammar/language.ts";
import { corrected, narrowed, onceFitted } from "../../grammar/operators/correct.ts";
import { partsOf } from "../../grammar/parts.ts";
import { givesText } from "../../grammar/syntax/made-tokens.ts";
import { childrenOf, isHole, type Tree } from "../../grammar/syntax/tree.ts";
import { exampleOutside } from "../../regular/decide.ts";
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import { textDoesNotFit, tokenDoesNotFit, tokenToNonterminal, undefinedInTarget } from "../errors.ts";
import { shapeOf } from "../rule-shape.ts";
import { type Rule, Transformation } from "../transformation.ts";

/**
 * Fails unless every token that a rule copies, and every text that it spells, fits its place in the target. A name
 * that is still undefined passes, so this runs again whenever a transformation grows.
 *
 * A correction must not break what worked before it. So the source takes those of the target, and where a token has
 * stopped fitting through one, the source reads only the texts that still fit.
 */
export function checkTokens(given: Transformation): Transformation {
  const faults: Diagnostic[] = [];
  const { target } = given;
  let transformation = withSource(given, corrected(given.source, target));
  for (const [name, rule] of copiedTokens(transformation)) {
    const fault = misfit(transformation, name, rule);
    if (!fault) continue;
    const { source } = transformation;
    const type = transformation.typeOf(name);
    const limit = onceFitted([source, name], [target, type]) && target.tokens.get(type)?.pattern;
    if (limit) transformation = withSource(transformation, narrowed(source, name, limit));
    else faults.push(fault);
  }
  for (const rule of transformation.rules.values()) {
    for (const [name, text] of spelledTokens(transformation, rule)) {
      if (text === undefined) continue;
      const fits = target.tokens.get(name)?.pattern.regex.accepts(text) ?? !target.defines(name);
      if (!fits) faults.push(textDoesNotFit(rule.span, text, name, target));
    }
  }
  if (faults.length > 0) throw new Failure(faults);
  return transformation;
}

function withSource(transformation: Transformation, source: Language): Transformation {
  return source === transformation.source ? transformation : new Transformation({ ...transformation, source });
}

/** Before a run, no token that is written may still be undefined. */
export function checkTokensDefined(transformation: Transformation): void {
  const { target } = transformation;
  const written = new Map(
    Array.from(copiedTokens(transformation), ([name, rule]) => [transformation.typeOf(name), rule]),
  );
  for (const rule of transformation.rules.values()) {
    for (const [name] of spelledTokens(transformation, rule)) written.set(name, rule);
  }
  const missing = [...written].filter(([name]) => !target.defines(name));
  if (missing.length > 0) throw new Failure(missing.map(([name, rule]) => undefinedInTarget(rule.span, name, target)));
}

/** The gaps whose trees a rule may write, or go over. One that only gives its text to a made token is not among them. */
export function usedGaps(tree: Tree): Set<number> {
  const reached = new Set([tree]);
  for (const each of reached)
    for (const child of each.kind === "call" && givesText(each) ? [] : childrenOf(each)) reached.add(child);
  return new Set([...reached].flatMap((each) => (each.kind === "gap" ? [each.index] : [])));
}

/** What a rule may put into each place of its tree, below any lists and folds, with the target's name for the place. */
export function placedHeads(transformation: Transformation, rule: Rule): [type: string, head: Tree][] {
  const shape = shapeOf(rule);
  const places: [string, Tree][] = [[transformation.typeOf(rule.production.nonterminal), rule.tree]];
  for (const tree of shape.subtrees) {
    if (tree.kind === "node")
      for (const [i, slot] of tree.production.slots.entries()) places.push([slot.name, tree.args[i]]);
  }
  return places.flatMap(([type, tree]) =>
    tree.kind === "node" ? [] : shape.headsOf(tree).map((head): [string, Tree] => [type, head]),
  );
}

/** The source's tokens that reach the output, each with a rule that copies it. */
function copiedTokens(transformation: Transformation): Map<string, Rule> {
  const { source, rules } = transformation;
  const copied = new Map<string, Rule>();
  for (const rule of rules.values()) {
    const open = partsOf(rule.production)
      .map(({ slot }) => slot.name)
      .filter((name) => source.tokens.has(name) && !copied.has(name));
    if (open.length === 0) continue;
    const placed = placedHeads(transformation, rule).map(
      ([, head]) => isHole(head) && shapeOf(rule).slotOf(head)?.name,
    );
    for (const name of open) if (placed.includes(name)) copied.set(name, rule);
  }
  return copied;
}

/** The tokens that a rule writes by itself. One that is made from parts has no text yet. */
function spelledTokens(transformation: Transformation, rule: Rule): [name: string, text: string | undefined][] {
  if (rule.isIdentity) return [];
  return placedHeads(transformation, rule).flatMap(([type, head]): [string, string | undefined][] =>
    head.kind === "text" || head.kind === "call" ? [[type, head.kind === "text" ? head.text : undefined]] : [],
  );
}

function misfit(transformation: Transformation, name: string, rule: Rule): Diagnostic | undefined {
  const { source, target } = transformation;
  const type = transformation.typeOf(name);
  const [from, to] = [source.tokens.get(name), target.tokens.get(type)];
  if (from && target.nonterminals.has(type)) return tokenToNonterminal(rule.span, name, type, target, from.pattern);
  const example = from && to && exampleOutside(from.pattern.regex, to.pattern.regex);
  if (example === undefined) return undefined;
  return tokenDoesNotFit(rule.span, [name, type], example, [
    { span: from?.span, message: `the source's ${name} is defined here` },
    { span: to?.span, message: `the target's ${type} is defined here` },
  ]);
}
