import { codePointAt, describeCharacter } from "../text/characters.ts";
import { type Diagnostic, error } from "../text/diagnostic.ts";
import type { Source } from "../text/source.ts";
import { didYouMean, enumerate, quote, shorten } from "../text/words.ts";
import type { Lexeme } from "./lexer.ts";
import type { Awaited } from "./lr.ts";

const DESCRIPTIONS: readonly (readonly [symbols: RegExp, description: string])[] = [
  [/^(term|composition|openComposition|renamed|let)$/, "a term"],
  [/^(plus|after)$/, "an operator"],
  [/^(name|names|spellings?|word|fullHead|mapping|mappings)$/, "a name"],
  [/^declaration/, "a declaration"],
  [/^(symbols?|spacedSymbol)$/, "a symbol"],
  [/^(pattern|union|sequence|repeated)$/, "a pattern"],
  [/^renaming/, "a renaming such as New/Old"],
  [/^rules?$/, "a rule"],
  [/^right$/, "a 'template'"],
  [/^(trees?|parts?)$/, "a tree"],
  [/^(strings?|literal)$/, "a string"],
  [/^(heads?|levels?|pairs?)$/, "a production such as Exp.add"],
  [/^gaps?$/, "a gap such as $1"],
  [/^side$/, '"before" or "after"'],
  [/^star$/, '"*" or "+"'],
  [/^exclusions?$/, "a string, a name or a production such as Exp.add"],
  [/^namedSymbol$/, "a symbol"],
  [/^element$/, "a name or a group"],
  [/^base$/, "a file, a variable or a term in parentheses"],
  [/^binders$/, "two names and an arrow, as in x, r ->"],
  [/^escapes?$/, 'an escape such as "\\n" -> "\\\\n"'],
];

const UNCLOSED: ReadonlyMap<string, [what: string, fix: string]> = new Map([
  ['"', ["string", 'end it with " on the same line; write \\" for a quote inside it, and \\\\ for a backslash']],
  ["/*", ["comment", "end it with */"]],
]);

const DIRECTIVES: readonly (readonly [names: readonly string[], place: string])[] = [
  [["@start", "@first", "@label", "@approximate", "@global", "@names", "@escape"], "in a declaration of its own"],
  [["@precedence", "@brackets", "@prefer", "@nested", "@doc", "@was", "@extension"], "in a declaration of its own"],
  [["@caseless"], "before a string, or alone in a declaration"],
  [["@greedy", "@lazy"], "before a list or an option"],
  [["@sameline", "@newline", "@not"], "before a symbol"],
  [["@implied", "@optional"], "before a literal"],
  [["@tight", "@line", "@indent"], "before a production's symbol"],
  [
    ["@refers", "@binds", "@declares", "@hoists", "@fixed", "@shorthand", "@scope", "@outlives", "@since"],
    'after a production\'s symbols, before its ";"',
  ],
  [["@keep", "@fresh"], 'after a rule\'s template, before its ";"'],
];

const FIRST_RULE: string = "the first rule names its nonterminal: N.p = '…' ;";

/** The message for a syntax error in the notation at `lexemes[at]`, with a fix for the usual mistakes. */
export function notationError(
  source: Source,
  lexemes: readonly Lexeme[],
  at: number,
  awaited: readonly Awaited[],
): Diagnostic {
  const found: Lexeme | undefined = lexemes[at];
  const last: Lexeme | undefined = lexemes[at - 1];
  const expected = [...new Set(awaited.filter(isLikely).flatMap(({ symbol }) => describe(symbol)))].slice(0, 4);
  const expects = (words: string): boolean => expected.includes(words);
  const unclosed = found && (UNCLOSED.get(found.text) ?? unclosedIn(found, expects));
  if (unclosed) return error(found.span, `this ${unclosed[0]} is never closed`, { help: unclosed[1] });

  const beganNext =
    found && [".", "="].includes(found.text) && expects('";"') && last?.type === "word" && !expects('":"');
  const end = lexemes[at - (beganNext ? 2 : 1)]?.span.end ?? 0;
  if (beganNext && lexemes[at - 2].text !== ":")
    return error(source.span(end), 'expected ";" before the next declaration');
  const isBareGroup = last?.text === ")" && awaited.some(({ symbol }) => symbol === "suffix");
  if (isBareGroup) {
    return error(source.span(end), 'expected "?", "*" or "+" after this group', {
      help: 'a group is optional or repeated; to match the parentheses themselves, put them in quotes: "(" … ")"',
    });
  }
  const message = `expected ${expected.length > 0 ? enumerate(expected, "or") : "the end"}`;
  if (!found) return error(source.span(end), `${message}, but the text ends`);
  const isSingle = Array.from(found.text).length === 1;
  const words = isSingle
    ? describeCharacter(codePointAt(found.text, 0))
    : shorten(found.type === "string" ? found.text : quote(found.text));
  return error(found.span, `${message}, but found ${words}`, {
    help: shapeHint(lexemes, at, expects) ?? fix(found, lexemes.slice(0, at), lexemes[at + 1], expects),
  });
}

