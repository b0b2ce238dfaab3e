import { type Hoisting, isOutliving, type Scoping, scopeKindsIn } from "../annotations.ts";
import { groupOf, type Language, perLanguage } from "../language.ts";
import { nameOf } from "../name-equality.ts";
import { isChoice } from "./folds.ts";
import { givesText } from "./made-tokens.ts";
import { childrenOf, type Fold, isHole, mapTokens, type Node, type Text, type Tree } from "./tree.ts";

/** A token that introduces a name. */
export interface Binder {
  readonly token: Text;
  readonly space: string;
  /** Whether it must keep its spelling, like a field. */
  isFixed: boolean;
  /** Whether it must keep its spelling because a use must, like `x` in JavaScript's `{ x }`. */
  isPinned?: boolean;
  /** How many binders of the same name it hides. */
  hides?: number;
  /** Whether `@hoists` introduces it. It then stands for all the declarations that are renamed together with it. */
  isHoisted?: boolean;
  /** Whether some use may mean it or not: it is hoisted to two scopes, and that use lies only in the outer one. */
  hasDoubtfulUse?: boolean;
  /** Whether a gap lies in its scope, or between two of its tokens. */
  meetsGap?: boolean;
}

export interface Resolution {
  /** Each token that introduces or uses a name, with its binder if the tree has one. */
  readonly names: ReadonlyMap<Text, Binder | undefined>;
  /** The binders that are still visible after the tree. */
  readonly exported: ReadonlySet<Binder>;
  /** The tokens under `@fixed`, whether or not they introduce or use a name. */
  readonly fixed: ReadonlySet<Text>;
  /** The binders in the step of a fold that are declared outside of that step too, as in its seed. */
  readonly twinned: ReadonlySet<Text>;
  /** The pairs of binders of one name that different authors have hoisted to the same scope. */
  readonly collisions: readonly (readonly [Binder, Binder])[];
}

/** Chooses the binder of a use among the visible ones of its spelling, which come innermost first. */
export type Choice = (use: Text, visible: Iterable<Binder>) => Binder | undefined;

/** For a tree whose tokens have several authors. */
export interface ResolveOptions {
  readonly choose?: Choice;
  /** Two declarations are one binder only if this gives the same value for both. */
  authorOf?(token: Text): unknown;
}

const INNERMOST: Choice = (_: Text, [first]: Iterable<Binder>): Binder | undefined => first;

/** Finds what each name in a tree refers to, by the language's annotations. No token may stand in the tree twice. */
export function resolve(root: Tree, language: Language, options: ResolveOptions = {}): Resolution {
  return new Resolver(language, options).run(root);
}

/** The tokens that annotations make binders of, each with whether some of its scopes are only approximate. */
export const binderTokensOf: (language: Language) => ReadonlyMap<string, boolean> = perLanguage((language) => {
  const tokens = new Map<string, boolean>();
  for (const { scoping, slots } of language.productions.values()) {
    for (const each of scoping) {
      if (!("parts" in each)) continue;
      const { name } = slots[each.slot];
      if (language.tokens.has(name)) tokens.set(name, tokens.get(name) || language.approximate.has(each.space));
    }
  }
  return tokens;
});

const hasHoisting: (language: Language) => boolean = perLanguage(({ productions }) =>
  [...productions.values()].some(({ scoping }) => scoping.some(({ kind }) => kind === "hoists")),
);

/** A token that `@hoists` introduces. */
interface Hoisted {
  readonly token: Text;
  readonly space: string;
  /** False for the outer one of two scopes to which it is hoisted. */
  readonly isSure: boolean;
}

/** What lies around a subtree, as far as hoisting goes. */
interface Enclosure {
  /** By kind, the nearest scope. The innermost of these comes last. */
  readonly scopes: ReadonlyMap<string, Node>;
  /** The innermost fold that repeats it. */
  readonly round?: Fold;
  /** Whether it lies under `@fixed`, and in no scope below that. */
  readonly isFixed: boolean;
}

