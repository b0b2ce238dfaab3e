// Describes one position of the stepper: its text, what is lit up in it, and the steps on both sides.
import type { PartialExpansion, RuleUse } from "../../src/cata/run/stepper.ts";
import { type Rule, Transformation } from "../../src/cata/transformation.ts";
import { sameTree } from "../../src/grammar/syntax/tree.ts";
import { rightSide } from "../../src/notation/print.ts";
import { lastAtMost, textAt } from "../../src/text/source.ts";
import { enumerate, shorten } from "../../src/text/words.ts";
import { MAX_SHOWN, type OffsetRange, type RequestOf, type Step, type StepAction } from "../protocol.ts";
import { changeBetween } from "../text-change.ts";
import { sourceColours, targetColours } from "./colours.ts";
import { placeOf } from "./problems.ts";
import { type Stage, StepPlan } from "./step-plan.ts";
import { evaluated } from "./term.ts";

const MAX_MARKS: number = 2000;
const LONGEST_RULE: number = 300;

/** A text, with the step that wrote it. */
interface Arrival {
  readonly text: string;
  readonly done?: StepAction;
  readonly written: readonly OffsetRange[];
  /** Present within a layer. */
  readonly expansion?: PartialExpansion;
}

let last: { key: string; plan: StepPlan } | undefined;

export function step({ position: wanted, ...inputs }: RequestOf<"step">): Step {
  const key = JSON.stringify(inputs);
  if (last?.key !== key) last = { key, plan: new StepPlan(inputs) };
  const { plan } = last;
  const position = Math.max(0, Math.min(wanted, plan.last));
  const { text, done, written, expansion } = arrivalAt(plan, position);
  const stage = plan.stageFrom(position);
  // Where a layer begins, the text is its input, so its uses are where its tree has them.
  const isBeginning = stage?.from === position;
  const uses = (isBeginning ? stage.stepper.after(0) : expansion)?.pending ?? [];
  const ranges = uses.map(({ rule, inProgram, inText }) => ({
    ...(isBeginning ? inProgram : inText),
    nonterminal: rule.production.nonterminal,
  }));
  const opens = isBeginning && stage.to - stage.from > stage.useCount;
  const closing = plan.closings[position - plan.layersEnd];
  const next = stage
    ? opens
      ? openingOf(stage)
      : actionOf(plan, stage, uses[0])
    : closing && { words: closing.words };
  const window = windowOf(text, written[0]?.from ?? ranges[0]?.from ?? 0);
  const shown = text.slice(window.from, window.to).toWellFormed();
  const within = (all: readonly OffsetRange[]): OffsetRange[] => clipped(all, window).slice(0, MAX_MARKS);
  const { stepper, start } = stage ?? plan.stages[plan.stages.length - 1];
  const { transformation } = stepper;
  const cut = shown.length < text.length ? "Only the part of the text around this step is shown." : "";
  return {
    position,
    last: plan.last,
    layers: plan.stages.map(({ name, from, to, useCount }) => ({ name, from, to, useCount })),
    text: shown,
    colours: isBeginning
      ? sourceColours(transformation, shown, start)
      : targetColours(transformation, shown, start, clipped(ranges, window)),
    done,
    written: within(written),
    next,
    nextUse: opens ? undefined : within(ranges.slice(0, 1))[0],
    waiting: within(ranges.slice(opens ? 0 : 1)),
    remark: `${plan.remark} ${cut}`.trim(),
  };
}

function arrivalAt(plan: StepPlan, position: number): Arrival {
  if (position === 0) return { text: plan.inputs.program, written: [] };
  const stage = plan.stageFrom(position - 1);
  if (!stage) {
    const index = position - plan.layersEnd - 1;
    const { text, words } = plan.closings[index];
    const before = plan.closings[index - 1]?.text ?? plan.stages[plan.stages.length - 1].stepper.output;
    return { text, done: { words }, written: changedWords(before, text) };
  }
  const expansion = stage.stepper.after(stage.useCount - (stage.to - position));
  const { text, last: use } = expansion;
  if (!use) return { text, expansion, done: openingOf(stage), written: changedWords(stage.input, text) };
  const forced = use.forced.map(({ production }) => production.key);
  const words = [
    forced.length > 0 && `It repeats over the results of ${enumerate(forced, "and")}, so this step expands those too.`,
    use.inText.from === use.inText.to && "It gives no text.",
  ]
    .filter(Boolean)
    .join(" ");
  return { text, expansion, done: { ...actionOf(plan, stage, use), words }, written: writtenBy(use, expansion) };
}

