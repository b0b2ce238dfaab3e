// The messages of the checker.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the gaps of .rw templates look like that

import type { Production } from "../../grammar/language.ts";
import type { Word } from "../../notation/syntax.ts";
import { type Diagnostic, error, warning } from "../../text/diagnostic.ts";
import { place, type Span } from "../../text/source.ts";
import { count, didYouMean, enumerate, withArticle } from "../../text/words.ts";
import type { Constructor, Sort, Type } from "../model/terms.ts";
import { formatType, groupConstructorOf, named, resolved, sortOf } from "../model/types.ts";
import { INT, STRING } from "../model/values.ts";

function aType(type: Type): string {
  const known = resolved(type);
  if (known.kind === "function") return `a function ${formatType(type)}`;
  return known.kind === "parameter" ? `a value of any type ${known.name}` : withArticle(formatType(type));
}

// Files and definitions.

export function definedTwice({ text, span }: Word, earlier: Span | undefined): Diagnostic {
  return error(span, `${text} is ${earlier ? "defined twice" : "built in"}`, {
    notes: earlier ? [{ span: earlier, message: "the first is here" }] : [],
  });
}

export function wrongCase({ text, span }: Word, what: "constructor" | "function"): Diagnostic {
  return error(span, `${text} cannot be the name of a ${what}`, {
    help: "constructors and strategies begin with a capital letter, functions and variables do not, and none has a dot",
  });
}

export function noSuchBuiltin({ text, span }: Word): Diagnostic {
  return error(span, `${text} is not built in`, {
    help: "give it rules, or mark it @host if a host program supplies it",
  });
}

export function strategiesNotUsed(at: Span): Diagnostic {
  return error(at, "a strategy needs the library of strategies", { help: 'add use "strategies.rw" ;' });
}

export function ruleWithoutSignature(
  { text, span }: Word,
  arity: number,
  isKnown: boolean,
  own: readonly string[],
): Diagnostic {
  const example = `${text} : ${arity > 0 ? `${Array(arity).fill("Type").join(", ")} -> ` : ""}Type ;`;
  if (/^\p{Lu}|\./u.test(text))
    return error(span, `there is no constructor ${text}`, {
      help: didYouMean(text, own) ?? "the name of a function begins with a small letter",
    });
  return error(
    span,
    isKnown ? `${text} is defined elsewhere, and takes no more rules here` : `${text} has a rule but no type`,
    {
      help:
        (isKnown ? undefined : didYouMean(text, own)) ??
        `declare ${isKnown ? "a function of your own" : "it"}: ${example}`,
    },
  );
}

export function noRules(at: Span, name: string): Diagnostic {
  return error(at, `${name} has a type but no rule`, {
    help: "give it one, or mark it @host if a host program supplies it",
  });
}

export function notALeftSide(at: Span): Diagnostic {
  return error(
    at,
    "a rule's left side is a function with patterns, or else a constructor of a data type or a language",
  );
}

export function strategyOfUnknownType(at: Span, type: Type): Diagnostic {
  const reason =
    resolved(type).kind === "unknown"
      ? "it is not clear which type this rule is for"
      : `a strategy cannot tell ${aType(type)} from its relatives of other types`;
  return error(at, reason, {
    help: "begin with a constructor of a type without parameters, or write Type'…' or (pattern : Type)",
  });
}

// Names and types.

export function unknownName({ text, span }: Word, what: string, known: readonly string[]): Diagnostic {
  const isGeneric = what === "type" && /^\p{Ll}$/u.test(text);
  if (text === "here" && what === "name") return error(span, "here is known only in the rules of a strategy");
  return error(span, `there is no ${what} ${text}`, {
    help: isGeneric ? `a type parameter is declared after the name, as in f<${text}> : …` : didYouMean(text, known),
  });
}

export function ambiguousName({ text, span }: Word, places: readonly (string | Span)[], areFiles: boolean): Diagnostic {
  const names = places.map((each) => (typeof each === "string" ? each : `the language at ${place(each)}`));
  return error(span, `${text} is defined in ${names.length === 2 ? "both " : ""}${enumerate(names, "and")}`, {
    help: areFiles
      ? "rename one of them, or define your own, which hides both"
      : `name a language with use name = … ; and write name.${text}`,
  });
}

