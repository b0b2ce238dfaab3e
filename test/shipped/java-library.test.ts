// Compiles and runs what the shipped Java extensions write. The programs keep to Java 17.
import { expect, test } from "vitest";
import { folder, need } from "../support/programs.ts";

const TIMEOUT = 120_000;

const program = (members: string) => `import java.util.*;
  import java.util.function.*;

  public class Main {
    static String log = "";
    static <T> T note(String mark, T value) { log += mark; return value; }
    static void show(String name, Object... values) {
      System.out.println((name + " " + Arrays.deepToString(values) + " " + log).trim());
      log = "";
    }
    ${members}
  }`;

/** The lines that a class `Main` with these members prints, once the term has made Java of it. */
function run(context, term: string, members: string) {
  need(context, "javac");
  const work = folder({ "in/Main.java": program(members) });
  expect(work.banana(["run", "-e", term, "in/Main.java", "-o", "Main.java", "--verify"]).stderr).toBe("");
  expect(work.javac(["-Xlint:unchecked", "Main.java"]).stderr).toBe("");
  const { stdout, stderr } = work.spawn("java", ["-cp", ".", "Main"]);
  expect(stderr).toBe("");
  return stdout.trim().split(/\r?\n/);
}

test("?? evaluates each side at most once, wherever it stands", { timeout: TIMEOUT }, (context) => {
  const members = `
    static String none;
    static String shared = none ?? "static";
    String own = none ?? shared ?? "never";
    Supplier<String> later = () -> none ?? own;
    enum Size { ONE(none ?? "enum"); final String text; Size(String text) { this.text = text; } }

    Main(String given) { own = given; }
    Main() { this(none ?? "this"); }

    static String checked() throws java.io.IOException { throw new java.io.IOException("thrown"); }

    public static void main(String[] args) {
      show("first", note("a", "x") ?? note("b", "y"));
      show("chain", note("a", none) ?? note("b", "y") ?? note("c", "z"));
      show("nested", (note("a", none) ?? note("b", none)) ?? note("c", none));
      show("null", null ?? "x", none ?? null ?? "y", none ?? null);

      Integer absent = null, present = 7;
      int count = 0;
      int sum = (absent ?? ++count) + (present ?? ++count);
      Long wide = (Long) null ?? 0;
      show("primitive", sum, count, wide, absent ?? absent);

      try { show("checked", none ?? checked()); } catch (java.io.IOException e) { show("checked", e.getMessage()); }

      Boolean unknown = null, no = false;
      show("precedence", no ?? false || true, unknown ?? true ? 1 : 2, no ? none : none ?? "else", present ?? 1 + 1);

      List<String> missing = null, list = missing ?? new ArrayList<>();
      IntUnaryOperator unset = null, step = unset ?? (n -> n + 1), pick = no ?? true ? step : n -> -n;
      var inferred = null ?? none ?? "four";
      show("types", list, step.applyAsInt(1), pick.applyAsInt(1), inferred.length());

      show("places", shared, new Main().later.get(), Size.ONE.text);

      String left = null, left_1 = "mine";
      show("names", left ?? left ?? left_1);
    }`;
  expect(run(context, `"coalesce2java.x"`, members)).toEqual([
    "first [x] a",
    "chain [y] ab",
    "nested [null] abc",
    "null [x, y, null]",
    "primitive [8, 1, 0, null]",
    "checked [thrown]",
    "precedence [false, 1, else, 7]",
    "types [[], 2, -1, 4]",
    "places [static, this, enum]",
    "names [mine]",
  ]);
});

