// Its key's type is in another file, which has the annotations.
public class Cells {
  static int hash(Cell cell) {
    return cell.row * 10;
  }
}
