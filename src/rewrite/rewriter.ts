import { mustReadBack } from "../cata/run/must-read-back.ts";
import type { Transpiled } from "../cata/run/transpiler.ts";
import type { Language } from "../grammar/language.ts";
import { chooseStart } from "../grammar/start.ts";
import { withLaterHint } from "../parser/later-additions.ts";
import { parserFor, roomFor } from "../parser/parser.ts";
import { withStartHint } from "../parser/start-hint.ts";
import { IntBuffer } from "../parser/tables/buffer.ts";
import { programInput } from "../parser/tree/input.ts";
import type { ParseTree } from "../parser/tree/parse-tree.ts";
import { Failure, placedAt } from "../text/diagnostic.ts";
import type { Source, Span } from "../text/source.ts";
import { Origins } from "../unparser/source-maps/origins.ts";
import type { Layout } from "../unparser/writer/writer.ts";
import { describeFunction } from "./check/expressions.ts";
import type { DeclaredFunction } from "./check/scope.ts";
import type { Compiled } from "./codegen/compile.ts";
import * as errors from "./errors.ts";
import type { RuleSet } from "./load.ts";
import { integer } from "./model/arithmetic.ts";
import { InputTerms, NormalisedTerms } from "./model/input.ts";
import { Constructor, KEPT, RewriteTerm, type Signature, type Sort, type Value } from "./model/terms.ts";
import { sortOf } from "./model/types.ts";
import { INT, SOME, STRING } from "./model/values.ts";
import { writeOutput } from "./print/output.ts";
import { showValue } from "./print/show.ts";
import { verifyTerm } from "./print/verify.ts";
import { checkSameKind, mayChangeKind } from "./replacement.ts";
import type { Machine } from "./runtime/machine.ts";

export interface RewriterOptions {
  /** The function or strategy to run. */
  readonly main?: string;
  /** A function that makes the strategy to run out of `main`. */
  readonly traversal?: string;
  readonly start?: string;
  readonly layout: Layout;
  readonly verifies?: boolean;
  readonly tracksOrigins?: boolean;
  /** Whether the output is to take the place of the input, so that it must be a text of the same kind. */
  readonly replacesInput?: boolean;
  readonly tracer?: (line: string) => void;
}

export interface Rewritten extends Transpiled {
  /** The language of the output. It is undefined if the result is no tree of a language. */
  readonly language: Language | undefined;
}

export interface Rewriter {
  /** False for a `main` without a parameter, which ignores the program. */
  readonly readsInput: boolean;
  /** The language of the program. It is undefined if the program is plain text. */
  readonly language: Language | undefined;
  rewrite(program: Source): Rewritten;
}

/** What `main` takes, and how it is called. */
interface Entry {
  readonly input: Sort | undefined;
  /** Where messages are placed if there is no input. */
  readonly span?: Span;
  /** It is undefined for a strategy. */
  readonly declared?: DeclaredFunction;
  perform(call: Compiled["call"], machine: Machine, args: readonly Value[]): Value;
}

/** Returns a rewriter, which parses a program, runs the main function or strategy on it, and prints the result. */
export function rewriter(rules: RuleSet, options: RewriterOptions): Rewriter {
  const { input: sort, span, declared, perform } = entryOf(rules, options);
  const signature = sort?.signature;
  const start = signature && options.start !== undefined ? startOf(rules, signature, options.start) : sort;
  const chain = signature?.chain(sort as Sort, start as Sort);
  if (signature && !chain)
    throw new Failure(errors.startDoesNotFit(rules.scope.source.span(0), start as Sort, sort as Sort));
  const rereads = options.replacesInput && declared && mayChangeKind(declared, sort);
  const read = signature && programReader(signature.language, (start as Sort).name);
  const hasHooks = [...rules.hooks.keys()].some((con) => con.sort.signature === signature);
  const termsOf = (tree: ParseTree, machine: Machine): InputTerms =>
    hasHooks
      ? new NormalisedTerms(tree, signature as Signature, (term) => machine.normalised(term))
      : new InputTerms(tree, signature as Signature);

  const rewrite = (program: Source): Rewritten => {
    let language: Language | undefined;
    const tree = read?.(program);
    let origins: Origins | undefined;
    const act = (call: Compiled["call"], machine: Machine): Rewritten => {
      const parsed = tree && termsOf(tree, machine).root;
      const whole = parsed && chain && machine.wrapped(parsed, chain);
      const result = perform(call, machine, sort ? [whole ?? plainInput(sort, program)] : []);
      machine.finish();
      if (result instanceof RewriteTerm) language = result.con.sort.signature?.language;
      if (result === parsed && parsed.spacing === KEPT && options.layout === "keep") {
        origins = options.tracksOrigins ? new Origins() : undefined;
        origins?.add(0, program.text.length, 0);
        return { output: program.text, warnings: machine.reports.inOrder(), origins, language };
      }
      // Where a language chooses among trees, an output can be valid and yet mean something else.
      const verifies = options.verifies || (language !== undefined && mustReadBack(language));
      origins = verifies || options.tracksOrigins ? new Origins() : undefined;
      const output = written(result, tree, options.layout, origins);
      if (verifies && result instanceof RewriteTerm)
        verifyTerm(result, output, (offset) => program.span((origins as Origins).sourceOf(offset)));
      if (rereads && output !== program.text) checkSameKind(program, output, start as Sort);
      return { output, warnings: machine.reports.inOrder(), origins, language };
    };
    return rules.run(tree, act, options.tracer);
  };
  return {
    readsInput: sort !== undefined,
    language: signature?.language,
    rewrite: (program: Source): Rewritten => placedAt(span ?? program.span(0), () => rewrite(program)),
  };
}

