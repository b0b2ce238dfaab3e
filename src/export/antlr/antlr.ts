// Prints a combined ANTLR 4 grammar.
import { whitespaceOf } from "../../grammar/lexical.ts";
import { badFileName } from "../errors.ts";
import { withLadders } from "../grammar/ladder.ts";
import type { Alternative, Item, Job, Rule, Rules } from "../grammar/model.ts";
import { identifier, lowerFirst, Names, upperFirst } from "../grammar/names.ts";
import { reportTokenConflicts } from "../tokens/conflicts.ts";
import { lexiconOf } from "../tokens/lexicon.ts";
import { circlesIn, refuseEmptyLoops, withoutCircles } from "./left-recursion.ts";
import { AntlrLexer } from "./lexer.ts";
import { inAntlrOrder, needsLadder, reportLostPreferences } from "./operators.ts";
import { CONSTANTS, CONTEXTS, KEYWORDS, MEMBERS } from "./reserved.ts";

/** A label goes no further to the right than this, however long another alternative is. */
const LABEL_COLUMN: number = 72;

export function printAntlr(job: Job, written: Rules): string {
  const { language, title } = job;
  refuseEmptyLoops(written);
  // Multiplying out a circle would upset an order that stands for precedence.
  const circular = new Set(circlesIn(written).flat());
  const ladders = withLadders(
    job,
    written,
    (key) => circular.has(key) || needsLadder(language, written.get(key) as Rule),
  );
  const circles = circlesIn(ladders);
  const rules = withoutCircles(job, inAntlrOrder(job, ladders), circles);
  reportLostPreferences(job, rules, new Set(circles.flat()));

  const lexicon = lexiconOf(job, written);
  const { beginning } = whitespaceOf(language);
  reportTokenConflicts(job, written, lexicon, beginning);

  const names = new Names([...KEYWORDS, ...MEMBERS, ...CONSTANTS, ...CONTEXTS.map(lowerFirst)]);
  const lexer = new AntlrLexer(job, lexicon, names);
  const parser = new AntlrParser(rules, lexer, names);
  const lexerRules = lexer.print();
  const name = grammarName(job);
  const origin = title === undefined ? "" : ` from ${title.replace(/[^ -~]/g, "?")}`;
  const heading = `// Exported by banana${origin}. Its file is ${name}.g4, and a text is read as ${parser.entry}.`;
  return `${[`${heading}\ngrammar ${name};`, ...parser.print(job.start), ...lexerRules].join("\n\n")}\n`;
}

function grammarName({ stem, title, span, warnings }: Job): string {
  const isLegal = (name: string): boolean => name === identifier(name) && !KEYWORDS.includes(name);
  if (stem !== undefined && isLegal(stem)) return stem;
  const words = (stem ?? title?.replace(/\.\w+$/, "") ?? "Language").split(/[-. ]/);
  const name = new Names(KEYWORDS).take(upperFirst(identifier(words.map(upperFirst).join(""))));
  if (stem !== undefined) warnings.push(badFileName(span, stem, name));
  return name;
}

class AntlrParser {
  /** The rule that reads a whole text. ANTLR would otherwise stop quietly where it cannot go on. */
  readonly entry: string;
  private readonly ruleNames: Map<string, string> = new Map();
  /** Rules and labels each become a class, and those differ in more than the case of their first letter. */
  private readonly classes: Names;
  /** How many alternatives want each label. */
  private readonly demand: Map<string, number> = new Map();

