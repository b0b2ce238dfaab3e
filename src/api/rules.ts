import type { DeclaredFunction } from "../rewrite/check/scope.ts";
import type { Compiled } from "../rewrite/codegen/compile.ts";
import { type Marshaller, marshallerOf } from "../rewrite/host.ts";
import { type RuleFiles, RuleSet } from "../rewrite/load.ts";
import type { Sort } from "../rewrite/model/terms.ts";
import { named, unknown } from "../rewrite/model/types.ts";
import { applyStrategy, rewriter } from "../rewrite/rewriter.ts";
import type { Machine } from "../rewrite/runtime/machine.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import type { Source } from "../text/source.ts";
import { asData, guarded } from "./errors.ts";
import { checked, REWRITE, sourceOf } from "./options.ts";
import { resultOf } from "./run.ts";
import type { RewriteOptions, Rules, RulesOptions, RunResult, Value } from "./types.ts";

export function rulesOf(source: Source, files: RuleFiles, options: RulesOptions): Rules {
  const { functions, mapping, limits, trace, warn } = options;
  const rules = guarded(
    limits,
    () => new RuleSet(source, files, { host: functions, mapping, isTraced: Boolean(trace) }),
  );
  const find = (text: string): unknown => guarded(limits, () => rules.scope.findEntity({ text, span: source.span(0) }));
  const names = rules.scope.entityNames();
  const stray = Object.keys(mapping ?? {}).find((name) => !names.includes(name));
  if (stray !== undefined) throw new TypeError(`the mapping has ${stray}, which is no constructor of these rules`);

  /** Runs `act` on the rules' machine, with the marshaller that converts values to and from the host. */
  const hosted = <T>(act: (perform: Compiled["call"], marshaller: Marshaller) => T): T => {
    const action = (perform: Compiled["call"], machine: Machine): [T, Diagnostic[]] => [
      act(perform, marshallerOf(machine, rules.scope, mapping)),
      machine.reports.inOrder(),
    ];
    const [result, warnings] = guarded(limits, () => rules.run(undefined, action, trace));
    for (const each of warnings) warn?.(asData(each));
    return result;
  };

  const call = (name: string, ...args: Value[]): Value => {
    const { procedure, result, builtin } = (find(name) ?? {}) as Partial<DeclaredFunction>;
    if (!procedure || !result || builtin) throw new TypeError(`there is no function ${name} with rules`);
    const { parameters } = procedure;
    if (args.length !== parameters.length)
      throw new TypeError(`${name} takes ${parameters.length} arguments, not ${args.length}`);
    return hosted((perform, marshaller) => {
      const values = parameters.map((parameter, i) =>
        marshaller.argument(args[i], parameter, `argument ${i + 1} of ${name}`),
      );
      return marshaller.toHost(perform(procedure, values), result) as Value;
    });
  };

  const apply = <T extends Value>(strategy: Value, term: T): T | undefined => {
    const sort = rules.scope.strategies?.sorts.get("Strategy");
    if (!sort) throw new TypeError('these rules do not use "strategies.rw"');
    const isFunction = typeof strategy === "string" && !/^\p{Lu}/u.test(strategy);
    const given = isFunction
      ? call(strategy)
      : typeof strategy === "string"
        ? { production: strategy, arguments: [] }
        : strategy;
    return hosted((perform, marshaller) => {
      const first = marshaller.fromHost(given, named(sort as Sort), "the strategy");
      const result = applyStrategy(rules, perform, first, marshaller.fromHost(term, unknown(), "the term"));
      return result === undefined ? undefined : (marshaller.toHost(result, unknown()) as T);
    });
  };

  const run = (input: string, given?: RewriteOptions): RunResult => {
    const { name = "<input>", limits: own, layout = "keep", verify, sourceMap, main, start } = checked(REWRITE, given);
    return guarded({ ...limits, ...own }, () => {
      const { rewrite } = rewriter(rules, {
        main,
        start,
        layout,
        verifies: verify,
        tracksOrigins: sourceMap,
        tracer: trace,
      });
      const program = sourceOf(name, input);
      return resultOf(program, rewrite(program), Boolean(sourceMap));
    });
  };

  return { warnings: rules.warnings.map(asData), run, call, apply };
}
