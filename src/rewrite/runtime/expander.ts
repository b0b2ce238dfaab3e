// Interprets a transformation's rules on a term, whatever their forms. It takes their parts in the order in which the
// unparser's walk writes them, so that bound names get the spellings that `run` gives them.
import { countsOf } from "../../cata/counts.ts";
import { namesOf } from "../../cata/hygiene/hygiene.ts";
import type { Rule, Transformation } from "../../cata/transformation.ts";
import { isChain } from "../../grammar/chains.ts";
import type { Production, Slot } from "../../grammar/language.ts";
import { asMap, belowChain } from "../../grammar/syntax/folds.ts";
import { characterMapOf, mapCharacters } from "../../grammar/syntax/made-tokens.ts";
import {
  type Call,
  type Fold,
  type Hole,
  isHole,
  type Loop,
  spacesOf,
  type Text,
  type Tree,
} from "../../grammar/syntax/tree.ts";
import { Failure } from "../../text/diagnostic.ts";
import { limits } from "../../text/limits.ts";
import { type Deep, drive, tail } from "../../text/trampoline.ts";
import { madeTokenDoesNotFit, outputTooLong } from "../../unparser/errors.ts";
import { type BoundName, BoundNames, FreshNames } from "../../unparser/names.ts";
import { shorthandsOf } from "../../unparser/shorthands.ts";
import {
  KEPT,
  NO_ORIGIN,
  RESPACED,
  RewriteTerm,
  type Signature,
  spacingOf,
  type TermSpacing,
  type Value,
} from "../model/terms.ts";
import { cons, elementsOf, isToken, NIL } from "../model/values.ts";
import { writePart } from "../print/output.ts";
import type { Machine } from "./machine.ts";
import { longForm } from "./shorthands.ts";

/** A part of the term that is transformed. For a list, `slot` is the list's. */
interface Argument {
  readonly term: RewriteTerm;
  readonly slot?: Slot;
}

/** A part of a rule's tree. */
interface Instance {
  readonly tree: Tree;
  readonly scope: Scope;
}

/** What a hole stands for. `chain` has the chain productions that were above the list that it is taken from. */
type Item = (Argument | Instance) & { readonly chain?: readonly Production[] };

/** A place within the use of a rule for `term`: at its top, or in the step of a fold, for one element. */
interface Scope {
  readonly rule: Rule;
  readonly bound: readonly BoundName[];
  readonly term: RewriteTerm;
  readonly round?: Round;
  /** The spellings of the names that are bound just here. */
  names?: BoundNames;
}

interface Round {
  readonly fold: Fold;
  /** The element of the outermost round comes first. */
  readonly elements: readonly Item[];
  readonly index: number;
  readonly outer: Scope;
  /** In a fold that gives a text, the result of the inner rounds. */
  readonly text?: string;
}

/** The trees that have been built for one place, each with the whitespace around the separator before it. */
class Results {
  readonly terms: RewriteTerm[] = [];
  private readonly joints: TermSpacing[] = [];

  setJoint(joint: TermSpacing): void {
    if (this.terms.length > 0) this.joints[this.terms.length] = joint;
  }

  asList(): RewriteTerm {
    return this.terms.reduceRight((rest, term, i) => cons(term, rest, this.joints[i]), NIL);
  }
}

/** One pass over a term. */
export class Expander {
  readonly fresh: FreshNames;
  /** New spellings for tokens of the term. */
  readonly renamed: Map<RewriteTerm, string> = new Map();
  /** The texts of the tokens that have been made from parts. */
  readonly made: Set<string> = new Set();
  /** For the tokens of the results: the term's token that each copies, or else the template's token that it spells. */
  readonly sources: Map<RewriteTerm, RewriteTerm> = new Map();
  readonly spelled: Map<RewriteTerm, Text> = new Map();
  /** For those of them that have been renamed, what their authors wrote. */
  private readonly oldSpellings: Map<Value, Value> = new Map();

  constructor(
    private readonly transformation: Transformation,
    private readonly target: Signature,
    private readonly machine: Machine,
    isReserved: (spelling: string) => boolean,
  ) {
    this.fresh = new FreshNames(target.language, isReserved);
  }

  /** Returns the list of the trees that a term becomes. */
  run(term: RewriteTerm): RewriteTerm {
    const results = new Results();
    drive(this.image(term, results));
    return results.asList();
  }

