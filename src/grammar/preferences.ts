// `@prefer`, `@greedy` and `@lazy`, which choose among the trees of one text and remove none of the texts.
import { error, Failure } from "../text/diagnostic.ts";
import { greedOf, type Language, type Production, perLanguage } from "./language.ts";
import { Order } from "./precedence/order.ts";

export const hasPreferences: (language: Language) => boolean = perLanguage(
  ({ preferences, productions }) =>
    preferences.size > 0 || [...productions.values()].some(({ slots }) => slots.some(greedOf)),
);

/** A `@prefer` is kept as a ranking with one production on each level, so the same closure serves both declarations. */
const orderOf: (language: Language) => Order = perLanguage(({ preferences }) => new Order(preferences.values()));

export function prefers(language: Language, first: Production, second: Production): boolean {
  return orderOf(language).grouping(first.key, second.key) === "left";
}

/** Fails if a production is preferred to itself. A sum may close such a circle. */
export function checkPreferences(language: Language): void {
  const [first, ...others] = (language.preferences.size > 0 && orderOf(language).shortestCycle()) || [];
  if (!first) return;
  const circle = [first.from, first.to, ...others.map(({ to }) => to)].map(({ key }) => key).join(" > ");
  throw new Failure(
    error(first.from.span, `the preference goes in a circle: ${circle}`, {
      notes: others.map(({ from, to }) => ({ span: from.span, message: `here ${from.key} is preferred to ${to.key}` })),
      help: "the preferred production comes first; change one of these declarations",
    }),
  );
}
