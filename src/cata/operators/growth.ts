// How a transformation meets an older or a newer edition of its languages: `@since` and `@was`.

import type { Language, Production } from "../../grammar/language.ts";
import { corrected } from "../../grammar/operators/correct.ts";
import { dropping, unknownTo } from "../../grammar/operators/later.ts";
import { additionsWith, claimedBy, vacating } from "../../grammar/operators/vacate.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { misfittingAdditions } from "../counts.ts";
import { writesLaterAddition } from "../errors.ts";
import { shapeOf } from "../rule-shape.ts";
import { type Rule, Transformation } from "../transformation.ts";

/** The transformation with the corrections of `by` in both its languages. */
export function correctedBy(transformation: Transformation, by: Language): Transformation {
  const [source, target] = [transformation.source, transformation.target].map((each) => corrected(each, by));
  const isSame = source === transformation.source && target === transformation.target;
  return isSame ? transformation : new Transformation({ ...transformation, source, target });
}

/** The transformation as it is when its results must be trees of `read`. */
export function writingFor(transformation: Transformation, read: Language, operator: Span): Transformation {
  const updated = correctedBy(transformation, read);
  const names = claimedBy(updated.target, read).filter((name) => updated.target.names.has(name));
  const rest = withoutNames(updated, { written: names }, operator);
  return withoutAdditions(rest, { written: unknownTo(rest.target, read) }, operator);
}

/** The transformation whose source vacates the keys and names in `read`, and whose target those in `written`. */
export function withoutNames(
  transformation: Transformation,
  { read = [], written = [] }: { readonly read?: readonly string[]; readonly written?: readonly string[] },
  operator: Span,
): Transformation {
  if (read.length + written.length === 0) return transformation;
  const { source, target, typing, rules } = withoutAdditions(
    transformation,
    { read: additionsWith(transformation.source, read), written: additionsWith(transformation.target, written) },
    operator,
  );
  return new Transformation({ source: vacating(source, read), target: vacating(target, written), typing, rules });
}

/**
 * The transformation without later additions that it can no longer `read` or `write`. A rule that writes one drops out
 * with it if its own production came later too, and is a fault otherwise.
 */
export function withoutAdditions(
  transformation: Transformation,
  { read = [], written }: { readonly read?: readonly Production[]; readonly written: readonly Production[] },
  operator: Span,
): Transformation {
  if (read.length + written.length === 0) return transformation;
  const { source, target, typing, rules } = transformation;
  const writers = [...rules.values()].flatMap((rule): [Rule, Production][] => {
    const { subtrees } = shapeOf(rule);
    const keys = new Set([...subtrees].flatMap((tree) => (tree.kind === "node" ? tree.production.key : [])));
    const lost = written.find(({ key }) => keys.has(key));
    return lost ? [[rule, lost]] : [];
  });
  const faulty = writers.filter(([{ production }]) => source.productions.get(production.key)?.since === undefined);
  if (faulty.length > 0) throw new Failure(faulty.map(([rule, lost]) => writesLaterAddition(rule, lost, operator)));
  const unread = [...read, ...writers.map(([{ production }]) => source.productions.get(production.key) as Production)];
  return new Transformation({ source: dropping(source, unread), target: dropping(target, written), typing, rules });
}

/** The transformation without the later additions that have no place for the several results of its other rules. */
export function withoutMisfits(transformation: Transformation, at: Span): Transformation {
  return withoutAdditions(transformation, { read: misfittingAdditions(transformation), written: [] }, at);
}
