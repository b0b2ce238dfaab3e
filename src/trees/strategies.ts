// The strategies of rules/strategies.rw, on the host's own values. A test checks that the two give the same results.

import { type Deep, drive, tail } from "../text/trampoline.ts";
import { childOf, type TreeCursor } from "./cursor.ts";
import { noSuchMu, notAStrategy } from "./errors.ts";
import type { View } from "./view.ts";

/** A rule gives undefined where it fails. */
type Form =
  | { readonly kind: "Rule"; readonly attempt: (cursor: TreeCursor) => unknown }
  | { readonly kind: "Sequence" | "Choice"; readonly parts: readonly StrategyNode[] }
  | { readonly kind: "All" | "One"; readonly body: StrategyNode }
  | { readonly kind: "Mu"; readonly name: string; readonly body: StrategyNode }
  | { readonly kind: "Again"; readonly name: string };

export class StrategyNode {
  constructor(readonly form: Form) {}
}

/** The recursion binders (`Mu`) that enclose a strategy, innermost first. */
type MuScope = { readonly name: string; readonly body: StrategyNode; readonly outer: MuScope } | undefined;

function checked(given: unknown): StrategyNode {
  if (!(given instanceof StrategyNode)) throw notAStrategy(given);
  return given;
}

const Sequence = (...parts: StrategyNode[]): StrategyNode =>
  new StrategyNode({ kind: "Sequence", parts: parts.map(checked) });
const Choice = (...parts: StrategyNode[]): StrategyNode =>
  new StrategyNode({ kind: "Choice", parts: parts.map(checked) });
const All = (body: StrategyNode): StrategyNode => new StrategyNode({ kind: "All", body: checked(body) });
const One = (body: StrategyNode): StrategyNode => new StrategyNode({ kind: "One", body: checked(body) });
const Mu = (name: string, body: StrategyNode): StrategyNode =>
  new StrategyNode({ kind: "Mu", name, body: checked(body) });
const Again = (name: string): StrategyNode => new StrategyNode({ kind: "Again", name });
const Identity: StrategyNode = Sequence();
const attempt = (s: StrategyNode): StrategyNode => Choice(s, Identity);
const repeat = (s: StrategyNode): StrategyNode => Mu("repeat", attempt(Sequence(s, Again("repeat"))));
const onceTopDown = (s: StrategyNode): StrategyNode => Mu("onceTopDown", Choice(s, One(Again("onceTopDown"))));

export const COMBINATORS: object = {
  Identity,
  Fail: Choice(),
  Sequence,
  Choice,
  All,
  One,
  Mu,
  Again,
  try: attempt,
  repeat,
  topDown: (s: StrategyNode): StrategyNode => Mu("topDown", Sequence(s, All(Again("topDown")))),
  bottomUp: (s: StrategyNode): StrategyNode => Mu("bottomUp", Sequence(All(Again("bottomUp")), s)),
  onceTopDown,
  onceBottomUp: (s: StrategyNode): StrategyNode => Mu("onceBottomUp", Choice(One(Again("onceBottomUp")), s)),
  innermost: (s: StrategyNode): StrategyNode =>
    Mu("innermost", Sequence(All(Again("innermost")), attempt(Sequence(s, Again("innermost"))))),
  outermost: (s: StrategyNode): StrategyNode => repeat(onceTopDown(s)),
};

/** Applies a strategy to the subtree at a cursor. The result is undefined if the strategy fails. */
export function applyAt(view: View, strategy: unknown, cursor: TreeCursor): unknown {
  return drive(run(view, checked(strategy), undefined, cursor));
}

function* run(view: View, { form }: StrategyNode, scope: MuScope, cursor: TreeCursor): Deep<unknown> {
  switch (form.kind) {
    case "Rule":
      return form.attempt(cursor);
    case "Sequence": {
      let { value } = cursor;
      for (const part of form.parts) {
        value = yield run(view, part, scope, value === cursor.value ? cursor : { ...cursor, value });
        if (value === undefined) break;
      }
      return value;
    }
    case "Choice":
      for (const part of form.parts) {
        const result: unknown = yield run(view, part, scope, cursor);
        if (result !== undefined) return result;
      }
      return undefined;
    case "All":
    case "One": {
      const level = view.level(cursor);
      const parts = level.children.map(({ value }) => value);
      for (const i of parts.keys()) {
        const result: unknown = yield run(view, form.body, scope, childOf(cursor, level, i));
        if (result !== undefined) parts[i] = result;
        if (form.kind === "All" && result === undefined) return undefined;
        if (form.kind === "One" && result !== undefined) return view.rebuild(cursor.value, level, parts);
      }
      return form.kind === "All" ? view.rebuild(cursor.value, level, parts) : undefined;
    }
    case "Mu":
      return tail(run(view, form.body, { name: form.name, body: form.body, outer: scope }, cursor));
    case "Again": {
      let mu = scope;
      while (mu && mu.name !== form.name) mu = mu.outer;
      if (!mu) throw noSuchMu(form.name);
      return tail(run(view, mu.body, mu, cursor));
    }
  }
}
