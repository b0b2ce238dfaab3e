// Matches left sides against the parser's flat tree, where that needs no term.
import { chainsFrom, isChain } from "../../grammar/chains.ts";
import type { Tables } from "../../parser/tables/tables.ts";
import { KIND, NODE_SIZE, type ParseTree, type Placed } from "../../parser/tree/parse-tree.ts";
import type { Constructor, Sort } from "../model/terms.ts";
import { CONS, EMPTY } from "../model/values.ts";
import type { RulePattern } from "./ir.ts";

type NodeTest = (tree: ParseTree, node: number) => boolean;

/**
 * Finds the *candidates* of some patterns: the nodes that have a pattern's productions and tokens in the right places.
 * Chain productions, the order within lists, repeated variables and conditions are not looked at. So every match is a
 * candidate, and the rule itself has the last word.
 */
export class CandidateFinder {
  /** The tests for each kind of node. A token's kind is negative, so the index is the kind plus the number of symbols. */
  private readonly testsByKind: WeakMap<Tables, (NodeTest[] | undefined)[]> = new WeakMap();

  /** A pattern counts only if it shows its sort, by a constructor or by a test of the type. */
  constructor(private readonly patterns: readonly RulePattern[]) {}

  /** The candidates in text order. A node comes before those inside it. */
  nodesIn(tree: ParseTree): number[] {
    const { nodes, tables } = tree;
    if (!this.testsByKind.has(tables)) this.testsByKind.set(tables, this.testsFor(tables));
    const byKind = this.testsByKind.get(tables) as (NodeTest[] | undefined)[];
    const offset = tables.grammar.symbols.length;
    const found: number[] = [];
    for (let node = NODE_SIZE; node < nodes.length; node += NODE_SIZE) {
      const tests = byKind[nodes[node + KIND] + offset];
      if (tests !== undefined && passesAny(tests, tree, node)) found.push(node);
    }
    return found.sort((a, b) => tree.start(a) - tree.start(b) || a - b);
  }

  private testsFor({ grammar }: Tables): (NodeTest[] | undefined)[] {
    const { symbols, rules, language } = grammar;
    const byKind = new Array<NodeTest[] | undefined>(symbols.length + rules.length).fill(undefined);
    for (const pattern of this.patterns) {
      const { con, sort } = topOf(pattern);
      if (sort?.signature?.language !== language) continue;
      const below = con ? undefined : chainsFrom(language, sort.name);
      const test = testOf(pattern);
      const add = (kind: number): void => {
        byKind[kind + symbols.length] = [...(byKind[kind + symbols.length] ?? []), test];
      };
      for (const { index, production } of rules)
        if (production && (production === con?.production || below?.has(production.nonterminal))) add(index);
      for (const { id, meaning } of symbols)
        if (meaning.kind === "token" && (meaning.name === con?.name || below?.has(meaning.name))) add(~id);
    }
    return byKind;
  }
}

function passesAny(tests: readonly NodeTest[], tree: ParseTree, node: number): boolean {
  for (let i = 0; i < tests.length; i++) if (tests[i](tree, node)) return true;
  return false;
}

/** What a pattern says of the node below its chain productions: the constructor and its parts, or only the sort. */
export interface PatternTop {
  readonly sort?: Sort;
  readonly con?: Constructor;
  readonly args: readonly RulePattern[];
}

export function topOf(pattern: RulePattern, sort?: Sort): PatternTop {
  if (pattern.kind === "bind") return topOf(pattern.inner, sort);
  if (pattern.kind === "typed") return topOf(pattern.inner, pattern.sort);
  if (pattern.kind !== "constructor") return { sort, args: [] };
  const { con, args } = pattern;
  if (!con.production || !isChain(con.production)) return { sort: con.sort, con, args };
  return topOf(args[0], con.sort.signature?.sort(con.production.slots[0].name));
}

const ALWAYS: NodeTest = (): boolean => true;

function testOf(pattern: RulePattern): NodeTest {
  const { con, args } = topOf(pattern);
  if (!con) return ALWAYS;
  const { production } = con;
  if (!production) return tokenTest(args[0]);
  const parts = production.slots
    .map((slot, i) => ({
      isList: slot.kind === "list",
      offset: production.symbols.indexOf(slot),
      test: slot.kind === "list" ? listTest(args[i]) : testOf(args[i]),
    }))
    .filter(({ test }) => test !== ALWAYS)
    // The test of a list must first flatten it.
    .sort((a, b) => Number(a.isList) - Number(b.isList));
  return (tree: ParseTree, node: number): boolean => {
    // An empty node, unlike any other, may be that of a chain production.
    if (tree.rule(node)?.production !== production) return tree.isEmpty(node);
    for (const { offset, test } of parts) if (!test(tree, tree.childAt(node, offset))) return false;
    return true;
  };
}

function tokenTest(text: RulePattern): NodeTest {
  if (text.kind === "bind") return tokenTest(text.inner);
  if (text.kind !== "literal") return (tree: ParseTree, node: number): boolean => tree.nodes[node + KIND] < 0;
  const wanted = text.value as string;
  return (tree: ParseTree, node: number): boolean =>
    tree.end(node) - tree.start(node) === wanted.length && tree.input.text.startsWith(wanted, tree.start(node));
}

function listTest(pattern: RulePattern): NodeTest {
  const tests: NodeTest[] = [];
  let isExact = true;
  let rest = pattern;
  while (rest.kind === "bind" || rest.kind === "split" || (rest.kind === "constructor" && rest.con === CONS)) {
    if (rest.kind === "constructor") tests.push(testOf(rest.args[0]));
    if (rest.kind === "split") isExact = false;
    rest = rest.kind === "bind" ? rest.inner : rest.kind === "split" ? rest.rest : rest.args[1];
  }
  isExact &&= rest.kind === "constructor" && rest.con === EMPTY;
  if (tests.length === 0) return isExact ? (tree: ParseTree, node: number): boolean => tree.isEmpty(node) : ALWAYS;
  return (tree: ParseTree, list: number): boolean => {
    const { elements } = tree.list({ node: list, slot: tree.symbol(list) });
    if (isExact ? elements.length !== tests.length : elements.length < tests.length) return false;
    return tests.every((test) => elements.some(({ node }: Placed) => test(tree, node)));
  };
}