interface Entry {
  readonly binder: Binder;
  isVisible: boolean;
  /** Whether it stays visible at the end of the next scope, by `@outlives`. */
  outlives?: boolean;
  /** Whether the name only may be visible here. */
  isDoubtful?: boolean;
}

type Introducing = Extract<Scoping, { parts: unknown }>;

class Resolver {
  private readonly names: Map<Text, Binder | undefined> = new Map();
  /** By name space and name. An entry that is no longer visible may linger below visible ones. */
  private readonly entries: Map<string, Entry[]> = new Map();
  /** The entries in the order in which they became visible. */
  private readonly trail: Entry[] = [];
  /** Subtrees to visit and what to do between them, the next one last. */
  private readonly tasks: (Tree | (() => void))[] = [];
  private readonly fixed: Set<Text> = new Set();
  private readonly paired: Set<Fold> = new Set();
  /** For a token that the seed of such a fold declares, the one of its step. */
  private readonly twins: Map<Text, Text> = new Map();
  /** The tokens whose name is not their spelling, by `@names`. */
  private readonly respelled: Map<Text, string> = new Map();
  /** By scope, the names that rise to it. Those that find no scope are under `undefined`. */
  private readonly hoisted: Map<Node | undefined, Hoisted[]> = new Map();
  /** For the tokens in repeated text, the innermost fold; and for each such fold, the names that it hoists. */
  private readonly rounds: Map<Text, Fold> = new Map();
  private readonly hoistedByRound: Map<Fold, Text[]> = new Map();
  private readonly twinned: Set<Text> = new Set();
  private readonly collisions: [Binder, Binder][] = [];
  /** The number of gaps so far, and before each binder's last token. */
  private gaps: number = 0;
  private readonly gapsBefore: Map<Binder, number> = new Map();

  constructor(
    private readonly language: Language,
    private readonly options: ResolveOptions,
  ) {}

  run(root: Tree): Resolution {
    const { tasks } = this;
    this.noteNames(root);
    if (hasHoisting(this.language)) this.findHoisted(root);
    this.showHoisted(undefined);
    tasks.push(root);
    for (let task = tasks.pop(); task; task = tasks.pop()) {
      if (typeof task === "function") task();
      else if (isHole(task)) this.passGap();
      else if (task.kind === "fold") tasks.push(...this.planFold(task).reverse());
      else if (task.kind === "text") this.passToken(task);
      else if (task.kind === "node" && this.scopingOf(task).length > 0) tasks.push(...this.plan(task).reverse());
      else for (const child of childrenOf(task).toReversed()) tasks.push(child);
    }
    const exported = new Set(this.trail.flatMap((each) => (each.isVisible ? each.binder : [])));
    const twinned = new Set([...this.twins.values(), ...this.twinned]);
    return { names: this.names, exported, fixed: this.fixed, twinned, collisions: this.collisions };
  }

