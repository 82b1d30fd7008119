package hashscope;

import java.lang.reflect.*;
import java.util.*;

/** Reads a program's objects as rows, without running any of its code. */
final class Rows {
  private static final int MOST_CELLS = 2_000_000, MOST_ITEMS = 100_000;
  private static final long LARGEST = (1L << 53) - 1;
  private static final Object NO_SCALAR = new Object();

  /** An object's type, the names of its fields, and what it holds. */
  private static final class Parts {
    String type = "[]";
    final List<String> names = new ArrayList<>();
    final List<Object> values = new ArrayList<>();
  }

  long cells;
  /** Of the last `read`. Null, if there were too many. */
  List<Object> rows;
  private final Classes classes;
  private final Map<Object, List<Integer>> numbers = new IdentityHashMap<>();
  private final Set<Object> met = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<Object> pending = new ArrayList<>();

  Rows(Classes classes) { this.classes = classes; }

  private static Object scalarOf(Object thing) {
    if (thing == null || thing instanceof String || thing instanceof Boolean || thing instanceof Integer) return thing;
    if (thing instanceof Character) return (int) (Character) thing;
    if (thing instanceof Enum) return ((Enum<?>) thing).ordinal();
    if (thing instanceof StringBuilder || thing instanceof StringBuffer) return thing.toString();
    if (thing instanceof Optional) return scalarOf(((Optional<?>) thing).orElse(null));
    if (thing instanceof OptionalInt) return ((OptionalInt) thing).isPresent() ? ((OptionalInt) thing).getAsInt() : null;
    if (!(thing instanceof Number) || thing.getClass().getClassLoader() != null) return NO_SCALAR;
    double number = ((Number) thing).doubleValue();
    return Double.isNaN(number) ? null : (Object) Math.max(-LARGEST, Math.min(LARGEST, number));
  }

  private static boolean isData(Object thing) {
    return !(thing instanceof AutoCloseable && thing.getClass().getClassLoader() == null || thing instanceof Random || thing instanceof Proxy);
  }

  /** Each group of variables as values. It leaves the rows that they lead to in `rows`. */
  List<Object> read(List<Map<String, Object>> groups) {
    met.clear();
    pending.clear();
    List<Object> values = new ArrayList<>();
    for (Map<String, Object> group : groups) {
      Map<String, Object> own = new LinkedHashMap<>();
      for (Map.Entry<String, Object> each : group.entrySet())
        if (isData(each.getValue())) own.put(each.getKey(), valueOf(each.getValue()));
      values.add(own);
    }
    rows = new ArrayList<>();
    long start = cells;
    for (int at = 0; at < pending.size() && rows != null; at++) {
      Parts parts = partsOf(pending.get(at));
      List<Object> own = new ArrayList<>(parts.values.size());
      // An empty bucket is as good as none.
      for (Object part : parts.values) own.add(parts.names.isEmpty() && isEmptyList(part) ? null : valueOf(part));
      rows.add(List.of(numbers.get(pending.get(at)).get(0), parts.type, parts.names, own));
      if ((cells += own.size() + 4) - start > MOST_CELLS) rows = null;
    }
    return values;
  }

  private boolean isEmptyList(Object thing) {
    return thing instanceof Collection && !classes.isUsers(thing.getClass()) && ((Collection<?>) thing).isEmpty();
  }

  private Object valueOf(Object thing) {
    Object scalar = scalarOf(thing);
    if (scalar != NO_SCALAR) return scalar;
    if (met.add(thing)) pending.add(thing);
    if (!numbers.containsKey(thing)) numbers.put(thing, List.of(numbers.size()));
    return numbers.get(thing);
  }

  private Parts partsOf(Object thing) {
    Parts parts = new Parts();
    Class<?> type = thing.getClass();
    if (type.isArray()) {
      for (int at = 0, length = Math.min(MOST_CELLS, Array.getLength(thing)); at < length; at++) parts.values.add(Array.get(thing, at));
    } else if (classes.isUsers(type)) {
      parts.type = type.getSimpleName();
      for (Field field : classes.fieldsOf(type)) {
        Object value = Classes.valueOf(field, thing);
        if (isData(value) && parts.names.add(field.getName())) parts.values.add(value);
      }
    } else if (thing instanceof Collection) parts.values.addAll((Collection<?>) thing);
    else if (thing instanceof Map) {
      parts.type = "{}";
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) thing).entrySet()) Collections.addAll(parts.values, entry.getKey(), entry.getValue());
    } else if (thing instanceof Map.Entry) {
      parts.type = "Entry";
      Collections.addAll(parts.names, "key", "value");
      Collections.addAll(parts.values, ((Map.Entry<?, ?>) thing).getKey(), ((Map.Entry<?, ?>) thing).getValue());
    } else parts.type = type.getSimpleName();
    return parts;
  }

  Object follow(Object thing, List<Object> path) {
    for (Object part : path) {
      if (thing == null) return null;
      Parts parts = partsOf(thing);
      int at = part instanceof String ? parts.names.indexOf(part) : (int) Json.number(part);
      thing = at >= 0 && at < parts.values.size() ? parts.values.get(at) : null;
    }
    return thing;
  }

  Object resultOf(Object given) {
    Object thing = given instanceof Optional ? ((Optional<?>) given).orElse(null) : given;
    if (scalarOf(thing) != NO_SCALAR) return scalarOf(thing);
    List<Object> values = new ArrayList<>();
    Object many = thing.getClass().isArray() ? partsOf(thing).values : thing;
    Iterator<?> items = many instanceof Iterable ? ((Iterable<?>) many).iterator() : many instanceof Iterator ? (Iterator<?>) many : null;
    if (items == null) {
      for (Object part : partsOf(thing).values) values.add(scalarOf(part) == NO_SCALAR ? null : scalarOf(part));
      return Json.of("is", "object", "values", values);
    }
    for (int count = 0; count < MOST_ITEMS && items.hasNext(); count++) {
      Object item = items.next();
      for (Object part : scalarOf(item) == NO_SCALAR ? partsOf(item).values : Collections.singletonList(item))
        if (part != null && scalarOf(part) != NO_SCALAR) values.add(scalarOf(part));
    }
    return Json.of("is", "items", "values", values);
  }
}
