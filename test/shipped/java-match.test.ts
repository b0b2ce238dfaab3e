// Compiles and runs what match2java.rw writes. The programs keep to Java 17.
import { expect, test } from "vitest";
import { folder, need, SHORT_LIVED_JVM } from "../support/programs.ts";
import { Dice } from "../support/random/dice.ts";

const TIMEOUT = 180_000;

/** The lines that a class `p.Main` with these members prints. `note` collects words for the next line. */
function run(context, members, otherTypes = "") {
  need(context, "javac");
  const work = folder({
    "in/Main.java": `package p;
      import java.util.*;
      import java.util.function.*;

      public class Main {
        static String log = "";
        static <T> T note(T value) { log += " " + value; return value; }
        static void show(String name) { System.out.println(name + ":" + log); log = ""; }
        ${members}
      }
      ${otherTypes}`,
  });
  expect(work.banana(["rewrite", "match2java.rw", "in/Main.java", "-o", "Main.java", "--verify"]).stderr).toBe("");
  expect(work.javac(["--release", "17", "-Xlint:unchecked", "-d", ".", "Main.java"]).stderr).toBe("");
  const { stdout, stderr } = work.spawn("java", [...SHORT_LIVED_JVM, "-cp", ".", "p.Main"]);
  expect(stderr).toBe("");
  return stdout.trim().split(/\r?\n/);
}

const NAT = `
  sealed interface Nat {}
  record Zero() implements Nat { public String toString() { return "0"; } }
  record Suc(Nat before) implements Nat { public String toString() { return "s" + before; } }
  static final Nat ZERO = new Zero(), ONE = new Suc(ZERO), TWO = new Suc(ONE);`;

test("patterns match what they should, and their variables have types", { timeout: TIMEOUT }, (context) => {
  const members = `${NAT}
    enum Color { RED, GREEN }
    record Primitives(int i, long l, double d, char c, boolean b, byte y, float f) {}
    record Boxed(Integer i, Long l, Double d, Character c, Boolean b, String s) {}
    record Pair<A, B>(A left, B right) {}
    interface Source<T> {}
    sealed interface Tree<T extends Comparable<T>> extends Source<List<T>> {}
    record Leaf<T extends Comparable<T>>(T value) implements Tree<T> {}
    record Fork<T extends Comparable<T>>(List<Tree<T>> children) implements Tree<T> {}
    record Call(String name, Nat... args) {}
    record Row(int[] cells) {}

    static void number(Object o) { %match (o) { 1 -> { note("int"); } 1L -> { note("long"); } 1.0 -> { note("double"); } } }
    static <T> T head(List<? extends T> list) { %match (list) { [x, _*] -> { return x; } [] -> { return null; } } }

    public static void main(String[] args) {
      %match (note("a"), note("b"), null) { x, y, null -> { note(y.concat(x)); } _, "b", _ -> { note("again"); } }
      show("subjects");

      %match (new Primitives(-1, 2, -0.5, 'c', true, (byte) 3, 1.5f)) {
        Primitives(-1, 2, -0.5, 'c', true, 3, 1.5f) -> { note("all"); }
        Primitives(1, _, _, _, _, _, _) -> { note("sign"); }
        Primitives(_, _, _, _, false, _, _) -> { note("false"); }
        Primitives(i, 2L, d, c, b, _, _) -> { note(b ? i * d : c); }
      }
      for (Boxed boxed : List.of(new Boxed(1000, 2L, 3.0, 'c', true, "s"), new Boxed(null, null, null, null, null, null)))
        %match (boxed) {
          Boxed(1000, 2, 3, 'c', true, "s") -> { note("boxed"); }
          Boxed(_, _, _, 99, _, _) -> { note("code"); }
          Boxed(null, null, x, x, x, null) -> { note("nulls"); }
        }
      %match (Long.MAX_VALUE, Integer.MIN_VALUE, (int) 'a', Color.GREEN) {
        9223372036854775806L, _, _, _ -> { note("rounded"); }
        _, _, _, Color.RED -> { note("red"); }
        9223372036854775807L, -2147483648, 'a', Color.GREEN -> { note("limits"); }
      }
      number(1); number(1L); number(1.0); number("1"); number(null);
      show("literals");

      Object object = TWO;
      Suc suc = new Suc(ZERO);
      %match (object, TWO, suc) {
        Suc(x), Suc(x), x -> { note(x); }
        all@Suc(inner@Suc(Zero())), _, _ -> { note(all.before() == inner); note(inner.before()); }
        Zero(), _, _ -> { note("zero"); }
        _, _, Suc(Zero()) -> { note("own type"); }
        [_*], _, _ -> { note("list"); }
      }
      %match ((Nat) null, new Suc(null)) { Suc(_), _ -> { note("null"); } x, Suc(x) -> { note("same"); } }
      show("records");

      Tree<String> tree = new Fork<>(List.of(new Leaf<>("ab"), new Fork<>(List.of(new Leaf<>("cde")))));
      Source<List<String>> source = tree;
      %match (tree, source, (Object) tree, new Pair<>("xy", List.of(1, 2))) {
        Fork([Leaf(a), Fork([Leaf(b)])]), _, _, _ -> { Supplier<Integer> size = () -> a.length() + b.length(); note(size.get()); }
        _, Fork([Leaf(a), _]), Fork([Leaf(a), _]), _ -> { note(a.toUpperCase()); }
        _, _, _, Pair(s, [n, rest*]) -> { note(s.length() + n + rest.get(0)); }
      }
      Others.Seq<String> seq = new Others.Cons<>("abc", null);
      %match (seq) { Others.Cons(x, null) -> { note(x.length()); } Cons(x, _) -> { note(x.charAt(0)); } p.Others.Cons(_, _) -> { note("package"); } }
      show("generic");

      Object nested = List.of(List.of(), List.of(ONE, TWO));
      Collection<List<String>> words = new LinkedList<>(List.of(List.of("a", "bc"), Arrays.asList(null, "bc")));
      %match (nested, words) {
        [[], [_*, Suc(x), _*]], _ -> { note(x); }
        _, [[_, w], last@[null, w]] -> { note(w.length() + last.size()); }
      }
      %match (Set.of(1), (List<Nat>) null) { [_], _ -> { note("set"); } _, [_*] -> { note("null"); } }
      %match (List.of(1, 2, 1, 2), List.of(1, 2)) { [x*, x*], x -> { note(x); } [a*, _*], [a*, _] -> { note(a); } }
      note(head(List.of("first")));
      %match ("a,bc".split(",")) { [_, w] -> { note(w.length()); } }
      show("lists");

      %match (new Call("f", ONE, TWO), new Row(new int[] {3, 4, 3}), new Row(null)) {
        Call(_, all@[_*, Suc(x)]), _, _ -> { note(all.length); note(x); }
        Call(_, all), Row([n, _*, n]), _ -> { note(all[0]); note(n + 1); }
        _, _, Row([_*]) -> { note("null"); }
      }
      record Zero(int local) {}
      record If() {}
      %match (new Zero(7), ZERO, new If()) { Zero(n), Main.Zero(), If() -> { note(n); } }
      show("arrays and locals");
      Json.main();
    }`;
  const otherTypes = `
    class Others {
      interface Seq<T> {}
      record Cons<T>(T head, Seq<T> tail) implements Seq<T> {}
    }
    interface Json {
      record Object(java.util.List<Json> values) implements Json {}
      record List<T>(T value) implements Json {}
      record Number(Integer value) implements Json {}
      static void main() {
        %match (new Object(java.util.List.of(new List<>(new Number(1))))) { Object([List(Number(1))]) -> { Main.show("standard names"); } }
      }
    }`;
  expect(run(context, members, otherTypes)).toEqual([
    "subjects: a b ba again",
    "literals: all 0.5 boxed code nulls limits int long double",
    "records: s0 true 0 own type same",
    "generic: 5 AB 5 3 a package",
    "lists: 0 s0 4 [1, 2] [1] first 2",
    "arrays and locals: 2 s0 s0 4 7",
    "standard names:",
  ]);
});

