import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Failure } from "../../src/text/diagnostic.ts";
import { render } from "../../src/text/render.ts";
import { antlr, bnfc, faults, imported, runs, shape, WS } from "../support/import.ts";
import { folder } from "../support/programs.ts";
import { outcome } from "../support/term.ts";

const { raw } = String;

describe("ANTLR parser rules", () => {
  test("the result has lists, names for sub-rules, and the comments", () => {
    const { text, warnings } = antlr(`
      /** A whole file. */
      file : (item ';')* EOF ;
      item : LET names+=ID (',' names+=ID)* ('=' ID)? // binds
           | '[' (ID (',' ID)*)? ']'
           | ID how=('<' | '>' | '=') ID ;
      LET : 'let' ;
      ID : LETTER+ ; // no digits
      fragment LETTER : 'a'..'z' | '_' ;
      ${WS}`);
    expect(warnings).toEqual([]);
    expect(text.split("\n").slice(1).join("\n")).toBe(raw`{
  @start file ;

  // A whole file.
  file.file : file_item* ;

  file_item.item : item ";" ;

  item.let      : "let" {ID ","}+ item_id? ; // binds
      .brackets : "[" {ID ","}* "]" ;
      .id       : ID item_how ID ;

  item_id.equals : "=" ID ;

  item_how.less    : "<" ;
          .greater : ">" ;
          .equals  : "=" ;

  $ = WS* ;

  // no digits
  ID = LETTER+ - "let" ;
  LETTER = [_a-z] ;
  WS = [\t\n\r ]+ ;
}
`);
  });

  test("the start is the rule with EOF, or else the one that reaches the others", () => {
    expect(antlr("a : 'a' ; b : a a a ; c : a EOF ;").text).toContain("@start c ;");
    expect(antlr("a : 'a' ; b : a a ;").text).toContain("@start b ;");
  });

  test("EOF as one way to end a line", () => {
    const { accepted, warnings } = antlr(raw`file : line+ ; line : W+ ('\n' | EOF) ; W : [a-z]+ ; S : ' ' -> skip ;`);
    expect(warnings).toEqual([]);
    expect(accepted("a b", "a b\n", "a\nb c", "a\n\n", "")).toEqual(["a b", "a b\n", "a\nb c"]);
  });

  test("any token, and any but some", () => {
    const { accepted } = antlr(`s : '<' ~('>' | N)* '>' . ; N : [0-9] ; W : [a-z] ; ${WS}`);
    expect(accepted("<a<b>1", "<>>", "<1>a", "<a>")).toEqual(["<a<b>1", "<>>"]);
  });

  test("an option of what may be empty is not ambiguous", () => {
    const { tree } = antlr("s : 'a' t? ('c'*)? ; t : 'b'* ;");
    expect(tree("a")).toBe("s.s(t.t([]), [])");
  });

  test("a prefix operator that binds loosely may stand on the right of a tighter one", () => {
    const { read } = antlr(`e : e '[' e ']' # at | e '=' e # eq | 'not' e # not | e 'and' e # and
      | <assoc=right> e '?' e ':' e # if | N # n ; N : [0-9] ; ${WS}`);
    expect(shape(read("1 = not 2 = 3[4] and 5"))).toBe("and(eq(n(1) not(eq(n(2) at(n(3) n(4))))) n(5))");
    expect(shape(read("1 ? 2 ? 3 : 4 : 5 ? 6 : 7"))).toBe("if(n(1) if(n(2) n(3) n(4)) if(n(5) n(6) n(7)))");
  });

  test("an expression at the end of another rule takes the operators that follow", () => {
    const { read, warnings } = antlr(
      `e : e '+' e # add | f # fun | N # n ; f : 'fn' (e | '{' '}') ; N : [0-9] ; ${WS}`,
    );
    expect(warnings).toEqual([]);
    expect(shape(read("1 + fn 2 + 3"))).toBe("add(n(1) fun(f(e(add(n(2) n(3))))))");
    expect(shape(read("fn {} + 3"))).toBe("add(fun(f(braces)) n(3))");
  });

  test("any table of operators gives the trees of precedence climbing", () => {
    const table = fc.array(fc.constantFrom("left", "right", "prefix", "postfix"), { minLength: 1, maxLength: 6 });
    const picks = fc.array(fc.array(fc.nat(), { maxLength: 9 }), { minLength: 10, maxLength: 10 });
    const forms = { left: "e '#' e", right: "<assoc=right> e '#' e", prefix: "'#' e", postfix: "e '#'" };
    fc.assert(
      fc.property(table, picks, (some, texts) => {
        const kinds = some.every((kind) => kind === "prefix") ? [...some, "left"] : some;
        const { read } = antlr(
          `e : ${kinds.map((kind, i) => `${forms[kind].replace("#", i)} # o${i} |`).join(" ")} 'x' # x ;`,
        );
        for (const numbers of texts) {
          let text = "";
          let needsOperand = true;
          for (const operator of numbers.map((number) => number % kinds.length)) {
            if (kinds[operator] === "prefix" && !needsOperand) continue;
            text += kinds[operator] !== "prefix" && needsOperand ? `x${operator}` : operator;
            needsOperand = kinds[operator] !== "postfix";
          }
          text += needsOperand ? "x" : "";
          const rest = [...text];
          // An operator's number is its rank: 0 binds tightest.
          const climb = (loosest) => {
            const first = rest.shift();
            let left = first === "x" ? "x" : `o${first}(${climb(Number(first))})`;
            while (rest[0] <= loosest) {
              const rank = Number(rest.shift());
              left =
                kinds[rank] === "postfix"
                  ? `o${rank}(${left})`
                  : `o${rank}(${left} ${climb(rank - Number(kinds[rank] === "left"))})`;
            }
            return left;
          };
          expect(shape(read(text)), text).toBe(climb(Infinity));
        }
      }),
      runs(40),
    );
  });

  test.each([
    ["an option", "'if' s ('else' s)? | 'do' s | 'x'", "if(do(ifElse(x x)))"],
    ["two alternatives", "'if' s | 'if' s 'else' s | 'do' s | 'x'", "if(do(ifElse(x x)))"],
    ["a label", "'if' s ('else' s)? # If | 'do' s # Do | 'x' # X", "If(noElse(Do(If(else(X X)))))"],
  ])("a dangling else goes to the nearest if: %s", (_, alternatives, tree) => {
    const { read, rendered } = antlr(`s : ${alternatives} ; ${WS}`);
    expect(shape(read("if do if x else x"))).toBe(tree);
    expect(rendered).toMatch(/^G.g4:2:5: note: .*dangling else.*s_closed/s);
  });

  test("a token that two alternatives match goes to the earlier", () => {
    const { read, warnings } = antlr(
      `s : W # word | path # other ; path : (W | N) ('.' (W | N))* '!'? ; W : [a-z] ; N : [0-9] ;`,
    );
    expect(["a", "1", "a.b", "a!"].map((text) => read(text).production.name)).toEqual([
      "word",
      "other",
      "other",
      "other",
    ]);
    expect(warnings).toEqual([expect.stringMatching(/^G.g4:2:16: note: .*order of alternatives for W/)]);
  });
});

