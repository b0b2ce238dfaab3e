import type { Language } from "../../grammar/language.ts";
import { NameSet } from "../../grammar/name-equality.ts";
import { spellingsOf } from "../../grammar/spellings.ts";
import { type Fold, mapTokens, subtrees, type Text, type Tree } from "../../grammar/syntax/tree.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { noFreshName } from "../../unparser/errors.ts";
import { BETWEEN_GAPS, BEYOND } from "../../unparser/names.ts";
import { withLongForms } from "../../unparser/shorthands.ts";
import { type ApplyOptions, apply } from "../apply.ts";
import { nameCaptured } from "../errors.ts";
import { capturesIn } from "../hygiene/capture.ts";
import { namesOf, type RuleNames, unrenamedIn } from "../hygiene/hygiene.ts";
import type { Shaped } from "../rule-shape.ts";
import { type Rule, rule, type Transformation } from "../transformation.ts";

/**
 * A rule of the inner layer with `outer` applied to it. A fused rule is plain text like any other, so names that would
 * meet are told apart here, by their spelling; all others keep theirs. `middle` is the language between the layers.
 * `admit` is told the size of the result before it is built, roughly, and then before any work on its unshared form.
 */
export function fuseRule(
  outer: Transformation,
  written: Rule,
  middle: Language,
  admit: (at: Span, size: number) => void,
  optionsFor: (rule: Shaped) => ApplyOptions,
): Rule {
  const first = withoutChangedShorthands(written, middle, outer);
  const span = first.isIdentity ? outer.ruleFor(first.production).span : first.span;
  const productions = [...subtrees(first.tree)].flatMap((tree) => (tree.kind === "node" ? tree.production : []));
  const used = [...new Set(productions.map((each) => outer.ruleFor(each)))].filter(({ isIdentity }) => !isIdentity);
  const added = productions.map((each) => Math.max(0, outer.ruleFor(each).tree.size - each.slots.length));
  admit(
    span,
    added.reduce((sum, size) => sum + size, 0),
  );
  const applied = (tree: Tree, more?: ApplyOptions): Tree =>
    apply(outer, tree, {
      ...optionsFor({ production: first.production, tree }),
      admit: (size) => admit(span, size),
      ...more,
    });
  const plain = rule(first.production, applied(first.tree), span);
  admit(span, plain.tree.size);
  if (plain.isIdentity) return plain;
  return new Fusion(outer, first, namesOf(first, middle), used).run(plain, applied);
}

/** An outer rule would take a shorthand's token for one thing only, so a bound one is handed to it in the long form. */
function withoutChangedShorthands(first: Rule, middle: Language, outer: Transformation): Rule {
  if (!first.tree.hasTokens) return first;
  const { tree } = namesOf(first, middle);
  const long = withLongForms(tree, middle, ({ text, bound }, production) =>
    bound === undefined || first.fresh.has(text) || outer.ruleFor(production).isIdentity ? undefined : text,
  );
  return long === tree ? first : { ...first, tree: mapTokens(long, (token) => ({ ...token, bound: undefined })) };
}

/** The indexes of the names that a rule hoists out of its text, or out of a round. Two of one spelling would be one. */
function hoistedOut({ binders, bound }: RuleNames): Set<number> {
  const indexes = [...binders].flatMap(([token, binder]) =>
    typeof binder !== "string" && binder.isHoisted ? (token.bound as number) : [],
  );
  return new Set(indexes.filter((index) => bound[index].lasts === BEYOND));
}

class Fusion {
  private readonly target: Language;
  private readonly kept: readonly string[];
  /** The spellings in the inner rule, those that the outer rules reserve, and every one in use. */
  private readonly inner: NameSet;
  private readonly reserved: NameSet;
  private readonly taken: NameSet;
  private readonly instances: Map<Rule, Tree> = new Map();
  /** The spellings that the outer rules' `@fresh` names have got so far. */
  private readonly fresh: Set<string> = new Set();
  /** For each spelling that has been invented, the one that an author wrote. */
  private readonly originals: Map<string, string> = new Map();
  /** The outer rules that have been expanded so far. */
  private readonly expanded: Set<Rule> = new Set();

