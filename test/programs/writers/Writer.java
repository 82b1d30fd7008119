import java.io.*;
import java.nio.file.*;

public class Writer {
  static boolean isChanged;

  static Path own(String name) {
    return Paths.get(System.getenv("OWN_FOLDER"), name);
  }

  static void changeFiles() throws IOException {
    Files.writeString(own("replaced"), "new");
    try (FileWriter writer = new FileWriter(own("extended").toString(), true)) {
      writer.write("new");
    }
    new PrintWriter(own("emptied").toFile()).close();
    own("removed").toFile().delete();
    Files.move(own("moved"), own("arrived"));
    Files.createDirectory(own("made"));
    Files.copy(own("replaced"), own("made/inner"));
    String texts = "";
    for (String name : new String[] {"replaced", "extended", "emptied", "arrived", "made/inner"})
      texts += Files.readString(own(name)) + ",";
    if (!texts.equals("new,oldnew,,old,new,") || Files.exists(own("removed"))) throw new IOException(texts);
  }

  static int hash(String key) throws IOException {
    if (!isChanged) changeFiles();
    isChanged = true;
    return key.length();
  }
}
