package io.hedgeline.sampler.demand;

import io.hedgeline.formats.Json;
import io.hedgeline.model.Words;
import java.time.Instant;

/**
 * A command for one problem's stream. It travels among the orders, so it acts after those before
 * it.
 */
public record Marker(Kind kind, String problem, Instant time) {
  /** The header of a marker's record. */
  static final String HEADER = "hedgeline-marker";

  /** What to do. */
  public enum Kind {
    /** Move the live clock. */
    TICK,
    FLUSH,
    /** Flush, and forget the clock. */
    RESET,
    /** Drop all that is held, if the problem is still deleted. */
    PURGE
  }

  static Marker read(byte[] bytes) {
    return Json.stored(
        bytes,
        record ->
            new Marker(
                record.get("marker").choice(Kind.class, Kind.TICK),
                record.get("problem").text(),
                Instant.ofEpochMilli(record.get("at").count())));
  }

  byte[] write() {
    return Json.bytes(
        Json.versioned()
            .with("marker", Words.of(kind))
            .with("problem", problem)
            .with("at", time.toEpochMilli()));
  }
}