test("jumps and names in an action mean what the user wrote", { timeout: TIMEOUT }, (context) => {
  const members = `${NAT}
    static Nat plus(Nat a, Nat b) {
      %match (a, b) { x, Zero() -> { return x; } x, Suc(y) -> { return new Suc(plus(x, y)); } }
    }
    static List<Integer> sort(List<Integer> list) {
      %match (list) {
        [a*, x, b*, y, c*] -> {
          if (x > y) {
            var swapped = new ArrayList<>(a);
            swapped.add(y); swapped.addAll(b); swapped.add(x); swapped.addAll(c);
            return sort(swapped);
          }
        }
        _ -> { return list; }
      }
    }
    static int reachable(Nat n) { %match (n) { _ -> { return 1; } x -> { return 2; } } return 3; }
    static int depth(Nat n) { %match (n) { Suc(n) -> { return 1 + depth(n); } } return 0; }
    static int partial(Nat n) { %match (n) { Zero() -> { return 0; } } }
    static Function<List<Integer>, Integer> last = list -> { %match (list) { [_*, x] -> { return x; } } };
    record Checked(Nat n) { Checked { %match (n) { Suc(n) -> { note(n); } } } }
    enum Task {
      RUN(n -> { %match (n) { Suc(n) -> { note(n); } } });
      final Consumer<Nat> body;
      Task(Consumer<Nat> body) { this.body = body; }
    }

    public static void main(String[] args) {
      note(plus(ONE, TWO)); note(sort(List.of(3, 1, 2))); note(reachable(ONE)); note(last.apply(List.of(1, 2)));
      try { partial(ONE); } catch (IllegalStateException e) { note("no rule"); }
      show("returns");

      List<Integer> all = List.of(1, 2, 3);
      %match (all) {
        [_*, x, _*] -> {
          while (true) break;
          do { if (x > 0) break; } while (true);
          if (x > 0) for (int y : all) break; else note("never");
          switch (x) { case 1: break; default: note(x); }
          if (x == 2) break;
        }
        _ -> { note("never"); }
      }
      int assigned;
      %match (ONE) { Zero() -> { assigned = 0; break; } _ -> { assigned = 1; } }
      note(assigned);
      show("break");

      for (int limit : all) {
        %match (all) {
          [_*, x, _*] -> {
            for (int y : all) continue;
            switch (limit) { case 1, 2: if (x == limit) continue; }
            note(x);
          }
        }
        note("end");
      }
      x: for (int x : all)
        for (;;) %match (all) { [_*, x, _*] -> { note(x); if (log.length() > 20) break x; continue x; } }
      show("continue");

      for (int round = 0; round < 2; round++) {
        %match (all) {
          [_*, x, rest*] -> {
            %match (rest) { [_*, y, _*] -> { note(10 * x + y); if (round == 0) break; continue; } }
            %match (x + 10) { x -> { note(x); } }
          }
        }
        note("end");
      }
      if (args.length > 0) %match (ONE) { _ -> { note("then"); } } else %match (ONE) { Zero() -> { } _ -> { note("else"); } }
      note(switch (args.length) { default -> { %match (all) { [_*, x, _] -> { yield x; } } yield 0; } });
      show("nested");

      int match = 3, subject_1 = 5, list_1 = 7, matches = 4;
      match_1: %match (all) { [x, _*] -> { x += subject_1 %match + list_1 %matches; note(x); break match_1; } }
      %match (ONE) { Suc(x) -> { UnaryOperator<Integer> twice = x -> 2 * x; note(twice.apply(2) + " " + x); } }
      note(depth(TWO)); new Checked(TWO); Task.RUN.body.accept(ONE);
      show("names");
    }`;
  expect(run(context, members)).toEqual([
    "returns: sss0 [1, 2, 3] 1 2 no rule",
    "break: 2 1",
    "continue: 1 1 2 3 end 1 1 1",
    "nested: 12 11 23 12 13 end 12 else 2",
    "names: 6 4 0 2 s0 0",
  ]);
});

