// Faulty at any size: line 4 reads past the end of a short word.
public class ThirdLetter {
  static int hash(String word, int size) {
    return (word.charAt(0) * 31 + word.charAt(2)) % size;
  }
}