  /** `type` is that of the item's place. */
  private *build(item: Item, type: string, results: Results): Deep<void> {
    const { chain = [] } = item;
    const start = results.terms.length;
    if ("tree" in item) yield this.instance(item.tree, chain.at(-1)?.slots[0].name ?? type, item.scope, results);
    else for (const term of termsOf(item)) yield this.image(term, results);
    for (const production of chain.toReversed()) this.wrap(production, results, start, undefined);
  }

  private *image(term: RewriteTerm, results: Results): Deep<void> {
    const { transformation } = this;
    const { con, args, spacing } = term;
    const { production } = con;
    const type = transformation.typeOf(con.sort.name);
    const rule = production && !production.isGroup ? transformation.ruleFor(production) : undefined;
    if (!production) {
      const token = this.term(type, [this.renamed.get(term) ?? args[0]], term, RESPACED);
      this.sources.set(token, term);
      if (this.renamed.has(term)) this.oldSpellings.set(token, args[0]);
      results.terms.push(token);
    } else if (rule && !rule.isIdentity) {
      yield this.played(this.expansion(rule, term), type, results);
    } else if (isChain(production)) {
      const start = results.terms.length;
      yield this.image(args[0] as RewriteTerm, results);
      this.wrap(production, results, start, RESPACED);
    } else {
      const parts = yield* this.parts(production, (i) => partOf(term, i));
      results.terms.push(this.term(con.name, parts, term, spacing === KEPT ? RESPACED : spacing));
    }
  }

  private *parts({ slots }: Production, itemAt: (slot: number) => Item): Deep<RewriteTerm[]> {
    const parts: RewriteTerm[] = [];
    for (const [i, { kind, name }] of slots.entries()) {
      const own = new Results();
      yield this.build(itemAt(i), name, own);
      parts.push(kind === "list" ? own.asList() : own.terms[0]);
    }
    return parts;
  }

  /** Builds a rule's tree or the step of a fold, for which time the names that are bound there hold their spellings. */
  private *played({ tree, scope }: Instance, type: string, results: Results): Deep<void> {
    const names = scope.bound.length > 0 ? this.namesIn(scope) : undefined;
    const isFirst = names?.begin();
    yield this.instance(tree, type, scope, results);
    if (isFirst) names?.finish();
  }

  private *instance(tree: Tree, type: string, scope: Scope, results: Results): Deep<unknown> {
    this.machine.work(1);
    if (isHole(tree) || tree.kind === "fold")
      for (let each: Scope | undefined = scope; each; each = each.round?.outer) each.names?.enterGap();
    switch (tree.kind) {
      case "node": {
        const { production, args } = tree;
        const spaces = spacingOf(tree);
        if (isChain(production)) return tail(this.build({ tree: args[0], scope, chain: [production] }, type, results));
        const parts = yield* this.parts(production, (i) => ({ tree: args[i], scope }));
        results.terms.push(this.term(production.key, parts, scope.term, spaces));
        return;
      }
      case "text": {
        const token = this.term(type, [this.spell(tree, scope)], scope.term, undefined);
        this.spelled.set(token, tree);
        if (token.args[0] !== tree.text) this.oldSpellings.set(token, tree.text);
        results.terms.push(token);
        return;
      }
      case "call":
        if (tree.name === "written") return tail(this.instance(tree.args[0], type, scope, results));
        results.terms.push(this.madeToken(tree, type, scope));
        return;
      case "padded":
        return tail(this.instance(tree.body, type, scope, results));
      case "list": {
        const spaces = spacesOf(tree);
        for (const [i, part] of tree.parts.entries()) {
          if (i > 0) results.setJoint(spaces.slice(2 * i - 2, 2 * i));
          yield this.instance(part, type, scope, results);
        }
        return;
      }
      case "fold": {
        const [elements, map] = [this.elementsOf(tree, scope), asMap(tree)];
        if (!map) return tail(this.played(roundAt(tree, elements, 0, scope), type, results));
        for (const i of elements.keys()) {
          if (i > 0) results.setJoint(map.joint);
          yield this.played({ ...roundAt(tree, elements, i, scope), tree: map.parts }, type, results);
        }
        return;
      }
      default: {
        const item = resolve(tree, scope);
        const isRound = tree.kind === "variable" && tree.role === "result";
        return tail(isRound ? this.played(item as Instance, type, results) : this.build(item, type, results));
      }
    }
  }

  private term(key: string, args: readonly Value[], { origin }: RewriteTerm, spacing: TermSpacing): RewriteTerm {
    const { machine } = this;
    machine.work(1);
    const built = new RewriteTerm(this.target.constructorOf(key), args, origin, spacing);
    const finish = (term: RewriteTerm): RewriteTerm => machine.normalised(machine.checked(term, undefined));
    const token = args[shorthandsOf(this.target.language).get(key)?.slot ?? -1] as RewriteTerm | undefined;
    const old = token && this.oldSpellings.get(token);
    return token && old ? longForm(built, new RewriteTerm(token.con, [old], origin, undefined), finish) : finish(built);
  }

