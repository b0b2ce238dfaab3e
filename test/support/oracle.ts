// The manual's rules "From text to tokens" by brute force: every way to cut the text, and every tree of each cut.

/** The tokens of the winning cut and its number of trees, where 2 stands for more too. */
export function bruteForce(grammar, text, start = "S") {
  const rules = plainRules(grammar);
  const parsed = cuts(grammar, text)
    .map((cut) => ({ cut, trees: countTrees(rules, cut, start) }))
    .filter(({ trees }) => trees > 0)
    .sort((a, b) => compareCuts(b.cut, a.cut));
  const words = parsed[0]?.cut.map(({ start, end }) => text.slice(start, end));
  return { trees: parsed[0]?.trees ?? 0, words, cuts: parsed.length };
}

/**
 * A text of up to `longest` characters with two trees. It enumerates the texts of each symbol with no regard for how
 * they would be cut, and asks `bruteForce` about those that came up twice.
 */
export function ambiguousText(grammar, longest) {
  const rules = plainRules(grammar);
  const isLexical = Object.keys(grammar.tokens).length > 0 || /"\w\w"|"[~_+]/.test(JSON.stringify([...rules.values()]));
  const texts = new Map(Array.from(rules.keys(), (name) => [name, new Map()]));
  const textsOf = (name) => {
    const words = grammar.tokens[name]?.samples ?? [name.slice(1, -1)];
    return (
      texts.get(name) ?? words.flatMap((word) => (isLexical ? [word, ` ${word}`] : [word])).map((word) => [word, 1])
    );
  };
  const add = (counts, text, count) => counts.set(text, Math.min(2, (counts.get(text) ?? 0) + count));
  const append = (heads, { name }) => {
    const longer = new Map();
    for (const [tail, times] of textsOf(name)) {
      for (const [head, count] of heads)
        if (head.length + tail.length <= longest) add(longer, head + tail, count * times);
    }
    return longer;
  };
  const total = () => [...texts.values()].flatMap((counts) => [...counts.values()]).reduce((a, b) => a + b, 0);
  for (let before = -1; total() > before; ) {
    before = total();
    for (const [name, rights] of rules) {
      const counts = new Map();
      for (const right of rights) for (const [text, count] of right.reduce(append, [["", 1]])) add(counts, text, count);
      texts.set(name, counts);
    }
  }
  const twice = [...texts.get("S")].flatMap(([text, count]) => (count > 1 ? [text] : []));
  return twice
    .sort((a, b) => a.length - b.length)
    .slice(0, 40)
    .find((text) => bruteForce(grammar, text).trees > 1);
}

function compareCuts(a, b) {
  const orders = a.map((x, i) => {
    const y = b[i] ?? x;
    return x.end - x.start - (y.end - y.start) || x.isLiteral - y.isLiteral || y.start - x.start;
  });
  return orders.find(Boolean) ?? 0;
}

function cuts({ tokens, productions }, text) {
  const symbols = productions.flatMap((production) => production.symbols);
  const literals = [...new Set(symbols.flatMap(({ literal, separator }) => literal ?? separator ?? []))];
  const named = Object.entries(tokens).filter(([name]) => symbols.some((symbol) => symbol.name === name));

  function tokensAt(start) {
    const found = literals
      .filter((literal) => text.startsWith(literal, start))
      .map((literal) => {
        const end = start + literal.length;
        const longer = text.slice(start, end + 1);
        const runsOn = end < text.length && /\w\w$/.test(longer) && named.some(([, { extent }]) => extent.test(longer));
        return { start, end, isLiteral: 1, runsOn, symbols: [`"${literal}"`] };
      });
    for (let end = start + 1; end <= text.length; end++) {
      const isLongest = ({ extent }) => {
        for (let to = text.length; to >= end; to--) if (extent.test(text.slice(start, to))) return to === end;
        return false;
      };
      const matching = named.filter(([, token]) => isLongest(token) && !token.minus?.test(text.slice(start, end)));
      if (matching.length > 0) found.push({ start, end, isLiteral: 0, symbols: matching.map(([name]) => name) });
    }
    return found;
  }

  function from(at, onlyGlued) {
    const skipped = at + /^ */.exec(text.slice(at))[0].length;
    const starts = new Set(onlyGlued ? [at] : [at, skipped]);
    const rest = [...starts].flatMap(tokensAt).flatMap((token) => {
      const isFree = token.start === skipped && !onlyGlued;
      const allows = { "": isFree, "~": token.start === at, _: isFree && skipped > at };
      return from(token.end, token.runsOn).map((tail) => [{ ...token, allows }, ...tail]);
    });
    return skipped === text.length ? [[], ...rest] : rest;
  }
  return from(0, false);
}

function plainRules({ productions }) {
  const rules = new Map();
  const add = (left, right) => rules.set(left, [...(rules.get(left) ?? []), right]);
  let lists = 0;
  const plain = ({ mark = "", literal, name, repeat, separator }) => {
    if (!repeat) return { mark, name: name ?? `"${literal}"` };
    const [whole, plus] = [`list ${lists}`, `plus ${lists++}`];
    if (repeat !== "+") add(whole, []);
    add(whole, [plain({ name: repeat === "?" ? name : plus })]);
    add(plus, [plain({ name })]);
    add(plus, [{ name: plus }, ...(separator ? [{ literal: separator }] : []), { name }].map(plain));
    return { mark, name: whole };
  };
  for (const { left, symbols } of productions) add(left, symbols.map(plain));
  return rules;
}

/** Raises the counts until none changes. A mark binds the first token of a span, and means nothing on an empty one. */
function countTrees(rules, cut, start) {
  const counts = new Map([[`${start}  0 ${cut.length}`, { name: start, mark: "", i: 0, j: cut.length, trees: 0 }]]);
  const count = (name, mark, i, j) => {
    if (!rules.has(name)) return Number(j === i + 1 && cut[i].symbols.includes(name) && cut[i].allows[mark]);
    const key = `${name} ${mark} ${i} ${j}`;
    if (!counts.has(key)) counts.set(key, { name, mark, i, j, trees: 0 });
    return counts.get(key).trees;
  };
  const countRight = ([first, ...rest], outer, i, j) => {
    if (!first) return Number(i === j);
    let total = count(first.name, "", i, i) && count(first.name, "", i, i) * countRight(rest, outer, i, j);
    if (first.mark && outer && first.mark !== outer) return total;
    for (let k = i + 1; k <= j; k++) {
      const head = count(first.name, first.mark || outer, i, k);
      if (head > 0) total += head * countRight(rest, "", k, j);
    }
    return total;
  };
  for (let changed = true; changed; ) {
    changed = false;
    for (const entry of counts.values()) {
      const { name, mark, i, j, trees } = entry;
      const sum = (rules.get(name) ?? []).reduce((total, right) => total + countRight(right, mark, i, j), 0);
      entry.trees = Math.min(2, sum);
      changed ||= entry.trees !== trees;
    }
  }
  return counts.values().next().value.trees;
}
