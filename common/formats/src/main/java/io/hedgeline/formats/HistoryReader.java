package io.hedgeline.formats;

import io.hedgeline.model.Demand;
import io.hedgeline.model.Periods;
import io.hedgeline.model.Scenario;
import io.hedgeline.model.ScenarioSet;
import io.hedgeline.model.Structure;
import io.hedgeline.model.Uncertainty;
import io.hedgeline.model.Words;
import io.hedgeline.model.document.DistinctIds;
import io.hedgeline.model.document.Field;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sums an order log into one scenario per period. */
final class HistoryReader {
  private static final int MAX_PERIODS = 200_000;

  private final Field history;
  private final Structure structure;
  private final Periods periods;
  private final Uncertainty.Columns columns;
  private final @Nullable Instant from;
  private final @Nullable Instant until;
  private final NavigableMap<Instant, Map<Integer, Double>> sums = new TreeMap<>();
  private final Set<String> unknown = new LinkedHashSet<>();
  private @Nullable Field firstUnknown;
  private long unknownRows;
  private long rowsOutside;

  private HistoryReader(Field history, Structure structure) {
    history.allowOnly(
        List.of("files", "rows", "periods", "columns", "period", "zone", "from", "until"));
    this.history = history;
    this.structure = structure;
    periods = Times.periods(history, null);
    Field names = history.get("columns");
    names.allowOnly(List.of("time", "client", "quantity"));
    columns =
        new Uncertainty.Columns(
            Objects.requireNonNullElse(names.get("time").optionalText(), "time"),
            Objects.requireNonNullElse(names.get("client").optionalText(), "client"),
            names.get("quantity").optionalText());
    from =
        history.get("from").present() ? Times.instant(history.get("from"), periods.zone()) : null;
    until =
        history.get("until").present() ? Times.instant(history.get("until"), periods.zone()) : null;
  }

  static Uncertainty.History read(Field history, Structure structure) {
    HistoryReader reader = new HistoryReader(history, structure);
    return new Uncertainty.History(reader.scenarios(), reader.periods, reader.columns);
  }

  private ScenarioSet scenarios() {
    long before = history.faults().count();
    Field summed = history.get("periods");
    if (Stream.of("files", "rows", "periods").filter(key -> history.get(key).present()).count()
        != 1) {
      history.fault("needs exactly one of files, rows and periods", "give files: [orders.csv]");
    } else if (summed.present()) {
      if (from != null || until != null) {
        history.fault(
            "from and until select rows, and periods are already summed",
            "remove the periods that you do not want instead");
      }
      return ScenarioList.read(summed, structure);
    } else {
      readRows();
    }
    if (firstUnknown != null) {
      firstUnknown.fault(
          "unknown "
              + structure.demandNoun()
              + "; rows with an unknown one: "
              + unknownRows
              + ", naming "
              + Words.some(unknown),
          "add them to the problem, or remove those rows");
    }
    if (rowsOutside > 0) {
      history
          .faults()
          .note(
              "Rows of the history that lie outside from and until, and are left out: "
                  + rowsOutside
                  + ".");
    }
    return ScenarioSet.equallyLikely(history.faults().count() > before ? List.of() : everyPeriod());
  }

  private void readRows() {
    List<String> required =
        Stream.of(columns.time(), columns.client(), columns.quantity())
            .filter(Objects::nonNull)
            .toList();
    Consumer<Field> file = name -> name.tables().read(name, required, List.of(), this::add);
    Field files = history.get("files");
    if (files.isList()) {
      DistinctIds names = new DistinctIds();
      files.eachItem(
          name -> {
            if (names.add(name)) {
              file.accept(name);
            }
          });
    } else if (files.present()) {
      file.accept(files);
    } else {
      history.get("rows").eachRecord(required, List.of(), this::add);
    }
  }

  private void add(Field row) {
    Instant time = Times.instant(row.get(columns.time()), periods.zone());
    if (time != null
        && ((from != null && time.isBefore(from)) || (until != null && !time.isBefore(until)))) {
      rowsOutside++;
      return;
    }
    double quantity = columns.quantity() == null ? 1 : row.get(columns.quantity()).amount();
    Field client = row.get(columns.client());
    String id = client.text();
    int position = structure.demandIds().indexOf(id);
    if (position < 0 && !id.isEmpty()) {
      firstUnknown = unknownRows++ == 0 ? client : firstUnknown;
      unknown.add(id);
    } else if (position >= 0 && time != null) {
      double sum =
          sums.computeIfAbsent(periods.start(time), start -> new TreeMap<>())
              .merge(position, quantity, Double::sum);
      if (sum > Field.LARGEST) {
        client.fault(
            "its quantities in one period sum to more than " + Words.number(Field.LARGEST),
            "use a larger unit");
      }
    }
  }

  private List<Scenario> everyPeriod() {
    if (sums.isEmpty() && (from == null || until == null || !from.isBefore(until))) {
      history.fault(
          "holds no orders",
          from == null && until == null ? "check the files" : "check from and until");
      return List.of();
    }
    Instant first = from == null ? sums.firstKey() : periods.start(from);
    Instant end = until == null ? periods.next(sums.lastKey()) : until;
    List<Scenario> scenarios = new ArrayList<>();
    for (Instant start = first; start.isBefore(end); start = periods.next(start)) {
      if (scenarios.size() == MAX_PERIODS) {
        history.fault(
            "spans more than " + MAX_PERIODS + " periods, from " + first + " to " + end,
            "check for a mistyped date, or set from and until");
        return List.of();
      }
      Demand demand = Demand.of(sums.getOrDefault(start, Map.of()));
      scenarios.add(Scenario.of(periods.id(start), structure.needs(demand)));
    }
    return scenarios;
  }
}
