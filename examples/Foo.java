public class Foo {
  public static void main(String[] args) {
    int n = 27, steps = 0;

    // Collatz's sequence, down to 1.
    repeat {
      n = n % 2 == 0 ? n / 2 : 3 * n + 1;
      steps++;
    } until (n == 1);

    // Elsewhere, `repeat` is still a name.
    System.out.println("-".repeat(3) + " " + steps + " steps");
  }
}
