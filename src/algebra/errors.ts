import { slotType } from "../cata/macro-errors.ts";
import type { RuleContext } from "../cata/templates/scope.ts";
import { chainsFrom } from "../grammar/chains.ts";
import type { Language, Production, Slot } from "../grammar/language.ts";
import { partsOf } from "../grammar/parts.ts";
import { formatProduction } from "../grammar/symbols.ts";
import type { Head, TermSort, TreeSyntax, Word } from "../notation/syntax.ts";
import { type Diagnostic, error, warning } from "../text/diagnostic.ts";
import { type Span, textAt } from "../text/source.ts";
import { count, didYouMean, enumerate, nearest, quote, withArticle } from "../text/words.ts";

// Terms and files.

export function unboundVariable(at: Span, name: string, bound: readonly string[]): Diagnostic {
  return error(at, `${name} is not defined`, {
    help: didYouMean(name, bound) ?? `define it with let ${name} = … in, or name a file in quotes: "${name}.l"`,
  });
}

export function wrongSort(at: Span, wanted: TermSort): Diagnostic {
  return wanted === "language"
    ? error(at, "expected a language, but this is a transformation", {
        help: "src(…) and tgt(…) give a transformation's languages; letx names a transformation",
      })
    : error(at, "expected a transformation, but this is a language", {
        help: "idx(…) gives the transformation that leaves a language as it is; let names a language",
      });
}

export function renamingSides(at: Span, sort: TermSort): Diagnostic {
  return sort === "language"
    ? error(at, "a language has no source and target to rename apart", { help: "leave out the bar: [New/Old]" })
    : error(at, "a transformation's renaming must say which side it is for", {
        help: "write [New/Old |] for the source, or [| New/Old] for the target",
      });
}

export function nameAlone(at: Span): Diagnostic {
  return error(at, "a name alone can only stand on the right of \\", {
    help: "define it: N.p : symbols ; for a production, or T = pattern ; for a token",
  });
}

export function nothingThere(at: Span, verb: "remove" | "rename", name: string, language: Language): Diagnostic {
  const [first] = language.productionsOf(name);
  if (first) {
    return warning(at, `${name} is a nonterminal, which is not removed as a whole`, {
      help: `name its productions: { ${first.key} ; … }`,
    });
  }
  return warning(at, `there is no ${name} to ${verb}`, {
    help: didYouMean(
      name,
      [...language.names, ...language.productions.keys()].filter((each) => !language.isGroup(each)),
    ),
  });
}

export function fileNotFound(at: Span | undefined, name: string, others: readonly string[]): Diagnostic {
  const whole = [".l", ".x", ".rw"].map((ending) => name + ending).find((each) => others.includes(each));
  return error(at, `cannot find the file ${name}`, {
    help:
      didYouMean(name, others) ??
      (whole && `did you mean ${whole}?`) ??
      "it is looked for beside the file that names it, in each -I folder, and in the library",
  });
}

export function fileCycle(at: Span, names: readonly string[]): Diagnostic {
  return error(at, `files include each other: ${names.join(" -> ")}`, {
    help: "move what they share to a file of its own",
  });
}

export function nestedTooDeeply(at: Span): Diagnostic {
  return error(at, "this term is nested too deeply", { help: "split it into several files" });
}

// Languages.

export function noNonterminalYet({ name, span }: Head): Diagnostic {
  return error(span, `.${name} goes on with the nonterminal before it, but there is none`, { help: `write N.${name}` });
}

export function definedTwice(at: Span, what: string, earlier: Span): Diagnostic {
  return error(at, `${what} is given twice`, {
    notes: [{ span: earlier, message: "the first is here" }],
    help: "remove one of them, or give it another name",
  });
}

export function sameDelimiters(at: Span): Diagnostic {
  return error(at, "a comment cannot nest if the text that closes it also opens one", {
    help: "for a comment that does not nest, add its pattern to the whitespace $",
  });
}

export function emptyLiteral(at: Span): Diagnostic {
  return error(at, "a literal cannot be empty", { help: "leave it out; a production may be empty: N.none : ;" });
}

