package io.hedgeline.formats;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.hedgeline.model.Words;
import io.hedgeline.model.document.Fault;
import io.hedgeline.model.document.Faults;
import io.hedgeline.model.document.Field;
import io.hedgeline.model.document.Node;
import io.hedgeline.model.document.Tables;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The CSV files beside a document, read row by row. */
final class CsvTables implements Tables {
  private final Path document;
  private final Charset fallback;

  CsvTables(Path document, Charset fallback) {
    this.document = document;
    this.fallback = fallback;
  }

  @Override
  public boolean read(
      Field name, List<String> required, List<String> optional, Consumer<Field> row) {
    try {
      Path file = document.resolveSibling(name.text());
      try (CsvReader<CsvRecord> csv =
          CsvReader.builder()
              .allowExtraFields(true)
              .allowMissingFields(true)
              .ofCsvRecord(TextFiles.open(() -> Files.newInputStream(file), fallback))) {
        return new Table(file.toString(), name.faults())
            .read(csv.iterator(), required, optional, row);
      }
    } catch (IOException e) {
      name.fault(
          "cannot be read: " + TextFiles.why(e), "check the name: it is relative to the document");
    } catch (InvalidPathException | CsvParseException | UncheckedIOException e) {
      name.fault(
          "cannot be read as CSV: " + e.getMessage(), "check the name, and the quotes in the file");
    }
    return false;
  }

  private record Table(String source, Faults faults) {
    boolean read(
        Iterator<CsvRecord> records,
        List<String> required,
        List<String> optional,
        Consumer<Field> row) {
      if (!records.hasNext()) {
        fault(0, "", "the table is empty", "add a header with " + String.join(", ", required));
        return false;
      }
      CsvRecord header = records.next();
      long before = faults.count();
      Map<String, Integer> columns = columns(header, required, optional);
      if (faults.count() > before) {
        return false;
      }
      while (records.hasNext()) {
        CsvRecord record = records.next();
        int line = (int) record.getStartingLineNumber();
        if (record.getFields().stream().allMatch(String::isBlank)) {
          continue;
        }
        if (record.getFieldCount() != header.getFieldCount()) {
          fault(
              line,
              "",
              "the row has "
                  + record.getFieldCount()
                  + " cells and the header "
                  + header.getFieldCount(),
              "quote cells that hold commas, close every quote, and write decimals with a point");
        } else {
          row.accept(Field.document(mapping(record, columns, line), source, faults, Tables.NONE));
        }
      }
      return true;
    }

    private Map<String, Integer> columns(
        CsvRecord header, List<String> required, List<String> optional) {
      int line = (int) header.getStartingLineNumber();
      Map<String, Integer> columns = new LinkedHashMap<>();
      for (String wanted :
          Stream.concat(required.stream(), optional.stream()).distinct().toList()) {
        for (int i = 0; i < header.getFieldCount(); i++) {
          if (header.getField(i).strip().equalsIgnoreCase(wanted)
              && columns.put(wanted, i) != null) {
            fault(line, wanted, "the column stands twice", "remove or rename one");
          }
        }
        if (required.contains(wanted) && !columns.containsKey(wanted)) {
          fault(
              line,
              wanted,
              "no such column; the header has " + Words.some(header.getFields()),
              header.getFieldCount() == 1
                  ? "put the header first, and separate cells with commas"
                  : "add or rename the column");
        }
      }
      return columns;
    }

    private static Node mapping(CsvRecord record, Map<String, Integer> columns, int line) {
      String[] keys = new String[columns.size()];
      Node[] values = new Node[keys.length];
      int i = 0;
      for (Map.Entry<String, Integer> column : columns.entrySet()) {
        String cell = record.getField(column.getValue()).strip();
        keys[i] = column.getKey();
        values[i++] = cell.isEmpty() ? new Node.Empty(line) : new Node.Scalar(cell, false, line);
      }
      return new Node.Mapping(keys, values, line);
    }

    private void fault(int line, String field, String rule, String remedy) {
      faults.add(new Fault(source, line, field, null, rule, remedy));
    }
  }
}
