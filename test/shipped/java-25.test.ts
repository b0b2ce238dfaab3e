// Compares java.l with javac 25, and runs what the extensions write in Java 25's new places.
import path from "node:path";
import { expect, test } from "vitest";
import { folder, need, SHORT_LIVED_JVM } from "../support/programs.ts";
import { load, ROOT, run } from "../support/term.ts";

/** .ci/run installs a JDK 25 there. The other tests use whichever JDK is on the path. */
const JAVA = path.join(process.env.JAVA25_HOME ?? path.join(ROOT, "node_modules/.jdk25"), "bin/java");
const OPTIONS = { timeout: 180_000 };

/** For each text in the file, prints "refused" or the number of its literals and names. It compiles only if asked to. */
const JUDGE = `import com.sun.source.tree.*;
import com.sun.source.util.*;
import javax.tools.*;

void main(String[] args) throws Exception {
  var compiler = ToolProvider.getSystemJavaCompiler();
  var manager = compiler.getStandardFileManager(null, null, null);
  boolean compiles = args[0].equals("compile");
  var files = new ArrayList<JavaFileObject>();
  for (var text : Files.readString(Path.of("texts")).split("\\0"))
    files.add(SimpleJavaFileObject.forSource(URI.create("text:///Text" + files.size() + ".java"), text));
  for (var batch : compiles ? files.stream().map(List::of).toList() : List.of(files)) {
    var faults = new DiagnosticCollector<JavaFileObject>();
    var task = (JavacTask) compiler.getTask(null, manager, faults, List.of("-Xmaxerrs", "1000000", "-proc:none"), null, batch);
    var units = task.parse();
    if (compiles && faults.getDiagnostics().isEmpty()) task.analyze();
    var refused = new HashSet<URI>();
    for (var fault : faults.getDiagnostics()) if (fault.getKind() == Diagnostic.Kind.ERROR) refused.add(fault.getSource().toUri());
    for (var unit : units) {
      var count = new int[1];
      new TreeScanner<Void, Void>() {
        public Void visitLiteral(LiteralTree tree, Void none) { count[0]++; return null; }
        public Void visitIdentifier(IdentifierTree tree, Void none) { count[0]++; return null; }
      }.scan(unit, null);
      IO.println(refused.contains(unit.getSourceFile().toUri()) ? "refused" : count[0]);
    }
  }
}`;

function javac(action, texts) {
  const ran = folder({ "Judge.java": JUDGE, texts: texts.join("\0") }).spawn(JAVA, [
    ...SHORT_LIVED_JVM,
    "Judge.java",
    action,
  ]);
  expect(ran.status, ran.stderr).toBe(0);
  return ran.stdout.trimEnd().split(/\r?\n/);
}

const java = load('"java.l"');

function banana(text, layout = "keep") {
  try {
    return run(java, text, { layout }).output;
  } catch (thrown) {
    // Only a syntax error counts as a refusal, and an ambiguity does not.
    if (thrown.diagnostics?.[0].message.match(/^expected|another spelling/)) return "refused";
    throw thrown;
  }
}

const inMain = (statements) => `record P(Object x, Object y) {}
Object o;
void f(BiConsumer<Object, Object> each) {}
void main() throws Exception { ${statements} }`;

const VALID = [
  "void main() {}",
  "int count = 0, other; void main(String[] args) { count++; }",
  "; class A {} ; static <T> T id(T x) { return x; } ; enum E {} @Deprecated public void main() {} record R() {} int[] late = {};",
  "import java.util.List; import module java.sql; import static java.lang.Math.*; void main() {}",
  "record R() {} int record; int module; int open; void main() {}",
  "import module java.base; class A { List<String> names; }",
  "class A { A(int n) { if (n < 0) throw new Error(); int m = n; super(); n++; } A() { ; this(1); } }",
  "class A { int x; A() { x = 1; class L {} <String>this(1); } A(int n) {} }",
  "class A { class B {} } class C extends A.B { C(A a) { a.hashCode(); a.super(); } }",
  "class A implements AutoCloseable { public void close() { try (this; A.this;) {} } }",
  ...[
    "int _ = 1, a = 2, _ = 3; final var _ = a; int[] _ = {1};",
    "for (int _ = 1, i = 0; i < 1; i++) {} for (final var _ : new int[0]) {}",
    "try (var _ = new StringReader(null); final Reader _ = null) {} catch (final Error | RuntimeException _) {}",
    "Consumer<Object> one = _ -> {}, two = (_) -> {}, three = (Object _) -> {}, four = (var _) -> {};",
    "f((_, _) -> {}); f((a, _) -> {}); f((_, b) -> {}); f((var a, final var _) -> {});",
    "Consumer<int[]> many = (int... _) -> {};",
    "interface T { void f(int a, int b, int c, int d); } T t = (a, b, _, d) -> {};",
    "if (o instanceof String _ || o instanceof final Integer _) {}",
    "if (o instanceof P(_, _) || o instanceof P(var _, _) || o instanceof P(P(_, String _), Object _)) {}",
    "if (o instanceof P(_, P(var a, _))) a.hashCode();",
    "switch (o) { case String _, Integer _, P(_, _) -> {} default -> {} }",
    "switch (o) { case String _, P(_, String _) when o != null: break; case Long _ when o == null: default: }",
    "int _x = 1, __ = _x, _$ = __; char tab = '\\u005c\\u0074'; int \\u0079ield = 0;",
  ].map(inMain),
];

