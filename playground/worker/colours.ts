// Colours programs, outputs and the texts between them, as the language server colours a program.
import { transformationOf } from "../../src/algebra/operations.ts";
import type { Transformation } from "../../src/cata/transformation.ts";
import { type Coloured, colours as colouredTokens } from "../../src/editing/programs/colours.ts";
import { operatorsOf } from "../../src/grammar/precedence/operators.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import type { Colours, OffsetRange, RequestOf, ResponseOf } from "../protocol.ts";
import { outcome } from "./problems.ts";
import { startOf } from "./run.ts";
import { evaluated } from "./term.ts";

/** The rest of a longer program stays plain, so that its colours do not hold up the next run. */
const LONGEST_COLOURED: number = 500_000;

/** A part of a text that is still in the source language. */
export interface SourcePart extends OffsetRange {
  readonly nonterminal: string;
}

export function colours({ output, ...inputs }: RequestOf<"colours">): ResponseOf<"colours"> {
  const transformation = transformationOf(evaluated(inputs.term).reduced);
  const start = outcome(() => startOf(inputs));
  if (start instanceof Failure) return { program: packed([]), output: packed([]) };
  return {
    program: sourceColours(transformation, inputs.program.slice(0, LONGEST_COLOURED), start),
    output: targetColours(transformation, output, start),
  };
}

export function sourceColours({ source, target }: Transformation, text: string, start: string): Colours {
  return packed(colouredTokens(source, text, { start, target }));
}

/** The colours of what a program of the nonterminal `start` has become. Its `parts`, in order, have not changed yet. */
export function targetColours(
  transformation: Transformation,
  text: string,
  start: string,
  parts: readonly SourcePart[] = [],
): Colours {
  const { source, target } = transformation;
  // Where the source only adds to the target, it reads both kinds of text at once.
  const isExtension = (): boolean => target.declared.every(({ key }) => transformation.rules.get(key)?.isIdentity);
  if (parts.length > 0 && isExtension()) return sourceColours(transformation, text, start);
  let masked = "";
  for (const { from, to } of parts) masked += text.slice(masked.length, from) + " ".repeat(to - from);
  masked += text.slice(masked.length);
  const inSource = parts.flatMap(({ from, to, nonterminal }) =>
    colouredTokens(source, text.slice(from, to), { start: nonterminal, target }).map((token) => ({
      ...token,
      start: from + token.start,
      end: from + token.end,
    })),
  );
  const targetStart = operatorsOf(target).typeAtTop(transformation.typeOf(start));
  const inTarget = target.nonterminals.has(targetStart) ? colouredTokens(target, masked, { start: targetStart }) : [];
  // A token of free text may have run on over the spaces that stand for a part.
  const isOwn = ({ start, end }: Coloured): boolean => masked.slice(start, end) === text.slice(start, end);
  return packed([...inTarget.filter(isOwn), ...inSource].sort((a, b) => a.start - b.start));
}

/** Names have the colour of plain text, so they are left out. */
function packed(tokens: readonly Coloured[]): Colours {
  const coloured = tokens.filter(({ colour }) => colour !== "name");
  return {
    from: Int32Array.from(coloured, ({ start }) => start),
    to: Int32Array.from(coloured, ({ end }) => end),
    kinds: coloured.map(({ colour }) => colour),
  };
}
