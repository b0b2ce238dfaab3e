// Where two alternatives match the same text, ANTLR takes the earlier one. Usually the text is a single token, as in
// `factor : variable | constant` where both may be a name. This removes such a token from the later alternative, by
// copying the rules that lead to it.
import type { Diagnostic } from "../../text/diagnostic.ts";
import { quote } from "../../text/words.ts";
import { overlapResolved, someOf } from "../errors.ts";
import { itemMayBeEmpty } from "../model/lookahead.ts";
import {
  type ImportedProduction,
  type ImportedRule,
  type ImportedRules,
  type Item,
  inPlaceOf,
  leastSet,
} from "../model/model.ts";
import type { NameAllocator } from "../model/names.ts";

/** If an alternative needs more copies than this, it is left to a preference. */
const MAX_COPIES: number = 6;

type Tokens = ReadonlySet<string>;

export function resolveOverlaps(rules: ImportedRules, names: NameAllocator, notes: Diagnostic[]): void {
  new Overlaps(rules, names).resolve(notes);
}

class Overlaps {
  private readonly nullable: ReadonlySet<string>;
  /** For each rule, the tokens that are a whole text of it by themselves. */
  private readonly singles: Map<string, Tokens> = new Map();
  private readonly copies: Map<string, string> = new Map();

  constructor(
    private readonly rules: ImportedRules,
    private readonly names: NameAllocator,
  ) {
    this.nullable = leastSet(rules.values(), ({ parts }, known) => parts.every((item) => itemMayBeEmpty(item, known)));
    for (const name of rules.keys()) this.singles.set(name, new Set());
    for (let hasGrown = true; hasGrown; ) {
      hasGrown = false;
      for (const { name, alternatives } of [...rules.values()].reverse()) {
        const tokens = new Set(alternatives.flatMap((production) => this.singlesOf(production)));
        hasGrown ||= tokens.size > (this.singles.get(name)?.size ?? 0);
        this.singles.set(name, tokens);
      }
    }
  }

  resolve(notes: Diagnostic[]): void {
    // Copies are appended to the map, so this loop visits them too.
    for (const rule of this.rules.values()) {
      const taken = new Map<string, ImportedProduction>();
      const alternatives = rule.alternatives.flatMap((production) => {
        const own = this.singlesOf(production);
        const shared = new Set(own.filter((token) => taken.has(token)));
        for (const token of own) if (!taken.has(token)) taken.set(token, production);
        if (shared.size === 0 || !this.isPlain(production, shared)) return production;
        const [first] = shared;
        notes.push(overlapResolved(production.span, [...shared], (taken.get(first) as ImportedProduction).span));
        return this.without(production, shared);
      });
      this.rules.set(rule.name, { ...rule, alternatives });
    }
  }

  private singlesOf({ parts }: ImportedProduction): string[] {
    const required = parts.filter((item) => !itemMayBeEmpty(item, this.nullable));
    return required.length > 1
      ? []
      : (required.length === 1 ? required : parts).flatMap((item) => this.singlesIn(item));
  }

  private singlesIn(item: Item): string[] {
    return item.kind === "literal" ? [quote(item.text)] : [...(this.singles.get(item.name) ?? [item.name])];
  }

  /**
   * Whether the tokens can be removed with only a few copies. Each production on the way must have exactly one required
   * part, its core, and otherwise only options.
   */
  private isPlain(production: ImportedProduction, tokens: Tokens): boolean {
    const copied = new Set<ImportedRule<Item>>();
    const all = [production];
    for (const each of all) {
      if (!this.singlesOf(each).some((token) => tokens.has(token))) continue;
      const [core, ...others] = each.parts.filter((item) => !isOptional(item));
      if (
        !core ||
        others.length > 0 ||
        each.parts.some((item) => item.kind !== "literal" && this.nullable.has(item.name))
      )
        return false;
      const rule = core.kind === "literal" ? undefined : this.rules.get(core.name);
      if (!rule || copied.has(rule)) continue;
      if (copied.add(rule).size > MAX_COPIES) return false;
      for (const alternative of rule.alternatives) all.push(alternative);
    }
    return true;
  }

  /**
   * Productions for all the texts of `production` except `tokens`: its core alone without them, and each longer form.
   */
  private without(production: ImportedProduction, tokens: Tokens): ImportedProduction[] {
    if (!this.singlesOf(production).some((token) => tokens.has(token))) return [production];
    const { parts } = production;
    const core = parts.find((item) => !isOptional(item)) as Item;
    const one: Item = core.kind === "list" ? inPlaceOf(core, core.name) : core;
    const variants: ImportedProduction[] = this.itemWithout(one, tokens).map((item) => ({
      ...production,
      parts: [item],
    }));
    for (const [i, item] of parts.entries()) {
      if (item.kind !== "list") continue;
      const present: Item = item.repeat === "?" ? inPlaceOf(item, item.name) : { ...item, repeat: "+" };
      const separator: Item[] = item.separator ? [{ kind: "literal", text: item.separator }] : [];
      const before = item === core ? [one, ...separator] : parts.indexOf(core) < i ? [one] : [];
      const tailAt = item.isLazy ? undefined : Math.min(before.length, 1);
      variants.push({ ...production, parts: [...before, present, ...parts.slice(i + 1)], tailAt });
    }
    return variants;
  }

  private itemWithout(item: Item, tokens: Tokens): Item[] {
    const rule = item.kind === "literal" ? undefined : this.rules.get(item.name);
    if (!rule) return [];
    const lost = this.singlesIn(item).filter((token) => tokens.has(token));
    const key = JSON.stringify([rule.name, lost]);
    let name = this.copies.get(key);
    if (name === undefined) {
      name = this.names.fresh(`${rule.name}_other`);
      this.copies.set(key, name);
      this.singles.set(name, new Set(this.singlesIn(item).filter((token) => !tokens.has(token))));
      const alternatives = rule.alternatives.flatMap((each) => this.without(each, tokens));
      this.rules.set(name, {
        name,
        owner: rule.name,
        isCopy: true,
        alternatives,
        comments: [`Like ${rule.name}, but not just ${someOf(lost)}.`],
      });
    }
    return this.rules.get(name)?.alternatives.length === 0 ? [] : [inPlaceOf(item, name)];
  }
}

function isOptional(item: Item): boolean {
  return item.kind === "list" && item.repeat !== "+";
}
