package hashscope;

import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;

/**
 * Runs trials of a marked copy of a user's program. managed/protocol.ts describes what it reads and writes.
 * Its arguments are the folder of the user's classes, the package of each file, and the plan.
 */
public final class Driver extends Thread {
  private static final long STACK_BYTES = 1 << 26;
  static Map<String, Object> plan;
  static String[] packages;
  private final Map<String, byte[]> code = new TreeMap<>();

  private Driver() { super(null, null, "trials", STACK_BYTES); }

  public static void main(String[] args) throws IOException {
    packages = args[1].split(",", -1);
    plan = Json.map(Json.parse(Files.readString(Path.of(args[2]))));
    Driver driver = new Driver();
    driver.readClasses(new File(args[0]), "");
    driver.start();
  }

  private void readClasses(File folder, String prefix) throws IOException {
    for (File file : folder.listFiles()) {
      String name = prefix + file.getName();
      if (file.isDirectory()) readClasses(file, name + ".");
      else code.put(name.substring(0, name.length() - ".class".length()), Files.readAllBytes(file.toPath()));
    }
  }

  @Override
  public void run() {
    BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    PrintStream results = System.out;
    Classes classes = new Classes(code);
    try {
      for (String line; (line = orders.readLine()) != null; ) {
        for (Object order : Json.list(Json.parse(line))) {
          if (!classes.isReusable) classes = new Classes(code);
          StringBuilder text = new StringBuilder();
          Json.write(new Trial(Json.map(order), classes).run(), text);
          results.write(text.append('\n').toString().getBytes(StandardCharsets.ISO_8859_1));
          results.flush();
        }
      }
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    } finally {
      // A thread of the user's must not outlive its trials.
      Runtime.getRuntime().halt(0);
    }
  }
}
