// Advice on an ambiguity among operators. A change is proposed only if it leaves exactly one of the two readings.
import { quote } from "../../text/words.ts";
import { chainsFrom, isChain } from "../chains.ts";
import { type GrammarSymbol, type Language, literalOf, type Production, production } from "../language.ts";
import { formatProduction } from "../symbols.ts";
import { type Readings, splitChain } from "../syntax/readings.ts";
import { subtrees } from "../syntax/tree.ts";

/** In a reading, the operand in `parent`'s slot with this index is a `child`, apart from chain productions. */
interface Nesting {
  readonly parent: Production;
  readonly slot: number;
  readonly child: Production;
}

/** `old` is to be replaced by `edited`. Each of the new `levels` is a nonterminal below an existing or a new one. */
interface Edit {
  readonly old: Production;
  readonly edited: Production;
  readonly levels: readonly (readonly [above: string, name: string])[];
  /** The words that lead up to the edited production. */
  readonly reason: string;
}

/** `involved` are the productions in which the readings differ. Those that `isFixed` picks are changed last. */
export function operatorHint(
  language: Language,
  readings: Readings,
  involved: readonly Production[],
  isFixed: (production: Production) => boolean,
): string | undefined {
  if (involved.length > 2) return undefined;
  const nestings = readings.map((tree) =>
    nestingsIn(tree).filter(({ parent, child }) => involved.includes(parent) && involved.includes(child)),
  );
  const all = nestings.flat();
  const [a, b] = involved;
  const edits = b
    ? [...middleOperands(language, all), ...precedences(language, a, b, all)]
    : [...middleOperands(language, all), ...associativity(language, a)];
  const firstThatDecides = (candidates: Edit[]): Edit | undefined =>
    candidates
      .sort((x, y) => Number(isFixed(x.old)) - Number(isFixed(y.old)))
      .find(
        (each) =>
          nestings.filter((reading) => reading.every((nesting) => allows(language, each, nesting))).length === 1,
      );
  const twins = b && sameSign(a, b);
  const edit = firstThatDecides(edits) ?? (twins ? undefined : firstThatDecides(outerOperands(language, all)));
  if (!edit) return twins;
  const chains = edit.levels.map(([above, name]) => `${above}.next : ${name} ;`).join(" ");
  const levels = chains && ` and ${chains} with the operands in ${edit.levels.at(-1)?.[1]}`;
  return `${edit.reason} ${formatProduction(edit.edited)}${levels}`;
}

function nestingsIn(root: Readings[0]): Nesting[] {
  return [...subtrees(root)].flatMap((tree) => {
    if (tree.kind !== "node") return [];
    return tree.args.flatMap((arg, slot) => {
      const [, core] = splitChain(arg);
      return core.kind === "node" ? { parent: tree.production, slot, child: core.production } : [];
    });
  });
}

/** Whether the nesting is still possible after the edit. */
function allows(language: Language, { old, edited, levels }: Edit, { parent, slot, child }: Nesting): boolean {
  const wanted = (parent === old ? edited : parent).slots[slot].name;
  const reached = new Set(chainsFrom(language, wanted).keys());
  for (const [above, name] of levels) if (reached.has(above)) reached.add(name);
  return reached.has((child === old ? edited : child).nonterminal);
}

/** An operand holds the very word that ends it, as the first operand of `between … and …` may hold an `and`. */
function middleOperands(language: Language, nestings: readonly Nesting[]): Edit[] {
  return nestings.flatMap(({ parent, slot, child }) => {
    const operand = parent.slots[slot];
    const at = parent.symbols.indexOf(operand);
    const next = parent.symbols[at + 1];
    const word = at > 0 && next?.kind === "literal" ? next.text : undefined;
    if (word === undefined || parent === child || !child.symbols.some((each) => literalOf(each) === word)) return [];
    const { name, levels } = levelBelow(language, child.nonterminal);
    const reason = `the operand before ${quote(word)} can hold a bare ${quote(word)} itself, from ${child.key}; narrow it:`;
    return { old: parent, edited: withOperands(parent, parent.nonterminal, [[at, name]]), levels, reason };
  });
}

/** The last resort, where no usual name fits the ambiguity: a first or a last operand takes less. */
function outerOperands(language: Language, nestings: readonly Nesting[]): Edit[] {
  return nestings.flatMap(({ parent, slot, child }) => {
    const at = parent.symbols.indexOf(parent.slots[slot]);
    const isOuter = parent !== child && (at === 0 || at === parent.symbols.length - 1);
    if (!isOuter || !holds(language, parent.slots[slot], parent) || !holds(language, parent.slots[slot], child))
      return [];
    const { name, levels } = levelBelow(language, child.nonterminal);
    const reason = `to keep ${child.key} out of the ${at === 0 ? "first" : "last"} operand of ${parent.key}, write`;
    return { old: parent, edited: withOperands(parent, parent.nonterminal, [[at, name]]), levels, reason };
  });
}

