package io.hedgeline.firststage.status;

import static java.util.Objects.requireNonNull;

import io.hedgeline.formats.Json;
import io.hedgeline.messaging.catalogue.Catalogue;
import io.hedgeline.messaging.catalogue.CatalogueWriter;
import io.hedgeline.messaging.catalogue.Keys;
import io.hedgeline.messaging.catalogue.StoredProblem;
import io.hedgeline.messaging.kafka.UnavailableException;
import io.hedgeline.model.document.Draft;
import io.hedgeline.solver.work.Threads;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The live totals of every problem. They are saved every few seconds and the cursor after them, so
 * a restart reads on from the cursor and each problem passes over what it has counted.
 */
@Singleton
final class Outcomes {
  private static final Logger LOG = Logger.getLogger(Outcomes.class);
  private static final String READER = "status";
  private static final int SAVE_MILLIS = 5000;

  private final Catalogue catalogue;
  private final CatalogueWriter writer;
  private final Map<String, Totals> totals = new HashMap<>();
  private final Set<String> unsaved = new HashSet<>();
  private Cursor cursor = new Cursor();
  private volatile boolean stopping;

  Outcomes(Catalogue catalogue, CatalogueWriter writer) {
    this.catalogue = catalogue;
    this.writer = writer;
  }

  /** Runs after the catalogue has been read, and before the channel starts. */
  synchronized void start(
      @Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE + 600) StartupEvent event) {
    catalogue
        .saved(Keys.CURSOR, READER)
        .ifPresent(bytes -> cursor = Json.stored(bytes, Cursor::read));
    for (StoredProblem problem : catalogue.problems()) {
      catalogue
          .saved(Keys.TOTALS, problem.name())
          .ifPresent(bytes -> totals.put(problem.name(), Json.stored(bytes, Totals::read)));
    }
    Threads.start(
        "hedgeline-totals",
        () -> {
          while (!stopping) {
            save();
            Threads.pause(SAVE_MILLIS);
          }
        });
  }

  void stop(@Observes ShutdownEvent event) {
    stopping = true;
  }

  synchronized long resumeAt(TopicPartition partition) {
    return cursor.next(partition);
  }

  /** Counts a record in the totals of its problem, if it has one, and says whether it did. */
  synchronized boolean count(
      ConsumerRecord<?, ?> record, @Nullable StoredProblem problem, Consumer<Totals> add) {
    TopicPartition partition = new TopicPartition(record.topic(), record.partition());
    cursor.advance(partition, record.offset());
    if (problem == null || !totals(problem).cursor.advance(partition, record.offset())) {
      return false;
    }
    unsaved.add(problem.name());
    add.accept(totals(problem));
    return true;
  }

  /** Reads a problem's totals while nothing changes them. */
  synchronized <T> T read(StoredProblem problem, Function<Totals, T> reader) {
    return reader.apply(totals(problem));
  }

  private Totals totals(StoredProblem problem) {
    return totals.compute(
        problem.name(),
        (name, known) ->
            known != null && known.createdAt == problem.createdAt()
                ? known
                : new Totals(problem.createdAt()));
  }

  private void save() {
    Map<String, Draft> changed = new HashMap<>();
    Draft resume;
    synchronized (this) {
      unsaved.forEach(name -> changed.put(name, requireNonNull(totals.get(name)).write()));
      unsaved.clear();
      totals
          .keySet()
          .removeIf(name -> !changed.containsKey(name) && catalogue.problem(name).isEmpty());
      resume = cursor.write(Json.versioned());
    }
    try {
      changed.forEach(writer::saveTotals);
      if (!changed.isEmpty()) {
        writer.saveCursor(READER, resume);
      }
    } catch (UnavailableException | KafkaException e) {
      LOG.warnf("The totals will be saved later: %s", e.getMessage());
      synchronized (this) {
        unsaved.addAll(changed.keySet());
      }
    }
  }
}
