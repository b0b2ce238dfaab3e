import { type Unquoted, unquote } from "../../cata/templates/scanner.ts";
import { decodeString } from "../../notation/strings.ts";
import type { Word } from "../../notation/syntax.ts";
import { parserFor } from "../../parser/parser.ts";
import { type Input, programInput } from "../../parser/tree/input.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Source, Span } from "../../text/source.ts";
import { integer } from "../model/arithmetic.ts";
import { InputTerms } from "../model/input.ts";
import type { RewriteTerm, Signature } from "../model/terms.ts";
import { elementsOf } from "../model/values.ts";
import { notAGap, tripleDollar } from "./errors.ts";
import type {
  Case,
  ConditionSyntax,
  Definition,
  ElementSyntax,
  Phrase,
  SignatureSyntax,
  Template,
  TypeSyntax,
} from "./syntax.ts";

/** The grammar of .rw files (rw.l), and the pass that removes the syntactic sugar from its trees. */
export interface Notation {
  readonly signature: Signature;
  desugared(term: RewriteTerm, tree: ParseTree): RewriteTerm;
}

/** `${…}`, or `$name` with or without `...`. A dollar with neither is a mistake. */
const GAP: RegExp = /\$(?:\{(?:[^}"]|"(?:[^"\\]|\\.)*")*\}|[\p{L}_][\p{L}\p{M}\p{N}_]*(?:\.\.\.)?|\d*)/u;

export function readDefinitions(source: Source, notation: Notation): Definition[] {
  const reader = new Reader(programInput(source), "File", notation);
  return listIn(reader.root, 0).map((definition) => reader.definition(definition));
}

/** A template that is a whole text of its own, such as a word of the command line. Quotes in it are not doubled. */
export function readBareTemplate(source: Source, notation: Notation): Template {
  const span = source.span(0, source.text.length);
  // Other tools write a list's gap so. Here it would be a dollar and a gap, which hardly ever matches.
  const triple = source.text.search(/(?<!\$)\$\$\$(?![${])/);
  if (triple >= 0) throw new Failure(tripleDollar(source.span(triple, triple + 3)));
  // There are no constructors to tell from variables here, so a gap's name may begin with a capital.
  const nameOf = (name: string): string => (/^\p{Lu}/u.test(name) ? `$${name}` : name);
  return templateOf(unquote(span, GAP, false), span, notation, nameOf);
}

function templateOf(
  text: Unquoted,
  span: Span,
  notation: Notation,
  nameOf: (name: string) => string = String,
): Template {
  const gaps = text.places.map(({ start, end }): ElementSyntax => {
    const written = text.text.slice(start, end);
    if (/^\$\d*$/.test(written)) throw new Failure(notAGap(text.locate(start, end), written));
    if (written[1] !== "{") {
      const name = { text: nameOf(written.slice(1).replace("...", "")), span: text.locate(start, end) };
      return { phrase: { kind: "name", name, span: name.span }, isMany: written.endsWith("...") };
    }
    const locate = (from: number, to: number): Span => text.locate(start + 2 + from, start + 2 + to);
    const inner = new Reader({ text: written.slice(2, -1), locate }, "Hole", notation);
    return inner.element(inner.root);
  });
  return { kind: "template", text, gaps, span };
}

/** Parses a text and converts its term to abstract syntax. */
class Reader {
  readonly root: RewriteTerm;
  private readonly tree: ParseTree;

  constructor(
    input: Input,
    start: string,
    private readonly notation: Notation,
  ) {
    this.tree = parserFor(notation.signature.language).parse(input, start).tree;
    this.root = notation.desugared(new InputTerms(this.tree, notation.signature).root, this.tree);
  }

  definition(term: RewriteTerm): Definition {
    const [first, second, third] = partsOf(term);
    const generics = (): Word[] => listIn(term, 1).flatMap((each) => listIn(each, 0).map((name) => this.word(name)));
    switch (term.con.name) {
      case "Definition.use":
        return { kind: "use", term: this.span(first) };
      case "Definition.useAs":
        return { kind: "use", name: this.word(first), term: this.span(second) };
      case "Definition.data": {
        const variants = listIn(term, 2).map((variant) => ({
          name: this.word(partsOf(variant)[0]),
          fields: variant.args.length > 1 ? listIn(variant, 1).map((type) => this.type(type)) : [],
        }));
        return { kind: "data", name: this.word(first), generics: generics(), variants };
      }
      case "Definition.signature": {
        const attributes = listIn(term, 3).map(({ con }) => con.name.replace("Attribute.", ""));
        return { kind: "signature", name: this.word(first), generics: generics(), attributes, ...this.arrow(third) };
      }
      case "Definition.strategy": {
        const fields = listIn(term, 1)
          .flatMap((each) => listIn(each, 0).map(partsOf))
          .map(([name, type]) => ({ name: this.word(name), type: this.type(type) }));
        return { kind: "strategy", name: this.word(first), fields, cases: this.cases(term, 2) };
      }
      default:
        return { kind: "rule", ...this.case(term) };
    }
  }

  private arrow(signature: RewriteTerm): Pick<SignatureSyntax, "parameters" | "result"> {
    const parameters = signature.args.length > 1 ? listIn(signature, 0) : [];
    return {
      parameters: parameters.map((each) => ({
        type: this.type(partsOf(each)[0]),
        isLazy: each.con.name === "Parameter.lazy",
      })),
      result: this.type(partsOf(signature)[signature.args.length - 1]),
    };
  }

  private type(term: RewriteTerm): TypeSyntax {
    const types = (index: number): TypeSyntax[] => listIn(term, index).map((each) => this.type(each));
    if (term.con.name === "Type.function")
      return { kind: "function", parameters: types(0), result: this.type(partsOf(term)[1]) };
    return { kind: "name", name: this.word(partsOf(term)[0]), args: term.args.length > 1 ? types(1) : [] };
  }

  private cases(term: RewriteTerm, index: number): Case[] {
    return listIn(term, index).map((each) => this.case(each));
  }

  private case(term: RewriteTerm): Case {
    const [left, right] = partsOf(term);
    const conditions = listIn(term, 2).flatMap((where) => this.conditions(where));
    return { left: this.phrase(left), right: this.phrase(right), conditions };
  }

  private conditions(where: RewriteTerm): ConditionSyntax[] {
    return listIn(where, 0).map((condition) => {
      const [first, value] = partsOf(condition).map((part) => this.phrase(part));
      if (!value) return { kind: "test", value: first };
      return { kind: condition.con.name === "Condition.match" ? "match" : "member", pattern: first, value };
    });
  }

  private phrase(term: RewriteTerm): Phrase {
    const span = this.span(term);
    const [first, second, third] = partsOf(term);
    const phrases = (index: number): Phrase[] => listIn(term, index).map((each) => this.phrase(each));
    switch (term.con.name) {
      case "Atom.name":
        return { kind: "name", name: this.word(first), span };
      case "Atom.call":
        return { kind: "name", name: this.word(first), args: phrases(1), span };
      case "Atom.alias":
        return { kind: "alias", name: this.word(first), inner: this.phrase(second), span };
      case "Atom.integer":
        return { kind: "literal", value: integer(BigInt(this.word(first).text)), span };
      case "Atom.string":
        return { kind: "literal", value: decodeString(this.word(first)), span };
      case "Atom.true":
      case "Atom.false":
        return { kind: "literal", value: term.con.name === "Atom.true", span };
      case "Atom.template":
        return this.template(first);
      case "Atom.typedTemplate":
        return {
          kind: "typed",
          inner: this.template(second),
          type: { kind: "name", name: this.word(first), args: [] },
          span,
        };
      case "Atom.list":
        return { kind: "list", elements: listIn(term, 0).map((each) => this.element(each)), span };
      case "Atom.collect":
        return { kind: "collect", element: this.phrase(first), conditions: this.conditions(second), span };
      case "Atom.typed":
        return { kind: "typed", inner: this.phrase(first), type: this.type(second), span };
      case "Atom.match":
        return { kind: "match", subject: this.phrase(first), cases: this.cases(term, 1), span };
      case "Exp.lambda":
        return { kind: "lambda", parameters: phrases(0), body: this.phrase(second), span };
      case "Exp.if":
        return { kind: "if", test: this.phrase(first), yes: this.phrase(second), no: this.phrase(third), span };
      case "Exp.let": {
        const only = { left: this.phrase(first), right: this.phrase(third), conditions: [] };
        return { kind: "let", subject: this.phrase(second), cases: [only], span };
      }
    }
    const [literal] = term.con.production?.symbols.filter((symbol) => symbol.kind === "literal") ?? [];
    if (!literal || term.con.name === "Atom.group") return this.phrase(first);
    const operands = partsOf(term).map((each) => this.phrase(each));
    const [only] = operands;
    if (term.con.name === "Unary.negate" && only.kind === "literal" && /number|bigint/.test(typeof only.value)) {
      return { kind: "literal", value: integer(-BigInt(only.value)), span };
    }
    return { kind: "operator", operator: literal.text, operands, span };
  }

  element(term: RewriteTerm): ElementSyntax {
    const [first, type] = partsOf(term);
    if (term.con.name === "Hole.plain") return this.element(first);
    return { phrase: this.phrase(first), isMany: /many$/i.test(term.con.name), type: type && this.type(type) };
  }

  private template(token: RewriteTerm): Phrase {
    const span = this.span(token);
    return templateOf(unquote(span.source.span(span.start + 1, span.end - 1), GAP), span, this.notation);
  }

  private word(token: RewriteTerm): Word {
    return { text: token.args[0] as string, span: this.span(token) };
  }

  private span({ origin }: RewriteTerm): Span {
    return this.tree.span(origin);
  }
}

function partsOf({ args }: RewriteTerm): readonly RewriteTerm[] {
  return args as readonly RewriteTerm[];
}

function listIn(term: RewriteTerm, index: number): RewriteTerm[] {
  return elementsOf(partsOf(term)[index]) as RewriteTerm[];
}