function associativity(language: Language, old: Production): Edit[] {
  const last = old.symbols.length - 1;
  if (!holds(language, old.symbols[0], old) || !holds(language, old.symbols[last], old)) return [];
  const { name, levels } = levelBelow(language, old.nonterminal);
  const reason = "associativity is open; to group to the left, write";
  return [{ old, edited: withOperands(old, old.nonterminal, [[last, name]]), levels, reason }];
}

/** Each of the two is an operand of the other in one reading. Either may then be made to bind tighter. */
function precedences(language: Language, a: Production, b: Production, nestings: readonly Nesting[]): Edit[] {
  const nests = (outer: Production, inner: Production): boolean =>
    nestings.some(({ parent, child }) => parent === outer && child === inner);
  if (!nests(a, b) || !nests(b, a)) return [];
  const isAbove = (x: Production, y: Production): boolean =>
    x.nonterminal !== y.nonterminal && chainsFrom(language, x.nonterminal).has(y.nonterminal);
  const opensLeft = ({ symbols }: Production): boolean => [a, b].some((each) => holds(language, symbols[0], each));
  const isSecondTighter = isAbove(a, b) || (!isAbove(b, a) && (opensLeft(a) || !opensLeft(b)));
  return (
    isSecondTighter
      ? [
          [a, b],
          [b, a],
        ]
      : [
          [b, a],
          [a, b],
        ]
  ).flatMap(([loose, old]): Edit | Edit[] => {
    const stays = isAbove(loose, old);
    // A nonterminal's only production cannot take that nonterminal as its operand, or no text would ever end.
    if (stays && language.productionsOf(old.nonterminal).length === 1) return [];
    const home = stays ? { name: old.nonterminal, levels: [] } : levelBelow(language, old.nonterminal);
    // The right operand of an infix operator goes one level further down, so that the operator groups to the left.
    const last = old.symbols.length - 1;
    const [isLeftOpen, isRightOpen] = [old.symbols[0], old.symbols[last]].map(
      (symbol) =>
        symbol.kind === "name" &&
        [loose.nonterminal, old.nonterminal, home.name].some((name) => chainsFrom(language, symbol.name).has(name)),
    );
    const right = isLeftOpen && isRightOpen ? levelBelow(language, home.name, home.levels) : home;
    const operands: [number, string][] = [];
    if (isLeftOpen) operands.push([0, home.name]);
    if (isRightOpen) operands.push([last, right.name]);
    const how = stays ? "narrow its operands" : "move it a level down";
    const reason = `precedence is open; for ${old.key} to bind tighter than ${loose.key}, ${how}:`;
    return { old, edited: withOperands(old, home.name, operands), levels: right.levels, reason };
  });
}

function sameSign(a: Production, b: Production): string | undefined {
  const [x, y] = [a, b].map(({ symbols }) =>
    symbols.map((each) => (each.kind === "literal" ? quote(each.text) : "…")).join(" "),
  );
  return x === y && x.includes('"')
    ? `${a.key} and ${b.key} are both written ${x}; remove one, or give it a sign of its own`
    : undefined;
}

/** Whether a text of `inner` can stand for the symbol as a whole. */
function holds(language: Language, symbol: GrammarSymbol | undefined, inner: Production): boolean {
  return symbol?.kind === "name" && chainsFrom(language, symbol.name).has(inner.nonterminal);
}

/** The next tighter level of precedence: the widest nonterminal that a chain production leads to, or else a new one. */
function levelBelow(
  language: Language,
  above: string,
  levels: Edit["levels"] = [],
): { name: string; levels: Edit["levels"] } {
  const depth = (name: string): number => chainsFrom(language, name).size;
  const [next] = language
    .productionsOf(above)
    .filter(isChain)
    .map(({ slots }) => slots[0].name)
    .filter((name) => language.nonterminals.has(name))
    .sort((x, y) => depth(y) - depth(x));
  if (next !== undefined) return { name: next, levels };
  const stem = above.replace(/(?<=\D)\d+$/, "");
  let number = 2;
  while (language.names.has(stem + number) || stem + number === above) number++;
  return { name: stem + number, levels: [...levels, [above, stem + number]] };
}

/** `old` as a production of `nonterminal`, with other names at some places among its symbols. */
function withOperands(
  old: Production,
  nonterminal: string,
  operands: readonly (readonly [number, string])[],
): Production {
  const symbols = operands.reduce(
    (all, [at, name]) => all.with(at, { kind: "name", name, spacing: all[at].spacing, excluded: all[at].excluded }),
    old.symbols,
  );
  return production(nonterminal, old.name, symbols, old.span);
}
