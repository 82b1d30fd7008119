package hashscope;

import java.util.*;

/** As much of JSON as Hashscope writes. A number is a Long or a Double. */
final class Json {
  private final String text;
  private int at;

  private Json(String text) { this.text = text; }

  static Object parse(String text) { return new Json(text).value(); }

  @SuppressWarnings("unchecked")
  static Map<String, Object> map(Object value) { return (Map<String, Object>) value; }

  @SuppressWarnings("unchecked")
  static List<Object> list(Object value) { return value == null ? List.of() : (List<Object>) value; }

  static long number(Object value) { return value == null ? -1 : ((Number) value).longValue(); }

  /** Each name is followed by its value. */
  static Map<String, Object> of(Object... parts) {
    Map<String, Object> made = new LinkedHashMap<>();
    for (int at = 0; at < parts.length; at += 2) made.put((String) parts[at], parts[at + 1]);
    return made;
  }

  private Object value() {
    char first = text.charAt(at++);
    if (first == '"') return string();
    if (first == '[' || first == '{') {
      List<Object> items = new ArrayList<>();
      if ("]}".indexOf(text.charAt(at)) >= 0) at++;
      else do items.add(value()); while (",:".indexOf(text.charAt(at++)) >= 0);
      return first == '[' ? items : of(items.toArray());
    }
    int start = at - 1;
    while (",]}".indexOf(text.charAt(at)) < 0) at++;
    if (first == 'n') return null;
    if (first == 't' || first == 'f') return first == 't';
    double number = Double.parseDouble(text.substring(start, at));
    return number == Math.rint(number) ? (Object) (long) number : (Object) number;
  }

  private String string() {
    StringBuilder read = new StringBuilder();
    for (char next; (next = text.charAt(at++)) != '"'; read.append(next)) {
      if (next != '\\') continue;
      next = text.charAt(at++);
      if (next == 'u') next = (char) Integer.parseInt(text.substring(at, at += 4), 16);
      else if ("bfnrt".indexOf(next) >= 0) next = "\b\f\n\r\t".charAt("bfnrt".indexOf(next));
    }
    return read.toString();
  }

  static void write(Object value, StringBuilder out) {
    if (value instanceof String) {
      out.append('"');
      for (char each : ((String) value).toCharArray()) {
        boolean isPlain = each >= ' ' && each <= '~' && each != '"' && each != '\\';
        if (isPlain) out.append(each);
        else out.append("\\u").append(Integer.toHexString(0x10000 | each), 1, 5);
      }
      out.append('"');
    } else if (value instanceof Map) {
      out.append('{');
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
        write(entry.getKey().toString(), out);
        write(entry.getValue(), out.append(':'));
        out.append(',');
      }
      close(out, '}');
    } else if (value instanceof Collection) {
      out.append('[');
      for (Object item : (Collection<?>) value) {
        write(item, out);
        out.append(',');
      }
      close(out, ']');
    } else out.append(value);
  }

  private static void close(StringBuilder out, char bracket) {
    if (out.charAt(out.length() - 1) == ',') out.setLength(out.length() - 1);
    out.append(bracket);
  }
}
