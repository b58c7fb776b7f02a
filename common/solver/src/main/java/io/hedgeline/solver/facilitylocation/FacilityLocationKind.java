package io.hedgeline.solver.facilitylocation;

import io.hedgeline.model.Ids;
import io.hedgeline.model.Pricing;
import io.hedgeline.model.ProblemKind;
import io.hedgeline.model.Resource;
import io.hedgeline.model.Structure;
import io.hedgeline.model.Words;
import io.hedgeline.model.document.DistinctIds;
import io.hedgeline.model.document.Field;
import io.hedgeline.model.document.Records;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the facilities, clients and distances of a document. */
public final class FacilityLocationKind implements ProblemKind {
  /** A position and a cost, for each pair, may fill half the heap. */
  private static final int HEAP_BYTES_PER_PAIR = 24;

  private static final List<String> UNSUPPORTED =
      List.of("maxOpen", "capacity", "services", "backbone");

  @Override
  public String name() {
    return "facility-location";
  }

  @Override
  public List<String> keys() {
    return Stream.concat(Stream.of("facilities", "clients", "distance"), UNSUPPORTED.stream())
        .toList();
  }

  @Override
  public Structure read(Field document, Pricing pricing, @Nullable Records logged) {
    UNSUPPORTED.stream()
        .map(document::get)
        .filter(Field::present)
        .forEach(field -> field.fault("is not supported by this release", "remove it"));
    Field distance = document.get("distance");
    Metric metric = metric(distance);

    List<Resource> facilities = new ArrayList<>();
    List<@Nullable Point> points = new ArrayList<>();
    DistinctIds ids = new DistinctIds();
    Field facilityList = document.get("facilities");
    List<String> required =
        Stream.concat(
                Stream.of("id", "cost"), metric == null ? Stream.empty() : metric.keys().stream())
            .toList();
    boolean readFacilities =
        facilityList.eachRecord(
            required,
            Stream.concat(Resource.KEYS.stream(), Point.KEYS.stream()).toList(),
            record -> {
              Resource facility = Resource.read(record, pricing);
              Point point = Point.read(record, metric);
              if (!facility.id().isEmpty() && ids.add(record.get("id"))) {
                facilities.add(facility);
                points.add(point);
              }
            });
    if (readFacilities && facilities.isEmpty()) {
      facilityList.fault("must hold at least one facility", "add one");
    }
    List<Client> clients = new ArrayList<>();
    Field clientList = document.get("clients");

    boolean readClients =
        Client.readAll(
            logged == null || clientList.present() ? clientList::eachRecord : logged,
            metric,
            (id, client) -> clients.add(client));

    if (!readFacilities || !readClients) {
      // Every later mention of an id would be reported as unknown, and bury the cause.
      throw document.faults().exception();
    }

    Distances distances;
    if (metric == null) {
      distances =
          table(
              distance.get("table"), ids.ids(), new Ids(clients.stream().map(Client::id).toList()));
    } else {
      long pairs = (long) facilities.size() * clients.size();
      if (pairs * HEAP_BYTES_PER_PAIR > Runtime.getRuntime().maxMemory()) {
        distance.fault(
            pairs
                + " pairs of facility and client need a heap of "
                + ((pairs * HEAP_BYTES_PER_PAIR) >> 20)
                + " MB, and this one has "
                + (Runtime.getRuntime().maxMemory() >> 20),
            "raise -Xmx, or list only the nearer pairs in a table");
        throw document.faults().exception();
      }
      distances =
          new Distances.Measured(
              metric,
              distance.get("costPerUnit").amount(1),
              points.stream().map(Objects::requireNonNull).toList());
    }
    return new Network(facilities, points, clients, distances);
  }

  /** Null for a table, and for a fault, after which no coordinates are demanded. */
  private static @Nullable Metric metric(Field distance) {
    distance.allowOnly(List.of("metric", "costPerUnit", "table"));
    Field metric = distance.get("metric");
    if (metric.present() == distance.get("table").present()) {
      distance.fault(
          "needs exactly one of metric and table",
          "write it like {metric: haversine, costPerUnit: 2}");
      return null;
    }
    if (!metric.present()) {
      if (distance.get("costPerUnit").present()) {
        distance
            .get("costPerUnit")
            .fault("applies to a metric, not to a table", "put the unit costs in the table");
      }
      return null;
    }
    long before = distance.faults().count();
    Metric chosen = metric.choice(Metric.class, Metric.EUCLIDEAN);
    return distance.faults().count() == before ? chosen : null;
  }

  private static Distances table(Field table, Ids facilities, Ids clients) {
    Map<String, PairList> lists = new LinkedHashMap<>();
    if (table.present()) {
      table.eachRecord(
          List.of("facility", "client", "cost"),
          List.of(),
          row -> {
            Field facility = row.get("facility");
            Field client = row.get("client");
            int position = facilities.indexOf(facility.text());
            double cost = row.get("cost").amount();
            if (position < 0) {
              facility.unknown("facility", facilities);
            }
            if (clients.indexOf(client.text()) < 0) {
              client.unknown("client", clients);
            } else if (position >= 0
                && !lists
                    .computeIfAbsent(client.text(), id -> new PairList())
                    .add(position, cost)) {
              facility.fault(
                  "duplicate pair with client " + Words.quoted(client.text()),
                  "remove one of the rows");
            }
          });
    }
    Map<String, Distances.Listed.Pairs> byClient = new LinkedHashMap<>();
    lists.forEach(
        (id, list) ->
            byClient.put(
                id,
                new Distances.Listed.Pairs(
                    list.facilities.build().toArray(), list.costs.build().toArray())));
    return new Distances.Listed(byClient);
  }

  private static final class PairList {
    final IntStream.Builder facilities = IntStream.builder();
    final DoubleStream.Builder costs = DoubleStream.builder();
    private final BitSet seen = new BitSet();

    boolean add(int facility, double cost) {
      if (seen.get(facility)) {
        return false;
      }
      seen.set(facility);
      facilities.add(facility);
      costs.add(cost);
      return true;
    }
  }
}