  /** Puts a chain production around each result from `start` on. */
  private wrap({ key }: Production, { terms }: Results, start: number, spacing: TermSpacing): void {
    for (let i = start; i < terms.length; i++) terms[i] = this.term(key, [terms[i]], terms[i], spacing);
  }

  private expansion(rule: Rule, term: RewriteTerm): Instance {
    const { tree, bound } = namesOf(rule, this.target.language);
    return { tree, scope: { rule, bound, term } };
  }

  private namesIn(scope: Scope): BoundNames {
    const { bound, term, rule, round } = scope;
    scope.names ??= new BoundNames(bound, this.fresh, this.machine.placeOf(term) ?? rule.span, round?.fold);
    return scope.names;
  }

  private spell({ text, bound }: Text, scope: Scope): string {
    return bound === undefined ? text : this.namesIn(scopeOf(scope.bound[bound].home?.loop, scope)).spell(bound);
  }

  /** The elements of a list of the source, or else the trees that the fold's list gives. */
  private elementsOf({ list, direction }: Fold, scope: Scope): Item[] {
    const item = isHole(list) ? resolve(list, scope) : { tree: list, scope };
    const isList = "term" in item && item.slot?.kind === "list";
    const elements = isList ? termsOf(item).map((term) => ({ term })) : this.singles(item);
    this.machine.work(elements.length);
    return direction === "left" ? elements.reverse() : elements;
  }

  /** Takes an item apart into those that give one tree each. */
  private singles(root: Item): Item[] {
    const found: Item[] = [];
    for (const stack = [root]; stack.length > 0; this.machine.work(1)) {
      const item = stack.pop() as Item;
      const [chain, parts] = "tree" in item ? this.splitInstance(item) : this.splitArgument(item);
      if (!parts) found.push(item);
      for (const part of parts?.toReversed() ?? [])
        stack.push({ ...part, chain: [...(item.chain ?? []), ...chain, ...(part.chain ?? [])] });
    }
    return found;
  }

  private splitArgument(argument: Argument): [chain: readonly Production[], parts?: Item[]] {
    const { term, slot } = argument;
    if (slot?.kind === "list") return [[], termsOf(argument).map((each) => ({ term: each }))];
    const { production, sort } = term.con;
    if (!production || !countsOf(this.transformation).isPlural(sort.name)) return [[]];
    const rule = this.transformation.ruleFor(production);
    if (!rule.isIdentity) return [[], [this.expansion(rule, term)]];
    return isChain(production) ? [[production], [partOf(term, 0)]] : [[]];
  }

  private splitInstance({ tree, scope }: Instance): [chain: readonly Production[], parts?: Item[]] {
    const [chain, core] = belowChain(tree);
    if (core.kind === "list") return [chain, core.parts.map((part) => ({ tree: part, scope }))];
    if (core.kind === "fold") return [chain, [roundAt(core, this.elementsOf(core, scope), 0, scope)]];
    if (isHole(core)) return [chain, [resolve(core, scope)]];
    if (core.kind !== "call" || core.name !== "written") return [chain];
    const parts = this.singles({ tree: core.args[0], scope });
    return parts.length === 1 ? [chain] : [chain, parts];
  }

  private madeToken(call: Call, type: string, scope: Scope): RewriteTerm {
    const text = this.textOf(call, scope);
    const rule = call.span ?? scope.rule.span;
    if (this.target.constructorOf(type).token?.regex.accepts(text) === false)
      this.machine.failAt(scope.term, (at) => madeTokenDoesNotFit(at ?? rule, text, type, rule));
    this.made.add(text);
    return this.term(type, [text], scope.term, undefined);
  }

  /** The text of a made token, or of a piece of it. */
  private textOf(tree: Tree, scope: Scope): string {
    const text = this.pieceText(tree, scope);
    if (text.length > limits().output) throw new Failure(outputTooLong(this.machine.placeOf(scope.term)));
    return text;
  }

