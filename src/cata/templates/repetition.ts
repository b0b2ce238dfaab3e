// The last step in reading a template: turns each repetition into a fold. Its text has been parsed once, where it stands,
// and the place that it took in that tree tells which fold it is:
//
//   some elements of a list       [$( a $)]         a fold that gives those elements for each round
//   the start of a node           $( a $) tree      a fold from the right, around the node's last part
//   the end of a node             tree $( a $)      a fold from the left, around its first part
//   anything, if it may be absent $( a $| b $)      a choice between two versions of the smallest node around it

import { chainsFrom, isChain } from "../../grammar/chains.ts";
import type { Language, Repetition } from "../../grammar/language.ts";
import { spellingIn } from "../../grammar/lexical.ts";
import { belowChain } from "../../grammar/syntax/folds.ts";
import {
  bottomUp,
  childrenOf,
  type Fold,
  foldOver,
  type Gap,
  type List,
  list,
  mapOver,
  type Node,
  node,
  spacesOf,
  splice,
  type Tree,
  variable,
  wrapped,
} from "../../grammar/syntax/tree.ts";
import { spells } from "../../regular/caseless.ts";
import { Failure, resultOrFailure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { withArticle } from "../../text/words.ts";
import { emptyRepetition, notRepeatable } from "../macro-errors.ts";
import type { Cell, Repeat } from "./cells.ts";
import { Draft, type Extent, listsHolding } from "./draft.ts";

/** A repetition in a draft. Its extent is that of its tokens, and `open` and `close` are the indexes of its two cells. */
interface Site extends Extent {
  readonly repeat: Repeat;
  readonly open: number;
  readonly close: number;
  readonly nested: readonly Site[];
  /** Whether a choice around it has dealt with its `$|`. */
  readonly isChosen?: boolean;
}

/** A repetition fits nowhere within some part of the tree, so a larger part must take it. */
class Unplaced {
  constructor(
    readonly site: Site,
    /** Why the most promising attempt failed. */
    readonly reason?: string,
  ) {}
}

/** A tree without the chain productions at its top, and its own type. */
interface Core {
  readonly tree: Tree;
  readonly type: string;
}

/** The tree of some cells, as one `type`. `whole` is the template that they are from. */
export function readCells(cells: readonly Cell[], type: string, target: Language, whole: Span): [Tree, Draft] {
  const draft = new Draft(cells, type, target, whole);
  const folder = new Folder(draft, target, whole);
  return [folder.placed(() => folder.convert(draft.tree, type, folder.sites)), draft];
}

/** The same for cells that give several trees of a `type`, or none. Undefined if they are no elements of a list. */
export function readCellsAsList(cells: readonly Cell[], type: string, target: Language, whole: Span): List | undefined {
  if (cells.every(({ kind, text }) => kind === "text" && text.trim() === "")) return list([]);
  let refusal: Failure | undefined;
  for (const { name, start, separator } of listsHolding(type, target)) {
    const draft = resultOrFailure(() => new Draft(cells, start, target, whole));
    if (draft instanceof Failure) continue;
    const folder = new Folder(draft, target, whole);
    const { parts, spaces } = draft.tree as List;
    if (!parts.every((part) => chainsFrom(target, type).has(folder.coreType(part, name)))) continue;
    const slot: Repetition = {
      kind: "list",
      name,
      repeat: "*",
      separator: separator?.text,
      isCaseless: separator?.isCaseless,
      spacing: "free",
    };
    const result = resultOrFailure(() =>
      folder.placed(() => folder.convertRun(list(parts, spaces), slot, folder.sites, type)),
    );
    if (!(result instanceof Failure)) return result;
    refusal ??= result;
  }
  if (refusal) throw refusal;
  return undefined;
}

class Folder {
  /** The outermost repetitions. */
  readonly sites: readonly Site[];
  /** What has become of the nodes that hold no repetition. */
  private readonly plain: Map<Tree, Node> = new Map();

  constructor(
    private readonly draft: Draft,
    private readonly target: Language,
    private readonly whole: Span,
  ) {
    const open: { index: number; nested: Site[] }[] = [{ index: -1, nested: [] }];
    for (const [i, cell] of draft.cells.entries()) {
      if (cell.kind === "open") open.push({ index: i, nested: [] });
      if (cell.kind !== "close") continue;
      const { index, nested } = open.pop() as (typeof open)[0];
      const extent = draft.tokensWithin(draft.offsets[index], draft.offsets[i]);
      if (!extent) throw new Failure(emptyRepetition(cell.span));
      open[open.length - 1].nested.push({ ...extent, repeat: cell.repeat, open: index, close: i, nested });
    }
    this.sites = open[0].nested;
  }

  /** Reports a repetition that even the whole tree cannot take. */
  placed<T>(action: () => T): T {
    try {
      return action();
    } catch (thrown) {
      if (!(thrown instanceof Unplaced)) throw thrown;
      const { site, reason } = thrown;
      throw new Failure(notRepeatable(site.repeat.span, this.draft.textWithin(site), site.repeat.slot, reason));
    }
  }

  /** A part of the draft as a `type`, with a fold for each of the `sites`, which lie within it. */
  convert(tree: Tree, type: string, sites: readonly Site[]): Tree {
    return this.as(type, this.convertCore(tree, type, sites));
  }

  /** Some elements of a list, each as a `type`. A choice that no single one can take is made among them all. */
  convertRun(run: List, slot: Repetition, sites: readonly Site[], type: string): List {
    try {
      return this.convertList(run, slot, sites, type);
    } catch (thrown) {
      if (!(thrown instanceof Unplaced) || !mayChoose(thrown.site) || !sites.includes(thrown.site)) throw thrown;
      const { site } = thrown;
      const step = this.convertRun(run, slot, whenPresent(site, sites), type);
      const seed = readCellsAsList(this.whenAbsent(run, site, sites), type, this.target, this.whole);
      if (!seed) throw thrown;
      return list([choice(site, step, seed)]);
    }
  }

  /** The type of what a part of the draft is below its chain productions. `type` is that of its place. */
  coreType(tree: Tree, type: string): string {
    const [chain, core] = belowChain(tree);
    if (core.kind === "fold") return this.holeAt(core.list as Gap).slot.name;
    return core.kind === "node" ? core.production.nonterminal : (chain.at(-1)?.slots[0].name ?? type);
  }

  private convertCore(tree: Tree, type: string, sites: readonly Site[]): Core {
    try {
      return this.convertParts(tree, type, sites);
    } catch (thrown) {
      if (!(thrown instanceof Unplaced) || !sites.includes(thrown.site)) throw thrown;
      const { site } = thrown;
      let { reason } = thrown;
      // With `$|`, the choice comes first, and the repetition goes into its one branch.
      const placements = site.repeat.other && !site.isChosen ? [this.choose] : [this.affix, this.choose];
      for (const place of placements) {
        const result = place.call(this, tree, type, site, sites);
        if (typeof result === "object") return result;
        reason ??= result;
      }
      throw new Unplaced(site, reason);
    }
  }

  /** Converts a node by passing each site on to the part that holds it. */
  private convertParts(tree: Tree, type: string, sites: readonly Site[]): Core {
    const [, core] = belowChain(tree);
    const own = this.coreType(tree, type);
    if (core.kind !== "node") {
      if (sites.length > 0) throw new Unplaced(sites[0]);
      return { tree: core.kind === "text" ? this.draft.tokenFor(core, own) : this.holeAt(core as Gap).hole, type: own };
    }
    return { tree: sites.length > 0 ? this.convertNode(core, sites) : this.convertPlain(core), type: own };
  }

  /** The lowest nodes go first, so that no depth of a template overflows the stack. */
  private convertPlain(root: Node): Node {
    const pending = (tree: Tree): readonly Tree[] =>
      this.plain.has(tree) || tree.kind === "fold" ? [] : childrenOf(tree);
    bottomUp<Tree, void>(root, pending, (tree) => {
      if (tree.kind === "node" && !isChain(tree.production) && !this.plain.has(tree))
        this.plain.set(tree, this.convertNode(tree, []));
    });
    return this.plain.get(root) as Node;
  }

  private convertNode({ production, args, spaces, spellings }: Node, sites: readonly Site[]): Node {
    const inside = args.map((arg, i) =>
      sites.filter((site) =>
        this.holds(arg, site, production.slots[i].kind === "list" ? (production.slots[i] as Repetition) : undefined),
      ),
    );
    const stray = sites.find((site) => !inside.some((each) => each.includes(site)));
    if (stray) throw new Unplaced(stray);
    const converted = production.slots.map((slot, i) =>
      slot.kind === "list"
        ? this.convertList(args[i] as List, slot, inside[i], slot.name)
        : this.convert(args[i], slot.name, inside[i]),
    );
    return node(production, converted, spaces, spellings);
  }

  /** The repeated text of a list's elements may begin or end with the list's separator, as it would in Rust. */
  private withoutSeparator(site: Site, slot: Repetition | undefined): Extent[] {
    const { draft } = this;
    const separator = slot && spellingIn(slot);
    const text = draft.textWithin(site);
    if (separator === undefined || spells(separator, text)) return [site];
    const { length } = separator.text;
    return [
      site,
      ...(spells(separator, text.slice(0, length))
        ? [{ start: draft.nextToken(site.start + length), end: site.end }]
        : []),
      ...(spells(separator, text.slice(-length))
        ? [{ start: site.start, end: draft.previousEnd(site.end - length) }]
        : []),
    ];
  }

  private holds(tree: Tree, site: Site, slot?: Repetition): boolean {
    const extent = this.draft.extentOf(tree);
    const isInside = ({ start, end }: Extent): boolean =>
      extent !== undefined && extent.start <= start && end <= extent.end;
    return this.withoutSeparator(site, slot).some(isInside);
  }

  /** Each element becomes a `type`, which is the list's own unless the list only stands in for several results. */
  private convertList({ parts, ...whole }: List, slot: Repetition, sites: readonly Site[], type: string): List {
    const spaces = spacesOf({ ...whole, parts });
    const extents = parts.map((part) => this.draft.extentOf(part));
    const runs = new Map<number, [Site, last: number]>();
    for (const site of sites) {
      const mayRepeat =
        (slot.repeat !== "?" || site.repeat.slot.repeat === "?") && (!site.repeat.other || site.isChosen);
      for (const { start, end } of mayRepeat ? this.withoutSeparator(site, slot) : []) {
        const [first, last] = [
          extents.findIndex((each) => each?.start === start),
          extents.findIndex((each) => each?.end === end),
        ];
        if (first >= 0 && last >= first) runs.set(first, [site, last]);
      }
    }
    const placed = new Set(Array.from(runs.values(), ([site]) => site));
    const stray = sites.find((site) => !placed.has(site) && !parts.some((part) => this.holds(part, site)));
    if (stray) throw new Unplaced(stray);
    const [converted, joints]: [Tree[], string[]] = [[], []];
    for (let i = 0; i < parts.length; i++) {
      if (i > 0) joints.push(spaces[2 * i - 2], spaces[2 * i - 1]);
      const [site, last] = runs.get(i) ?? [];
      if (site && last !== undefined) {
        const run = list(parts.slice(i, last + 1), spaces.slice(2 * i, 2 * last));
        converted.push(this.repeatedElements(run, slot, site, type));
        i = last;
      } else {
        converted.push(
          this.convertElement(
            parts[i],
            slot.name,
            sites.filter((each) => this.holds(parts[i], each)),
            type,
          ),
        );
      }
    }
    return list(converted, joints);
  }

  private repeatedElements(run: List, slot: Repetition, { repeat, nested }: Site, type: string): Fold {
    const body = this.convertRun(run, slot, nested, type);
    return mapOver(repeat.loop, repeat.list, body.parts, [...spacesOf(body), "", repeat.joint]);
  }

  private convertElement(part: Tree, listType: string, sites: readonly Site[], type: string): Tree {
    if (part.kind !== "fold") return this.as(type, this.convertCore(this.below(type, part, listType), type, sites));
    if (sites.length > 0) throw new Unplaced(sites[0]);
    const { hole, slot } = this.holeAt(part.list as Gap);
    return splice(hole, (element) => this.as(type, { tree: element, type: slot.name }));
  }

  /** A prefix or a postfix. A string says why the site is neither, although its place looks like one. */
  private affix(tree: Tree, type: string, site: Site, sites: readonly Site[]): Core | string | undefined {
    const { draft, target } = this;
    const extent = draft.extentOf(tree) as Extent;
    const isPrefix = extent.start === site.start;
    if (isPrefix === (extent.end === site.end)) return undefined;
    const wanted = isPrefix
      ? { start: draft.nextToken(site.end), end: extent.end }
      : { start: extent.start, end: draft.previousEnd(site.start) };
    const [operand, place] = this.partAt(tree, wanted) ?? [];
    if (!operand || place === undefined) return undefined;
    const seed = this.convertCore(
      operand,
      place,
      sites.filter((each) => each !== site),
    );
    const own = this.coreType(tree, type);
    const fits = (outer: string, inner: string): boolean => chainsFrom(target, outer).has(inner);
    const [accumulator] = [...chainsFrom(target, place).keys()]
      .filter((name) => fits(type, name) && fits(name, own) && fits(name, seed.type))
      .sort((a, b) => chainsFrom(target, a).size - chainsFrom(target, b).size);
    if (accumulator === undefined)
      return `with this text the tree is ${withArticle(own)}, but another round would need ${withArticle(place)} beside it`;
    const { repeat } = site;
    const result: Cell = {
      kind: "hole",
      text: "…",
      span: repeat.span,
      hole: variable(repeat.loop, "result"),
      slot: { kind: "name", name: accumulator, spacing: "free" },
    };
    const body = draft.cells.slice(site.open + 1, site.close);
    const between = this.spaceCells(
      isPrefix
        ? { start: draft.offsets[site.close], end: wanted.start }
        : { start: wanted.end, end: draft.offsets[site.open] },
    );
    const [step] = readCells(
      isPrefix ? [...body, ...between, result] : [result, ...between, ...body],
      accumulator,
      target,
      this.whole,
    );
    return {
      tree: foldOver(isPrefix ? "right" : "left", repeat.loop, repeat.list, step, this.as(accumulator, seed)),
      type: accumulator,
    };
  }

  /** The largest part below a tree's own node that has this extent, with the type of its place. */
  private partAt(tree: Tree, wanted: Extent): [Tree, string] | undefined {
    const [, core] = belowChain(tree);
    if (core.kind !== "node") return undefined;
    for (const [i, arg] of core.args.entries()) {
      for (const part of arg.kind === "list" ? arg.parts : [arg]) {
        const extent = this.draft.extentOf(part);
        if (!extent || part.kind === "fold" || extent.start > wanted.start || extent.end < wanted.end) continue;
        const isIt = extent.start === wanted.start && extent.end === wanted.end;
        return isIt ? [part, core.production.slots[i].name] : this.partAt(part, wanted);
      }
    }
    return undefined;
  }

  /** Both versions of the tree, if the one without the site's text is a `type` too. */
  private choose(tree: Tree, type: string, site: Site, sites: readonly Site[]): Core | string | undefined {
    if (!mayChoose(site)) return undefined;
    const cells = this.whenAbsent(tree, site, sites);
    const absent = resultOrFailure(() => readCells(cells, type, this.target, this.whole)[0]);
    if (absent instanceof Failure)
      return `without it the text is "${cells
        .map(({ text }) => text)
        .join("")
        .trim()}": ${absent.message}`;
    const rest = whenPresent(site, sites);
    try {
      return { tree: choice(site, this.convert(tree, type, rest), absent), type };
    } catch (thrown) {
      // What could not be placed within this version is the site itself, or one nested in it.
      if (thrown instanceof Unplaced && !sites.includes(thrown.site)) return thrown.reason;
      throw thrown;
    }
  }

  /** The cells of a tree, with `$|`'s text in place of the site. Where there is none, the whitespace before it goes too. */
  private whenAbsent(tree: Tree, { repeat, open, close }: Site, sites: readonly Site[]): Cell[] {
    const { cells, offsets } = this.draft;
    const extent = this.draft.extentOf(tree) as Extent;
    const own = cells.flatMap(({ text }, i) =>
      text !== "" && extent.start <= offsets[i] && offsets[i] < extent.end ? i : [],
    );
    const first = Math.min(own[0], ...sites.map((each) => each.open));
    const end = Math.max(own[own.length - 1], ...sites.map((each) => each.close)) + 1;
    const isSpace = (cell: Cell | undefined): boolean => cell?.kind === "text" && cell.text.trim() === "";
    const before = cells.slice(first, open);
    const after = cells.slice(close + 1, end);
    const isRedundant = !repeat.other?.length && (after.length === 0 || !/^[\p{L}\p{N}_$]/u.test(after[0].text || "x"));
    while (isRedundant && isSpace(before.at(-1))) before.pop();
    // The marks of a repetition that a choice around this tree has dealt with must not count again.
    const settled = (cell: Cell, i: number): Cell[] => {
      if (!("repeat" in cell)) return [cell];
      const holder = sites.find((each) => each.open <= i && i <= each.close);
      if (!holder) return [];
      return [
        holder.isChosen && holder.repeat === cell.repeat
          ? { ...cell, repeat: { ...cell.repeat, other: undefined } }
          : cell,
      ];
    };
    return [
      ...before.flatMap((cell, i) => settled(cell, first + i)),
      ...(repeat.other ?? []),
      ...after.flatMap((cell, i) => settled(cell, close + 1 + i)),
    ];
  }

  /** A part of the draft without the chain productions from its place's type down to `type`. */
  private below(type: string, tree: Tree, place: string): Tree {
    let [inner, own] = [tree, place];
    while (own !== type && inner.kind === "node" && isChain(inner.production))
      [inner, own] = [inner.args[0], inner.production.slots[0].name];
    return inner;
  }

  private spaceCells({ start, end }: Extent): Cell[] {
    const { cells, offsets } = this.draft;
    return cells.filter(({ kind }, i) => kind === "text" && start <= offsets[i] && offsets[i] < end);
  }

  private holeAt({ index }: Gap): Cell & { kind: "hole" } {
    return this.draft.cells[index] as Cell & { kind: "hole" };
  }

  private as(type: string, core: Core): Tree {
    return wrapped(chainsFrom(this.target, type).get(core.type) ?? [], core.tree);
  }
}

function mayChoose({ repeat, isChosen }: Site): boolean {
  return !isChosen && (repeat.other !== undefined || repeat.slot.repeat === "?");
}

/** The sites that are left once a choice has found elements. An option's text then simply stands there. */
function whenPresent(site: Site, sites: readonly Site[]): Site[] {
  const inner = site.repeat.slot.repeat === "?" ? site.nested : [{ ...site, isChosen: true }];
  return sites.flatMap((each) => (each === site ? inner : each));
}

/** For an option, the step has the element. For a longer list, it has a fold of its own with that loop. */
function choice({ repeat }: Site, step: Tree, seed: Tree): Fold {
  return foldOver("right", repeat.slot.repeat === "?" ? repeat.loop : Symbol(), repeat.list, step, seed);
}
