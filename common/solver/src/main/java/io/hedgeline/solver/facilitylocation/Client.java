package io.hedgeline.solver.facilitylocation;

import static java.lang.Double.POSITIVE_INFINITY;

import io.hedgeline.model.document.DistinctIds;
import io.hedgeline.model.document.Draft;
import io.hedgeline.model.document.Field;
import io.hedgeline.model.document.Records;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A source of demand. Its penalty per unit is infinite if it must be served. */
record Client(String id, @Nullable String name, @Nullable Point point, double penalty) {

  /** Reads a list of clients, and leaves out those whose id is missing or repeated. */
  static boolean readAll(Records list, @Nullable Metric metric, BiConsumer<Field, Client> reader) {
    DistinctIds ids = new DistinctIds();
    List<String> required =
        Stream.concat(Stream.of("id"), metric == null ? Stream.empty() : metric.keys().stream())
            .toList();
    List<String> optional =
        Stream.concat(Stream.of("name", "penalty"), Point.KEYS.stream()).toList();
    return list.each(
        required,
        optional,
        record -> {
          Field id = record.get("id");
          Client client =
              new Client(
                  id.text(),
                  record.get("name").optionalText(),
                  Point.read(record, metric),
                  record.get("penalty").amount(POSITIVE_INFINITY));
          if (ids.add(id)) {
            reader.accept(id, client);
          }
        });
  }

  Draft write() {
    return Point.write(point, new Draft().with("id", id).with("name", name))
        .withFinite("penalty", penalty);
  }
}
