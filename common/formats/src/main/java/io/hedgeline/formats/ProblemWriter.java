package io.hedgeline.formats;

import io.hedgeline.model.Periods;
import io.hedgeline.model.Problem;
import io.hedgeline.model.ScenarioSet;
import io.hedgeline.model.StreamSettings;
import io.hedgeline.model.Uncertainty;
import io.hedgeline.model.Words;
import io.hedgeline.model.document.Draft;
import java.util.Arrays;
import java.util.function.IntFunction;

/** Writes a problem as a self-contained document, which reads back as the same problem. */
public final class ProblemWriter {
  private ProblemWriter() {}

  public static Draft write(Problem problem) {
    Draft document = Json.versioned().with("name", problem.name()).with("kind", problem.kind());
    problem.structure().write(document);
    document
        .with("pricing", problem.pricing().write())
        .with("uncertainty", uncertainty(problem))
        .with("risk", problem.risk().write());
    StreamSettings stream = problem.stream();
    if (stream != null) {
      document.with(
          "stream",
          periods(stream.periods())
              .with("grace", stream.grace().toString())
              .with("clock", Words.of(stream.clock())));
    }
    return document;
  }

  private static Draft uncertainty(Problem problem) {
    ScenarioSet set = problem.uncertainty().scenarios();
    boolean equal = Arrays.stream(set.probabilities()).allMatch(p -> p == 1.0 / set.size());
    IntFunction<Draft> record =
        s ->
            set.scenarios()
                .get(s)
                .write(new Draft(), problem.structure())
                .with("probability", equal ? null : set.probabilities()[s]);
    if (problem.uncertainty() instanceof Uncertainty.History history) {
      Uncertainty.Columns names = history.columns();
      Draft columns =
          new Draft()
              .with("time", names.time())
              .with("client", names.client())
              .with("quantity", names.quantity());
      return new Draft()
          .with(
              "history",
              periods(history.periods())
                  .with("columns", columns)
                  .withEach("periods", set.size(), record));
    }
    return new Draft().withEach("scenarios", set.size(), record);
  }

  private static Draft periods(Periods periods) {
    return new Draft().with("period", periods.period()).with("zone", periods.zone().getId());
  }
}
