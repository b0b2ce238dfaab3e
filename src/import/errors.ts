import { type Diagnostic, error, warning } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { didYouMean, enumerate, quote, shorten } from "../text/words.ts";

const CHECK: string = "banana check on the result shows both readings; rewrite the productions so that one is left";

function note(span: Span, message: string, help?: string): Diagnostic {
  return { severity: "note", message, span, help };
}

// Reading.

export function unknownFormat(at: Span): Diagnostic {
  return error(at, "this is neither an ANTLR 4 nor a BNFC grammar", { help: "import reads .g4 and .cf files" });
}

export function expected(at: Span, wanted: string, found: string): Diagnostic {
  return error(at, `expected ${wanted}, but found ${found}`);
}

export function unclosed(at: Span, what: string): Diagnostic {
  return error(at, `this ${what} is never closed`);
}

export function nestedTooDeeply(at: Span): Diagnostic {
  return error(at, "this grammar is nested too deeply to import");
}

export function badEscape(at: Span, written: string): Diagnostic {
  return error(at, `${written} stands for no character`);
}

export function unknownProperty(at: Span, name: string): Diagnostic {
  return error(at, `the Unicode property ${quote(name)} is not known`, {
    help: "write a general category, a script or a binary property, or list the characters",
  });
}

export function emptyLiteral(at: Span): Diagnostic {
  return error(at, "a literal cannot be empty");
}

export function badRange(at: Span): Diagnostic {
  return error(at, "a range goes from one character up to another");
}

export function notASet(at: Span): Diagnostic {
  return error(at, "~ takes only single characters in a lexer rule, and only tokens in a parser rule");
}

export function misplaced(at: Span, what: string, rule: "lexer" | "parser"): Diagnostic {
  return error(at, `${what} cannot stand in a ${rule} rule`, {
    help: "the name of a lexer rule begins with a capital letter, and that of a parser rule does not",
  });
}

export function unknownCommand(at: Span, name: string, known: readonly string[]): Diagnostic {
  return error(at, `there is no lexer command ${name}`, { help: didYouMean(name, known) });
}

// Names and files.

export function grammarNotFound(at: Span, file: string): Diagnostic {
  return error(at, `cannot find the file ${file}`, { help: "put it beside this grammar, or name its folder with -I" });
}

export function definedTwice(at: Span, name: string, earlier: Span): Diagnostic {
  return error(at, `${name} is defined twice`, { notes: [{ message: "the first definition", span: earlier }] });
}

export function notDefined(at: Span, name: string, known: Iterable<string>): Diagnostic {
  return error(at, `${name} is not defined`, { help: didYouMean(name, known) });
}

export function listNotDefined(at: Span, element: string): Diagnostic {
  return error(at, `[${element}] is not defined`, {
    help: `add separator ${element} "," ; or terminator ${element} "" ;`,
  });
}

export function tokenWithoutRule(at: Span, name: string): Diagnostic {
  return warning(at, `no lexer rule makes the token ${name}, so nothing matches it`, {
    help: `define it in the result: ${name} = … ;`,
  });
}

export function tokenHidden(at: Span, name: string): Diagnostic {
  return warning(at, `${name} is skipped, a fragment or given another type, so nothing matches it here`);
}

export function noRules(at: Span): Diagnostic {
  return error(at, "this grammar has no rules");
}

export function nothingAfterEnd(at: Span, name: string): Diagnostic {
  return error(at, `no text matches ${name}, since in each alternative something must follow EOF`);
}

export function badEntryPoint(at: Span, name: string): Diagnostic {
  return error(at, `${name} cannot be the start, since no rule parses it`);
}

export function onlyTokens(at: Span): Diagnostic {
  return warning(at, "this grammar has no parser rules, so the result has only tokens", {
    help: "import the parser grammar, whose tokenVocab option brings these in",
  });
}

// What has no context-free meaning.

export function actionLeftOut(at: Span): Diagnostic {
  return warning(at, "this action is left out, since a language holds no code");
}

export function predicateLeftOut(at: Span): Diagnostic {
  return warning(at, "this predicate is left out, as if it were always true", {
    help: "the result may accept more than the original; banana check tells whether it is ambiguous",
  });
}

export function attributesLeftOut(at: Span): Diagnostic {
  return warning(at, "these arguments or variables are left out, since a language holds no code");
}

export function optionLeftOut(at: Span, name: string): Diagnostic {
  return warning(at, `the option ${name} is left out, and with it whatever it does to the language`);
}

export function caseOptionIgnored(at: Span, lexer: string): Diagnostic {
  return warning(at, `this option is ignored, as it is by ANTLR: only caseInsensitive in ${lexer} counts`);
}

export function assocIgnored(at: Span): Diagnostic {
  return warning(at, "assoc has no effect here, in ANTLR or in the result", {
    help: "write it at the start of one of the rule's own alternatives: | <assoc=right> e '^' e",
  });
}

export function namingLeftOut(at: Span, option: string, reason: string): Diagnostic {
  return warning(at, `the option ${option} is left out, since it ${reason}`);
}

export function namingNotKept(at: Span, place: "a non-greedy loop" | "a token with a fixed text"): Diagnostic {
  return warning(at, `the options that bind and use names are left out of ${place}`);
}

export function binderWithoutScope(at: Span, id: string): Diagnostic {
  return warning(at, `this alternative has <boundvar=${id}> but no <bound=${id}>, so the name is visible nowhere`, {
    help: "if it is visible after the alternative, write @declares in the result",
  });
}

