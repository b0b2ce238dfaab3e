// The manual's rule for `@prefer` and `@greedy` by brute force: every tree of a text, each compared with every other.
// A token is one character here.

const TOO_MANY = 300;

/** "none", "ambiguous", "too many", or the winning tree in abstract syntax together with the number of its rivals. */
export function preferredTree(grammar, text) {
  const trees = allTrees(grammar, text.replaceAll(" ", ""));
  if (typeof trees === "string") return trees;
  if (trees.length === 0) return "none";
  const winner = trees.find((a) => trees.every((b) => a === b || firstDifference(grammar, a, b) === "wins"));
  return winner ? { tree: shown(winner), rivals: trees.length - 1 } : "ambiguous";
}

/**
 * Lists the trees of each nonterminal and range in rounds, each from those of the round before. A list may have two more
 * elements than the text has characters, so a cycle shows as a tree with an empty element or as rounds without end.
 */
function allTrees({ productions, tokens }, word) {
  const size = word.length;
  let known = new Map();
  const wanted = new Set([`S 0 ${size}`]);
  const one = ({ literal, name }, i, j) => {
    if (literal !== undefined) return word.slice(i, j) === literal ? [{ literal }] : [];
    if (tokens[name]) return j === i + 1 && tokens[name].extent.test(word[i]) ? [{ token: word[i] }] : [];
    wanted.add(`${name} ${i} ${j}`);
    return known.get(`${name} ${i} ${j}`) ?? [];
  };
  const sequences = ([first, ...rest], i, j) => {
    if (!first) return i === j ? [[]] : [];
    const found = [];
    for (let k = i; k <= j && found.length <= TOO_MANY; k++) {
      const heads = first.repeat ? lists(first, i, k) : one(first, i, k);
      const tails = heads.length > 0 ? sequences(rest, k, j) : [];
      for (const head of heads) for (const tail of tails) found.push([head, ...tail]);
    }
    return found.slice(0, TOO_MANY + 1);
  };
  const lists = ({ name, repeat, separator, greed }, i, j) => {
    const counts = Array.from({ length: repeat === "?" ? 2 : j - i + 3 }, (_, count) => count);
    return counts.slice(Number(repeat === "+")).flatMap((count) => {
      const parts = Array.from({ length: count }, (_, k) => [
        ...(k && separator ? [{ literal: separator }] : []),
        { name },
      ]);
      return sequences(parts.flat(), i, j).map((all) => ({
        greed,
        elements: all.filter(({ literal }) => !literal),
      }));
    });
  };
  const total = () => wanted.size + [...known.values()].reduce((sum, trees) => sum + trees.length, 0);
  for (let before = -1; total() > before; ) {
    before = total();
    const next = new Map();
    for (const key of wanted) {
      const [nonterminal, i, j] = key.split(" ");
      const trees = productions
        .filter(({ left }) => left === nonterminal)
        .flatMap(({ name, symbols }) =>
          sequences(symbols, +i, +j).map((parts) => ({ key: `${nonterminal}.${name}`, parts })),
        );
      next.set(key, trees.slice(0, TOO_MANY + 1));
    }
    known = next;
    const trees = known.get(`S 0 ${size}`);
    if (trees.some((tree) => hasCycle(tree, productions))) return "ambiguous";
    if (trees.length > TOO_MANY) return "too many";
  }
  return [...known.values()].some(({ length }) => length > TOO_MANY) ? "too many" : known.get(`S 0 ${size}`);
}

const partsOf = (tree) => tree.parts ?? tree.elements ?? [];
const lengthOf = (tree) =>
  tree.literal || tree.token ? 1 : partsOf(tree).reduce((sum, part) => sum + lengthOf(part), 0);

/** Whether a nonterminal stands within itself with the same text, or a list without separators has two empty elements. */
function hasCycle(tree, productions, above = []) {
  const here = tree.key && `${tree.key.split(".")[0]} ${lengthOf(tree) + separatorsIn(tree, productions)}`;
  if (above.includes(here)) return true;
  const symbols = productions.find(({ left, name }) => `${left}.${name}` === tree.key)?.symbols ?? [];
  const pumps = ({ repeat, separator }, i) =>
    repeat &&
    repeat !== "?" &&
    !separator &&
    tree.parts[i].elements.some((each) => lengthOf(each) + separatorsIn(each, productions) === 0);
  return (
    symbols.some(pumps) || partsOf(tree).some((part) => hasCycle(part, productions, here ? [...above, here] : above))
  );
}

function separatorsIn(tree, productions) {
  const symbols = productions.find(({ left, name }) => `${left}.${name}` === tree.key)?.symbols ?? [];
  const own = symbols.map(({ separator }, i) => (separator ? Math.max(0, tree.parts[i].elements.length - 1) : 0));
  return [...own, ...partsOf(tree).map((part) => separatorsIn(part, productions))].reduce((a, b) => a + b, 0);
}

/** "wins" if the first difference settles for `a`, "other" for any other difference, and undefined if there is none. */
function firstDifference(grammar, a, b) {
  if (a.key !== b.key) {
    const isPreferred = (keys) => keys.includes(a.key) && keys.indexOf(a.key) < keys.indexOf(b.key);
    return grammar.orders.some(isPreferred) ? "wins" : "other";
  }
  const [left, right] = [partsOf(a), partsOf(b)];
  for (let i = 0; i < Math.min(left.length, right.length); i++) {
    const difference = firstDifference(grammar, left[i], right[i]);
    if (difference) return difference;
  }
  if (left.length === right.length) return undefined;
  return a.greed === (left.length > right.length ? "greedy" : "lazy") ? "wins" : "other";
}

function shown(tree) {
  if (tree.token) return `"${tree.token}"`;
  const inner = partsOf(tree)
    .filter(({ literal }) => !literal)
    .map(shown)
    .join(", ");
  return tree.elements ? `[${inner}]` : inner ? `${tree.key}(${inner})` : tree.key;
}
