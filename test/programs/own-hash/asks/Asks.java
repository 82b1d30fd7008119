// The size is typed in as the class is loaded.
import java.util.Scanner;

public class Asks {
  static final int SIZE = new Scanner(System.in).nextInt();
  static final String[] slots = new String[SIZE];

  static int hash(String word) {
    return (int) (Integer.toUnsignedLong(word.hashCode()) % SIZE);
  }
}
