import { isChain } from "../grammar/chains.ts";
import { type Language, type Production, type Slot, WHITESPACE } from "../grammar/language.ts";
import { isAddition } from "../grammar/operators/later.ts";
import { formatProduction } from "../grammar/symbols.ts";

/** The words that cannot name both a type and a constant in every kind of TypeScript module. */
const RESERVED: ReadonlySet<string> = new Set(
  `abstract any arguments as asserts await bigint boolean break case catch class const continue debugger declare default
  delete do else enum eval export exports extends false finally for function globalThis if implements import in infer
  instanceof interface intrinsic keyof let module never new null number object Object package private protected public
  readonly require return static string super switch symbol this throw true try typeof undefined unique unknown var void
  while with yield __dirname __esModule __filename __proto__`.split(/\s+/),
);

/**
 * Prints a language's types as a module without imports. The module's own names have a `$`, which no name of a language
 * has.
 */
export function printTypes(language: Language): string {
  const tokens = [...language.tokens.keys()].filter((name) => name !== WHITESPACE);
  const nonterminals = [...language.nonterminals].filter(([name]) => !language.isGroup(name));
  const groups = [...language.productions.values()].filter(({ isGroup }) => isGroup);
  const undefinedNames = [...language.used].filter((name) => !language.defines(name));
  const later = [...nonterminals.map(([name]) => name), ...language.declared.map(({ key }) => key)].filter((name) =>
    isAddition(language, name),
  );
  const paragraphs = [
    ["// Written by `banana types`. Change the language, not this file."],
    tokens.map((name) => `export type ${identifier(name)} = string;`),
    undefinedNames.map((name) => `export type ${identifier(name)} = never;`),
    ...nonterminals.flatMap(([name, productions]) => [union(name, productions), constructors(name, productions)]),
    [
      "const $language$ = {",
      "  format: 1,",
      `  tokens: [${tokens.map(quoted).join(", ")}],`,
      "  productions: {",
      ...nonterminals.flatMap(([name, productions]) => [
        `    ${key(name)}: {`,
        ...productions.map((production) => `      ${key(production.name)}: ${described(production)},`),
        "    },",
      ]),
      "  },",
      ...(groups.length > 0
        ? ["  groups: {", ...groups.map((group) => `    ${key(group.key)}: ${described(group)},`), "  },"]
        : []),
      ...(later.length > 0 ? ["  later: [", ...later.map((name) => `    ${quoted(name)},`), "  ],"] : []),
      "} as const;",
    ],
    [
      "/** What the library's `rewriting` takes. */",
      "export default $language$ as typeof $language$ & {",
      "  readonly trees?: {",
      ...nonterminals.map(([name]) => `    ${key(name)}: ${identifier(name)};`),
      "  };",
      "};",
    ],
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? `${lines.join("\n")}\n` : [])).join("\n");
}

function union(name: string, productions: readonly Production[]): string[] {
  const cases = productions.map(
    ({ key, slots }) =>
      `  | { readonly production: ${quoted(key)}; readonly arguments: readonly [${slots.map(typeOf).join(", ")}] }`,
  );
  return [`export type ${identifier(name)} =`, `${cases.join("\n")};`];
}

function constructors(name: string, productions: readonly Production[]): string[] {
  const lines = productions.flatMap((production) => {
    const { slots } = production;
    const parameters = slots.map((slot, i) => `$${i + 1}: ${typeOf(slot)}`).join(", ");
    const tree = `{ production: ${quoted(production.key)}, arguments: [${slots.map((_, i) => `$${i + 1}`).join(", ")}] }`;
    return [
      `  /** ${commented(formatProduction(production))} */`,
      `  ${key(production.name)}: (${parameters}): ${identifier(name)} => (${tree}),`,
    ];
  });
  return [`export const ${identifier(name)} = {`, ...lines, "};"];
}

function typeOf(slot: Slot): string {
  if (slot.kind === "name") return identifier(slot.name);
  const name = slot.group ? `readonly [${slot.group.slots.map(typeOf).join(", ")}]` : identifier(slot.name);
  const array = slot.group ? `(${name})[]` : `${name}[]`;
  const types = {
    "?": `readonly [] | readonly [${name}]`,
    "*": `readonly ${array}`,
    "+": `readonly [${name}, ...${array}]`,
  };
  return types[slot.repeat];
}

function described(production: Production): string {
  const slots = production.slots.map((slot) => quoted(slot.name + (slot.kind === "list" ? slot.repeat : "")));
  return isChain(production) ? slots[0] : `[${slots.join(", ")}]`;
}

/**
 * Turns a name into an identifier. TypeScript rejects Unicode's newest letters, so the blocks that have any are
 * escaped.
 */
function identifier(name: string): string {
  const spelled = name.replace(
    /[^\p{ID_Continue}]|\u0c5c|\u0cdc|[\u1ab0-\u1aff]|[\u0860-\u08ff\u1c80-\u1c8f\ua720-\ua7ff\u{10000}-\u{10ffff}]/gu,
    (character) => `$${character.codePointAt(0)?.toString(16)}$`,
  );
  return RESERVED.has(name) || !/^[\p{ID_Start}_$]/u.test(spelled) ? `$${spelled}` : spelled;
}

/** A plain `__proto__` would set the object's prototype. */
function key(name: string): string {
  if (name === "__proto__") return `[${quoted(name)}]`;
  return /^[a-z_]\w*$/i.test(name) ? name : quoted(name);
}

function quoted(text: string): string {
  return JSON.stringify(text);
}

/** A literal must neither end the comment nor be taken for a tag or a directive. */
function commented(text: string): string {
  return text.replaceAll("*/", "*\\/").replace(/@(?=\w)/g, "\\u{40}");
}
