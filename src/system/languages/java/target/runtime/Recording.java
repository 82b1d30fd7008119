package hashscope;

import java.util.*;

/** Tells a run line by line: before each, whatever has changed since the last. */
final class Recording {
  /** The second is the work of comparing the objects, and is a few seconds' worth. */
  private static final int MOST_STEPS = 100_000, MOST_CELLS = 20_000_000;

  final List<Object> events = new ArrayList<>();
  boolean isCut;
  private int steps;
  private final Rows rows;
  private final Map<Object, Object> told = new HashMap<>();

  Recording(Rows rows) { this.rows = rows; }

  void add(Object... event) {
    if (isCut) return;
    events.add(Arrays.asList(event));
    if (event[0].equals("enter") || event[0].equals("leave")) told.remove("locals");
    if (event[0].equals("step")) isCut = ++steps >= MOST_STEPS || rows.cells > MOST_CELLS;
  }

  /** The groups are the static variables, what the trial holds, and the variables of each running method. */
  void tellChanges(List<Map<String, Object>> groups) {
    if (isCut) return;
    List<Object> values = rows.read(groups);
    isCut = rows.rows == null;
    for (Object row : Json.list(rows.rows)) tell(Json.list(row).get(0), "row", row);
    tell("globals", "globals", values.get(0));
    tell("held", "held", values.get(1));
    if (values.size() > 2) tell("locals", "locals", values.get(values.size() - 1));
  }

  private void tell(Object key, String kind, Object content) {
    if (!content.equals(told.put(key, content))) add(kind, content);
  }
}
