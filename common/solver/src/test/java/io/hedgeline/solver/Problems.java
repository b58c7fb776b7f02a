package io.hedgeline.solver;

import static java.lang.Double.POSITIVE_INFINITY;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.hedgeline.formats.Json;
import io.hedgeline.formats.ProblemReader;
import io.hedgeline.model.PlanRequest;
import io.hedgeline.model.PlanResult;
import io.hedgeline.model.Problem;
import io.hedgeline.model.document.Draft;
import io.hedgeline.solver.planning.Planner;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Problems for tests: written out, or drawn from a seed. */
public final class Problems {
  public static final ProblemReader READER = new ProblemReader(Kinds.ALL);

  private Problems() {}

  public static Problem of(String document) {
    return READER.read(document.getBytes(UTF_8));
  }

  public static PlanResult plan(Problem problem, String algorithm, double gap) {
    return Planner.plan(
        problem,
        new PlanRequest(algorithm, gap, POSITIVE_INFINITY, 1, 2, 0),
        progress -> {},
        () -> false);
  }

  /** Costs drawn evenly from a narrow range, which leaves wide gaps for any dual to close. */
  public static Problem hard(long seed, int size, int scenarios) {
    Random random = new Random(seed);
    List<Draft> table = new ArrayList<>();
    for (int pair = 0; pair < size * size; pair++) {
      table.add(
          new Draft()
              .with("facility", "f" + pair / size)
              .with("client", "c" + pair % size)
              .with("cost", 1000 + random.nextInt(1000)));
    }
    return of(
        Json.text(
            new Draft()
                .with("name", "hard")
                .with("kind", "facility-location")
                .withEach(
                    "facilities",
                    size,
                    i -> new Draft().with("id", "f" + i).with("cost", 1000 + random.nextInt(1000)))
                .withEach("clients", size, j -> new Draft().with("id", "c" + j))
                .with("distance", new Draft().with("table", table))
                .with("pricing", new Draft().with("inflation", 1.5).with("refund", 0.3))
                .with(
                    "uncertainty",
                    new Draft()
                        .withEach(
                            "scenarios",
                            scenarios,
                            s ->
                                new Draft()
                                    .with("id", "s" + s)
                                    .with(
                                        "demand",
                                        IntStream.range(0, size)
                                            .filter(j -> random.nextInt(5) > 0)
                                            .mapToObj(j -> "c" + j)
                                            .toList())))));
  }
}
