// Decides whether a token that is made from parts is always a text of its token in the target. The target's automaton
// reads the token's pieces in turn; for a part, it runs beside the automaton of that part's own token.
import { isChoice } from "../../grammar/syntax/folds.ts";
import { characterMapOf, constantIn, givesText } from "../../grammar/syntax/made-tokens.ts";
import { type Call, isHole, subtrees, type Tree } from "../../grammar/syntax/tree.ts";
import { CharSet } from "../../regular/charset.ts";
import { alphabetOf, asciiAlphabet } from "../../regular/decide.ts";
import { EVERYTHING, exactly, NOTHING, oneOf, type Regex, repeat, sequence, union } from "../../regular/regex.ts";
import { codePointAt } from "../../text/characters.ts";
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import { limits } from "../../text/limits.ts";
import { neverAToken, notAlwaysAToken } from "../macro-errors.ts";
import { shapeOf } from "../rule-shape.ts";
import type { Rule, Transformation } from "../transformation.ts";
import { placedHeads } from "./tokens.ts";

const LINE_NUMBER: Regex = sequence(
  oneOf(new CharSet([[0x31, 0x39]])),
  repeat(oneOf(new CharSet([[0x30, 0x39]])), 0, Infinity),
);

/** Fails for a made token that is never one of the target's. For one that is not always, it returns a warning. */
export function checkMadeTokens(transformation: Transformation, rule: Rule): Diagnostic[] {
  const { target } = transformation;
  const warnings: Diagnostic[] = [];
  for (const [type, head] of placedHeads(transformation, rule)) {
    const token = target.tokens.get(type);
    if (head.kind !== "call" || !givesText(head) || !token) continue;
    const at = head.span ?? rule.span;
    const { hasGood, bad, isDecided } = verdictOn(head, token.pattern.regex, patternsOf(transformation, rule));
    if (!hasGood && isDecided) throw new Failure(neverAToken(at, type, bad, target));
    const isQuoting = [...subtrees(head)].some(
      (each) => each.kind === "call" && ["quoted", "file"].includes(each.name),
    );
    if (bad !== undefined || !isDecided) warnings.push(notAlwaysAToken(at, type, bad, isQuoting));
  }
  return warnings;
}

/** The texts that a piece may have, where it is no function of other pieces. */
function patternsOf(transformation: Transformation, rule: Rule): (piece: Tree) => Regex {
  const { source, target } = transformation;
  const shape = shapeOf(rule);
  // A fragment, such as the productions of an `extend`, leaves its host's tokens undefined. The target's stand in.
  const patternOfToken = (name: string): Regex =>
    (source.tokens.get(name) ?? target.tokens.get(transformation.typeOf(name)))?.pattern.regex ?? EVERYTHING;
  const patternOf = (piece: Tree): Regex => {
    const text = piece.kind === "text" ? piece.text : constantIn(piece);
    if (text !== undefined) return exactly(text);
    if (piece.kind === "call" && piece.name === "line") return LINE_NUMBER;
    if (piece.kind === "call" && piece.name === "token") return patternOf(piece.args[0]);
    if (isHole(piece)) return patternOfToken(shape.slotOf(piece)?.name ?? "");
    return piece.kind === "fold" && isChoice(piece) ? union([piece.step, piece.seed].map(patternOf)) : EVERYTHING;
  };
  return patternOf;
}

interface Verdict {
  readonly hasGood: boolean;
  readonly bad: string | undefined;
  /** False if the automata have too many states. */
  readonly isDecided: boolean;
}

/** A part's pattern has far fewer states with its keywords left in, and that mostly settles the question. */
function verdictOn(token: Call, wanted: Regex, patternOf: (piece: Tree) => Regex): Verdict {
  const widened = (regex: Regex): Regex => (regex.shape.kind === "difference" ? regex.shape.left : regex);
  const loose = search(token, wanted, (piece) => widened(patternOf(piece)));
  return loose.isDecided && loose.bad === undefined ? loose : search(token, wanted, patternOf);
}

