package io.hedgeline.solver;

import static java.lang.Double.POSITIVE_INFINITY;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.hedgeline.formats.ProblemReader;
import io.hedgeline.model.Assurance;
import io.hedgeline.model.PlanRequest;
import io.hedgeline.model.PlanResult;
import io.hedgeline.model.Problem;
import io.hedgeline.solver.planning.Planner;
import io.hedgeline.testing.HardProblem;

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
        new PlanRequest(algorithm, gap, POSITIVE_INFINITY, 1, 2, 0, Assurance.DEFAULT),
        progress -> {},
        () -> false);
  }

  public static Problem hard(long seed, int size, int scenarios) {
    return of(HardProblem.document(seed, size, scenarios));
  }

  /** One depot and the clients a, b and c, with these lines under {@code uncertainty}. */
  public static Problem depot(String uncertainty) {
    return of(
"""
name: depot
kind: facility-location
facilities: [{id: f, x: 0, y: 0, cost: 1}]
clients: [{id: a, x: 1, y: 0}, {id: b, x: 2, y: 0}, {id: c, x: 3, y: 0}]
distance: {metric: euclidean}
pricing: {inflation: 2}
uncertainty:
"""
            + uncertainty.indent(2));
  }
}
