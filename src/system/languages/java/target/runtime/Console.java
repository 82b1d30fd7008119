package hashscope;

import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;

/** Stands in for the keyboard and the screen of one trial. */
final class Console extends InputStream {
  private static final int MOST_OUTPUT = 1 << 24, OUTPUT_KEPT = 1 << 16;

  private final Trial trial;
  private final StringBuilder printed = new StringBuilder();
  private final Set<Integer> used = new HashSet<>();
  private List<Object> prompts = new ArrayList<>();
  private ByteArrayInputStream typed = new ByteArrayInputStream(new byte[0]);
  private int inputRead, outputSize;

  Console(Trial trial) {
    this.trial = trial;
    PrintStream screen = new PrintStream(new ByteArrayOutputStream() {
      @Override
      public void flush() {
        String text = toString(StandardCharsets.UTF_8);
        reset();
        if (!text.isEmpty()) show(text);
      }
    }, true, StandardCharsets.UTF_8);
    System.setIn(this);
    System.setOut(screen);
    System.setErr(screen);
  }

  private void show(String text) {
    printed.append(text);
    trial.note("print", text);
    if ((outputSize += text.length()) > MOST_OUTPUT) throw trial.stop("flooding");
  }

  /** Puts what has passed since it was last told into an outcome or a result. */
  void tell(Map<String, Object> exchange) {
    if (printed.length() > 0) exchange.put("printed", printed.substring(Math.max(0, printed.length() - OUTPUT_KEPT)));
    if (!prompts.isEmpty()) exchange.put("prompts", prompts);
    prompts = new ArrayList<>();
    printed.setLength(0);
    used.clear();
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 255;
  }

  @Override
  public int read(byte[] buffer, int start, int length) {
    if (typed.available() == 0) {
      String line = trial.order.containsKey("isMain") ? nextInput() : reply() + "\n";
      trial.note("print", line);
      typed = new ByteArrayInputStream(line.getBytes(StandardCharsets.UTF_8));
    }
    return typed.read(buffer, start, length);
  }

  private String nextInput() {
    String input = (String) Driver.plan.get("input");
    if (inputRead == input.length()) trial.result.put("wantedInput", true);
    if (input.isEmpty()) throw trial.stop("starved");
    int end = input.indexOf('\n', inputRead) + 1;
    return input.substring(inputRead, inputRead = end > 0 ? end : input.length());
  }

  private String reply() {
    List<Integer> marks = Trial.marks();
    long depth = Json.number(trial.order.get("promptDepth")), prompt = 0;
    for (int at = 0; at < depth && at < marks.size(); at++) prompt = (prompt * 31 + marks.get(at) + 1) * 2654435761L & 0xffffffffL;
    prompt = prompt >> 2 | 256;
    int mark = marks.isEmpty() ? -1 : marks.get(0);
    String asks = asked(mark);
    for (boolean isNewStep = false; ; isNewStep = true) {
      List<Object> replies = Json.list(trial.move.get("replies"));
      int place = suiting(replies, prompt, asks, false);
      if (place < 0 && prompt != Json.number(trial.order.get("home"))) place = suiting(replies, prompt, asks, true);
      prompts.add(List.of(prompt, asks, mark, new HashSet<>(marks).size() < marks.size(), place));
      if (place >= 0 && used.add(place)) return (String) Json.list(replies.get(place)).get(1);
      if (isNewStep || depth == 0 || !trial.isMainStep) throw trial.stop("starved", "wantedInput", depth == 0);
      trial.pause(Json.of());
    }
  }

  private int suiting(List<Object> replies, long prompt, String asks, boolean takesSpare) {
    for (int place = 0; place < replies.size(); place++) {
      List<Object> reply = Json.list(replies.get(place));
      if (!used.contains(place) && (takesSpare ? reply.get(2).equals(true) : List.of(prompt, asks, 0L).contains(reply.get(0)))) return place;
    }
    return -1;
  }

  /** By the method of Scanner that is reading, or else by what the statement does with its line. */
  private static String asked(int mark) {
    String method = "";
    for (StackTraceElement frame : new Throwable().getStackTrace())
      if (frame.getClassName().equals("java.util.Scanner")) method = frame.getMethodName();
    if (method.matches("(next|hasNext)(?!Line).+") || Json.list(Driver.plan.get("converting")).contains((long) mark)) return "number";
    return method.endsWith("ext") ? "word" : "line";
  }
}
