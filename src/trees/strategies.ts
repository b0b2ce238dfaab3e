// The strategies of rules/strategies.rw, on the host's own values. A test holds the two to the same results.

import { type Deep, drive, tail } from "../rewrite/model/trampoline.ts";
import { childOf, type Place } from "./cursor.ts";
import { noSuchMu, notAStrategy } from "./errors.ts";
import type { View } from "./view.ts";

/** A rule gives undefined where it fails. */
type Form =
  | { readonly kind: "Rule"; readonly attempt: (place: Place) => unknown }
  | { readonly kind: "Sequence" | "Choice"; readonly parts: readonly Strategy[] }
  | { readonly kind: "All" | "One"; readonly body: Strategy }
  | { readonly kind: "Mu"; readonly name: string; readonly body: Strategy }
  | { readonly kind: "Again"; readonly name: string };

export class Strategy {
  constructor(readonly form: Form) {}
}

/** The Mus around a strategy, the innermost first. */
type Mus = { readonly name: string; readonly body: Strategy; readonly outer: Mus } | undefined;

function checked(given: unknown): Strategy {
  if (!(given instanceof Strategy)) throw notAStrategy(given);
  return given;
}

const Sequence = (...parts: Strategy[]): Strategy => new Strategy({ kind: "Sequence", parts: parts.map(checked) });
const Choice = (...parts: Strategy[]): Strategy => new Strategy({ kind: "Choice", parts: parts.map(checked) });
const All = (body: Strategy): Strategy => new Strategy({ kind: "All", body: checked(body) });
const One = (body: Strategy): Strategy => new Strategy({ kind: "One", body: checked(body) });
const Mu = (name: string, body: Strategy): Strategy => new Strategy({ kind: "Mu", name, body: checked(body) });
const Again = (name: string): Strategy => new Strategy({ kind: "Again", name });
const Identity: Strategy = Sequence();
const attempt = (s: Strategy): Strategy => Choice(s, Identity);
const repeat = (s: Strategy): Strategy => Mu("repeat", attempt(Sequence(s, Again("repeat"))));
const onceTopDown = (s: Strategy): Strategy => Mu("onceTopDown", Choice(s, One(Again("onceTopDown"))));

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
  topDown: (s: Strategy): Strategy => Mu("topDown", Sequence(s, All(Again("topDown")))),
  bottomUp: (s: Strategy): Strategy => Mu("bottomUp", Sequence(All(Again("bottomUp")), s)),
  onceTopDown,
  onceBottomUp: (s: Strategy): Strategy => Mu("onceBottomUp", Choice(One(Again("onceBottomUp")), s)),
  innermost: (s: Strategy): Strategy =>
    Mu("innermost", Sequence(All(Again("innermost")), attempt(Sequence(s, Again("innermost"))))),
  outermost: (s: Strategy): Strategy => repeat(onceTopDown(s)),
};

/** Undefined if it fails. */
export function applyAt(view: View, strategy: unknown, place: Place): unknown {
  return drive(run(view, checked(strategy), undefined, place));
}

function* run(view: View, { form }: Strategy, mus: Mus, place: Place): Deep<unknown> {
  switch (form.kind) {
    case "Rule":
      return form.attempt(place);
    case "Sequence": {
      let { value } = place;
      for (const part of form.parts) {
        value = yield run(view, part, mus, value === place.value ? place : { ...place, value });
        if (value === undefined) break;
      }
      return value;
    }
    case "Choice":
      for (const part of form.parts) {
        const result: unknown = yield run(view, part, mus, place);
        if (result !== undefined) return result;
      }
      return undefined;
    case "All":
    case "One": {
      const level = view.level(place);
      const parts = level.children.map(({ value }) => value);
      for (const i of parts.keys()) {
        const result: unknown = yield run(view, form.body, mus, childOf(place, level, i));
        if (result !== undefined) parts[i] = result;
        if (form.kind === "All" && result === undefined) return undefined;
        if (form.kind === "One" && result !== undefined) return view.rebuild(place.value, level, parts);
      }
      return form.kind === "All" ? view.rebuild(place.value, level, parts) : undefined;
    }
    case "Mu":
      return tail(run(view, form.body, { name: form.name, body: form.body, outer: mus }, place));
    case "Again": {
      let mu = mus;
      while (mu && mu.name !== form.name) mu = mu.outer;
      if (!mu) throw noSuchMu(form.name);
      return tail(run(view, mu.body, mu, place));
    }
  }
}
