// Applies a transformation to a term, and keeps the term's names and the templates' names apart as `run` does.

import { nameCaptured } from "../../cata/errors.ts";
import { type Capture, capturesIn } from "../../cata/hygiene/capture.ts";
import { unrenamedIn } from "../../cata/hygiene/hygiene.ts";
import type { Rule, Transformation } from "../../cata/transformation.ts";
import { NameSet } from "../../grammar/name-equality.ts";
import { bottomUp, list, node, type Text, type Tree, text } from "../../grammar/syntax/tree.ts";
import { noFreshName } from "../../unparser/errors.ts";
import type { RewriteTerm, Signature } from "../model/terms.ts";
import { isToken } from "../model/values.ts";
import { Expander } from "./expander.ts";
import type { Machine } from "./machine.ts";
import { childrenOf } from "./positions.ts";

export class Expansion {
  /** The spellings of the term's tokens and, once they are known, of those that are made from parts. */
  private readonly own: NameSet;
  /** The tokens of the templates in use that keep their spelling, so that the term's binders must yield. */
  private readonly unrenamed: ReadonlyMap<Text, Rule>;

  constructor(
    private readonly transformation: Transformation,
    private readonly target: Signature,
    private readonly machine: Machine,
    private readonly root: RewriteTerm,
  ) {
    this.own = new NameSet(target.language);
    const rules = new Set<Rule>();
    const terms = new Set([root]);
    for (const term of terms) {
      const rule = transformation.rules.get(term.con.name);
      if (rule && !rule.isIdentity) rules.add(rule);
      if (isToken(term)) this.own.add(term.args[0]);
      else for (const part of partsOf(term)) terms.add(part);
    }
    this.unrenamed = unrenamedIn(rules, target.language);
  }

  /** Whether one of the term's binders would meet a template's name. */
  hasCaptures(): boolean {
    if (!this.isAtRisk()) return false;
    const expander = this.expander();
    return this.captures(expander, expander.run(this.root)).found.length > 0;
  }

  /** Returns the list of the trees that the term becomes. */
  results(): RewriteTerm {
    const { machine, own, root } = this;
    let expander = this.expander();
    let results = expander.run(root);
    // A made name counts as the user's, but is known only once it has been built.
    const made = [...expander.made];
    for (const spelling of made) own.add(spelling);
    const { found, terms } = this.captures(expander, results);
    const taken = new NameSet(this.target.language, expander.fresh.taken);
    if (found.length > 0 || made.some((spelling) => taken.has(spelling))) {
      const sources = new Set(expander.sources.values());
      expander = this.expander();
      for (const { binder, space, type, other, isHidden, isFixed, tokens, isConsistent } of found) {
        const culprit = terms.get(binder) as RewriteTerm;
        const rule = this.unrenamed.get(other) as Rule;
        const members = Array.from(tokens, (token) => terms.get(token) as RewriteTerm);
        const isMade = !members.every((each) => sources.has(each));
        if (isFixed || isMade || !isConsistent || this.target.language.approximate.has(space))
          machine.failAt(culprit, (at) => nameCaptured(at ?? rule.span, binder.text, rule, isHidden));
        const spelling =
          expander.fresh.take({ text: binder.text, type }) ??
          machine.failAt(culprit, (at) => noFreshName(at, binder.text, type));
        for (const each of members) expander.renamed.set(each, spelling);
      }
      results = expander.run(root);
    }
    for (const spelling of [...expander.fresh.taken, ...made]) machine.supply.reserve(spelling);
    return results;
  }

  private expander(): Expander {
    const { machine, own } = this;
    const isReserved = (spelling: string): boolean =>
      own.has(spelling) || machine.supply.isUsed(spelling, this.target.language);
    return new Expander(this.transformation, this.target, machine, isReserved);
  }

  private isAtRisk(): boolean {
    return [...this.unrenamed.keys()].some((token) => this.own.has(token.text));
  }

  /** The captures in an expander's results. `terms` has, for each token that no template spells, the term that it copies. */
  private captures(
    { sources, spelled }: Expander,
    results: RewriteTerm,
  ): { found: Capture[]; terms: Map<Text, RewriteTerm> } {
    const terms = new Map<Text, RewriteTerm>();
    if (!this.isAtRisk()) return { found: [], terms };
    const copies = new Map<RewriteTerm, Text>();
    const tree = bottomUp(results, partsOf, (term, below: Tree[]): Tree => {
      if (!isToken(term)) return term.con.production ? node(term.con.production, below) : list(below);
      const source = sources.get(term) ?? term;
      const token = spelled.get(term) ?? copies.get(source) ?? text(term.args[0]);
      copies.set(source, token);
      if (!spelled.has(term)) terms.set(token, source);
      return token;
    });
    const found = capturesIn(tree, this.target.language, {
      isOuter: (token) => terms.has(token),
      isUnrenamedInTemplate: (token) => this.unrenamed.has(token),
      isBoundInTemplate: (token) => token.bound !== undefined,
    });
    return { found, terms };
  }
}

function partsOf(term: RewriteTerm): readonly RewriteTerm[] {
  return childrenOf(term) as readonly RewriteTerm[];
}
