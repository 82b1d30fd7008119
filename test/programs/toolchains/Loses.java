import java.util.*;

public class Loses {
  private final String[] rows = new String[101];

  private int row(String key) {
    return Math.floorMod(key.hashCode(), rows.length);
  }

  public void add(String key) {
    rows[row(key)] = key; // here
  }

  public boolean has(String key) {
    return Objects.equals(rows[row(key)], key);
  }
}
