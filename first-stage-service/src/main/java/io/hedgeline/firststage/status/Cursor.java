package io.hedgeline.firststage.status;

import io.hedgeline.formats.Source;
import io.hedgeline.model.document.Draft;
import io.hedgeline.model.document.Field;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/** For each partition of the event topics, the offset of the first record not yet counted. */
final class Cursor {
  private final Map<TopicPartition, Long> next = new HashMap<>();

  long next(TopicPartition partition) {
    return next.getOrDefault(partition, 0L);
  }

  /** Moves past the record, and says whether it is new. */
  boolean advance(TopicPartition partition, long offset) {
    boolean isNew = offset >= next(partition);
    if (isNew) {
      next.put(partition, offset + 1);
    }
    return isNew;
  }

  Draft write(Draft record) {
    return record.with(
        "offsets",
        next.entrySet().stream()
            .map(
                entry ->
                    new Source.Topic(
                            entry.getKey().topic(), entry.getKey().partition(), entry.getValue())
                        .write())
            .toList());
  }

  static Cursor read(Field record) {
    Cursor cursor = new Cursor();
    record
        .get("offsets")
        .eachItem(
            item ->
                cursor.next.put(
                    new TopicPartition(
                        item.get("topic").text(), (int) item.get("partition").count()),
                    item.get("offset").count()));
    return cursor;
  }
}
