// The catamorphism itself: replaces each node by its rule's tree. The tree that it is applied to is a program, or a rule
// of an earlier layer. Its language is called the *middle* one here.
//
// A rule's gaps are filled with middle trees, and these are transformed only where they are used. So a fold over a gap
// sees the list that the earlier layer built: it is unrolled over the elements that are spelled out there, and merges
// with the folds. Where neither works, it stays a fold over that list.
import { isChain } from "../grammar/chains.ts";
import { groupOf, type Production, type Slot } from "../grammar/language.ts";
import { asMap, belowChain, isBareHole, isChoice, withFlatLists } from "../grammar/syntax/folds.ts";
import { concatenation, givesText } from "../grammar/syntax/made-tokens.ts";
import {
  type Call,
  call,
  childrenOf,
  type Fold,
  foldOver,
  type Hole,
  isGroupNode,
  isHole,
  type List,
  type Loop,
  list,
  type Node,
  node,
  subtrees,
  type Tree,
  unpadded,
  variable,
  withChildren,
  wrapped,
} from "../grammar/syntax/tree.ts";
import { type Deep, drive } from "../text/trampoline.ts";
import { countsOf } from "./counts.ts";
import { type Middle, quotation, renamed, renaming, topScope } from "./quotation.ts";
import type { Rule, Transformation } from "./transformation.ts";

export interface ApplyOptions {
  /** The tree to use for one expansion of a rule. */
  instance?(rule: Rule): Tree;
  /** The step to use for one more round of a fold in such a tree. */
  round?(rule: Rule, fold: Fold): Tree;
  /** Whether a subtree that is used twice is transformed twice, so that each copy has instances of its own. */
  readonly expandsEachCopy?: boolean;
  /** Whether the tokens of the tree stay tokens within a made one, so that they can be found again. */
  readonly keepsTokens?: boolean;
  /** The following are for a rule of an earlier layer. Whether a part of it surely gives exactly one tree. */
  isSingle?(tree: Tree): boolean;
  /** The nonterminals of the trees that a fold of it goes over one by one, unless these are elements in the source. */
  builtTypesIn?(fold: Fold): readonly string[];
  /** Called where the trees that one nonterminal's rules give would have to be told apart by their origin. */
  cannotFuse?(nonterminal: string): never;
  /** Told the size of each tree that is built. */
  admit?(size: number): void;
}

export function apply(transformation: Transformation, root: Tree, options: ApplyOptions = {}): Tree {
  const application = new Application(transformation, options);
  return withFlatLists(drive(application.image({ tree: root, scope: topScope() })));
}

/** One use of a rule: what its gaps stand for and, within folds, its variables. */
interface Environment {
  readonly rule: Rule;
  readonly args: readonly Middle[];
  readonly round?: Round;
}

interface Round {
  readonly loop: Loop;
  readonly element: Middle;
  /** The slot of the list that the element is from, if that is a list of the middle language. */
  readonly slot: Slot | undefined;
  readonly result: Tree;
  readonly outer: Round | undefined;
}

/** A fold of a rule, ready to go over a middle list whose elements are of `type`. */
interface Consumer {
  readonly direction: Fold["direction"];
  readonly type: string;
  step(element: Middle, result: Tree): Deep<Tree>;
}

class Application {
  constructor(
    private readonly transformation: Transformation,
    private readonly options: ApplyOptions,
  ) {}

  /** What the transformation makes of a middle tree. A subtree that is used twice is shared. */
  *image({ tree, scope }: Middle): Deep<Tree> {
    if (isHole(tree)) return renamed(tree, scope);
    let image = scope.images.get(tree);
    if (image) return image;
    const rule = tree.kind === "node" ? this.transformation.ruleFor(tree.production) : undefined;
    if (tree.kind === "node" && rule && !rule.isIdentity) {
      image = (yield this.expand(rule, tree, { tree, scope })) as Tree;
    } else {
      const children: Tree[] = [];
      for (const child of childrenOf(tree)) children.push(yield this.image({ tree: child, scope }));
      image =
        tree.kind === "node"
          ? node((rule as Rule).production, children, tree.spaces, tree.spellings)
          : withChildren(tree, children);
      if (tree.kind === "fold") image = (yield this.completeFold(image as Fold, { tree, scope })) as Tree;
    }
    this.options.admit?.(image.size);
    if (!this.options.expandsEachCopy) scope.images.set(tree, image);
    return image;
  }

