import type { Reduced } from "../../src/algebra/evaluate.ts";
import { languageOf, runnerFor, transformationOf } from "../../src/algebra/operations.ts";
import type { Transpiled } from "../../src/cata/run/transpiler.ts";
import { ambiguityHint } from "../../src/grammar/hints/ambiguity-hints.ts";
import { chooseStart } from "../../src/grammar/start.ts";
import { parserFor } from "../../src/parser/parser.ts";
import { programInput } from "../../src/parser/tree/input.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { lastAtMost, Source } from "../../src/text/source.ts";
import type { Origins } from "../../src/unparser/source-maps/origins.ts";
import {
  type AmbiguityPictures,
  type Inputs,
  MAX_SHOWN,
  type OriginSegments,
  PROGRAM,
  type Reason,
  type Run,
} from "../protocol.ts";
import { asProblem, outcome, placeOf } from "./problems.ts";
import { evaluated } from "./term.ts";
import { picturesOf } from "./tree-diff.ts";

let last: { reduced: Reduced; options: string; run: (program: Source) => Transpiled } | undefined;

export function transpile({ term, program, start, layout }: Inputs): Required<Transpiled> {
  const { reduced } = evaluated(term);
  const options = `${start} ${layout}`;
  if (last?.reduced !== reduced || last.options !== options) {
    const run = runnerFor(reduced, { start: start || undefined, layout, warns: true, tracksOrigins: true });
    last = { reduced, options, run };
  }
  return last.run(new Source(PROGRAM, program)) as Required<Transpiled>;
}

export function startOf({ term, start }: Inputs): string {
  const { reduced } = evaluated(term);
  return chooseStart(languageOf(reduced), start || undefined, reduced.span);
}

export function run(inputs: Inputs): Run {
  const result = outcome(() => transpile(inputs));
  if (result instanceof Failure) {
    const ambiguity = outcome(() => ambiguityIn(inputs));
    return {
      problems: result.diagnostics.map(asProblem),
      ambiguity: ambiguity instanceof Failure ? undefined : ambiguity,
    };
  }
  const { output, warnings, origins } = result;
  const shown = output.slice(0, MAX_SHOWN).toWellFormed();
  const isJavaScript = transformationOf(evaluated(inputs.term).reduced).target.extensions.has(".js");
  return {
    problems: warnings.map(asProblem),
    output: {
      shown,
      length: output.length,
      whole: new Blob([output]),
      segments: segmentsOf(origins, shown.length),
      scriptOrigins: isJavaScript ? segmentsOf(origins, output.length) : undefined,
      readOnly: whyReadOnly(inputs.term, output),
    },
  };
}

function whyReadOnly(term: string, output: string): Reason | undefined {
  const { inverse } = evaluated(term);
  if (!(inverse instanceof Failure))
    return output.length > MAX_SHOWN ? { message: "Read-only, since only a part is shown." } : undefined;
  const [{ message, notes }] = inverse.diagnostics;
  return { message: `Read-only, since ${message}.`, place: placeOf(notes?.[0]?.span) };
}

function segmentsOf({ starts, lengths, sources, sourceEnds, copied }: Origins, end: number): OriginSegments {
  const length = lastAtMost(starts, end - 1) + 1;
  const each = (value: (i: number) => number): Int32Array => Int32Array.from({ length }, (_, i) => value(i));
  return {
    from: each((i) => starts[i]),
    to: each((i) => Math.min(end, starts[i] + lengths[i])),
    sourceFrom: each((i) => sources[i]),
    sourceTo: each((i) => sourceEnds[i]),
    isCopy: Uint8Array.from({ length }, (_, i) => Number(copied[i] > 0)),
  };
}

function ambiguityIn(inputs: Inputs): AmbiguityPictures | undefined {
  const language = languageOf(evaluated(inputs.term).reduced);
  const found = parserFor(language).ambiguityIn(programInput(new Source(PROGRAM, inputs.program)), startOf(inputs));
  return (
    found && {
      title: "In your program",
      text: inputs.program.slice(found.start, found.end),
      pictures: picturesOf(found.readings),
      help: ambiguityHint(language, found.readings),
    }
  );
}
