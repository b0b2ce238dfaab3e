// What `@since` means for reading a text: an older reading goes first, and a syntax error names a missing addition.

import { additionsOfOneReading } from "../grammar/hints/addition-hint.ts";
import { Language, type Production, perLanguage } from "../grammar/language.ts";
import { beforeAdditions, dropping } from "../grammar/operators/later.ts";
import { Failure, resultOrFailure } from "../text/diagnostic.ts";
import { quote } from "../text/words.ts";
import { AmbiguityFailure, parserFor, SyntaxFailure } from "./parser.ts";
import type { Input } from "./tree/input.ts";
import { NODE_SIZE, type ParseTree } from "./tree/parse-tree.ts";

const withDropped: (language: Language) => Language = perLanguage(
  (language) => new Language({ ...language, productions: new Map([...language.productions, ...language.dropped]) }),
);

/** How many times the additions of one ambiguity are dropped, before the text counts as ambiguous. */
const MAX_ROUNDS: number = 6;
/** A text is parsed again to blame an addition only if its error lies within this many characters. */
const MAX_REPARSED: number = 100_000;

/** By their keys, the language without some additions. Each is kept, since its parser's tables are. */
const narrowings: (language: Language) => Map<string, Language> = perLanguage(() => new Map());

function without(language: Language, additions: readonly Production[]): Language {
  const [known, keys] = [narrowings(language), additions.map(({ key }) => key).join()];
  if (!known.has(keys)) known.set(keys, dropping(language, additions));
  return known.get(keys) as Language;
}

/**
 * What `read` makes of a text in the language or, if the text is ambiguous there, in the language before its later
 * additions. A user's own extension may well have read the texts that an addition now reads too. If the text needs
 * other additions, only those that make it ambiguous are dropped.
 */
export function olderOnTie<T>(language: Language, start: string, read: (language: Language) => T): T {
  try {
    return read(language);
  } catch (thrown) {
    if (!(thrown instanceof AmbiguityFailure) || beforeAdditions(language) === language) throw thrown;
    // The start may be one of the additions.
    const attempt = (older: Language): T | Failure =>
      parserFor(older).tables.grammar.acceptRule(start) ? resultOrFailure(() => read(older)) : new Failure([]);
    const oldest = attempt(beforeAdditions(language));
    if (!(oldest instanceof Failure)) return oldest;
    let [rest, result]: [Language, T | Failure] = [language, thrown];
    for (let round = 0; round < MAX_ROUNDS && result instanceof AmbiguityFailure; round++) {
      const additions = additionsOfOneReading(rest, result.readings);
      if (additions.length === 0) break;
      rest = without(rest, additions);
      result = attempt(rest);
    }
    if (result instanceof Failure) throw thrown;
    return result;
  }
}

/**
 * Runs `parse`, which reads `input` as a `start`. If the text needs a dropped production, the syntax error says so. If
 * an addition has only led the parser past the mistake, the error is the one of the language without additions.
 */
export function withLaterHint<T>(language: Language, input: Input, start: string, parse: () => T): T {
  try {
    return parse();
  } catch (thrown) {
    if (!(thrown instanceof SyntaxFailure)) throw thrown;
    throw missingAddition(language, input, start, thrown) ?? earlierMistake(language, input, start, thrown) ?? thrown;
  }
}

/** The error of the language before its additions, if one token that is inserted there also gets past today's error. */
function earlierMistake(
  language: Language,
  input: Input,
  start: string,
  { offset }: SyntaxFailure,
): Failure | undefined {
  const older = beforeAdditions(language);
  if (older === language || !older.defines(start) || offset > MAX_REPARSED) return undefined;
  return parserFor(older).isRepairedPast(input, start, offset)
    ? failureBeforeAdditions(language, input, start)
    : undefined;
}

/** The syntax error of a text in the language before its additions, if the language has any. */
export function failureBeforeAdditions(language: Language, input: Input, start: string): SyntaxFailure | undefined {
  const older = beforeAdditions(language);
  if (older === language || !older.defines(start)) return undefined;
  const outcome = resultOrFailure(() => parserFor(older).parse(input, start));
  return outcome instanceof SyntaxFailure ? outcome : undefined;
}

/** The error for a text on which `language` is stuck, if its dropped productions would get further. */
function missingAddition(language: Language, input: Input, start: string, stuck: SyntaxFailure): Failure | undefined {
  const { dropped } = language;
  if (dropped.size === 0) return undefined;
  const { offset } = stuck;
  const parser = parserFor(withDropped(language));
  const outcome = resultOrFailure(() => parser.parse(input, start));
  const isStuckToo = outcome instanceof SyntaxFailure;
  if (isStuckToo && outcome.offset <= offset) return undefined;
  // Before a later error, the text uses an addition only if one is complete after the first error.
  const completed = (text: string): Production[] =>
    parser.completedIn({ ...input, text }, start).filter(({ key }) => dropped.has(key));
  const used = isStuckToo
    ? completed(input.text).at(completed(input.text.slice(0, offset)).length)
    : outcome instanceof Failure
      ? undefined
      : firstDropped(outcome.tree, language, offset);
  const marks = [...new Set((used ? [used] : [...dropped.values()]).map(({ since = "" }) => quote(since)))].join(
    " or ",
  );
  if (isStuckToo && !used) {
    const [fault] = stuck.diagnostics;
    const message = `with what came with ${marks}, which the transformation does not know, the text would fail here`;
    const notes = [...(fault.notes ?? []), { span: outcome.diagnostics[0].span, message }];
    return new SyntaxFailure({ ...fault, notes }, offset);
  }
  return new Failure({
    severity: "error",
    span: input.locate(offset, offset),
    message: `this text needs ${used?.key ?? "a production"}, which came with ${marks}, and the transformation does not know it`,
    notes: used ? [{ span: used.span, message: `${used.key} is defined here` }] : [],
    help: "give it a rule; banana check lists all that have none",
  });
}

/** The dropped production whose node lies nearest to `offset`, the innermost first. */
function firstDropped(tree: ParseTree, { dropped }: Language, offset: number): Production | undefined {
  let best: { production: Production; distance: number } | undefined;
  for (let parent = 0; parent < tree.nodes.length; parent += NODE_SIZE) {
    for (const placed of tree.children(parent)) {
      const { node } = placed;
      const production = [...tree.chain(placed), tree.rule(node)?.production].findLast(
        (each) => each && dropped.has(each.key),
      );
      const distance = Math.max(0, tree.start(node) - offset, offset - tree.end(node));
      if (production && distance <= (best?.distance ?? Infinity)) best = { production, distance };
    }
  }
  return best?.production;
}
