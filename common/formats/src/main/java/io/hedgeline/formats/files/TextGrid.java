package io.hedgeline.formats.files;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.hedgeline.model.TableFormat;
import io.hedgeline.model.Words;
import io.hedgeline.model.document.Faults;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Delimited text as a grid. */
final class TextGrid implements Grid {
  private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');

  /**
   * A file under one delimiter.
   *
   * @param padded whether a space may stand beside a cell's quotes, which takes a slower parser
   */
  private record Delimited(Path file, Charset charset, char delimiter, boolean padded)
      implements View {
    @Override
    public Grid open() throws IOException {
      return new TextGrid(this);
    }

    @Override
    public boolean favoursPoint() {
      return delimiter != ';';
    }

    @Override
    public @Nullable String sheet() {
      return null;
    }
  }

  private final Delimited view;
  private final CsvReader<CsvRecord> reader;
  private final Iterator<CsvRecord> records;
  private @Nullable CsvRecord record;

  private TextGrid(Delimited view) throws IOException {
    this.view = view;
    reader =
        CsvReader.builder()
            .fieldSeparator(view.delimiter())
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(view.padded())
            .ofCsvRecord(TextFiles.decode(bytes(view.file()), view.charset()));
    records = reader.iterator();
  }

  static List<View> views(Path file, TableFormat format, Charset fallback, Faults notes)
      throws IOException {
    Charset charset =
        TextFiles.charset(
            () -> bytes(file), Objects.requireNonNullElse(format.encoding(), fallback));
    if (format.encoding() == null && charset.equals(TextFiles.DEFAULT_FALLBACK)) {
      notes.note(
          Words.printable(
              file
                  + " is not Unicode, and is read as "
                  + charset
                  + ". If its letters come out wrong, add tables: {encoding: NAME} to the problem."));
    }
    String head;
    try (InputStream in = bytes(file)) {
      head = new String(in.readNBytes(1 << 16), charset);
    }
    return (format.delimiter() == null ? DELIMITERS : List.of(format.delimiter()))
        .stream()
            .<View>map(
                mark ->
                    new Delimited(
                        file,
                        charset,
                        mark,
                        head.contains(mark + " \"") || head.contains("\" " + mark)))
            .toList();
  }

  private static InputStream bytes(Path file) throws IOException {
    return TextFiles.unpacked(Files.newInputStream(file));
  }

  @Override
  public boolean next() throws IOException {
    try {
      if (records.hasNext()) {
        record = records.next();
        return true;
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (CsvParseException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new IOException("a cell's quotes are out of place (" + cause.getMessage() + ")", e);
    }
    // A quote that is never closed takes the rest of the file into one cell.
    String last = record == null ? "" : raw(size() - 1);
    int lineEnd = Math.max(last.indexOf('\n'), last.indexOf('\r'));
    if (lineEnd >= 0 && (last.endsWith("\n") || last.indexOf(view.delimiter(), lineEnd) >= 0)) {
      throw new IOException("a quote is not closed");
    }
    return false;
  }

  @Override
  public int line() {
    return record == null ? 0 : (int) record.getStartingLineNumber();
  }

  @Override
  public int size() {
    return requireNonNull(record).getFieldCount();
  }

  @Override
  public String raw(int position) {
    return position < size() ? requireNonNull(record).getField(position) : "";
  }

  @Override
  public boolean numeric(int position) {
    return false;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
