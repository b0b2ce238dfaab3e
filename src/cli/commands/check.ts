import { Check, DEFAULT_SECONDS } from "../../ambiguity/check.ts";
import { describeFindings, summaryOf } from "../../ambiguity/report/report.ts";
import { Language } from "../../grammar/language.ts";
import { report } from "../../system/io.ts";
import { isShipped } from "../../system/shipped-files.ts";
import { UsageError } from "../../system/usage.ts";
import { render } from "../../text/render.ts";
import { count } from "../../text/words.ts";
import { deliver } from "../shared/deliver.ts";
import type { CommandOptions } from "../shared/options.ts";
import { Progress } from "../shared/progress.ts";
import { type LoadedTerm, load, namesRules } from "../shared/term.ts";

export interface CheckCommandOptions extends CommandOptions {
  readonly timeout?: string;
  readonly strict?: boolean;
  readonly json?: boolean;
}

export async function check(options: CheckCommandOptions): Promise<void> {
  const seconds = Number(options.timeout ?? DEFAULT_SECONDS);
  if (!(seconds > 0)) throw new UsageError(`--timeout takes a number of seconds above 0, not ${options.timeout}`);
  const loaded = namesRules(options) ? await languagesOfRules(options) : load(options);
  const checking = new Check(loaded, options.start);
  if (!options.quiet) report(checking.warnings);
  const isFinished = runFor(checking, seconds);

  const { findings } = checking;
  if (options.json) {
    const { jsonReport } = await import("../../ambiguity/report/json.ts");
    deliver(`${JSON.stringify(jsonReport(findings))}\n`, options, loaded);
  } else {
    const diagnostics = describeFindings(findings, loaded.sums, isShipped);
    const shown = diagnostics.filter(({ severity }) => !options.quiet || severity === "error");
    const isCut = !isFinished && findings.verdict === "undecided";
    const summary = summaryOf(findings) + (isCut ? ` after ${seconds} s; try a longer --timeout` : "");
    deliver(`${shown.map(render).join("")}${summary}\n`, options, loaded);
  }
  if (findings.verdict === "ambiguous" || (findings.verdict === "undecided" && options.strict)) process.exitCode = 1;
}

/** Checks a rule set's types and cases. The languages that it uses are then checked as those of a term would be. */
async function languagesOfRules(options: CommandOptions): Promise<LoadedTerm> {
  const { rules, files } = (await import("../shared/rules.ts")).loadRules(options);
  const span = rules.scope.source.span(0);
  const [first = { constant: new Language(), sums: [], middles: [], warnings: [], span }, ...others] = rules.terms;
  const middles = others.flatMap(({ constant, middles, span: at }) => [
    ...("source" in constant ? [constant.source, constant.target] : [constant]).map((language) => ({ language, at })),
    ...middles,
  ]);
  return { ...first, sums: rules.terms.flatMap(({ sums }) => sums), middles: [...first.middles, ...middles], files };
}

/** Returns false if the time ran out. The seconds count from the start of the process. */
function runFor(checking: Check, seconds: number): boolean {
  const progress = new Progress();
  const describe = (): string => {
    const { ambiguities, undecided } = checking.findings;
    const time = `${Math.floor(performance.now() / 1000)} of ${seconds} s`;
    return `checking, ${time}: ${count(undecided.length, "place")} open, ${count(ambiguities.length, "cause")} found`;
  };
  const isFinished = checking.runUntil(seconds * 1000, () => progress.update(describe));
  progress.clear();
  return isFinished;
}