  /** A hoisted name is visible before its declaration, so a first pass finds the scope of each. */
  private findHoisted(root: Tree): void {
    const stack: [Tree, Enclosure][] = [[root, { scopes: new Map(), isFixed: false }]];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const [tree, around] = next;
      if (tree.kind === "text" && around.round) this.rounds.set(tree, around.round);
      if (!tree.hasTokens) continue;
      const scoping = tree.kind === "node" ? this.scopingOf(tree) : [];
      let inside = around;
      for (const each of scoping) {
        if (each.kind === "hoists") this.hoist(tree as Node, each, around);
        if (each.kind !== "scope") continue;
        const own = each.kinds.map((kind) => [kind, tree as Node] as const);
        const outer = [...inside.scopes].filter(([kind]) => !each.kinds.includes(kind));
        inside = { ...inside, scopes: new Map([...outer, ...own]), isFixed: false };
      }
      const children = childrenOf(tree);
      for (let slot = children.length - 1; slot >= 0; slot--) {
        const isRound = tree.kind === "fold" && slot === 1 && !isChoice(tree);
        const isFixed = scoping.some((each) => each.kind === "fixed" && each.slot === slot);
        stack.push([children[slot], isRound ? { ...inside, round: tree } : isFixed ? { ...inside, isFixed } : inside]);
      }
    }
  }

  private hoist(node: Node, { slot, space, to }: Hoisting, { scopes, isFixed }: Enclosure): void {
    this.noteFixed(node);
    const scope = scopes.get(to);
    const kinds = this.scopingOf(node).flatMap((each) => (each.kind === "hoists" && each.slot === slot ? each.to : []));
    const isSure = scope === [...scopes].findLast(([kind]) => kinds.includes(kind))?.[1];
    const hoisted = this.hoisted.get(scope) ?? [];
    this.hoisted.set(scope, hoisted);
    for (const token of this.declaredIn(node.args[slot], space)) {
      if (isFixed) this.fixed.add(token);
      hoisted.push({ token, space, isSure });
    }
  }

  /** Makes the names that rise to a scope visible. Those of repeated text come first, so that the others hide them. */
  private showHoisted(scope: Node | undefined): void {
    const hoisted = this.hoisted.get(scope) ?? [];
    const isRepeated = ({ token }: Hoisted): number => Number(this.rounds.has(token));
    const byName = new Map<string, Entry[]>();
    for (const { token, space, isSure } of hoisted.toSorted((a, b) => isRepeated(b) - isRepeated(a))) {
      const key = `${space} ${this.nameOf(token)}`;
      const others = byName.get(key) ?? [];
      const same = others.find((each) => this.mayBeOne(each.binder.token, token));
      const binder = same?.binder ??
        this.names.get(token) ??
        this.hiddenBy(token, space) ?? { token, space, isFixed: false };
      binder.isHoisted = true;
      binder.isFixed ||= this.fixed.has(token);
      this.names.set(token, binder);
      if (binder.token !== token) this.twinned.add(binder.token);
      if (same) {
        same.isDoubtful &&= !isSure;
        continue;
      }
      for (const other of others) this.collisions.push([other.binder, binder]);
      const [entry] = this.show([binder]);
      entry.isDoubtful = !isSure;
      byName.set(key, [...others, entry]);
      const round = this.rounds.get(token);
      if (round) this.hoistedByRound.set(round, [...(this.hoistedByRound.get(round) ?? []), token]);
    }
  }

  /**
   * The binder that a declaration hides, if the two can be renamed together. Where one of them is hoisted, they are:
   * that is always safe, and some languages take them for one variable, as with a parameter and a `var` of its name.
   */
  private hiddenBy(token: Text, space: string): Binder | undefined {
    if (this.fixed.has(token)) return undefined;
    for (const binder of this.visible(space, token))
      if (this.mayBeOne(binder.token, token)) return binder.isFixed ? undefined : binder;
    return undefined;
  }

  private mayBeOne(a: Text, b: Text): boolean {
    const { authorOf } = this.options;
    return this.rounds.get(a) === this.rounds.get(b) && authorOf?.(a) === authorOf?.(b);
  }

  private noteNames(root: Tree): void {
    if (this.language.nameRules.size === 0) return;
    mapTokens(root, (token, type) => {
      const name = nameOf(token.text, this.language, type);
      if (name !== token.text) this.respelled.set(token, name);
      return token;
    });
  }

  private nameOf(token: Text): string {
    return this.respelled.get(token) ?? token.text;
  }

  private passGap(): void {
    this.gaps++;
    for (const { binder, isVisible } of this.trail) binder.meetsGap ||= isVisible;
  }

  /** The step and the seed come in the order of their text. A spliced list is one gap, wherever its elements go. */
  private planFold(fold: Fold): (Tree | (() => void))[] {
    this.pairBranches(fold);
    // In a round, the names that it hoists hide all others.
    let own: Entry[] = [];
    const enter = (): void => {
      own = this.show((this.hoistedByRound.get(fold) ?? []).map((token) => this.names.get(token) as Binder));
    };
    const leave = (): void => {
      for (const entry of own) entry.isVisible = false;
    };
    const step = [enter, fold.step, leave];
    return [fold.list, ...(fold.direction === "left" ? [fold.seed, ...step] : [...step, fold.seed])];
  }

  /** Where a fold chooses between two texts that both declare a name, that is one name for what follows. */
  private pairBranches(fold: Fold): void {
    if (!fold.step.hasTokens || !fold.seed.hasTokens || this.paired.has(fold) || !isChoice(fold)) return;
    this.paired.add(fold);
    const inStep = this.declaredIn(fold.step);
    for (const token of this.declaredIn(fold.seed)) {
      const twin = inStep.find((each) => this.nameOf(each) === this.nameOf(token));
      if (twin) this.twins.set(token, twin);
    }
  }

  private passToken(token: Text): void {
    const binder = this.names.get(token);
    if (!binder) return;
    binder.meetsGap ||= (this.gapsBefore.get(binder) ?? this.gaps) !== this.gaps;
    this.gapsBefore.set(binder, this.gaps);
  }

  private scopingOf({ production }: Node): readonly Scoping[] {
    return this.language.productions.get(production.key)?.scoping ?? [];
  }

  private plan(node: Node): (Tree | (() => void))[] {
    const scoping = this.scopingOf(node);
    const start = this.trail.length;
    this.noteFixed(node);
    if (scopeKindsIn(scoping).length > 0) this.showHoisted(node);
    const introducing = scoping.filter((each) => "parts" in each);
    const binders = introducing.map((each) => this.bindersOf(node, each));
    const tasks = node.args.flatMap((arg, slot) => {
      let own: Entry[] = [];
      let before = 0;
      const enter = (): void => {
        own = introducing.flatMap(({ parts }, i) => (parts.includes(slot) ? this.show(binders[i]) : []));
        before = this.trail.length;
        for (const each of scoping) if (each.kind === "refers" && each.slot === slot) this.refer(arg, each.space);
      };
      // The production itself says where this slot's names go.
      const hideOwn = (): void => {
        for (const each of introducing) if (each.slot === slot) this.hideFrom(before, each.space);
      };
      const leave = (): void => {
        for (const entry of own) entry.isVisible = false;
        hideOwn();
        if (isOutliving(scoping, slot)) for (const entry of this.trail.slice(before)) entry.outlives = true;
      };
      // What `@binds` takes from the elements of a group is visible in no later element.
      const isParallel = introducing.some((each) => each.kind === "binds" && each.slot === slot);
      if (!isParallel || arg.kind !== "list" || !groupOf(node.production.slots[slot])) return [enter, arg, leave];
      return [enter, ...arg.parts.flatMap((part) => [part, hideOwn]), leave];
    });
    const finish = (): void => {
      if (scoping.some(({ kind }) => kind === "scope")) this.endScope(start);
      for (const [i, { kind }] of introducing.entries()) if (kind === "declares") this.show(binders[i]);
    };
    return [...tasks, finish];
  }

  private refer(arg: Tree, space: string): void {
    for (const use of firstTokens(arg)) {
      const binder = (this.options.choose ?? INNERMOST)(use, this.visible(space, use));
      this.names.set(use, binder);
      if (binder && this.fixed.has(use)) binder.isPinned = true;
      const isSure = (each: Entry): boolean => each.binder === binder && each.isVisible && !each.isDoubtful;
      if (binder?.isHoisted && !this.entries.get(`${space} ${this.nameOf(use)}`)?.findLast(isSure))
        binder.hasDoubtfulUse = true;
    }
  }

  private *visible(space: string, token: Text): Generator<Binder> {
    const entries = this.entries.get(`${space} ${this.nameOf(token)}`) ?? [];
    while (entries.at(-1)?.isVisible === false) entries.pop();
    for (let i = entries.length - 1; i >= 0; i--) if (entries[i].isVisible) yield entries[i].binder;
  }

  private show(binders: readonly Binder[]): Entry[] {
    return binders.map((binder) => {
      const [hidden] = this.visible(binder.space, binder.token);
      binder.hides ??= hidden ? (hidden.hides ?? 0) + 1 : 0;
      const entry = { binder, isVisible: true };
      const key = `${binder.space} ${this.nameOf(binder.token)}`;
      if (!this.entries.has(key)) this.entries.set(key, []);
      this.entries.get(key)?.push(entry);
      this.trail.push(entry);
      return entry;
    });
  }

  private hideFrom(position: number, space: string): void {
    for (const entry of this.trail.splice(position)) {
      if (entry.binder.space === space) entry.isVisible = false;
      else this.trail.push(entry);
    }
  }

  private endScope(position: number): void {
    for (const entry of this.trail.splice(position)) {
      if (entry.outlives) this.trail.push(entry);
      else entry.isVisible = false;
      entry.outlives = false;
    }
  }

  private bindersOf(node: Node, { slot, space }: Introducing): Binder[] {
    return this.declaredIn(node.args[slot], space).map((token) => {
      const twin = this.twins.get(token) ?? token;
      const known = this.names.get(twin);
      const hidden = known ? undefined : this.hiddenBy(token, space);
      const binder = known ?? (hidden?.isHoisted ? hidden : { token, space, isFixed: this.fixed.has(token) });
      this.names.set(token, binder);
      return binder;
    });
  }

  private noteFixed(node: Node): void {
    for (const each of this.scopingOf(node)) {
      if (each.kind === "fixed") for (const token of this.declaredIn(node.args[each.slot])) this.fixed.add(token);
    }
  }

  /** The tokens of a slot that is a token or a list of them; else those that it declares for what follows it. */
  private declaredIn(arg: Tree, space?: string): Text[] {
    const tokens: Text[] = [];
    // Within a scope, only what stands under `@outlives` counts.
    const stack: [Tree, isIntroduced: boolean, isInScope?: boolean][] = [[arg, true]];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const [tree, isIntroduced, isInScope = false] = next;
      if (tree.kind === "text" && isIntroduced) tokens.push(tree);
      if (tree.kind === "fold") this.pairBranches(tree);
      if (tree.kind === "call" && givesText(tree)) continue;
      const scoping = tree.kind === "node" ? this.scopingOf(tree) : [];
      const isScope = scoping.some(({ kind }) => kind === "scope");
      if (isScope && isInScope) continue;
      if (tree.kind === "node" && space !== undefined) this.noteFixed(tree);
      for (const [slot, child] of [...childrenOf(tree).entries()].reverse()) {
        const own = scoping.find(
          (each) => "parts" in each && each.slot === slot && each.space === (space ?? each.space),
        );
        const ends = (isScope || isInScope) && !isOutliving(scoping, slot);
        if (own?.kind === "declares" && !isInScope) stack.push([child, true]);
        else if (!own) stack.push([child, isIntroduced && tree.kind !== "node", ends]);
      }
    }
    return tokens;
  }
}

/** The first token of a tree, or that of each element of a list. There is none where a literal or a gap comes first. */
function firstTokens(root: Tree): Text[] {
  const tokens: Text[] = [];
  const stack = root.kind === "list" ? root.parts.toReversed() : [root];
  for (let tree = stack.pop(); tree; tree = stack.pop()) {
    if (tree.kind === "text") tokens.push(tree);
    else if (tree.kind === "fold") stack.push(tree.seed, tree.step);
    else if (tree.kind === "node" ? tree.production.symbols[0]?.kind !== "literal" : tree.kind !== "call")
      stack.push(...childrenOf(tree).slice(0, 1));
    else if (tree.kind === "call" && tree.name === "written") stack.push(tree.args[0]);
  }
  return tokens;
}