describe("ANTLR lexer rules", () => {
  const longest = (pattern, text) => {
    const end = antlr(`s : T ; T : ${pattern} ;`).language.tokens.get("T").pattern.match(text, 0, text.length);
    return end < 0 ? undefined : text.slice(0, end);
  };

  test.each([
    ["'/*' .*? '*/'", "/* a **/ b */", "/* a **/"],
    [`'"""' .*? '"""'`, '"""a""""', '"""a"""'],
    [raw`'"' ('\\"' | .)*? '"'`, raw`"a\"b" "c"`, raw`"a\"b"`],
    [raw`'"' (. | '\\"')*? '"'`, raw`"a\"b" "c"`, raw`"a\"`],
    ["'<' .+? '>'", "<>a>b>", "<>a>"],
    ["[ac] 'b'??", "ab", "a"],
    [raw`'#' .*? ('\n' | EOF)`, "# a", "# a"],
    [raw`'#' .*? ('\n' | EOF)`, "# a\nb\n", "# a\n"],
    ["'(*' (T | .)*? '*)'", "(* a (* b *) c *) d *)", "(* a (* b *) c *)"],
    ["'{' (T | ~[{}])* '}'", "{a{b{}}c}}", "{a{b{}}c}"],
    [raw`[\p{Greek}\-\]]+ ~[\P{L}x]`, "α-]yz", "α-]y"],
    [raw`'\u{1F34C}' '\u00e9' [\f+-]+`, "🍌é\f-+,", "🍌é\f-+"],
    ["[a-z]*", "1", undefined],
  ])("%s on %j", (pattern, text, match) => expect(longest(pattern, text)).toBe(match));

  test("an earlier token wins, but is whole where another is built from it", () => {
    const { accepted } = antlr(`s : N | L ; ZERO : '0' ; N : [0-9]+ ; L : N 'L' ;`);
    expect(accepted("0", "00", "0L")).toEqual(["00", "0L"]);
  });

  test("a keyword in any case is reserved, and ends where the word does", () => {
    const rules = `options { caseInsensitive = true; } s : 'go' ID X? ; X options { caseInsensitive = false; } : '#x' ; ID : [a-z]+ ; ${WS}`;
    expect(antlr(rules).accepted("GO Ab", "go gone #x", "gone", "go Go", "go a #X")).toEqual(["GO Ab", "go gone #x"]);
  });

  test("a word in any case is a caseless string, and still a token of the tree", () => {
    const letters = "fragment G : [gG] ; fragment O : 'o' | 'O' ;";
    for (const rules of [
      "options { caseInsensitive = true; } s : GO ; GO : 'go-go' ;",
      `s : GO ; GO : G O '-' G O ; ${letters}`,
    ]) {
      const { text, tree } = antlr(rules);
      expect(text).toContain('GO = @caseless "go-go" ;');
      expect(tree("Go-gO")).toBe('s.s("Go-gO")');
    }
    // In ANTLR the capital of this word has no final sigma among its cases.
    const greek = antlr("options { caseInsensitive = true; } s : W ; W : 'ΟΣ' ;");
    expect(greek.accepted("οσ", "ος")).toEqual(["οσ"]);
  });

  test.each([
    "C : '/*' (C | .)*? '*/' -> skip ;",
    "C : N -> channel(HIDDEN) ; fragment N : OPEN (N | .)*? '*/' ; fragment OPEN : '/*' ;",
  ])("a recursive comment nests to any depth, and may still be unbalanced: %s", (comment) => {
    const { accepted, warnings } = antlr(`s : 'a' ; ${comment} ${WS}`);
    const texts = [`${"/* ".repeat(30)}${"*/ ".repeat(30)} a`, "/* /* */ a"];
    expect(accepted(...texts, "/* */ */ a")).toEqual(texts);
    expect(warnings).toEqual([]);
  });

  test.each([
    ["a token begins like it", "s : P ; P : '{#' [a-z]* '}' ; C : '{' (C | ~[{}])* '}' -> skip ;"],
    ["it takes only some texts", "s : 'a' ; C : '{' (C | [a-z ])* '}' -> skip ;"],
    ["it prefers not to nest", "s : 'a' ; C : '/*' (. | C)*? '*/' -> skip ;"],
  ])("a recursive comment stays a pattern if %s", (_, rules) => {
    const { language, warnings } = antlr(rules);
    expect(language.nested.size).toBe(0);
    expect(warnings).toContainEqual(expect.stringContaining("C is recursive"));
  });

  test("a fragment may match the empty text", () => {
    expect(antlr("s : N ; N : SIGN [0-9] ; fragment SIGN : '-'? ;").accepted("1", "-1", "-")).toEqual(["1", "-1"]);
  });

  test("without skipped rules nothing is skipped", () => {
    expect(antlr("s : 'a' 'b' ;").accepted("ab", "a b")).toEqual(["ab"]);
  });

  test("what is skipped leaves the earlier and the longer tokens alone", () => {
    const { accepted } = antlr(raw`s : (C NL)+ ; NL : '\n' ; C : '<!--' .*? '-->' ; D : '<!' .*? '>' -> skip ; ${WS}`);
    expect(accepted("<!a> <!-- > -->\n", "<!-- -->")).toEqual(["<!a> <!-- > -->\n"]);
  });

  test("type, more and modes", () => {
    const lexer = `lexer grammar L; tokens { S } Q : '"' -> more, pushMode(IN) ; A : '<' .*? '>' -> type(S) ;
      mode IN; END : '"' -> type(S), popMode ; ANY : . -> more ;`;
    const parser = "parser grammar P; options { tokenVocab = L; } s : S+ ;";
    const { accepted, warnings } = imported("P.g4", parser, { "L.g4": lexer });
    expect(accepted('"a<"<b>""', '"a"b"')).toEqual(['"a<"<b>""']);
    expect(warnings).toContainEqual(expect.stringMatching(/^L.g4:2:7: warning: the mode IN is left out/));
  });

  test("only the lexer's own grammar says whether case matters", () => {
    const files = { "B.g4": "lexer grammar B; options { caseInsensitive = true; } X : 'x' ;" };
    const { accepted, warnings } = antlr("import B; s : X ;", files);
    expect(accepted("x", "X")).toEqual(["x"]);
    expect(warnings).toEqual([expect.stringMatching(/^B.g4:1:46: warning: this option is ignored/)]);
    const parser = "parser grammar P; options { tokenVocab = B; caseInsensitive = false; } s : X ;";
    expect(imported("P.g4", parser, files).accepted("x", "X")).toEqual(["x", "X"]);
  });

  test("a rule with options does not define the parser's literal", () => {
    const rules = "options { caseInsensitive = true; } s : 'x' ; X options { caseInsensitive = false; } : 'x' ;";
    expect(antlr(rules).accepted("x", "X")).toEqual(["x", "X"]);
  });

  test.each([
    ["[b-d]", ["c", "C"]],
    ["[0-d]", ["c", "C", "Z"]],
    ["[Y-d]", ["c", "Z"]],
    ["'_'..'d'", ["c"]],
    ["~[Y-d]", ["C", "z"]],
  ])("the range %s gets both cases only if its ends are alike", (range, texts) => {
    const { accepted } = antlr(`options { caseInsensitive = true; } s : T ; T : ${range} ;`);
    expect(accepted("c", "C", "z", "Z")).toEqual(texts);
  });

  test("a literal whose rule gives another type matches nothing", () => {
    const { accepted, warnings } = antlr("s : 'a' '!' | B '?' ; B : 'b' ; A : 'a' -> type(B) ;");
    expect(accepted("a!", "b!", "a?", "b?")).toEqual(["a?", "b?"]);
    expect(antlr("s : 'a' EOF ; B : 'b' ; A : 'a' -> type(B) ;").accepted("a", "b")).toEqual([]);
    expect(warnings).toEqual([
      expect.stringContaining('G.g4:2:5: warning: "a" is skipped, a fragment or given another'),
    ]);
  });

  test("a command may begin with a capital letter", () => {
    expect(antlr("s : 'a'+ ; W : ' ' -> Channel(HIDDEN) ; X : '.' -> Skip ;").accepted("a .a")).toEqual(["a .a"]);
  });

  test("a comment nests although its opener is a token, if the parser does not use that", () => {
    const { language } = antlr("s : 'a' ; OPEN : '(*' ; C : OPEN (C | .)*? '*)' -> skip ;");
    expect(language.nested.size).toBe(1);
  });

  test("a rule that skips any stray character leaves the first one of a longer token", () => {
    const { tree, warnings } = antlr(`s : (W | S)* ; W : [a-z]+ ; S : '"' ~'"'* '"' ; STRAY : . -> skip ;`);
    expect(tree('a ? "b c"')).toBe(raw`s.s([s_wOrS.w("a"), s_wOrS.s("\"b c\"")])`);
    expect(warnings).toEqual([expect.stringMatching(/note: .*STRAY now leaves all that begins with "\\"" to S/)]);
  });

  test("a skipped word leaves a keyword that begins with it", () => {
    const { tree, warnings } = antlr(`s : W 'then' W ; THE : 'the' -> skip ; W : [a-z]+ ; ${WS}`);
    expect(tree("the theory then the b")).toBe('s.s("theory", "b")');
    expect(warnings).toEqual([expect.stringContaining("THE is now skipped only where whitespace follows it")]);
  });

  test("a token for any character does not split a longer token", () => {
    const { accepted } = antlr("s : ANY* END ; END : ';;' ; ANY : . ;");
    expect(accepted("a;b;;", "a;;b;;")).toEqual(["a;b;;"]);
  });

  test("a grammar's own rules override those that it imports, in a cycle too", () => {
    const files = { "B.g4": "grammar B; import C; t : 'b' ; u : N ;", "C.g4": "grammar C; import B; N : [0-9] ;" };
    expect(antlr("import B; s : t u ; t : 'a' ;", files).accepted("a1", "b1")).toEqual(["a1"]);
  });
});

describe("ANTLR lexer modes", () => {
  const split = (parser, lexer) =>
    imported("P.g4", `parser grammar P; options { tokenVocab = L; } ${parser}`, {
      "L.g4": `lexer grammar L; ${lexer}`,
    });
  const words = (lexer) => split("s : W* ;", `W : [a-z]+ ; ${WS} ${lexer}`);

  test("nothing is skipped in a mode that skips nothing", () => {
    const { tree, warnings } = split(
      "s : OPEN TEXT? CLOSE ;",
      raw`OPEN : '<' -> pushMode(IN) ; C : '#' ~'\n'* -> skip ; ${WS} mode IN; CLOSE : '>' -> popMode ; TEXT : ~'>'+ ;`,
    );
    expect([" <#a> #b", "< >", "<>"].map(tree)).toEqual(['s.s(["#a"])', 's.s([" "])', "s.s([])"]);
    expect(warnings).not.toContainEqual(expect.stringContaining("no longer matches"));
  });

  test("of the tokens that several modes have for one type, the first is preferred", () => {
    const { tree } = split(
      "s : W OPEN W ;",
      "W : [a-z]+ ; OPEN : '<' -> mode(IN) ; mode IN; INNER : [a-z0-9]+ -> type(W) ;",
    );
    expect(["a<b", "a<1"].map(tree)).toEqual(['s.s(s_W.w("a"), s_W.w("b"))', 's.s(s_W.w("a"), s_W.inner("1"))']);
  });

  test("a glued option may be greedy too", () => {
    const { tree } = split("s : OPEN N? N? ;", "OPEN : 'n' -> mode(IN) ; mode IN; N : [0-9] ;");
    expect(tree("n1")).toBe('s.s(["1"], [])');
  });

  test("a mode whose token is repeated on its own still skips, with a warning", () => {
    const { accepted, warnings } = split(
      "s : OPEN CHAR* CLOSE ;",
      `OPEN : '<' -> pushMode(IN) ; C : '#' -> skip ; ${WS} mode IN; CLOSE : '>' -> popMode ; CHAR : . ;`,
    );
    expect(accepted("<a b >")).toEqual(["<a b >"]);
    expect(warnings).toContainEqual(expect.stringContaining('CHAR no longer matches "#"'));
  });

  test("a mode is not glued for the sake of spaces alone", () => {
    const { tree, warnings } = split("s : OPEN TEXT ;", `OPEN : '<' -> mode(IN) ; ${WS} mode IN; TEXT : ~'>'+ ;`);
    expect(tree("< a")).toBe('s.s("a")');
    expect(warnings).toContainEqual(expect.stringContaining('TEXT no longer matches " "'));
  });

  test("a line end that only brackets skip is still a token outside them", () => {
    const { accepted, warnings } = split(
      "s : (W NL | OPEN NL? CLOSE)* ;",
      raw`W : [a-z] ; NL : '\n' ; S : ' ' -> skip ; OPEN : '(' -> pushMode(IN) ;
      mode IN; CLOSE : ')' -> popMode ; BREAK : NL -> skip ;`,
    );
    expect(accepted("a \nb\n(\n)", "a b\n")).toEqual(["a \nb\n(\n)"]);
    expect(warnings).toContainEqual(expect.stringContaining("BREAK is no longer skipped"));
  });

  test("a letter may follow the keyword that enters a mode", () => {
    const { tree } = split("s : N NAME ;", "N : 'n' -> mode(IN) ; mode IN; NAME : [a-z]+ ;");
    expect(tree("nab")).toBe('s.s("ab")');
  });

  test("a mode that skips all its text skips nothing elsewhere", () => {
    const { tree, warnings } = words(raw`OPEN : '<' -> skip, pushMode(IN) ;
      mode IN; CLOSE : '>' -> skip, popMode ; ESCAPE : '\\' . -> skip ; OTHER : . -> skip ;`);
    expect(tree(raw`a <b \> c> d <e> f <g`)).toBe('s.s(["a", "d", "f"])');
    expect(warnings).toContainEqual(expect.stringContaining("the mode IN is approximated"));
  });

  test("such a mode may enter itself, or another one", () => {
    const { tree } = words(`OPEN : '<' -> skip, pushMode(IN) ;
      mode IN; CLOSE : '>' -> skip, popMode ; AGAIN : '<' -> skip, pushMode(IN) ; BANG : '!' -> skip, mode(REST) ;
      OTHER : ~[<>!] -> skip ;
      mode REST; STOP : '.' -> skip, popMode ; MORE : ~'.' -> skip ;`);
    expect(tree("a <b <c> d> e <f ! > g . h")).toBe('s.s(["a", "e", "h"])');
  });

  test("such a mode may be too large to say where it first ends", () => {
    const { tree, text } = words(`OPEN : '<' -> skip, pushMode(IN) ; mode IN; CLOSE : '>' -> skip, popMode ;
      BITS : [01]* '1' ${"[01] ".repeat(12)} -> skip ; OTHER : [a-z ] -> skip ; NOTE : '(' .*? ')' -> skip ;`);
    expect(text).toContain("BITS | OTHER");
    expect(tree("a <b 1000000000000 (>) c> d <e> f")).toBe('s.s(["a", "d", "f"])');
  });

  test("skipped text that leads to one token is a part of it", () => {
    const { tree, warnings } = split(
      "s : (W | NOTE)* ;",
      raw`W : [a-z]+ ; HASH : '#' -> skip, pushMode(IN) ; ${WS} mode IN; NOTE : ~'\n'+ -> popMode ;`,
    );
    expect(tree("a b\n#c d")).toBe('s.s([s_wOrNote.w("a"), s_wOrNote.w("b"), s_wOrNote.note("#c d")])');
    expect(warnings).toContainEqual(expect.stringContaining("becomes a part of the tokens of the mode IN"));
  });

  test("only the first token of a mode has the text of more", () => {
    const { tree } = split("s : N N ;", "OPEN : '<' -> more, mode(IN) ; mode IN; N : [0-9] ;");
    expect(tree("<12")).toBe('s.s("<1", "2")');
  });
});

describe("what ANTLR grammars are told", () => {
  test.each([
    [`s : 'a' { f("}"); /* } */ } ;`, "2:9: warning: this action"],
    ["s : {p()}?<fail='no'> 'a' ;", "2:5: warning: this predicate"],
    ["@parser::members { int i; } s : 'a' ;", "2:1: warning: this action"],
    ["s returns [int[] v] : 'a' ;", "2:11: warning: these arguments"],
    ["s : 'a' ; catch [E e] { }", "2:23: warning: this action"],
    ["options { superClass = a.B; } s : 'a' ;", "2:11: warning: the option superClass"],
    ["tokens { INDENT } s : INDENT ;", "2:23: warning: no lexer rule makes the token INDENT"],
    ["s : 'a' | W ; W : ' ' -> skip ;", "2:11: warning: W is skipped"],
    ["s : D ; N : [0-9]+ ; D : [0-9] ;", "2:22: warning: N comes first and takes all its texts, so D is never matched"],
    ["s : T ; T : [a ]+ ; W : ' ' -> skip ;", "2:9: warning: whitespace is skipped before every token, so T"],
    ["s : T ; T : '(' T? ')' ;", "2:9: warning: T is recursive"],
    ["e : e '^'<assoc=right> e | 'n' ;", "2:11: warning: assoc has no effect"],
    ["e : e (<assoc=right> '^' | '*') e | 'n' ;", "2:9: warning: assoc has no effect"],
    ["T : [a-z] ;", "1:9: warning: this grammar has no parser rules"],
  ])("%s", (rules, warning) =>
    expect(antlr(rules).warnings).toContainEqual(expect.stringContaining(`G.g4:${warning}`)),
  );

  test.each([
    ["s : 'a'", '2:8: error: expected "|" or ";", but found the end of the file'],
    ["s : 'a ;", "2:5: error: this literal is never closed"],
    ["s : 'a' { ;", "2:9: error: this code is never closed"],
    ["s : EOF 'a' ;", "2:1: error: no text matches s"],
    ["s : t ;", "2:5: error: t is not defined"],
    ["s : 'a' ; s : 'b' ;", "2:11: error: s is defined twice"],
    ["s : [a-z] ;", "2:5: error: a set of characters cannot stand in a parser rule"],
    ["T : [z-a] ;", "2:6: error: a range goes from one character up to another"],
    ["T : ~'ab' ;", "2:5: error: ~ takes only single characters"],
    [raw`T : '\q' ;`, raw`2:6: error: \q stands for no character`],
    ["T : 'a' -> skp ;", "2:12: error: there is no lexer command skp"],
    ["import Absent; s : 'a' ;", "2:8: error: cannot find the file Absent.g4"],
    [`s : ${"(".repeat(5000)}`, "2:106: error: this grammar is nested too deeply"],
    [
      `T0 : [ab] ; ${Array.from({ length: 60 }, (_, i) => `T${i + 1} : T${i} T${i} ;`).join("\n")}`,
      "is too large to import",
    ],
  ])("fault %#", (rules, fault) => expect(faults(() => antlr(rules))).toEqual([expect.stringContaining(fault)]));
});

describe("BNFC", () => {
  test("labels, coercions and rules", () => {
    const { read, warnings } = bnfc(`Add. E ::= E0 "+" E1 ; Int. E2 ::= Integer ; Op'. E1 ::= Op E2 ; coercions E 2 ;
      rules Op ::= "not" | "-" | Ident "!"`);
    expect(warnings).toEqual([]);
    expect(shape(read("not 1 + (- 2) + f! 3"))).toBe(
      "Add(Add(Op_prime(Op_not Int(1)) parens(Op_prime(Op1 Int(2)))) Op_prime(Op2(f) Int(3)))",
    );
  });

  test.each([
    ['separator X "," ;', ["", "x", "x,", "x,x", "x,x,"]],
    ['separator nonempty X "," ;', ["x", "x,x"]],
    ['terminator X "," ;', ["", "x,", "x,x,"]],
    ['terminator nonempty X "," ;', ["x,", "x,x,"]],
    ['terminator X "" ;', ["", "x", "x x"]],
    ['(:[]). [X] ::= X ; (:). [X] ::= X "," [X] ;', ["x", "x,x"]],
    ['[]. [X] ::= "," ; (:). [X] ::= X [X] ;', [",", "x,"]],
  ])("the list %s", (list, texts) => {
    for (const start of ["S. S ::= [X] ;", "entrypoints [X] ;"])
      expect(bnfc(`${start} X. X ::= "x" ; ${list}`).accepted("", ",", "x", "x,", "x x", "x,x", "x,x,")).toEqual(texts);
  });

  test("list rules that are plain become a list", () => {
    const { text } = bnfc(`S. S ::= [Ident] ; (:[]). [Ident] ::= Ident ; (:). [Ident] ::= Ident "," [Ident] ;`);
    expect(text).toContain('S.S : {Ident ","}+ ;');
  });

  test("keywords come first, then the grammar's tokens, then the built-in ones", () => {
    const { read } = bnfc(`S. S ::= [V] ; separator V "" ; comment "#" ; comment "(*" "*)" ;
      rules V ::= "Nil" | Con | Ident | Integer | Double | Char | String ; position token Con upper (letter - ["xy"])* ;`);
    expect(shape(read(`Nil Nile Ax é' # a\n 1 (* *) 1.5e-3 '\\n' "\\"" (* *)`))).toBe(
      raw`S([V_Nil VCon(Nile) VIdent(Ax) VIdent(é') VInteger(1) VDouble(1.5e-3) VChar('\n') VString("\"")])`,
    );
  });

  test("a token that is a difference takes the longest text that is left", () => {
    expect(shape(bnfc(`S. S ::= T "b" ; token T ('a' 'b'*) - {"abb"} ;`).read("abb"))).toBe("S(ab)");
  });

  test("a dangling else is shifted, in whatever order", () => {
    const { read } = bnfc(`Else. S ::= "if" S "else" S ; If. S ::= "if" S ; X. S ::= "x" ;`);
    expect(shape(read("if if x else x"))).toBe("If(Else(X X))");
  });

  test("layout, internal rules and definitions are reported", () => {
    const { warnings, accepted } = bnfc(
      `a. S ::= "a" ;\nlayout "of", "in" ;\ninternal B. S ::= "b" ;\ndefine a = C ";" ;`,
    );
    expect(accepted("a", "b")).toEqual(["a"]);
    expect(warnings.map((each) => each.slice(0, 34))).toEqual([
      "G.cf:2:1: warning: layout is left ",
      "G.cf:3:1: note: this internal rule",
      "G.cf:4:1: warning: the definition ",
    ]);
  });

  test("without an entry point, a list macro counts as a rule in its place", () => {
    const [list, rule] = ['terminator S ";" ;', 'Go. S ::= "go" ;'];
    expect(bnfc(`${list} ${rule}`).accepted("go", "go; go;")).toEqual(["go; go;"]);
    expect(bnfc(`${rule} ${list}`).accepted("go", "go; go;")).toEqual(["go"]);
    expect(bnfc('separator Ident "," ;').accepted("a, b")).toEqual(["a, b"]);
  });

  test("level 0 is a level of its own where the grammar leads to it", () => {
    const { read, accepted } = bnfc(`And. E ::= E0 "&" E0 ; Less. E0 ::= E1 "<" E1 ; X. E1 ::= "x" ;
      _. E ::= E0 ; _. E0 ::= E1 ;`);
    expect(shape(read("x < x & x"))).toBe("And(Less(X X) X)");
    expect(accepted("x", "x & x & x")).toEqual(["x"]);
  });

  test("a token is no entry point", () => {
    expect(faults(() => bnfc("entrypoints Ident ; A. S ::= Ident ;"))).toEqual([
      expect.stringContaining("G.cf:1:13: error"),
    ]);
  });

  test("undefined categories are all reported", () => {
    expect(faults(() => bnfc("A. S ::= T [S] ;"))).toEqual([
      "G.cf:1:10: error: T is not defined",
      "G.cf:1:12: error: [S] is not defined",
    ]);
  });
});

test("the command finds the lexer, writes a file, and spares its inputs", () => {
  const lexer = "lexer grammar L; A : 'a' {f();} ;";
  const { banana, read } = folder({
    "g/P.g4": "parser grammar P; options { tokenVocab = L; } s : A ;",
    "lib/L.g4": lexer,
  });
  const args = ["import", "g/P.g4", "-I", "lib", "-o"];
  expect(banana([...args, "p.l"])).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringContaining("L.g4:1:26: warning"),
  });
  expect(read("p.l")).toContain('s.s : "a" ;');
  expect(banana([...args, "lib/L.g4"]).status).toBe(1);
  expect(read("lib/L.g4")).toBe(lexer);
  expect(banana(["import", "-"], 'A. S ::= "a" ;').stdout).toContain('S.A : "a" ;');
  expect(banana(["import"]).status).toBe(2);
});

describe("a damaged grammar gives a language or a diagnostic", () => {
  const SEEDS = {
    "G.g4": raw`/* top */ grammar G ; options { caseInsensitive = true ; } tokens { X } @members { int i ; }
      file : line * EOF ; line : s ( NL | EOF ) | ~ ( NL | ID ) . ; // ends
      s returns [int v] : 'if' e s ( 'else' s ) ? # If | ID ( ',' ID ) * '=' e # Set | { p() } ? e # Do | ID # Go ;
      e : e '!' | <assoc=right> e '^' e | '-' e | e op = ( '+' | '-' ) e | 'fn' ( ID | s ) | ID | STR | '(' e ? ')' ;
      ID : L ( L | '0' .. '9' ) * ; fragment L : [a-z_\u00e9] ; NL : '\r' ? '\n' ; STR : '"' ( '\\' . | . ) *? '"' ;
      C : '/*' ( C | . ) *? '*/' -> channel ( HIDDEN ) ; WS : [ \t] + -> skip ; Q : '<' -> more , pushMode ( M ) ;
      mode M ; R : ~ [a] -> type ( STR ) , popMode ;`,
    "G.cf": raw`{- top -} entrypoints P ; P . P ::= [ S ] ; terminator S ";" ; separator nonempty E "," ; -- lists
      If . S ::= "if" E S ; Else . S ::= "if" E S "else" S ; Do . S ::= [ E ] ; _ . S ::= S "!" ;
      Add . E ::= E "+" E1 ; Var . E1 ::= Ident ; Con . E1 ::= Con [ [ T ] ] ; coercions E 2 ; separator [ T ] "|" ;
      [ ] . [ T ] ::= ; ( : ) . [ T ] ::= T [ T ] ; rules T ::= "t" | Integer | String "." ; internal I . T ::= Char ;
      token Con upper ( letter - [ "x" ] | '_' | { "ab" } ) * eps ; comment "#" ; comment "(*" "*)" ; layout "if" ;`,
  };

  test.each(Object.keys(SEEDS))("%s", { timeout: 3_600_000 }, (name) => {
    const words = SEEDS[name].split(/(?<= )/);
    const edit = fc.tuple(
      fc.constantFrom("drop", "copy", "replace", "like", "like", "cut"),
      fc.nat(),
      fc.nat(),
      fc.constantFrom(..."'\"\\[{\0\n🍌", ""),
    );
    let languages = 0;
    fc.assert(
      fc.property(fc.array(fc.noBias(edit), { maxLength: 3 }), (edits) => {
        const damaged = [...words];
        for (const [kind, here, there, character] of edits) {
          const at = here % damaged.length;
          const word = damaged[at];
          // A word of the same kind mostly keeps the syntax, and so gets further in.
          const pool = kind === "like" ? words.filter((each) => /^[\w'"]/.test(each) === /^[\w'"]/.test(word)) : words;
          const other = pool[there % pool.length];
          const cut = word.slice(0, there % (word.length + 1)) + character;
          damaged[at] = { drop: "", copy: other + word, cut }[kind] ?? other;
        }
        const result = outcome(() => imported(name, damaged.join("")));
        if (!(result instanceof Failure)) languages++;
        else
          for (const fault of result.diagnostics)
            expect(render(fault)).toMatch(/^G\.\w+:\d+:\d+: error: (?!this grammar is too large)/);
      }),
      runs(80),
    );
    expect(languages).toBeGreaterThan(10);
  });
});
