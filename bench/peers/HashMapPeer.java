import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;

public class HashMapPeer {
  public static void main(String[] args) throws Exception {
    String text = Files.readString(Path.of(args[1]));
    double[] best = {1e9, 1e9, 1e9, 1e9};
    long check = 0;
    for (int round = 0; round < 15; round++) {
      HashMap<String, Integer> map = new HashMap<>();
      check = 0;
      for (int operation = 0; operation < 4; operation++) {
        // New strings each time: a string remembers its hash.
        String[] keys = text.split("\n");
        long started = System.nanoTime();
        check += perform(operation, map, keys);
        best[operation] = Math.min(best[operation], (System.nanoTime() - started) / 1e6);
      }
      check += map.size();
    }
    System.out.printf(Locale.ROOT, "{\"insert\": %f, \"find\": %f, \"update\": %f, \"delete\": %f, \"check\": %d}%n",
        best[0], best[1], best[2], best[3], check);
  }

  static long perform(int operation, HashMap<String, Integer> map, String[] keys) {
    long sum = 0;
    if (operation == 1) for (String key : keys) sum += map.get(key);
    else if (operation == 3) for (String key : keys) map.remove(key);
    else for (String key : keys) map.put(key, operation + 1);
    return sum;
  }
}
