// `banana search`: finds the matches of one pattern, or makes a rule set that replaces them.
import type { Transpiled } from "../cata/run/transpiler.ts";
import { chainsFrom } from "../grammar/chains.ts";
import type { Language } from "../grammar/language.ts";
import { chooseStart } from "../grammar/start.ts";
import type { ParseTree } from "../parser/tree/parse-tree.ts";
import { Failure, placedAt, resultOrFailure } from "../text/diagnostic.ts";
import { Source, type Span } from "../text/source.ts";
import { CheckContext } from "./check/context.ts";
import { define } from "./check/definitions.ts";
import { checkLeftSide } from "./check/expressions.ts";
import { readBareTemplate } from "./check/read.ts";
import { refuseSequence } from "./check/sequences.ts";
import type { Reading, Template } from "./check/syntax.ts";
import { leftReadings } from "./check/untyped.ts";
import { patternIsNo } from "./errors.ts";
import { notationIn, type RuleFiles, RuleSet } from "./load.ts";
import { InputTerms } from "./model/input.ts";
import { LanguageSignature } from "./model/signature.ts";
import type { RewriteTerm, Signature, Value } from "./model/terms.ts";
import { named, unknown } from "./model/types.ts";
import { elementsOf, LIST, NIL } from "./model/values.ts";
import { programReader, type RewriterOptions, rewriter } from "./rewriter.ts";
import { prepended } from "./runtime/builtins.ts";
import { CandidateFinder } from "./runtime/candidates.ts";
import { ANYTHING, constant, type Expression, type Procedure, primitive, type RewriteRule } from "./runtime/ir.ts";

export interface Query {
  readonly language: Language;
  /** Where a fault of the language is reported. */
  readonly term: Span;
  readonly pattern: Source;
  /** The nonterminal that a match must be. */
  readonly as?: string;
}

export interface Match {
  readonly span: Span;
  /** The text of each named gap, or the texts of a list's elements. */
  readonly gaps: Record<string, string | string[]>;
}

/** Returns a function that gives a program's matches in text order. One may lie inside another. */
export function searcher(query: Query, files: RuleFiles, start?: string): (program: Source) => Match[] {
  const { rules, signature, template, readings } = prepare(query, files, "");
  const { span } = template;
  const gapNames = new Map<string, number>();
  // Each rule gives a list that holds the value of each gap.
  const matching = readings.map((parsed): RewriteRule => {
    const { context, ...left } = checkReading(template, parsed, rules);
    const variables = context.variables.filter(({ name }) => name !== "").reverse();
    for (const [i, { name }] of variables.entries()) gapNames.set(name.replace("$", ""), i);
    const values = variables.map((variable): Expression => ({ kind: "variable", variable }));
    return { ...left, body: primitive(prepended, [...values, constant(NIL)], span), span };
  });
  const procedure: Procedure = {
    name: "the pattern",
    span,
    parameters: [{ name: "", type: unknown(), span }],
    rules: [...matching, { patterns: [ANYTHING], conditions: [], body: constant(false), span }],
  };
  rules.functions.push(procedure);
  const finder = new CandidateFinder(matching.map(({ patterns }) => patterns[0]));
  const read = programReader(query.language, chooseStart(query.language, start, query.term));

  const matchesIn = (tree: ParseTree): Match[] => {
    const candidates = finder.nodesIn(tree);
    if (candidates.length === 0) return [];
    const terms = new InputTerms(tree, signature);
    const textOf = (value: Value): string =>
      typeof value === "string" ? value : tree.text((value as RewriteTerm).origin);
    const textsOf = (value: Value): string | string[] =>
      (value as RewriteTerm).con?.sort === LIST ? elementsOf(value as RewriteTerm).map(textOf) : textOf(value);
    return rules.run(tree, (call) =>
      candidates.flatMap((node) => {
        const result = call(procedure, [terms.termAt(node)]);
        if (result === false) return [];
        const values = elementsOf(result as RewriteTerm);
        const gaps = Object.fromEntries(Array.from(gapNames, ([name, i]) => [name, textsOf(values[i])]));
        return { span: tree.span(node), gaps };
      }),
    );
  };
  return (program: Source): Match[] => placedAt(program.span(0), () => matchesIn(read(program)));
}

const TRAVERSAL: string = `use "strategies.rw" ;
  everywhere : Strategy -> Strategy ;
  everywhere(s) = bottomUp(try(s)) ;`;

/** Returns a function that replaces each match in a program, the inner ones first. */
export function replacer(
  query: Query,
  replacement: Source,
  files: RuleFiles,
  options: RewriterOptions,
): (program: Source) => Transpiled {
  const { rules, template, readings } = prepare(query, files, TRAVERSAL);
  const { span } = template;
  // A name that both sides spell is the program's own. Any other that the replacement declares captures nothing.
  const right = { ...readBareTemplate(replacement, notationIn(files)), kept: template.kept };
  const name = { text: "Replacement", span };
  const cases = [{ left: template, right, conditions: [], searchedAs: readings }];
  define([{ kind: "strategy", name, fields: [], cases }], rules.scope, rules);
  const start = chooseStart(query.language, options.start, query.term);
  return rewriter(rules, { ...options, start, main: name.text, traversal: "everywhere" }).rewrite;
}

function checkReading(template: Template, parsed: Reading, rules: RuleSet): ReturnType<typeof checkLeftSide> {
  const subject = { name: "", type: named(parsed.sort), span: template.span };
  return checkLeftSide([{ ...template, parsed }], [], [subject], new CheckContext(rules.scope, rules, []));
}

function prepare(
  { language, term, pattern, as }: Query,
  files: RuleFiles,
  header: string,
): { rules: RuleSet; signature: Signature; template: Template; readings: Reading[] } {
  // A user's own strategies.rw has no say here.
  const library: RuleFiles = {
    open: (name: string): Source => files.shipped(name),
    shipped: (name: string): Source => files.shipped(name),
    namesNear: (): string[] => [],
  };
  const rules = new RuleSet(new Source("<search>", header), library);
  const signature = new LanguageSignature(language);
  rules.scope.languages.push({ signature, term });
  const written = readBareTemplate(pattern, notationIn(files));
  // As in any search, a name means itself, even where the pattern declares it.
  const template = { ...written, kept: new Set(pattern.text.match(/[\p{L}\p{M}\p{N}_$]+/gu)) };
  const context = new CheckContext(rules.scope, rules, []);
  const found = resultOrFailure(() => leftReadings(template, context));
  if (as === undefined) refuseSequence(template, found instanceof Failure ? [] : found, signature, context);
  if (found instanceof Failure) throw found;
  // A gap that stands twice may have two types in a reading that no tree has at once. That reading can never match.
  const checks = found.map((parsed) => resultOrFailure(() => checkReading(template, parsed, rules)));
  const all = found.filter((_, i) => !(checks[i] instanceof Failure));
  if (all.length === 0) throw checks[0];
  const wanted = as === undefined ? undefined : chainsFrom(language, chooseStart(language, as, term));
  const readings = all.filter(({ sort }) => wanted?.has(sort.name) ?? true);
  if (readings.length === 0) throw new Failure(patternIsNo(template.span, as as string, all));
  return { rules, signature, template, readings };
}
