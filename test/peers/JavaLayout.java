import java.io.*;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.*;

/** Inserts each line into a real HashMap, then prints its size and where every key is. */
public class JavaLayout {
  public static void main(String[] args) throws Exception {
    var map = new HashMap<Object, Boolean>();
    new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
        .lines()
        .forEach(line -> map.put(args.length > 0 ? (Object) Long.parseLong(line) : line, true));
    Object[] table = (Object[]) opened(HashMap.class, "table").get(map);
    Field next = opened(Class.forName("java.util.HashMap$Node"), "next");
    var out = new PrintWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8));
    out.print(table.length + "\n");
    for (int bucket = 0; bucket < table.length; bucket++) {
      for (Object node = table[bucket]; node != null; node = next.get(node)) {
        out.print(bucket + "\t" + ((Map.Entry<?, ?>) node).getKey() + "\n");
      }
    }
    out.flush();
  }

  private static Field opened(Class<?> type, String name) throws Exception {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
