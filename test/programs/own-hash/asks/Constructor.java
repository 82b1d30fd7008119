// Each table asks for its own size.
import java.util.Scanner;

public class Constructor {
  private final String[] slots;

  Constructor() {
    try (Scanner keyboard = new Scanner(System.in)) {
      slots = new String[keyboard.nextInt()];
    }
  }

  int hash(String word) {
    return (int) (Integer.toUnsignedLong(word.hashCode()) % slots.length);
  }
}
