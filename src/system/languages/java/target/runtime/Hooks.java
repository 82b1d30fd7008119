package hashscope;

import java.util.*;

/** What a marked copy calls. */
public final class Hooks {
  static final int DEEPEST = 12_000;
  public static int change;
  static Trial trial;
  static Random random;
  static long steps, watchFrom;
  /** For each running method, its mark and that of the statement that it is at. Nothing runs at depth 0. */
  static int depth;
  static final int[] functions = new int[DEEPEST + 1], marks = new int[DEEPEST + 1];
  static Object[] watched;

  public static boolean step(int mark) {
    marks[depth] = mark;
    return ++steps > watchFrom && trial.watch(mark);
  }

  public static void count() {
    if (++steps > watchFrom) trial.watch(-1);
  }

  public static boolean enter(int func) {
    if (depth == DEEPEST) throw new StackOverflowError();
    count();
    functions[++depth] = marks[depth] = func;
    return watchFrom < 0 && trial.enter();
  }

  public static boolean record(String names, Object[] values) {
    trial.record(names, values);
    return true;
  }

  /** Its argument has done the work. */
  public static boolean note(boolean marked) { return true; }

  public static void fail(Throwable error) { trial.fail(error); }

  public static void leave() {
    if (watchFrom < 0) trial.leave();
    depth--;
  }

  public static int at(Object holder, int index) {
    for (Object each : watched) if (each == holder) trial.touches.add(index);
    return index;
  }

  // A `get` need not be a list's, so its argument may be of any type.
  public static char at(Object holder, char index) { return index; }
  public static long at(Object holder, long index) { return index; }
  public static double at(Object holder, double index) { return index; }
  public static boolean at(Object holder, boolean index) { return index; }
  public static <T> T at(Object holder, T index) { return index; }

  public static void exit(int status) { throw trial.stop("exited", "status", status); }

  public static void sleep(long milliseconds) throws InterruptedException {}

  public static double random() { return random.nextDouble(); }
}
