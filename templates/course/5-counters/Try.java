public class Try {
  counters hits;

  public static void main(String[] args) {
    System.out.println(new Try().hits());
  }
}
