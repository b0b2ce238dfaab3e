// Where `@names` lets an escape stand for a letter, `\u0069f` is the word `if`. A literal matches only its own spelling,
// so the parser has taken that word for a name. Such a text is refused, since it would get another meaning.
import { isLiteralOf } from "../grammar/lexical.ts";
import { spellingRulesOf } from "../grammar/name-equality.ts";
import { KIND, NODE_SIZE, type ParseTree } from "./tree/parse-tree.ts";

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
  if (rules.get(undefined)?.isPlain(text) ?? true) return undefined;
  const suspects: (DisguisedKeyword & { isReserved: boolean })[] = [];
  for (let node = 0; node < tree.nodes.length; node += NODE_SIZE) {
    const meaning = tree.nodes[node + KIND] < 0 ? tree.meaning(tree.symbol(node)) : undefined;
    if (meaning?.kind !== "token") continue;
    const keyword = rules.get(meaning.name)?.plain(tree.text(node));
    if (keyword === undefined || keyword === tree.text(node)) continue;
    const isReserved = meaning.pattern.extent.accepts(keyword) && !meaning.pattern.regex.accepts(keyword);
    if (isReserved || isLiteralOf(language, keyword)) suspects.push({ node, keyword, isReserved });
  }
  suspects.sort((a, b) => tree.start(a.node) - tree.start(b.node));
  const reserved = suspects.find(({ isReserved }) => isReserved);
  if (reserved || suspects.length === 0) return reserved;

  // A word that is not reserved is a keyword only in some places, so the text is read again with plain spellings.
  let [plainText, done] = ["", 0];
  const starts = suspects.map(({ node, keyword }) => {
    plainText += text.slice(done, tree.start(node)) + keyword;
    done = tree.end(node);
    return plainText.length - keyword.length;
  });
  const plain = parse(plainText + text.slice(done));
  return suspects.find(({ node }, i) => plain?.symbol(plain.tokenAt(starts[i]) as number) !== tree.symbol(node));
}