  constructor(
    private readonly outer: Transformation,
    private readonly first: Rule,
    private readonly own: RuleNames,
    private readonly used: readonly Rule[],
  ) {
    const spellingsIn = ({ tree }: Rule): string[] => tokensOf(tree).map(({ text }) => text);
    this.target = outer.target;
    this.kept = [first, ...used].flatMap(({ kept }) => [...kept]);
    this.inner = new NameSet(this.target, spellingsIn(first));
    this.reserved = new NameSet(
      this.target,
      used.flatMap((each) => [...namesOf(each, outer.target).reserved]),
    );
    this.taken = new NameSet(this.target, [first, ...used].flatMap(spellingsIn));
  }

  run(plain: Rule, applied: (tree: Tree, options: ApplyOptions) => Tree): Rule {
    const { own, reserved } = this;
    if ([this.first, ...this.used].every(({ tree }) => !tree.hasTokens)) return plain;
    // Where a name is also handed to a macro as a bare token, only the fused tree shows which tokens belong together.
    const isHandedOn = (text: string): boolean => this.target.hasScoping && own.unannotated.has(text);
    const ownTree = this.renamed(own, ({ text }) => reserved.has(text) && !isHandedOn(text));
    const built = applied(ownTree, {
      instance: (each) => this.instance(each),
      round: (each, fold) => this.round(each, fold),
      expandsEachCopy: this.used.some((each) => hoistedOut(namesOf(each, this.target)).size > 0),
    });
    const tree = this.withLongForms(this.withoutCaptures(built, ownTree));
    const present = new Set(tokensOf(tree).map(({ text }) => text));
    const kept = new Set(this.kept.filter((name) => present.has(name)));
    const fused = this.withFreshNames({ ...rule(plain.production, tree, plain.span), kept });
    return { ...fused, tree: this.withLongForms(fused.tree) };
  }

  private withLongForms(tree: Tree): Tree {
    return withLongForms(tree, this.target, ({ text }) => this.originals.get(text));
  }

  /** An outer rule's tree for one expansion. */
  private instance(expanded: Rule): Tree {
    const names = namesOf(expanded, this.target);
    const hoisted = new Set(Array.from(hoistedOut(names), (index) => names.bound[index]));
    const known = expanded.fresh.size + hoisted.size === 0 && this.instances.get(expanded);
    if (known) return known;
    const listed = new NameSet(this.target, [...this.kept, ...this.first.fresh, ...this.fresh]);
    const meets = ({ text, lasts }: RuleNames["bound"][number]): boolean =>
      listed.has(text) || (lasts > BETWEEN_GAPS && (this.inner.has(text) || this.reserved.has(text)));
    // A hoisted name would also meet those of the other expansions, even of the ones around this.
    const others = this.used.filter((each) => each !== expanded || this.expanded.has(each));
    const elsewhere = new NameSet(
      this.target,
      others.flatMap((each) => (hoisted.size > 0 ? namesOf(each, this.target).bound.map(({ text }) => text) : [])),
    );
    const tree = this.renamed(names, (name) => meets(name) || (hoisted.has(name) && elsewhere.has(name.text)));
    this.expanded.add(expanded);
    for (const name of expanded.fresh) this.fresh.add(name);
    this.instances.set(expanded, tree);
    return tree;
  }

  /** The step of a fold for one more round. No annotation tells its `@fresh` or hoisted names from the other rounds'. */
  private round(expanded: Rule, fold: Fold): Tree {
    const names = namesOf(expanded, this.target);
    const { bound, binders } = names;
    const listed = [...binders].flatMap(([token, binder]) =>
      typeof binder === "string" ? (token.bound as number) : [],
    );
    const own = [...listed, ...hoistedOut(names)].filter((index) => bound[index].home?.loop === fold.loop);
    if (own.length === 0) return fold.step;
    const spellings = new Map(
      Array.from(new Set(own), (index) => [index, this.newSpelling(bound[index].text, bound[index].type)]),
    );
    for (const [index, spelling] of spellings) if (listed.includes(index)) this.fresh.add(spelling);
    return mapTokens(fold.step, (token) => {
      const spelling = spellings.get(token.bound as number);
      return spelling === undefined ? token : { ...token, text: spelling };
    });
  }

