// Its equality leaves out the note. The library of its annotations is absent.
import java.util.List;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.Nullable;

public class Cell {
  final int row;
  final List<@NonNull String> notes;

  Cell(int row, @NonNull List<@NonNull String> notes) {
    this.row = row;
    this.notes = notes;
  }

  @Override
  public int hashCode() {
    return row;
  }

  @Override
  public boolean equals(@Nullable Object other) { return other instanceof Cell && ((Cell) other).row == row; }
}