function search(token: Call, wanted: Regex, patternOf: (piece: Tree) => Regex): Verdict {
  const quick = new Search(asciiAlphabet(), patternOf).run(token, wanted);
  if (quick.hasGood && quick.bad !== undefined) return quick;
  const patterns = [...subtrees(token)].map(patternOf);
  const maps = [...subtrees(token)].flatMap((each) => (each.kind === "call" && characterMapOf(each) ? each : []));
  return new Search(fullAlphabet([wanted, ...patterns], maps), patternOf).run(token, wanted);
}

/** One code point for each group that neither the patterns nor the functions tell apart. */
function fullAlphabet(patterns: readonly Regex[], maps: readonly Call[]): number[] {
  const escaped = maps.flatMap(({ strings }) => strings.filter((_, i) => i % 2 === 0));
  const changesCase = maps.some(({ name }) => name !== "escaped");
  const beyond = alphabetOf(patterns, changesCase ? CASES : []);
  return [...new Set([...asciiAlphabet(), ...escaped.map((character) => codePointAt(character, 0)), ...beyond])];
}

const CASES: readonly ((character: string) => string)[] = [
  (character: string): string => character.toUpperCase(),
  (character: string): string => character.toLowerCase(),
];

/** The target's automaton after some text, with the functions that the next character must pass, the innermost last. */
interface Reader {
  readonly state: Regex;
  /** A `capital` that has had its character is undefined. */
  readonly functions: readonly (Call | undefined)[];
  readonly text: string;
}

class Search {
  private isDecided: boolean = true;

  constructor(
    private readonly alphabet: readonly number[],
    private readonly patternOf: (piece: Tree) => Regex,
  ) {}

  run(token: Call, wanted: Regex): Verdict {
    const ends = this.read(token, [{ state: wanted, functions: [], text: "" }]);
    const [bad] = ends.filter(({ state }) => !state.acceptsEmpty).sort((a, b) => a.text.length - b.text.length);
    return { hasGood: ends.some(({ state }) => state.acceptsEmpty), bad: bad?.text, isDecided: this.isDecided };
  }

  /** Where the readers may be after a piece. */
  private read(piece: Tree, readers: readonly Reader[]): Reader[] {
    if (piece.kind === "call" && piece.name === "text")
      return piece.args.reduce((all: Reader[], arg) => this.read(arg, all), [...readers]);
    if (piece.kind !== "call" || !characterMapOf(piece)) return this.readAny(this.patternOf(piece), readers);
    const inside = readers.map((each) => ({ ...each, functions: [...each.functions, piece] }));
    return this.read(piece.args[0], inside).map((each) => ({ ...each, functions: each.functions.slice(0, -1) }));
  }

  private readAny(pattern: Regex, readers: readonly Reader[]): Reader[] {
    const keyOf = ({ state, functions }: Reader): string => `${state.id} ${functions.map(Boolean)}`;
    const reached = new Map(
      readers.map((reader): [string, [Regex, Reader]] => [`${pattern.id} ${keyOf(reader)}`, [pattern, reader]]),
    );
    const ends = new Map<string, Reader>();
    const own =
      pattern.shape.kind === "text" ? Array.from(pattern.shape.text, (each) => codePointAt(each, 0)) : undefined;
    for (const [rest, reader] of reached.values()) {
      if (rest.acceptsEmpty && !ends.has(keyOf(reader))) ends.set(keyOf(reader), reader);
      this.isDecided &&= reached.size <= limits().states;
      if (!this.isDecided) break;
      for (const codePoint of own ?? this.alphabet) {
        const after = rest.after(codePoint);
        if (after === NOTHING) continue;
        const next = fed(reader, String.fromCodePoint(codePoint), reader.functions.length - 1);
        const key = `${after.id} ${keyOf(next)}`;
        if (!reached.has(key)) reached.set(key, [after, next]);
      }
    }
    return [...ends.values()];
  }
}

/** The reader after a character that has yet to pass its functions up to `depth`. */
function fed(reader: Reader, character: string, depth: number): Reader {
  const { state, functions, text } = reader;
  if (depth < 0) return { state: state.after(codePointAt(character, 0)), functions, text: text + character };
  const each = functions[depth];
  let next = each?.name === "capital" ? { ...reader, functions: functions.with(depth, undefined) } : reader;
  for (const result of (each && characterMapOf(each)?.(character)) ?? character) next = fed(next, result, depth - 1);
  return next;
}
