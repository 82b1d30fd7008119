// Sound, with any salt. Nothing here makes a table.
public class Salted {
  private final String[] slots;
  private final int start;

  Salted(int size, String salt) {
    this.slots = new String[size];
    this.start = salt.hashCode();
  }

  int hash(String word) {
    return Math.floorMod(start * 31 + word.hashCode(), slots.length);
  }
}
