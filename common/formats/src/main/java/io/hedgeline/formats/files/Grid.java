package io.hedgeline.formats.files;

import java.io.Closeable;
import java.io.IOException;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** Rows of cells, read once from the top. Damage in the file is an {@link IOException}. */
interface Grid extends Closeable {
  /** One way to see a file as a grid: a delimiter, or a sheet. */
  interface View {
    Grid open() throws IOException;

    /** Whether a lone point is taken for the decimal mark when nothing shows otherwise. */
    boolean favoursPoint();

    /** Its name, if it is a sheet. */
    @Nullable String sheet();
  }

  /** Moves to the next row, and says whether there is one. */
  boolean next() throws IOException;

  int line();

  int size();

  /** As it stands, or empty past the row's end. */
  String raw(int position);

  /** Whether the file itself says that the cell is a number. It is then spelt plainly. */
  boolean numeric(int position);

  /** The day that a spreadsheet's serial 0 stands for. */
  default LocalDate dayZero() {
    return LocalDate.of(1899, 12, 30);
  }

  /** Without the space around it, nor the ="..." that keeps a spreadsheet from changing it. */
  default String cell(int position) {
    String text = raw(position);
    int from = 0;
    int to = text.length();
    if (to == 0 || (plain(text.charAt(0)) && plain(text.charAt(to - 1)))) {
      return text;
    }
    while (from < to && blank(text.charAt(from))) {
      from++;
    }
    while (to > from && blank(text.charAt(to - 1))) {
      to--;
    }
    boolean wrapped = to - from > 2 && text.startsWith("=\"", from) && text.charAt(to - 1) == '"';
    return wrapped ? text.substring(from + 2, to - 1) : text.substring(from, to);
  }

  /** Whether every cell from this one on is empty. */
  default boolean emptyFrom(int position) {
    for (int i = position; i < size(); i++) {
      if (!cell(i).isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private static boolean plain(char c) {
    return c > '"' && c <= '~';
  }

  private static boolean blank(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
  }
}
