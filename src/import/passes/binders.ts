// Tosca extends ANTLR with options that say what binds a name: `V<boundvar=x>` is visible in each `e<bound=x>` of its
// alternative, and `V<symbol>` uses a name. This pairs them up, and prints them as `@binds` and `@refers`.
import type { Diagnostic } from "../../text/diagnostic.ts";
import { binderWithoutScope, namingTooDeep, scopeWithoutBinder } from "../errors.ts";
import type { ImportedProduction, ImportedRule, ImportedRules, Item, Naming } from "../model/model.ts";

type Slot = Exclude<Item, { kind: "literal" }>;

const SPACE: string = "variable";

/**
 * An option inside a sub-rule may have its partner outside. The sub-rule then stands for it: it declares the binder, or
 * is the scope as a whole.
 */
export function pairBinders(rules: ImportedRules, warnings: Diagnostic[]): void {
  const passedOn = new Map<string, Naming | undefined>();
  const isSubRule = ({ owner, isCopy }: ImportedRule<Item>): boolean => owner !== undefined && !isCopy;

  // `lower` adds a sub-rule before the rules that use it.
  for (const rule of rules.values()) {
    const alternatives = rule.alternatives.map((production) => ({
      ...production,
      parts: production.parts.map((item) =>
        item.kind !== "literal" && passedOn.get(item.name) ? { ...item, naming: passedOn.get(item.name) } : item,
      ),
    }));
    if (!alternatives.some((each) => slotsOf(each).some(({ naming }) => naming))) continue;
    const naming = isSubRule(rule) ? namingOf(alternatives) : undefined;
    for (const production of alternatives) {
      const { span } = production;
      for (const id of unpaired(production, "binder", "scope").filter((each) => each !== naming?.binder))
        warnings.push(isSubRule(rule) ? namingTooDeep(span, "boundvar", id) : binderWithoutScope(span, id));
      for (const id of unpaired(production, "scope", "binder").filter((each) => each !== naming?.scope))
        warnings.push(isSubRule(rule) ? namingTooDeep(span, "bound", id) : scopeWithoutBinder(span, id));
    }
    passedOn.set(rule.name, naming);
    rules.set(rule.name, {
      ...rule,
      alternatives: alternatives.map((each) => ({ ...each, declares: naming?.binder })),
    });
  }
}

/** What a sub-rule is to the alternative around it. It can be a scope only if all of it is in that scope. */
function namingOf(alternatives: readonly ImportedProduction[]): Naming | undefined {
  const [binder] = alternatives.flatMap((each) => unpaired(each, "binder", "scope"));
  const scope = alternatives
    .flatMap((each) => unpaired(each, "scope", "binder"))
    .find((id) => alternatives.flatMap(slotsOf).every(({ naming }) => naming?.scope === id));
  return binder === undefined && scope === undefined ? undefined : { binder, scope };
}

function unpaired(production: ImportedProduction, role: "binder" | "scope", partner: "binder" | "scope"): string[] {
  const namings = slotsOf(production).flatMap(({ naming }) => naming ?? []);
  return namings.flatMap((each) => each[role] ?? []).filter((id) => !namings.some((other) => other[partner] === id));
}

function slotsOf({ parts }: ImportedProduction): Slot[] {
  return parts.filter((item) => item.kind !== "literal");
}

/** The annotations to print after a production's symbols. */
export function annotationsOf(production: ImportedProduction): string[] {
  const slots = slotsOf({ ...production, parts: production.marked ?? production.parts });
  return slots.flatMap(({ naming: { binder, isUse } = {} }, i) => {
    const own = `${SPACE} $${i + 1}`;
    if (binder === undefined) return isUse ? `@refers ${own}` : [];
    const scopes = slots.flatMap(({ naming }, j) => (naming?.scope === binder ? `$${j + 1}` : [])).join(", ");
    if (binder === production.declares) return `@declares ${own}${scopes && ` in ${scopes}`}`;
    // A binder without a scope still binds itself, so that it is not taken for a free name.
    return `@binds ${own} in ${scopes || `$${i + 1}`}`;
  });
}