  private renamed({ tree, bound }: RuleNames, mustChange: (name: RuleNames["bound"][number]) => boolean): Tree {
    const changed = new Map(bound.filter(mustChange).map(({ text, type }) => [text, type]));
    if (changed.size === 0) return tree;
    const spellings = new Map(Array.from(changed, ([text, type]) => [text, this.newSpelling(text, type)]));
    return mapTokens(tree, (token) =>
      token.bound === undefined ? token : { ...token, text: spellings.get(token.text) ?? token.text },
    );
  }

  /** An outer template may make a binder of an inner token that was none, as `(\$1.$3 $2)` does for a `let`. */
  private withoutCaptures(tree: Tree, ownTree: Tree): Tree {
    const unrenamed = unrenamedIn(this.used, this.target);
    if (![...unrenamed.keys()].some(({ text }) => this.inner.has(text))) return tree;
    const own = new Set(tokensOf(ownTree));
    const spellings = new Map<Text, string>();
    for (const { binder, type, tokens, other, isHidden, isFixed } of capturesIn(tree, this.target, {
      isOuter: (token) => own.has(token),
      isUnrenamedInTemplate: (token) => unrenamed.has(token),
      isBoundInTemplate: (token) => token.bound !== undefined && !own.has(token),
    })) {
      if (isFixed || this.first.kept.has(binder.text))
        throw new Failure(nameCaptured(this.first.span, binder.text, unrenamed.get(other) as Rule, isHidden));
      const spelling = this.newSpelling(binder.text, type);
      for (const token of tokens) spellings.set(token, spelling);
    }
    return mapTokens(tree, (token) => ({ ...token, text: spellings.get(token) ?? token.text }));
  }

  /** A name that a layer binds must stay fresh even if the target's annotations no longer show that it is bound. */
  private withFreshNames(fused: Rule): Rule {
    const before: Text[] = [];
    const after: Text[] = [];
    const unmarked = { ...fused, tree: mapTokens(fused.tree, (token) => ({ ...token, bound: undefined })) };
    mapTokens(fused.tree, (token) => before[before.push(token) - 1]);
    mapTokens(namesOf(unmarked, this.target).tree, (token) => after[after.push(token) - 1]);
    const isLost = (token: Text, i: number): boolean => token.bound !== undefined && after[i].bound === undefined;
    const listed = [...this.first.fresh, ...this.fresh];
    const lost = new Set(
      before
        .filter((token, i) => isLost(token, i) || (listed.includes(token.text) && token.bound !== undefined))
        .map(({ text }) => text),
    );
    if (lost.size === 0) return unmarked;
    // `@fresh` goes by spelling, so one that other tokens have too must change.
    const shared = new NameSet(
      this.target,
      before.filter(({ bound }) => bound === undefined).map(({ text }) => text),
    );
    const spellings = new Map<string, string>();
    const tree = mapTokens(fused.tree, (token, type) => {
      const { text, bound } = token;
      if (bound === undefined || !lost.has(text)) return { ...token, bound: undefined };
      if (!spellings.has(text)) spellings.set(text, shared.has(text) ? this.newSpelling(text, type) : text);
      return { ...token, bound: undefined, text: spellings.get(text) as string };
    });
    return { ...fused, tree, fresh: new Set(spellings.values()) };
  }

  private newSpelling(name: string, type: string): string {
    const token = this.target.tokens.has(type) ? type : this.outer.typeOf(type);
    for (const spelling of spellingsOf(name, token, this.target)) {
      if (this.taken.has(spelling)) continue;
      this.taken.add(spelling);
      this.originals.set(spelling, this.originals.get(name) ?? name);
      return spelling;
    }
    throw new Failure(noFreshName(this.first.span, name, token));
  }
}

function tokensOf(tree: Tree): Text[] {
  return [...subtrees(tree)].filter((each) => each.kind === "text");
}