export function emptyToken({ text, span }: Word): Diagnostic {
  return error(span, `the token ${text} matches the empty text`, {
    help: `use + instead of * in its pattern, and write ${text}? where it may be absent`,
  });
}

export function unknownToken({ text, span }: Word, tokens: Iterable<string>): Diagnostic {
  const written = span.source.text.slice(span.start, span.start + "a-z".length);
  return error(span, `${text} is not a token of this constant`, {
    help:
      didYouMean(text, tokens) ??
      (/^[\p{L}\d]-[\p{L}\d]/u.test(written) ? `a range stands in brackets: [${written}]` : undefined) ??
      `a pattern can only name tokens between the same braces; to match the word, write "${text}"`,
  });
}

export function recursiveToken({ text, span }: Word): Diagnostic {
  return error(span, `the token ${text} is defined by itself`, {
    help: `"=" defines a token, which repeats with * or +; to nest, write productions: ${text}.name : … ;`,
  });
}

export function backwardCounts(at: Span): Diagnostic {
  return error(at, "the least count is above the greatest", { help: "write the smaller number first" });
}

export function patternTooLarge({ text, span }: Word, limit: number): Diagnostic {
  return error(span, `with the tokens that it names filled in, ${text} passes the limit of ${limit} characters`);
}

export function twoMarks(at: Span): Diagnostic {
  return error(at, "a symbol takes one layout mark", { help: "@indent begins a new line by itself" });
}

export function badExtension(at: Span): Diagnostic {
  return error(at, "an extension is a dot and a word", { help: 'write @extension ".java" ;' });
}

export function notCorrectable(at: Span): Diagnostic {
  return error(at, "@was holds only what tokens, escapes and the annotations of productions were", {
    help: "write each as it stood in the earlier edition: @was { Id = [a-z]+ ; }",
  });
}

export function nothingToCorrect(at: Span, name: string, known: Iterable<string>): Diagnostic {
  return error(at, `@was says what ${name} was, but this constant does not define it`, {
    help: didYouMean(name, known),
  });
}

export function symbolsCorrected(earlier: Production, today: Production): Diagnostic {
  return error(
    earlier.span,
    `the symbols of ${earlier.key} cannot be corrected, since stored rules and trees rely on them`,
    {
      notes: [{ span: today.span, message: `today it is ${formatProduction(today)}` }],
      help: 'leave it as it was, and add a production that is marked with @since "…"',
    },
  );
}

// Transformations.

export function notInTemplate({ text, span }: Word, spellings: Iterable<string>): Diagnostic {
  return error(span, `this rule writes no name ${text}`, { help: didYouMean(text, spellings) });
}

export function unknownInTyping({ text, span }: Word, side: "source" | "target", language: Language): Diagnostic {
  return error(span, `the ${side} has no ${text}`, {
    help: didYouMean(
      text,
      [...language.names].filter((each) => !language.isGroup(each)),
    ),
  });
}

export function strayRule(at: Span, key: string, intended: string | undefined): Diagnostic {
  return error(at, `the source has no production ${key}`, {
    help: intended ? `did you mean ${intended}?` : "add the production to the source, or remove the rule",
  });
}

export function missingRules(at: Span, missing: readonly Production[]): Diagnostic {
  const keys = missing.map(({ key }) => key);
  const shown = keys.length > 8 ? [...keys.slice(0, 7), `${keys.length - 7} more`] : keys;
  return error(at, `there is no rule for ${enumerate(shown, "and")}`, {
    notes: [{ span: missing[0].span, message: `${keys[0]} is defined here` }],
    help:
      keys.length > 8
        ? "put only what changes in the source, and add idx(…) of the rest: (| new -> base … |) + idx(base)"
        : `every production of the source needs one: ${keys[0]} = '…' ;`,
  });
}

// Abstract syntax.

