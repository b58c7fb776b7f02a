package io.hedgeline.formats;

import io.hedgeline.model.Problem;
import io.hedgeline.model.Scenario;
import io.hedgeline.model.Words;
import io.hedgeline.model.document.BadInputException;
import io.hedgeline.model.document.Draft;
import io.hedgeline.model.document.Faults;
import io.hedgeline.model.document.Field;
import io.hedgeline.model.document.Node;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A scenario event, read in two steps: its envelope says which problem and plan it is for, and only
 * then can its ids be checked.
 */
public final class ScenarioEvent {
  /** The largest event read or written, in bytes: what a broker with default limits takes. */
  public static final int MAX_BYTES = 1_000_000;

  private static final int LONGEST_ID = 1000;
  private static final List<String> ENVELOPE = List.of("problem", "planId");

  private final Field record;
  private final @Nullable String problem;
  private final @Nullable String planId;

  private ScenarioEvent(Field record) {
    this.record = record;
    problem = record.get("problem").optionalText();
    planId = record.get("planId").optionalText();
  }

  /** Throws only if the bytes are not one JSON object. */
  public static ScenarioEvent parse(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw new BadInputException(
          "",
          null,
          "the event is larger than " + MAX_BYTES + " bytes",
          "shorten its ids or its meta");
    }
    return new ScenarioEvent(Json.event(bytes, new Faults()));
  }

  /** The Kafka key of a scenario and of its action, which spreads a problem over all partitions. */
  public static String key(String problem, String scenarioId) {
    return problem + "/" + scenarioId;
  }

  /** The event for a scenario of a problem. */
  public static Draft write(Problem problem, Scenario scenario, Origin origin) {
    return scenario
        .write(Json.versioned().with("problem", problem.name()), problem.structure())
        .with("origin", Words.of(origin));
  }

  /** Checks the keys that describe a scenario without changing its answer. */
  static void checkEnvelope(Field record) {
    Json.checkVersion(record);
    record.get("origin").choice(Origin.class, Origin.LIVE);
    if (record.get("time").present()) {
      Times.instant(record.get("time"), ZoneOffset.UTC);
    }
    if (record.get("id").node() instanceof Node.Scalar id && id.text().length() > LONGEST_ID) {
      record
          .get("id")
          .fault("is longer than " + LONGEST_ID + " characters", "put long text under meta");
    }
  }

  /**
   * The problem that it is for.
   *
   * @param expected the one that the route or command names, if any; the event may then omit it
   */
  public String problem(@Nullable String expected) {
    record.faults().throwIfAny();
    String name = problem == null ? expected : problem;
    if (name == null) {
      throw new BadInputException("problem", null, "is required", "add the problem's name");
    }
    if (expected != null && !name.equals(expected)) {
      throw new BadInputException(
          "problem",
          name,
          "is not the problem being answered, " + Words.quoted(expected),
          "correct it, or leave it out");
    }
    return name;
  }

  @Nullable String statedProblem() {
    return problem;
  }

  public @Nullable String planId() {
    return planId;
  }

  /** Its id, if it has one fit to repeat. */
  public @Nullable String id() {
    return record.get("id").node() instanceof Node.Scalar id && id.text().length() <= LONGEST_ID
        ? id.text()
        : null;
  }

  public Origin origin() {
    return record.get("origin").is("run") ? Origin.RUN : Origin.LIVE;
  }

  @Nullable Node time() {
    return record.get("time").node();
  }

  @Nullable Node meta() {
    return record.get("meta").node();
  }

  /** Checks the whole event against its problem. */
  public Scenario scenario(Problem against) {
    Scenario scenario = Scenario.read(record, against.structure(), ENVELOPE);
    checkEnvelope(record);
    record.get("probability").share(0);
    record.faults().throwIfAny();
    return scenario;
  }

  /** The event as it was sent, with its version and problem stated. */
  public byte[] addressedTo(String name) {
    Draft event = Json.versioned().with("problem", name);
    for (int i = 0; i < record.size(); i++) {
      Field entry = record.entry(i);
      if (!entry.key().equals("version") && !entry.key().equals("problem")) {
        event.with(entry.key(), entry.node());
      }
    }
    return sendable(event, "scenario");
  }

  /** The record's bytes, if a broker would take them. */
  public static byte[] sendable(Draft record, String noun) {
    byte[] bytes = Json.bytes(record);
    if (bytes.length > MAX_BYTES) {
      throw new BadInputException(
          "",
          null,
          "the "
              + noun
              + " is too large to send: "
              + bytes.length
              + " bytes, and the limit is "
              + MAX_BYTES,
          "shorten its ids or its meta");
    }
    return bytes;
  }
}
