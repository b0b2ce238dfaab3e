// Change this program or macros.x, and run banana exec again. banana exec --watch does that for you.
public class Main {
  public static void main(String[] args) {
    for (int i = 1; i <= 4; i++) {
      times (4 - i) { System.out.print(" "); }
      times (2 * i - 1) { System.out.print("*"); }
      System.out.println();
    }
    show("banana".length() * 7);
  }
}