test("maps, swap, unless and singleton work together", { timeout: TIMEOUT }, (context) => {
  const members = `
    static class Holder { static String whose = "mine"; }
    static class Node { Node next; int value; Node(int value, Node next) { this.value = value; this.next = next; } }
    static class Base { Base(Map<String, Integer> map) { show("super", map); } }
    static class Box<K> extends Base {
      Box() { super(#{ "a": 1 }); }
      Map<K, Box<K>> of(K key) { return #{ key: this }; }
    }

    static singleton Counter implements IntSupplier {
      static int start = 10;
      int count = note("made", start);
      public int getAsInt() { return ++count; }
      String whose() { return Holder.whose; }
    }

    static int branch(boolean a, boolean b) {
      int n = 0;
      if (a) unless (b) n = 1; else n = 2;
      return n;
    }

    static int length(Object o) {
      unless (o instanceof String s) return -1;
      return s.length();
    }

    public static void main(String[] args) {
      show("order", #{ note("a", "z"): note("b", 1), note("c", null): note("d", null), note("e", "z"): note("f", 3), });

      var ages = #{ "a": 1 };
      Map<String, Integer> same = ages;
      ages.put("b", ages.get("a") + 1);
      ages = new TreeMap<>();
      Map<String, Map<String, Object>> nested = #{ "empty": #{}, "full": #{ "n": 1 } };
      Map<String, IntUnaryOperator> steps = #{ "twice": n -> 2 * n };
      show("types", same, nested, steps.get("twice").applyAsInt(4), #{ true ? 1 : 2 : false ? 3 : 4 }.get(1));

      var box = new Box<String>();
      show("this", box.of("k").get("k") == box);

      int old = 1, map = 2, entry = 3, entries = 4;
      swap old, map;
      show("names", #{ old: map++, entry: entries });

      int i = 0;
      int[] a = {2, 5, 1};
      swap i, a[i];
      swap a[i], i;
      show("index", i, a);
      swap a[note("i", 0)], a[note("j", 1)];
      show("twice", a);
      Node node = new Node(1, new Node(2, null));
      swap node.value, (node.next).value;
      show("fields", node.value, node.next.value);

      show("unless", branch(true, false), branch(true, true), branch(false, false), length("ab"), length(1));

      show("late", Counter.start);
      show("single", Counter.getInstance().getAsInt(), Counter.getInstance().getAsInt(), Counter.getInstance().whose());

      repeat unless (i > 1) swap i, old; until (#{ 1: true }.get(old) ?? false);
      show("together", i, old);
    }`;
  expect(run(context, `"java-sugar.x"`, members)).toEqual([
    "order [{z=3, null=null}] abcdef",
    "types [{a=1, b=2}, {empty={}, full={n=1}}, 8, 4]",
    "super [{a=1}]",
    "this [true]",
    "names [{2=1, 3=4}]",
    "index [1, [0, 5, 2]]",
    "twice [[5, 0, 2]] ijji",
    "fields [2, 1]",
    "unless [1, 0, 2, 2, -1]",
    "late [10]",
    "single [11, 12, mine] made",
    "together [2, 1]",
  ]);
});

test("queries run in a Java without loops", { timeout: TIMEOUT }, (context) => {
  const members = `
    record Person(String name, int age) {}

    public static void main(String[] args) {
      var people = List.of(new Person("Ada", 36), new Person("Bo", 9), new Person("Cy", 18));
      List<String> adults = select p.name() from p in note("once", people) where p.age() >= 18;
      show("where", adults);

      List<Number> ages = select p.age() from p in people;
      ages.add(0.5);
      show("all", ages, select null from p in Set.of(1), select p from p in people where false);

      show("inner", select select q.name() from q in people where q.age() < p.age() from p in people);
      show("source", select n + 1 from n in (select p.age() from p in people) where n > 9);

      int select = 1, from = 2, in = 3, where = 4;
      show("names", select x + select from x in List.of(from, in) where x < where - 1);
    }`;
  expect(run(context, String.raw`(idx("java.l") \ "loops.l") + "sql2java.x"`, members)).toEqual([
    "where [[Ada, Cy]] once",
    "all [[36, 9, 18, 0.5], [null], []]",
    "inner [[[Bo, Cy], [], [Bo]]]",
    "source [[37, 19]]",
    "names [[3]]",
  ]);
});