/** Whether it is worth naming. What only an optional extra would go on with is not. */
function isLikely({ symbol, inside }: Awaited): boolean {
  const literal = typeof symbol === "object" && "literal" in symbol ? symbol.literal : undefined;
  return literal !== "=>" && literal !== "@" && !(literal === ":" && inside === "namedSymbol");
}

function describe(symbol: Awaited["symbol"]): string[] {
  if (typeof symbol !== "string" && "literal" in symbol) return [quote(symbol.literal)];
  const name = typeof symbol === "string" ? symbol.replace("?", "") : symbol.type;
  return DESCRIPTIONS.filter(([symbols]) => symbols.test(name)).map(([, description]) => description);
}

function unclosedIn({ text }: Lexeme, expects: (words: string) => boolean): [string, string] | undefined {
  if (text === "'" && expects("a 'template'")) return ["template", "end it with '; write '' for a quote inside it"];
  if (text === "[" && expects("a pattern")) return ["class", "end it with ] on the same line"];
  return undefined;
}

/** Advice for the mistakes that show only in several lexemes, before and after the one at `at`. */
function shapeHint(lexemes: readonly Lexeme[], at: number, expects: (words: string) => boolean): string | undefined {
  // A word, a string and a template are written as w, s and t, so that one pattern can say what they are among.
  const shapeOf = (some: readonly Lexeme[]): string =>
    some.map(({ type, text }) => (["word", "string", "template"].includes(type) ? type[0] : text)).join(" ");
  const [before, after] = [lexemes.slice(Math.max(0, at - 4), at), lexemes.slice(at, at + 4)].map(shapeOf);
  const [last, found, next] = [at - 1, at, at + 1].map((i) => lexemes[i]?.text);
  const inTerm = expects("an operator");
  const directive = lexemes.slice(0, at).findLast(({ type, text }) => type === "directive" || text === ";")?.text;
  if (directive === "@prefer")
    return "write @prefer Stm.declaration > Stm.expression ; with the preferred production first";
  if (directive === "@precedence" || directive === "@brackets") return operatorHint(directive, lexemes[at], last);
  if (/^< w >/.test(after) && (expects("a symbol") || expects("a declaration")))
    return `a name stands without angle brackets: ${next}`;
  if (/\{ w$/.test(before) && found === ":" && expects("a string"))
    return `the name of a list stands before it, as in ${last}:{${next} ","}*; for a name of each element, write {(${last}:${next}) ","}*`;
  if (["=", "->"].includes(found) && next?.startsWith("'") && expects("a symbol"))
    return "the rule of a production follows =>";
  if (/^(- >|->)/.test(after) && expects('"."') && expects('"="')) return `a production is written ${last}.name : … ;`;
  if (
    /(^| )w$/.test(before) &&
    /^- w/.test(after) &&
    lexemes[at - 1].span.end === lexemes[at].span.start &&
    (expects('":"') || expects('"."'))
  )
    return `a name has no hyphen: write ${last}_${next}`;
  if (/\{ w$/.test(before) && lexemes[at].type === "directive" && expects("a string"))
    return `a separator takes no ${found}; a literal in a group does, as in (${last} @implied ";")*`;
  if (/\{ w$/.test(before) && expects("a string"))
    return found === "}"
      ? `a list without a separator has no braces: ${last}*`
      : `a separator stands in quotes: {${last} ${quote(found)}}*`;
  if (/(^| )[sw] ;$/.test(before) && found === ";" && expects("a declaration"))
    return 'one ";" ends a declaration; to match a semicolon, put it in quotes: ";"';
  if (/s$/.test(before) && /^, s/.test(after) && expects("a symbol")) return "symbols follow each other without commas";
  if (/^w$/.test(before) && /^\. w :/.test(after)) return "a language's declarations stand in braces: { … }";
  if (/^w \. w =/.test(after) && expects('"->"'))
    return "the target comes before the rules: (| source -> target rules |)";
  if (/^= >/.test(after) && expects('"->"')) return "the arrow is written ->";
  if (/^= t/.test(after) && expects('"."')) return `a rule names its production in full: N.${last} = '…' ;`;
  if (found === "->" && inTerm && expects('")"')) return "a transformation stands between (| and |)";
  if (found === "|)" && expects('";"')) return 'the last rule ends in ";" too';
  if (/^t/.test(after) && expects("a term")) return `a file's name stands in double quotes: "${found.slice(1, -1)}"`;
  if (/^w$/.test(before) && /^s/.test(after) && inTerm) return `a file's name alone includes it: ${found} + { … }`;
  if (found === ";" && inTerm)
    return expects('"in"')
      ? "a definition is written let name = … in …"
      : 'no ";" follows a term; terms are joined with +';
  if (
    inTerm &&
    !expects('"->"') &&
    !expects("a rule") &&
    !expects('"in"') &&
    /^(\(\||\{|s\b)/.test(after) &&
    !/(^| )w$/.test(before)
  )
    return "to add two terms, write + between them";
  return undefined;
}

function operatorHint(directive: string, found: Lexeme, last: string): string {
  if (found.type === "string") return "name the production that has this literal, as in Exp.add";
  if (directive === "@brackets") return "name the production of the brackets: @brackets Exp.group ;";
  if (found.text === "<") return "the tightest operators come first, with > between the levels";
  if (found.text === "(" && last !== ">" && last !== directive) return "a level is left(…), right(…) or none(…)";
  return "write @precedence right(Exp.pow) > Exp.neg > left(Exp.add, Exp.sub) ;";
}

function fix(
  { text, type, span }: Lexeme,
  before: readonly Lexeme[],
  next: Lexeme | undefined,
  expects: (words: string) => boolean,
): string | undefined {
  const [earlier, last]: (Lexeme | undefined)[] = [before.at(-2), before.at(-1)];
  if (/^[\u2018\u2019\u201c\u201d]$/.test(text))
    return "type straight quotes: \" around a literal, and ' around a template";
  if (type === "directive") {
    const guess = didYouMean(
      text,
      DIRECTIVES.flatMap(([names]) => names),
    );
    const [own] = DIRECTIVES.filter(([names]) => names.includes(text));
    if (own) return `${text} stands ${own[1]}`;
    return guess ?? `there are ${enumerate([...new Set(DIRECTIVES.flatMap(([names]) => names))], "and")}`;
  }
  if (last?.text === "@keep" || last?.text === "@fresh")
    return `list names that the template itself writes, as in ${last.text} count, end`;
  if (last?.type === "directive" && expects("a name") && type === "gap")
    return `a name space comes first: ${last.text} variable ${text}`;
  if (text === "#") return "a comment begins with // or /*";
  if (last?.type === "template" && last.span.end === span.start) return "write '' for a quote inside a template";
  if (text === ":" && expects('"."') && expects('"="')) {
    const isToken = next?.text === "[";
    return isToken
      ? `a token is written with "=": ${last?.text} = … ;`
      : `a production needs a name of its own: ${last?.text}.name : … ;`;
  }
  if (text === ":" && last?.text === ":") return 'a production is written with one ":"';
  if (text === "-" && expects("an operator")) return "write \\ to subtract";
  if (text === "/" && expects("a pattern"))
    return 'a pattern has no slashes around it, and its words stand in quotes: "if" | [a-z]+';
  if (expects('"/"')) return "a renaming is New/Old for a name, and new/N.old for a production";
  if (expects('"."') && ["(", ",", "["].includes(earlier?.text ?? "") && !expects("an operator"))
    return `a token's text stands in quotes: "${last?.text}"`;
  if (text === "." && last?.type !== "word" && expects("a rule")) return FIRST_RULE;
  if (text === "=" && expects('":"')) return 'a production is written with ":", and a token or a rule with "="';
  if (text === ":" && expects('"="')) return 'a rule is written with "=", and a production with ":"';
  if (expects("a 'template'") || (expects('"."') && earlier?.text === "=" && !expects("an operator")))
    return "a template stands in single quotes: '…'";
  if (expects("a symbol")) {
    if (text === "|") return "each alternative is a production with a name of its own: N.a : … ; .b : … ;";
    if (text === "'") return 'a literal stands in double quotes: "…"';
    if (text === ")") return 'to match a parenthesis, put it in quotes: ")"';
    if (text === "[") return "a class belongs in a token: define Name = […] ; and use its name here";
    if (type === "mark" && !".{}=".includes(text)) return `to match this character, put it in quotes: ${quote(text)}`;
  }
  if (text === "." && expects("a pattern")) return 'write [^] for any character, or "." for a dot';
  if (text === "." && last?.type === "word" && expects("an operator")) {
    const isRule = expects("a rule");
    return isRule ? FIRST_RULE : 'a file\'s name stands in quotes, "name.l", and declarations in braces, { … }';
  }
  if (text === "=" && before.length === 1) return "a language's declarations stand in braces: { … }";
  if (text === "(" && last?.type === "word" && earlier?.text !== ".")
    return didYouMean(last.text, ["idx", "inv", "src", "tgt"]);
  return text === "}" && expects('";"') ? 'the last declaration ends in ";" too' : undefined;
}