function openingOf({ stepper: { renamed } }: Stage): StepAction {
  if (renamed.length === 0) return { words: "No rule applies, but the text is spaced and bracketed for the target." };
  const changes = renamed.map(([old, spelling]) => `${old} to ${spelling}`);
  return { words: `Hygiene renames ${enumerate(changes, "and")}, so as not to capture a name that a template uses.` };
}

function actionOf({ inputs }: StepPlan, { stepper }: Stage, { rule }: RuleUse): StepAction {
  const text = asWritten(inputs.term, rule) ?? rightSide(rule, stepper.transformation);
  const shortened = shorten(text.replace(/\s+/g, " "), LONGEST_RULE);
  return { rule: { name: rule.production.key, rightSide: shortened, place: placeOf(rule.span) }, words: "" };
}

/** The right side of a rule in its author's words, unless an operator such as `inv` or `o` has made another rule of it. */
function asWritten(term: string, rule: Rule): string | undefined {
  for (const [syntax, value] of evaluated(term).values) {
    if (!(value instanceof Transformation) || (syntax.kind !== "transformation" && syntax.kind !== "extend")) continue;
    const rules =
      syntax.kind === "transformation"
        ? syntax.rules
        : syntax.declarations.flatMap((each) => (each.kind === "production" && each.rule) || []);
    const written = rules.find(({ head }) => head.span === rule.span);
    const declared = written && value.layers[value.layers.length - 1].rules.get(rule.production.key);
    if (written && declared && sameTree(declared.tree, rule.tree)) return textAt(written.right.span);
  }
  return undefined;
}

/** The runs of text that a use's template wrote around its parts, or all its output if it only moved them. */
function writtenBy({ inText }: RuleUse, { text, origins }: PartialExpansion): OffsetRange[] {
  const { starts, lengths, copied } = origins;
  const runs: { from: number; to: number }[] = [];
  for (let i = lastAtMost(starts, inText.from - 1) + 1; starts[i] < inText.to; i++) {
    if (copied[i] > 0) continue;
    const run = runs.at(-1);
    if (run && /^ *$/.test(text.slice(run.to, starts[i]))) run.to = starts[i] + lengths[i];
    else runs.push({ from: starts[i], to: starts[i] + lengths[i] });
  }
  return runs.length > 0 ? runs : [inText];
}

/** The words of `text` that are not those of `before`. If their numbers differ, this is all from the first to the last. */
function changedWords(before: string, text: string): OffsetRange[] {
  const [old, words] = [before, text].map((each) => [...each.matchAll(/[\p{L}\p{M}\p{N}_]+|\S/gu)]);
  if (old.length === words.length)
    return words.flatMap(({ 0: word, index }, i) =>
      word === old[i][0] ? [] : { from: index, to: index + word.length },
    );
  const { from, insert } = changeBetween(before, text);
  return [{ from, to: from + insert.length }];
}

/** As much of a text as is shown, with `focus` in it. It begins at the start of a line if one is near. */
function windowOf(text: string, focus: number): OffsetRange {
  const earliest = Math.max(0, Math.min(focus - MAX_SHOWN / 2, text.length - MAX_SHOWN));
  const lineStart = text.indexOf("\n", earliest - 1) + 1;
  const from = earliest > 0 && lineStart > 0 && lineStart <= focus ? lineStart : earliest;
  return { from, to: Math.min(text.length, from + MAX_SHOWN) };
}

/** The parts of the ranges that lie in the window, counted from its start. */
function clipped<T extends OffsetRange>(ranges: readonly T[], window: OffsetRange): T[] {
  return ranges
    .filter(({ from, to }) => to >= window.from && from <= window.to)
    .map((range) => ({
      ...range,
      from: Math.max(0, range.from - window.from),
      to: Math.min(range.to, window.to) - window.from,
    }));
}