const INVALID = [
  "void main() {} import java.util.List;",
  "void main() {} }",
  "void main() {} count++;",
  "import module java.*; class A {}",
  "import static module java.base; class A {}",
  "class _ {}",
  "class A { void _() {} }",
  "class A { A() { super(); this(); } }",
  "class A { A() { if (true) super(); } }",
  "class A { A() { { super(); } } }",
  "class A { void f() { super(); } }",
  ...[
    "int _;",
    "int _[] = {};",
    "int a = _;",
    "_ = 1;",
    "_: for (;;) {}",
    "o._();",
    "for (int _[] : new int[0][0]) {}",
    "try (_) {}",
    "try ((this)) {}",
    "f((_, var b) -> {});",
    "f((a, _,) -> {});",
    "if (o instanceof _) {}",
    "if (o instanceof _ x) {}",
    "if (o instanceof P(_ _, _)) {}",
    "if (o instanceof P(_, _) _) {}",
    "switch (o) { case _ -> {} }",
    "switch (o) { case String _, _ -> {} }",
    "switch (o) { case String _, null -> {} default -> {} }",
    "switch (o) { case String _ when true, Integer _ -> {} default -> {} }",
    "int \\u0069f = 0;",
  ].map(inMain),
];

test("java.l and javac accept and refuse the same programs", OPTIONS, (context) => {
  need(context, JAVA);
  const verdicts = javac("compile", [...VALID, ...INVALID]);
  expect([...VALID, ...INVALID].filter((_, i) => verdicts[i] === "refused")).toEqual(INVALID);
  expect(VALID.map((text) => banana(text))).toEqual(VALID);
  expect(INVALID.filter((text) => banana(text) !== "refused")).toEqual([]);
  const pretty = VALID.map((text) => banana(text, "pretty"));
  expect(javac("parse", pretty)).toEqual(javac("parse", VALID));
});

test("comments and literals end where they do for javac, however they are spelled", OPTIONS, (context) => {
  need(context, JAVA);
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const upTo = (length, pieces) =>
    length === 0 ? [""] : ["", ...pieces.flatMap((each) => upTo(length - 1, pieces).map((rest) => each + rest))];
  const bodies = (length, characters) =>
    upTo(
      length,
      [...characters].flatMap((each) => [each, escaped(each)]),
    );
  const texts = [
    ...bodies(4, "\\*/").map((body) => `/*${body}, b /**/`),
    ...bodies(2, "*/").map((start) => `${start}, b //*/`),
    ...bodies(4, "\\\n").map((body) => `//${body}, b`),
    ...bodies(4, '\\"').flatMap((body) => [`, "${body}, b //"`, `, """\n${body}"", b //"""`]),
    ...bodies(3, "\\'1t").map((body) => `, '${body}'`),
  ].map((part) => `class A { int x = f(a ${part}\n); }`);
  const expected = javac("parse", texts);
  // The canonical layout drops what banana takes for a comment, so javac then counts the tokens that banana has seen.
  const outputs = texts.map((text) => banana(text, "canonical"));
  const found = javac("parse", outputs);
  expect(texts.filter((_, i) => found[i] !== expected[i])).toEqual([]);
  expect(expected.filter((each) => each !== "refused").length).toBeGreaterThan(texts.length / 3);
});

test("the extensions work in a compact source file, before super(…), and with _", OPTIONS, (context) => {
  need(context, JAVA);
  const work = folder({
    "all.x": '"java-macros.x" + "sql2java.x"',
    "in/Main.java": `import module java.base;
      property int unused = 7;
      static singleton Clock { int now() { return 12; } }
      static data class Point(int x, int y) {}
      class Base { Base(String text) { IO.print(text + " "); } }
      class Derived extends Base {
        Derived(int a, int b, String name) {
          unless (a < b) swap a, b;
          let [_, second, _] = List.of(1, 2, 3);
          super($"{a}{b}{second}{name ?? "?"}");
        }
      }
      void main() {
        new Derived(5, 4, null);
        let (_, value) = Map.entry("k", "v");
        for (_ = 1 to 2) for (_ = 1 to 2) IO.print(value);
        IO.print(#[unused + x for _ in List.of(1, 2) for x in List.of(10) for _ in List.of(3)]);
        IO.print(select unused from _ in List.of(1, 2) where getUnused() > 0);
        IO.print(Clock.getInstance().now() + " " + Point.builder().x(1).build());
      }`,
  });
  expect(work.banana(["run", "all.x", "in/Main.java", "-o", "Main.java", "--verify"]).stderr).toBe("");
  const ran = work.spawn(JAVA, [...SHORT_LIVED_JVM, "Main.java"]);
  expect(ran.stdout, ran.stderr).toBe("452? vvvv[17, 17][7, 7]12 Point(x=1, y=0)");
});
