// Example files ignore the kind of a line end, so these cases cannot be plain text.
import { describe, expect, test } from "vitest";
import { rewrite, ruleSet } from "../support/rules.ts";
import { load, run } from "../support/term.ts";

const LAYOUTS = ["keep", "pretty"];
const KINDS = [
  ["CRLF", "\r\n"],
  ["CR", "\r"],
];

const JAVA = `// one
// two

/**
   * three
   */
class A {
  void f(int a, int b) {
    if (a > b) {
      swap a, // four
        b;

      repeat // five
        a++; // six
      until (a > b) /* seven */ ;
    }
    g(a, // eight
      // nine
      b,
      drop);
    drop(); // ten

    // eleven
    twice();
    hi;
  }
}
`;

const GREETING = `idx("java.l") + (| { SimpleStm.hi : "hi" ";" ; } -> "java.l" SimpleStm.hi = 'log("""\n a""");' ; |)`;
const macros = load(`"java-sugar.x" o (idx(src("java-sugar.x")) + ${GREETING})`);

const rules = ruleSet(`use "java.l" ;  use "strategies.rw" ;
  main : Strategy ;  main = topDown(try(Edit)) ;
  strategy Edit {
    Block'{ $before... drop(); $after... twice(); $rest... }' -> '{
      $before...
      once("""\n a""");
      $after...
      $rest...
      once();
    }' ;
    Arguments'($a, $b, drop)' -> '($b, $a, 0, 1)' ;
  }`);

describe.each(KINDS)("an input with %s", (_, end) => {
  const converted = (text) => text.replaceAll("\n", end);

  test.each(LAYOUTS)("gives what LF gives, with its own line ends: %s", (layout) => {
    const output = (text) => run(macros, text, { layout, verifies: true }).output;
    expect(output(converted(JAVA))).toBe(converted(output(JAVA)));
  });

  test.each(LAYOUTS)("does so under rules too: %s", (layout) => {
    const program = JAVA.replace("swap a,", "a =").replace("repeat", "do").replace("until", "while").replace("hi;", "");
    const output = (text) => rewrite(rules, text, { layout, verifies: true });
    expect(output(program)).toContain("once();");
    expect(output(converted(program))).toBe(converted(output(program)));
  });

  test("gives its line ends to a template's token in the canonical layout", () => {
    const { output } = run(macros, converted("{\nhi; }"), { layout: "canonical", start: "Block", verifies: true });
    expect(output).toBe(`{ log ( """${end} a""" ) ; }\n`);
  });

  test("leaves the LF in a token that takes no other line end", () => {
    const term = load(`(| { s.a : "a" ; } -> { s.b : T ; T = "<" [\\n]* ">" ; } s.a = '<\n>' ; |)`);
    expect(run(term, `a${end}`).output).toBe(`<\n>${end}`);
  });

  test.each(LAYOUTS)("gets LF where the target's whitespace has no CR: %s", (layout) => {
    const term = load(`(| { $ = ([ \\n\\r] | "#" [^\\n\\r]*)* ; s.all : w* ; w.a : "a" ; }
      -> { $ = [ \\n]* ; s.all : @line w* ; w.a : "a" ; } s.all = '$1' ; w.a = 'a' ; |)`);
    expect(run(term, converted("a\na\n\na\n"), { layout }).output).toBe("a\na\n\na\n");
  });

  test("a term's own file may have them too", () => {
    const term = `idx("java.l") + (| { SimpleStm.t : "t" ";" ; } -> "java.l"\n  SimpleStm.t = '{\n    f();\n  }' ; |)`;
    expect(run(load(converted(term)), "{\n t;\n}", { start: "Block" }).output).toBe("{\n {\n   f();\n }\n}");
  });
});

test.each(LAYOUTS)("a comment that a CR does not end in the target is ended by LF: %s", (layout) => {
  const language = (rest) => `{ $ = ([ \\n\\r] | "#" ${rest}*)* ; s.all : @line w* ; w.a : "a" ; }`;
  const term = load(`(| ${language("[^\\n\\r]")} -> ${language("[^\\n]")} s.all = '$1' ; w.a = 'a' ; |)`);
  expect(run(term, "# one\r# two\ra\ra\r", { layout }).output).toBe("# one\n# two\na\ra\r");
});

test("with mixed line ends, each ends a comment, and new lines follow the first LF or CRLF", () => {
  const program = "// one\r// two\r\n// three\nclass A { }";
  expect(run(macros, program).output).toBe(program);
  expect(run(macros, program, { layout: "pretty" }).output).toBe("// one\r\n// two\r\n// three\r\nclass A { }\r\n");
});

test("a token that a rule makes of the input's text keeps its line ends", () => {
  const copying = ruleSet(`use { s.one : T ; .two : T T ; T = "<" [^>]* ">" ; } ;
    main : s -> s ;  main(s.one(t)) = s.two(T(text(t)), '<c\nd>') ;`);
  expect(rewrite(copying, "\r\n<a\nb>")).toBe("\r\n<a\nb> <c\r\nd>");
});

test("a C comment ends at a lone CR, and goes on after a backslash at the end of a line", () => {
  const text = "int main() { // a\r f(); // b \\\r\n g();\n /* c *\\\n/ h(); /* d */ }";
  expect(run(load('"c.l"'), text, { layout: "canonical" }).output.trim()).toBe("int main ( ) { f ( ) ; h ( ) ; }");
});
