// Sound with odd factors. With an array of zeros, only a word's last letter counts.
public class Factors {
  static int hash(String word, int[] factors) {
    int total = 0;
    for (int place = 0; place < word.length(); place++) {
      total = total * factors[place % 4] + word.charAt(place);
    }
    return total;
  }
}