export function unknownProduction(at: Span, key: string, language: Language): Diagnostic {
  const since = language.dropped.get(key)?.since;
  if (since !== undefined)
    return error(at, `${key} came with ${quote(since)}, and the transformation does not know it`);
  const siblings = language.productionsOf(key.split(".")[0]).map((production) => production.key);
  const guess = nearest(
    key,
    language.declared.map((each) => each.key),
  );
  const choices =
    siblings.length > 0 ? `there ${siblings.length > 1 ? "are" : "is"} ${enumerate(siblings, "and")}` : undefined;
  return error(at, `there is no production ${key}`, { help: guess ? `did you mean ${guess}?` : choices });
}

export function wrongArity(at: Span, production: Production, given: number): Diagnostic {
  return error(
    at,
    `${production.isGroup ? "this group" : production.key} takes ${count(production.slots.length, "argument")}, but has ${given}`,
    {
      help: `give one for each name or list in ${formatProduction(production)}`,
    },
  );
}

/** `subject` is what was found, and `type` the name that it derives from, if any. */
export function wrongType(
  at: Span,
  wanted: Slot,
  subject: string,
  type: string | undefined,
  language: Language,
): Diagnostic {
  const group = wanted.kind === "name" ? language.productions.get(wanted.name) : undefined;
  if (group)
    return error(at, `expected the group ${formatProduction(group)}, but ${subject}`, {
      help: "write its parts in brackets: [a, b]",
    });
  const expected = wanted.kind === "list" ? `the list ${slotType(wanted)}` : withArticle(wanted.name);
  const chain = wanted.kind === "name" && type !== undefined ? chainsFrom(language, wanted.name).get(type) : undefined;
  const help =
    wanted.kind === "list"
      ? "write a list in brackets: [a, b]"
      : chain?.length
        ? `write ${chain.reduceRight((inner, { key }) => `${key}(${inner})`, "…")}`
        : language.tokens.has(wanted.name)
          ? 'a token is a string: "…"'
          : undefined;
  return error(at, `expected ${expected}, but ${subject}`, { help });
}

export function stringForTemplate(at: Span, text: string): Diagnostic {
  return error(at, `expected a template or a tree, but found the string ${quote(text)}`, {
    help: "a template stands in single quotes: '…'",
  });
}

export function crowdedOption(at: Span, slot: Slot): Diagnostic {
  return error(at, `${slotType(slot)} takes at most one element`, {
    help: "give it nothing, one element, or one ? gap",
  });
}

export function onlyInRule({ kind, span }: TreeSyntax): Diagnostic {
  if (kind === "variable")
    return error(span, `expected a tree, but found ${textAt(span)}`, { help: treeOrToken(textAt(span)) });
  return error(span, `a ${kind === "each" ? "gap" : kind === "call" ? "function" : kind} can only stand in a rule`);
}

function treeOrToken(name: string): string {
  return `a production is named in full, as N.${name}, and a token's text stands in quotes: "${name}"`;
}

export function unknownVariable(at: Span, name: string, { loops = [], production }: RuleContext): Diagnostic {
  const variables = loops.flatMap(({ element, result }) => (element && result ? [element, result] : []));
  const isPart = partsOf(production).some((part) => part.name === name);
  const forms = `a template stands in single quotes, '${name}', and a token's text in double quotes: "${name}"`;
  return error(at, `there is no variable ${name} here`, {
    help: isPart ? `write $${name} for that part` : (didYouMean(name, variables) ?? forms),
  });
}

export function sameVariables(at: Span): Diagnostic {
  return error(at, "a fold's element and its result need two names", { help: "write foldr(list, x, r -> step, seed)" });
}

const CALLS: Readonly<Record<string, string>> = {
  text: 'text(…) takes strings, tokens and other such functions: text("get", capital($1))',
  capital: "write capital(text)",
  upper: "write upper(text)",
  lower: "write lower(text)",
  escaped: 'write escaped(text, "from", "to", …), with pairs of strings',
  quoted: "write quoted($1)",
  file: "write file()",
  line: "write line()",
  join: 'write join(list, "separator")',
  token: 'write token("name", "Type")',
  written: "write written(tree, text)",
  group: "each element of this list must be a group(…) with the part that the fold's step uses",
  foldl: "write foldl(list, x, r -> step, seed)",
  foldr: "write foldr(list, x, r -> step, seed)",
};

