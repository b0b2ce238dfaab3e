// What `@since` means for reading a text: an older reading goes first, and a syntax error names a missing addition.
import { Language, type Production, perLanguage } from "../grammar/language.ts";
import { beforeAdditions } from "../grammar/operators/later.ts";
import { type Diagnostic, Failure, resultOrFailure } from "../text/diagnostic.ts";
import { quote } from "../text/words.ts";
import { AmbiguityFailure, parserFor, SyntaxFailure } from "./parser.ts";
import type { Input } from "./tree/input.ts";
import { NODE_SIZE, type ParseTree } from "./tree/parse-tree.ts";

const withDropped: (language: Language) => Language = perLanguage(
  (language) => new Language({ ...language, productions: new Map([...language.productions, ...language.dropped]) }),
);

/**
 * What `read` makes of a text in the language or, if the text is ambiguous there, in the language before its later
 * additions. A user's own extension may well have read the texts that an addition now reads too.
 */
export function olderOnTie<T>(language: Language, start: string, read: (language: Language) => T): T {
  try {
    return read(language);
  } catch (thrown) {
    if (!(thrown instanceof AmbiguityFailure) || beforeAdditions(language) === language) throw thrown;
    const older = beforeAdditions(language);
    // The start may be one of the additions.
    if (!parserFor(older).tables.grammar.acceptRule(start)) throw thrown;
    const result = resultOrFailure(() => read(older));
    if (result instanceof Failure) throw thrown;
    return result;
  }
}

/** Runs `parse`, which reads `input` as a `start`. If the text needs a dropped production, the syntax error says so. */
export function withLaterHint<T>(language: Language, input: Input, start: string, parse: () => T): T {
  try {
    return parse();
  } catch (thrown) {
    const addition = thrown instanceof SyntaxFailure && laterAddition(language, input, start, thrown.offset);
    throw addition ? new Failure(addition) : thrown;
  }
}

/** The error for a text on which `language` is stuck at `offset`, if its dropped productions would get further. */
function laterAddition(language: Language, input: Input, start: string, offset: number): Diagnostic | undefined {
  if (language.dropped.size === 0) return undefined;
  const parser = parserFor(withDropped(language));
  // Up to a later error, the text can be told to use an addition, but not which one.
  const outcome = resultOrFailure(() => parser.parse(input, start));
  if (outcome instanceof SyntaxFailure && outcome.offset <= offset) return undefined;
  const used = outcome instanceof Failure ? undefined : firstDropped(outcome.tree, language, offset);
  const marks = [...new Set((used ? [used] : [...language.dropped.values()]).map(({ since = "" }) => quote(since)))];
  return {
    severity: "error",
    span: input.locate(offset, offset),
    message: `this text needs ${used?.key ?? "a production"}, which came with ${marks.join(" or ")}, and the transformation does not know it`,
    notes: used ? [{ span: used.span, message: `${used.key} is defined here` }] : [],
    help: "give it a rule; banana check lists all that have none",
  };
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