  private expand(rule: Rule, { production, args }: Node, { scope }: Middle): Deep<Tree> {
    const instantiate = (parts: readonly Middle[]): Deep<Tree> =>
      this.instantiate(this.options.instance?.(rule) ?? rule.tree, { rule, args: parts }, false);
    const parts = args.map((tree) => ({ tree, scope }));
    // A chain production above several trees stands above each of them.
    return isChain(production) && !this.isElement(args[0])
      ? this.map(parts[0], production.slots[0].name, isBareHole(rule.tree), (element) => instantiate([element]))
      : instantiate(parts);
  }

  /** If a rule quotes the result of an earlier layer's fold, each round must say what its text was. */
  private *completeFold(image: Fold, { tree, scope }: Middle): Deep<Tree> {
    const original = tree as Fold;
    if (countsOf(this.transformation).hasPlural && !isBareMap(original))
      for (const type of this.options.builtTypesIn?.(original) ?? []) this.checkFusible(type);
    const quotesResult = (each: Tree): boolean => isQuoteOf(each, image.loop, "result");
    if (!hasQuotes(this.transformation) || ![...subtrees(image.step)].some(quotesResult)) return image;
    const branches: Tree[] = [];
    for (const [now, before] of [
      [image.step, original.step],
      [image.seed, original.seed],
    ])
      branches.push(call("written", [now, yield this.quote({ tree: before, scope }, "", true)]));
    return withChildren(image, [image.list, ...branches]);
  }

  /** A part of a rule's tree with its holes filled. Within a made token, `isText` holds. */
  private *instantiate(tree: Tree, environment: Environment, isText: boolean): Deep<Tree> {
    if (!tree.hasGaps) return tree;
    if (tree.kind === "fold") return yield this.instantiateFold(tree, environment, isText);
    const isQuoted = tree.kind === "call" && tree.name === "quoted" && isHole(tree.args[0]);
    const hole = isQuoted ? ((tree as Call).args[0] as Hole) : tree;
    if (isHole(hole)) {
      const found = lookUp(hole, environment);
      if ("kind" in found) return isQuoted ? call("quoted", [found]) : found;
      return yield isText || isQuoted
        ? this.quote(found.part, found.slot?.name ?? "", isQuoted)
        : this.image(found.part);
    }
    const children: Tree[] = [];
    for (const [i, child] of childrenOf(tree).entries()) {
      const inText =
        tree.kind !== "call" ? isText : tree.name === "written" ? i > 0 : givesText(tree) && tree.name !== "quoted";
      children.push(yield this.instantiate(child, environment, inText));
    }
    return tree.kind === "call" && tree.name === "text" ? concatenation(children) : withChildren(tree, children);
  }

  private *instantiateFold(fold: Fold, environment: Environment, isText: boolean): Deep<Tree> {
    const { rule, round: outer } = environment;
    const found = isHole(fold.list) ? lookUp(fold.list, environment) : undefined;
    const source = found && !("kind" in found) && found.slot?.kind === "list" ? found : undefined;
    const inRound = (tree: Tree, element: Middle, result: Tree): Deep<Tree> => {
      const round = { loop: fold.loop, element, slot: source?.slot, result, outer };
      return this.instantiate(tree, { ...environment, round }, isText);
    };
    const forRound = (): Fold =>
      this.options.round && fold.step.hasTokens
        ? (withChildren(fold, [fold.list, this.options.round(rule, fold), fold.seed]) as Fold)
        : fold;
    const seed: Tree = yield this.instantiate(fold.seed, environment, isText);
    // The middle language spells out each list, unless that lies within a group which stayed in the list of a fold.
    if (source?.part.tree.kind !== "list") {
      const loop = Symbol();
      const element = { tree: variable(loop, "element"), scope: topScope() };
      const step: Tree = yield inRound(fold.step, element, variable(loop, "result"));
      return foldOver(fold.direction, loop, yield this.instantiate(fold.list, environment, false), step, seed);
    }
    const type = (source.slot as Slot).name;
    const map = asMap(fold);
    if (map && !map.joint) {
      const parts = (element: Middle): Deep<Tree> => inRound(asMap(forRound())?.parts as List, element, seed);
      return yield this.map(source.part, type, isBareMap(fold), parts);
    }
    const step = (element: Middle, result: Tree): Deep<Tree> => inRound(forRound().step, element, result);
    return yield this.consume(source.part, { direction: fold.direction, type, step }, seed);
  }

