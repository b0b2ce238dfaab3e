// Finds the program for an output that the user has edited.
import { diffWordsWithSpace } from "diff";
import type { Reduced } from "../../src/algebra/evaluate.ts";
import { languageOf, runnerFor } from "../../src/algebra/operations.ts";
import { parserFor } from "../../src/parser/parser.ts";
import { programInput } from "../../src/parser/tree/input.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { lastAtMost, Source } from "../../src/text/source.ts";
import { shorten } from "../../src/text/words.ts";
import type { Origins } from "../../src/unparser/source-maps/origins.ts";
import { type Inputs, OUTPUT, type Problem, type RequestOf, type Reversal } from "../protocol.ts";
import { changeBetween, differsOnlyInSpacing, type TextChange } from "../text-change.ts";
import { asProblem, outcome, placeOf } from "./problems.ts";
import { startOf, transpile } from "./run.ts";
import { evaluated } from "./term.ts";

const SIDES = ["previous", "next"] as const;
type Side = (typeof SIDES)[number];

/** The search for the words that an edit has changed gives up at this many. */
const MOST_WORDS: number = 200;

/** Whichever way a program is found, it is run again, so that the page never claims an output that it does not give. */
export function reverse({ output, ...inputs }: RequestOf<"reverse">): Reversal {
  const { inverse } = evaluated(inputs.term);
  if (inverse instanceof Failure) return { problems: inverse.diagnostics.map(asProblem) };
  const edited = withSameEdit(inputs, output);
  if (edited !== undefined) return { program: edited, problems: [] };
  const source = new Source(OUTPUT, output);
  const program = outcome(() => readBackwards(inverse, inputs, source));
  if (program instanceof Failure) return { problems: problemsOf(program, inverse, source, startOf(inputs)) };
  const again = outcome(() => transpile({ ...inputs, program }).output);
  if (again instanceof Failure) {
    const message = `the inverse gives ${shorten(program)}, which the term refuses: ${again.diagnostics[0].message}`;
    return { problems: [{ severity: "error", message, notes: [] }] };
  }
  return { program, problems: differsOnlyInSpacing(again, output) ? [] : [writtenOtherwise(source, again)] };
}

/**
 * The program with the edit made at its origin, if that gives the edited output. Unlike the inverse, this keeps the
 * program's spacing and comments, and its macros where the text that they write could also have been the user's.
 */
function withSameEdit(inputs: Inputs, edited: string): string | undefined {
  const before = outcome(() => transpile(inputs));
  if (before instanceof Failure) return undefined;
  if (before.output === edited) return inputs.program;
  const edits = [changesByWord(before.output, edited), [changeBetween(before.output, edited)]];
  const candidates = edits.flatMap((changes) =>
    SIDES.flatMap((start) => SIDES.map((end) => patched(inputs.program, changes, before.origins, start, end))),
  );
  return [...new Set(candidates)].find((program) => {
    const after = program === undefined ? undefined : outcome(() => transpile({ ...inputs, program }).output);
    return typeof after === "string" && (inputs.layout === "keep" ? after === edited : haveSameWords(after, edited));
  });
}

/** An edit in several places, such as a pair of braces, leaves what lies between them alone. Empty for a large edit. */
function changesByWord(old: string, text: string): TextChange[] {
  const changes: TextChange[] = [];
  let at = 0;
  for (const { value, added, removed } of diffWordsWithSpace(old, text, { maxEditLength: MOST_WORDS }) ?? []) {
    const to = added ? at : at + value.length;
    if (added || removed) {
      const { from, insert } = changes.at(-1)?.to === at ? (changes.pop() as TextChange) : { from: at, insert: "" };
      changes.push({ from, to, insert: added ? insert + value : insert });
    }
    at = to;
  }
  return changes;
}

/** Undefined if a change begins or ends within a template's token, or if the origins are in another order. */
function patched(
  program: string,
  changes: readonly TextChange[],
  origins: Origins,
  startSide: Side,
  endSide: Side,
): string | undefined {
  const moved = changes.map(({ from, to, insert }) => ({
    from: originOf(from, origins, startSide),
    to: originOf(to, origins, endSide),
    insert,
  }));
  let [text, copied] = ["", 0];
  for (const { from, to, insert } of moved) {
    if (from === undefined || to === undefined || from < copied || to < from) return undefined;
    text += program.slice(copied, from) + insert;
    copied = to;
  }
  return changes.length > 0 ? text + program.slice(copied) : undefined;
}

/** The offset of the program that goes with one of the output. Between two pieces, it counts from that on one `side`. */
function originOf(offset: number, origins: Origins, side: Side): number | undefined {
  const { starts, lengths, sources, sourceEnds } = origins;
  const previous = lastAtMost(starts, offset - 1);
  const end = previous < 0 ? 0 : starts[previous] + lengths[previous];
  if (offset < end) return origins.copiedFrom(offset);
  if (side === "previous") return (sourceEnds[previous] ?? 0) + offset - end;
  return previous + 1 < starts.length ? sources[previous + 1] - (starts[previous + 1] - offset) : undefined;
}

/** A layout that spaces the output anew cannot be expected to give the user's spacing. */
function haveSameWords(one: string, other: string): boolean {
  const [a, b] = [one, other].map((text) => text.match(/[\p{L}\p{M}\p{N}_]+|\S/gu)?.join(" "));
  return a === b;
}

function readBackwards(inverse: Reduced, inputs: Inputs, output: Source): string {
  // The spacing of an output that was laid out is not the user's, so it is not worth keeping.
  const layout = inputs.layout === "keep" ? "keep" : "pretty";
  return runnerFor(inverse, { start: startOf(inputs), layout, warns: false })(output).output;
}

/** The usual advice for an ambiguity is about a grammar, but the inverse's grammar is not the user's to change. */
function problemsOf(failure: Failure, inverse: Reduced, output: Source, start: string): Problem[] {
  const problems = failure.diagnostics.map(asProblem);
  const ambiguity = outcome(() => parserFor(languageOf(inverse)).ambiguityIn(programInput(output), start));
  if (!ambiguity || ambiguity instanceof Failure) return problems;
  const message = "two programs give this text, so the inverse cannot choose";
  return [{ ...problems[0], message, help: "make this change in the program" }];
}

function writtenOtherwise(edited: Source, output: string): Problem {
  const { from, to } = changeBetween(edited.text, output);
  return {
    severity: "warning",
    message: "the program has followed, but the term writes this part in another way",
    place: placeOf(edited.span(from, to)),
    notes: [],
    help: "leave the output to see how",
  };
}