  constructor(
    private readonly rules: Rules,
    private readonly lexer: AntlrLexer,
    private readonly names: Names,
  ) {
    const wishOf = (nonterminal: string): string => lowerFirst(identifier(nonterminal));
    const own = [...rules].filter(([key, { nonterminal }]) => key === nonterminal).map(([key]) => key);
    // A name that can stay as it is goes before one that would be changed into it.
    for (const key of own.toSorted((a, b) => Number(wishOf(a) !== a) - Number(wishOf(b) !== b)))
      this.ruleNames.set(key, names.take(wishOf(key)));
    const levels = new Map<string, number>();
    for (const [key, { nonterminal, alternatives }] of rules) {
      for (const { label } of alternatives)
        this.demand.set(upperFirst(label), (this.demand.get(upperFirst(label)) ?? 0) + 1);
      if (key === nonterminal) continue;
      levels.set(nonterminal, (levels.get(nonterminal) ?? 0) + 1);
      this.ruleNames.set(key, names.take(wishOf(nonterminal) + levels.get(nonterminal)));
    }
    this.entry = names.take("input");
    this.classes = new Names([...CONTEXTS, this.entry, ...this.ruleNames.values()], upperFirst);
  }

  print(start: string): string[] {
    const rules = Array.from(this.rules, ([key, rule]) => this.rule(this.ruleNames.get(key) as string, rule));
    return [`${this.entry} : ${this.ruleNames.get(start)} EOF ;`, ...rules];
  }

  private rule(name: string, { alternatives }: Rule): string {
    const parts = new PartLabels(this.names);
    const bodies = alternatives.map(({ items, isRightAssociative }) =>
      [...(isRightAssociative ? ["<assoc=right>"] : []), ...items.map((item) => this.item(item, parts, false))].join(
        " ",
      ),
    );
    if (bodies.length === 1 && upperFirst(alternatives[0].label) === upperFirst(name))
      return `${name} : ${bodies[0]} ;`;
    const width = Math.max(0, ...bodies.map(({ length }) => length).filter((length) => length <= LABEL_COLUMN));
    const lines = bodies.map((body, i) => `${body.padEnd(width)}  # ${this.label(name, alternatives[i])}`);
    return `${name}\n    : ${lines.join("\n    | ")}\n    ;`;
  }

  /** A label holds for the whole grammar. Where a production's name does not, its rule's name is put before it. */
  private label(rule: string, { label }: Alternative): string {
    const wish = identifier(label);
    const isOwn = this.demand.get(upperFirst(label)) === 1 && this.classes.isFree(wish) && !KEYWORDS.includes(wish);
    return this.classes.take(isOwn ? wish : rule.replace(/_$/, "") + upperFirst(wish));
  }

  private item(item: Item, parts: PartLabels, isRepeated: boolean): string {
    const sequence = (items: readonly Item[], repeats: boolean): string =>
      items.map((each) => this.item(each, parts, repeats)).join(" ");
    if (item.kind === "choice") return `(${item.options.map((each) => sequence(each, isRepeated)).join(" | ")})`;
    if (item.kind === "symbol") {
      const name = this.ruleNames.get(item.key) ?? this.lexer.reference(item.key);
      return item.part === undefined ? name : parts.labelled(item.part, isRepeated ? "+=" : "=", name);
    }
    const { body, repeat, separator, part } = item;
    const [only] = body;
    const isSingle = body.length === 1 && only.kind !== "list";
    const elements = isSingle && only.kind === "symbol" ? [{ ...only, part: only.part ?? part }] : body;
    const element = sequence(elements, isRepeated || repeat !== "?");
    if (!separator) return isSingle ? element + repeat : `(${element})${repeat}`;
    const some = `${element} (${sequence([separator], true)} ${element})*`;
    return repeat === "+" ? some : `(${some})?`;
  }
}

/** The names of the parts of one rule. ANTLR demands that a name has one type throughout the rule. */
class PartLabels {
  private readonly given: Map<string, string> = new Map();
  private readonly own: Names = new Names([]);

  constructor(private readonly global: Names) {}

  labelled(part: string, operator: string, symbol: string): string {
    const key = `${part} ${operator} ${symbol}`;
    while (!this.given.has(key)) {
      const name = this.own.take(identifier(part));
      if (this.global.isFree(name)) this.given.set(key, name);
    }
    return `${this.given.get(key)}${operator}${symbol}`;
  }
}
