import type { Language } from "../grammar/language.ts";
import { nameOf } from "../grammar/name-equality.ts";
import { spellingsOf } from "../grammar/spellings.ts";
import type { Fold } from "../grammar/syntax/tree.ts";
import { Failure } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { noFreshName } from "./errors.ts";

/**
 * How long a bound name holds its spelling: until the next gap, until the end of its template, or for ever, since it is
 * still visible after the template.
 */
export const BETWEEN_GAPS = 0;
export const THROUGHOUT = 1;
export const BEYOND = 2;

/** A name that a template binds. */
export interface BoundName {
  readonly text: string;
  /** The name of its token. */
  readonly type: string;
  /** For how long no other name may have its spelling. */
  readonly lasts: number;
  /** The innermost fold whose step holds all its tokens. Each round of that one spells it anew. */
  readonly home?: Fold;
}

/** The names of one output. */
export interface Naming {
  readonly fresh: FreshNames;
  /** By node, the new spellings of the user's own tokens. */
  readonly renamed: ReadonlyMap<number, string>;
  /** Gets the texts of the tokens that are made from parts. */
  readonly made: Set<string>;
}

/** The usable spellings of one name, in the order of preference. */
interface Supply {
  readonly spellings: string[];
  readonly more: Iterator<string>;
  /** All spellings before this index are in use. */
  firstFree: number;
}

/** Spells the names that templates bind in one output. A name keeps its author's spelling if nothing else has it. */
export class FreshNames {
  /** Every spelling that was given out in place of another. */
  readonly invented: Set<string> = new Set();
  /** Every spelling that was given out. */
  readonly taken: Set<string> = new Set();
  private readonly supplies: Map<string, Supply> = new Map();
  /** By name, since two spellings may be one name. */
  private readonly inUse: Map<string, [Supply, index: number]> = new Map();

  /** `isReserved` holds for the user's names, and for those that templates use without binding them. */
  constructor(
    private readonly target: Language,
    private readonly isReserved: (spelling: string) => boolean,
  ) {}

  /** Undefined if the token has no spelling left. */
  take({ text, type }: Pick<BoundName, "text" | "type">): string | undefined {
    const supply = this.supplyFor(text, type);
    for (; ; supply.firstFree++) {
      while (supply.firstFree === supply.spellings.length) {
        const { done, value } = supply.more.next();
        if (done) return undefined;
        if (!this.isReserved(value)) supply.spellings.push(value);
      }
      const spelling = supply.spellings[supply.firstFree];
      const name = nameOf(spelling, this.target);
      if (this.inUse.has(name)) continue;
      this.inUse.set(name, [supply, supply.firstFree]);
      this.taken.add(spelling);
      if (spelling !== text) this.invented.add(spelling);
      return spelling;
    }
  }

  /** At the end of its expansion a spelling is free again, unless its name is visible beyond. */
  release(spelling: string): void {
    const name = nameOf(spelling, this.target);
    const [supply, index] = this.inUse.get(name) as [Supply, number];
    supply.firstFree = Math.min(supply.firstFree, index);
    this.inUse.delete(name);
  }

  private supplyFor(text: string, type: string): Supply {
    const key = `${type} ${text}`;
    if (!this.supplies.has(key)) {
      const spellings = this.isReserved(text) ? [] : [text];
      this.supplies.set(key, { spellings, more: spellingsOf(text, type, this.target), firstFree: 0 });
    }
    return this.supplies.get(key) as Supply;
  }
}

/** The names of one expansion, or with a `home` those of one round. Those that no gap can see give their spellings back before each gap. */
export class BoundNames {
  private readonly spellings: (string | undefined)[] = [];
  private passing: number[] = [];
  private isBegun: boolean = false;

  constructor(
    private readonly names: readonly BoundName[],
    private readonly fresh: FreshNames,
    private readonly place: Span,
    private readonly home?: Fold,
  ) {}

  /** Spells the names that a gap may see, before any gap can take their spellings. False if that is done already. */
  begin(): boolean {
    if (this.isBegun) return false;
    this.isBegun = true;
    for (const [i, { lasts, home }] of this.names.entries())
      if (lasts > BETWEEN_GAPS && home === this.home) this.spell(i);
    return true;
  }

  spell(index: number): string {
    const known = this.spellings[index];
    if (known !== undefined) return known;
    const name = this.names[index];
    const spelling = this.fresh.take(name);
    if (spelling === undefined) throw new Failure(noFreshName(this.place, name.text, name.type));
    this.spellings[index] = spelling;
    if (name.lasts === BETWEEN_GAPS) this.passing.push(index);
    return spelling;
  }

  enterGap(): void {
    if (this.passing.length === 0) return;
    for (const index of this.passing) {
      this.fresh.release(this.spellings[index] as string);
      this.spellings[index] = undefined;
    }
    this.passing = [];
  }

  finish(): void {
    this.enterGap();
    this.isBegun = false;
    for (const [i, { lasts, home }] of this.names.entries()) {
      if (lasts !== THROUGHOUT || home !== this.home) continue;
      this.fresh.release(this.spell(i));
      this.spellings[i] = undefined;
    }
  }
}