  /** The list of `each` element's trees, with the spacing of the middle list. If `isBare`, those only wrap the element. */
  private *map(middle: Middle, type: string, isBare: boolean, each: (element: Middle) => Deep<Tree>): Deep<Tree> {
    const { tree, scope } = middle;
    if (tree.kind === "variable" && tree.role === "result" && scope.mapped.has(tree.loop)) return renamed(tree, scope);
    if (this.isElement(tree)) return yield each(middle);
    if (tree.kind === "list") {
      const parts: Tree[] = [];
      for (const part of tree.parts) parts.push(yield this.map({ tree: part, scope }, type, isBare, each));
      return list(parts, tree.spaces);
    }
    if (tree.kind === "fold" && (asMap(tree) || isChoice(tree))) {
      const loop = Symbol();
      const step: Tree = yield this.map(
        { tree: tree.step, scope: renaming(scope, tree.loop, loop, "mapped") },
        type,
        isBare,
        each,
      );
      const seed: Tree = yield this.map({ tree: tree.seed, scope }, type, isBare, each);
      return foldOver(tree.direction, loop, yield this.listOf(tree, middle), step, seed);
    }
    if (isBare) return yield each(middle);
    const step = function* (element: Middle, result: Tree): Deep<Tree> {
      return list([yield each(element), result]);
    };
    return yield this.foldOverResults(middle, { direction: "right", type, step }, list([]));
  }

  /** The fold of `consumer` over a middle list, around `seed`. */
  private *consume(middle: Middle, consumer: Consumer, seed: Tree): Deep<Tree> {
    const { tree, scope } = middle;
    if (this.isElement(tree)) return yield consumer.step(middle, seed);
    if (tree.kind === "list") {
      let result = seed;
      for (const part of consumer.direction === "left" ? tree.parts : tree.parts.toReversed()) {
        result = (yield this.consume({ tree: part, scope }, consumer, result)) as Tree;
        this.options.admit?.(result.size);
      }
      return result;
    }
    const map = tree.kind === "fold" ? asMap(tree) : undefined;
    if (tree.kind !== "fold" || !(map || isChoice(tree))) return yield this.foldOverResults(middle, consumer, seed);
    const loop = Symbol();
    const inner = renaming(scope, tree.loop, loop);
    const over: Tree = yield this.listOf(tree, middle);
    if (map) {
      const step: Tree = yield this.consume({ tree: map.parts, scope: inner }, consumer, variable(loop, "result"));
      return foldOver(consumer.direction, loop, over, step, seed);
    }
    const step: Tree = yield this.consume({ tree: tree.step, scope: inner }, consumer, seed);
    return foldOver(tree.direction, loop, over, step, yield this.consume({ tree: tree.seed, scope }, consumer, seed));
  }

  private listOf(fold: Fold, { scope }: Middle): Deep<Tree> {
    for (const type of this.options.builtTypesIn?.(fold) ?? []) this.checkFusible(type);
    return this.image({ tree: fold.list, scope });
  }

  /** The fold of `consumer` over whatever a middle tree will give when the rule runs. */
  private *foldOverResults({ tree, scope }: Middle, consumer: Consumer, seed: Tree): Deep<Tree> {
    const [chain, core] = belowChain(tree);
    this.checkFusible(chain.at(-1)?.slots[0].name ?? consumer.type);
    const loop = Symbol();
    const element = { tree: wrapped(chain, variable(loop, "element")), scope };
    const step: Tree = yield consumer.step(element, variable(loop, "result"));
    const isQuoted = [...subtrees(step)].some((each) => isQuoteOf(each, loop, "element"));
    return foldOver(consumer.direction, loop, yield this.elements({ tree: core, scope }, isQuoted), step, seed);
  }

