// Where `@names` lets an escape stand for a letter, `\u0069f` is the word `if`. A literal matches only its own spelling,
// so the parser has taken that word for a name. Such a text is refused, since it would get another meaning.
import type { Language } from "../grammar/language.ts";
import { isLiteralOf } from "../grammar/lexical.ts";
import { spellingRulesOf } from "../grammar/name-equality.ts";
import type { TokenPattern } from "../regular/pattern.ts";
import { lastAtMost } from "../text/source.ts";
import type { ParseTree } from "./tree/parse-tree.ts";

/** A token that is a keyword when it is spelled plainly. */
export interface DisguisedKeyword {
  readonly node: number;
  readonly keyword: string;
}

/** The first of them. `parse` gives the tree of another text, if that has one. */
export function disguisedKeywordIn(
  tree: ParseTree,
  parse: (text: string) => ParseTree | undefined,
): DisguisedKeyword | undefined {
  const { language } = tree.tables.grammar;
  const { text } = tree.input;
  const rules = spellingRulesOf(language);
  const pieces = rules.get(undefined)?.pieceStarts(text) ?? [];
  if (pieces.length === 0) return undefined;
  const suspects: (DisguisedKeyword & { isReserved: boolean })[] = [];
  for (const node of tokensAt(tree, pieces)) {
    const meaning = tree.meaning(tree.symbol(node));
    if (meaning.kind !== "token") continue;
    const keyword = rules.get(meaning.name)?.plain(tree.text(node));
    if (keyword === undefined || keyword === tree.text(node)) continue;
    const isReserved = meaning.pattern.extent.accepts(keyword) && !meaning.pattern.regex.accepts(keyword);
    if (isReserved || isLiteralOf(language, keyword)) suspects.push({ node, keyword, isReserved });
  }
  suspects.sort((a, b) => tree.start(a.node) - tree.start(b.node));
  const fixed = fixedTokensOf(language);
  const mayBeName = (keyword: string): boolean => fixed.some(({ regex }) => regex.accepts(keyword));
  const reserved = suspects.find(({ isReserved, keyword }) => isReserved && !mayBeName(keyword));
  if (reserved || suspects.length === 0) return reserved;

  // The other words are keywords only in some places, so the text is read again with plain spellings.
  let [plainText, done] = ["", 0];
  const starts = suspects.map(({ node, keyword }) => {
    plainText += text.slice(done, tree.start(node)) + keyword;
    done = tree.end(node);
    return plainText.length - keyword.length;
  });
  const plain = parse(plainText + text.slice(done));
  return suspects.find(({ node }, i) => {
    if (!plain) return true;
    const symbol = plain.symbol(plain.tokenAt(starts[i]) as number);
    const meaning = plain.meaning(symbol);
    return symbol !== tree.symbol(node) && !(meaning.kind === "token" && fixed.includes(meaning.pattern));
  });
}

/** The tokens that hold one of these sorted offsets. Only the nodes above them are visited, which are few in a long text. */
function tokensAt(tree: ParseTree, offsets: readonly number[]): number[] {
  const tokens: number[] = [];
  const stack = [tree.root.node];
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    const last = lastAtMost(offsets, tree.end(node) - 1);
    if (last < 0 || offsets[last] < tree.start(node)) continue;
    const rule = tree.rule(node);
    if (!rule) tokens.push(node);
    else for (let i = 0; i < rule.rhs.length; i++) stack.push(tree.childAt(node, i));
  }
  return tokens;
}

/** The tokens that stand only under `@fixed`. A keyword that one of them reads is a name, like the `if` in `a.if`. */
function fixedTokensOf({ productions, tokens }: Language): TokenPattern[] {
  const isFixed = new Map<string, boolean>();
  for (const { slots, scoping } of productions.values()) {
    for (const [slot, { name }] of slots.entries()) {
      const isFixedHere = scoping.some((each) => each.kind === "fixed" && each.slot === slot);
      isFixed.set(name, isFixedHere && (isFixed.get(name) ?? true));
    }
  }
  return [...tokens].flatMap(([name, { pattern }]) => (isFixed.get(name) ? pattern : []));
}
