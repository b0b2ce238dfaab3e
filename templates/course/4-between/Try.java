public class Try {
  public static void main(String[] args) {
    int age = 15;
    System.out.println(age between 13 and 19);
    System.out.println(age + 1 < 18);
  }
}