  /** The image of a middle list that stays the list of a fold. Its groups are no longer those of any language. */
  private *elements(middle: Middle, isQuoted: boolean): Deep<Tree> {
    const { tree, scope } = middle;
    const isListed = tree.kind === "list" || (tree.kind === "fold" && !this.isElement(tree));
    if (!isListed && !isGroupNode(unpadded(tree))) {
      const image: Tree = yield this.image(middle);
      return isQuoted && !isBareHole(tree) ? call("written", [image, yield this.quote(middle, "", true)]) : image;
    }
    const children: Tree[] = [];
    for (const [i, child] of childrenOf(unpadded(tree)).entries()) {
      const isOwnList = tree.kind === "fold" && i === 0;
      children.push(yield isOwnList ? this.listOf(tree, middle) : this.elements({ tree: child, scope }, isQuoted));
    }
    return isListed ? withChildren(tree, children) : call("group", children);
  }

  private quote(middle: Middle, type: string, isQuoted: boolean): Deep<Tree> {
    return quotation(middle, type, isQuoted, {
      image: (each: Middle): Deep<Tree> => this.image(each),
      isElement: (tree: Tree): boolean => this.isElement(tree),
      keepsTokens: Boolean(this.options.keepsTokens),
      typeOf: (name: string): string => this.transformation.typeOf(name),
    });
  }

  /** Whether a part of a middle list is one element, as opposed to a list of its own. */
  private isElement(tree: Tree): boolean {
    const [, core] = belowChain(tree);
    if (core.kind === "list") return false;
    if (core.kind === "fold" && (core.step.kind === "list" || core.seed.kind === "list")) return false;
    return core.kind === "node" || (this.options.isSingle?.(core) ?? true);
  }

  /** Once each element may have become several trees, a fold can no longer go over the elements. */
  private checkFusible(type: string): void {
    if (countsOf(this.transformation).isPlural(type)) this.options.cannotFuse?.(type);
  }
}

/** A middle tree with its slot, or for a fold's result the tree that has been built. */
function lookUp(
  hole: Hole,
  { rule, args, round: innermost }: Environment,
): { part: Middle; slot: Slot | undefined } | Tree {
  if (hole.kind === "gap") return { part: args[hole.index], slot: rule.production.slots[hole.index] };
  let round = innermost as Round;
  while (round.loop !== hole.loop) round = round.outer as Round;
  if (hole.role === "result") return round.result;
  const { element, slot: list } = round;
  if (hole.part === undefined)
    return { part: element, slot: list && { kind: "name", name: list.name, spacing: "free" } };
  const slot = list && (groupOf(list) as Production).slots[hole.part];
  const group = unpadded(element.tree);
  if (group.kind !== "variable") return { part: { tree: childrenOf(group)[hole.part], scope: element.scope }, slot };
  return { part: { tree: variable(group.loop, "element", hole.part), scope: element.scope }, slot };
}

/** Whether a fold gives its elements as they are, so that it does not matter how they are grouped. */
function isBareMap(fold: Fold): boolean {
  const parts = asMap(fold)?.parts.parts ?? [];
  const [, core] = parts.length === 1 ? belowChain(parts[0]) : [];
  return core?.kind === "variable" && core.loop === fold.loop && core.part === undefined;
}

function isQuoteOf(tree: Tree, loop: Loop, role: "element" | "result"): boolean {
  const [arg] = tree.kind === "call" && tree.name === "quoted" ? tree.args : [];
  return arg?.kind === "variable" && arg.loop === loop && arg.role === role;
}

const quoting: WeakMap<Transformation, boolean> = new WeakMap();

function hasQuotes(transformation: Transformation): boolean {
  if (!quoting.has(transformation)) {
    const quotes = ({ tree, isIdentity }: Rule): boolean =>
      !isIdentity && [...subtrees(tree)].some((each) => each.kind === "call" && each.name === "quoted");
    quoting.set(transformation, [...transformation.rules.values()].some(quotes));
  }
  return quoting.get(transformation) as boolean;
}
