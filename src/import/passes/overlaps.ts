// Where two alternatives match one text, ANTLR takes the earlier. No grammar can say that in general, but mostly the
// text is a single token, as in `factor : variable | constant` where both may be a name. Such a token is taken out of
// the later alternative, by way of copies of the rules that lead to it.
import type { Diagnostic } from "../../text/diagnostic.ts";
import { quote } from "../../text/words.ts";
import { overlapSettled, someOf } from "../errors.ts";
import { type ImportedProduction, type ImportedRule, type ImportedRules, type Item, leastSet } from "../model/model.ts";
import type { NameAllocator } from "../model/names.ts";

/** Beyond this many copies for one alternative the result is better left ambiguous, for its owner to fix. */
const MOST_COPIES: number = 6;

type Tokens = ReadonlySet<string>;

export function settleOverlaps(rules: ImportedRules, names: NameAllocator, notes: Diagnostic[]): void {
  new Overlaps(rules, names).settle(notes);
}

class Overlaps {
  private readonly nullable: ReadonlySet<string>;
  /** The tokens that each rule may consist of alone. */
  private readonly singles: Map<string, Tokens> = new Map();
  private readonly copies: Map<string, string> = new Map();

  constructor(
    private readonly rules: ImportedRules,
    private readonly names: NameAllocator,
  ) {
    this.nullable = leastSet(rules.values(), ({ parts }, known) => parts.every((item) => mayBeEmpty(item, known)));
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

  settle(notes: Diagnostic[]): void {
    // The copies come to stand at the end of the map, and so have their turn too.
    for (const rule of this.rules.values()) {
      const taken = new Map<string, ImportedProduction>();
      const alternatives = rule.alternatives.flatMap((production) => {
        const own = this.singlesOf(production);
        const shared = new Set(own.filter((token) => taken.has(token)));
        for (const token of own) if (!taken.has(token)) taken.set(token, production);
        if (shared.size === 0 || !this.isPlain(production, shared)) return production;
        const [first] = shared;
        notes.push(overlapSettled(production.span, [...shared], (taken.get(first) as ImportedProduction).span));
        return this.without(production, shared);
      });
      this.rules.set(rule.name, { ...rule, alternatives });
    }
  }

  private singlesOf({ parts }: ImportedProduction): string[] {
    const solid = parts.filter((item) => !mayBeEmpty(item, this.nullable));
    return solid.length > 1 ? [] : (solid.length === 1 ? solid : parts).flatMap((item) => this.singlesIn(item));
  }

  private singlesIn(item: Item): string[] {
    return item.kind === "literal" ? [quote(item.text)] : [...(this.singles.get(item.name) ?? [item.name])];
  }

  /** Whether few copies will do, each of productions that have one part which must be there and options beside it. */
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
      if (copied.add(rule).size > MOST_COPIES) return false;
      for (const alternative of rule.alternatives) all.push(alternative);
    }
    return true;
  }

  /** Productions for all texts of this one but `tokens`: its core alone without them, and whatever is longer. */
  private without(production: ImportedProduction, tokens: Tokens): ImportedProduction[] {
    if (!this.singlesOf(production).some((token) => tokens.has(token))) return [production];
    const { parts } = production;
    const core = parts.find((item) => !isOptional(item)) as Item;
    const one: Item = core.kind === "list" ? { kind: "name", name: core.name } : core;
    const ways = this.itemWithout(one, tokens).map((item) => [item]);
    for (const [i, item] of parts.entries()) {
      if (item.kind !== "list") continue;
      const present: Item = item.repeat === "?" ? { kind: "name", name: item.name } : { ...item, repeat: "+" };
      const separator: Item[] = item.separator ? [{ kind: "literal", text: item.separator }] : [];
      const before = item === core ? [one, ...separator] : parts.indexOf(core) < i ? [one] : [];
      ways.push([...before, present, ...parts.slice(i + 1)]);
    }
    return ways.map((way) => ({ ...production, parts: way }));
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
    return this.rules.get(name)?.alternatives.length === 0 ? [] : [{ kind: "name", name }];
  }
}

function isOptional(item: Item): boolean {
  return item.kind === "list" && item.repeat !== "+";
}

function mayBeEmpty(item: Item, nullable: ReadonlySet<string>): boolean {
  return isOptional(item) || (item.kind !== "literal" && nullable.has(item.name));
}
