// The steps from a program to its output: the uses of each layer in turn, and then what else `run` does.
import { parseProgram, runnerFor, transformationOf } from "../../src/algebra/operations.ts";
import { Stepper } from "../../src/cata/run/stepper.ts";
import { Transformation } from "../../src/cata/transformation.ts";
import { operatorsOf } from "../../src/grammar/precedence/operators.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { Source } from "../../src/text/source.ts";
import { type Inputs, PROGRAM, type StepLayer } from "../protocol.ts";
import { differsOnlyInSpacing } from "../text-change.ts";
import { namesOfLayers } from "./layers.ts";
import { outcome } from "./problems.ts";
import { startOf, transpile } from "./run.ts";
import { type Evaluation, evaluated } from "./term.ts";

/** The steps of one layer. One step that expands no use may come first, so that there are `useCount` or one more. */
export interface Stage extends StepLayer {
  readonly stepper: Stepper;
  readonly input: string;
  /** The nonterminals of its input and of its output. */
  readonly start: string;
  readonly targetStart: string;
}

/** A step after the last layer's. */
export interface Closing {
  readonly text: string;
  readonly words: string;
}

export class StepPlan {
  readonly stages: readonly Stage[];
  readonly closings: readonly Closing[];
  /** Why the layers cannot be shown one by one, if they cannot. */
  readonly remark: string = "";

  constructor(readonly inputs: Inputs) {
    const evaluation = evaluated(inputs.term);
    const whole = transformationOf(evaluation.reduced);
    const kept = transpile({ ...inputs, layout: "keep" }).output;
    const layered = outcome(() => stagesOf(evaluation, whole.layers.toReversed(), inputs));
    if (layered instanceof Failure)
      this.remark = `The layers are shown fused, since they cannot run one by one on this program: ${layered.diagnostics[0].message}.`;
    this.stages = layered instanceof Failure ? stagesOf(evaluation, [whole], inputs) : layered;
    const { output } = this.stages[this.stages.length - 1].stepper;
    const laidOut = inputs.layout === "keep" ? kept : transpile(inputs).output;
    const difference = differsOnlyInSpacing(output, kept) ? "only in spacing" : "in more than spacing";
    const words = `A run fuses the layers into one. Its output differs from theirs ${difference}.`;
    this.closings = [
      ...(output === kept ? [] : [{ text: kept, words }]),
      ...(laidOut === kept ? [] : [{ text: laidOut, words: `The layout ${inputs.layout} spaces the output.` }]),
    ];
  }

  /** The position after the last layer. */
  get layersEnd(): number {
    return this.stages[this.stages.length - 1].to;
  }

  get last(): number {
    return this.layersEnd + this.closings.length;
  }

  /** The stage of the step that leads from `position` to the next. */
  stageFrom(position: number): Stage | undefined {
    return this.stages.find(({ from, to }) => from <= position && position < to);
  }
}

/** Each layer reads the text that the one before it wrote. This fails if that text does not read back as it was meant. */
function stagesOf(evaluation: Evaluation, layers: readonly Transformation[], inputs: Inputs): Stage[] {
  const names = namesOfLayers(evaluation, layers);
  const stages: Stage[] = [];
  for (const [i, layer] of layers.entries()) {
    const previous = stages.at(-1);
    const input = previous?.stepper.output ?? inputs.program;
    const start = previous?.targetStart ?? startOf(inputs);
    const [reduced, source] = [evaluation.standingFor(layer), new Source(PROGRAM, input)];
    if (layers.length > 1)
      runnerFor(reduced, { start, layout: "keep", warns: false, verifies: i < layers.length - 1 })(source);
    const tree = parseProgram(reduced, source, start);
    // An ambiguous text may have been read in the language before its later additions.
    const { language } = tree.tables.grammar;
    const reading = language === layer.source ? layer : new Transformation({ ...layer, source: language });
    const stepper = new Stepper(reading, tree);
    const { useCount, renamed, output } = stepper;
    const from = previous?.to ?? 0;
    const hasOpening = renamed.length > 0 || (useCount === 0 && output !== input);
    stages.push({
      name: names[i] ?? `layer ${i + 1}`,
      from,
      to: from + Number(hasOpening) + useCount,
      useCount,
      stepper,
      input,
      start,
      targetStart: operatorsOf(layer.target).typeAtTop(layer.typeOf(start)),
    });
  }
  return stages;
}
