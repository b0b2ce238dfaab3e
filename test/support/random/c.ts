// Random programs in the fragment of C, whose meaning C defines: each variable gets a value before it is read, each
// loop ends, and a function that prints is never an operand.
const NAMES = ["a", "i", "f", "pop", "is", "from", "method", "ldc", "iadd", "done", "test", "alloc", "Test_1", "_"];
const LITERALS = {
  int: ["0", "1", "2", "3", "7", "128", "32768", "65537", "1000000007", "2147483647"],
  float: ["0.0", "1.0", "0.1", ".5", "3.", "2.75f", "0.0078125", "16777217.0", "1e20", "2.5E-3", "3.14159265358979"],
};
const LEVELS = { "<": 0, "+": 1, "-": 1, "*": 2 };

const someType = (dice) => dice.pick(["int", "float"]);
const variablesOf = (scope, type) => Object.keys(scope.variables).filter((name) => scope.variables[name] === type);

/** With only the parentheses that `level` needs, and a few more. */
function expression(dice, scope, type, depth, level = 0) {
  const callable = scope.functions.filter((each) => each.type === type && !each.prints);
  if (depth > 0 && callable.length > 0 && dice.chance(0.15)) return call(dice, scope, dice.pick(callable), depth - 1);
  if (depth <= 0 || dice.chance(0.2)) {
    const variables = variablesOf(scope, type);
    return dice.pick(variables.length > 0 && dice.chance(0.6) ? variables : LITERALS[type]);
  }
  const operator = dice.pick(type === "int" ? ["+", "-", "*", "<"] : ["+", "-", "*"]);
  const operands = operator === "<" ? someType(dice) : type;
  const [left, right] = [0, 1].map((side) => expression(dice, scope, operands, depth - 1, LEVELS[operator] + side));
  const text = `${left} ${operator} ${right}`;
  return LEVELS[operator] < level || dice.chance(0.1) ? `(${text})` : text;
}

function call(dice, scope, { name, parameters }, depth) {
  return `${name}(${parameters.map((type) => expression(dice, scope, type, depth)).join(", ")})`;
}

function print(dice, scope) {
  const type = someType(dice);
  const format = `${dice.pick(["", "", "100%% "])}%${type === "int" ? "d" : "f"}${dice.pick(["\\n", "\\n", " "])}`;
  return `printf("${format}", ${expression(dice, scope, type, 3)});`;
}

function statement(dice, scope, depth) {
  const inner = () => statement(dice, scope, depth - 1);
  const test = () => expression(dice, scope, "int", 2);
  const assignment = () => {
    const name = dice.pick(Object.keys(scope.variables));
    return name ? `${name} = ${expression(dice, scope, scope.variables[name], 3)};` : ";";
  };
  const callable = scope.functions.filter((each) => scope.prints || !each.prints);
  const simple = [
    assignment,
    () => (scope.prints ? print(dice, scope) : assignment()),
    () => (scope.prints ? print(dice, scope) : "{ /* nothing */ }"),
    () => (callable.length > 0 ? `${call(dice, scope, dice.pick(callable), 1)};` : ";"),
  ];
  const counter = `n${depth}`;
  const nested = [
    () => `{ ${items(dice, scope, depth - 1, [])} }`,
    () => `if (${test()}) ${inner()}`,
    () => `if (${test()}) ${inner()} else ${inner()}`,
    () => `if (${test()} < ${expression(dice, scope, "int", 0)}) ${returning(dice, scope, 0)}`,
    () =>
      `{ int ${counter} = 3; while (${counter}) { ${counter} = ${counter} - 1; ${items(dice, scope, depth - 1, [])} } }`,
  ];
  return dice.pick(depth > 0 ? [...simple, ...nested] : simple)();
}

function returning(dice, scope, depth) {
  const inner = () => returning(dice, scope, depth - 1);
  if (depth <= 0) return `return ${expression(dice, scope, scope.type, 3)};`;
  return dice.pick([
    inner,
    () => `{ ${inner()} }`,
    () => `while (1) { ${inner()} }`,
    () => `if (${expression(dice, scope, "int", 2)}) ${inner()} else ${inner()}`,
  ])();
}

/** The inside of a block, in which the names `taken` are declared already. */
function items(dice, outer, depth, taken, last = () => "") {
  const scope = { ...outer, variables: { ...outer.variables } };
  const item = () => {
    const [name, type] = [dice.pick(NAMES), someType(dice)];
    if (taken.includes(name) || dice.chance(0.7)) return statement(dice, scope, depth);
    taken.push(name);
    delete scope.variables[name];
    const value = expression(dice, scope, type, 2);
    scope.variables[name] = type;
    return dice.chance(0.5) ? `${type} ${name} = ${value};` : `${type} ${name}; ${name} = ${value};`;
  };
  return [...dice.some(1, 5, item), last(scope)].join("\n");
}

/** Three functions whose names begin with `prefix`, and a statement that runs them. */
export function randomFunctions(dice, prefix) {
  const functions = [];
  const definitions = [false, false, true].map((prints, index) => {
    const names = [...new Set(dice.some(0, 3, () => dice.pick(NAMES)))];
    const variables = Object.fromEntries(names.map((name) => [name, someType(dice)]));
    const own = { name: `${prefix}_${index}`, type: someType(dice), parameters: Object.values(variables), prints };
    const head = `${own.type} ${own.name}(${names.map((name) => `${variables[name]} ${name}`).join(", ")})`;
    const scope = { ...own, variables, functions };
    const body = items(dice, scope, prints ? 3 : 1, [...names], (inside) => returning(dice, inside, 2));
    functions.push(own);
    return `${head} {\n${body}\n}${dice.pick(["", ";"])}`;
  });
  const last = functions.at(-1);
  const result = call(dice, { variables: {}, functions }, last, 1);
  return {
    definitions: definitions.join("\n"),
    statement: `printf("${prefix} gives %${last.type === "int" ? "d" : "f"}\\n", ${result});`,
  };
}
