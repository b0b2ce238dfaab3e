// The directives of the notation and the words of `@precedence`, for completion and hover.
import type { KeywordRole, PartialKeyword } from "./syntax/partial-ast.ts";

export interface KeywordInfo {
  readonly word: string;
  /** The word, with the next one if that tells two forms apart. */
  readonly label: string;
  readonly roles: readonly KeywordRole[];
  /** What completion inserts before and after the cursor. */
  readonly around: readonly [before: string, after: string];
  readonly example: string;
  /** What it does, as the rest of a sentence that begins with the label. */
  readonly meaning: string;
}

/** In `snippet`, a `|` stands for the cursor. */
function keyword(roles: readonly KeywordRole[], snippet: string, example: string, meaning: string): KeywordInfo {
  const [before, after = ""] = snippet.split("|");
  const [label] = /^@?\w+(?: \w+)?/.exec(before) as RegExpExecArray;
  return { word: label.split(" ")[0], label, roles, around: [before, after], example, meaning };
}

const KEYWORDS: readonly KeywordInfo[] = [
  keyword(
    ["declaration"],
    "@precedence | ;",
    "@precedence right(Exp.pow) > Exp.neg > left(Exp.add, .sub) ;",
    "orders the operators of one nonterminal, the tightest first",
  ),
  keyword(
    ["declaration"],
    "@prefer | ;",
    "@prefer Stm.declaration > Stm.expression ;",
    "chooses between productions of one nonterminal where a text has several trees, the preferred one first",
  ),
  keyword(
    ["declaration"],
    "@brackets | ;",
    "@brackets Exp.group ;",
    "names the production that is put around an operand which would read back as another tree; with minimal(Exp.group), needless ones of a template are dropped too",
  ),
  keyword(["declaration"], "@start | ;", "@start Program ;", "names the start, or several candidates for it"),
  keyword(["declaration"], '@label | "" ;', '@label Exp "an expression" ;', "says what syntax errors call a name"),
  keyword(["declaration"], "@caseless ;", "@caseless ;", "lets every string of this constant match in any letter case"),
  keyword(["declaration"], '@nested "|", "" ;', '@nested "(*", "*)" ;', "declares a comment that nests to any depth"),
  keyword(
    ["declaration"],
    '@doc "|" before  ;',
    '@doc "/**" before Member ;',
    "says which comments belong to the declaration that follows them",
  ),
  keyword(
    ["declaration", "correction"],
    '@escape | "" -> "" ;',
    String.raw`@escape String "\n" -> "\\n" ;`,
    "says how the characters of a quoted text are written within a token",
  ),
  keyword(
    ["declaration"],
    '@tight before "|" ;',
    '@tight before ",", ")" ;',
    "lists the literals that have no space before them in the pretty layout",
  ),
  keyword(
    ["declaration"],
    '@tight after "|" ;',
    '@tight after "(" ;',
    "lists the literals that have no space after them in the pretty layout",
  ),
  keyword(
    ["declaration"],
    "@approximate | ;",
    "@approximate variable ;",
    "lists the name spaces whose scopes are given only roughly, so that a user's name in them is never renamed",
  ),
  keyword(
    ["declaration"],
    "@was { | }",
    "@was { Id = [a-z]+ ; }",
    "holds the earlier forms of corrected tokens, escapes and annotations, so that stored copies of the grammar still agree with it",
  ),
  keyword(
    ["declaration"],
    '@extension "|" ;',
    '@extension ".java" ;',
    "says how the names of its files end, and so how exec runs them",
  ),
  keyword(
    ["declaration"],
    "@global | ;",
    "@global java, javax ;",
    "lists the free names of templates that never mean anything of the user's; * stands for all",
  ),
  keyword(
    ["declaration"],
    "@names | ;",
    "@names Id caseless ;\n@names Id decode Escape ;\n@names Id ignore Ignorable ;",
    "says when two spellings of a token are the same name",
  ),
  keyword(["declaration"], "@first | ;", "@first Program ;", "stands for the constant's first nonterminal"),

  keyword(["level"], "left(|)", "left(Exp.add, .sub)", "makes one level, in which a + b - c is (a + b) - c"),
  keyword(["level"], "right(|)", "right(Exp.pow)", "makes one level, in which a ^ b ^ c is a ^ (b ^ c)"),
  keyword(["level"], "none(|)", "none(Exp.less)", "makes one level, in which a < b < c is a syntax error"),

  keyword(["string"], '@caseless "|"', '@caseless "select"', "lets this string match in any letter case"),
  keyword(["layout"], "@tight", 'Id @tight "("', "leaves no space before the next symbol in the pretty layout"),
  keyword(
    ["layout"],
    "@greedy",
    '"if" Exp Stm @greedy Else?',
    "prefers a tree in which the next list or option goes on to one in which it stops",
  ),
  keyword(["layout"], "@sameline", '"return" @sameline Exp?', "says that no line ends before the next symbol"),
  keyword(["layout"], "@newline", "Stm (@newline Stm)*", "says that a line ends before the next symbol"),
  keyword(["layout"], "@not(|)", '@not("{", Exp.function) Exp', "says what the next symbol may not begin with"),
  keyword(["layout"], '@implied "|"', 'Exp @implied ";"', "lets the next literal be left out where a line ends"),
  keyword(["layout"], '@optional "|"', 'Exp @optional ";"', "lets the next literal be left out"),
  keyword(
    ["declaration"],
    '@implied before "|" ;',
    '@implied before "}" ;',
    "names the literals before which one under @implied may be left out",
  ),
  keyword(
    ["layout"],
    "@lazy",
    '@lazy Word* "end"',
    "prefers a tree in which the next list or option stops to one in which it goes on",
  ),
  keyword(["layout"], "@line", "@line Stm*", "begins a line with the next symbol in the pretty layout"),
  keyword(
    ["layout"],
    "@indent",
    '"{" @indent Stm* "}"',
    "indents the next symbol on its own lines in the pretty layout",
  ),

  keyword(["scoping"], "@refers |", "@refers variable $1", "says that the part's first token uses a name"),
  keyword(
    ["scoping"],
    "@binds |",
    "@binds variable $1 in $2",
    "makes the names of one part visible in the parts listed, and nowhere else",
  ),
  keyword(
    ["scoping"],
    "@declares |",
    "@declares variable $1 in $2",
    "makes the names of one part visible in the parts listed, and after the production up to the end of their scope",
  ),
  keyword(
    ["scoping"],
    "@hoists |",
    "@hoists variable $1 to function",
    "makes the names of one part visible in all of the nearest scope of that kind, also before the production",
  ),
  keyword(
    ["scoping"],
    "@scope",
    "@scope",
    "ends, with this production, what is declared inside it, and what is hoisted to the kinds of scope that follow",
  ),
  keyword(
    ["scoping"],
    "@shorthand |",
    '@shorthand $1 after ": "',
    "says that a variable is a fixed name too, and where its new spelling is written beside the old one",
  ),
  keyword(
    ["scoping"],
    "@outlives |",
    "@outlives $2",
    "lets what a part declares outlive the nearest @scope around it, up to the end of the next",
  ),
  keyword(["scoping"], "@fixed |", "@fixed $1", "keeps the names of a part from being renamed"),
  keyword(
    ["since"],
    '@since "|"',
    '@since "Java 25"',
    "marks a later addition, which drops out of a transformation that has no rule for it",
  ),

  keyword(["rule"], "@keep |", "@keep it, self", "treats these names of the template as if the user had written them"),
  keyword(["rule"], "@fresh |", "@fresh end", "gives these names of the template a new spelling in each expansion"),
];

/** The keywords that can stand in a place with these roles. */
export function keywordsFor(roles: readonly KeywordRole[]): KeywordInfo[] {
  return KEYWORDS.filter((each) => each.roles.some((role) => roles.includes(role)));
}

/** The forms that begin with this keyword in its place. */
export function formsOf({ text, roles }: PartialKeyword): KeywordInfo[] {
  return keywordsFor(roles).filter(({ word }) => word === text);
}
