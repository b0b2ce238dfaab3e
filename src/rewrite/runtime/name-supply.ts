import type { Language } from "../../grammar/language.ts";
import { NameSet } from "../../grammar/name-equality.ts";
import { spellingsOf } from "../../grammar/spellings.ts";
import { KIND, NODE_SIZE, type ParseTree } from "../../parser/tree/parse-tree.ts";
import { Failure } from "../../text/diagnostic.ts";
import { noFreshName } from "../../unparser/errors.ts";

/** Generates the fresh names of one run. */
export class NameSupply {
  /** The spellings in use: the input's tokens, the names in templates, and all that `unique` has returned. */
  private known: Set<string> | undefined;
  /** The same as names, for each language in which a name has several spellings. */
  private readonly names: Map<Language, NameSet> = new Map();
  private readonly sequences: Map<string, Iterator<string>> = new Map();

  constructor(
    private readonly input: ParseTree | undefined,
    private readonly reservedNames: ReadonlySet<string>,
  ) {}

  /**
   * Returns a variant of `name` that is not taken. If the language's scopes are only approximate, the variant also
   * differs from every name of the input.
   */
  other(name: string, token: string, language: Language, isTaken: (spelling: string) => boolean): string {
    for (const spelling of spellingsOf(name, token, language)) {
      if (!isTaken(spelling) && !(language.approximate.size > 0 && this.isUsed(spelling, language))) return spelling;
    }
    throw new Failure(noFreshName(undefined, name, token));
  }

  /** Returns a spelling that nothing else has. That is `name` itself if it is unused and `mayKeep` is set. */
  unique(name: string, token: string, language: Language, mayKeep: boolean): string {
    const key = `${token} ${name}`;
    const sequence = this.sequences.get(key) ?? spellingsOf(name, token, language);
    this.sequences.set(key, sequence);
    let spelling: string | undefined = mayKeep ? name : sequence.next().value;
    while (spelling !== undefined && this.isUsed(spelling, language)) spelling = sequence.next().value;
    if (spelling === undefined) throw new Failure(noFreshName(undefined, name, token));
    this.reserve(spelling);
    return spelling;
  }

  isUsed(spelling: string, language: Language): boolean {
    if (language.nameRules.size === 0) return this.used.has(spelling);
    const names = this.names.get(language) ?? new NameSet(language, this.used);
    this.names.set(language, names);
    return names.has(spelling);
  }

  /** Marks a name as used that comes from a host program or a transformation, and not from a parsed input. */
  reserve(spelling: string): void {
    this.used.add(spelling);
    for (const names of this.names.values()) names.add(spelling);
  }

  private get used(): Set<string> {
    if (this.known) return this.known;
    const { input } = this;
    this.known = new Set(this.reservedNames);
    for (let node = 0; input && node < input.nodes.length; node += NODE_SIZE) {
      if (input.nodes[node + KIND] < 0) this.known.add(input.text(node));
    }
    return this.known;
  }
}