test("the macros of java-macros.x evaluate each operand once, and capture no name", { timeout: TIMEOUT }, (context) => {
  const members = String.raw`
    static class Bean {
      property int value = 1;
      property int[] sizes = {2, 3};
      property List<String> élèves;
    }

    static class Builder {}
    static data class Point(int x, double y) implements Comparable<Point> {
      public int compareTo(Point other) { return x - other.x; }
    }
    static data class Odd(String other, int that, Builder value) {}
    static data class Unit() {}
    record Line(Point owner, Point end) {}

    static String failure(Runnable action) {
      try { action.run(); return "none"; } catch (AssertionError e) { return e.getMessage(); }
    }
    static int checked(int n) throws java.io.IOException { return n; }
    static int minus(int a, int b) { return a - b; }

    static void classes() {
      var bean = new Bean();
      bean.setValue(bean.getValue() + 1);
      bean.setÉlèves(List.of("a"));
      show("property", bean.getValue(), bean.getSizes(), bean.getÉlèves());

      Point.PointBuilder half = Point.builder().y(0.5);
      Point p = half.x(1).build(), q = new Point(1, 0.5);
      show("data", p, p.x(), p.equals(q), p.hashCode() == q.hashCode(), p.compareTo(half.x(3).build()));
      show("unequal", p.equals(new Point(1, 1)), p.equals(null), p.equals("p"), p.hashCode() == new Point(2, 0.5).hashCode());
      var odd = Odd.builder().that(1).build();
      show("odd", odd, odd.equals(new Odd(null, 1, null)), odd.equals(new Odd("", 1, new Builder())));
      data class Local(char c) {}
      show("small", new Unit(), new Unit().equals(Unit.builder().build()), Local.builder().c('c').build());
    }

    static void comprehensions() throws java.io.IOException {
      int[] items = {1, 2, 3};
      int sample = 0;
      var lazy = #[note("e", item * y) for item in note("s", items) if note("t", item > 1) for y in List.of(1, 10) if y > 1];
      show("comprehension", lazy, lazy.get(0) + 1);
      List<Number> wide = #[checked(n) + sample++ for n in items];
      wide.add(0.5);
      var rows = #[#[word + n for n in items if n < 3] for word in List.of("a", "b")];
      show("typed", wide, rows, rows.get(1).get(0).length(), #[s for s in new String[] {null}], #[n for n in items if false]);
      show("pattern", #[s.length() for o in List.<Object>of(1, "ab") if o instanceof String s]);
    }

    static void assertions() {
      #assert note("a", true) : note("b", "unused");
      show("holds");
      show("fails", failure(() -> { #assert note("a", "\\u000a\"").isEmpty() : 1 + 2; }));
      show("lines", failure(() -> { if (true) #assert 1 > // no
2; else return; }));
    }

    static void strings() {
      int $ = 1;
      show("string", $"{$}{$ + 1}  // {{{note("a", 'c')}}}\t\"\u0041\101{null}{$ > 0 ? $"<{note("b", $)}>" : ""}", $"".length());
    }

    static void destructuring() {
      let (entry, rest) = note("a", Map.entry("k", List.of(1, 2, 3, 4)));
      let (a, b) = Map.entry(rest, entry);
      let [one, two, three] = note("b", a);
      let {owner, end} = note("c", new Line(new Point(1, 2), null));
      let {y, x} = owner;
      show("let", b.length(), one + two + three, end, x, y);
    }

    static void counting() {
      int end = 3, was = 1, inc = 2;
      for (i = note("a", was) to note("b", end + 3) by note("c", inc)) { log += i; end = 0; }
      show("for");
      for (i = 3 to 1 by -1) for (j = i to 2) log += $"{i}{j};";
      show("down");
      for (i = Integer.MAX_VALUE - 1 to Integer.MAX_VALUE) log += "+";
      for (i = Integer.MIN_VALUE + 2 to Integer.MIN_VALUE by -2) log += "-";
      show("overflow");
      rows: for (i = 1 to 9) for (j = 1 to 9) { if (j > i) continue rows; if (i > 2) break rows; log += j; }
      if (end > 0) for (i = 1 to 2) log += "no"; else log += "else";
      show("jumps");
    }

    static void pipelines() {
      show("pipeline", note("a", 10) |> minus(note("b", 3)) |> Math.max(note("c", 1) |> minus(1)) |> String.valueOf());
      unless (false) "statement" |> show(#[n |> minus(1) for n in #{ 1: 2 }.values()], $"{(String) null ?? "or"}");
    }

    public static void main(String[] args) throws Exception {
      classes();
      comprehensions();
      assertions();
      strings();
      destructuring();
      counting();
      pipelines();
    }`;
  const lineOf = (text) =>
    program(members)
      .split("\n")
      .findIndex((line) => line.includes(text)) + 1;
  expect(run(context, `"java-macros.x"`, members)).toEqual([
    "property [2, [2, 3], [a]]",
    "data [Point(x=1, y=0.5), 1, true, true, -2]",
    "unequal [false, false, false, false]",
    "odd [Odd(other=null, that=1, value=null), true, false]",
    "small [Unit(), true, Local(c=c)]",
    "comprehension [[20, 30], 21] sttete",
    "typed [[1, 3, 5, 0.5], [[a1, a2], [b1, b2]], 2, [null], []]",
    "pattern [[2]]",
    "holds [] a",
    String.raw`fails [Main.java:${lineOf('"fails"')}: note("a", "\\u000a\"").isEmpty(): 3] a`,
    `lines [Main.java:${lineOf('"lines"')}: 1 > // no`,
    "2]",
    'string [12  // {c}\t"AAnull<1>, 0] ab',
    "let [1, 6, null, 1, 2.0] abc",
    "for [] abc135",
    "down [] 22;11;12;",
    "overflow [] ++--",
    "jumps [] 112else",
    "pipeline [7] abc",
    "statement [[1], or]",
  ]);
});

test("they give no valid Java another meaning", { timeout: TIMEOUT }, () => {
  const names = ["assert", "comprehension", "data", "destructuring", "for", "interpolation", "pipeline", "property"];
  const term = names.map((name) => `"${name}2java.x"`).join(" + ");
  const { stdout } = folder().banana(["check", "-e", term, "--json", "--timeout", "100"]);
  expect(JSON.parse(stdout)).toMatchObject({ verdict: "unambiguous", takeovers: [] });
});

test("** is a power of doubles, and is proved beside the other macros", { timeout: TIMEOUT }, (context) => {
  const term = `"java-macros.x" + "power2java.x" + "sql2java.x"`;
  const { stdout } = folder().banana(["check", "-e", term, "--json", "--timeout", "100"]);
  expect(JSON.parse(stdout)).toMatchObject({ verdict: "unambiguous" });
  const members = `public static void main(String[] args) {
    Integer none = null;
    show("power", 2 ** 3 ** 2, -2 ** 2, 2 ** -1, 3 * 2 ** 2, (int) 2 ** 10, (none ?? 3) ** 2, note("a", 2) ** note("b", 2));
  }`;
  expect(run(context, term, members)).toEqual(["power [512.0, -4.0, 0.5, 12.0, 1024, 9.0, 4.0] ab"]);
});
