// Where no annotation says what a template's name means, hygiene cannot keep it apart from the user's. So `run` warns.

import type { Language, Production } from "../../grammar/language.ts";
import { nameOf } from "../../grammar/name-equality.ts";
import { spellingsOf } from "../../grammar/spellings.ts";
import { binderTokensOf } from "../../grammar/syntax/resolve.ts";
import { childrenOf, subtrees, type Text, type Tree } from "../../grammar/syntax/tree.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import type { Diagnostic } from "../../text/diagnostic.ts";
import { nameClash } from "../errors.ts";
import type { Rule } from "../transformation.ts";
import { namesOf } from "./hygiene.ts";
import type { NameUsage, NameUsageFinder } from "./name-usage.ts";

/** A name that a template writes where no annotation speaks of it. */
interface Suspect {
  /** As the template spells it. */
  readonly name: string;
  readonly rule: Rule;
  /** The name of its token, and the target's production that holds it. */
  readonly type: string;
  readonly production: Production;
  /**
   * Whether it may be a member, like a method's name: the target says how other such tokens are bound, and the template
   * has this one in no other role. It then clashes only with a name that the user has as a variable.
   */
  readonly mayBeMember: boolean;
}

/** A word, perhaps after a sigil as in `%tmp`. */
const WORD: RegExp = /^[$%.:?@]?[\p{L}_][^\s"]*$/u;

/** By spelling. */
const knownSuspects: WeakMap<Language, WeakMap<Rule, Map<string, Suspect[]>>> = new WeakMap();

/** One warning for each name of `program` that a template in use writes too, at the name's first place. */
export function nameClashes(
  program: ParseTree,
  usage: NameUsage,
  finder: NameUsageFinder,
  target: Language,
): Diagnostic[] {
  const open = new Map<string, Suspect[]>();
  for (const rule of usage.rules) {
    for (const name of namesOf(rule, target).unannotated.keys()) {
      const suspects = usage.names.has(name) ? suspectsIn(rule, name, target) : [];
      const key = nameOf(name, target);
      if (suspects.length > 0) open.set(key, [...(open.get(key) ?? []), ...suspects]);
    }
  }
  if (open.size === 0) return [];
  const firsts = new Map<string, [node: number, Suspect]>();
  finder.forEachName(program, (node, { type, mayBeVariable }) => {
    const name = nameOf(program.text(node), target);
    const suspect = open.get(name)?.find((each) => each.type === type && (mayBeVariable || !each.mayBeMember));
    const [first] = firsts.get(name) ?? [];
    if (suspect && (first === undefined || program.start(node) < program.start(first)))
      firsts.set(name, [node, suspect]);
  });
  return [...firsts.values()]
    .sort(([a], [b]) => program.start(a) - program.start(b))
    .map(([node, { name, rule, production }]) => nameClash(program.span(node), name, rule, production));
}

function suspectsIn(rule: Rule, name: string, target: Language): Suspect[] {
  const ofTarget = knownSuspects.get(target) ?? new WeakMap<Rule, Map<string, Suspect[]>>();
  const ofRule = ofTarget.get(rule) ?? new Map<string, Suspect[]>();
  const suspects = ofRule.get(name) ?? findSuspects(rule, name, target);
  knownSuspects.set(target, ofTarget.set(rule, ofRule.set(name, suspects)));
  return suspects;
}

function findSuspects(rule: Rule, name: string, target: Language): Suspect[] {
  if (!WORD.test(name)) return [];
  const { tree, unannotated } = namesOf(rule, target);
  const places = [...subtrees(tree)].flatMap((each) =>
    each.kind === "node"
      ? each.args.flatMap((arg, slot) =>
          ownTokens(arg).flatMap((token) => (token.text === name ? { token, production: each.production, slot } : [])),
        )
      : [],
  );
  const roles = new Set(places.map(({ production, slot }) => `${production.key} ${slot}`));
  return places.flatMap(({ token, production, slot }) => {
    const type = production.slots[slot].name;
    if (!unannotated.get(name)?.has(token) || !isName(name, type, target)) return [];
    const mayBeMember = binderTokensOf(target).has(type) && roles.size === 1;
    return { name, rule, type, production: target.productions.get(production.key) ?? production, mayBeMember };
  });
}

/** The tokens of a slot that is a token or a list of them. */
function ownTokens(arg: Tree): Text[] {
  if (arg.kind === "text") return [arg];
  return arg.kind === "node" || arg.kind === "call" ? [] : childrenOf(arg).flatMap(ownTokens);
}

/**
 * Unlike prose, a name has no spaces. Unlike a token for a few keywords, it has other spellings like itself, and not
 * only in another letter case.
 */
function isName(text: string, type: string, target: Language): boolean {
  const isProse = target.tokens.get(type)?.pattern.regex.accepts(`${text} ${text.slice(-1)}`);
  if (isProse) return false;
  for (const other of spellingsOf(text, type, target)) if (other.toLowerCase() !== text.toLowerCase()) return true;
  return false;
}
