import { childrenOf, subtrees, type Tree, unpadded } from "../../grammar/syntax/tree.ts";
import { exampleOutside } from "../../regular/decide.ts";
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import { textDoesNotFit, tokenDoesNotFit, tokenToNonterminal, undefinedInTarget } from "../errors.ts";
import type { Rule, Transformation } from "../transformation.ts";

/**
 * Fails unless every token that a rule copies, and every text that it spells, fits its place in the target. A name
 * that is still undefined passes, so this runs again whenever a transformation grows.
 */
export function checkTokens(transformation: Transformation): Transformation {
  const faults: Diagnostic[] = [];
  for (const [name, rule] of copiedTokens(transformation)) {
    const fault = misfit(transformation, name, rule);
    if (fault) faults.push(fault);
  }
  const { target } = transformation;
  for (const rule of transformation.rules.values()) {
    for (const [name, text] of spelledTokens(transformation, rule)) {
      const fits = target.tokens.get(name)?.pattern.regex.accepts(text) ?? !target.defines(name);
      if (!fits) faults.push(textDoesNotFit(rule.span, text, name, target));
    }
  }
  if (faults.length > 0) throw new Failure(faults);
  return transformation;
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

export function usedGaps(tree: Tree): Set<number> {
  return new Set([...subtrees(tree)].flatMap((each) => (each.kind === "gap" ? [each.index] : [])));
}

/** The source's tokens that reach the output, each with a rule that copies it. */
function copiedTokens({ source, rules }: Transformation): Map<string, Rule> {
  const copied = new Map<string, Rule>();
  for (const rule of rules.values()) {
    for (const [index, { name }] of rule.production.slots.entries()) {
      if (source.tokens.has(name) && !copied.has(name) && usedGaps(rule.tree).has(index)) copied.set(name, rule);
    }
  }
  return copied;
}

function spelledTokens(transformation: Transformation, rule: Rule): [name: string, text: string][] {
  if (rule.isIdentity) return [];
  const found: [string, string][] = [];
  const collect = (name: string, tree: Tree): void => {
    const inner = unpadded(tree);
    if (inner.kind === "text") found.push([name, inner.text]);
    else if (inner.kind !== "node") for (const part of childrenOf(inner)) collect(name, part);
  };
  collect(transformation.typeOf(rule.production.nonterminal), rule.tree);
  for (const tree of subtrees(rule.tree)) {
    if (tree.kind === "node") for (const [i, slot] of tree.production.slots.entries()) collect(slot.name, tree.args[i]);
  }
  return found;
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