export function wrongTypeArguments({ text, span }: Word, wanted: number, given: number): Diagnostic {
  return error(span, `${text} takes ${count(wanted, "type")} in <…>, but has ${given === 0 ? "none" : given}`);
}

export function wrongType(at: Span, type: Type, wanted: Type): Diagnostic {
  const [have, need] = [sortOf(type), sortOf(wanted)];
  if ([type, wanted].some((each) => resolved(each).kind === "unknown"))
    return error(at, "the type of this would have to contain itself");
  if (formatType(type) === formatType(wanted)) {
    const other = /\bgroup \(/.test(formatType(type)) ? "another group or language" : "another language";
    return error(at, `this is ${aType(type)}, but one of ${other} is needed here`);
  }
  return error(at, `this is ${aType(type)}, but ${aType(wanted)} is needed here`, {
    help: have && need && conversion(have, need),
  });
}

function conversion(have: Sort, need: Sort): string | undefined {
  const group = groupConstructorOf(need) ?? groupConstructorOf(have);
  if (group && need !== STRING) return `an element of a group is matched and built by its parts: ${partsOf(group)}`;
  if (need === STRING) return "text(…) gives any value as a string";
  if (need.constructors[0]?.token && (have === STRING || have === INT))
    return `write ${need.name}(${have === INT ? "text(…)" : "…"})`;
  if (need === INT && (have === STRING || have.constructors[0]?.token))
    return have === STRING ? "toInt(…) reads a number, and ++ joins strings" : "intOf(…) reads a token's number";
  return need.signature?.bracketed(need, have) ? "a template with parentheses, '( $x )', would fit" : undefined;
}

function partsOf({ fields }: Constructor): string {
  return `[${fields.map(formatType).join(", ")}]`;
}

export function wrongGroupParts(at: Span, group: Constructor): Diagnostic {
  return error(at, `an element of the ${formatType(named(group.sort))} has ${count(group.fields.length, "part")}`, {
    help: `write each by itself: ${partsOf(group)}`,
  });
}

export function groupHasNoRule(at: Span, name: string): Diagnostic {
  return error(at, `${name} has no rule for an element of a group`, {
    help: "apply it to the element's parts, or to the tree that holds the group",
  });
}

export function wrongArity({ text, span }: Word, wanted: number, given: number): Diagnostic {
  return error(span, `${text} takes ${count(wanted, "argument")}, but has ${given === 0 ? "none" : given}`);
}

export function notCallable({ text, span }: Word, type: Type, given: number): Diagnostic {
  return error(span, `${text} is ${aType(type)} here, so it cannot be called with ${count(given, "argument")}`);
}

export function unwantedFunction(at: Span, name: string | undefined, arity: number, wanted: Type): Diagnostic {
  return error(
    at,
    `${name ?? "this"} is a function of ${count(arity, "argument")}, but ${aType(wanted)} is needed here`,
  );
}

export function cannotAppend(at: Span, type: Type): Diagnostic {
  return error(at, `++ joins two lists or two strings, but here it would give ${aType(type)}`);
}

export function resultTypeNeeded(at: Span, name: string, result: Type): Diagnostic {
  const example = formatType(result).replace(/<.*/, "<Exp>");
  return error(at, `${name} picks values by their type, which must be known here and have no parameters`, {
    help: `write (${name}(…) : ${example})`,
  });
}

export function noImage({ text, span }: Word, type: string): Diagnostic {
  return error(span, `${text} gives ${withArticle(type)} no type in its target`);
}

// Patterns and templates.

export function onlyInPatterns(at: Span, what: string): Diagnostic {
  return error(at, `${what} can stand only in a pattern`);
}

export function notAPattern(at: Span): Diagnostic {
  return error(at, "this cannot be a pattern", { help: "match a variable, and test it after where" });
}

export function functionInPattern({ text, span }: Word): Diagnostic {
  return error(span, `${text} is a function, so it cannot stand in a pattern`, {
    help: `match a variable x, and add where x == ${text}(…)`,
  });
}

export function boundTwice({ text, span }: Word): Diagnostic {
  return error(span, `${text} is bound already in this pattern`);
}

export function lazyMatched(at: Span): Diagnostic {
  return error(at, "a lazy argument takes only a variable of its own, or _", {
    help: "to look at its value, add where pattern := variable",
  });
}

export function notAGap(at: Span, written: string): Diagnostic {
  return error(at, `${written} is not a gap`, { help: "a gap is $name or ${…}; write $$ for a dollar" });
}

export function templateOfNoTree(at: Span, wanted: Type, example: string | undefined): Diagnostic {
  if (example === undefined)
    return error(at, "a template needs a language", {
      help: 'add use "language.l" ; or write a string in double quotes',
    });
  if (resolved(wanted).kind === "unknown")
    return error(at, "it is not clear what this template is", {
      help: `put its nonterminal before it, as in ${example}'…'`,
    });
  return error(at, `a template is a tree, but ${aType(wanted)} is needed here`, {
    help: sortOf(wanted) === STRING ? "a string has double quotes" : undefined,
  });
}

export function gapOfNoTree(at: Span, type: Type, { signature }: Sort): Diagnostic {
  if (resolved(type).kind === "unknown")
    return error(at, "the type of this gap is not known here", { help: "write ${name : Type}" });
  const sample = sortOf(type) === INT ? "1" : "a";
  const token = [...(signature?.constructors.values() ?? [])].find(
    (con) => signature?.language.used.has(con.name) && con.token?.regex.accepts(sample),
  );
  const isPlain = token && (sortOf(type) === INT || sortOf(type) === STRING);
  return error(at, `this gap is ${aType(type)}, which is no tree of the template's language`, {
    help: isPlain
      ? `make a token of it, as in \${${token.name}(${sortOf(type) === INT ? "text(…)" : "…"})}`
      : undefined,
  });
}

export function listGapOfOtherType(at: Span, element: Type): Diagnostic {
  return error(
    at,
    `in a pattern, a list gap has the type of its list's elements, which is ${formatType(element)} here`,
  );
}

export function withGapAdvice(ambiguity: Diagnostic): Diagnostic {
  return { ...ambiguity, help: "say which type a gap has: ${name : Type}, or ${name : Type...} for a list" };
}

export function templateWithoutTop(at: Span): Diagnostic {
  return error(at, "this template has no text of its own, so it would match anything", {
    help: "write some of the program around the gap; in a strategy, (x : Type) matches each tree of a type",
  });
}

export function withListGapAdvice(fault: Diagnostic): Diagnostic {
  return { ...fault, help: "for any number of a list's elements, write $_... or $name..." };
}

export function tripleDollar(at: Span): Diagnostic {
  return error(at, "$$$ is not a gap", {
    help: "for any number of a list's elements, write $_... or $name...; for a dollar before a gap, $$${name}",
  });
}

/** `around` is the pattern for a node with such a list, and `other` is what else the pattern can be. */
export function severalInPattern(
  at: Span,
  element: Sort,
  around: string | undefined,
  other: Sort | undefined,
): Diagnostic {
  const advice = `match what holds them${around ? `, as in ${around}` : ", with $_... before and after them"}`;
  return error(at, `a pattern is one construct, but this is a list of several ${element.name}`, {
    help: other ? `${advice}; or, if it is meant as ${aType(named(other))}, give --as ${other.name}` : advice,
  });
}

export function tooManyReadings(at: Span): Diagnostic {
  return withGapAdvice(error(at, "this template can be read in too many ways"));
}

export function cannotReplace(at: Span, sort: Sort, matched: Sort): Diagnostic {
  return error(at, `this is ${aType(named(sort))}, which can never stand in place of ${aType(named(matched))}`);
}

export function missesPlaces(at: Span, written: Sort, top: Sort, example: Production): Diagnostic {
  const message = `this rule misses each ${top.name} that is not a whole ${written.name}, such as a part of ${example.key}`;
  return warning(at, message, { help: `without the type, it matches wherever ${aType(named(top))} stands` });
}
