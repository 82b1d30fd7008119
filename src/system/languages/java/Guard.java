package hashscope;

import java.io.*;
import java.nio.file.*;
import java.util.*;

/**
 * Sends a program's writes to the temporary folder: HASHSCOPE_FOLDER, or else the working directory. A file outside it
 * is copied in when it is first changed, and from then on the program reads that copy too. guard.ts puts in the calls.
 * Each method gives back the type that it is given, and leaves alone whatever is no path.
 */
public final class Guard {
  private static final Path ROOT = followed(whole(Paths.get(System.getenv().getOrDefault("HASHSCOPE_FOLDER", "."))));
  private static final Map<Path, Path> copies = new HashMap<>();

  /** For a File or a Path. */
  public static <T> T changed(T file) { return file instanceof String ? file : placed(file, true); }
  public static <T> T read(T file) { return file instanceof String ? file : placed(file, false); }

  /** For those, or a file's name. */
  public static <T> T changedByName(T file) { return placed(file, true); }
  public static <T> T readByName(T file) { return placed(file, false); }

  @SuppressWarnings("unchecked")
  private static synchronized <T> T placed(T file, boolean isChange) {
    boolean isPath = file instanceof Path && ((Path) file).getFileSystem() == FileSystems.getDefault();
    if (!(isPath || file instanceof String || (file != null && file.getClass() == File.class))) return file;
    Path copy;
    try {
      Path path = whole(Paths.get(file.toString()));
      // A folder's copy has only what was changed in it.
      copy = isChange ? copyOf(path) : Files.isDirectory(path) ? null : copies.get(path);
    } catch (InvalidPathException impossible) {
      return file;
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
    if (copy == null) return file;
    return (T) (isPath ? copy : file instanceof File ? copy.toFile() : copy.toString());
  }

  private static Path copyOf(Path path) throws IOException {
    if (copies.containsKey(path)) return copies.get(path);
    if (followed(path).startsWith(ROOT) || (path.startsWith("/dev") && !path.startsWith("/dev/shm"))) return null;
    Path copy = Paths.get(ROOT.toString(), "outside", path.toString().replace(':', '_'));
    // An earlier run may have left one.
    if (!Files.isDirectory(path)) removeAll(copy.toFile());
    Files.createDirectories(Files.isDirectory(path) ? copy : copy.getParent());
    if (Files.isRegularFile(path)) Files.copy(path, copy);
    copies.put(path, copy);
    return copy;
  }

  private static void removeAll(File file) {
    if (file.delete() || !file.isDirectory()) return;
    for (File inner : file.listFiles()) removeAll(inner);
    file.delete();
  }

  private static Path whole(Path path) { return path.toAbsolutePath().normalize(); }

  /** Where it, or the nearest folder above it that exists, really is. */
  private static Path followed(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException absent) {
      return path.getParent() == null ? path : followed(path.getParent());
    }
  }
}