function entryOf(rules: RuleSet, { main = "main", traversal, start }: RewriterOptions): Entry {
  const { scope } = rules;
  const name = { text: main, span: scope.source.span(0) };
  const entity = scope.findEntity(name);
  const declared = entity && "procedure" in entity && !entity.builtin ? entity : undefined;
  const isStrategy =
    entity instanceof Constructor
      ? entity.sort.isOpen && entity.fields.length === 0
      : declared?.procedure.parameters.length === 0 && sortOf(declared.result)?.isOpen;
  if (!declared && !isStrategy)
    throw new Failure(
      errors.noMain(
        name,
        [scope, ...scope.used].flatMap(({ entities, source }) =>
          rules.isInSystemFile(source.span(0)) ? [] : [...entities.keys()],
        ),
      ),
    );
  const anyTree = (): Sort => {
    const [signature] = scope.signatures;
    if (!signature) throw new Failure(errors.noLanguage(declared?.procedure.span ?? name.span, main));
    return startOf(rules, signature, start);
  };
  if (isStrategy) {
    const around = scope.entities.get(traversal ?? "") as DeclaredFunction | undefined;
    const perform: Entry["perform"] = (call, machine, [tree]) => {
      const own = declared ? call(declared.procedure, []) : (entity as Constructor).bare;
      const result = applyStrategy(rules, call, around ? call(around.procedure, [own]) : own, tree);
      return result ?? machine.failAt(tree, (at) => errors.strategyFails(at, main));
    };
    return { input: anyTree(), perform };
  }
  const { procedure } = declared as DeclaredFunction;
  const [parameter, ...others] = procedure.parameters;
  const input = parameter && (parameter.type.kind === "parameter" ? anyTree() : sortOf(parameter.type));
  const isReadable = !parameter || (!parameter.isLazy && (input?.signature || input === STRING || input === INT));
  if (others.length > 0 || !isReadable)
    throw new Failure(errors.mainOfOtherType(procedure.span, main, describeFunction(declared as DeclaredFunction)));
  return {
    input,
    declared,
    span: input ? undefined : procedure.span,
    perform: (call, _, args): Value => call(procedure, args),
  };
}

/** Applies a strategy to a value. The result is undefined if the strategy fails. */
export function applyStrategy(
  { scope }: RuleSet,
  call: Compiled["call"],
  strategy: Value,
  value: Value,
): Value | undefined {
  const apply = scope.strategies?.entities.get("apply") as DeclaredFunction;
  const result = call(apply.procedure, [strategy, value]) as RewriteTerm;
  return result.con === SOME ? result.args[0] : undefined;
}

function startOf({ scope }: RuleSet, signature: Signature, start: string | undefined): Sort {
  return signature.sort(chooseStart(signature.language, start, scope.source.span(0)));
}

function plainInput(sort: Sort, program: Source): Value {
  if (sort === STRING) return program.text;
  if (!/^\s*[-+]?\d+\s*$/.test(program.text))
    throw new Failure(errors.notAnInteger(program.span(0, program.text.trimEnd().length)));
  return integer(BigInt(program.text.trim()));
}

/** A tree is written in its language, a string as it is, and any other value as in a rule. */
function written(result: Value, input: ParseTree | undefined, layout: Layout, origins: Origins | undefined): string {
  if (result instanceof RewriteTerm && result.con.sort.signature)
    return writeOutput(result, { layout, input, origins });
  const text = typeof result === "string" ? result : showValue(result, input);
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

/** Returns a function that parses a program. A tree is valid only until the next call. */
export function programReader(language: Language, start: string): (program: Source) => ParseTree {
  const buffer = new IntBuffer();
  return (program: Source): ParseTree => {
    const input = programInput(program);
    const read = (): ParseTree => parserFor(language).parse(input, start, { room: roomFor(input, buffer) }).tree;
    return withStartHint(language, input, start, () => withLaterHint(language, input, start, read));
  };
}
