package io.hedgeline.solver.kind;

import io.hedgeline.model.Action;
import io.hedgeline.model.Needs;
import io.hedgeline.model.Scenario;
import io.hedgeline.solver.highs.LinearModel;
import io.hedgeline.solver.highs.Sum;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One scenario as an ordinary deterministic problem: choose resources, at one price each, and serve
 * demand with them. Using more resources never makes serving dearer. Immutable and thread-safe.
 */
public interface Subproblem extends Needs {

  /** Every registered kind reads its scenarios into subproblems. */
  static Subproblem of(Scenario scenario) {
    return (Subproblem) scenario.needs();
  }

  /** The demand ids that must be served, and that these resources cannot serve. */
  List<String> unservable(boolean[] available);

  /**
   * Minimises the prices of the resources used plus {@code servingWeight} times the serving cost.
   * Even after the deadline it returns a solution and a bound.
   *
   * @param prices not negative; infinite for resources that cannot be used
   * @return null if demand cannot be served
   */
  @Nullable Solution solve(double[] prices, double servingWeight, Shortlist likely, Effort effort);

  /** The cheapest service with these resources, which must be able to give it. */
  Service serve(boolean[] used);

  /** The cost of that service with its penalties; infinite if there is none. */
  double servingCost(boolean[] used);

  /**
   * Adds the rows that serve demand.
   *
   * @param used for each resource, 1 when it is used: over columns, or a constant
   * @return the serving cost, over columns that lie from 0 to 1
   */
  Sum addRows(LinearModel model, Sum[] used);

  /** At most how many columns {@link #addRows} adds. */
  long modelColumns();

  Relaxation relaxation();

  /** Re-costs an action's service from the problem's own data, sharing no code with the solvers. */
  List<String> check(Action.Taken action);
}
