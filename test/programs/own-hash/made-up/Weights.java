// Sound. Nothing here gives the weights.
import java.util.List;

public class Weights {
  static int hash(String word, List<Integer> weights) {
    int total = 0;
    for (int place = 0; place < word.length(); place++) {
      total = total * 31 + word.charAt(place) * weights.get(place % weights.size());
    }
    return total;
  }
}