/** Yields the bindings of each solution, in order. A pattern is a number, a name such as `x` or `a*`, or an array. */
function* solutions(pattern, value, bound) {
  if (typeof pattern === "number") {
    if (pattern === value) yield bound;
  } else if (typeof pattern === "string") {
    const name = pattern.replace("*", "");
    if (name === "_") yield bound;
    else if ((bound[name] ?? shown(value)) === shown(value)) yield { ...bound, [name]: shown(value) };
  } else if (Array.isArray(value)) {
    const [item, ...rest] = pattern;
    if (item === undefined && value.length === 0) yield bound;
    const isSegment = typeof item === "string" && item.endsWith("*");
    for (let size = 0; item !== undefined && size <= value.length; size++) {
      if (!isSegment && size !== 1) continue;
      for (const more of solutions(item, isSegment ? value.slice(0, size) : value[0], bound))
        yield* solutions(rest, value.slice(size), more);
    }
  }
}

const shown = (value) => (Array.isArray(value) ? `[${value.map(shown).join(", ")}]` : String(value));

test("list patterns have the solutions that a plain matcher finds, in its order", { timeout: TIMEOUT }, (context) => {
  const dice = new Dice(20);
  const listOf = (element, most) => dice.some(0, most, element);
  const item = () => dice.pick([0, 1, "_", "x", "y", "_*", "_*", "a*", "a*", "b*", "b*"]);
  const patterns = Array.from({ length: 60 }, () => listOf(() => (dice.below(6) ? item() : listOf(item, 3)), 5));
  const bit = () => dice.below(2);
  const values = Array.from({ length: 60 }, () => listOf(() => (dice.below(4) ? bit() : listOf(bit, 2)), 6));

  const variablesOf = (pattern) => [...new Set(shown(pattern).match(/[a-z]/g))];
  const rule = (pattern, i) => `${shown(pattern)} -> { note(List.of(${[i, ...variablesOf(pattern)].join(", ")})); }`;
  const java = (value) => (Array.isArray(value) ? `List.<Object>of(${value.map(java).join(", ")})` : value);
  const members = `
    static void all(List<Object> list) { %match (list) { ${patterns.map(rule).join("\n")} } show("found"); }
    public static void main(String[] args) { ${values.map((value) => `all(${java(value)});`).join("\n")} }`;

  const found = values.map((value) =>
    patterns.flatMap((pattern, i) =>
      [...solutions(pattern, value, {})].map((bound) => shown([i, ...variablesOf(pattern).map((x) => bound[x])])),
    ),
  );
  expect(found.flat().length).toBeGreaterThan(1000);
  expect(run(context, members)).toEqual(found.map((each) => ["found:", ...each].join(" ")));
});
