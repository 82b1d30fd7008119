package hashscope;

import java.io.*;
import java.lang.reflect.*;
import java.nio.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;

/**
 * Runs one routine of a harness in Java; own-hash/batch.ts describes the arguments and files. Before them come the
 * class that has the routines and the name of its file.
 */
public final class Driver {
  private static final int MASK = 1, LAST = 2, SAME_AS_LAST = 4;
  private static final int FEW_KEYS = 64, PROBE_ROUNDS = 6, GROWTH_SIZE = 1000;

  private static String routine, kind;
  private static int first, flushEvery, size, ownSize, seed, count;
  private static ByteBuffer keys;
  private static ByteArrayInputStream typed;
  private static OutputStream results;
  private static PrintStream notes;
  private static final ByteBuffer record = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN);
  private static final Map<String, Field> fields = new HashMap<>();

  private static int current = -1, rounds, cell, width;
  private static boolean hasResult, hasEquality;
  private static Object previous;

  private static void note(String name, Object value) {
    notes.println(name + " " + value);
  }

  private static int offsetOf(int key) {
    return 8 + 4 * count + keys.getInt(4 + 4 * key);
  }

  public static boolean hashscope_next() throws IOException {
    if (current >= 0) {
      if (!hasResult && routine.equals("index")) note("missed", current);
      results.write(record.array());
      if (current % flushEvery == 0) results.flush();
    }
    if (current < 0) typed.mark(0);
    typed.reset();
    current = current < 0 ? first : current + 1;
    hasResult = false;
    rounds = cell = 0;
    if (current < count) keys.position(offsetOf(current));
    return current < count;
  }

  public static long hashscope_integer_cell() {
    cell++;
    return keys.getLong();
  }

  public static double hashscope_float_cell() {
    cell++;
    return keys.getDouble();
  }

  public static byte[] hashscope_bytes_cell() {
    boolean isField = kind.startsWith("record:");
    int end = isField ? keys.position() : offsetOf(current + 1);
    while (isField && keys.get(end) != 0) end++;
    byte[] bytes = new byte[end - keys.position()];
    keys.get(bytes);
    if (isField) keys.get();
    cell++;
    return bytes;
  }

  public static String hashscope_text_cell() {
    return new String(hashscope_bytes_cell(), StandardCharsets.UTF_8);
  }

  public static double hashscope_float_in(String text) {
    return Double.parseDouble(text.replaceAll("(?i)nan", "NaN").replaceAll("(?i)inf(inity)?", "Infinity"));
  }

  public static Optional<String> hashscope_optional_cell() {
    return Optional.of(hashscope_text_cell()).filter(text -> !text.isEmpty());
  }

  public static <T> List<T> hashscope_list_cell(java.util.function.Function<String, T> read) {
    List<T> items = new ArrayList<>();
    for (String item : hashscope_text_cell().split(";")) if (!item.isEmpty()) items.add(read.apply(item));
    return items;
  }

  public static <T> T hashscope_array(Class<T> type, List<?> items) {
    Object array = Array.newInstance(type.getComponentType(), items.size());
    for (int at = 0; at < items.size(); at++) Array.set(array, at, items.get(at));
    return type.cast(array);
  }

  private static Object boxed(long value) {
    return value == (int) value ? (Object) (int) value : (Object) value;
  }

  public static Object hashscope_boxed_cell() {
    return boxed(hashscope_integer_cell());
  }

  /** For a field whose type is a variable. */
  public static Object hashscope_any_cell() {
    switch (kind.charAt("record:".length() + cell)) {
      case 'i': case 'u': return hashscope_boxed_cell();
      case 'f': return hashscope_float_cell();
      case 'b': return hashscope_integer_cell() != 0;
      case 'c': return (char) hashscope_integer_cell();
      case 'I': return boxed(Long.parseLong(hashscope_text_cell()));
      case 'F': return hashscope_float_in(hashscope_text_cell());
      default: return hashscope_text_cell();
    }
  }

  /** An object with these fields set, given as names and values in turn. */
  public static <T> T hashscope_make(Class<T> type, Object... values) throws ReflectiveOperationException {
    T made = blank(type);
    for (int at = 0; at < values.length; at += 2) fieldOf(type, (String) values[at]).set(made, values[at + 1]);
    return made;
  }

  private static <T> T blank(Class<T> type) throws ReflectiveOperationException {
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (constructor.getParameterCount() > 0) continue;
      constructor.setAccessible(true);
      return type.cast(constructor.newInstance());
    }
    Class<?> unsafe = Class.forName("sun.misc.Unsafe");
    return type.cast(unsafe.getMethod("allocateInstance", Class.class).invoke(fieldOf(unsafe, "theUnsafe").get(null), type));
  }

  private static Field fieldOf(Class<?> type, String name) {
    return fields.computeIfAbsent(type.getName() + " " + name, unused -> {
      for (Class<?> holder = type; ; holder = holder.getSuperclass()) {
        for (Field field : holder.getDeclaredFields()) {
          if (!field.getName().equals(name)) continue;
          field.setAccessible(true);
          return field;
        }
      }
    });
  }

  /** An `equals` that takes another type than Object shows that equality was meant, though no map calls it. */
  private static boolean definesEquals(Class<?> type) {
    return type != Object.class
        && (Arrays.stream(type.getDeclaredMethods()).anyMatch(method -> method.getName().equals("equals") && method.getParameterCount() == 1)
            || definesEquals(type.getSuperclass()));
  }

  public static void hashscope_equal(Object key) {
    if (previous == null) hasEquality = definesEquals(key.getClass());
    hashscope_index(!hasEquality ? -1 : previous != null && key.equals(previous) ? 1 : 0);
    previous = key;
  }

  private static long result(long value, int bytes) {
    if (hasResult) return value;
    hasResult = true;
    record.putLong(0, value);
    if (width != bytes) note("width", width = bytes);
    return value;
  }

  public static int hashscope_result(int value) { return (int) result(value, 4); }
  public static long hashscope_result(long value) { return result(value, 8); }
  public static void hashscope_index(long index) { record.putLong(8, index); }
  public static void hashscope_truth(boolean value) { hashscope_index(value ? 1 : 0); }
  public static void hashscope_probe(long slot) { note("probe", current + " " + slot); }
  public static boolean hashscope_again() { return ++rounds <= PROBE_ROUNDS; }
  public static int hashscope_size() { return size; }
  public static int hashscope_seed() { return seed; }
  public static int hashscope_length() { return offsetOf(current + 1) - offsetOf(current); }

  public static void hashscope_capacity(Object held) {
    if (held instanceof List) note("capacity", ((List<?>) held).size());
    else if (held != null && held.getClass().isArray()) note("capacity", Array.getLength(held));
  }

  public static long hashscope_divisor(long divisor, int flags) {
    int mask = flags & MASK;
    if ((flags & LAST) != 0 && current >= 0 && count <= FEW_KEYS) note("divisor", divisor == 0 ? 0 : divisor + mask);
    boolean isReplaced = divisor == 0 || (ownSize >= 0 && ((flags & SAME_AS_LAST) != 0 || divisor + mask == ownSize));
    return isReplaced ? size - mask : divisor;
  }

  public static int hashscope_divisor(int divisor, int flags) { return (int) hashscope_divisor((long) divisor, flags); }

  public static double hashscope_divisor(double divisor, int flags) { return divisor % 1 == 0 ? hashscope_divisor((long) divisor, flags) : divisor; }

  private static boolean isGrowing() { return current >= 0 && routine.startsWith("growth"); }
  public static int hashscope_count(int value) { return isGrowing() ? current : value; }
  public static long hashscope_count(long value) { return isGrowing() ? current : value; }
  public static double hashscope_count(double value) { return isGrowing() ? current : value; }
  public static int hashscope_limit(int value) { return isGrowing() ? GROWTH_SIZE : value; }
  public static long hashscope_limit(long value) { return isGrowing() ? GROWTH_SIZE : value; }
  public static double hashscope_limit(double value) { return isGrowing() ? GROWTH_SIZE : value; }

  private static void fail(Throwable thrown, String file) {
    Throwable error = thrown;
    while (error.getCause() != null) error = error.getCause();
    String message = error.toString().replaceFirst("^java\\.\\w+\\.", "").replaceAll("\\p{Cntrl}", " ").replaceAll("[\"\\\\]", "\\\\$0");
    int line = Arrays.stream(error.getStackTrace())
        .filter(frame -> file.equals(frame.getFileName()))
        .mapToInt(StackTraceElement::getLineNumber).findFirst().orElse(0);
    String key = current >= 0 ? ", \"key\": " + current : "";
    note("error", "{\"message\": \"" + message + "\", \"isFatal\": false, \"line\": " + line + key + "}");
  }

  public static void main(String[] args) throws IOException {
    routine = args[2];
    kind = args[5];
    int[] numbers = Arrays.stream(args, 6, 12).mapToInt(number -> (int) Long.parseLong(number)).toArray();
    first = numbers[0];
    flushEvery = numbers[1];
    size = numbers[2];
    ownSize = numbers[3];
    seed = numbers[4];
    // In case whoever started this is no longer there to stop it.
    new Timer(true).schedule(new TimerTask() {
      public void run() { Runtime.getRuntime().halt(1); }
    }, 1000L * numbers[5]);
    keys = ByteBuffer.wrap(Files.readAllBytes(Paths.get(args[3]))).order(ByteOrder.LITTLE_ENDIAN);
    count = keys.getInt(0);
    typed = new ByteArrayInputStream(System.in.readAllBytes());
    System.setIn(typed);
    notes = new PrintStream(new FileOutputStream(args[4] + ".notes"), true, "UTF-8");
    note("signed", 1);
    try {
      Method start = Class.forName(args[0]).getDeclaredMethod("hashscope_" + routine + "_routine");
      start.setAccessible(true);
      results = new BufferedOutputStream(new FileOutputStream(args[4]), 1 << 17);
      results.write(new byte[4]);
      results.flush();
      start.invoke(null);
      results.close();
    } catch (Throwable error) {
      fail(error, args[1]);
    }
    // The user's threads and shutdown hooks are no part of the hash.
    Runtime.getRuntime().halt(0);
  }
}
