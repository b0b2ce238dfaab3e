import type { Language } from "../../grammar/language.ts";
import { spellingsOf } from "../../grammar/spellings.ts";
import { KIND, NODE_SIZE, type ParseTree } from "../../parser/tree/parse-tree.ts";
import { Failure } from "../../text/diagnostic.ts";
import { noFreshName } from "../../unparser/errors.ts";

/** New spellings for names, in one run. */
export class NameSupply {
  /** The tokens of the input, those that the rules spell, and all that `unique` has given. */
  private known: Set<string> | undefined;
  private readonly sequences: Map<string, Iterator<string>> = new Map();

  constructor(
    private readonly input: ParseTree | undefined,
    private readonly spelled: ReadonlySet<string>,
  ) {}

  /** Another spelling for `name`. Where a language's scopes are only approximate, it is unlike any name of the input too. */
  other(name: string, token: string, language: Language, isTaken: (spelling: string) => boolean): string {
    for (const spelling of spellingsOf(name, token, language)) {
      if (!isTaken(spelling) && !(language.approximate.size > 0 && this.used.has(spelling))) return spelling;
    }
    throw new Failure(noFreshName(undefined, name, token));
  }

  /** A spelling that nothing else has: `name` itself, if `mayKeep` and that is free. */
  unique(name: string, token: string, language: Language, mayKeep: boolean): string {
    const { used } = this;
    const key = `${token} ${name}`;
    const sequence = this.sequences.get(key) ?? spellingsOf(name, token, language);
    this.sequences.set(key, sequence);
    let spelling: string | undefined = mayKeep ? name : sequence.next().value;
    while (spelling !== undefined && used.has(spelling)) spelling = sequence.next().value;
    if (spelling === undefined) throw new Failure(noFreshName(undefined, name, token));
    used.add(spelling);
    return spelling;
  }

  /** For names that come from a host program, not from a parsed input. */
  reserve(spelling: string): void {
    this.used.add(spelling);
  }

  private get used(): Set<string> {
    if (this.known) return this.known;
    const { input } = this;
    this.known = new Set(this.spelled);
    for (let node = 0; input && node < input.nodes.length; node += NODE_SIZE) {
      if (input.nodes[node + KIND] < 0) this.known.add(input.text(node));
    }
    return this.known;
  }
}
