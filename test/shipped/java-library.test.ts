// Compiles and runs what the shipped Java extensions write. The programs keep to Java 17.
import { expect, test } from "vitest";
import { folder, need } from "../support/programs.ts";

const TIMEOUT = 120_000;

/** The lines that a class `Main` with these members prints, once the term has made Java of it. */
function run(context, term: string, members: string) {
  need(context, "javac");
  const work = folder({
    "in/Main.java": `import java.util.*;
      import java.util.function.*;

      public class Main {
        static String log = "";
        static <T> T note(String mark, T value) { log += mark; return value; }
        static void show(String name, Object... values) {
          System.out.println((name + " " + Arrays.deepToString(values) + " " + log).trim());
          log = "";
        }
        ${members}
      }`,
  });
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
