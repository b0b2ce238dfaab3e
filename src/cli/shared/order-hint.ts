// The first file of a command line is the term. A program in that place gets errors that make no sense for it.
import { Failure } from "../../text/diagnostic.ts";
import type { Source } from "../../text/source.ts";
import { TERM_FILE } from "../arguments/command.ts";
import type { TermOptions } from "./options.ts";

/** How a term or a rule set begins, after its comments. A term may lie in a file of any name. */
const TERM_START: RegExp = /^(?:\{|\(\s*[|{"(]|"|(?:let|letx|use)\s|(?:idx|inv|src|tgt)\s*\()/;

export function beginsLikeTerm({ text }: Source): boolean {
  return TERM_START.test(text.replace(/\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g, "").trimStart());
}

/** Runs `action`, which opens or reads the term, and explains its failure if the term's file seems to be a program. */
export function withOrderHint<T>({ term, inputs = [] }: TermOptions, action: () => T, source?: Source): T {
  try {
    return action();
  } catch (thrown) {
    if (!(thrown instanceof Failure) || !("file" in term) || TERM_FILE.test(term.file)) throw thrown;
    const [first, ...others] = thrown.diagnostics;
    const intended = inputs.find((input) => TERM_FILE.test(input));
    const mayBeTerm = !source || beginsLikeTerm(source);
    const note = { message: `${term.file} is read as the term, because it is the first file of the command` };
    if (intended === undefined) {
      if (mayBeTerm) throw thrown;
      throw new Failure({
        ...first,
        notes: [...(first.notes ?? []), note],
        help: first.help ?? "a term is a grammar or a transformation, such as a .l or a .x file",
      });
    }
    const help = `if ${intended} is the term, it comes first: ${swapped(term.file, intended)}`;
    throw new Failure([{ ...first, notes: [note], help }, ...(mayBeTerm ? others : [])]);
  }
}

/** This process's command line, with the term moved before the input. */
function swapped(input: string, term: string): string {
  const words = process.argv.slice(2);
  words.splice(words.indexOf(term), 1);
  words.splice(words.indexOf(input), 0, term);
  const command = words.findIndex((word) => word === "run" || word === "rewrite");
  if (command >= 0) words[command] = term.endsWith(".rw") ? "rewrite" : "run";
  const quoted = (word: string): string =>
    /^[\p{L}\p{N}_./:=,@+-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return ["banana", ...words.map(quoted)].join(" ");
}
