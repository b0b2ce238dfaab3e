// Where a target has precedence but no `@brackets`, finds the rules whose output could need some.
import type { Production } from "../grammar/language.ts";
import { noBrackets } from "../grammar/precedence/errors.ts";
import { isOpen, operatorsOf, REGIONS, type Region, sidesOf } from "../grammar/precedence/operators.ts";
import { isHole, type Node, type Tree } from "../grammar/syntax/tree.ts";
import { parserFor } from "../parser/parser.ts";
import type { ParserRule } from "../parser/tables/bnf.ts";
import type { NumberedGrammar } from "../parser/tables/numbered-grammar.ts";
import { Failure } from "../text/diagnostic.ts";
import { shapeOf } from "./rule-shape.ts";
import type { Rule, Transformation } from "./transformation.ts";

/** The keys of the target's operators that may lie on an edge of a tree, each with a rule that writes it. */
type Operators = Map<string, Rule>;

/** This is for a finished term only, since a middle language needs no brackets, and a later sum may supply them. */
export function checkBrackets(transformation: Transformation): void {
  const { target } = transformation;
  const operators = operatorsOf(target);
  const bare = new Set([...operators.nonterminals].filter((name) => !operators.bracketsFor(name)));
  if (bare.size === 0) return;
  const images = new Images(transformation);
  const faults = new Map<Rule, { inner: Production; outer: Production }>();
  const checkOperands = ({ production, args }: Node, reading: ParserRule, rule: Rule): void => {
    for (const [i, slot] of production.slots.entries()) {
      for (const region of REGIONS) {
        const edge = operators.edgesOf(production, production.symbols.indexOf(slot))[region];
        for (const [key, origin] of edge ? images.onEdge(args[i], region, reading) : []) {
          const blamed = rule.isIdentity ? origin : rule;
          // Two different operators make the plainer example.
          const known = faults.get(blamed);
          if (edge?.excluded.has(key) && (!known || known.inner.key === known.outer.key))
            faults.set(blamed, { inner: target.productions.get(key) as Production, outer: production });
        }
      }
    }
  };
  for (const reading of images.readings) {
    const rule = transformation.ruleFor(reading.production as Production);
    for (const tree of shapeOf(rule).subtrees)
      if (tree.kind === "node" && bare.has(tree.production.nonterminal)) checkOperands(tree, reading, rule);
  }
  if (faults.size === 0) return;
  // What goes wrong between identity rules most often follows from a template's fault.
  const ofTemplates = [...faults].filter(([rule]) => !rule.isIdentity);
  const subject = ofTemplates.length > 0 ? "this rule may put" : "the source may have";
  const shown = ofTemplates.length > 0 ? ofTemplates : [...faults].slice(0, 1);
  throw new Failure(shown.map(([{ span }, { inner, outer }]) => noBrackets(span, inner, outer, subject, target)));
}

/**
 * What may lie on the edges of each source symbol's image. It goes by the parser's symbols, so that a gap holds only
 * what the source's own precedence lets it hold.
 */
class Images {
  /** The parser's rules for the productions of the source. */
  readonly readings: readonly ParserRule[];
  private readonly grammar: NumberedGrammar;
  private readonly edges: Record<Region, Operators>[];

  constructor(private readonly transformation: Transformation) {
    const { grammar } = parserFor(transformation.source).tables;
    this.grammar = grammar;
    this.edges = grammar.symbols.map(() => ({ left: new Map(), right: new Map(), surface: new Map() }));
    this.readings = grammar.rules.filter(({ production }) => production && !production.isGroup);
    const rules = [...this.readings, ...grammar.rules.filter((each) => grammar.isInclusion(each))];
    for (let hasGrown = true; hasGrown; ) {
      hasGrown = false;
      for (const reading of rules) for (const region of REGIONS) hasGrown = this.grow(reading, region) || hasGrown;
    }
  }

  /** For a part of the rule of a reading. */
  onEdge(part: Tree, region: Region, { production, rhs }: ParserRule): Operators {
    const rule = this.transformation.ruleFor(production as Production);
    const { symbols, slots } = production as Production;
    const shape = shapeOf(rule);
    const found: Operators = new Map();
    const heads = new Set(shape.headsOf(part));
    for (const head of heads) {
      if (isHole(head)) {
        const name = shape.slotOf(head)?.name ?? "";
        const symbol = head.kind === "gap" ? rhs[symbols.indexOf(slots[head.index])] : this.grammar.find("name", name);
        for (const [key, origin] of symbol === undefined ? [] : this.edgeOf(symbol, region)) found.set(key, origin);
      } else if (head.kind === "node") {
        for (const side of sidesOf(region).filter((each) => isOpen(head.production, each))) {
          found.set(head.production.key, rule);
          for (const below of shape.headsOf(head.args.at(side === "left" ? 0 : -1) as Tree)) heads.add(below);
        }
      }
    }
    return found;
  }

  private edgeOf(symbol: number, region: Region): Operators {
    return this.edges[this.grammar.symbols[symbol].base][region];
  }

  private grow(reading: ParserRule, region: Region): boolean {
    const { production, lhs, rhs } = reading;
    const known = this.edgeOf(lhs, region);
    const { size } = known;
    const found = production
      ? this.onEdge(this.transformation.ruleFor(production).tree, region, reading)
      : this.edgeOf(rhs[0], region);
    for (const [key, origin] of found) if (!known.has(key)) known.set(key, origin);
    return known.size > size;
  }
}
