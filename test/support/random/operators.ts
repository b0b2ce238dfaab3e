// Random tables of operators, their grammars and trees, and precedence climbing as the reference for their texts.

const KINDS = ["binary", "binary", "binary", "prefix", "prefix", "postfix", "ternary", "juxtaposition"];

/** Each operator has signs of its own. */
export function randomOperators(dice) {
  const kinds = dice.some(2, 7, () => dice.pick(KINDS));
  return kinds
    .filter((kind, i) => kind !== "juxtaposition" || kinds.indexOf(kind) === i)
    .map((kind, i) => {
      const sign = `s${i}`;
      const shapes = {
        binary: ["E", sign, "E"],
        prefix: [sign, "E"],
        postfix: ["E", sign],
        ternary: ["E", sign, "E", `t${i}`, "E"],
        juxtaposition: ["E", "E"],
      };
      return { name: `o${i}`, kind, sign, symbols: shapes[kind] };
    });
}

/** Levels for the operators, the tightest first. */
export function randomTable(dice, operators, associativities = ["left", "left", "right", "right", "none"]) {
  const levels = dice.some(1, operators.length + 1, () => ({ associativity: dice.pick(associativities), members: [] }));
  for (const operator of operators) dice.pick(levels).members.push(operator);
  return levels.filter(({ members }) => members.length > 0);
}

function levelText({ associativity, members }) {
  return `${associativity}(${members.map(({ name }) => `E.${name}`).join(", ")})`;
}

/** The table as one declaration, or as one for each step from a level to the next. */
export function declarationsOf(table, inSteps = false) {
  if (!inSteps) return [`@precedence ${table.map(levelText).join(" > ")} ;`];
  const next = (i) => (table[i + 1] ? ` > E.${table[i + 1].members.at(-1).name}` : "");
  return table.map((level, i) => `@precedence ${levelText(level)}${next(i)} ;`);
}

/** Each declaration comes from a constant of its own. */
export function grammarOf(operators, declarations, hasBrackets = true) {
  const productions = operators.map(
    ({ name, symbols }) => `E.${name} : ${symbols.map((each) => (each === "E" ? each : `"${each}"`)).join(" ")} ;`,
  );
  const base = `{ Id = [a-c] ; E.name : Id ; E.group : "(" E ")" ; ${productions.join(" ")} }`;
  const sums = [...declarations, ...(hasBrackets ? ["@brackets E.group ;"] : [])].map((each) => ` + { ${each} }`);
  return `(${base}${sums.join("")})`;
}

/** A tree is a string, which is a leaf, or `{ operator, args }`. */
export function randomTree(dice, operators, depth, leaves = ["a", "b", "c"]) {
  if (depth === 0 || dice.chance(0.2)) return dice.pick(leaves);
  const operator = dice.pick(operators);
  const args = operator.symbols
    .filter((each) => each === "E")
    .map(() => randomTree(dice, operators, depth - 1, leaves));
  return { operator, args };
}

export const GROUP = { name: "group", symbols: ["(", "E", ")"] };

export function tokensOf(tree) {
  if (typeof tree === "string") return [tree];
  const args = [...tree.args];
  return tree.operator.symbols.flatMap((each) => (each === "E" ? tokensOf(args.shift()) : each));
}

export function mapTree(tree, change) {
  return change(typeof tree === "string" ? tree : { ...tree, args: tree.args.map((arg) => mapTree(arg, change)) });
}

export function withoutGroups(tree) {
  return mapTree(tree, (each) => (each.operator === GROUP ? each.args[0] : each));
}

export function fullyBracketed(tree) {
  return mapTree(tree, (each) => (typeof each === "string" ? each : { operator: GROUP, args: [each] }));
}

/** In abstract syntax, as `parse` prints it. */
export function shown(tree) {
  if (tree === undefined) return undefined;
  if (typeof tree === "string") return tree[0] === "$" ? tree : `E.name("${tree}")`;
  return `E.${tree.operator.name}(${tree.args.map(shown).join(", ")})`;
}

/** The tree of the tokens by precedence climbing, or undefined if they are no text. */
export function climb(table, tokens) {
  const operators = table.flatMap(({ members }) => members);
  const levelOf = (operator) => table.findIndex(({ members }) => members.includes(operator));
  const prefixFor = (token) => [GROUP, ...operators].find(({ symbols }) => symbols[0] !== "E" && symbols[0] === token);
  const beginsOperand = (token) => /^[a-c]$/.test(token ?? "") || prefixFor(token);
  let at = 0;
  let isRefused = false;

  function complete(operator, args) {
    for (const [i, symbol] of operator.symbols.entries()) {
      if (i < args.length && i === 0) continue;
      if (symbol === "E") args.push(operand(i === operator.symbols.length - 1 ? operator : undefined));
      else if (tokens[at++] !== symbol) isRefused = true;
    }
    return { operator, args };
  }

  /** The longest operand that `owner` can take. */
  function operand(owner) {
    isRefused ||= !beginsOperand(tokens[at]);
    if (isRefused) return "";
    let tree = prefixFor(tokens[at]) ? complete(prefixFor(tokens[at]), []) : tokens[at++];
    while (!isRefused) {
      const second = beginsOperand(tokens[at]) ? "E" : tokens[at];
      const next = operators.find(({ symbols }) => symbols[0] === "E" && symbols[1] === second);
      if (!next || (owner && levelOf(next) > levelOf(owner))) break;
      const { associativity } = owner && levelOf(next) === levelOf(owner) ? table[levelOf(next)] : {};
      if (associativity === "left") break;
      isRefused = associativity === "none";
      tree = complete(next, [tree]);
    }
    return tree;
  }

  const tree = operand(undefined);
  return isRefused || at < tokens.length ? undefined : tree;
}