export function badCall(at: Span, name: string): Diagnostic {
  if (Object.hasOwn(CALLS, name)) return error(at, `this does not fit ${name}(…)`, { help: CALLS[name] });
  return error(at, `there is no function ${name}`, {
    help:
      didYouMean(name, Object.keys(CALLS)) ??
      `a production is named in full, as N.${name}, and a template stands in single quotes: '…'`,
  });
}

export function templateOfUnknownType(at: Span): Diagnostic {
  return error(at, "the type of this template is not known here", { help: "write it in abstract syntax" });
}

export function badPartName({ text, span }: Word, isLiteral: boolean): Diagnostic {
  return isLiteral
    ? error(span, `a literal is no part, so it cannot have the name ${text}`, {
        help: `remove ${text}:, or make the literal optional with ?`,
      })
    : error(span, "the name of a part cannot begin with a digit");
}

export function scopeWithinGroup(at: Span, group: string): Diagnostic {
  return error(at, "a name from outside a group is visible in all of that group, or in none of it", {
    help: `write ${group} here`,
  });
}

export function shorthandWithList(at: Span): Diagnostic {
  return error(at, "@shorthand is for a production without lists, options or groups", {
    help: "give the short form a production of its own",
  });
}

export function twoShorthands(at: Span): Diagnostic {
  return error(at, "a production can have only one @shorthand");
}

export function badShorthandJoint(at: Span): Diagnostic {
  return error(at, "this string must be the one literal that stands between the two names", {
    help: 'it may have a space at each end, as in ": " or " as "',
  });
}

export function escapeOfSeveral(at: Span): Diagnostic {
  return error(at, "an escape stands for exactly one character");
}

export function ruleOutsideExtend(at: Span): Diagnostic {
  return error(at, "a production can have its rule beside it only after extend", {
    help: 'say what the template is written in: extend "java.l" { … }',
  });
}

export function productionWithoutRule(at: Span): Diagnostic {
  return error(at, "after extend, each production needs its rule", { help: "write => 'template' before its \";\"" });
}

export function baseOfBothSorts(at: Span, name: string): Diagnostic {
  return error(at, `${name} is both a language and a transformation here, so extend cannot tell which is meant`, {
    help: "give one of them another name",
  });
}

export function wrongSpaceCount(at: Span, wanted: number): Diagnostic {
  return error(at, `this tree's spacing takes ${count(wanted, "string")}`, {
    help: "one before it, one between each two symbols or two between each two list parts, and one after it",
  });
}

export function wrongSpelling(at: Span, text: string, literal: string): Diagnostic {
  return error(at, `${quote(text)} is not ${quote(literal)} in any letter case`, {
    help: "after a tree's spacing may come one spelling for each of its caseless literals",
  });
}

export function rulesAsTerm(at: Span): Diagnostic {
  return error(at, "a .rw file is no term: rules may use a transformation, but not the other way round", {
    help: "run it with banana rewrite",
  });
}

export function termAsRules(at: Span): Diagnostic {
  return error(at, "this file holds a term, but rewrite needs the rules of a .rw file", {
    help: "run it with banana run",
  });
}

export function greedyAndLazy(at: Span): Diagnostic {
  return error(at, "a list cannot be both @greedy and @lazy", { help: "remove one of the two marks" });
}

export function greedWithoutList({ text, span }: { text: string; span: Span }): Diagnostic {
  return error(span, `${text} must stand before a list or an option`, {
    help: 'write it as in Stm.if : "if" Exp Stm @greedy ("else" Stm)? ; to choose between productions, use @prefer',
  });
}

export function guardWithoutSymbol({ text, span }: Word): Diagnostic {
  return error(span, `${text} speaks of the symbol after it, and there is none`, {
    help: 'to end a construct at the end of its line, write @implied ";" last; or put the mark where this nonterminal is used',
  });
}

export function omissionWithoutLiteral({ text, span }: Word): Diagnostic {
  return error(span, `${text} must stand before a literal`, { help: `as in ${text} ";"` });
}

export function contradictingGuard({ text, span }: Word): Diagnostic {
  return error(span, `${text} contradicts another mark of this symbol`);
}
