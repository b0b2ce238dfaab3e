// Builds the boxes of the Layers view from a term's syntax.
import { Transformation } from "../../src/cata/transformation.ts";
import { printConstant } from "../../src/notation/print.ts";
import { decodePath } from "../../src/notation/strings.ts";
import type { TermSyntax } from "../../src/notation/syntax.ts";
import { count, shorten } from "../../src/text/words.ts";
import { type Layer, type RequestOf, type ResponseOf, TERM } from "../protocol.ts";
import { type Evaluation, evaluated, type TermValue } from "./term.ts";

/** Variables can double a term's size at each level, so no more boxes are expanded after this many. */
const MAX_BOXES: number = 300;
const MAX_NAMED: number = 4;

/** A term, with the `let`s around it. */
interface Closure {
  readonly term: TermSyntax;
  readonly scope?: Closure & { readonly term: TermSyntax & { kind: "let" } };
}

export function layers({ term }: RequestOf<"layers">): ResponseOf<"layers"> {
  return new LayerBuilder(evaluated(term)).all();
}

export function constant({ term, id }: RequestOf<"constant">): string {
  const builder = new LayerBuilder(evaluated(term));
  builder.all();
  return printConstant(builder.constants[id]);
}

/** What the Layers view calls each of these values, if it has a box for it. A file's name goes before its parts'. */
export function namesOfLayers(evaluation: Evaluation, values: readonly TermValue[]): (string | undefined)[] {
  const builder = new LayerBuilder(evaluation);
  builder.all();
  return values.map((value) => builder.names[builder.constants.indexOf(value)]);
}

/** Turns a term into boxes: `o` stacks them, a sum puts them side by side, and a name holds those of its definition. */
class LayerBuilder {
  /** The value and the name of each box, indexed by its id. */
  readonly constants: TermValue[] = [];
  readonly names: string[] = [];

  constructor(private readonly evaluation: Evaluation) {}

  all(): ResponseOf<"layers"> {
    const { constant: value } = this.evaluation.reduced;
    const whole = { ...this.layer({ term: this.rootOf(TERM) }), name: "the whole term", isUnfolded: true };
    if (!(value instanceof Transformation)) return { whole };
    return {
      whole,
      source: this.box("source language", value.source),
      target: this.box("target language", value.target),
    };
  }

  private layer(given: Closure): Layer {
    const own = body(given);
    const box = this.box(nameOf(own.term), this.valueOf(own.term));
    const inner = this.definition(own);
    const { term, scope } = inner;
    if (this.constants.length > MAX_BOXES) return box;
    if (term.kind === "extend") return { ...box, ...this.extension(term, scope) };
    if (term.kind === "rename" || (term.kind === "binary" && term.operator === "\\"))
      return { ...box, parts: [this.layer({ term: term.kind === "rename" ? term.term : term.left, scope })] };
    if (term.kind !== "binary" || term.operator === "\\") return box;
    const operands = operandsOf(inner, term.operator);
    const parts = operands.map((each) => this.layer(each));
    // At first a file is one closed box, as in the paper, unless it only joins other files. A sum of an `idx` and its
    // rules is closed too.
    const isUnfolded =
      term.span.source.name === TERM
        ? term.operator === "o" || !operands.every((each) => isPlain(each.term))
        : operands.every((each) => each.term.kind === "file");
    return { ...box, operator: term.operator, parts: term.operator === "o" ? parts.reverse() : parts, isUnfolded };
  }

  /** The macros run first, and then the base, if that is a transformation. Over a language there is just one layer. */
  private extension(term: TermSyntax & { kind: "extend" }, scope: Closure["scope"]): Partial<Layer> {
    if (!(this.valueOf(term.base) instanceof Transformation)) return {};
    const { layers: fused } = this.valueOf(term) as Transformation;
    const parts = [this.box("{ macros }", fused[fused.length - 1]), this.layer({ term: term.base, scope })];
    return { operator: "o", parts, isUnfolded: term.span.source.name === TERM };
  }

  private box(name: string, value: TermValue): Layer {
    this.names.push(name);
    return { id: this.constants.push(value) - 1, name, summary: summaryOf(value), parts: [] };
  }

  /** What a file's name or a variable stands for, through further names. */
  private definition(given: Closure): Closure {
    for (let closure = given; ; ) {
      const { term } = closure;
      if (term.kind === "file") {
        closure = body({ term: this.rootOf(decodePath(term.name)) });
      } else if (term.kind === "variable") {
        // One name may be a `let` and a `letx`; the value tells which was meant.
        let { scope } = closure;
        while (scope && (scope.term.name !== term.name || this.valueOf(scope.term.value) !== this.valueOf(term)))
          scope = scope.scope;
        if (!scope) return closure;
        closure = body({ term: scope.term.value, scope: scope.scope });
      } else {
        return closure;
      }
    }
  }

  private rootOf(file: string): TermSyntax {
    return this.evaluation.roots.get(file) as TermSyntax;
  }

  private valueOf(term: TermSyntax): TermValue {
    return this.evaluation.values.get(term) as TermValue;
  }
}

function body(closure: Closure): Closure {
  let inner = closure;
  while (inner.term.kind === "let") inner = { term: inner.term.body, scope: { term: inner.term, scope: inner.scope } };
  return inner;
}

/**
 * The operands of a chain of one operator, from left to right. `o` and `+` are associative, and `<<` groups to the
 * left.
 */
function operandsOf(whole: Closure, operator: string): Closure[] {
  const operands: Closure[] = [];
  const stack = [{ closure: whole, isOpen: true }];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { term, scope } = body(next.closure);
    if (next.isOpen && term.kind === "binary" && term.operator === operator)
      stack.push(
        { closure: { term: term.right, scope }, isOpen: operator !== "<<" },
        { closure: { term: term.left, scope }, isOpen: true },
      );
    else operands.push({ term, scope });
  }
  return operands;
}

function isPlain({ kind }: TermSyntax): boolean {
  return kind === "call" || kind === "transformation" || kind === "language" || kind === "zero";
}

function nameOf(term: TermSyntax): string {
  switch (term.kind) {
    case "file":
      return decodePath(term.name);
    case "variable":
      return term.name;
    case "language":
      return "{ productions }";
    case "transformation":
      return "(| rules |)";
    case "extend":
      return `extend ${nameOf(term.base)}`;
    case "zero":
      return "0";
    case "call":
      return `${term.name}(${nameOf(term.argument)})`;
    case "rename":
      return "a renaming";
    case "let":
      return nameOf(term.body);
    case "binary":
      if (term.operator === "\\") return `without ${nameOf(term.right)}`;
      return { "+": "a sum", o: "a composition", "<<": "an overwriting" }[term.operator];
  }
}

function summaryOf(value: TermValue): string {
  if (!(value instanceof Transformation))
    return `${count(value.declared.length, "production")}, ${count(value.tokens.size, "token")}`;
  const changing = [...value.rules.values()].filter(({ isIdentity }) => !isIdentity);
  if (changing.length === 0) return `keeps ${count(value.rules.size, "production")}`;
  if (changing.length > MAX_NAMED) return `rewrites ${count(changing.length, "production")}`;
  return `rewrites ${shorten(changing.map(({ production }) => production.key).join(", "), 80)}`;
}
