import { type ImportedProduction, type ImportedRules, inPlaceOf, leastSet } from "../model/model.ts";
import type { NameAllocator } from "../model/names.ts";

/** What a text must not end in: a production, or anything that a name derives. */
export interface Ending {
  readonly productions?: ReadonlySet<ImportedProduction>;
  readonly name?: string;
  /** The rules that are treated like tokens, and not looked into. */
  readonly opaque?: ReadonlySet<string>;
}

/**
 * A greedy parser attaches what follows to the innermost construct that can take it. A grammar can say the same with
 * "closed" copies of rules, whose texts cannot end in that construct. Where a copy would be complicated, as for the
 * last element of a list, the original rule stays. That may leave an ambiguity, but never loses a text.
 */
export class Closing {
  /** The names with a text that has the ending. */
  private readonly open: ReadonlySet<string>;
  /** The open names that also have a text without it. */
  private readonly closable: ReadonlySet<string>;
  private readonly copies: Map<string, string> = new Map();

  constructor(
    private readonly rules: ImportedRules,
    private readonly names: NameAllocator,
    private readonly ending: Ending,
  ) {
    const seen = [...rules.values()].filter(({ name }) => name !== ending.name && !ending.opaque?.has(name));
    const open = leastSet(seen, (production, known) => this.mayHaveEnding(production, known));
    this.open = ending.name === undefined ? open : open.add(ending.name);
    this.closable = leastSet(
      seen.filter(({ name }) => open.has(name)),
      (production, known) => this.variants(production, known, (name) => name).length > 0,
    );
  }

  isOpen(name: string): boolean {
    return this.open.has(name);
  }

  isClosable(name: string): boolean {
    return this.closable.has(name);
  }

  /**
   * The variants of `production` that do not have the ending. If it never has the ending, that is the production
   * itself.
   */
  close(production: ImportedProduction): ImportedProduction[] {
    return this.variants(production, this.closable, (name) => this.closedName(name));
  }

  closedName(name: string): string {
    if (!this.copies.has(name)) this.copies.set(name, this.names.fresh(`${name}_closed`));
    return this.copies.get(name) as string;
  }

  /** Adds the rules for the names that `closedName` has returned. */
  addCopies(reason: string): void {
    for (const [original, name] of this.copies) {
      const alternatives = (this.rules.get(original)?.alternatives ?? []).flatMap((each) => this.close(each));
      this.rules.set(name, {
        name,
        owner: original,
        isCopy: true,
        alternatives: alternatives.map((each) => ({ ...each, comments: [] })),
        comments: [`Like ${original}, but ${reason}.`],
      });
    }
  }

  private mayHaveEnding(production: ImportedProduction, open: ReadonlySet<string>): boolean {
    if (this.ending.productions?.has(production)) return true;
    for (const item of production.parts.toReversed()) {
      if (item.kind === "literal") return false;
      if (open.has(item.name) || item.name === this.ending.name) return true;
      if (item.kind === "name" || item.repeat === "+") return false;
    }
    return false;
  }

  private variants(
    production: ImportedProduction,
    closable: ReadonlySet<string>,
    closed: (name: string) => string,
  ): ImportedProduction[] {
    if (this.ending.productions?.has(production)) return [];
    const last = production.parts.at(-1);
    if (!last || last.kind === "literal" || !this.mayHaveEnding(production, this.open)) return [production];
    const shorter = { ...production, parts: production.parts.slice(0, -1) };
    const isOpen = this.open.has(last.name);
    const isLost = isOpen && !closable.has(last.name);
    const isOptional = last.kind === "list" && last.repeat !== "+";
    if (isLost) return isOptional ? this.variants(shorter, closable, closed) : [];
    if (last.kind === "list" && last.repeat !== "?") return [production];
    const name = isOpen ? closed(last.name) : last.name;
    if (!isOptional || !this.mayHaveEnding(shorter, this.open))
      return [{ ...production, parts: [...shorter.parts, { ...last, name }] }];
    return [
      ...this.variants(shorter, closable, closed),
      { ...production, parts: [...shorter.parts, inPlaceOf(last, name)], tailAt: shorter.parts.length },
    ];
  }
}
