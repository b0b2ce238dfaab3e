import { quote } from "../../text/words.ts";
import { literalOf, type Spelling } from "../language.ts";
import { isCaseless } from "../lexical.ts";
import { asSplice } from "./folds.ts";
import {
  type Fold,
  type List,
  type Loop,
  type Node,
  type Padded,
  spacesOf,
  spellingAt,
  type Tree,
  usualSpaces,
} from "./tree.ts";

/** Strings are written as they are, subtrees in their turn, and a function is called when its place is reached. */
type Item = string | Tree | (() => void);

/** A tree in abstract syntax, on one line. */
export function formatTree(tree: Tree): string {
  return new Formatter(false).format(tree);
}

/** The same, with `@(…)` wherever the spacing or the letter case is not the usual one. */
export function formatSpacedTree(tree: Tree): string {
  return new Formatter(true).format(tree);
}

class Formatter {
  /** The names of the variables of the folds that are open. */
  private readonly names: Map<Loop, Readonly<Record<"element" | "result", string>>> = new Map();

  constructor(private readonly showsSpacing: boolean) {}

  format(root: Tree): string {
    let output = "";
    const stack: Item[] = [root];
    for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
      if (typeof next === "string") output += next;
      else if (typeof next === "function") next();
      else for (const item of this.spaced(next).reverse()) stack.push(item);
    }
    return output;
  }

  private spaced(tree: Tree): Item[] {
    const body = tree.kind === "padded" ? tree.body : tree;
    const spaces = body.kind === "node" || body.kind === "list" ? unusualSpaces(body) : undefined;
    const spellings = body.kind === "node" ? unusualSpellings(body) : [];
    if (!this.showsSpacing || (tree.kind !== "padded" && !spaces && spellings.length === 0)) return this.plain(body);
    const all = [...allSpaces(tree.kind === "padded" ? tree : { before: "", body, after: "" }), ...spellings];
    return [...this.plain(body), `@(${all.map(quote).join(", ")})`];
  }

  private plain(tree: Tree): Item[] {
    switch (tree.kind) {
      case "node": {
        const { key, isGroup } = tree.production;
        const args = commaSeparated(tree.args.map((arg) => [arg]));
        return isGroup ? ["[", ...args, "]"] : args.length === 0 ? [key] : [`${key}(`, ...args, ")"];
      }
      case "text":
        return [quote(tree.text)];
      case "list":
        return ["[", ...commaSeparated(tree.parts.map((part) => this.part(part))), "]"];
      case "gap":
        return [`$${tree.index + 1}`];
      case "variable": {
        const name = this.names.get(tree.loop)?.[tree.role] ?? tree.role;
        return [tree.part === undefined ? name : `${name}.${tree.part + 1}`];
      }
      case "fold":
        return this.fold(tree);
      case "call": {
        const args = [...tree.args, ...tree.strings.map(quote)];
        return tree.name === "string" ? args : [`${tree.name}(`, ...commaSeparated(args.map((arg) => [arg])), ")"];
      }
      case "padded":
        return [tree.body];
    }
  }

  /** A fold that only splices a gap has a short form. */
  private part(part: Tree): Item[] {
    const splice = part.kind === "fold" ? asSplice(part) : undefined;
    if (part.kind !== "fold" || !splice) return [part];
    const gap = `$${splice.index + 1}`;
    if (splice.body.kind === "variable") return [gap];
    return [`${gap} -> `, ...this.within(part.loop, gap, gap, splice.body)];
  }

  private fold({ direction, loop, list, step, seed }: Fold): Item[] {
    const suffix = this.names.size === 0 ? "" : String(this.names.size + 1);
    const [element, result] = [`x${suffix}`, `r${suffix}`];
    const body = this.within(loop, element, result, step);
    return [`fold${direction[0]}(`, list, `, ${element}, ${result} -> `, ...body, ", ", seed, ")"];
  }

  private within(loop: Loop, element: string, result: string, body: Tree): Item[] {
    return [(): void => void this.names.set(loop, { element, result }), body, (): void => void this.names.delete(loop)];
  }
}

function commaSeparated(items: readonly Item[][]): Item[] {
  return items.flatMap((each, i) => (i === 0 ? each : [", ", ...each]));
}

function unusualSpaces(tree: Node | List): readonly string[] | undefined {
  const usual = usualSpaces(tree);
  return tree.spaces?.some((space, i) => space !== usual[i]) ? tree.spaces : undefined;
}

/** The spellings of all the caseless literals of a node, unless they are those of its production. */
function unusualSpellings(tree: Node): string[] {
  const { symbols } = tree.production;
  if (!tree.spellings?.some((text, i) => text !== "" && text !== literalOf(symbols[i]))) return [];
  return symbols.flatMap((symbol, i) => (isCaseless(symbol) ? (spellingAt(tree, i) as Spelling).text : []));
}

function allSpaces({ before, body, after }: Pick<Padded, "before" | "body" | "after">): string[] {
  return [before, ...(body.kind === "node" || body.kind === "list" ? spacesOf(body) : []), after];
}
