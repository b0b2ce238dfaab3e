import type { Production } from "../../grammar/language.ts";
import { isCaseless } from "../../grammar/lexical.ts";
import { gap, list, node, splice, type Tree, text, wrapped } from "../../grammar/syntax/tree.ts";
import { OBJECT_BYTES, reserveMemory } from "../../text/memory.ts";
import type { InputGap } from "./input.ts";
import type { ListParts, ParseTree, Placed } from "./parse-tree.ts";

export interface AbstractOptions {
  /** Whether to keep the whitespace between tokens and the letter case of literals, as a template does. */
  readonly spacing?: boolean;
  /** Whether the root is a list. */
  readonly isList?: boolean;
  /** Chooses the nodes of productions that are of no interest. An empty list stands for each. */
  readonly isLeftOut?: (node: number) => boolean;
  /** Called for each subtree that is built, with the node of the parse tree that it comes from. */
  readonly observe?: (tree: Tree, node: number) => void;
}

/** Converts a part of a parse tree to abstract syntax, in which chain productions have nodes and lists are flat. */
export function toAbstract(parsed: ParseTree, root: Placed, options: AbstractOptions = {}): Tree {
  const gaps = new Map(parsed.input.gaps?.map((each) => [each.start, each]));
  const results: Tree[] = [];
  // An explicit stack replaces recursion. A task is a node to convert, or a function that joins the results of the
  // tasks that were pushed after it.
  const tasks: (Placed | (() => void))[] = [options.isList ? (): void => convertList(root) : root];

  const finish = (placed: Placed, tree: Tree): void => {
    const chained = parsed.chain(placed).reduceRight((inner, production) => {
      options.observe?.(inner, placed.node);
      return node(production, [inner]);
    }, tree);
    options.observe?.(chained, placed.node);
    results.push(chained);
  };
  const joinLater = (count: number, join: (trees: Tree[]) => void): void => {
    tasks.push(() => join(results.splice(results.length - count)));
  };
  const convertList = (placed: Placed): void => {
    const parts = parsed.list(placed);
    const spaces = options.spacing ? listSpaces(parsed, parts) : undefined;
    joinLater(parts.elements.length, (trees) => results.push(list(trees, spaces)));
    for (const element of parts.elements.toReversed()) tasks.push(element);
  };
  const convertNode = (placed: Placed, production: Production): void => {
    const children = parsed.children(placed.node);
    const spaces = options.spacing
      ? spacesBetween(
          parsed,
          children.map((child) => child.node),
        )
      : undefined;
    const spellings = options.spacing ? spellingsOf(parsed, production, children) : undefined;
    joinLater(production.slots.length, (args) => finish(placed, node(production, args, spaces, spellings)));
    for (let i = children.length - 1; i >= 0; i--) {
      const { kind } = production.symbols[i];
      if (kind !== "literal") tasks.push(kind === "list" ? (): void => convertList(children[i]) : children[i]);
    }
  };

  for (let task = tasks.pop(); task; task = tasks.pop()) {
    reserveMemory(3 * OBJECT_BYTES);
    if (typeof task === "function") {
      task();
      continue;
    }
    const production = parsed.rule(task.node)?.production;
    const found = gaps.get(parsed.start(task.node));
    if (production && options.isLeftOut?.(task.node)) results.push(list([]));
    else if (production) convertNode(task, production);
    else if (found?.slot.kind === "list") {
      results.push(spliceOf(parsed, task.node, found));
      options.observe?.(results[results.length - 1], task.node);
    } else finish(task, found ? gap(found.index) : text(parsed.text(task.node)));
  }
  return results[0];
}

/** The tree for a list gap, with the chain productions that lead from the list's element type to the gap's. */
function spliceOf(parsed: ParseTree, at: number, { index, slot }: InputGap): Tree {
  const element = parsed.tables.grammar.findForGap(slot.name);
  const chain = element === undefined ? [] : parsed.tables.chains.productions(parsed.symbol(at), element);
  return splice(gap(index), (each) => wrapped(chain, each));
}

/**
 * The whitespace before each node but the first. Where the text has no such place, as next to an empty node, it is one
 * space.
 */
function spacesBetween(parsed: ParseTree, nodes: readonly number[]): string[] {
  let lastEnd: number | undefined;
  const spaces = nodes.map((each) => {
    if (parsed.isEmpty(each)) return parsed.omittedAtEnd(each) === undefined ? " " : "";
    const space = lastEnd === undefined ? " " : parsed.input.text.slice(lastEnd, parsed.start(each));
    lastEnd = parsed.end(each);
    return space;
  });
  return spaces.slice(1);
}

/** See `Node.spellings`. The first separator of a list speaks for all. */
function spellingsOf(parsed: ParseTree, { symbols }: Production, children: readonly Placed[]): string[] | undefined {
  if (!symbols.some(isCaseless)) return undefined;
  return symbols.map((symbol, i) => {
    if (!isCaseless(symbol)) return "";
    const token = symbol.kind === "list" ? parsed.list(children[i]).separators.at(0) : children[i].node;
    return token === undefined ? "" : parsed.text(token);
  });
}

/** The whitespace before and after each separator of a list. A list without separators has "" for the former. */
function listSpaces(parsed: ParseTree, { elements, separators }: ListParts): string[] {
  const nodes = elements.flatMap((element, i) =>
    i < separators.length ? [element.node, separators[i]] : [element.node],
  );
  const spaces = spacesBetween(parsed, nodes);
  return separators.length > 0 ? spaces : spaces.flatMap((space) => ["", space]);
}