  private pieceText(tree: Tree, scope: Scope): string {
    const inner = tree.kind === "variable" && tree.role === "result" ? scopeOf(tree.loop, scope).round : undefined;
    if (inner?.text !== undefined) return inner.text;
    if (isHole(tree)) return this.tokenText(resolve(tree, scope));
    if (tree.kind === "text") return this.spell(tree, scope);
    if (tree.kind === "call") return this.callText(tree, scope);
    if (tree.kind === "padded") return this.textOf(tree.body, scope);
    if (tree.kind !== "fold") return this.joined(tree, "", scope);
    // From the innermost round outward, so that a long list needs no deep recursion.
    const elements = this.elementsOf(tree, scope);
    return elements.reduceRight(
      (text, _, index) => this.textOf(tree.step, roundAt(tree, elements, index, scope, text).scope),
      this.textOf(tree.seed, scope),
    );
  }

  private callText(call: Call, scope: Scope): string {
    const { name, args, strings } = call;
    const { machine } = this;
    if (characterMapOf(call)) return mapCharacters(call, this.textOf(args[0], scope));
    switch (name) {
      case "string":
        return strings[0];
      case "quoted":
        return this.quoted({ tree: args[0], scope });
      case "join":
        return this.joined(args[0], strings[0], scope);
      case "file":
        return machine.input?.span(machine.input.root.node).source.name.replace(/^.*[\\/]/s, "") ?? "";
      case "line": {
        const at = machine.placeOf(scope.term);
        return String(at?.source.lineAt(at.start).number ?? 1);
      }
      default:
        return args.slice(name === "written" ? 1 : 0).reduce((text, arg) => text + this.textOf(arg, scope), "");
    }
  }

  private joined(list: Tree, separator: string, scope: Scope): string {
    return this.singles({ tree: list, scope })
      .map((each) => this.tokenText(each))
      .join(separator);
  }

  private tokenText(item: Item): string {
    if ("tree" in item) return this.textOf(item.tree, item.scope);
    return isToken(item.term) ? item.term.args[0] : this.written(item);
  }

  /** What the user wrote for an item. Where a rule has built it, that is what fusion has noted, or else the whole construct. */
  private quoted(start: Item): string {
    let item = start;
    while ("tree" in item) {
      const { tree, scope } = item;
      const [, core] = belowChain(tree);
      if (core.kind === "text" || core.kind === "call") return this.textOf(core, scope);
      if (core.kind === "fold") item = roundAt(core, this.elementsOf(core, scope), 0, scope);
      else item = isHole(core) ? resolve(core, scope) : { term: scope.term };
    }
    return this.written(item);
  }

  /** The text of a part's origin in the input, or else the part as it is printed. */
  private written(argument: Argument): string {
    const { input } = this.machine;
    const terms = termsOf(argument);
    const isInOrder = ({ origin }: RewriteTerm, i: number): boolean =>
      origin !== NO_ORIGIN && (i === 0 || (input?.end(terms[i - 1].origin) ?? 0) <= (input?.start(origin) ?? 0));
    if (input && terms.length > 0 && terms.every(isInOrder))
      return input.input.text.slice(input.start(terms[0].origin), input.end(terms[terms.length - 1].origin));
    const separator = argument.slot?.kind === "list" ? argument.slot.separator : undefined;
    return terms
      .map((term) => (input && term.origin !== NO_ORIGIN ? input.text(term.origin) : writePart(term, input)))
      .join(`${separator ?? ""} `);
  }
}

function partOf({ con, args }: RewriteTerm, index: number): Argument {
  return { term: args[index] as RewriteTerm, slot: con.production?.slots[index] };
}

function termsOf({ term, slot }: Argument): RewriteTerm[] {
  return slot?.kind === "list" ? (elementsOf(term) as RewriteTerm[]) : [term];
}

function resolve(hole: Hole, scope: Scope): Item {
  if (hole.kind === "gap") return partOf(scope.term, hole.index);
  const { fold, elements, index, outer } = scopeOf(hole.loop, scope).round as Round;
  if (hole.role === "result") return roundAt(fold, elements, index + 1, outer);
  const element = elements[index];
  if (hole.part === undefined) return element;
  if ("term" in element) return partOf(element.term, hole.part);
  return { tree: (element.tree as Call).args[hole.part], scope: element.scope };
}

/** The step of a fold for one element, or its seed after the last. */
function roundAt(fold: Fold, elements: readonly Item[], index: number, outer: Scope, text?: string): Instance {
  if (index === elements.length) return { tree: fold.seed, scope: outer };
  const { rule, bound, term } = outer;
  return { tree: fold.step, scope: { rule, bound, term, round: { fold, elements, index, outer, text } } };
}

/** The enclosing round of a fold or, without a `loop`, the top of the rule. */
function scopeOf(loop: Loop | undefined, inner: Scope): Scope {
  let scope = inner;
  while (scope.round && scope.round.fold.loop !== loop) scope = scope.round.outer;
  return scope;
}
