import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import java.util.function.Function;

/**
 * Times one hash in HashSet: `text|integers KEYS ABSENT_KEYS HASH`. Prints nanoseconds an operation as JSON. Each hash
 * has a process of its own, since the JIT stops inlining hashCode once HashMap has met several classes.
 */
public class Tables {
  static final int ROUNDS = 60;

  record FnvText(String text) {
    public int hashCode() {
      int hash = 0x811c9dc5;
      for (int at = 0; at < text.length(); at++) hash = (hash ^ text.charAt(at)) * 0x01000193;
      return hash;
    }
  }

  /** For ASCII. */
  record MurmurText(String text) {
    public int hashCode() {
      int hash = 0, block = 0, length = text.length();
      for (int at = 0; at < length; at++) {
        block |= text.charAt(at) << 8 * (at & 3);
        if ((at & 3) < 3) continue;
        hash = absorb(hash, block);
        block = 0;
      }
      return finish(hash ^ mix(block) ^ length);
    }
  }

  record FnvId(long id) {
    public int hashCode() {
      int hash = 0x811c9dc5;
      for (int shift = 0; shift < 64; shift += 8) hash = (hash ^ (int) (id >>> shift & 0xff)) * 0x01000193;
      return hash;
    }
  }

  record MurmurId(long id) {
    public int hashCode() {
      return finish(absorb(absorb(0, (int) id), (int) (id >>> 32)) ^ 8);
    }
  }

  record MixedId(long id) {
    public int hashCode() {
      int hash = (int) id;
      for (int round = 0; round < 2; round++) hash = (hash >>> 16 ^ hash) * 0x45d9f3b;
      return hash >>> 16 ^ hash;
    }
  }

  static int mix(int block) {
    return Integer.rotateLeft(block * 0xcc9e2d51, 15) * 0x1b873593;
  }

  static int absorb(int hash, int block) {
    return Integer.rotateLeft(hash ^ mix(block), 13) * 5 + 0xe6546b64;
  }

  static int finish(int hash) {
    hash = (hash ^ hash >>> 16) * 0x85ebca6b;
    hash = (hash ^ hash >>> 13) * 0xc2b2ae35;
    return hash ^ hash >>> 16;
  }

  static final Map<String, Function<String, Object>> KEYS =
      Map.of(
          "text default", text -> text,
          "text fnv1a32", FnvText::new,
          "text murmur3", MurmurText::new,
          "integers default", Long::valueOf,
          "integers fnv1a32", text -> new FnvId(Long.parseLong(text)),
          "integers murmur3", text -> new MurmurId(Long.parseLong(text)),
          "integers integer-mix", text -> new MixedId(Long.parseLong(text)));

  /** New objects each time, since a String remembers its hash. */
  static Object[] fresh(List<String> lines, Function<String, Object> make) {
    return lines.stream().map(line -> make.apply(new String(line.getBytes(), StandardCharsets.UTF_8))).toArray();
  }

  /** Inserts every key, finds it, and looks for an absent one. */
  static double time(Object[] inserted, Object[] present, Object[] absent) {
    long started = System.nanoTime();
    Set<Object> set = new HashSet<>();
    int found = 0;
    for (Object key : inserted) set.add(key);
    for (Object key : present) if (set.contains(key)) found++;
    for (Object key : absent) if (set.contains(key)) found++;
    if (found != present.length) throw new AssertionError();
    return (System.nanoTime() - started) / (2.0 * present.length + absent.length);
  }

  public static void main(String[] args) throws Exception {
    Function<String, Object> make = KEYS.get(args[0] + " " + args[3]);
    List<String> keys = Files.readAllLines(Path.of(args[1])), absent = Files.readAllLines(Path.of(args[2]));
    double best = Double.MAX_VALUE;
    for (int round = 0; round < ROUNDS; round++)
      best = Math.min(best, time(fresh(keys, make), fresh(keys, make), fresh(absent, make)));
    System.out.println("{\"" + args[3] + "\":" + best + "}");
  }
}
