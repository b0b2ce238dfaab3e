import { grammarText } from "./grammars.ts";

const NAMES = ["S", "A", "B"];
const MARKS = ["-", "--", "/", "*", "+", "!", "=", "k", "kk"];
const WHITESPACE = '([ \\n] | "//" [^\\n]* | "/*" [^*]* "*/")*';

/**
 * An unambiguous language whose tokens run together easily. Each production but a chain or a name begins with a word of
 * its own, and each list is closed by a bracket. `base` is a language whose productions it partly shares.
 */
export function randomLanguage(dice, base) {
  const part = () => {
    if (dice.chance(0.3)) return [{ literal: dice.pick(MARKS) }];
    const name = dice.pick([...NAMES, "Id"]);
    if (dice.chance(0.55)) return [{ name }];
    const repeat = dice.pick(["?", "*", "*", "+"]);
    const separator = repeat === "?" ? undefined : dice.pick([undefined, ",", ";"]);
    return [{ name, repeat, separator }, { literal: "]" }];
  };
  const fixed = [
    { left: "S", name: "chain", symbols: [{ name: "A" }] },
    { left: "A", name: "name", symbols: [{ name: "Id" }] },
    { left: "B", name: "nil", symbols: [{ literal: "0" }] },
    { left: "B", name: "minus", symbols: [{ literal: "-" }, { name: "S" }] },
  ];
  const others = NAMES.flatMap((left) =>
    ["p", "q"].map((name) => {
      const shared = base?.productions.find((each) => each.left === left && each.name === name);
      const symbols = [{ literal: left + name }, ...dice.some(0, 3, part).flat()];
      return shared && dice.chance(0.6) ? shared : { left, name, symbols };
    }),
  );
  const Id = { notation: "[x-z] [a-zA-Z]*", samples: ["x", "y", "zk"] };
  return { whitespace: WHITESPACE, tokens: { Id }, productions: [...fixed, ...others] };
}

/** A rule for each production, as a template or in abstract syntax. */
export function randomRules(dice, source, target) {
  return new Map(
    source.productions.map((production) => {
      const gaps = production.symbols.filter(({ name }) => name).map((slot, i) => ({ ...slot, text: `$${i + 1}` }));
      const key = `${production.left}.${production.name}`;
      const same = target.productions.some((each) => JSON.stringify(each) === JSON.stringify(production));
      if (same && dice.chance(0.5)) return [production, `${key} = ${key}(${gaps.map(({ text }) => text)}) ;`];
      const { tree, words } = randomTree(dice, target, production.left, 2, gaps);
      const template = words.map((word) => word + dice.pick([" ", " ", "  ", "\n"])).join("");
      return [production, `${key} = ${dice.chance(0.5) ? tree : `'${template.trimEnd()}'`} ;`];
    }),
  );
}

export function transformationText(source, target, rules) {
  const written = source.productions.map((production) => rules.get(production));
  return `(| ${grammarText(source)}\n-> ${grammarText(target)}\n${written.join("\n")} |)`;
}

/** A tree of `name` in abstract syntax, and its tokens. */
export function randomTree(dice, language, name, depth, gaps = []) {
  const fitting = gaps.filter((gap) => gap.name === name && !gap.repeat);
  const single = (text, tree = text) => ({ tree, words: [text] });
  if (fitting.length > 0 && dice.chance(0.7)) return single(dice.pick(fitting).text);
  if (name === "Id") {
    const text = dice.pick(language.tokens.Id.samples);
    return single(text, `"${text}"`);
  }
  const own = language.productions.filter(({ left }) => left === name);
  const production = depth > 0 ? dice.pick(own) : own[0];
  const parts = production.symbols.map((symbol) => {
    if (symbol.literal) return { words: [symbol.literal] };
    return (symbol.repeat ? randomList : randomTree)(
      dice,
      language,
      symbol.repeat ? symbol : symbol.name,
      depth - 1,
      gaps,
    );
  });
  const args = parts.flatMap(({ tree }) => tree ?? []);
  return { tree: `${name}.${production.name}(${args})`, words: parts.flatMap(({ words }) => words) };
}

function randomList(dice, language, { name, repeat, separator }, depth, gaps) {
  const reached = { S: ["S", "A", "Id"], A: ["A", "Id"] }[name] ?? [name];
  const lists = gaps.filter(
    (gap) => gap.repeat && reached.includes(gap.name) && (repeat !== "?" || gap.repeat === "?"),
  );
  const element = () => randomTree(dice, language, name, depth, gaps);
  const parts = dice.some(0, repeat === "?" ? 1 : 3, () => {
    const gap = dice.chance(0.7) && dice.pick(lists);
    return gap ? { tree: gap.text, words: [gap.text] } : element();
  });
  if (repeat === "+") parts.splice(dice.below(parts.length + 1), 0, element());
  const words = parts.flatMap((part, i) => (i > 0 && separator ? [separator, ...part.words] : part.words));
  return { tree: `[${parts.map(({ tree }) => tree)}]`, words };
}

/** A program with numbered comments and with as little whitespace as its tokens allow. */
export function randomProgram(dice, language) {
  const { words } = randomTree(dice, language, "S", 3);
  let comments = 0;
  const between = (last = "", next = "") => {
    if (dice.chance(0.2)) return dice.pick([` /* c${comments}c */`, ` // c${comments++}c\n`]);
    const mayTouch = /^\w[^\w]|^[^\w]\w|[\],;]/.test(last.slice(-1) + next.slice(0, 1));
    return dice.pick(mayTouch ? ["", "", " "] : [" ", "\n"]);
  };
  return [...words, ""].map((word, i) => between(words[i - 1], word) + word).join("");
}