export function scopeWithoutBinder(at: Span, id: string): Diagnostic {
  return warning(at, `<bound=${id}> is left out, since no <boundvar=${id}> of this alternative reaches it`);
}

export function namingTooDeep(at: Span, option: "boundvar" | "bound", id: string): Diagnostic {
  const reason = option === "bound" ? "has parts outside that scope" : "has a binder with another id";
  return warning(at, `<${option}=${id}> cannot reach out of its sub-rule, which ${reason}`, {
    help: "split the sub-rule in the original",
  });
}

export function modeLeftOut(at: Span, name: string): Diagnostic {
  return warning(at, `the mode ${name} is left out: its tokens are tried wherever a production has them`, {
    help: "what a mode skips between its tokens is now skipped everywhere; ~ before a symbol turns that off",
  });
}

export function modeChangeLeftOut(at: Span): Diagnostic {
  return warning(at, "this change of mode is left out");
}

export function modeSkippedWhole(at: Span, mode: string): Diagnostic {
  return warning(at, `the mode ${mode} is approximated: this text and all that the mode skips after it are one piece`);
}

export function skippedTextCarried(at: Span, mode: string): Diagnostic {
  return warning(at, `this text is not skipped, but becomes a part of the tokens of the mode ${mode}`);
}

export function moreApproximated(at: Span): Diagnostic {
  return warning(at, "more is approximated: this text becomes a part of the tokens of the mode that follows");
}

export function layoutLeftOut(at: Span): Diagnostic {
  return warning(at, "layout is left out, since indentation has no context-free meaning", {
    help: "programs must spell out their braces and semicolons",
  });
}

export function internalLeftOut(at: Span): Diagnostic {
  return note(at, "this internal rule is left out, since no text is parsed by it");
}

export function defineLeftOut(at: Span, name: string): Diagnostic {
  return warning(at, `the definition of ${name} is left out, so ${name} is a production like any other`, {
    help: "a transformation can expand it",
  });
}

export function profileLeftOut(at: Span): Diagnostic {
  return warning(at, "this profile is left out, so the tree has its arguments in the order of the text");
}

// Tokens.

export function nestingLimited(at: Span, name: string, depth: number): Diagnostic {
  return warning(at, `${name} is recursive, which a token cannot be, so it nests only ${depth} deep`);
}

export function endInToken(at: Span): Diagnostic {
  return note(at, "a token cannot ask for EOF, so this one may also end here before more text");
}

export function neverMatched(at: Span, name: string, winner: string, isKept: boolean): Diagnostic {
  const outcome = isKept ? "in the original; in the result it is" : "";
  return warning(at, `${winner} comes first and takes all its texts, so ${name} is never matched ${outcome}`.trim());
}

export function skippedFirst(at: Span, name: string, text: string): Diagnostic {
  return warning(at, `whitespace is skipped before every token, so ${name} no longer matches ${quote(shorten(text))}`, {
    help: "narrow $ in the result, or put ~ before the token where nothing may be skipped",
  });
}

export function yieldsTo(at: Span, name: string, head: string, token: string): Diagnostic {
  return note(at, `whitespace is skipped first, so ${name} now leaves all that begins with ${quote(head)} to ${token}`);
}

export function skippedBeforeSpace(at: Span, name: string, token: string): Diagnostic {
  return warning(at, `${token} begins with ${name}, so ${name} is now skipped only where whitespace follows it`);
}

export function noLongerSkipped(at: Span, name: string, token: string): Diagnostic {
  return warning(at, `${name} is no longer skipped, since ${token} of the default mode would then match nothing`, {
    help: `in this mode, such text may now stand only where a production has ${token}`,
  });
}

export function tooLarge(at: Span, name: string): Diagnostic {
  return error(at, `${name} is too large to import`, { help: "split it, or write it more simply" });
}

// Order and greed.

export function danglingResolved(at: Span, word: string, closed: string): Diagnostic {
  return note(
    at,
    `the original leans on its parser to give a dangling ${word} to the nearest; the result says so with ${closed}`,
  );
}

export function someOf(tokens: readonly string[]): string {
  return enumerate(tokens.length > 4 ? [...tokens.slice(0, 3), "the like"] : tokens, "or");
}

export function overlapResolved(at: Span, tokens: readonly string[], earlier: Span): Diagnostic {
  const message = `the original leans on the order of alternatives for ${someOf(tokens)}, which the result leaves to the earlier one`;
  return {
    ...note(at, message),
    notes: at === earlier ? [] : [{ message: "the earlier one", span: earlier }],
  };
}

export function orderApproximated(at: Span, rule: string): Diagnostic {
  const cause = "a token may both go on with this alternative and make the part before it longer";
  return warning(at, `${cause}, so some texts of ${rule} may get another tree than in the original`, {
    help: "banana parse shows the tree of a text; if it is the wrong one, rewrite the productions in the result",
  });
}

export function dependsOnOrder(at: Span, tool: string, witness: string, other: Span | undefined): Diagnostic {
  const habit = tool === "ANTLR" ? "the order of alternatives or by greed" : "shifting or by the order of rules";
  const text = witness.trim() === "" ? "the empty text" : quote(shorten(witness.trim()));
  return warning(at, `${text} has two readings: ${tool} picks one by ${habit}, but here it is an error`, {
    notes: other ? [{ message: "the other reading", span: other }] : [],
    help: CHECK,
  });
}
