package io.hedgeline.solver.evaluation;

import static java.util.Objects.requireNonNull;

import io.hedgeline.model.Budget;
import io.hedgeline.model.Problem;
import io.hedgeline.model.Resource;
import io.hedgeline.model.Scenario;
import io.hedgeline.model.ScenarioSet;
import io.hedgeline.solver.estimation.Trial;
import io.hedgeline.solver.kind.Subproblem;
import io.hedgeline.solver.recourse.Commitment;
import io.hedgeline.solver.recourse.Decision;
import io.hedgeline.solver.work.Deadline;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The plan for a scenario that is known in advance. It is the cheapest there is, budgets apart.
 *
 * @param bound no plan's total cost in the scenario is lower, with or without a budget
 */
record Hindsight(Commitment plan, double bound) {
  /** The scenario must be one that some plan can serve. */
  static Hindsight of(Problem problem, Scenario scenario, Deadline deadline) {
    // Knowing the scenario makes committing one more way to open a resource, at a price of its own.
    List<Resource> resources = problem.resources();
    double[] late = problem.latePrices(scenario);
    Map<Integer, Double> prices = new HashMap<>();
    for (int i = 0; i < late.length; i++) {
      Resource resource = resources.get(i);
      prices.put(
          i, resource.fixed() ? late[i] : Math.min(late[i], resource.cost() + resource.useCost()));
    }
    Commitment fixed = Commitment.of(problem, List.of());
    Decision decision =
        requireNonNull(
            Trial.decide(
                fixed,
                new Scenario(scenario.id(), scenario.needs(), null, prices, Budget.NONE),
                deadline));
    boolean[] commit = decision.choice().open().clone();
    for (int i = 0; i < commit.length; i++) {
      commit[i] &= resources.get(i).cost() + resources.get(i).useCost() <= late[i];
    }
    return new Hindsight(new Commitment(problem, commit), fixed.firstStage() + decision.bound());
  }

  /** The plan for the mean of these scenarios, of those that can be served. */
  static Commitment ofMean(Problem problem, ScenarioSet set, Deadline deadline) {
    boolean[] all = problem.everything();
    double[] weights =
        IntStream.range(0, set.size())
            .mapToDouble(
                s ->
                    Subproblem.of(set.scenarios().get(s)).unservable(all).isEmpty()
                        ? set.probabilities()[s]
                        : 0)
            .toArray();
    double mass = Arrays.stream(weights).sum();
    if (mass == 0) {
      return Commitment.of(problem, List.of());
    }
    ScenarioSet servable =
        new ScenarioSet(
                set.scenarios(), Arrays.stream(weights).map(weight -> weight / mass).toArray())
            .possible();
    Map<Integer, Double> late = new HashMap<>();
    for (int s = 0; s < servable.size(); s++) {
      double[] prices = problem.latePrices(servable.scenarios().get(s));
      for (int i = 0; i < prices.length; i++) {
        late.merge(i, servable.probabilities()[s] * prices[i], Double::sum);
      }
    }
    return of(
            problem,
            new Scenario("mean", problem.structure().mean(servable), null, late, null),
            deadline)
        .plan();
  }
}
